"""What a build needs of the operating system, and of the names of its folders."""

import os
import shlex
import sys
from pathlib import Path

from ontime.errors import InputError


def require_unix() -> None:
    if not hasattr(os, "lockf"):
        raise InputError(
            "the workflow needs Linux or macOS; on Windows, run it in WSL. "
            "The other commands and the Python package do not need that."
        )


def require_no_braces(project: Path) -> None:
    """Snakemake takes braces in the path of a script or an environment for wildcards."""
    if {"{", "}"} & set(str(project)):
        raise InputError(
            f"Snakemake cannot run a workflow whose path has {{ or }}; rename or move {project}"
        )


def require_folder(output: Path) -> None:
    """Refuse an output folder if it, or a folder above it, is a file."""
    if files := [path for path in (output, *output.parents) if path.is_file()]:
        raise InputError(f"cannot write in the output folder {output}: {files[0]} is a file")


def require_conda_safe(folder: Path | None) -> None:
    """Snakemake puts a conda environment's path between apostrophes."""
    if folder and "'" in str(folder):
        raise InputError(
            f"Snakemake cannot use conda environments in {folder}, whose path has an apostrophe; "
            "name another folder with --conda-prefix"
        )


def call_python_by_name() -> bool:
    """Let jobs find Python through PATH if its path needs quoting, and tell whether it does.

    Snakemake writes `sys.executable` into shell commands without quotes.
    """
    if shlex.quote(sys.executable) == sys.executable:
        return False
    folder, sys.executable = os.path.split(sys.executable)
    os.environ["PATH"] = os.pathsep.join([folder, *os.get_exec_path()])
    return True
