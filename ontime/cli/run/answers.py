"""Asks each scheduler the same question, and prints their answers side by side."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

from ontime.cli import output
from ontime.cli.run import inputs
from ontime.errors import OntimeError, OntimeWarning
from ontime.model.scenario import Scenario
from ontime.model.schedulers import Blind, Scheduler
from ontime.support.text.formatting import aligned, counted

Row = dict[str, Any]

SHARES = ("miss", "early", "late", "dropped", "transmissions")
OUTAGES = ("unavailability", "packets_between_failures")


def collect(given: Row, settings: Row, ask: Callable[[Scheduler], Row]) -> list[Row]:
    """A row for each scheduler. One that refuses gets empty fields, unless they all do."""
    answers: dict[str, Row] = {}
    refusals: dict[str, str] = {}
    schedulers = {str(scheduler): scheduler for scheduler in inputs.schedulers(given)}
    for name, scheduler in schedulers.items():
        try:
            answers[name] = ask(scheduler)
        except OntimeError as error:
            refusals[name] = str(error)
    if not answers:
        reasons = set(refusals.values())
        each = "; ".join(f"{name}: {reason}" for name, reason in refusals.items())
        raise OntimeError(reasons.pop() if len(reasons) == 1 else each)
    empty = dict.fromkeys(next(iter(answers.values())))
    answers |= {name: empty | {"refused": True, "reason": why} for name, why in refusals.items()}
    rows = [{"scheduler": name} | settings | answers[name] for name in schedulers]
    if given["survival"] is not None:
        return [row | {"survival": given["survival"]} for row in rows]
    return [{name: row[name] for name in row if not name.endswith(OUTAGES)} for row in rows]


def copies(scenario: Scenario, scheduler: Scheduler) -> Row:
    """The fields that say how `blind` sends; none for another scheduler."""
    if not isinstance(scheduler, Blind):
        return {}
    offsets = scheduler.offsets(scenario)
    return {"copies": len(offsets), "stride": offsets.step}


def show(
    rows: list[Row], heading: str, tables: Sequence[Sequence[str]], as_json: bool, footer: str = ""
) -> None:
    """Print each table's columns that the rows have. As JSON, a single row is not in a list."""
    if as_json:
        output.echo_json(rows[0] if len(rows) == 1 else rows)
        for row in rows:
            if row.get("refused"):
                warnings.warn(_reason(row), OntimeWarning, stacklevel=1)
        return
    parts = [heading + (f", survival = {rows[0]['survival']}" if "survival" in rows[0] else "")]
    for columns in tables:
        if names := [name for name in columns if name in rows[0]]:
            parts.append(aligned({n: row[n] for n in ("scheduler", *names)} for row in rows))
    parts += [_copies_in_words(row) for row in rows if row.get("copies")]
    parts.append("\n".join(_reason(row) for row in rows if _why(row)))
    output.echo("\n\n".join(filter(None, [*parts, footer])))


def _copies_in_words(row: Row) -> str:
    if row["copies"] == 1:
        return "blind sends each packet once, as its window opens"
    apart = counted(row["stride"], "slot")
    return f"blind always sends {row['copies']:,} copies of each packet, {apart} apart"


def _reason(row: Row) -> str:
    return f"{row['scheduler']}{' was refused' if row.get('refused') else ''}: {_why(row)}"


def _why(row: Row) -> str:
    fitted = row.get("fitted_reason") and f"on the fitted channel, {row['fitted_reason']}"
    return "; ".join(filter(None, [row.get("reason"), row.get("supported_reason"), fitted]))
