"""Reads config files as people save them, merges them and checks the result."""

from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from ontime.errors import InputError
from ontime.reproduce.pipeline.schema import Config
from ontime.support.text import encoding


def load(*layers: Path | Mapping[str, Any]) -> dict[str, Any]:
    """The checked config. Each file or mapping overrides those before it, key by key.

    A layer's key `settings` names one more file, which that layer overrides in turn.
    """
    merged: dict[str, Any] = {}
    for layer in layers:
        values = read(layer) if isinstance(layer, Path) else dict(layer)
        if "settings" in values:
            merged = _merge(merged, read(Path(str(values.pop("settings")))))
        merged = _merge(merged, values)
    try:
        return Config.model_validate(merged).model_dump(exclude_none=True)
    except ValidationError as error:
        raise InputError(_explain(error.errors()[0])) from None


def read(path: Path) -> dict[str, Any]:
    """The keys and values of one config file, not yet checked."""
    values = _parse(_read_text(path), str(path))
    if values and not isinstance(values, dict):
        raise InputError(f"{path} must hold 'key: value' lines")
    if values and "__use_yte__" in values:  # a template, which only Snakemake can fill in
        from snakemake.common.configfile import load_configfile

        return load_configfile(path)
    return values or {}


def _read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    try:
        return data.decode(encoding.sniff(data))
    except UnicodeDecodeError:
        return data.decode(encoding.LEGACY, errors="replace")


def parse_arguments(arguments: Iterable[str]) -> dict[str, Any]:
    """The KEY=VALUE words of --config. A plain value stays as it was typed.

    >>> parse_arguments(["output=2026_12_20", "fig07={p: 0.3}"])
    {'output': '2026_12_20', 'fig07': {'p': '0.3'}}
    """
    values: dict[str, Any] = {}
    for argument in arguments:
        key, _, value = argument.partition("=")
        is_yaml = value.lstrip().startswith(("{", "[", "'", '"')) or ": " in value
        values = _merge(values, {key: _parse(value, f"--config {key}") if is_yaml else value})
    return values


def _parse(text: str, source: str) -> Any:
    if text.lstrip().startswith("{"):
        text = text.replace("\t", " ")  # JSON may be indented with tabs
    try:
        return yaml.load(text, _TextLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(f"{source}, line {line}: not valid YAML: {error.problem}") from None
    except yaml.YAMLError:
        raise InputError(f"{source} is not a text file") from None


class _TextLoader(yaml.BaseLoader):
    """Leaves every value as text for the schema, so that 010 is ten and `no` is a word."""

    def construct_scalar(self, node: Any) -> Any:
        is_null = node.style is None and node.value in ("~", "null", "Null", "NULL")
        return "" if is_null else super().construct_scalar(node)

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                problem = f"the key {key.value!r} appears twice"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(str(key.value))
        own = super().construct_mapping(node, deep)
        inherited = own.pop("<<", [])
        for block in inherited if isinstance(inherited, list) else [inherited]:
            if not isinstance(block, dict):
                raise yaml.MarkedYAMLError(problem="<< takes a block", problem_mark=node.start_mark)
            own = block | own
        return own


def _merge(base: dict[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        both_blocks = isinstance(value, Mapping) and isinstance(base.get(key), dict)
        merged[key] = _merge(base[key], value) if both_blocks else value
    return merged


def _explain(error: Mapping[str, Any]) -> str:
    """One of pydantic's errors as a message that names the config key."""
    path = ".".join(str(part) for part in error["loc"] if part != "[key]")
    if "error" in error.get("ctx", {}):
        reason = str(error["ctx"]["error"]).strip()
    else:
        reason = "is missing" if error["type"] == "missing" else "must be a block of keys"
    return f"config key {path}: {reason}" if path else f"the config {reason}"
