"""What varies from run to run, kept out of the tables so that their bytes can repeat."""

import json
import platform
import subprocess
import textwrap
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ontime import __version__
from ontime.reproduce.pipeline import seals
from ontime.storage.files import write_text

FILE = "results/provenance.json"
# Those whose version can change the bytes of a table or a figure.
_LIBRARIES = (
    "fonttools",
    "matplotlib",
    "numba",
    "numpy",
    "pandas",
    "pillow",
    "pyarrow",
    "scipy",
    "snakemake",
)
_LONGEST_VALUE = 40  # characters


@cache
def versions() -> dict[str, str]:
    """The versions of Python and of the libraries that make the results."""
    return {"python": platform.python_version()} | {name: version(name) for name in _LIBRARIES}


def record(folder: Path, logs: Path, config: dict[str, Any]) -> None:
    """Write the versions, the commit, the config, and each job's time and memory.

    Under conda the jobs have other versions than Snakemake. Those at the top are the last job's.
    """
    sealed = [s for s in seals.stored() if s.versions and Path(s.log).is_relative_to(logs)]
    last = max(sealed, key=lambda seal: seal.finished, default=None)
    libraries = dict(last.versions if last else versions())
    jobs = {
        Path(seal.log).relative_to(logs).with_suffix("").as_posix(): seal.usage
        | {"python": seal.versions["python"]}
        for seal in sealed
    }
    facts = {
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
        "ontime": __version__,
        "commit": _commit(),
        "python": libraries.pop("python"),
        "platform": platform.platform(),
        "libraries": libraries,
        "beside_snakemake": versions(),
        "config": config,
        "jobs": dict(sorted(jobs.items())),
    }
    write_text(json.dumps(facts, indent=1) + "\n", folder / FILE)


def changes(folder: Path, config: dict[str, Any]) -> list[str]:
    """One short sentence for each setting and each version that differs from the last build's."""
    try:
        last = json.loads((folder / FILE).read_bytes())
        last_versions = last["beside_snakemake"]
        return [
            *_differences(last["config"], config, "The setting "),
            *_differences(last_versions, versions(), "The version of "),
        ]
    except (OSError, ValueError, KeyError):
        return []


def _differences(old: dict[str, Any], new: dict[str, Any], prefix: str) -> Iterator[str]:
    for key in [key for key in new if key in old and key != "output"]:
        if isinstance(old[key], dict) and isinstance(new[key], dict):
            yield from _differences(old[key], new[key], f"{prefix}{key}.")
        elif json.dumps(old[key]) != json.dumps(new[key]):
            yield f"{prefix}{key} was {_shortened(old[key])} and is now {_shortened(new[key])}"


def _shortened(value: object) -> str:
    ending = f" … ({len(value):,} values)" if isinstance(value, list) else " …"
    return textwrap.shorten(str(value), _LONGEST_VALUE, placeholder=ending)


def _commit() -> str | None:
    if not (seals.ROOT / ".git").exists():
        return None
    try:
        command = ["git", "describe", "--always", "--dirty", "--abbrev=40"]
        done = subprocess.run(command, cwd=seals.ROOT, capture_output=True, text=True)
    except OSError:
        return None
    return done.stdout.strip()
