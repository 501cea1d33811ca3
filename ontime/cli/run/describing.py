"""Scenarios, channels and traces in a few words."""

from fractions import Fraction

from ontime.measured.links.trace import Trace
from ontime.model.channels import GilbertElliott
from ontime.model.doppler import DopplerChannel
from ontime.model.scenario import Channel, Scenario
from ontime.support.text.formatting import cell, counted, printable
from ontime.support.text.units import time_in_words


def scenario(given: Scenario, slot: Fraction | None, leave_out: str = "") -> str:
    values = {
        "p": cell(given.p),
        "target": f"{given.target}{time(given.target, slot)}",
        "delta": f"{given.delta}{time(given.delta, slot)}",
    }
    parts = [f"{name} = {value}" for name, value in values.items() if name != leave_out]
    return ", ".join([*parts, channel(given.channel, slot)] if given.channel else parts)


def time(slots: float, slot: Fraction | None) -> str:
    """What to write after a number of slots: its time in brackets, if a slot's length is known."""
    if slot is None:
        return ""
    seconds = slots * slot if isinstance(slots, int) else Fraction(f"{slots * slot:.6g}")
    return f" ({time_in_words(seconds)})"


def channel(given: Channel, slot: Fraction | None = None) -> str:
    if isinstance(given, DopplerChannel):
        shift = f" ({given.doppler / slot:.4g} Hz)" if slot else ""
        return f"Doppler fading with F = {given.doppler:.4g}{shift}"
    if isinstance(given, GilbertElliott):
        return f"bursts of {given.burst:g} slots{time(given.burst, slot)}"
    return f"a Markov channel of {counted(len(given.success), 'phase')}"


def trace(file: str, given: Trace) -> str:
    """How a file was read."""
    facts = f"{given.slots:,} slots, {given.good_slots:,} good, p = {cell(given.p)}"
    return "\n  ".join([printable(file), *given.notes, facts])
