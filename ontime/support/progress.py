"""Lets long computations report progress without knowing whether anyone is watching."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

shown: ContextVar[bool] = ContextVar("shown", default=False)


@contextmanager
def task(label: str, unit: str, total: int | None = None) -> Iterator[Callable[[int], object]]:
    """Yield a function to call with each amount of work done."""
    if not shown.get():
        yield lambda amount: None
        return
    from tqdm import tqdm

    with tqdm(
        desc=label, total=total, unit=f" {unit}", unit_scale=True, delay=1, leave=False
    ) as bar:
        yield bar.update


@contextmanager
def waiting(label: str) -> Iterator[None]:
    """Name work that cannot count its steps, for as long as it lasts."""
    if not shown.get():
        yield
        return
    from tqdm import tqdm

    with tqdm(desc=label, bar_format="{desc}", leave=False):
        yield
