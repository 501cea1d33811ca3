"""The options of a radio that moves."""

import re
from collections.abc import Mapping
from typing import Any

import click

from ontime.cli.options.declaring import Decorator, Number, number, section, together
from ontime.errors import InputError
from ontime.model import limits

MOTION = ("speed", "carrier", "slot")
NAMES = ("doppler", *MOTION)
_SPEEDS = {"m/s": 1, "km/h": 1 / 3.6, "mph": 0.44704}
_FREQUENCIES = {"Hz": 1, "kHz": 1e3, "MHz": 1e6, "GHz": 1e9}
_TIMES = {"s": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6}
_SPELLINGS = {"kmh": "km/h", "kph": "km/h", "kmph": "km/h", "km/hr": "km/h", "mi/h": "mph"}
_SPELLINGS |= {"sec": "s", "msec": "ms", "usec": "us"}


class Quantity(Number):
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


def _quantity(flag: str, name: str, units: Mapping[str, float], text: str) -> Decorator:
    return click.option(flag, type=Quantity(name, units), help=f"{text}: {', '.join(units)}.")


accepted = section(
    "A radio that moves",
    number("--doppler", limits.DOPPLER, "The largest Doppler shift times a slot's length."),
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


refused = together(
    *(
        click.option(f"--{name}", hidden=True, is_eager=True, expose_value=False, callback=_refuse)
        for name in NAMES
    )
)
