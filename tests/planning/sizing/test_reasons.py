import re
from dataclasses import replace

import numpy as np
import pytest

import ontime
from ontime import GilbertElliott, Scenario

CAPS = {"max_delay": 3, "max_repeats": 3}
RANGES = {"delta": range(12), "target": range(1, 30), "p": np.linspace(0.3, 1, 36).tolist()}


def test_the_nearest_candidate_may_be_one_that_bounds_ruled_out():
    scenario = Scenario(0.9999, 1, 5, channel=GilbertElliott(50))
    reason = ontime.design(scenario, find="target", survival=3, availability=0.99999).reason
    best = ontime.rate(replace(scenario, target=21), survival=3).unavailability
    assert f"target = 21, with an availability of 0.999977 (unavailability {best:.3g})" in reason
    assert "rate" not in reason


@pytest.mark.slow
@pytest.mark.parametrize("survival", [None, 1])
@pytest.mark.parametrize(
    ("scenario", "scheduler", "find"),
    [
        (Scenario(0.5, 2, 0), "edf", "delta"),
        (Scenario(0.9, 1, 0), "edf", "delta"),
        (Scenario(0.9, 9, 0, **CAPS), "mdp", "delta"),
        (Scenario(0.9, 1, 1, **CAPS), "mdp", "target"),
        (Scenario(0.9, 1, 1, channel=GilbertElliott(5000)), "edf", "target"),
        (Scenario(0.9, 6, 1, **CAPS), "mdp", "p"),
        (Scenario(0.9, 3, 0, channel=GilbertElliott(5, 0.9)), "edf", "p"),
        (Scenario(0.9, 3, 1), "random", "p"),
    ],
)
def test_no_value_belies_a_reason(scenario, scheduler, find, survival):
    goal = {"availability": 0.999999} if survival else {"miss": 1e-6}
    reason = ontime.design(scenario, None, scheduler, find=find, survival=survival, **goal).reason
    top = scenario.channel.p_good if find == "p" and scenario.channel else np.inf
    scenarios = [replace(scenario, **{find: value}) for value in RANGES[find] if value <= top]
    least = min(ontime.rate(s, scheduler, survival=survival or 0).unavailability for s in scenarios)
    assert least > 1e-6
    assert ("availability" in reason) == bool(survival)
    if stated := re.search(r"\((?:miss|unavailability) (\S+)\)|, and (\S+) hold none", reason):
        assert float(stated[1] or stated[2]) <= least * 1.005
    elif stated := re.search(r"p·T = ([\d.]+)", reason):
        assert 1 - least <= float(stated[1]) + 1e-12
    else:
        assert " is 0" in reason
        assert least == 1


def test_a_peak_between_two_coarse_values_is_found():
    scenario = Scenario(0.5, 6, 1, **CAPS)
    rates = {p: ontime.rate(replace(scenario, p=p)).rate for p in np.linspace(0.4, 0.66, 53)}
    peak = max(rates, key=rates.get)
    assert peak - 0.005 < ontime.design(scenario, rates[peak], find="p").value <= peak + 1e-6


@pytest.mark.slow
@pytest.mark.parametrize(("p", "said"), [(0.5, "1 leaves no spare"), (0.50001, "few spare slots")])
def test_a_full_link_is_told_to_leave_slots_spare(p, said):
    scenario = Scenario(p, 2, 0, channel=GilbertElliott(10))
    assert said in ontime.design(scenario, scheduler="edf", miss=1e-5).reason
