"""The options of a radio that moves, and the Doppler fading that they describe."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from ontime.cli import inputs, options, reading
from ontime.errors import InputError
from ontime.model import limits

if TYPE_CHECKING:
    from ontime.model.doppler import DopplerChannel
    from ontime.model.scenario import Scenario

_MOTION = ("speed", "carrier", "slot")
NAMES = ("doppler", *_MOTION)
_SPEEDS = {"m/s": 1, "km/h": 1 / 3.6, "mph": 0.44704}
_FREQUENCIES = {"Hz": 1, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9}
_TIMES = {"s": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6}
_SPELLINGS = {"kmh": "km/h", "kph": "km/h", "kmph": "km/h", "km/hr": "km/h", "mi/h": "mph"}
_SPELLINGS |= {"sec": "s", "msec": "ms", "usec": "us"}


class Quantity(options.Number):
    """A positive number with one of these units, in any letter case. It comes back in SI units."""

    def __init__(self, name: str, units: Mapping[str, float]) -> None:
        super().__init__(limits.POSITIVE)
        self.name, self.units = name, units

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        flag = param.opts[0] if param else "the value"
        parts = re.fullmatch(r"(.*[\d.])(\D*)", str(value), re.DOTALL)
        typed = "".join(parts[2].split()).casefold() if parts else ""  # also joins the two µ signs
        sizes = {unit.casefold(): size for unit, size in self.units.items()}
        size = sizes.get(_SPELLINGS.get(typed, typed))
        if not parts or size is None:
            raise InputError(
                f"{flag} must be a number with its unit ({', '.join(self.units)}) as one word or "
                f"in quotes, not {value!r}"
            )
        return size * super().convert(parts[1], param, ctx)


def _quantity(flag: str, name: str, units: Mapping[str, float], text: str) -> options.Decorator:
    return click.option(flag, type=Quantity(name, units), help=f"{text}: {', '.join(units)}.")


accepted = options.section(
    "A radio that moves",
    options.number("--doppler", limits.DOPPLER, "The largest Doppler shift times a slot's length."),
    _quantity("--speed", "speed", _SPEEDS, "Or the speed with its unit, as in 30km/h"),
    _quantity("--carrier", "frequency", _FREQUENCIES, "The carrier, for --speed"),
    _quantity("--slot", "time", _TIMES, "A slot's length, for --speed"),
)


def _refuse(context: click.Context, option: click.Parameter, value: str | None) -> None:
    if value is not None:
        raise InputError(
            f"{option.opts[0]} describes Doppler fading, which has no exact answers: use ontime "
            "simulate, or save a Markov channel that approximates it with ontime fit "
            "--output link.json, and give that as --channel"
        )


refused = options.together(
    *(
        click.option(f"--{name}", hidden=True, is_eager=True, expose_value=False, callback=_refuse)
        for name in NAMES
    )
)


def scenario(given: dict[str, Any]) -> "Scenario":
    """`inputs.scenario`, with Doppler fading as its channel if the options ask for that."""
    fading = channel(given)
    return replace(inputs.scenario(given), channel=fading) if fading else inputs.scenario(given)


def in_place_of_a_file(given: dict[str, Any]) -> "DopplerChannel":
    """The fading that `ontime fit` is asked for, when it has no trace."""
    if not (fading := channel(given)):
        raise InputError("give a trace's FILE, or a moving radio with --doppler or --speed")
    inputs.refuse(given, reading.NAMES, "needs a trace's FILE")
    return fading


def channel(given: dict[str, Any]) -> "DopplerChannel | None":
    """The Doppler fading that the options describe; None if they name no motion."""
    if all(given[name] is None for name in NAMES):
        return None
    why = "cannot go with Doppler fading, which makes its own bursts"
    inputs.refuse(given, ("channel", "burst", "p_good", "p_bad"), why)
    if given["fading"] not in (None, "rayleigh"):
        raise InputError(
            f"--fading {given['fading']} cannot go with Doppler fading: Clarke's model has "
            "scattered waves only, so its fading is rayleigh"
        )
    if (p := inputs.success_probability(given)) is None:
        raise InputError("Doppler fading needs --p, --loss, or --fading rayleigh with its SNR")

    from ontime.model.doppler import DopplerChannel, normalised_doppler

    if given["doppler"] is not None:
        inputs.refuse(given, _MOTION, "cannot go with --doppler, which already sets the shift")
        return DopplerChannel(p, given["doppler"])
    if missing := [f"--{name}" for name in _MOTION if given[name] is None]:
        raise InputError(f"--speed, --carrier and --slot go together; add {' and '.join(missing)}")
    shift = normalised_doppler(*(given[name] for name in _MOTION))
    return DopplerChannel(p, limits.DOPPLER.check("F from --speed, --carrier and --slot", shift))
