"""The pieces from which options are declared, and listed under headings in --help."""

from collections.abc import Callable
from typing import Any

import click

from ontime.errors import InputError
from ontime.model import limits
from ontime.support import checks
from ontime.support.text.numbers import read_number
from ontime.support.text.units import Units, read_quantity

Command = Callable[..., None]
Decorator = Callable[[Command], Command]


class SectionedCommand(click.Command):
    """Options with no heading, which are mostly the command's own, come first."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Options": []}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (row := option.get_help_record(ctx)):
                sections.setdefault(getattr(option, "heading", "Options"), []).append(row)
        for heading, rows in sections.items():
            with formatter.section(heading):
                formatter.write_dl(rows)


def long_command(function: Command) -> click.Command:
    """Makes a command whose --help lists its options under their headings."""
    return click.command(cls=SectionedCommand)(function)


class Number(click.ParamType):  # type: ignore[type-arg]
    """A number within one of `ontime.model.limits`; 1e6 is a whole number, and 20% a share.

    With one of the `units` it is a `Quantity`, which `timing.in_slots` converts and checks.
    """

    def __init__(self, limit: checks.Whole | checks.Interval, units: Units | None = None) -> None:
        self.limit, self.units = limit, units or {}
        self.name = "integer" if isinstance(limit, checks.Whole) else "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        name = param.opts[0] if param else "the value"
        try:
            return self.read(str(value))
        except InputError as error:
            raise InputError(f"{name} {str(error).strip()}") from None

    def read(self, text: str) -> object:
        return read_quantity(limits.NON_NEGATIVE, self.units, text) or read_number(self.limit, text)


class WithUnit(Number):
    """A positive `Quantity`, whose unit may not be left out."""

    def __init__(self, name: str, units: Units) -> None:
        self.name, self.units = name, units

    def read(self, text: str) -> object:
        if quantity := read_quantity(limits.POSITIVE, self.units, text):
            return quantity
        raise InputError(
            f"must be a number with its unit ({', '.join(self.units)}) as one word or in quotes, "
            f"not {text!r}"
        )


def number(
    flag: str,
    limit: checks.Whole | checks.Interval,
    text: str,
    units: Units | None = None,
    **more: Any,
) -> Decorator:
    """`flag` may be followed by a short form, as in "--target -T"."""
    kind, shown = Number(limit, units), "default" in more
    return click.option(*flag.split(), type=kind, help=text, show_default=shown, **more)


def flag_of(name: str) -> str:
    return "--" + name.replace("_", "-")


def together(*decorators: Decorator) -> Decorator:
    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def section(heading: str, *options: Decorator) -> Decorator:
    """Adds the options to a command, under a heading."""

    def apply(command: Any) -> Any:
        start = len(getattr(command, "__click_params__", ()))
        command = together(*options)(command)
        for added in command.__click_params__[start:]:
            added.heading = heading
        return command

    return apply
