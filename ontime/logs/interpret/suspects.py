"""Where no row is marked as lost, looks for any column that could say otherwise."""

from ontime.logs.interpret import columns
from ontime.logs.interpret.outcomes import NAME_DELIVERIES, NAME_LOSSES, Marked
from ontime.logs.interpret.stand_ins import stand_ins
from ontime.logs.options import LogOptions
from ontime.logs.problems import Refusal, listing
from ontime.logs.records import cells, names
from ontime.logs.records.column import Column
from ontime.logs.records.table import Records
from ontime.text.formatting import counted

_NONE, _REMOTE, _POSSIBLE, _UNCLEAR, _LIKELY, _PLAIN = range(6)  # that a column marks losses


def check(
    records: Records, counter: Column | None, marked: Marked | None, options: LogOptions
) -> None:
    """The less that vouches for the rows, the less it takes to refuse. Short of that, warn."""
    doubts = records.account.doubts
    if records.empty_lines and not counter:
        empty = counted(records.empty_lines, "empty line")
        doubts.append(f"no row is a loss, but {empty} went unused; for losses, give --lost 1=")
    if options.kind or options.has_marks or (marked and options.column):
        return
    if marked or columns.is_from_a_server(records, counter):
        refused, warned = _PLAIN, _LIKELY
    elif counter is None:
        refused, warned = _LIKELY, _PLAIN
    elif columns.rarely_skips(counter.whole_numbers):
        refused, warned = _POSSIBLE, _REMOTE
    elif columns.rarely_skips(counter.whole_numbers, times=3):
        refused, warned = _LIKELY if options.column else _UNCLEAR, _REMOTE
    else:  # the counter shows losses itself, and JSON is full of the application's own flags
        refused, warned = _LIKELY if options.column or records.is_json else _UNCLEAR, _UNCLEAR
    found = columns.candidates(records, counter)
    is_alone = sum(not c.is_named(names.TIME, names.PROPERTY) for c in found) == 1
    for column in found:
        chance, values, advice = _suspicion(column, is_alone)
        problem = f"{column.title} may mark losses: it has {values or column.contents}"
        advice += ", or if every row is a reception, give --kind sequence" * bool(counter)
        if chance >= refused:
            raise Refusal(problem, advice)
        if chance >= warned and not (marked and column is marked.column):
            doubts.append(f"{problem}, and is not used. {advice}")


def _suspicion(column: Column, is_alone: bool) -> tuple[int, str, str]:
    """The chance, the values that suggest it if only some do, and the option that would tell."""
    is_status, kinds = column.is_named(names.STATUS), len(column.counts)
    if column.is_flag and column.is_named(names.LOSS) and any(map(cells.truth, column.counts)):
        return _PLAIN, "", "If its 1 is a loss, give --kind losses"
    if marks := [] if column.is_varying_flag else stand_ins(column):
        chance = _LIKELY if column.is_named(names.SIGNAL) else _UNCLEAR if is_alone else _POSSIBLE
        shown = listing(map(repr, marks), 4)
        return _PLAIN if column.is_named(names.ARRIVAL) else chance, shown, NAME_LOSSES
    # Elsewhere, "d" is more often a name than a drop, and "down" a direction.
    words = [t for t in column.counts if is_status or t.lower() not in ("d", "r", "down", "up")]
    said = set(map(cells.status, words)) if kinds < 50 and not column.is_numeric else set()
    if "lost" in said and (kinds > 1 or is_status):
        chance = _PLAIN
    elif kinds == 1 or column.is_named(*names.MEASUREMENTS):
        chance = _NONE
    elif 1 < kinds < 50 and (is_status or "received" in said):
        chance = _LIKELY
    elif column.is_varying_flag or (1 < kinds < 5 and "200" in column.counts):
        chance = _UNCLEAR
    elif column.is_named(names.LOSS_COUNT, names.STATE):
        chance = _POSSIBLE
    else:
        chance = _REMOTE if said and kinds <= min(4, len(column.values) / 2) else _NONE
    if column.is_varying_flag:
        return chance, "", "If it holds the outcomes, name it with --column"
    return chance, "", NAME_DELIVERIES
