"""Before every row is taken for a reception, looks for any column that could say otherwise.

Such a column is a reason to refuse the log if its name is a status's, or if the counter shows next
to no losses. Otherwise it is a reason to warn.
"""

import numpy as np

from ontime.logs.interpret import columns, outcomes
from ontime.logs.interpret.columns import Roles
from ontime.logs.interpret.outcomes import NAME_DELIVERIES, NAME_LOSSES, OR_RECEPTIONS
from ontime.logs.interpret.stand_ins import no_measurement
from ontime.logs.options import LogOptions
from ontime.logs.problems import Refusal, listing
from ontime.logs.records import names
from ontime.logs.records.column import Column
from ontime.logs.records.table import Records
from ontime.text.formatting import counted


def check(records: Records, roles: Roles, options: LogOptions) -> None:
    counter = roles.counter
    assert counter
    found = [column for column in outcomes.candidates(records, counter) if column.sample]
    is_complete = columns.rarely_skips(counter.whole_numbers)
    is_server = columns.is_from_a_server(records, counter)

    def doubt(column: Column, contents: str, is_grave: bool, advice: str) -> None:
        problem = f"{column.title} may mark losses: it has {contents}"
        if is_grave and not is_server:
            raise Refusal(problem, advice + OR_RECEPTIONS)
        records.account.doubts.append(f"{problem}. It is not used. {advice}{OR_RECEPTIONS}")

    for column in found:
        kinds, is_words = len(column.counts), not (column.is_numeric or column.is_flag)
        may_be_status = column.is_named(names.STATE) or "received" in column.statuses
        if kinds == 1 or column.is_named(*names.MEASUREMENTS):
            continue
        if column.is_varying_flag:
            if options.column is None or is_complete or column.is_named(names.STATUS):
                is_grave = options.column is None or column.is_named(names.STATUS)
                doubt(column, column.contents, is_grave, "If 1 is a success, name it with --column")
        elif 1 < kinds < 50 and (column.is_named(names.STATUS) or may_be_status):
            doubt(
                column,
                column.contents,
                is_complete or not column.is_named(names.STATE),
                NAME_DELIVERIES,
            )
        elif column.is_named(names.LOSS_COUNT) and not is_words:
            doubt(column, column.contents, is_complete, NAME_DELIVERIES)
        elif 1 < kinds <= min(4, len(column.values) / 2) and not is_server:
            if is_words or is_complete or "200" in column.counts:
                doubt(column, column.contents, False, NAME_DELIVERIES)

    measured = [c for c in found if c.is_numeric and len(c.counts) != 1 and not c.is_flag]
    marks = {column: no_measurement(column) for column in ([] if is_server else measured)}
    for column in filter(marks.get, marks):
        rows = column.rows_among(marks[column])
        # What else was measured in those rows? An RSSI or a round trip proves a reception.
        others = [c for c in marks if not c.rows_among(marks[c])[rows].any()]
        others = [c for c in others if not c.is_named(names.TIME) or c.is_named(names.ARRIVAL)]
        if not any(other.is_named(names.SIGNAL, names.ARRIVAL) for other in others):
            shown = listing(map(repr, marks[column]), 4)
            is_grave = (
                is_complete or column.is_named(names.SIGNAL) or not (others or options.column)
            )
            doubt(
                column,
                f"{shown} in {counted(np.count_nonzero(rows), 'row')}",
                is_grave,
                NAME_LOSSES,
            )
    if is_complete and roles.by_guess and options.column is None and counter.name:
        records.account.doubts.append(
            f"{counter.title} has next to no gaps, so it may only count the rows"
        )
