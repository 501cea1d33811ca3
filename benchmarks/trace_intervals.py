"""How often a replay's interval holds the exact rate, and how often its halves raise an alarm.

`python -m benchmarks.trace_intervals` prints the table in docs/prediction.md.
"""

import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.fitting import THREE_PHASES, drawn
from benchmarks.measure import Fact
from ontime.errors import OntimeWarning
from ontime.links.confidence import confidence
from ontime.model.channels import GilbertElliott
from ontime.model.scenario import Scenario
from ontime.text.formatting import markdown_table
from ontime.theory.rates import rate

TRACES = 1000
_THREE = Scenario(THREE_PHASES.p, 4, 3, channel=THREE_PHASES)
CASES = [
    ("Independent, p = 0.5", Scenario(0.5, 4, 1), "edf", 10_000),
    ("Independent, p = 0.5", Scenario(0.5, 4, 4), "edf", 10_000),
    ("Independent, p = 0.2", Scenario(0.2, 5, 2), "mdp", 10_000),
    ("p = 0.9, bursts of 10", Scenario(0.9, 4, 2, channel=GilbertElliott(10)), "edf", 10_000),
    ("p = 0.9, bursts of 10", Scenario(0.9, 4, 2, channel=GilbertElliott(10)), "mdp", 1000),
    ("p = 0.9, bursts of 10", Scenario(0.9, 4, 24, channel=GilbertElliott(10)), "edf", 10_000),
    ("p = 0.7, bursts of 100", Scenario(0.7, 3, 8, channel=GilbertElliott(100)), "edf", 10_000),
    ("Three phases", _THREE, "edf", 100_000),
    ("Three phases", _THREE, "edf", 10_000),
    ("Three phases", _THREE, "edf", 2000),
    ("p = 0.99, bursts of 100", Scenario(0.99, 4, 2, channel=GilbertElliott(100)), "edf", 10_000),
]


def rows(scratch: Path) -> Iterator[Fact]:
    for case in CASES:
        link, schedule, slots, _, covered, alarms = _measured(*case)
        yield Fact(
            f"Replay: {link}; {schedule}; {slots} slots", f"{covered} covered, {alarms} alarms"
        )


def _measured(link: str, scenario: Scenario, scheduler: str, slots: int) -> list[str]:
    exact, rng = rate(scenario, scheduler), np.random.default_rng(0)
    with warnings.catch_warnings(action="ignore", category=OntimeWarning):
        found = [
            confidence(drawn(scenario, slots, rng), scenario, scheduler) for _ in range(TRACES)
        ]
    covered = np.mean([each.ci_low <= exact.rate <= each.ci_high for each in found])
    alarms = np.mean([each.halves_differ for each in found])
    schedule = f"`{scheduler}`, {scenario.target}, {scenario.delta}"
    return [link, schedule, f"{slots:,}", f"{exact.miss:.2g}", f"{covered:.1%}", f"{alarms:.1%}"]


if __name__ == "__main__":
    header = ["Channel", "Scheduler, T, δ", "Slots", "Exact miss", "Covered", "False alarms"]
    print(markdown_table(header, (_measured(*case) for case in CASES)))
