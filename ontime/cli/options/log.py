"""The options that say how to read a log: one for each field of `LogOptions`."""

from dataclasses import Field, fields
from typing import Any

import click

from ontime.cli.options.declaring import Decorator, Number, flag_of, section
from ontime.measured.logs.options import LogOptions


def _option(field: Field[Any]) -> Decorator:
    shown = dict(field.metadata)
    if limit := shown.pop("limit", None):
        shown["type"] = Number(limit)
    if choices := shown.pop("choices", None):
        shown["type"] = click.Choice(choices)
    return click.option(flag_of(field.name), **shown)


NAMES = tuple(field.name for field in fields(LogOptions))
options = section("Reading the log", *map(_option, fields(LogOptions)))
