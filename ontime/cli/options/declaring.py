"""The pieces from which options are declared, and listed under headings in --help."""

from collections.abc import Callable
from typing import Any

import click

from ontime.errors import InputError
from ontime.support import checks
from ontime.support.text.numbers import read_number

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
    """A number within one of `ontime.model.limits`; 1e6 is a whole number, and 20% a share."""

    def __init__(self, limit: checks.Whole | checks.Interval) -> None:
        self.limit = limit
        self.name = "integer" if isinstance(limit, checks.Whole) else "number"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        name = param.opts[0] if param else "the value"
        try:
            return read_number(self.limit, str(value))
        except InputError as error:
            raise InputError(f"{name} {str(error).strip()}") from None


def number(flag: str, limit: checks.Whole | checks.Interval, text: str, **more: Any) -> Decorator:
    """`flag` may be followed by a short form, as in "--target -T"."""
    shown = "default" in more
    return click.option(*flag.split(), type=Number(limit), help=text, show_default=shown, **more)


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
