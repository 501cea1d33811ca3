"""The figures show the columns that their legends name."""

import numpy as np
import pytest
from project import ROOT

from ontime import read_table
from ontime.reproduce.plots.gallery import PLOTS


def test_the_lines_are_exact_and_the_markers_simulated():
    table = read_table("fig07", ROOT)
    lines = PLOTS["fig07_rate_vs_delta"](table).axes[0].lines
    curves = [line.get_ydata() for line in lines if line.get_linestyle() != "None"]
    markers = [line.get_ydata() for line in lines if line.get_marker() in "os"]
    assert np.concatenate(curves).tolist() == table["theory"].tolist()
    assert np.concatenate(markers).tolist() == table["simulated"].tolist()


def test_each_pie_is_under_its_own_title():
    tables = (read_table(name, ROOT) for name in ("fig11", "audit_all_repeats_shares"))
    halves = PLOTS["fig11_action_shares"](*tables).subfigs
    known = {"The stated model": 0.0680, "all repeats are made": 0.3623}
    for half, (title, delayed) in zip(halves, known.items(), strict=True):
        wedge = half.subfigs[0].axes[0].patches[1]
        assert title in half.get_suptitle()
        assert (wedge.theta2 - wedge.theta1) / 360 == pytest.approx(delayed, abs=1e-4)


def test_other_caps_get_no_verdict_on_the_printed_shares():
    tables = [read_table(name, ROOT) for name in ("fig11", "audit_all_repeats_shares")]
    assert "Near the printed" in PLOTS["fig11_action_shares"](*tables).subfigs[1].get_suptitle()
    tables[0].attrs["solver"]["max_delay"] = 32
    figure = PLOTS["fig11_action_shares"](*tables)
    assert "delays up to 32" in figure.get_suptitle()
    assert not any("printed" in half.get_suptitle() for half in figure.subfigs)
