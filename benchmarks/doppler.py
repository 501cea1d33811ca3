"""Doppler fading: the time to draw it, and how far the Markov channel fitted to it is off."""

import math
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import ontime
from benchmarks.fitting import drawn
from benchmarks.measure import Fact, Race, median_times
from ontime import DopplerChannel, Scenario
from ontime.measured.links.replay import on_time_packets
from ontime.model.schedulers import checked_scheduler
from ontime.simulation import slots

_SLOTS, _BLOCK = 2**22, 2**15
_REPLAYED_SLOTS = 10**8
_DELTAS = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128)
_ENOUGH_RUNS = 50  # of misses, so that a replay is itself good to about 30%
_RARE = 1e-4


def generator_rows(scratch: Path) -> Iterator[Race]:
    for doppler in (1e-4, 0.005, 0.02, 0.05, 0.08, 0.7):
        yield _race(doppler)


def _race(doppler: float) -> Race:
    scenario, rng = _scenario(0.9, doppler), np.random.default_rng(0)

    def ours() -> None:
        blocks, made = slots.draw(scenario, rng, _SLOTS), 0
        while made < _SLOTS:
            made += 64 * len(next(blocks))

    def normals() -> None:
        for _ in range(_SLOTS // _BLOCK):  # in blocks, which is NumPy's quicker way
            rng.standard_normal(2 * _BLOCK)

    times = median_times({"ours": ours, "normals": normals}, rounds=9)
    work = f"{_SLOTS:,} slots at F = {doppler:g}"
    return Race(work, times["ours"], "Two normal numbers a slot", times["normals"], 1 / 3)


def fit_rows(scratch: Path) -> Iterator[Fact]:
    """Each ratio is the true miss over the fitted channel's, so above 1 the fit is too hopeful."""
    everywhere: list[tuple[float, float]] = []
    for p in (0.5, 0.9, 0.99):
        for doppler in (0.001, 0.005, 0.02, 0.08, 0.3):
            misses = list(_misses(p, doppler))
            everywhere += misses
            yield Fact(f"True miss ÷ fitted miss, p = {p:g}, F = {doppler:g}", _ratios(misses))
    yield Fact(f"All {len(everywhere)} schedules", _ratios(everywhere))


def _misses(p: float, doppler: float) -> Iterator[tuple[float, float]]:
    """The true and the fitted miss of `edf` and `blind`, on slots that the fit has not seen."""
    with warnings.catch_warnings(action="ignore"):
        fitted = ontime.fit_channel(DopplerChannel(p, doppler))
    trace = drawn(_scenario(p, doppler), _REPLAYED_SLOTS, np.random.default_rng(1))
    for scheduler in map(checked_scheduler, ("edf", "blind")):
        for delta in _DELTAS:
            scenario = Scenario(fitted.p, math.ceil(4 / p), delta, channel=fitted)
            on_time = on_time_packets(trace, scenario, scheduler)
            if np.count_nonzero(on_time[:-1] & ~on_time[1:]) >= _ENOUGH_RUNS:
                yield 1 - float(on_time.mean()), ontime.rate(scenario, scheduler).miss


def _ratios(misses: list[tuple[float, float]]) -> str:
    parts = []
    for words, is_rare in (("above", False), ("below", True)):
        if ratios := [true / fitted for true, fitted in misses if (true < _RARE) == is_rare]:
            parts.append(f"{min(ratios):.3g} to {max(ratios):.3g} {words} a miss of 1e-4")
    return "; ".join(parts) or "too few misses to measure"


def _scenario(p: float, doppler: float) -> Scenario:
    return Scenario(p, 5, 2, channel=DopplerChannel(p, doppler))
