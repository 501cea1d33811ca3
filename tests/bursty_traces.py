"""Traces of a known bursty channel, drawn without the simulator."""

import numpy as np

from ontime import GilbertElliott, Scenario, Trace

BURSTY = Scenario(0.9, 4, 2, channel=GilbertElliott(10))


def bursty(rng, slots):
    """Runs of 90 good and 10 lost slots on average, as in BURSTY."""
    runs = rng.geometric([1 / 90, 1 / 10], (slots // 20, 2)).ravel()
    return Trace(np.repeat(np.arange(len(runs)) % 2 == 0, runs)[500 : 500 + slots])
