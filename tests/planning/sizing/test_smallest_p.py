from decimal import Decimal

import numpy as np
import pytest

import ontime
from ontime import GilbertElliott, OntimeWarning, Scenario
from ontime.planning.sizing.p_grid import PGrid
from ontime.support.checks import complement


def smallest_p(channel=None, target=10, delta=0, **goal):
    scenario = Scenario(channel.p_good if channel else 1, target, delta, channel=channel)
    return ontime.design(scenario, scheduler="edf", find="p", **goal).value


@pytest.mark.slow
@pytest.mark.parametrize("nines", range(1, 13))
def test_with_one_slot_p_is_the_rate_near_either_end(nines):
    small = float(f"1e-{nines}")
    assert smallest_p(miss=small) == complement(small)
    assert smallest_p(rate=small) == small


@pytest.mark.parametrize("miss", [3.21e-4, 1.2345678e-9, 7.7e-20, 2e-29])
def test_the_loss_has_six_digits_and_errs_on_the_safe_side(miss):
    """Both goals allow three losses in a row with the chance `miss`."""
    loss = 1 - smallest_p(delta=1, miss=miss)
    assert loss == pytest.approx(miss ** (1 / 3), rel=1e-5, abs=0)
    assert loss**3 <= miss * (1 + 1e-9)


def test_an_availability_gets_the_digits_of_its_loss_too():
    loss = 1 - smallest_p(survival=1, availability=0.999999999999998)
    assert loss == pytest.approx(2e-15**0.5, rel=1e-5, abs=0)


def test_p_keeps_six_digits_of_its_distance_from_p_good():
    # With one slot a window, the miss is the loss.
    p = smallest_p(GilbertElliott(10, p_good=0.9), miss=0.1000000123)
    assert 0.9 - p == pytest.approx(1.23e-8, rel=1e-2)  # the goal's slack is 1e-10
    assert 1 - smallest_p(GilbertElliott(10), 4, 2, miss=1e-7) == pytest.approx(1.524e-7, rel=1e-3)


def test_an_easy_goal_gets_the_least_p_that_the_bursts_allow():
    assert smallest_p(GilbertElliott(3, 0.9, 0.8), rate=0.5) == 0.825


def test_a_p_beyond_the_grid_gets_a_warning():
    with pytest.warns(OntimeWarning, match="none within 1e-12 of 1"):
        assert smallest_p(miss=1e-14) == 1
    with pytest.warns(OntimeWarning, match="none below 1e-12"):
        assert smallest_p(rate=1e-14) == 1e-12


@pytest.mark.parametrize("bursts", [None, GilbertElliott(7, 2 / 3, 0.1), GilbertElliott(1, 1e-3)])
def test_the_grid_rises_in_fine_steps_that_can_be_typed_back(bursts):
    grid, top = PGrid(bursts), bursts.p_good if bursts else 1
    middle = grid.place(top / 2)
    places = np.random.default_rng(0).integers(grid.first, grid.last - 1, 500).tolist()
    for place in [grid.first, *places, *range(max(middle - 3, grid.first), middle + 3)]:
        p, above = grid.p(place), grid.p(place + 1)
        assert 0 < above - p <= 1.0001e-5 * min(p, top - p) + 1.2e-15
        assert float(f"{p:.15g}") == p == complement(float(f"{complement(p):.15g}"))
        assert Scenario(p, 1, 0, channel=bursts).p == p
    assert 0 <= Decimal(repr(top)) - Decimal(repr(grid.p(grid.last))) < Decimal("1e-15")
