"""Finds the source files that a function depends on, by following its module's imports."""

import ast
import hashlib
import re
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parents[2]

# Parsing only these statements is ten times faster than parsing whole files.
_IMPORT = re.compile(r"^\s*(from ontime[\w.]* import (?:\([^)]*\)|.+)|import ontime.*)", re.M)


def checksums(*functions: str) -> dict[str, str]:
    """The checksum of every module behind these `module:function` names."""
    pending = [function.partition(":")[0] for function in functions]
    found: dict[str, str] = {}
    while pending:
        module = pending.pop()
        if module not in found:
            found[module], imported = _scan(module)
            pending += imported
    return dict(sorted(found.items()))


def _path(module: str) -> Path:
    return ROOT / f"{module.replace('.', '/')}.py"


@cache
def _scan(module: str) -> tuple[str, list[str]]:
    source = _path(module).read_text(encoding="utf-8")  # any line ends give one checksum
    names = []
    for statement in ast.parse("\n".join(_IMPORT.findall(source))).body:
        if isinstance(statement, ast.ImportFrom):
            names += [str(statement.module)]
            names += [f"{statement.module}.{alias.name}" for alias in statement.names]
        elif isinstance(statement, ast.Import):
            names += [alias.name for alias in statement.names]
    imported = [name for name in names if _path(name).is_file()]
    return hashlib.sha256(source.encode()).hexdigest(), imported
