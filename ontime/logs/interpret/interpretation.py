"""Finds a log's counter, its outcomes, its link and its clock, in that order."""

from dataclasses import replace

import numpy as np

from ontime.errors import InputError
from ontime.logs.interpret import columns, filtering, links, outcomes, suspects
from ontime.logs.interpret.clock import find_clock
from ontime.logs.interpret.columns import Roles
from ontime.logs.interpret.outcomes import Marked
from ontime.logs.interpret.rows import CounterFacts, LinkRows
from ontime.logs.options import LogOptions
from ontime.logs.records import names
from ontime.logs.records.column import Column
from ontime.logs.records.table import Records


def interpret(records: Records, options: LogOptions) -> LinkRows:
    total = len(records.table)
    records = filtering.filtered(records, options)
    filtered_out = total - len(records.table)
    records, roles, marked = _packets(records, columns.choose(records, options), options)
    counter = roles.counter
    _check_cells(records, [counter, marked.column if marked else None], options)
    links.check_single(records, counter, marked, options)
    if marked is None and options.kind != "sequence":
        suspects.check(records, roles, options)

    counts = {
        "rows used": len(records.table),
        "filtered out": filtered_out,
        "other events left out": total - filtered_out - len(records.table),
    }
    records.account.notes.append(_meaning(records, counter, marked))
    if filtered_out or not records.is_ping:
        records.account.notes.append(", ".join(f"{n:,} {what}" for what, n in counts.items() if n))
    clock, times = find_clock(records) or (None, None)
    is_lorawan = bool(counter and counter.is_named(names.FRAME_COUNTER))
    return LinkRows(
        numbers=counter.whole_numbers if counter else np.arange(len(records.table)),
        places=records.table.index.to_numpy(),
        received=marked.received if marked else None,
        times=times,
        source_ids=links.source_ids(records, marked, options),
        runs=records.find("run").whole_numbers if records.is_ping else None,
        counter=CounterFacts(counter.title, roles.by_guess, is_lorawan) if counter else None,
        clock=clock,
    )


def _packets(
    records: Records, roles: Roles, options: LogOptions
) -> tuple[Records, Roles, Marked | None]:
    """The rows that stand for packets, the roles of their columns, and which are marked as lost."""
    if (counter := roles.counter) is None:
        return records, roles, outcomes.find(records, roles, options)
    is_numbered = filtering.numbered_packets(records, counter)
    if not is_numbered.any():
        raise InputError(f"{counter.title} is empty")
    if (is_stray := is_numbered & (counter.whole_numbers < 0)).any():
        raise records.stray(counter, int(is_stray.argmax()), "a sequence number, written in full")
    kept = records.keep(is_numbered)
    same = [c and kept.columns[c.position - 1] for c in (counter, roles.outcomes)]
    kept_roles = Roles(same[0], same[1], roles.by_guess)
    if is_numbered.all() or not filtering.are_the_rest_lost(records, counter, is_numbered, options):
        return kept, kept_roles, outcomes.find(kept, kept_roles, options)
    if options.has_marks:
        marked = outcomes.as_given(records, None, options)
        return records, Roles(None), replace(marked, received=marked.received & is_numbered)
    received = is_numbered.copy()
    if others := outcomes.find(kept, kept_roles, options):
        received[is_numbered] = others.received
    meaning = "no number for a loss" + (
        f"; {others.column.title}: {others.meaning}" if others else ""
    )
    return records, Roles(None), Marked(received, meaning, counter)


def _check_cells(records: Records, used: list[Column | None], options: LogOptions) -> None:
    """Between spaces, a missing or extra cell shifts all but the first."""
    if not records.ragged:
        return
    positions = [c.position for c in (*filter(None, used), *map(records.find, options.where))]
    shifted = np.intersect1d(records.ragged, records.table.index)
    if len(shifted) and max(positions) > 1:
        problem = f"line {shifted[0]} does not have {len(records.columns)} cells like the others"
        raise records.refusal(problem, "Correct it, or name another --delimiter")


def _meaning(records: Records, counter: Column | None, marked: Marked | None) -> str:
    if records.is_ping and marked and marked.column.name == "received":
        return "one slot for each packet sent, good if a reply came, however late"
    if marked is None:
        assert counter
        return f"{counter.title}: sequence numbers, where a missing number is a loss"
    order = f"placed by {counter.title}" if counter else "in file order"
    return f"{marked.column.title}: {marked.meaning}, {order}"
