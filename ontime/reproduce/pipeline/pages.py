"""A table as a web page, for the report."""

from html import escape

import pandas as pd

from ontime.support.text.formatting import cell, settings_lines

_STYLE = """
body { font: 14px sans-serif; margin: 2em }
pre { white-space: pre-wrap }
table { border-collapse: collapse }
td, th { border-bottom: 1px solid #ccc; padding: 3px 10px; text-align: left }
th { position: sticky; top: 0; background: #eee }
"""


def html_page(title: str, caption: str, table: pd.DataFrame) -> str:
    """A whole HTML document with the table's caption, its rows, and then its settings."""
    title, settings = escape(title), "\n".join(settings_lines(table.attrs))
    rows = table.astype(object).where(table.notna(), None).map(cell).to_html(index=False, border=0)
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>'
        f"<style>{_STYLE}</style><h1>{title}</h1><p>{escape(caption)}</p>{rows}"
        f"<h2>Settings</h2><pre>{escape(settings)}</pre></html>\n"
    )
