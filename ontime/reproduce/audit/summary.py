"""The audit as a page to read."""

import math

import pandas as pd

from ontime.model.policy import ACTION_KINDS
from ontime.reproduce.audit.verdicts import FAILS, HOLDS, NOT_APPLICABLE, PROBE, STATEMENT
from ontime.reproduce.paper_values import LEAST_REPEATED, PIE
from ontime.support.text.formatting import markdown_table

_INTRODUCTION = """\
# The paper's claims, checked

Written by `snakemake audit` from the tables in this folder; `docs/figures.md` has the method.
Where the paper gives words and no number, the *Paper* column is our reading of them."""
_KINDS = {
    STATEMENT: ("Statements of the paper", "These are what the paper says, at its own settings."),
    PROBE: (
        "Our own probes",
        "These try settings or readings for which the paper promises nothing. One that does not "
        "hold shows a limit of a statement, not an error in it.",
    ),
}


def markdown(claims: pd.DataFrame, readings: pd.DataFrame) -> str:
    parts = [_INTRODUCTION]
    for kind, (title, meaning) in _KINDS.items():
        checks = claims[claims["kind"] == kind]
        parts += [f"## {title}", meaning]
        for verdict in (FAILS, HOLDS, NOT_APPLICABLE):
            rows = checks[checks["verdict"] == verdict]
            if len(rows):
                parts += [
                    f"### {verdict.capitalize()}: {len(rows)} of {len(checks)}",
                    _claims(rows),
                ]
    parts += [
        "## Other readings of figure 11",
        f"Long-run shares of all packets. The paper prints {PIE['delay']:.1%} delayed, "
        f"{PIE['drop']:.0%} dropped and over {LEAST_REPEATED:.0%} repeated.",
        "The pie doesn't follow from the stated model. It nearly does if all repeats are made, "
        "which contradicts the paper's text and Propositions 2 and 3. That reading was found by "
        "trying about 30 against the printed shares, so it is likely and not proved. We have not "
        "seen the authors' code.",
        markdown_table(
            ["Reading", *(kind.capitalize() for kind in ACTION_KINDS), "On-time rate"],
            (
                [row["reading"], *(f"{row[k]:.3%}" for k in ACTION_KINDS), f"{row['rate']:.4f}"]
                for row in readings.to_dict("records")
            ),
        ),
    ]
    return "\n\n".join(parts) + "\n"


def _claims(rows: pd.DataFrame) -> str:
    return markdown_table(
        ["Place", "Claim", "Measured", "Paper", "Ours", "Tolerance", "Verdict"],
        (
            [
                row["place"],
                row["claim"],
                row["quantity"],
                f"{row['relation']} {row['paper']:g}".removeprefix("= "),
                _number(row["ours"]),
                f"{row['tolerance']:g}",
                row["verdict"],
            ]
            for row in rows.to_dict("records")
        ),
    )


def _number(value: float) -> str:
    """Five digits, or nothing for a claim that is not applicable."""
    return "" if math.isnan(value) else f"{value:.5g}"
