"""A random stream for each point of a grid, and confidence intervals for what it counted."""

import hashlib
import json

import numpy as np
from scipy.special import betaincinv, stdtrit

from ontime.model import limits
from ontime.support.aliases import Floats, Ints

CONFIDENCE = 0.95
_TAIL = (1 - CONFIDENCE) / 2


def point_rng(seed: int, **point: object) -> np.random.Generator:
    """A stream that depends on the seed and on this point alone, not on what else is run."""
    digest = hashlib.sha256(json.dumps(point, sort_keys=True).encode()).digest()
    return np.random.default_rng([limits.SEED.check("seed", seed), *digest])


def binomial_interval(hits: Ints | int, trials: int) -> tuple[Floats, Floats]:
    """Clopper and Pearson's exact interval for a share of independent trials."""
    count = np.asarray(hits)
    misses = trials - count
    low = np.where(count > 0, betaincinv(np.maximum(count, 1), misses + 1, _TAIL), 0)
    high = np.where(misses > 0, betaincinv(count + 1, np.maximum(misses, 1), 1 - _TAIL), 1)
    return low, high


def replication_interval(hits: Ints, packets: int) -> tuple[float, float, float]:
    """Student's interval for a share that each run counted, and its standard error.

    Runs that all agree give no spread to go by. They get the binomial interval of all their
    packets, which is only a guide, since packets within a run are dependent.
    """
    if hits.min() == hits.max():
        low, high = binomial_interval(int(hits.sum()), len(hits) * packets)
        return float(low), float(high), 0.0
    mean = float(hits.mean()) / packets
    error = float(hits.std(ddof=1)) / packets / len(hits) ** 0.5
    reach = float(stdtrit(len(hits) - 1, 1 - _TAIL)) * error
    return max(mean - reach, 0.0), min(mean + reach, 1.0), error
