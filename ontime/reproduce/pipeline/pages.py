"""A table as a web page, for the report."""

from html import escape

import pandas as pd

from ontime.storage.tables import records
from ontime.support.text.formatting import cell, settings_lines

_STYLE = """
body { font: 14px sans-serif; margin: 2em }
pre { white-space: pre-wrap }
table { border-collapse: collapse }
td, th { border-bottom: 1px solid #ccc; padding: 3px 10px; text-align: left }
th { position: sticky; top: 0; background: #eee }
"""


def html_page(title: str, caption: str, table: pd.DataFrame) -> str:
    """A whole HTML document with the table's caption, settings and rows."""
    title, settings = escape(title), "\n".join(settings_lines(table.attrs))
    rows = ["".join(f"<th>{escape(name)}</th>" for name in table.columns)]
    rows += ["".join(f"<td>{escape(cell(v))}</td>" for v in row.values()) for row in records(table)]
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>'
        f"<style>{_STYLE}</style><h1>{title}</h1><p>{escape(caption)}</p>"
        f"<pre>{escape(settings)}</pre><table>{''.join(f'<tr>{r}</tr>' for r in rows)}</table>"
        "</html>\n"
    )
