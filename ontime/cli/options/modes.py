"""The options of `ontime adapt` that give its modes."""

from collections.abc import Callable
from functools import partial
from typing import Any

import click

from ontime.cli.options.declaring import Decorator, flag_of, number, together
from ontime.errors import InputError
from ontime.model import limits, modes
from ontime.support import checks
from ontime.support.text.numbers import read_number
from ontime.support.text.ranges import spaced

_STEP = checks.Interval(-1e30, 1e30)


def _levels(limit: checks.Interval, text: str) -> list[float]:
    """One number, a list such as 0,3,10, or FROM:TO:STEP with both ends included."""
    return [level for part in text.split(",") for level in _range(limit, part)]


def _range(limit: checks.Interval, text: str) -> list[float]:
    parts = text.split(":")
    if len(parts) == 1:
        return [read_number(limit, text)]
    first, last, step = map(read_number, (limit, limit, _STEP), [*parts, "1"])
    if len(parts) > 3 or step <= 0 or last < first:
        raise InputError("must be FROM:TO:STEP, rising by a positive step")
    if len(parts) == 3 and last > 0 and step > max(last, last - first):  # MATLAB's order
        raise InputError(f"the step comes last; type {parts[0]}:{parts[2]}:{parts[1]}")
    return spaced(first, last, step, modes.MAX_MODES)


def _own_mode(text: str) -> list[tuple[float, float]]:
    if text.count(":") != 1:
        raise InputError("must be one SUCCESS:COST, such as 0.9:2")
    success, cost = text.split(":")
    return [(_part("success", limits.SHARE, success), _part("cost", limits.NON_NEGATIVE, cost))]


def _part(name: str, limit: checks.Interval, text: str) -> float:
    try:
        return read_number(limit, text)
    except InputError as error:
        raise InputError(f"the {name} {str(error).strip()}") from None


def _repeatable(names: str, read: Callable[[str], list[Any]], **shown: Any) -> Decorator:
    """An option whose values, from all its uses, make one list; None if it is not used."""

    def gather(ctx: click.Context, param: click.Parameter, texts: tuple[str, ...]) -> Any:
        values = []
        for text in texts:
            try:
                values += read(text)
            except InputError as error:
                raise InputError(f"{param.opts[0]} {text}: {str(error).strip()}") from None
        return values or None

    return click.option(*names.split(), multiple=True, callback=gather, **shown)


FLAGS = {"power_db": "--power-db", "links": "--links", "bits": "--bits", "modes": "--mode"}
kinds = together(
    _repeatable(
        "--power-db",
        partial(_levels, limits.DECIBELS),
        metavar="FROM:TO:STEP",
        help="Power levels, in dB above the one that gives p. The cost is the power.",
    ),
    number("--links", modes.LINKS, "Up to this many links. Each copy costs 1."),
    _repeatable(
        "--bits",
        partial(_levels, modes.BITS),
        metavar="FROM:TO:STEP",
        help="Bits a sample, where p is for 1 bit. The cost is the distortion.",
    ),
    _repeatable(
        "--mode modes", _own_mode, metavar="SUCCESS:COST", help="A mode of your own; repeat it."
    ),
)
BURSTY = ("burst", "p_good", "p_bad", "channel")  # accepted only to be refused with the reason
bursts = together(*(click.option(flag_of(name), hidden=True) for name in BURSTY))
