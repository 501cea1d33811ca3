"""The options that say how to read a log, and the trace that they give."""

import shlex
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from ontime.cli import output
from ontime.cli.options import number, section
from ontime.errors import InputError
from ontime.model import limits

if TYPE_CHECKING:
    from ontime.measured.links.trace import Trace

NAMES = (
    "column",
    "where",
    "kind",
    "lines",
    "wrap",
    "max_gap",
    "any_order",
    "delimiter",
    "encoding",
    "lost",
    "received",
    "session",
    "pattern",
    "records",
)
options = section(
    "Reading the log",
    click.option(
        "--column", metavar="NAME", help="The column to read: its name, or number from 1."
    ),
    click.option("--where", metavar="COLUMN=VALUE", multiple=True, help="Keep only these rows."),
    click.option(
        "--kind",
        type=click.Choice(limits.TRACE_KINDS),
        help="Whether 1 is a success, 1 is a loss, or the values are sequence numbers.",
    ),
    click.option("--lost", metavar="COLUMN=VALUE", multiple=True, help="These rows are losses."),
    click.option(
        "--received", metavar="COLUMN=VALUE", multiple=True, help="Only these rows are successes."
    ),
    click.option(
        "--session", metavar="N", help="Where the counter starts again: a number, longest or all."
    ),
    click.option(
        "--lines", metavar="FIRST:LAST", help="Read only these lines; either may be empty."
    ),
    number("--wrap", limits.WRAP, "The modulus at which the counter wraps."),
    number("--max-gap", limits.GAP, "The longest run of missing numbers to believe."),
    click.option("--any-order", is_flag=True, help="The counter never wraps or resets."),
    click.option(
        "--pattern",
        metavar="REGEX",
        help=r"Read any text: each line that matches is a row, and groups such as (?P<seq>\d+) are "
        "its columns.",
    ),
    click.option("--records", metavar="PATH", help="The list in a JSON log that holds the rows."),
    click.option("--delimiter", metavar="NAME", help="comma, semicolon, tab, pipe, space or none."),
    click.option("--encoding", metavar="NAME", help="For example cp1251."),
)


def trace(path: str, chosen: dict[str, Any]) -> "Trace":
    from ontime.measured.logs.problems import Refusal
    from ontime.measured.logs.reader import read_trace

    given = {name: chosen[name] for name in NAMES}
    given |= {name: _values(name, chosen[name]) for name in ("where", "lost", "received")}
    for name, values in given["where"].items():
        if len(values) > 1:
            raise InputError(
                f"--where takes COLUMN=VALUE once for each column, not twice for {name!r}"
            )
    given["where"] = {name: values[0] for name, values in given["where"].items()}
    first, colon, last = (chosen["lines"] or ":").partition(":")
    if not colon or not (first + last + "0").isdecimal():
        raise InputError(f"--lines takes FIRST:LAST, such as 2:5000, not {chosen['lines']!r}")
    given["lines"] = (int(first or 1), int(last) if last else None)
    try:
        return read_trace(path, **given)
    except Refusal as refusal:
        context = click.get_current_context(silent=True)
        if context is None:
            raise
        ending = f", run: {_command(context, *refusal.choice)}" if refusal.choice else ""
        output.echo(f"Error: {refusal.ending_in(ending)}", err=True)  # it has several lines
        raise click.exceptions.Exit(2) from None


def _values(option: str, conditions: tuple[str, ...]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for condition in conditions:
        name, equals, value = condition.partition("=")
        if not equals:
            raise InputError(f"--{option} takes COLUMN=VALUE, not {condition!r}")
        found.setdefault(name, []).append(value)
    return found


def _command(context: click.Context, option: str, choice: str) -> str:
    """The command that was typed, with a choice in place of what it overrides."""
    words = context.command_path.split()
    for parameter in context.command.params:
        name = parameter.name or ""
        is_typed = context.get_parameter_source(name) is ParameterSource.COMMANDLINE
        if not is_typed:
            continue
        given = context.params[name]
        for value in given if parameter.multiple else [given]:
            if name == option and str(value).partition("=")[0] == choice.partition("=")[0]:
                continue
            if isinstance(parameter, click.Argument):
                words.append(f"./{value}" if str(value).startswith("-") and value != "-" else value)
            else:
                words += [parameter.opts[0]] if value is True else [parameter.opts[0], value]
    return shlex.join([*map(str, words), f"--{option}", choice])
