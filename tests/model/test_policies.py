import pytest
from project import ROOT

import ontime
from ontime import InputError, Policy, Scenario

SCENARIO = Scenario(0.2, 5, 2)
MINE = Policy(0, [True, False, False], [0, 0, 4], [0, 0, 0])


def test_policies_are_equal_if_they_act_alike():
    assert ontime.solve(SCENARIO) == ontime.solve(SCENARIO, span=900)
    assert len({MINE, MINE.between(-9, 9)}) == 1
    assert Policy(1, MINE.drop, MINE.delay, MINE.repeats) != MINE
    assert Policy(0, MINE.drop, [0, 0, 0], [0, 0, 4]) != MINE
    assert MINE != "mdp"


def test_a_policy_prints_as_its_rules():
    assert repr(MINE) == "<Policy i <= 0: drop; i = 1: send at once; i >= 2: delay 4 slots>"
    assert len(str(ontime.solve(SCENARIO)).splitlines()) == 5


def test_a_state_is_any_whole_number():
    assert MINE.action(10.0) == MINE.action(10) == ontime.Action(delay=4)
    for wrong in (1.5, "1", None):
        with pytest.raises(InputError, match="state must be"):
            MINE.action(wrong)


def test_a_saved_policy_comes_back(tmp_path):
    policy = ontime.solve(Scenario(0.2, 100, 3, max_delay=99))
    ontime.save_policy(policy, tmp_path / "mine.parquet")
    assert ontime.load_policy(tmp_path / "mine.parquet") == policy


def test_a_figures_policy_is_loaded_by_its_scenario(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert ontime.load_policy("policies/fig07", SCENARIO) == ontime.solve(SCENARIO)
    for name, scenario, message in [
        ("policies/fig07", None, "several policies"),
        ("policies/fig07", Scenario(0.3, 5, 2), "no policy for this scenario"),
        ("policies/fig07", Scenario(0.2, 5, 2, max_delay=3), "max_delay = 20"),
        ("policies/fig07", Scenario(0.2, 5, 2, max_repeats=3), "max_repeats = 20"),
        ("fig07", SCENARIO, "holds no policy"),
    ]:
        with pytest.raises(InputError, match=message):
            ontime.load_policy(name, scenario)
