"""Keeps OpenBLAS to one thread during a long series of small matrix products.

Its threads wait for each other after every product, so on a busy machine the series can take ten
times as long. NumPy has no switch for them, so OpenBLAS's own is used. Where that is not found, as
with another BLAS, nothing is changed and only the speed differs.
"""

import ctypes
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module

_NAMES = ("scipy_openblas_{}_num_threads64_", "openblas_{}_num_threads")  # NumPy's own, and plain


@contextmanager
def one_thread() -> Iterator[None]:
    """Use one thread inside this block, in the whole process, and then as many as before."""
    get_threads, set_threads = _switch()
    before = get_threads()
    set_threads(1)
    try:
        yield
    finally:
        if before > 1:  # otherwise an overlapping block may have put them back already
            set_threads(before)


def _switch() -> tuple[Callable[[], int], Callable[[int], object]]:
    """The functions that get and set the number of threads, or two that do nothing."""
    for name in _NAMES:
        with suppress(ImportError, OSError, AttributeError):
            library = ctypes.CDLL(import_module("numpy._core._multiarray_umath").__file__)
            return getattr(library, name.format("get")), getattr(library, name.format("set"))
    return lambda: 1, lambda count: None
