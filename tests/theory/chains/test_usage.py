import pytest
from scipy.stats import binom

from ontime import Action, Policy, Scenario
from ontime.theory.chains import usage


def test_a_packet_is_repeated_for_each_early_success_up_to_its_allowance():
    made = usage.repeats_made_shares(Scenario(0.4, 8, 1), Policy.always(Action(repeats=2)), 1)
    early = binom(6, 0.4)
    assert made == pytest.approx([early.pmf(0), early.pmf(1), early.sf(1)])
