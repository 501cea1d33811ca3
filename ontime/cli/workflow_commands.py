"""`ontime show` and `reproduce`: the workflow and its results."""

import csv
import subprocess
import sys
from pathlib import Path

import click

from ontime import limits
from ontime.cli import options, output
from ontime.errors import InputError
from ontime.formatting import aligned, printable, settings_lines
from ontime.pipeline.catalogue import CAPTIONS, FIGURES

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
    stored = _stored(folder)

    from ontime.pipeline.storage import read_table
    from ontime.tables import Table

    if name is None:
        heading = []
        table = Table.from_rows(
            {"name": key, "rows": len(read_table(path)), "content": CAPTIONS.get(key, "")}
            for key, path in stored.items()
        )
    else:
        key = _resolve(name, stored)
        table = read_table(stored[key])
        settings = [] if key == "claims" else settings_lines(table.settings)
        heading = [f"{printable(key)}  {CAPTIONS.get(key, '')}".rstrip(), *settings, ""]
    if as_json:
        output.echo_json({"settings": table.settings, "rows": list(table.rows())})
    elif as_csv:
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(table.columns)
        writer.writerows([v if v == v else None for v in row.values()] for row in table.rows())
    else:
        click.echo("\n".join([*heading, aligned(table.rows())]))


def _stored(folder: Path) -> dict[str, Path]:
    results = folder / "results"
    paths = [*sorted(results.glob("*.parquet")), *sorted(results.glob("*/*.parquet"))]
    if not paths:
        raise InputError(
            f"there are no tables in {results}; name the output folder with --dir, or make them "
            "with snakemake or ontime reproduce"
        )
    return {path.relative_to(results).with_suffix("").as_posix(): path for path in paths}


def _resolve(name: str, stored: dict[str, Path]) -> str:
    kind, slash, short = name.removeprefix("results/").removesuffix(".parquet").rpartition("/")
    entry = next((e for e in FIGURES.values() if short in (e.key, e.stem)), None)
    key = kind + slash + (entry.stem if entry else short)
    for candidate in (key, f"sweeps/{key}"):
        if candidate in stored:
            return candidate
    if entry and not kind:
        state = f"has no table yet; run snakemake {entry.key}"
        raise InputError(f"{name} {state if entry.experiment else 'is a schematic, with no table'}")
    short_names = [entry.key for entry in FIGURES.values() if entry.stem in stored]
    raise InputError(
        f"there is no result {name!r}; {limits.suggestion(name, [*short_names, *stored])}"
    )


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("folder", metavar="DIR", type=Path)
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
@click.option("--configfile", type=Path, help="Settings that override DIR/config.yaml.")
def reproduce(folder: Path, arguments: tuple[str, ...], configfile: Path | None) -> None:
    """Run the whole workflow in DIR.

    DIR gets a config.yaml to edit, unless it has one. Other ARGUMENTS go to Snakemake, such as
    the targets paper or fig07, or --cores 4.
    """
    from ontime.pipeline import config
    from ontime.pipeline.files import write_whole

    bundled = _PACKAGE / "bundled"
    project = bundled if bundled.is_dir() else _PACKAGE.parent
    own = folder / "config.yaml"
    files = [project / "config.yaml", *([own] if own.exists() else []), *filter(None, [configfile])]
    config.load(*files)
    if not own.exists():
        write_whole(own, (project / "config.yaml").read_bytes())

    passed = list(arguments)
    if configfile:  # Snakemake's own --configfile reads only UTF-8
        if "--config" not in passed:
            passed.append("--config")
        passed.insert(passed.index("--config") + 1, f"settings={configfile.resolve()}")
    snakefile = project / "workflow" / "Snakefile"
    command = [sys.executable, "-m", "snakemake", f"--snakefile={snakefile}", *passed]
    sys.exit(subprocess.run(command, cwd=folder).returncode)
