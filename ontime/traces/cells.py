"""What the cells and column names of a trace file can say."""

import re

_TRUE = ("1", "true", "t", "yes", "y", "wahr", "vrai", "verdadero", "vero", "waar")
_FALSE = ("0", "false", "f", "no", "n", "falsch", "faux", "falso", "onwaar")
_OUTCOMES = dict.fromkeys(_TRUE, True) | dict.fromkeys(_FALSE, False)
_MISSING = {"na", "n/a", "nan", "inf", "null", "none", "-", "?"}
_SPREADSHEET_ERROR = re.compile(r"#(N/[AV]|NV|[A-Z/0]+[!?])")

_NUMBER = re.compile(
    r"[-+−]?(\d[\d.,' \u00a0\u202f\u2019]*|[.,]\d+)([eE][-+]?\d+)?|0[xX][0-9a-fA-F]+"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,' \u00a0\u202f\u2019])\d{3}(\1\d{3})*")
_ZERO_DECIMALS = re.compile(r"\+?(\d+)[.,]0+")
_FULL_PRECISION = re.compile(r"\d\.\d{15,}[eE]\+?(0?\d|1[0-4])")  # as numpy.savetxt writes

COUNTER_NAME = re.compile(
    r"(.*(sequence|seq|fcnt|counter)|framecount|sn|sqn)(n|no|nr|num|number|id|up)?"
)
SLOT_NAME = re.compile(r"(time)?slot(n|no|nr|num|number|id|index)?")
# Not "ack": in a receiver log that is a header flag, so beside a counter it is ambiguous.
SUCCESS_NAME = re.compile(r"(is|was|crc|rx|packet)?(ok|success|received|delivered|outcome|acked)")
LOSS_NAME = re.compile(r".*(lost|loss|drop|fail|miss|err|timeout|nack|bad).*")


def clean(cell: str) -> str:
    """Without padding, invisible marks, or the quotes that spreadsheets put around text."""
    return cell.strip().strip("\ufeff\u200b\x1a").removeprefix('="').strip("'\" ")


def is_named(pattern: re.Pattern[str], name: str) -> bool:
    return pattern.fullmatch(re.sub(r"[\W_]", "", name.lower())) is not None


def whole_number(cell: str) -> int | None:
    """
    >>> [whole_number(text) for text in ("12", "12,0", "1.234", "0x1f", "1,5", "4.7E+08")]
    [12, 12, 1234, 31, None, None]
    """
    text = clean(cell)
    if len(text) > 30:
        return None
    if text.removeprefix("+").isdecimal():
        return int(text)
    if _GROUPED.fullmatch(text):
        return int(re.sub(r"\D", "", text))
    if match := _ZERO_DECIMALS.fullmatch(text):
        return int(match[1])
    if _FULL_PRECISION.fullmatch(text) and float(text).is_integer():
        return int(float(text))
    return int(text, 16) if re.fullmatch(r"0[xX][0-9a-fA-F]+", text) else None


def outcome(cell: str) -> bool | None:
    text = clean(cell).lower()
    return _OUTCOMES.get(re.sub(r"^([01])([.,]0*)?(e\+0+)?$", r"\1", text))


def is_value(cell: str) -> bool:
    """Whether a cell looks like data, not like a name. A lone letter is more often a name."""
    text = clean(cell)
    return bool(_NUMBER.fullmatch(text)) or (len(text) > 1 and text.lower() in _OUTCOMES)


def is_missing(cell: str) -> bool:
    return clean(cell).lower() in _MISSING or bool(_SPREADSHEET_ERROR.fullmatch(clean(cell)))


def is_comment(first_cell: str) -> bool:
    return first_cell.lstrip().startswith("#") and not is_missing(first_cell)
