import numpy as np
import pytest
from scipy import stats

from ontime.simulation.sampling import binomial_interval, replication_interval


def test_the_interval_over_runs_is_students():
    hits = np.array([41, 52, 47])
    expected = *stats.ttest_1samp(hits / 100, 0).confidence_interval(), stats.sem(hits / 100)
    assert replication_interval(hits, 100) == pytest.approx(expected)


@pytest.mark.parametrize("hits", [0, 3, 10])
def test_the_interval_over_trials_is_clopper_and_pearsons(hits):
    assert binomial_interval(hits, 10) == pytest.approx(stats.binomtest(hits, 10).proportion_ci())
