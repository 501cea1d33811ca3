"""The numbers in a log, as programs and spreadsheets write them: one cell, or a column at once."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from ontime.support.aliases import Floats, Ints
from ontime.support.text.numbers import DECIMAL, GROUPED

MOST_DIGITS = 18  # fits in 64 bits, with room for differences
LABEL = re.compile(
    r"(?i)^(icmp_)?(seq|sequence|f_?cnt|counter|hello|packet)[ _]?(no|nr|num|number)?[ =:#]+"
)
_GROUPED_WHOLE = re.compile(rf"(?P<digits>{GROUPED})(?:(?!(?P=sign))[.,]0+)?")
_HEXADECIMAL = re.compile(r"0[xX][0-9a-fA-F]{1,15}")
HEX_DIGITS = "[0-9a-fA-F]{1,14}"
_DIGITS = r"\d([\d.,'\u2019]|\s(?=\d{3}\b))*"
_NUMERAL = re.compile(rf"[-+−]?({_DIGITS}|[.,]\d+)([eE][-+]?\d+)?|{_HEXADECIMAL.pattern}")


def is_numeral(text: str) -> bool:
    return bool(_NUMERAL.fullmatch(LABEL.sub("", text)))


def are_hexadecimal(texts: Iterable[str]) -> bool:
    """True for numbers with no 0x that end in a letter about as often as hexadecimal ones do.

    >>> are_hexadecimal(["fe", "FF", "100", "101"]), are_hexadecimal(["8", "9", "1a", "11"])
    (True, False)
    """
    values = {LABEL.sub("", text) for text in texts}
    ends = [text[-1] for text in values if re.fullmatch(HEX_DIGITS, text)]
    letters = list(filter(str.isalpha, ends))
    if len(ends) <= max(3, 0.9 * len(values)) or not re.search(r"\d", "".join(values)):
        return False
    return len(set(letters)) > 1 and len(letters) > len(ends) / 8  # a unit, as in 20C, is one


def real_number(text: str) -> float | None:
    """
    >>> [real_number(text) for text in ("−8,5", "21.5 ms", "nan")]
    [-8.5, 21.5, None]
    """
    text = re.sub(r" ?[mµun]?s$", "", text.replace("−", "-").replace(",", "."))
    return float(text) if re.fullmatch(DECIMAL, text) else None


def whole_number(text: str, precision: int = MOST_DIGITS) -> int | None:
    """One with an exponent counts only if `precision` digits are enough to make it exact.

    >>> [whole_number(text, 2) for text in ("12,0", "1.234", "0x1f", "seq=7", "1E+01", "4.7E+08")]
    [12, 1234, 31, 7, 10, None]
    """
    text = LABEL.sub("", text)
    if _HEXADECIMAL.fullmatch(text):
        return int(text, 16) if int(text, 16) < 10**MOST_DIGITS else None
    if grouped := _GROUPED_WHOLE.fullmatch(text):
        text = grouped["digits"].replace(grouped["sign"], "")
    if not re.fullmatch(r"\+?\d+([.,]\d+)?([eE]\+?\d\d?)?", text):
        return None
    value = Decimal(text.replace(",", "."))
    digits = precision if "e" in text.lower() else MOST_DIGITS
    return int(value) if value < 10**digits and value == int(value) else None


def whole_numbers_of(text: "pd.Series[str]", precision: int) -> Ints:
    """-1 where a cell is not one."""
    plain = text.str.fullmatch(f"[0-9]{{1,{MOST_DIGITS}}}").to_numpy(np.bool_)
    found = np.empty(len(text), np.int64)
    found[plain] = text[plain].astype("int64[pyarrow]").to_numpy()
    others = (whole_number(cell, precision) if cell else None for cell in text[~plain].tolist())
    found[~plain] = [-1 if number is None else number for number in others]
    return found


def hexadecimals_of(text: "pd.Series[str]") -> Ints:
    """-1 where a cell is not one."""
    digits = (LABEL.sub("", cell) for cell in text.tolist())
    return np.array([int(d, 16) if re.fullmatch(HEX_DIGITS, d) else -1 for d in digits], np.int64)


def real_numbers_of(text: "pd.Series[str]") -> Floats:
    """NaN where a cell is not one."""
    text = text.str.replace(",", ".").str.rstrip(" ms")
    return floats(text.where(text.str.fullmatch(DECIMAL)))


def floats(values: "pd.Series[Any]") -> Floats:
    return np.array(values.astype("float64[pyarrow]").to_numpy(np.float64, na_value=np.nan))
