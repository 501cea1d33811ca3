"""How the commands print."""

import json
import math
import sys

import click


def echo(text: str, err: bool = False) -> None:
    """Print a line in the stream's own encoding, where Click alone would write UTF-8."""
    click.echo(text, sys.stderr if err else sys.stdout, err=err)


def echo_json(value: object) -> None:
    echo(json.dumps(_finite(value), indent=2, allow_nan=False))


def _finite(value: object) -> object:
    """JSON has no NaN and no infinity, so they become null."""
    if isinstance(value, dict):
        return {name: _finite(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_finite, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value
