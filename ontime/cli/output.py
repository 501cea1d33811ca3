"""How the commands print."""

import json
import math
import sys
from typing import TYPE_CHECKING

import click

from ontime.support.text.formatting import cell, counted, printable

if TYPE_CHECKING:
    from ontime.measured.links.trace import Trace
    from ontime.model.scenario import Channel, Scenario


def echo(text: str, err: bool = False) -> None:
    """Given no stream, Click would write UTF-8 where ASCII was asked for."""
    click.echo(text, sys.stderr if err else sys.stdout, err=err)


def echo_json(value: object) -> None:
    echo(json.dumps(_finite(value), indent=2, allow_nan=False))


def describe(scenario: "Scenario", leave_out: str = "") -> str:
    values = {"p": cell(scenario.p), "target": scenario.target, "delta": scenario.delta}
    parts = [f"{name} = {value}" for name, value in values.items() if name != leave_out]
    return ", ".join([*parts, name_of(scenario.channel)] if scenario.channel else parts)


def name_of(channel: "Channel") -> str:
    from ontime.model.channels import GilbertElliott
    from ontime.model.doppler import DopplerChannel

    if isinstance(channel, DopplerChannel):
        return f"Doppler fading with F = {channel.doppler:.4g}"
    if isinstance(channel, GilbertElliott):
        return f"bursts of {channel.burst:g} slots"
    return f"a Markov channel of {counted(len(channel.success), 'phase')}"


def account(file: str, trace: "Trace") -> str:
    """How a file was read."""
    facts = f"{trace.slots:,} slots, {trace.good_slots:,} good, p = {cell(trace.p)}"
    return "\n  ".join([printable(file), *trace.notes, facts])


def _finite(value: object) -> object:
    """JSON has no NaN and no infinity, so they become null."""
    if isinstance(value, dict):
        return {name: _finite(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_finite, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value
