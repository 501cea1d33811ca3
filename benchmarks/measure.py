"""Timing, agreement checks and the rows that they produce."""

import statistics
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Race:
    """`ours` against `theirs`, in seconds."""

    work: str
    ours: float
    against: str
    theirs: float

    def row(self) -> dict[str, str]:
        ratio = self.theirs / self.ours
        return {
            "Work": self.work,
            "ontime": duration(self.ours),
            "Against": self.against,
            "Its time": duration(self.theirs),
            "Ratio": f"{_digits(ratio)}× faster" if ratio >= 2 else f"{1 / ratio:.2f}× the time",
        }


@dataclass(frozen=True)
class Fact:
    """A measurement that has no rival."""

    work: str
    result: str

    def row(self) -> dict[str, str]:
        return {"Work": self.work, "Result": self.result}


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def median_times(
    works: Mapping[str, Callable[[], object]], rounds: int, set_up: Callable[[], object] = tuple
) -> dict[str, float]:
    """Each one's median time over the same number of calls.

    They take turns, so that a busy spell slows them all. `set_up` runs before each round, untimed.
    """
    times = []
    for _ in range(rounds):
        set_up()
        times.append({name: seconds(work) for name, work in works.items()})
    return {name: statistics.median(turn[name] for turn in times) for name in works}


def agree(what: str, ours: float, theirs: float, tolerance: float) -> None:
    if not abs(ours - theirs) <= tolerance:
        raise SystemExit(f"{what} disagrees: {theirs!r} against our {ours!r}")


def duration(value: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if value >= size:
            return f"{_digits(value / size)} {unit}"
    return f"{_digits(value * 1e9)} ns"


def _digits(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"
