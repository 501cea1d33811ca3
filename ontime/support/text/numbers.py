"""Numbers as people type them, and what to type where that is not clear."""

import re
import warnings
from dataclasses import dataclass
from decimal import Decimal

from ontime.errors import InputError, OntimeWarning
from ontime.support import checks

DECIMAL = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
GROUPED = r"[1-9]\d{0,2}(?P<sign>[,.' \u00a0\u202f\u2009\u2019])\d{3}(?:(?P=sign)\d{3})*"

_WITH_UNIT = re.compile(rf"({DECIMAL})\s*([^\W\d_]+)")
_THOUSANDS = {"k": "e3", "K": "e3", "M": "e6", "G": "e9"}


@dataclass(frozen=True, kw_only=True)
class Count(checks.Whole):
    """A limit that can tell someone who types another unit what its `unit` is."""

    unit: str


@dataclass(frozen=True, kw_only=True)
class Amount(checks.Interval):
    """The same as `Count`, for a real number."""

    unit: str


def read_number(limit: checks.Whole | checks.Interval, text: str) -> float:
    """A number within a limit. A share may be a percentage. Errors leave out the number's name.

    >>> read_number(checks.Interval(0, 1), "99.9%"), read_number(checks.Whole(1, 10**9), "1e4")
    (0.999, 10000)
    """
    text = text.strip().replace("−", "-")
    is_share = limit.low >= 0 and limit.high <= 1
    is_percentage = is_share and text.endswith("%")
    digits = text[:-1] if is_percentage else text
    try:
        number = checks.parse_number(digits)
    except InputError:
        raise InputError(f"must be a number, not {text!r}{_what_to_type(limit, text)}") from None
    if is_share and 0 <= number <= 100:
        meant = Decimal(digits) / (100 if is_percentage else 1)  # 99.9 / 100 is not 0.999
        number = float(meant)
        if meant > 1 and not is_percentage:
            raise InputError(f"is a share of 1, not {text}; type {text}% or {meant / 100:f}")
        if meant < 1 and number == 1:
            raise InputError("has more nines than a number can hold; 15 is the most")
    elif is_percentage:
        raise InputError(f"must be from 0% to 100%, not {text}")
    elif isinstance(limit, checks.Whole) and re.fullmatch(r"\d{1,3}\.000", text):
        advice = f"{text} is read as {number:g}; for thousands, type {text.replace('.', '')}"
        warnings.warn(advice, OntimeWarning, stacklevel=2)
    return limit.check("", number)


def _what_to_type(limit: checks.Whole | checks.Interval, text: str) -> str:
    if limit.high > 1 and (grouped := re.fullmatch(GROUPED, text)):
        either = f" or {text.replace(',', '.')}" if text.count(",") == 1 else ""
        whole = isinstance(limit, checks.Whole)
        return f"; type {text.replace(grouped[1], '')}{'' if whole else either}"
    if re.fullmatch(r"[-+]?\d*,\d+([eE][-+]?\d+)?\s*%?", text):
        return f"; type {text.replace(',', '.')}, with a decimal point"
    if text.endswith("%") and limit.high > 1:
        return "; only a share can be a percentage"
    if power := re.fullmatch(r"10(?:\^|\*\*)([-+]?\d+)", text):
        return f"; type 1e{power[1]}"
    if (ratio := re.fullmatch(r"(\d{1,15})/([1-9]\d{0,14})", text)) is not None:
        return f"; type {int(ratio[1]) / int(ratio[2]):.12g}"
    if measure := _WITH_UNIT.fullmatch(text):
        return _without_unit(limit, *measure.groups())
    return ""


def _without_unit(limit: checks.Whole | checks.Interval, number: str, unit: str) -> str:
    if unit in _THOUSANDS and isinstance(limit, checks.Whole):
        return f"; type {number}{_THOUSANDS[unit]}"
    if not isinstance(limit, Count | Amount):
        return "; it has no unit"
    convert = (
        "" if unit.casefold() == limit.unit.casefold() else f"convert it to {limit.unit}, and "
    )
    return f"; {convert}type the number alone"
