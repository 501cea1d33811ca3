"""`ontime design`: the smallest δ, T or p that reaches a goal, on a model or on a trace."""

from dataclasses import asdict, fields, replace
from typing import TYPE_CHECKING, Any

import click

from ontime.cli import answers, inputs, options, output, reading
from ontime.errors import InputError
from ontime.model import limits
from ontime.model.goal import Goal
from ontime.model.performance import Performance

if TYPE_CHECKING:
    from ontime.links.trace import Trace
    from ontime.model.scenario import Scenario

_GOALS = ("rate", "miss", "survival", "availability")


@click.command()
@options.number("--rate", limits.PROBABILITY, "The wanted on-time rate: 0.999 or 99.9%.")
@options.number("--miss", limits.SHARE, "Or the largest share of packets to miss.")
@options.number("--availability", limits.PROBABILITY, "With --survival: 1 - unavailability.")
@options.together(options.link, options.bursts, options.schedule(required=False))
@click.option("--trace", "file", metavar="FILE", help="Use a measured trace, not a model.")
@options.together(reading.options, options.answers)
def design(file: str | None, **given: Any) -> None:
    """Find the smallest delta, target or p that reaches a goal.

    Give two of the link (--p, --loss, --fading, --channel or --trace), --target and --delta; the
    third is found. On a trace, the supported value is the one whose whole 95% interval reaches it.
    """
    wanted = {name: given[name] for name in _GOALS}
    if all(given[name] is None for name in ("rate", "miss", "availability")):
        raise InputError("give the goal as --rate or --miss, or as --survival with --availability")
    goal, find = Goal.checked(**wanted), _unknown(file, given)
    given |= {find: {"p": given["p_good"] or 1, "target": 1, "delta": 0}[find]}  # a placeholder
    trace = None if file is None else reading.trace(file, given)
    scenario = inputs.scenario(given) if trace is None else inputs.scenario_for(trace, given)

    from ontime import sizing

    def ask(name: str) -> answers.Row:
        found = sizing.design(scenario, scheduler=name, find=find, trace=trace, **wanted)
        nothing = dict.fromkeys(field.name for field in fields(Performance))
        result = asdict(found.performance) if found.performance else nothing
        row = {find: found.value, **result, "reason": found.reason}
        if trace is None:
            return row
        if found.value is None:
            return row | _unsupported(trace, scenario, goal, find)
        return row | _how_sure(trace, replace(scenario, **{find: row[find]}), name, goal, find)

    settings = asdict(scenario) | {"wanted": goal.on_time and goal.on_time.good}
    settings |= {f"wanted_{n}": given[n] for n in ("miss", "availability") if given[n] is not None}
    heading = f"The smallest {find} for {_in_words(given)}, at {output.describe(scenario, find)}"
    if file is not None and trace is not None:
        settings["read_as"] = trace.notes
        heading = f"{output.account(file, trace)}\n\n{heading}"
    shown = (find, "rate", "miss", "transmissions", *answers.OUTAGES, "ci_low", "ci_high")
    rows = answers.collect(given, settings, ask)
    answers.show(rows, heading, [(*shown, f"supported_{find}")], given["as_json"])


def _unknown(file: str | None, given: dict[str, Any]) -> str:
    if file is None:
        inputs.refuse(given, reading.NAMES, "needs --trace")
    else:
        inputs.refuse(given, inputs.MODEL_OPTIONS, "cannot go with --trace")
    known = {"p": file or inputs.success_probability(given)}
    known |= {name: given[name] for name in ("target", "delta")}
    unknowns = [name for name, value in known.items() if value is None]
    if len(unknowns) != 1:
        raise InputError(
            "give exactly two of the link (--p, --loss, --fading, --channel or --trace), "
            "--target and --delta"
        )
    return unknowns[0]


def _in_words(given: dict[str, Any]) -> str:
    words = {"rate": "a rate of", "miss": "a miss of", "availability": "an availability of"}
    return " and ".join(f"{words[n]} {given[n]:.15g}" for n in words if given[n] is not None)


def _how_sure(
    trace: "Trace", scenario: "Scenario", scheduler: str, goal: Goal, find: str
) -> answers.Row:
    from ontime.links.confidence import confidence, supported_design

    supported = supported_design(trace, scenario, scheduler, goal, find)
    sure = asdict(confidence(trace, scenario, scheduler))
    return sure | {f"supported_{find}": supported.value, "supported_reason": supported.reason}


def _unsupported(trace: "Trace", scenario: "Scenario", goal: Goal, find: str) -> answers.Row:
    from ontime.links.confidence import too_short
    from ontime.links.uncertainty import Confidence

    empty = dict.fromkeys([*(field.name for field in fields(Confidence)), f"supported_{find}"])
    return empty | {"supported_reason": too_short(trace, scenario, goal)}
