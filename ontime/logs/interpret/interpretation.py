"""The second step of reading a log: from its records, whatever their format, to its outcomes."""

from dataclasses import dataclass

import numpy as np

from ontime.errors import InputError
from ontime.logs.column import Column
from ontime.logs.interpret import counter, filtering, links, outcomes, roles, times
from ontime.logs.interpret.clock import Clock, find_clock
from ontime.logs.interpret.loss_marks import Outcomes
from ontime.logs.interpret.roles import Roles
from ontime.logs.interpret.sessions import Counter, Packets
from ontime.logs.options import Options
from ontime.logs.records import Records
from ontime.model.aliases import Flags


@dataclass(frozen=True)
class Link:
    """All that the records say of one link, so that they can be let go."""

    packets: Packets
    counter: Counter
    is_numbered: bool
    clock: Clock | None

    def outcomes(self, options: Options) -> Flags:
        if self.is_numbered:
            chosen = counter.chosen_sessions(self.packets, self.counter, options)
        elif options.session not in (None, "all", "longest", 1):
            raise InputError(f"there is no session {options.session}, since no column is a counter")
        else:
            chosen = [self.packets]
        if self.clock:
            times.check(chosen, self.clock, self.counter.notes, self.counter.doubts)
        return np.concatenate([counter.outcomes_of(session) for session in chosen])


def link_of(records: Records, options: Options) -> Link:
    total = len(records.table)
    records = filtering.filtered(records, options)
    filtered_out = total - len(records.table)
    records, found = _packets(records, options)
    numbered = found.counter
    if numbered and (numbered.whole_numbers < 0).any():
        row = int(numbered.whole_numbers.argmin())
        raise records.stray(numbered, row, "a sequence number, written in full")
    marked = outcomes.find(records, found, options)
    _check_cells(records, [numbered, marked.column if marked else None], options)
    links.check_single(records, numbered, marked, options)

    counts = {
        "rows used": len(records.table),
        "filtered out": filtered_out,
        "other events left out": total - filtered_out - len(records.table),
    }
    records.notes.append(_meaning(records, numbered, marked))
    if filtered_out or not records.is_ping:
        records.notes.append(", ".join(f"{n:,} {what}" for what, n in counts.items() if n))
    clock, stamps = find_clock(records) or (None, None)
    packets = Packets(
        numbered.whole_numbers if numbered else np.arange(len(records.table)),
        records.table.index.to_numpy(),
        marked.received if marked else None,
        stamps,
        links.lanes(records, marked, options),
        records.find("run").whole_numbers if records.is_ping else None,
    )
    title = numbered.title if numbered else ""
    known = Counter(title, found.by_guess, records.unit, records.notes, records.doubts)
    return Link(packets, known, numbered is not None, clock)


def _packets(records: Records, options: Options) -> tuple[Records, Roles]:
    """The rows that have a number, if there is a counter, and the roles of their columns."""
    found = roles.choose(records, options)
    if found.counter is None:
        if unused := roles.counter_with_gaps(records):
            records.doubts.append(
                f"{unused.title} is not used, but looks like a counter with gaps; if it is one, "
                "name it with --column"
            )
        return records, found
    kept = filtering.packets(records, found.counter)
    if not kept.any():
        raise InputError(f"{found.counter.title} is empty")
    blank = np.count_nonzero(found.counter.rows_among([""]))
    if blank and not records.is_json:
        records.doubts.append(f"{blank:,} rows with nothing in {found.counter.title} are left out")
    records = records.keep(kept)
    same = [c and records.columns[c.position - 1] for c in (found.counter, found.outcomes)]
    return records, Roles(same[0], same[1], found.by_guess)


def _check_cells(records: Records, used: list[Column | None], options: Options) -> None:
    """Between spaces, a missing or extra cell shifts all but the first."""
    if not records.ragged:
        return
    positions = [c.position for c in (*filter(None, used), *map(records.find, options.where))]
    shifted = np.intersect1d(records.ragged, records.table.index)
    if len(shifted) and max(positions) > 1:
        raise InputError(
            f"line {shifted[0]} does not have {len(records.columns)} cells like the others; "
            "correct it, or if the file is not space-separated, give --delimiter"
        )


def _meaning(records: Records, numbered: Column | None, marked: Outcomes | None) -> str:
    if records.is_ping and marked and marked.column.name == "received":
        return "one slot for each packet sent, good if a reply came, however late"
    if marked is None:
        assert numbered
        return f"{numbered.title}: sequence numbers, where a missing number is a loss"
    order = f"placed by {numbered.title}" if numbered else "in file order"
    return f"{marked.column.title}: {marked.meaning}, {order}"
