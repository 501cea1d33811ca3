"""The options that several commands share, and the objects that they describe."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

from ontime import limits
from ontime.errors import InputError

if TYPE_CHECKING:
    from ontime.model.scenario import Scenario
    from ontime.traces.trace import Trace

Command = Callable[..., None]
Decorator = Callable[[Command], Command]


class Number(click.ParamType):  # type: ignore[type-arg]
    """A number within one of `ontime.limits`; 1e6 and 10_000 are whole numbers too."""

    def __init__(self, limit: limits.Whole | limits.Interval) -> None:
        self.limit = limit
        self.name = "integer" if isinstance(limit, limits.Whole) else "number"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        name = param.opts[0] if param else "the value"
        try:
            return self.limit.check("", limits.parse_number(str(value)))
        except InputError as error:
            raise InputError(f"{name} {str(error).strip()}") from None


def number(flag: str, limit: limits.Whole | limits.Interval, text: str, **more: Any) -> Decorator:
    return click.option(flag, type=Number(limit), help=text, show_default="default" in more, **more)


def together(*decorators: Decorator) -> Decorator:
    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def schedule(required: bool = True) -> Decorator:
    return together(
        number("--target", limits.TARGET, "T, the slots between targets.", required=required),
        number("--delta", limits.DELTA, "The tolerance, in slots either way.", required=required),
        number("--max-delay", limits.CAP, "The longest delay that mdp may use.", default=20),
        number("--max-repeats", limits.CAP, "The most repeats that mdp may use.", default=20),
    )


link = together(
    number("--p", limits.PROBABILITY, "The share of slots that succeed."),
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
bursts = together(
    number("--burst", limits.BURST, "Bursty loss: the mean stay in the bad state, in slots."),
    number("--p-good", limits.PROBABILITY, "Bursty loss: p in the good state, 1 if not given."),
    number("--p-bad", limits.SHARE, "Bursty loss: p in the bad state, 0 if not given."),
)
reading = together(
    click.option(
        "--column", metavar="NAME", help="The column to read: its name, or number from 1."
    ),
    click.option("--where", metavar="COLUMN=VALUE", multiple=True, help="Keep only these rows."),
    click.option(
        "--kind",
        type=click.Choice(["outcomes", "losses", "sequence"]),
        help="Whether 1 is a success, 1 is a loss, or the values are sequence numbers.",
    ),
    click.option(
        "--lines", metavar="FIRST:LAST", help="Read only these lines; either may be empty."
    ),
    number("--wrap", limits.Whole(2, 2**62), "The modulus at which the counter wraps."),
    number("--max-gap", limits.Whole(0, 2**62), "The longest run of missing numbers to believe."),
    click.option("--any-order", is_flag=True, help="The counter never wraps or resets."),
    click.option("--delimiter", metavar="NAME", help="comma, semicolon, tab, pipe, space or none."),
    click.option("--encoding", metavar="NAME", help="For example cp1251."),
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
answers = together(
    click.option("--scheduler", type=click.Choice(limits.SCHEDULERS), help="Only this one."),
    as_json,
)

_BUDGET = ("power", "distance", "path_loss", "noise")
_FADING = ("threshold_db", "snr_db", *_BUDGET, "mean_gain", "k_factor", "m")
MODEL_OPTIONS = ("p", "fading", *_FADING, "burst", "p_good", "p_bad")
READING_OPTIONS = (
    "column",
    "where",
    "kind",
    "lines",
    "wrap",
    "max_gap",
    "any_order",
    "delimiter",
    "encoding",
)


def refuse(options: dict[str, Any], names: tuple[str, ...], why: str) -> None:
    for name in names:
        if options.get(name) is not None and options[name] is not False and options[name] != ():
            raise InputError(f"{_flag(name)} {why}")


def schedulers(options: dict[str, Any]) -> tuple[str, ...]:
    return (options["scheduler"],) if options["scheduler"] else limits.SCHEDULERS


def success_probability(options: dict[str, Any]) -> float | None:
    """From --p or from --fading; None if there is neither."""
    if options["fading"] is None:
        refuse(options, _FADING, "needs --fading")
        return options["p"]
    refuse(
        options, ("p", "burst"), "cannot go with --fading, which makes slots independent and sets p"
    )
    if options["threshold_db"] is None:
        raise InputError("--fading needs --threshold-db")
    for name, owner in (("k_factor", "rician"), ("m", "nakagami")):
        if (options[name] is None) == (options["fading"] == owner):
            raise InputError(f"{_flag(name)} and --fading {owner} need each other")

    from ontime.model import fading
    from ontime.model.link_budget import LinkBudget

    snr_db = options["snr_db"]
    if snr_db is not None:
        refuse(options, (*_BUDGET, "mean_gain"), "cannot go with --snr-db")
    elif missing := [_flag(name) for name in _BUDGET if options[name] is None]:
        raise InputError(f"--fading needs --snr-db, or a link budget with {', '.join(missing)}")
    else:
        budget = {name: options[name] for name in _BUDGET}
        snr_db = LinkBudget(**budget, fading_rate=1 / (options["mean_gain"] or 1)).mean_snr_db
    shape = {name: options[name] for name in ("threshold_db", "k_factor", "m")}
    return fading.success_probability(options["fading"], snr_db=snr_db, **shape)


def scenario(options: dict[str, Any], p: float | None = None) -> "Scenario":
    from ontime.model.channels import GilbertElliott
    from ontime.model.scenario import Scenario

    p = p or success_probability(options)
    if p is None:
        raise InputError("give the link as --p, or as --fading with its SNR")
    channel = None
    if options.get("burst") is None:
        refuse(options, ("p_good", "p_bad"), "needs --burst")
    else:
        channel = GilbertElliott(options["burst"], options["p_good"] or 1, options["p_bad"] or 0)
    caps = {name: options[name] for name in ("max_delay", "max_repeats")}
    return Scenario(p, options["target"], options["delta"], **caps, channel=channel)


def trace(path: str, options: dict[str, Any]) -> "Trace":
    from ontime.traces.reader import read_trace

    given = {name: options[name] for name in READING_OPTIONS}
    given["where"] = {}
    for condition in options["where"]:
        name, equals, value = condition.partition("=")
        if not equals or name in given["where"]:
            raise InputError(f"--where takes COLUMN=VALUE, once for each column, not {condition!r}")
        given["where"][name] = value
    first, colon, last = (options["lines"] or ":").partition(":")
    if not colon or not (first + last + "0").isdecimal():
        raise InputError(f"--lines takes FIRST:LAST, such as 2:5000, not {options['lines']!r}")
    given["lines"] = (int(first or 1), int(last) if last else None)
    return read_trace(path, **given)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
