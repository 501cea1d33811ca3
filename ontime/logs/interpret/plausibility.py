"""Refuses numbers that are no counter, or that stretch the trace beyond belief."""

import math

import numpy as np

from ontime.errors import InputError
from ontime.logs.interpret import times
from ontime.logs.interpret.sessions import LOCAL, Packets, distinct
from ontime.logs.options import Options
from ontime.logs.problems import Refusal
from ontime.model import limits
from ontime.model.aliases import Ints

_ENOUGH = 20  # rows, to judge by
_FEW_GATEWAYS = 3
_ORDINARY_GAP = 1000
_ORDINARY_GAP_AT_AN_END = 50


def check_counter(packets: Packets, title: str, by_guess: bool) -> None:
    numbers = packets.numbers
    if len(numbers) <= _ENOUGH:
        return
    steps = np.diff(distinct(numbers))
    if not len(steps) or (by_guess and len(numbers) > 4 * (len(steps) + 1)):
        raise _no_counter(title, "its values mostly repeat")
    if (stride := np.gcd.reduce(steps)) > 1:
        problem = _no_counter(title, f"it moves only in steps of {stride}")
        if packets.received is not None:  # which --kind sequence would leave unused
            raise problem
        raise Refusal(f"{problem}. If the numbers between were sent and lost", {"kind": "sequence"})
    if np.mean(steps == 1) < 0.02 and np.median(steps) > 100:
        raise _no_counter(title, "it hardly ever steps by 1")


def check_shuffled(numbers: Ints, title: str) -> None:
    """Numbers in no order pass if they are closer together, or repeat less, than random ones."""
    values, repeats = np.unique(numbers, return_counts=True)
    span, most = int(np.ptp(numbers)) + 1, int(repeats.max())
    density, neighbours = len(values) / span, np.diff(values) == 1
    if most > 50 or (repeats.mean() > 2 and (repeats.min() < most or span < _ENOUGH)):
        raise _no_counter(title, "its values come in no order, and repeat")
    lags = range(1, min(32, len(numbers) // 5) + 1)
    follows = sum(np.count_nonzero(numbers[lag:] == numbers[:-lag] + 1) for lag in lags)
    is_sorted_nearly = most == 1 and neighbours.mean() > 0.5 and np.diff(values).max() <= LOCAL
    if follows > 0.8 * np.sum(repeats[1:][neighbours]) > 8 and not is_sorted_nearly:
        problem = _no_counter(title, "it leaps between runs of numbers, as if the file mixes links")
        raise _if_out_of_order(problem) if most > 1 else problem
    if (most == 1 and density > 1 / 3) or (
        most <= _FEW_GATEWAYS and neighbours.mean() > 2 * density + 0.1
    ):
        return
    mean = len(numbers) / span  # of the Poisson law by which random numbers would repeat
    beyond = 1 - sum(math.exp(-mean) * mean**k / math.factorial(k) for k in range(most + 1))
    missed = span * math.exp(-mean)  # and the numbers that they would leave out
    spread = math.sqrt(missed * (1 - (1 + mean) * math.exp(-mean)))
    excess = span - len(values) - missed
    if (
        span * beyond >= 5
        or excess < -3.5 * spread
        or (len(numbers) <= _ENOUGH and density >= 0.05)
    ):
        return
    problem = _no_counter(title, "its values come in no order")
    if excess > 3.5 * spread and 1 < most <= _FEW_GATEWAYS:
        raise _if_out_of_order(problem)
    # --any-order reads anything, so there is no command to paste for what may well be random.
    hint = " (if the rows of one link are only out of order, give --any-order)"
    raise InputError(f"{problem}{hint * (density > 0.02)}")


def _if_out_of_order(problem: InputError) -> Refusal:
    return Refusal(f"{problem}. If they are one link's, only out of order", {"any_order": True})


def _no_counter(title: str, why: str) -> InputError:
    return InputError(f"{title} doesn't look like a counter: {why}")


def check_gaps(packets: Packets, options: Options) -> None:
    """A long gap is believed if an option or the rows' times vouch for it."""
    numbers = distinct(packets.numbers)
    gaps = np.diff(numbers) - 1
    if not len(gaps):
        return
    at = int(gaps.argmax())
    missing, before, after = int(gaps[at]), int(numbers[at]), int(numbers[at + 1])
    alone = before if at == 0 else after if at == len(gaps) - 1 else None
    believed = max(_ORDINARY_GAP, (int(numbers[-1] - numbers[0]) + 1) // 4)
    if alone is not None and len(gaps) > 5:
        gaps[at] = 0
        believed = min(believed, max(_ORDINARY_GAP_AT_AN_END, 20 * int(gaps.max())))
    if missing <= (believed if options.max_gap is None else options.max_gap):
        return
    if options.max_gap is None and times.vouch_for(packets, before, after):
        return
    problem = f"the counter jumps from {before} to {after}"
    if alone is not None and len(gaps) > 1:
        places, wrong = packets.places, packets.numbers == alone
        if not places[~wrong].min() < places[wrong].min() < places[~wrong].max():
            raise Refusal(
                f"{problem} (if the link was really down, give --max-gap {missing}). If {alone} "
                "is corrupt",
                {"lines": f"{places[~wrong].min()}:{places[~wrong].max()}"},
            )
    if missing >= limits.MAX_TRACE_SLOTS:
        raise InputError(f"{problem}, which is past the limit of {limits.MAX_TRACE_SLOTS:,} slots")
    raise Refusal(f"{problem}. If the link was really down for so long", {"max_gap": missing})


def check_length(slots: int) -> None:
    if slots > limits.MAX_TRACE_SLOTS:
        raise InputError(
            f"the counter spans {slots:,} slots, past the limit of {limits.MAX_TRACE_SLOTS:,}; "
            "check --column, or pick a part with --lines"
        )
