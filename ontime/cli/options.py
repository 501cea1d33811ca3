"""The options that several commands share."""

from collections.abc import Callable
from typing import Any

import click

from ontime.cli.sections import SectionedCommand
from ontime.errors import InputError
from ontime.model import limits
from ontime.support import checks
from ontime.support.text.numbers import read_number

Command = Callable[..., None]
Decorator = Callable[[Command], Command]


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


def schedule(required: bool = True) -> Decorator:
    return section(
        "The schedule",
        number("--target -T", limits.TARGET, "The slots between targets.", required=required),
        number("--delta", limits.DELTA, "The tolerance, in slots either way.", required=required),
        number("--max-delay", limits.CAP, "The longest delay that mdp may use.", default=20),
        number("--max-repeats", limits.CAP, "The most repeats that mdp may use.", default=20),
    )


def _load(context: click.Context, option: click.Parameter, path: str | None) -> object:
    if path is None:
        return None
    from ontime.storage.channels import load_channel

    return load_channel(path)


link = section(
    "The link",
    number("--p -p", limits.PROBABILITY, "The share of slots that succeed: 0.8 or 80%."),
    number("--loss", limits.SHARE, "Or the share of slots that fail."),
    click.option(
        "--fading", type=click.Choice(limits.FADING_MODELS), help="Derive p from fading instead."
    ),
    number("--threshold-db", limits.DECIBELS, "Fading: the SNR that decoding needs."),
    number("--snr-db", limits.DECIBELS, "Fading: the mean SNR; or give a link budget."),
    number("--power", limits.POSITIVE, "Link budget: transmit power, in W."),
    number("--distance", limits.POSITIVE, "Link budget: distance, in m."),
    number("--path-loss", limits.PATH_LOSS, "Link budget: path-loss exponent."),
    number("--noise", limits.POSITIVE, "Link budget: noise power, in W."),
    number("--mean-gain", limits.POSITIVE, "Link budget: mean fading gain, 1 if not given."),
    number("--k-factor", limits.K_FACTOR, "Rician fading: K, linear."),
    number("--m", limits.NAKAGAMI_M, "Nakagami fading: m."),
)
channel = click.option(
    "--channel", metavar="FILE", callback=_load, help="Or a Markov channel, saved by ontime fit."
)
bursts = section(
    "Bursty loss",
    channel,
    number("--burst", limits.BURST, "The mean stay in the bad state, in slots."),
    number("--p-good", limits.PROBABILITY, "The p in the good state, 1 if not given."),
    number("--p-bad", limits.SHARE, "The p in the bad state, 0 if not given."),
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
answers = section(
    "The answer",
    number("--survival", limits.SURVIVAL, "Count outages: the misses in a row that do no harm."),
    click.option("--scheduler", type=click.Choice(limits.SCHEDULERS), help="Only this one."),
    number(
        "--copies",
        limits.COPIES,
        "For blind: the copies; all that fit if not given.",
    ),
    as_json,
)
