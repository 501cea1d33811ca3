"""Turns sequence numbers into slots, one session at a time."""

import numpy as np

from ontime.errors import InputError
from ontime.logs.interpret import plausibility, sessions
from ontime.logs.interpret.sessions import Counter, Packets
from ontime.logs.interpret.splitting import into_sessions
from ontime.logs.options import Options
from ontime.logs.problems import Refusal, listing
from ontime.model.aliases import Flags
from ontime.text.formatting import counted


def chosen_sessions(packets: Packets, counter: Counter, options: Options) -> list[Packets]:
    chosen = _choose(into_sessions(packets, counter, options), counter, options)
    is_checked = packets.runs is not None  # by ping's reader
    for session in [] if is_checked else chosen:
        plausibility.check_gaps(session, options)
    plausibility.check_length(sum(map(_slots, chosen)))
    if not is_checked and options.kind != "sequence":
        longest = max(chosen, key=_slots)
        plausibility.check_counter(longest, counter.title, counter.by_guess)
    counter.notes.append(_summary(chosen))
    return chosen


def outcomes_of(session: Packets) -> Flags:
    """From the lowest number to the highest. A slot is good if any of its rows is."""
    outcomes = np.zeros(_slots(session), np.bool_)
    heard = session.numbers if session.received is None else session.numbers[session.received]
    outcomes[heard - session.numbers.min()] = True
    return outcomes


def _slots(session: Packets) -> int:
    return int(np.ptp(session.numbers)) + 1


def _choose(found: list[Packets], counter: Counter, options: Options) -> list[Packets]:
    wanted = options.session
    if len(found) == 1 and wanted in (None, "longest", "all", 1):
        return found
    if wanted == "all":
        counter.notes.append(f"{len(found):,} sessions joined, with no slots between them")
        return found
    longest = max(range(len(found)), key=lambda at: _slots(found[at]))
    at = longest if wanted == "longest" else int(wanted or 0) - 1
    if 0 <= at < len(found):
        counter.notes.append(f"session {at + 1} of {len(found):,}")
        return [found[at]]
    sizes = listing(
        f"{n} has {counted(_slots(session), 'slot')} ({counter.unit}s {session.places.min()} to "
        f"{session.places.max()})"
        for n, session in enumerate(found, start=1)
    )
    if wanted is not None:
        raise InputError(f"there is no session {wanted}; session {sizes}")
    before, after = found[0].numbers[-1], found[1].numbers[0]
    if options.wrap and found[0].runs is None:
        before, after = before % options.wrap, after % options.wrap
    is_midway = found[0].runs is None and after > 2 and not options.wrap
    or_else = " (if rows are only out of order, give --any-order)" * bool(is_midway)
    # A script that runs ping again and again leaves no session that stands for the log.
    are_short = 10 * _slots(found[longest]) <= sum(map(_slots, found)) or _slots(found[longest]) < 3
    raise Refusal(
        f"the counter starts again, first from {before} to {after}, so there are {len(found):,} "
        f"sessions: {sizes}{or_else}. Pick one with --session N or --lines, or join them with "
        f"--session all. {'To join them' if are_short else 'For the longest'}",
        {"session": "all" if are_short else "longest"},
    )


def _summary(chosen: list[Packets]) -> str:
    duplicates = longest = 0
    for session in chosen:
        numbers = sessions.distinct(session.numbers)
        longest = max(longest, int(np.diff(numbers).max(initial=1)) - 1)
        if session.received is None:
            duplicates += len(session.numbers) - len(numbers)
        else:
            duplicates += int(session.received.sum()) - int(outcomes_of(session).sum())
    span = f"numbers {numbers[0]} to {numbers[-1]}, " if len(chosen) == 1 else ""
    gap = f", longest gap {longest:,}" if chosen[0].received is None else ""
    return f"{span}{duplicates:,} duplicates{gap}"
