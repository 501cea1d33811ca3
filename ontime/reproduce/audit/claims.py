"""Every checkable statement of the paper, in our words, and our own probes of them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from ontime.reproduce import paper_values
from ontime.reproduce.audit.claim import (
    Claim,
    NotApplicable,
    peak,
    select,
    smallest_p_value,
    trend,
    value,
    wrong_steps,
)
from ontime.reproduce.paper_values import SOLVER
from ontime.support.aliases import Settings

_LINK = {"fading_rate": 2, "power": 1, "distance": 100, "path_loss": 2, "noise": 1e-4}

# What the paper fixes. A claim about a table that was computed otherwise is not applicable.
PAPER_SETTINGS: dict[str, Settings] = {
    "fig03": {"p": 0.2, "target": 5},
    "fig04": {"p": 0.2, "target": 20, "delta": 1},
    "fig06": {"link": _LINK},
    "fig07": {"p": 0.2, "target": 5, "packets": 10_000} | SOLVER,
    "fig08": {"p": 0.2, "delta": 2, "packets": 10_000} | SOLVER,
    "fig09": {"target": 4, "delta": 2, "packets": 10_000} | SOLVER,
    "fig10": {"p": 0.2, "target": 5, "delta": 1} | SOLVER,
    "fig11": paper_values.PIE_SETTINGS,
    "theorems": SOLVER,
    "readings": paper_values.PIE_SCENARIO | SOLVER,
    "all_repeats": paper_values.PIE_SETTINGS,
    "all_repeats_rates": SOLVER,
}
_SIMULATED = tuple(key for key in PAPER_SETTINGS if key.startswith("fig"))
_RATES = ("fig07", "fig08", "fig09", "fig10")
_EXACT = 1e-9


def _about(
    key: str,
    statement: str,
    quantity: str,
    measure: Callable[[pd.DataFrame], float],
    relation: str,
    paper: float,
    tolerance: float = 0.0,
) -> Claim:
    place = f"Fig. {int(key[3:])}"
    return Claim(place, statement, (key,), quantity, measure, relation, paper, tolerance)


def _trend(key: str, statement: str, measure: Callable[[pd.DataFrame], float]) -> Claim:
    return _about(key, statement, "steps against the trend", measure, "=", 0)


def _rate_trend(key: str, scheduler: str, along: str, rising: bool, statement: str) -> Claim:
    def measure(table: pd.DataFrame) -> float:
        return trend(select(table, scheduler=scheduler), along, rising, each="scheduler")

    return _trend(key, statement, measure)


def _advantage(key: str) -> Claim:
    def measure(table: pd.DataFrame) -> float:
        if key == "fig10":  # the paper speaks of long sequences
            table = select(table, packets=_long(table))
        optimal, random = (
            select(table, scheduler=name)["theory"].to_numpy() for name in ("mdp", "random")
        )
        return float(1 / max((random / optimal).max(), 1e-300))

    statement = "Optimal scheduling is far better than random"
    return _about(key, statement, "smallest ratio; we read 'far' as 10", measure, "≥", 10)


def _agreement(key: str) -> Claim:
    def measure(table: pd.DataFrame) -> float:
        return min(smallest_p_value(table) * len(table) * len(_SIMULATED), 1.0)

    quantity = "smallest p-value, Bonferroni-adjusted over all points and figures"
    return _about(key, "Simulation matches theory at every point", quantity, measure, "≥", 0.05)


def _ccdf(table: pd.DataFrame, excess: int) -> np.ndarray:
    """By the number of repeats allowed."""
    return select(table, excess=excess)["theory"].to_numpy()


def _in_window(table: pd.DataFrame) -> np.ndarray:
    opened, closed = _ccdf(table, -2), _ccdf(table, 1)
    if len(opened) != len(closed):
        raise NotApplicable
    return opened - closed


def _long(table: pd.DataFrame) -> int:
    if table["packets"].max() < 10_000:
        raise NotApplicable
    return int(table["packets"].max())


def _at_long(table: pd.DataFrame, scheduler: str, column: str = "theory") -> float:
    return value(table, column, scheduler=scheduler, packets=_long(table))


def _threshold(table: pd.DataFrame) -> float:
    if table.attrs["marked_p"] != 0.2:
        raise NotApplicable
    return value(table, "threshold", marked=True)


def _strict_gain(table: pd.DataFrame) -> float:
    optimal, random = (value(table, "theory", scheduler=s, delta=0) for s in ("mdp", "random"))
    return optimal - random


def _largest_gap(left: str, right: str, *tables: pd.DataFrame) -> float:
    return float(np.abs(np.concatenate([table[left] - table[right] for table in tables])).max())


def _general(
    place: str, words: str, quantity: str, relation: str, tolerance: float, **where: str
) -> Claim:
    """A statement whose two sides are a row of the table of theorems."""

    def measure(table: pd.DataFrame) -> float:
        return value(table, "left", **where) - value(table, "right", **where)

    return Claim(place, words, ("theorems",), quantity, measure, relation, 0, tolerance)


def _remark(variant: str, how: str) -> Claim:
    statement = f"Algorithm 2 gives κ_M exactly, {how}"
    quantity = "its rate minus Proposition 1's"
    return _general("Remark 1", statement, quantity, "=", _EXACT, variant=variant)


def _probe(claim: Claim) -> Claim:
    return replace(claim, is_probe=True)


def _share(action: str) -> Callable[[pd.DataFrame], float]:
    return lambda table: value(table, "theory", action=action, amount=None)


def _among(table: pd.DataFrame, action: str, amounts: range) -> list[float]:
    return [value(table, "within_action", action=action, amount=n) for n in amounts]


def _nearest_reading(table: pd.DataFrame) -> float:
    gaps = [np.abs(table[action] - share) for action, share in paper_values.PIE.items()]
    return float(np.max(gaps, axis=0).min())


def _if_all_repeats(claim: Claim) -> Claim:
    """A claim about figure 11, as a probe of the reading in which all repeats are made."""
    statement = f"If all repeats are made: {claim.statement[0].lower()}{claim.statement[1:]}"
    return replace(claim, statement=statement, tables=("all_repeats",), is_probe=True)


def _gap_to_all_repeats(table: pd.DataFrame) -> float:
    if table["all_repeats"].isna().any():
        raise NotApplicable
    return _largest_gap("stated", "all_repeats", table)


_PIE = (
    _about(
        "fig11",
        "Over 60% of packets are repeated",
        "share",
        _share("repeat"),
        "≥",
        paper_values.LEAST_REPEATED,
    ),
    _about(
        "fig11", "36.3% are delayed", "share", _share("delay"), "=", paper_values.PIE["delay"], 5e-4
    ),
    _about("fig11", "1% are dropped", "share", _share("drop"), "=", paper_values.PIE["drop"], 5e-3),
    _about(
        "fig11",
        "Most repeated packets are repeated 5 to 10 times",
        "share of the repeated",
        lambda t: sum(_among(t, "repeat", range(5, 11))),
        "≥",
        0.5,
    ),
    _about(
        "fig11",
        "Most delayed packets wait 20 slots",
        "share of the delayed",
        lambda t: sum(_among(t, "delay", range(20, 21))),
        "≥",
        0.5,
    ),
    _probe(
        _about(
            "fig11",
            "20 slots is the commonest delay (a weaker reading of 'most')",
            "commonest delay",
            lambda t: 1 + int(np.argmax(_among(t, "delay", range(1, 21)))),
            "=",
            20,
        )
    ),
)
_WITH_PLAIN_SENDS = replace(
    _PIE[0],
    statement="Over 60% are repeated, if a plain send counts as 0 repeats",
    measure=lambda t: _share("repeat")(t) + _share("send")(t),
)

CLAIMS = (
    _trend(
        "fig03", "P(x_m) falls with m", partial(trend, along="packet", rising=False, each="delta")
    ),
    _trend(
        "fig03", "P(x_m) rises with δ", partial(trend, along="delta", rising=True, each="packet")
    ),
    _agreement("fig03"),
    _trend(
        "fig04", "More repeats put more packets on time", lambda t: wrong_steps(_in_window(t), True)
    ),
    _trend(
        "fig04", "More repeats leave fewer early", lambda t: wrong_steps(1 - _ccdf(t, -2), False)
    ),
    _trend("fig04", "More repeats make more late", lambda t: wrong_steps(_ccdf(t, 1), True)),
    _about(
        "fig04",
        "With 20 repeats, a late packet is still quite likely",
        "P(late); we read 'quite likely' as 1/4",
        lambda t: value(t, "theory", repeats=20, excess=1),
        "≥",
        0.25,
    ),
    _agreement("fig04"),
    _about("fig06", "V_T = 0.8047 gives p = 0.2", "V_T at p = 0.2", _threshold, "=", 0.8047, 5e-5),
    _trend("fig06", "p falls as V_T rises", lambda t: wrong_steps(t["theory"], False)),
    _agreement("fig06"),
    _advantage("fig07"),
    _rate_trend("fig07", "mdp", "delta", True, "The optimal rate rises with δ"),
    _rate_trend("fig07", "random", "delta", True, "The random rate rises with δ"),
    _about(
        "fig07",
        "At δ = 0, scheduling gains about 13%",
        "mdp − random",
        _strict_gain,
        "=",
        0.13,
        0.005,
    ),
    _agreement("fig07"),
    _advantage("fig08"),
    _rate_trend("fig08", "mdp", "target", True, "The optimal rate rises with T"),
    _about(
        "fig08",
        "The random rate peaks at T = 1/p",
        "T at the peak",
        lambda t: peak(select(t, scheduler="random"), "target", 5),
        "=",
        5,
    ),
    _agreement("fig08"),
    _rate_trend("fig09", "mdp", "p", True, "The optimal rate rises with p"),
    _about(
        "fig09",
        "The optimal rate is near unity at p = 0.5",
        "rate; we read 'near' as within 0.05",
        lambda t: value(t, "theory", scheduler="mdp", p=0.5),
        "=",
        1,
        0.05,
    ),
    _about(
        "fig09",
        "The random rate changes little with p",
        "its range, on a linear scale; we read 'little' as 0.05",
        lambda t: float(np.ptp(select(t, scheduler="random")["theory"].to_numpy())),
        "≤",
        0.05,
    ),
    _about(
        "fig09",
        "The random rate is best where T = 1/p",
        "p at the peak",
        lambda t: peak(select(t, scheduler="random"), "p", 0.25),
        "=",
        0.25,
    ),
    _agreement("fig09"),
    _rate_trend("fig10", "random", "packets", False, "The random rate falls with M"),
    _about(
        "fig10",
        "The random rate tends to 0",
        "rate at the largest M",
        lambda t: _at_long(t, "random"),
        "=",
        0,
        0.01,
    ),
    _about(
        "fig10",
        "The optimal rate converges to a constant",
        "rate at the largest M minus the long-run rate",
        lambda t: _at_long(t, "mdp") - _at_long(t, "mdp", "long_run"),
        "=",
        0,
        1e-3,
    ),
    _advantage("fig10"),
    _agreement("fig10"),
    *_PIE,
    _probe(
        Claim(
            "Fig. 11",
            "Some other reading comes within half a point of the printed shares",
            ("readings",),
            "the nearest reading's larger error in the delayed and dropped shares",
            _nearest_reading,
            "=",
            0,
            5e-3,
        )
    ),
    _agreement("fig11"),
    *map(_if_all_repeats, (*_PIE, _WITH_PLAIN_SENDS, _agreement("fig11"))),
    _probe(
        Claim(
            "Figs. 7–10",
            "If all repeats are made: the rates stay as they are",
            ("all_repeats_rates",),
            "largest change in the rate of Algorithm 1's policy",
            _gap_to_all_repeats,
            "=",
            0,
            _EXACT,
        )
    ),
    _general(
        "Theorem 1",
        "The expected count is the sum of the packets' probabilities",
        "left side minus right",
        "=",
        _EXACT,
        statement="theorem 1",
    ),
    _general(
        "Theorem 2",
        "The discounted optimum tends to the average one as α → 1",
        "(1 − α)·V at α = 0.999999, minus the long-run rate",
        "=",
        1e-5,
        variant="discount 0.999999",
    ),
    Claim(
        "Theorem 2",
        "α = 0.999 gives the average-optimal policy, at every point of figures 7 to 10",
        _RATES,
        "largest loss of long-run rate",
        partial(_largest_gap, "long_run", "policy_long_run"),
        "=",
        0,
        _EXACT,
    ),
    _probe(
        _general(
            "Theorem 2",
            "α = 0.999 gives the average-optimal policy, with a wide window too",
            "its long-run rate minus the optimum, at audit.theorems.wide_delta",
            "=",
            _EXACT,
            statement="same policy",
        )
    ),
    Claim(
        "Section V",
        "Algorithm 1's policy earns exactly Algorithm 2's reward",
        _RATES,
        "largest gap in rate; it shrinks as 1/M",
        partial(_largest_gap, "theory", "policy_value"),
        "=",
        0,
        _EXACT,
    ),
    # Remark 1 counts once, on the paper's own states. The probes around it look for the cause.
    _probe(_remark("no truncation", "on unbounded states")),
    _remark("clamp", "on ±500 states whose edges keep their probability"),
    _probe(_remark("leak", "on ±500 states whose edges leak")),
    _probe(_remark("renormalise", "on ±500 states with renormalised rows")),
    _probe(
        _general(
            "Abstract",
            "A longer target interval raises the rate, beyond figure 8's grid too",
            "gain from going to audit.theorems.long_target, with caps of 20",
            "≥",
            0,
            statement="longer interval",
        )
    ),
)
