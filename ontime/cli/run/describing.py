"""Scenarios, channels and traces in a few words."""

from ontime.measured.links.trace import Trace
from ontime.model.channels import GilbertElliott
from ontime.model.doppler import DopplerChannel
from ontime.model.scenario import Channel, Scenario
from ontime.support.text.formatting import cell, counted, printable


def scenario(given: Scenario, leave_out: str = "") -> str:
    values = {"p": cell(given.p), "target": given.target, "delta": given.delta}
    parts = [f"{name} = {value}" for name, value in values.items() if name != leave_out]
    return ", ".join([*parts, channel(given.channel)] if given.channel else parts)


def channel(given: Channel) -> str:
    if isinstance(given, DopplerChannel):
        return f"Doppler fading with F = {given.doppler:.4g}"
    if isinstance(given, GilbertElliott):
        return f"bursts of {given.burst:g} slots"
    return f"a Markov channel of {counted(len(given.success), 'phase')}"


def trace(file: str, given: Trace) -> str:
    """How a file was read."""
    facts = f"{given.slots:,} slots, {given.good_slots:,} good, p = {cell(given.p)}"
    return "\n  ".join([printable(file), *given.notes, facts])
