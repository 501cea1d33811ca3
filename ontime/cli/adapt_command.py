"""`ontime adapt`: the cheapest choice of power, links or bits, slot by slot."""

import textwrap
from dataclasses import asdict
from itertools import groupby
from typing import TYPE_CHECKING, Any

import click

from ontime.cli import adapt_options, inputs, options, output
from ontime.errors import InputError
from ontime.model import limits
from ontime.support.text.formatting import aligned, cell

if TYPE_CHECKING:
    from ontime.planning.adaptation.sender import Adaptation, ModeRule

_BURSTY = ("burst", "p_good", "p_bad", "channel")  # accepted only to be refused with the reason
_MOST_LINES = 10


@options.long_command
@options.link
@options.number("--target -T", limits.TARGET, "The slots between targets.", required=True)
@options.number("--delta", limits.DELTA, "The tolerance, in slots either way.", required=True)
@options.number("--miss", limits.SHARE, "The largest share of packets to miss.", required=True)
@options.together(adapt_options.kinds, options.as_json)
@options.together(*(click.option("--" + n.replace("_", "-"), hidden=True) for n in _BURSTY))
def adapt(target: int, delta: int, miss: float, as_json: bool, **given: Any) -> None:
    """Find the cheapest power, links or bits for each slot.

    In each slot the sender idles or picks a mode, by the slots left in the earliest open window.
    Give the modes by one of --power-db, --links, --bits and --mode. Levels may also be one number
    or a list, such as 0,3,10.
    """
    from ontime.model.scenario import Scenario
    from ontime.planning.adaptation import sender

    inputs.refuse(given, _BURSTY, f"cannot be used: {sender.NOT_FOR_BURSTS}")
    modes = _modes(given)
    p = _success_probability(given)
    scenario = Scenario(p or 1, target, delta)
    fading = inputs.fading_model(given) if given["fading"] else None
    best = sender.adapt(scenario, miss, fading=fading, **modes)
    if as_json:
        settings = {"p": p, "target": target, "delta": delta, "miss_limit": miss}
        output.echo_json(settings | modes | asdict(best))
    else:
        link = output.describe(scenario, leave_out="" if p else "p")
        output.echo(f"{link}, miss at most {cell(miss)}\n\n{best.reason or _answer(best)}")


def _modes(given: dict[str, Any]) -> dict[str, Any]:
    modes = {kind: given[kind] for kind in adapt_options.FLAGS if given[kind] is not None}
    flags = [adapt_options.FLAGS[kind] for kind in modes]
    if not modes:
        raise InputError(f"give the modes by one of {', '.join(adapt_options.FLAGS.values())}")
    if len(modes) > 1:
        raise InputError(f"{flags[0]} cannot go with {flags[1]}, since each of them sets the modes")
    return modes


def _success_probability(given: dict[str, Any]) -> float | None:
    if given["modes"]:
        inputs.refuse(given, inputs.MODEL_OPTIONS, "cannot go with --mode, which sets the success")
        return None
    if (p := inputs.success_probability(given)) is None:
        raise InputError("give the link as --p or --loss, or as --fading with its SNR")
    return p


def _answer(best: "Adaptation") -> str:
    costs = {"cost": best.cost, "miss": best.miss, "fixed_cost": best.fixed_cost}
    costs_and_mode = costs | {"fixed_mode": best.fixed_mode and best.fixed_mode.name}
    return f"{_policy(best.policy)}\n\n{aligned([costs_and_mode])}"


def _policy(policy: tuple["ModeRule", ...]) -> str:
    """A table, or running text if that would be long."""
    choices = {slots: _choice(*rules) for slots, rules in groupby(policy, key=_slots)}
    if len(choices) <= _MOST_LINES:
        return aligned({"slots left": slots, "mode": choice} for slots, choice in choices.items())
    unbroken = (f"{slots}: {choice}".replace(" ", "_") for slots, choice in choices.items())
    lines = textwrap.fill("; ".join(unbroken), width=80, break_on_hyphens=False)
    return f"slots left: mode\n{lines.replace('_', ' ')}"


def _slots(rule: "ModeRule") -> str:
    many = rule.most_left > rule.fewest_left
    return f"{rule.most_left} to {rule.fewest_left}" if many else str(rule.most_left)


def _choice(*rules: "ModeRule") -> str:
    if len(rules) == 1:
        return rules[0].mode.name
    return ", or ".join(f"{rule.mode.name} with chance {cell(rule.chance)}" for rule in rules)
