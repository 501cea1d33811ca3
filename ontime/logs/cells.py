"""What one cell of a log can say."""

import re
from functools import lru_cache

# Padding, invisible marks, and the quotes that spreadsheets put around text, as in ="007".
PADDING = " \t\r\n\u00a0\u202f\u3000\ufeff\u200b\0\x1a'\""
LEADING = PADDING + "="
SEVERAL = "\x1f"  # between the values of a cell that holds a list

_TRUE = "1|true|t|yes|y|wahr|vrai|verdadero|vero|waar|ja|oui|si|sí|sim"
_TRUE += "|true_up|true_down"  # in the field "lost" of irtt
_FALSE = "0|false|f|no|n|falsch|faux|falso|onwaar|nein|nee|non|nao|não"
_OUTCOMES = dict.fromkeys(_TRUE.split("|"), True) | dict.fromkeys(_FALSE.split("|"), False)
_MISSING = {"na", "n/a", "<na>", "nan", "nat", "inf", "null", "none", "-", "--", "?", "*"}
_SPREADSHEET_ERROR = re.compile(r"#(N/[AV]|NV|[A-Z/0]+[!?])")

_GROUP = r"[.,' \u00a0\u202f\u2009\u2019]"
_NUMBER = re.compile(rf"[-+−]?(\d(\d|{_GROUP})*|[.,]\d+)([eE][-+]?\d+)?|0[xX][0-9a-fA-F]+")
_GROUPED = re.compile(rf"([1-9]\d{{0,2}}({_GROUP})\d{{3}}(?:\2\d{{3}})*)(?:(?!\2)[.,]0+)?")
_ZERO_DECIMALS = re.compile(r"\+?(\d+)[.,]0+")
_FULL_PRECISION = re.compile(r"\d\.\d{15,}[eE]\+?(0?\d|1[0-4])")  # as numpy.savetxt writes
_TIME = re.compile(r"([\d/.-]{8,10}[ T])?\d\d?:\d\d:\d\d([.,]\d+)?(Z|[-+][\d:]+| [AP]M)?")
LABEL = re.compile(
    r"(?i)^(icmp_)?(seq|sequence|f_?cnt|counter|hello|packet)[ _]?(no|nr|num|number)?[ =:#]+"
)

_STATUS = {
    "sent": r"tx|sen[dt]|sending|transmit(ted)?|request|enqueued?|s|\+",
    "received": r"(crc|rx)?(ok(ay)?|success(ful)?|succeeded|pass(ed)?|good|valid)|rx|recv|rcvd?"
    r"|received?|delivered|reply|ack(ed)?|alive|reachable|r|up|online|✓|✔",
    "lost": r".*(timeout|timedout|lost|fail|error|dropped|unreachable|collision|corrupt).*|loss"
    r"|drop|miss(ed|ing)?|no(t?ok|ack|reply|response|answer|treceived)|nack|ko|err|(crc)?bad|d"
    r"|down|offline|✗|✘",
}


def clean(cell: str) -> str:
    return cell.lstrip(LEADING).rstrip(PADDING)


def whole_number(text: str) -> int | None:
    """
    >>> [whole_number(text) for text in ("12,0", "1.234", "0x1f", "seq=7", "1,5", "4.7E+08")]
    [12, 1234, 31, 7, None, None]
    """
    text = LABEL.sub("", text)
    if len(text) > 30:
        return None
    if text.removeprefix("+").isdecimal():
        return int(text)
    if match := _GROUPED.fullmatch(text) or _ZERO_DECIMALS.fullmatch(text):
        return int(re.sub(r"\D", "", match[1]))
    if _FULL_PRECISION.fullmatch(text) and float(text).is_integer():
        return int(float(text))
    return int(text, 16) if re.fullmatch(r"0[xX][0-9a-fA-F]+", text) else None


def number(text: str) -> float | None:
    """
    >>> [number(text) for text in ("−8,5", "21.5 ms", "nan")]
    [-8.5, 21.5, None]
    """
    text = re.sub(r" ?[mµun]?s$", "", text.replace("−", "-").replace(",", "."))
    return float(text) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", text) else None


def outcome(text: str) -> bool | None:
    return _OUTCOMES.get(re.sub(r"^([01])([.,]0*)?(e\+0+)?$", r"\1", text.lower()))


@lru_cache(10_000)
def status(text: str) -> str | None:
    """What a word says of a packet: "sent", "received" or "lost"."""
    word = re.sub(r"[ _.!-]", "", text.lower())
    word = re.sub(r"^(packet|pkt|msg|data|app)(?=..)|(?<=..)(packet|pkt|msg|data)$", "", word)
    if re.fullmatch(r"no(error|loss|failure)s?", word):
        return "received"
    return next((said for said, words in _STATUS.items() if re.fullmatch(words, word)), None)


def is_value(text: str) -> bool:
    """Whether a cell looks like data, not like a name. A lone letter is more often a name."""
    is_word = len(text) > 1 and text.lower() in _OUTCOMES
    return is_word or bool(_NUMBER.fullmatch(LABEL.sub("", text)))


def is_time(text: str) -> bool:
    return bool(_TIME.fullmatch(text))


def is_missing(text: str) -> bool:
    return not text or text.lower() in _MISSING or bool(_SPREADSHEET_ERROR.fullmatch(text))


def is_comment(first_cell: str) -> bool:
    return first_cell.startswith("#") and not is_missing(first_cell)


def says(text: str, wanted: str) -> bool:
    """Whether a cell has the value that an option names, however it is spelt.

    >>> [says(*pair) for pair in (("-1.0", "-1"), ("NaN", ""), ("TRUE", "true"), ("01", "1"))]
    [True, True, True, True]
    """
    if is_missing(wanted):
        return is_missing(text)
    if wanted.casefold() in text.casefold().split(SEVERAL):
        return True
    if outcome(wanted) is not None and outcome(text) is not None:
        return outcome(text) == outcome(wanted)
    is_exact = max(len(text), len(wanted)) < 16  # longer identifiers don't fit in a float
    return is_exact and number(wanted) is not None and number(text) == number(wanted)
