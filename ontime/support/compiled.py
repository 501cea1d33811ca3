"""The decorators behind every compiled loop, and the care of their machine code on disk.

Numba notices edits only to the file that holds a function, so a compiled function must not call
one from another file. It also trusts its files, and damaged machine code can crash or miscount.
So each file ends with a checksum, which Numba's reader ignores, and is deleted if that is wrong.

That relies on three things which Numba does not promise, and no other file does. If one of them
goes, the answers stay the same:

- A dispatcher has the attributes in `_HOOKS`. Without them, Numba's ordinary cache is used.
- Its files are named after the function. If not, they get no checksum, as in the ordinary cache.
- Its reader ignores bytes at the end of a file. If not, each process compiles for itself.
"""

import hashlib
import os
import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import numba
from numba.extending import register_jitable

from ontime.support import progress

P = ParamSpec("P")
R = TypeVar("R")

_OPTIONS = {"error_model": "numpy"}
_HOOKS = ("compile", "enable_caching", "py_func", "stats.cache_path")
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_one_at_a_time = threading.RLock()


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """Compile on first use, and keep the machine code on disk if there is a place for it."""
    dispatcher = numba.njit(**_OPTIONS)(function)
    try:
        attrgetter(*_HOOKS)(dispatcher)
        dispatcher.compile = partial(_load_or_compile, dispatcher, dispatcher.compile)
    except AttributeError:  # also under NUMBA_DISABLE_JIT, which leaves the function as it is
        with suppress(RuntimeError):  # there is nowhere to write
            return numba.njit(cache=True, **_OPTIONS)(function)
    return dispatcher


def inlined(function: Callable[P, R]) -> Callable[P, R]:
    """A part of a compiled function in the same file. It is inlined, so calling it is free."""
    return register_jitable(forceinline=True, **_OPTIONS)(function)


def _load_or_compile(dispatcher: Any, compile_for: Callable[[Any], R], signature: Any) -> R:
    with _one_at_a_time:
        files = _open_cache(dispatcher, signature)
        try:
            with nullcontext() if files() else progress.waiting("compiling, for the first use"):
                entry = compile_for(signature)
        except OSError:  # the disk is full; the code is in memory by now
            return compile_for(signature)
        except Exception:
            if not files():
                raise
            for path in files():  # Numba could not read them
                path.unlink(missing_ok=True)
            return compile_for(signature)
        with suppress(OSError):
            for path in files():
                _append_checksum(path)
        return entry


def _open_cache(dispatcher: Any, signature: Any) -> Callable[[], list[Path]]:
    """Delete the function's damaged files, and return a function that lists the rest.

    Numba names the files after the function. A name of their own for each signature and each
    version of this module keeps stale code out, and processes from mixing up each other's files.
    """
    function = dispatcher.py_func
    name = function.__qualname__
    types = [(str(kind), getattr(kind, "fields", None)) for kind in signature]
    version = _checksum(Path(__file__).read_bytes() + repr(types).encode()).hex()[:12]
    function.__qualname__ = f"{name}.{version}"
    try:
        folder = Path(numba.njit(cache=True)(function).stats.cache_path)
        pattern = f"*.{function.__qualname__}-*.nb[ic]"
        for path in folder.glob(pattern):
            _delete_if_damaged(path)
        dispatcher.enable_caching()
    except (RuntimeError, OSError):  # there is nowhere to write
        return list
    finally:
        function.__qualname__ = name
    return lambda: list(folder.glob(pattern))


def _delete_if_damaged(path: Path) -> None:
    with suppress(OSError):
        if _ends_with_checksum(path.read_bytes()):
            return
    path.unlink(missing_ok=True)


def _append_checksum(path: Path) -> None:
    content = path.read_bytes()
    if not _ends_with_checksum(content):
        draft = path.with_suffix(f".{os.getpid()}.tmp")
        draft.write_bytes(content + _checksum(content))
        draft.replace(path)


def _ends_with_checksum(content: bytes) -> bool:
    return content[-_CHECKSUM_BYTES:] == _checksum(content[:-_CHECKSUM_BYTES])


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()
