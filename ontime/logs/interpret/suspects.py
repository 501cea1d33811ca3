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

_NONE, _REMOTE, _POSSIBLE, _LIKELY, _PLAIN = range(5)  # the chance that a column marks losses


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
    elif counter and columns.rarely_skips(counter.whole_numbers):
        refused, warned = _POSSIBLE, _REMOTE
    else:
        refused, warned = _LIKELY, _REMOTE
    found = columns.candidates(records, counter)
    is_alone = sum(not c.is_named(names.TIME, names.PROPERTY) for c in found) == 1
    for column in found:
        chance, contents, advice = _suspicion(column, is_alone, options.column is not None)
        problem = f"{column.title} may mark losses: it has {contents or column.contents}"
        advice += ", or if every row is a reception, give --kind sequence" * bool(counter)
        if chance >= refused:
            raise Refusal(problem, advice)
        if chance >= warned and (counter or marked) and not (marked and column is marked.column):
            doubts.append(f"{problem}, and is not used. {advice}")


def _suspicion(column: Column, is_alone: bool, is_overruled: bool) -> tuple[int, str, str]:
    """The chance, the values that suggest it if only some do, and the option that would tell.

    If the user has named the counter, a column whose name says nothing is overruled.
    """
    is_varied = len(column.counts) != 1 and not column.is_named(*names.MEASUREMENTS)
    is_status = column.is_named(names.STATUS)
    if column.is_flag and column.is_named(names.LOSS) and any(map(cells.truth, column.counts)):
        return _PLAIN, "", "If its 1 is a loss, give --kind losses"
    if column.is_varying_flag and is_varied:
        chance = _REMOTE if is_overruled and not is_status else _LIKELY
        return chance, "", "If it holds the outcomes, name it with --column"
    if marks := stand_ins(column):
        is_telling = column.is_named(names.SIGNAL) or (is_alone and not is_overruled)
        chance = _PLAIN if column.is_named(names.ARRIVAL) else _LIKELY if is_telling else _POSSIBLE
        return chance, listing(map(repr, marks), 4), NAME_LOSSES
    # Alone, "d" is more often a name than a drop, and "down" a direction.
    said = {
        cells.status(t) for t in column.counts if is_status or t.lower() not in ("d", "r", "down")
    }
    if "lost" in said and not column.is_numeric and (is_varied or is_status):
        chance = _PLAIN
    elif not (is_varied and column.statuses):
        chance = _POSSIBLE if is_varied and column.is_named(names.LOSS_COUNT) else _NONE
    elif is_status or ("received" in said and not column.is_named(names.DIRECTION)):
        chance = _LIKELY
    elif column.is_named(names.LOSS_COUNT, names.STATE) or "200" in column.counts:
        chance = _POSSIBLE if len(column.counts) < 5 or not column.is_numeric else _NONE
    else:
        chance = _REMOTE if len(column.counts) < 5 and not column.is_numeric else _NONE
    return chance, "", NAME_DELIVERIES
