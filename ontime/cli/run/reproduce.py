"""`ontime reproduce`: the workflow, in a folder of the user's choice."""

import json
import subprocess
import sys
from pathlib import Path

import ontime
from ontime.reproduce.pipeline import config, system
from ontime.storage.files import write_text, write_whole

_PACKAGE = Path(ontime.__file__).parent


def run(folder: Path, arguments: tuple[str, ...], configfiles: tuple[Path, ...]) -> None:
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
