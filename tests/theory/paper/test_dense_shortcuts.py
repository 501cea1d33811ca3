import numpy as np
import pytest

from ontime import Action, Scenario
from ontime.support.numerics.powers import sum_of_powers
from ontime.theory.paper import as_printed, open_edges


@pytest.mark.parametrize("edge", as_printed.EDGE_RULES)
@pytest.mark.parametrize("packets", [1, 37, 1001])
def test_doubling_gives_algorithm_2s_total(edge, packets):
    model = as_printed.build(Scenario(0.2, 5, 2), 20, edge, [Action()])
    leak = 1 - model.rows.sum(axis=1, keepdims=True)
    assert sum_of_powers(model.rows, model.rewards.T, packets, leak).ravel() == pytest.approx(
        as_printed.backward_induction(model, packets), rel=1e-11
    )


@pytest.mark.parametrize(
    "scenario", [Scenario(0.4, 6, 1, max_delay=3, max_repeats=4), Scenario(0.7, 2, 40)]
)
def test_shared_rows_are_the_dense_models(scenario):
    for edge, model in open_edges.models(scenario, 30):
        whole = as_printed.build(scenario, 30, edge)
        np.testing.assert_allclose(model.rows[model.row_of], whole.matrices, rtol=1e-12)
