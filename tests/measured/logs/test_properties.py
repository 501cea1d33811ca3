"""Seeded properties: a change to a log that says nothing new changes no slot, or is refused."""

import json

import numpy as np
import pandas as pd
import pytest

from ontime import InputError

pytestmark = pytest.mark.filterwarnings("ignore::ontime.measured.logs.problems.LogWarning")

# What a delivered packet and a lost one leave in a column, and the option that says so.
MARKS = {
    "received": (True, False, {}),
    "lost": (0, 1, {"kind": "losses"}),
    "status": (200, 504, {"received": {"status": 200}}),
    "result": ("not lost", "lost", {"lost": {"result": "lost"}}),
    "rtt": (20.5, None, {"lost": {"rtt": ""}}),
    "Laufzeit": (20.5, None, {"lost": {"Laufzeit": ""}}),
    "valid": (1, 0, {"column": "valid"}),
}
UNRELATED = {
    "temperature": lambda rng, size: rng.normal(5, 4, size).round(1),
    "battery": lambda rng, size: np.where(rng.random(size) < 0.2, 3.3, np.nan),
    "moving": lambda rng, size: rng.random(size) < 0.5,
    "mode": lambda rng, size: rng.choice(["eco", "fast"], size),
    "n": lambda rng, size: np.arange(size),
}
FORMATS = {
    "csv": lambda table: table.to_csv(index=False),
    "semicolons": lambda table: table.to_csv(index=False, sep=";", decimal=","),
    "JSON lines": lambda table: table.to_json(orient="records", lines=True),
    "JSON without nulls": lambda table: json.dumps(
        [{k: v for k, v in row.items() if pd.notna(v)} for row in table.to_dict("records")]
    ),
    "parquet": lambda table: table.to_parquet(index=False),
    "DataFrame": lambda table: table,
}


def drawn(rng, size, p):
    trace = rng.random(size) < p
    trace[[0, -1]] = True
    return trace


def senders_log(trace, name):
    good, lost, _ = MARKS[name]
    columns = {"device": "a", "fcnt": range(len(trace)), name: [good if g else lost for g in trace]}
    return pd.DataFrame(columns)


@pytest.fixture
def outcomes(read):
    """None if the log is refused."""

    def outcomes(content, **options):
        try:
            return read(content, **options).outcomes.tolist()
        except InputError:
            return None

    return outcomes


@pytest.mark.slow
@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("name", MARKS)
def test_dropping_a_row_changes_no_other_slot_in_any_format(outcomes, name, form):
    rng = np.random.default_rng([len(name), len(form)])
    trace = drawn(rng, 80, rng.choice([0.3, 0.8]))
    table, row = senders_log(trace, name), rng.integers(1, 79)
    for content in (table, table.drop(row)):
        trace[row] &= content is table
        assert outcomes(FORMATS[form](content)) in (trace.tolist(), None)
        assert outcomes(FORMATS[form](content), **MARKS[name][2]) == trace.tolist()


@pytest.mark.slow
@pytest.mark.parametrize("extra", UNRELATED)
@pytest.mark.parametrize("name", [*MARKS, None])
def test_an_unrelated_column_changes_no_slot(outcomes, name, extra):
    rng = np.random.default_rng([len(name or ""), len(extra)])
    trace = drawn(rng, 80, 0.7)
    table = senders_log(trace, name) if name else pd.DataFrame({"seq": np.flatnonzero(trace)})
    table[extra] = UNRELATED[extra](rng, len(table))
    options = MARKS[name][2] if name else {"kind": "sequence"}
    assert outcomes(table) in (trace.tolist(), None)
    assert outcomes(table, **options) == trace.tolist()


@pytest.mark.parametrize("stride", [1, 3])
@pytest.mark.parametrize("seed", range(4))
def test_records_with_no_number_may_be_the_lost_packets(outcomes, seed, stride):
    trace = [False] * (seed % 2) + drawn(np.random.default_rng(seed), 40, 0.7).tolist() + [False]
    rows = [{"t": n} | ({"seq": stride * n} if good else {}) for n, good in enumerate(trace)]
    del rows[trace.index(False, 1)]
    content = json.dumps(rows[:: 1 if seed < 2 else -1])
    assert outcomes(content) is None
    assert outcomes(content, lost={"seq": None}) == trace


def wrapped(trace, first, wrap, timed=False):
    rows = (f"{(first + n) % wrap}" + f",{1700000000 + n}" * timed for n in np.flatnonzero(trace))
    return "seq" + ",time" * timed + "\n" + "\n".join(rows)


@pytest.mark.slow
@pytest.mark.parametrize("p", [0.04, 0.2, 0.6, 0.95])
@pytest.mark.parametrize("gap", [100, 127, 128, 170, 230, 245, 251, 253, 254])
def test_an_outage_shorter_than_the_wrap_comes_back(outcomes, gap, p):
    rng = np.random.default_rng([gap, int(100 * p)])
    trace = np.concatenate([drawn(rng, 400, p), np.zeros(gap, bool), drawn(rng, 400, p)])
    first, expected = rng.integers(256), trace.tolist()
    assert outcomes(wrapped(trace, first, 256), wrap=256) in (expected, None)
    assert outcomes(wrapped(trace, first, 256), wrap=256, max_gap=255) == expected
    assert outcomes(wrapped(trace, first, 256, timed=True), wrap=256) == expected


@pytest.mark.parametrize("wrap", [256, 65536])
@pytest.mark.parametrize("swaps", [1, 20])
def test_a_late_row_is_no_outage(outcomes, swaps, wrap):
    rng = np.random.default_rng(swaps)
    trace = drawn(rng, 600, 0.9)
    numbers = (wrap - 100 + np.flatnonzero(trace)) % wrap
    for at in rng.choice(np.arange(5, 500, 5), swaps, replace=False):
        numbers[[at, at + 1]] = numbers[[at + 1, at]]
    assert outcomes(pd.DataFrame({"seq": numbers}), wrap=wrap) == trace.tolist()
