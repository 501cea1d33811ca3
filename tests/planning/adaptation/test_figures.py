import pytest

from ontime.reproduce.experiments.adaptation import cost_table
from ontime.reproduce.plots.adaptation import cost_of_limit
from ontime.reproduce.plots.export import write_figure
from ontime.storage.tables import load_table, write_table

GRID = {"target": 5, "delta": 2, "nines": [1, 3, 7], "marked_nines": [5]}


def test_the_table_has_the_costs_and_the_marked_policy():
    table = cost_table(GRID | {"p": 0.2, "power_db": list(range(0, 31, 3))})
    assert table["miss_limit"].unique() == pytest.approx([1e-1, 1e-3, 1e-5, 1e-7])
    marked = table.dropna(subset="slots_left")
    assert marked["cost"].tolist() == pytest.approx([7.0065966] * 6)
    assert marked["level"].tolist() == [6, 6, 9, 15, 21, 24]
    assert marked.groupby("slots_left")["chance"].sum().tolist() == pytest.approx([1] * 5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("modes", "reached"),
    [
        ({"p": 0.2, "power_db": [0]}, 0),
        ({"p": 0.5, "links": 2}, 2),
        ({"p": 0.9, "bits": [1, 2]}, 3),
    ],
)
def test_the_figure_shows_the_limits_that_are_in_reach(modes, reached, tmp_path):
    write_table(cost_table(GRID | modes), tmp_path / "table.parquet", {})
    figure = cost_of_limit(load_table(tmp_path / "table.parquet"))
    write_figure(figure, tmp_path / "figure.pdf")
    fixed, adaptive = (line.get_ydata() for line in figure.axes[0].lines[:2])
    assert sum(adaptive <= fixed * (1 + 1e-12)) == reached
