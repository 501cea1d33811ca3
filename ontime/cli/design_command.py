"""`ontime design`: the smallest δ, T or p that reaches a goal, on a model or on a trace."""

import textwrap
import warnings
from dataclasses import asdict, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import click

from ontime.cli import answers, doppler_options, inputs, options, output, reading
from ontime.errors import InputError, OntimeWarning
from ontime.model import limits
from ontime.model.goal import Goal
from ontime.model.performance import Performance
from ontime.support import checks

if TYPE_CHECKING:
    from ontime.measured.links.trace import Trace
    from ontime.model.channels import MarkovChannel
    from ontime.model.scenario import Scenario
    from ontime.model.schedulers import Scheduler

_GOALS = ("rate", "miss", "survival", "availability")


@options.long_command
@options.number("--rate", limits.PROBABILITY, "The wanted on-time rate: 0.999 or 99.9%.")
@options.number("--miss", limits.SHARE, "Or the largest share of packets to miss.")
@options.number("--availability", limits.PROBABILITY, "With --survival: 1 - unavailability.")
@options.together(options.link, options.bursts, options.schedule(required=False))
@click.option("--trace", "file", metavar="FILE", help="Use a measured trace, not a model.")
@options.together(reading.options, options.answers, doppler_options.refused)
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

    from ontime.planning.sizing.candidates import Candidates
    from ontime.planning.sizing.smallest import smallest
    from ontime.theory.extensions.cost_of_caps import warn_of_caps

    support = None if trace is None else _TraceSupport(trace, scenario, goal, find)

    def ask(name: "Scheduler") -> answers.Row:
        found = smallest(Candidates(scenario, goal, name, find, trace))
        row: answers.Row = {find: found.value}
        if found.value is not None:
            answer = replace(scenario, **row)
            warn_of_caps(answer, name)
            row |= answers.copies(answer, name)
        if find == "p":
            row["loss"] = found.value and checks.complement(found.value)
        nothing = dict.fromkeys(field.name for field in fields(Performance))
        row |= asdict(found.performance) if found.performance else nothing
        return row | {"reason": found.reason} | (support.row(name, found.value) if support else {})

    settings = asdict(scenario) | {"wanted": goal.on_time and goal.on_time.good}
    settings |= {f"wanted_{n}": given[n] for n in ("miss", "availability") if given[n] is not None}
    heading = f"The smallest {find} for {_in_words(given)}, at {output.describe(scenario, find)}"
    if file is not None and trace is not None:
        settings["read_as"] = trace.notes
        heading = f"{output.account(file, trace)}\n\n{heading}"
    rows = answers.collect(given, settings, ask)
    results = ("rate", "miss", "transmissions", *answers.OUTAGES, "ci_low", "ci_high")
    shown = [find, "loss", *results, f"supported_{find}"]
    if given["as_json"]:
        for warning in support.doubts if support else ():
            warnings.warn(warning, OntimeWarning, stacklevel=1)
    elif support and support.doubts:
        heading = f"{support.leading_doubt()}\n\n{heading}"
        shown = [find, f"fitted_{find}", *results]
        rows = [row | {"supported_reason": None} for row in rows]  # the heading has it
    elif find == "p":
        rows = [row | _with_all_digits(row) for row in rows]
    answers.show(rows, heading, [shown], given["as_json"])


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


def _with_all_digits(row: answers.Row) -> answers.Row:
    """Rounded, p and the loss might no longer reach the goal."""
    return {name: f"{row[name]:.15g}" for name in ("p", "loss") if row[name] is not None}


class _TraceSupport:
    """How far a trace bears out each scheduler's answer, and the `doubts` where it is too short."""

    def __init__(self, trace: "Trace", scenario: "Scenario", goal: Goal, find: str) -> None:
        self.trace, self.scenario, self.goal, self.find = trace, scenario, goal, find
        self.doubts: list[str] = []
        self._shortness = ""

    @cached_property
    def _channel(self) -> "MarkovChannel":
        from ontime.measured.links.markov_fit import fit_channel

        return fit_channel(self.trace)

    def row(self, scheduler: "Scheduler", value: float | None) -> answers.Row:
        from ontime.measured.links.confidence import confidence
        from ontime.measured.links.uncertainty import Confidence
        from ontime.planning.sizing import on_a_trace
        from ontime.planning.sizing.smallest import Design

        trace, goal, find = self.trace, self.goal, self.find
        row, fitted = dict.fromkeys(field.name for field in fields(Confidence)), Design(None)
        if value is None:
            supported = Design(None, reason=on_a_trace.too_short(trace, self.scenario, goal))
        else:
            answer = replace(self.scenario, **{find: value})  # type: ignore[arg-type]
            supported = on_a_trace.supported_design(trace, answer, scheduler, goal, find)
            row = asdict(confidence(trace, answer, scheduler))
            if shortness := on_a_trace.too_short(trace, answer, goal):
                fitted = on_a_trace.fitted_design(self._channel, answer, scheduler, goal, find)
                self.doubts.append(on_a_trace.doubt(shortness, scheduler, find, value, fitted))
                self._shortness = shortness
        for name, found in (("supported", supported), ("fitted", fitted)):
            row |= {f"{name}_{find}": found.value, f"{name}_reason": found.reason}
        return row

    def leading_doubt(self) -> str:
        doubt = (
            f"{self._shortness.capitalize()}. So the {self.find} below holds on this trace alone, "
            f"and the link may need far more. Beside it, fitted_{self.find} is what the channel "
            "fitted to the trace needs. That is the better guess, though it knows no kind of "
            "outage that the trace never saw."
        )
        return textwrap.fill(doubt, 100)
