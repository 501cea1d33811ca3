"""The machine code on disk, as each new process meets it."""

import importlib.util
import os
import subprocess
import sys
import tempfile
from contextvars import ContextVar
from pathlib import Path

import pytest
from numba.core import caching, dispatcher

from ontime.support import compiled, progress

pytestmark = pytest.mark.slow

KERNEL = """
from ontime.support.compiled import compiled

@compiled
def ratio(a, b):
    return a / b
"""


@pytest.fixture
def source(tmp_path, monkeypatch):
    monkeypatch.setattr("numba.config.CACHE_DIR", "")
    (tmp_path / "kernel.py").write_text(KERNEL)
    return tmp_path / "kernel.py"


def checked_kernel(source):
    """Import the kernel afresh, and check its answer."""
    spec = importlib.util.spec_from_file_location("kernel", source)
    module = importlib.util.module_from_spec(spec)
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "kernel", module)
        spec.loader.exec_module(module)
        assert module.ratio(1.0, 4.0) == 0.25
    return module.ratio


def compiles(source):
    return not checked_kernel(source).stats.cache_hits


def flip_a_bit(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", [lambda _: b"", lambda content: content[:99], flip_a_bit])
def test_a_damaged_file_is_compiled_again_and_then_kept(source, suffix, damage):
    assert [compiles(source), compiles(source)] == [True, False]
    (path,) = source.parent.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert [compiles(source), compiles(source)] == [True, False]


def test_a_watching_user_is_told_of_a_compilation_only(source, monkeypatch, capsys):
    monkeypatch.setattr(progress, "shown", ContextVar("shown", default=True))
    for is_first in (True, False):
        compiles(source)
        assert ("compiling" in capsys.readouterr().err) == is_first


def test_editing_the_decorator_compiles_again(source, monkeypatch):
    compiles(source)
    edited = source.with_name("edited.py")
    edited.write_bytes(Path(compiled.__file__).read_bytes() + b"\n")
    monkeypatch.setattr(compiled, "__file__", str(edited))
    assert compiles(source)


@pytest.mark.parametrize(("owner", "name"), [(tempfile, "TemporaryFile"), (os, "replace")])
def test_a_disk_that_is_read_only_or_full_is_done_without(source, owner, name, monkeypatch):
    def refuse(*args, **kwargs):
        raise OSError("no room")

    monkeypatch.setattr(owner, name, refuse)
    assert [compiles(source), compiles(source)] == [True, True]


def test_without_a_hook_numbas_ordinary_cache_is_used(source, monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(dispatcher.Dispatcher, "stats")
        kernels = [checked_kernel(source), checked_kernel(source)]
    assert [bool(kernel.stats.cache_hits) for kernel in kernels] == [False, True]
    (index,) = source.parent.rglob("*.nbi")
    assert index.name.startswith("kernel.ratio-")


def test_files_that_numba_names_in_another_way_still_serve(source, monkeypatch):
    monkeypatch.setattr(caching.CacheImpl, "get_filename_base", lambda *_: "other")
    assert [compiles(source), compiles(source)] == [True, False]


def test_a_reader_that_refuses_the_checksum_costs_only_a_compilation(source, monkeypatch):
    def strict(index):
        if Path(index._index_path).exists():
            raise ValueError("there are bytes after the end")
        return {}

    compiles(source)
    monkeypatch.setattr(caching.IndexDataCacheFile, "_load_index", strict)
    assert compiles(source)


def test_processes_that_compile_at_once_leave_sound_files(source):
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    environment["PYTHONPATH"] = str(Path(compiled.__file__).parents[2])
    processes = [
        subprocess.Popen(
            [sys.executable, "-c", f"import kernel; assert kernel.ratio({arguments}) == 0.25"],
            cwd=source.parent,
            env=environment,
        )
        for arguments in ("1.0, 4.0", "1, 4", "1.0, 4.0")
    ]
    assert [process.wait() for process in processes] == [0, 0, 0]
    compiles(source)
    assert not compiles(source)
