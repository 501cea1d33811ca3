"""`ontime show` and `reproduce`: the workflow and its results."""

import json
import subprocess
import sys
from pathlib import Path

import click

from ontime.cli import options, output
from ontime.errors import InputError
from ontime.storage.catalogue import CAPTIONS
from ontime.support.text.formatting import aligned, printable, settings_lines

_PACKAGE = Path(__file__).parents[1]


@click.command()
@click.argument("name", required=False)
@click.option("--dir", "folder", type=Path, default=".", help="The folder that holds results/.")
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV.")
@options.as_json
def show(name: str | None, folder: Path, as_csv: bool, as_json: bool) -> None:
    """List the cached results, or print one, with no computing.

    NAME is a name from the list, or a figure's short name such as fig07.
    """
    if as_csv and as_json:
        raise InputError("give --csv or --json, not both")

    import pandas as pd

    from ontime.storage.results import locate, stored_tables
    from ontime.storage.tables import load_table, records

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


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("folder", metavar="DIR", type=Path)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
@click.option(
    "--configfile",
    "--configfiles",
    "configfiles",
    type=Path,
    multiple=True,
    help="Settings that override DIR/config.yaml.",
)
def reproduce(folder: Path, arguments: tuple[str, ...], configfiles: tuple[Path, ...]) -> None:
    """Run the whole workflow in DIR.

    DIR gets a config.yaml to edit, unless it has one. Other ARGUMENTS go to Snakemake, such as
    the targets paper or fig07, or --cores 4.
    """
    from ontime.reproduce.pipeline import config, system
    from ontime.storage.files import write_text, write_whole

    bundled = _PACKAGE / "bundled"
    project = bundled if bundled.is_dir() else _PACKAGE.parent
    system.require_unix()
    system.require_no_braces(project)
    own = folder / "config.yaml"
    overrides = [config.read(path) for path in configfiles]
    if not own.exists():
        write_whole(own, (project / "config.yaml").read_bytes())

    # Snakemake opens a config file as UTF-8 before the workflow starts, so it gets such a copy.
    copies = [f".work/configfile{number}.yaml" for number in range(len(configfiles))]
    for values, copy in zip(overrides, copies, strict=True):
        write_text(json.dumps(values, ensure_ascii=False), folder / copy)
    given = ["--configfile", *copies] if copies else []
    snakefile = project / "workflow" / "Snakefile"
    command = [sys.executable, "-m", "snakemake", *given, f"--snakefile={snakefile}", *arguments]
    sys.exit(subprocess.run(command, cwd=folder).returncode)
