"""Fitting a Markov channel to a long trace, alone and as part of `ontime replay`."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.measure import Fact, agree, duration, seconds
from benchmarks.processes import ROOT, time_and_memory
from ontime.measured.links.markov_fit import fit_channel
from ontime.measured.links.replay import replay
from ontime.measured.links.trace import Trace
from ontime.model.channels import MarkovChannel
from ontime.model.scenario import Scenario
from ontime.simulation import slots
from ontime.storage.channels import load_channel
from ontime.theory.rates import rate

THREE_PHASES = load_channel(ROOT / "examples" / "channel.json")


def rows(scratch: Path) -> Iterator[Fact]:
    scenario = Scenario(THREE_PHASES.p, 4, 8, channel=THREE_PHASES)
    rng = np.random.default_rng(0)
    fit_channel(drawn(scenario, 1000, rng))  # compiles
    for length in (10**5, 10**7):
        trace = drawn(scenario, length, rng)
        yield Fact(f"`fit_channel`, {length:,} slots of three phases", _timed_fit(trace, scenario))
    log = scratch / "three_phases.txt"
    log.write_bytes(np.where(trace.outcomes, b"1\n", b"0\n").tobytes())
    measured = time_and_memory(f"replay {log} --target 4 --delta 8")
    yield Fact("`ontime replay` on the longer trace, with its three models", measured)


def _timed_fit(trace: Trace, scenario: Scenario) -> str:
    found: list[MarkovChannel] = []
    taken = seconds(lambda: found.append(fit_channel(trace)))
    predicted = rate(replace(scenario, p=trace.p, channel=found[0]), "edf").miss
    replayed = replay(trace, scenario, "edf").miss
    agree("the fitted channel's miss", predicted, replayed, 0.1 * replayed)
    return f"{duration(taken)}, {len(found[0].success)} phases"


def drawn(scenario: Scenario, length: int, rng: np.random.Generator) -> Trace:
    blocks = slots.draw(scenario, rng, length)
    words = [next(blocks)]
    while 64 * len(words) * len(words[0]) < length:
        words.append(next(blocks))
    bits = np.unpackbits(np.concatenate(words).view(np.uint8), count=length, bitorder="little")
    return Trace(bits.view(np.bool_))
