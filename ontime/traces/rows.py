"""The one pass over a trace file's rows, which keeps only the values that it needs."""

import csv
import itertools
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field

from ontime import limits
from ontime.errors import InputError
from ontime.traces import cells
from ontime.traces.columns import Choice
from ontime.traces.layout import Layout, is_blank, split

_LARGEST_NUMBER = 2**62


@dataclass
class Rows:
    outcomes: bytearray = field(default_factory=bytearray)
    numbers: "array[int]" = field(default_factory=lambda: array("q"))
    lines: "array[int]" = field(default_factory=lambda: array("I"))  # of the numbers
    filtered_out: int = 0
    skipped: int = 0  # blank rows, comments and repeated headers


def collect(
    text: Iterator[str],
    layout: Layout,
    choice: Choice,
    filters: dict[int, str],
    span: tuple[int, int | None],
) -> Rows:
    first, last = max(span[0], layout.first_line), span[1]
    source = split(itertools.islice(text, first - 1, last), layout.delimiter)
    rows, width = Rows(), layout.width
    flag_at, number_at = choice.outcomes, choice.numbers
    needed = max(index for index in (flag_at, number_at, *filters) if index is not None)
    known: dict[str, bool | None] = {}
    counts_lines, line = layout.delimiter == "space", first - 1
    try:
        for count, row in enumerate(source, start=first):
            line = count if counts_lines else first - 1 + source.line_num  # type: ignore[attr-defined]
            if len(row) != width and not _has_usable_width(row, layout, needed):
                _skip_or_refuse(rows, row, layout, line, f"has {len(row)} cells, not {width}")
                continue
            if "#" in row[0] and cells.is_comment(row[0]):
                rows.skipped += 1
                continue
            if filters and not all(_matches(row[i], wanted) for i, wanted in filters.items()):
                rows.filtered_out += 1
                continue
            if flag_at is not None:
                flag = known.get(row[flag_at])
                if flag is None:
                    flag = known[row[flag_at]] = cells.outcome(row[flag_at])
                if flag is None:
                    problem = _is_not(row, layout, flag_at, "an outcome (0/1, true/false)")
                    _skip_or_refuse(rows, row, layout, line, problem)
                    continue
            if number_at is not None:
                cell = row[number_at]
                number = (
                    int(cell) if cell.isdecimal() and len(cell) < 19 else cells.whole_number(cell)
                )
                if number is None or number >= _LARGEST_NUMBER:
                    problem = _is_not(row, layout, number_at, "a sequence number, written in full")
                    _skip_or_refuse(rows, row, layout, line, problem)
                    continue
                rows.numbers.append(number)
                rows.lines.append(line)
            if flag_at is not None:
                rows.outcomes.append(bool(flag))
            if count - first == limits.MAX_TRACE_SLOTS:
                raise InputError(
                    f"it has over {limits.MAX_TRACE_SLOTS:,} rows; pick a part with --lines"
                )
    except csv.Error:
        raise InputError(f"line {line + 1} opens a quotation that never ends") from None
    return rows


def _has_usable_width(row: list[str], layout: Layout, needed: int) -> bool:
    """Cells may be missing or empty at the end of a row, where they cannot shift the others."""
    if len(row) <= needed:
        return False
    if layout.delimiter == "space":
        return needed == 0 and layout.width > 1
    return not any(map(cells.clean, row[layout.width :]))


def _matches(cell: str, wanted: str) -> bool:
    return cell == wanted or cells.clean(cell) == wanted


def _is_not(row: list[str], layout: Layout, index: int, what: str) -> str:
    return f"has {row[index][:40]!r} in {layout.title(index)}, which is not {what}"


def _skip_or_refuse(rows: Rows, row: list[str], layout: Layout, line: int, problem: str) -> None:
    if not is_blank(row) and list(map(cells.clean, row)) != layout.names:
        raise InputError(
            f"line {line} {problem}; correct it, or see --column, --kind, --where and --lines"
        )
    rows.skipped += 1
