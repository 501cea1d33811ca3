"""How often a replay's interval holds the exact rate, and how often it comes with a warning.

`python -m benchmarks.trace_intervals` prints the table in docs/prediction.md.
"""

import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.fitting import THREE_PHASES, drawn
from benchmarks.measure import Fact
from ontime.errors import OntimeWarning
from ontime.measured.links.confidence import confidence
from ontime.measured.links.trace import Trace
from ontime.model.channels import GilbertElliott
from ontime.model.scenario import Scenario
from ontime.support.text.formatting import markdown_table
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
        link, schedule, slots, _, covered, alarms, _, _ = _measured(*case)
        yield Fact(
            f"Replay: {link}; {schedule}; {slots} slots", f"{covered} covered, {alarms} alarms"
        )


def _measured(link: str, scenario: Scenario, scheduler: str, slots: int) -> list[str]:
    exact, rng = rate(scenario, scheduler), np.random.default_rng(0)
    traces = (drawn(scenario, slots, rng) for _ in range(TRACES))
    judged = [_judged(trace, scenario, scheduler, exact.rate) for trace in traces]
    covered, alarms, warned = np.transpose(judged)
    shares = [f"{flags.mean():.1%}" for flags in (covered, alarms, warned, covered | warned)]
    schedule = f"`{scheduler}`, {scenario.target}, {scenario.delta}"
    return [link, schedule, f"{slots:,}", f"{exact.miss:.2g}", *shares]


def _judged(trace: Trace, scenario: Scenario, scheduler: str, exact: float) -> list[bool]:
    with warnings.catch_warnings(record=True, action="always", category=OntimeWarning) as said:
        found = confidence(trace, scenario, scheduler)
    few_outages = any("outages" in str(warning.message) for warning in said)
    return [found.ci_low <= exact <= found.ci_high, found.halves_differ, few_outages]


if __name__ == "__main__":
    header = ["Channel", "Scheduler, T, δ", "Slots", "Exact miss", "Covered", "False alarms"]
    header += ["Few outages", "Covered or warned"]
    print(markdown_table(header, (_measured(*case) for case in CASES)))
