"""What the user has said about a log."""

from collections.abc import Mapping
from dataclasses import dataclass

from ontime.errors import InputError
from ontime.model import limits
from ontime.support import checks

ANY = "*"  # as the value of a filter: every value of that column belongs to the one link

Marks = Mapping[str, list[str]]  # the values that mark a row, for each column


@dataclass
class LogOptions:
    """The arguments of `read_trace`, which explains them."""

    column: str | None
    where: Mapping[str, str]
    kind: str | None
    lines: tuple[int, int | None]
    wrap: int | None
    max_gap: int | None
    any_order: bool
    delimiter: str | None
    encoding: str | None
    lost: Marks
    received: Marks
    session: int | str | None
    pattern: str | None
    records: str | None

    def __post_init__(self) -> None:
        first, last = checks.Whole(1, 2**32).check("the first line", self.lines[0]), self.lines[1]
        last = None if last is None else checks.Whole(first, 2**32).check("the last line", last)
        self.lines = first, last
        self.wrap = None if self.wrap is None else limits.WRAP.check("wrap", self.wrap)
        self.max_gap = None if self.max_gap is None else limits.GAP.check("max_gap", self.max_gap)
        if self.kind is not None:
            self.kind = checks.one_of("kind", self.kind, limits.TRACE_KINDS)
        if self.kind == "losses" and self.has_marks:
            raise InputError("--kind losses cannot go with --lost or --received")
        forms = [name for name in ("pattern", "records", "delimiter") if getattr(self, name)]
        if len(forms) > 1:
            raise InputError(f"--{forms[0]} cannot go with --{forms[1]}")
        if self.session is not None:
            text = str(self.session).casefold()
            if text not in ("longest", "all") and not text.isdecimal():
                raise InputError(f"session must be a number, longest or all, not {text!r}")
            self.session = int(text) if text.isdecimal() else text

    @property
    def named(self) -> list[str]:
        """The columns that the options speak of, in lower case."""
        given = [*filter(None, [self.column]), *self.where, *self.lost, *self.received]
        return [name.strip().casefold() for name in given]

    @property
    def filters(self) -> list[str]:
        return [name for name in self.where if name != "sheet"]

    @property
    def has_marks(self) -> bool:
        return bool(self.lost or self.received)


def marks(given: Mapping[str, object] | None) -> Marks:
    """
    >>> marks({"rtt": [-1, None], "status": "Timeout"})
    {'rtt': ['-1', ''], 'status': ['Timeout']}
    """
    found = {}
    for name, values in (given or {}).items():
        several = values if isinstance(values, list | tuple | set) else [values]
        found[str(name)] = ["" if value is None else str(value).strip() for value in several]
    return found
