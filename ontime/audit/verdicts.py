"""Judges every claim by the tables."""

import math

from ontime.audit.claim import Claim, NotApplicable
from ontime.audit.claims import CLAIMS, PAPER_SETTINGS
from ontime.tables import Row, Table

HOLDS, FAILS, NOT_APPLICABLE = "holds", "does not hold", "not applicable"


def judge(**tables: Table) -> Table:
    rows = Table.from_rows(_row(claim, tables) for claim in CLAIMS)
    return Table(rows.columns, {key: table.settings for key, table in tables.items()})


def _row(claim: Claim, tables: dict[str, Table]) -> Row:
    ours, verdict = math.nan, NOT_APPLICABLE
    if all(PAPER_SETTINGS[key].items() <= tables[key].settings.items() for key in claim.tables):
        try:
            ours = float(claim.measure(*(tables[key] for key in claim.tables)))
            verdict = HOLDS if claim.holds(ours) else FAILS
        except NotApplicable:
            pass
    return {
        "place": claim.place,
        "claim": claim.statement,
        "verdict": verdict,
        "relation": claim.relation,
        "paper": float(claim.paper),
        "ours": ours,
        "tolerance": float(claim.tolerance),
        "quantity": claim.quantity,
    }
