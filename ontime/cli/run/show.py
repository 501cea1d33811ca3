"""`ontime show`: the cached results."""

import sys
from pathlib import Path

import pandas as pd

from ontime.cli import output
from ontime.errors import InputError
from ontime.storage.catalogue import CAPTIONS
from ontime.storage.results import locate, stored_tables
from ontime.storage.tables import load_table, records
from ontime.support.text.formatting import aligned, printable, settings_lines


def run(name: str | None, folder: Path, as_csv: bool, as_json: bool) -> None:
    if as_csv and as_json:
        raise InputError("give --csv or --json, not both")

    if name is None:
        heading = []
        table = pd.DataFrame(
            {"name": key, "rows": len(load_table(path)), "content": CAPTIONS.get(key, "")}
            for key, path in stored_tables(folder).items()
        )
    else:
        path = locate(name, folder)
        table = load_table(path)
        key = path.stem if path.parent.name == "results" else f"{path.parent.name}/{path.stem}"
        settings = [] if key == "claims" else settings_lines(table.attrs)
        heading = [f"{printable(key)}  {CAPTIONS.get(key, '')}".rstrip(), *settings, ""]
    if as_json:
        output.echo_json({"settings": table.attrs, "rows": records(table)})
    elif as_csv:
        table.to_csv(sys.stdout, index=False, lineterminator="\n")
    else:
        output.echo("\n".join([*heading, aligned(records(table))]))
