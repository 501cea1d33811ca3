"""Turns a block of settings into the points of its grid."""

import itertools
from collections.abc import Iterator

from ontime.model.scenario import Scenario
from ontime.support.aliases import Row, Settings

SCENARIO_AXES = ("p", "target", "delta")


def points(settings: Settings, *axes: str) -> Iterator[Row]:
    """Every combination of these settings, each of which is a value or a list of them."""
    grids = [settings[a] if isinstance(settings[a], list) else [settings[a]] for a in axes]
    for values in itertools.product(*grids):
        yield dict(zip(axes, values, strict=True))


def scenario_at(point: Row, solver: Settings) -> Scenario:
    return Scenario(
        *(point[axis] for axis in SCENARIO_AXES),
        max_delay=solver["max_delay"],
        max_repeats=solver["max_repeats"],
    )
