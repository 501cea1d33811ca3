import pytest

import ontime

# Computed independently of this project, and good to 1e-9. Keys: p, T, δ, M (None: long run).
REFERENCE = {
    (0.2, 5, 0, 10000): {"random": 0.0017691843, "mdp": 0.1344705536, "edf": 0.2000000000},
    (0.2, 5, 0, None): {"mdp": 0.1344640000, "edf": 0.2000000000},
    (0.2, 5, 1, 10000): {"random": 0.0053075619, "mdp": 0.3395391188, "edf": 0.4880000000},
    (0.2, 5, 1, None): {"mdp": 0.3395217846, "edf": 0.4880000000},
    (0.2, 5, 2, 10000): {"random": 0.0088459662, "mdp": 0.4857447433, "edf": 0.6723200000},
    (0.2, 5, 2, None): {"mdp": 0.4857192193, "edf": 0.6723200000},
    (0.2, 5, 5, 10000): {"random": 0.0194365182, "mdp": 0.7212051763, "edf": 0.8332782582},
    (0.2, 5, 5, None): {"mdp": 0.7211689920, "edf": 0.8332669537},
    (0.2, 3, 2, 10000): {"random": 0.0002500000, "mdp": 0.3469422149, "edf": 0.5595850471},
    (0.2, 3, 2, None): {"mdp": 0.3468946789, "edf": 0.5595698925},
    (0.5, 4, 2, 10000): {"random": 0.0000836228, "mdp": 0.9557309028, "edf": 0.9666668889},
    (0.5, 4, 2, None): {"mdp": 0.9557291667, "edf": 0.9666666667},
    (0.2, 33, 3, 10000): {"random": 0.0000001235, "mdp": 0.7900519808, "edf": 0.7902848000},
    (0.2, 33, 3, None): {"mdp": 0.7900519575, "edf": 0.7902848000},
    (0.2, 5, 1, 1): {"random": 0.2498560000, "mdp": 0.4880000000, "edf": 0.4880000000},
    (0.2, 5, 1, 10): {"random": 0.1301525967, "mdp": 0.3568559836, "edf": 0.4880000000},
}


@pytest.mark.parametrize(
    ("point", "scheduler"), [(point, name) for point, rates in REFERENCE.items() for name in rates]
)
def test_rate_matches_the_reference(point, scheduler):
    *setting, packets = point
    result = ontime.rate(ontime.Scenario(*setting), scheduler, packets)
    assert result.rate == pytest.approx(REFERENCE[point][scheduler], abs=1e-9)
    assert result.rate + result.miss == pytest.approx(1, abs=1e-10)


def test_long_run_action_shares_at_the_setting_of_the_pie():
    scenario = ontime.Scenario(p=0.2, target=33, delta=3)
    shares = ontime.action_shares(scenario, ontime.solve(scenario))
    assert round(100 * shares["delay"], 2) == 6.80
    assert round(100 * shares["drop"], 3) == 0.017
    assert round(100 * shares["repeat"], 2) == 93.12
    assert round(100 * shares["send"], 2) == 0.06
