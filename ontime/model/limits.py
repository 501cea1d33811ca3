"""The limits on every input, shared by the API, the command line and the config."""

from ontime.errors import InputError
from ontime.support.checks import Interval, Whole

DEFAULT_SCHEDULERS = ("random", "mdp", "edf")  # those that are shown if none is named
SCHEDULERS = (*DEFAULT_SCHEDULERS, "blind")
TRACE_KINDS = ("outcomes", "losses", "sequence")
FADING_MODELS = ("rayleigh", "rician", "nakagami")

MAX_STATES = 2_000_000
MAX_STATE_ACTION_PAIRS = 2 * 10**9
MAX_ITERATION_WORK = 10**11  # arithmetic operations in one exact computation
MAX_SIMULATED_SLOTS = 10**12
MAX_TRACE_SLOTS = 10**8
MAX_PHASES = 8
MAX_DOPPLER_FIT_SLOTS = 2 * 10**7
LEAST_DOPPLER_FIT_FADES = 500
MAX_GRID_POINTS = 10_000
MAX_SWEEP_POINTS = 1_000_000

PROBABILITY = Interval(0, 1, open_low=True)
SHARE = Interval(0, 1)
POSITIVE = Interval(1e-30, 1e30)
NON_NEGATIVE = Interval(0, 1e30)
DECIBELS = Interval(-300, 300)
PATH_LOSS = Interval(0, 10)
K_FACTOR = Interval(0, 10_000)
NAKAGAMI_M = Interval(0.5, 10_000)
BURST = Interval(1, 10_000)
DOPPLER = Interval(1e-5, 1e6)
DISCOUNT = Interval(0, 0.999999, open_low=True)
TARGET = Whole(1, 10_000)
DELTA = Whole(0, 10_000)
CAP = Whole(0, 10_000)
COPIES = Whole(1, 10_000)
PACKETS = Whole(1, 10**9)
REPLICATIONS = Whole(2, 10**6)
SURVIVAL = Whole(0, 1000)
OFFSET = Whole(-100_000, 100_000)
WRAP = Whole(2, 2**62)
GAP = Whole(0, 2**62)
SEED = Whole(0, 2**63 - 1)
STATE_SPAN = Whole(1, MAX_STATES // 4)


def simulated_slots(p: float, target: int, packets: int, replications: int) -> float:
    """About how many slots a simulation draws."""
    return max(target, 1 / p) * packets * replications


def check_simulation(p: float, target: int, packets: int, replications: int) -> None:
    """Refuse a simulation that needs too many slots."""
    slots = simulated_slots(p, target, packets, replications)
    if slots > MAX_SIMULATED_SLOTS:
        raise InputError(
            f"packets × replications needs about {slots:.2g} slots, past the limit of "
            f"{MAX_SIMULATED_SLOTS:.0e}"
        )


def check_bursts(p: float, burst: float, p_good: float, p_bad: float) -> None:
    """Refuse a Gilbert–Elliott channel that cannot have the mean success probability p."""
    if not p_bad < p <= p_good:
        raise InputError(
            f"p must be above p_bad ({p_bad:g}) and at most p_good ({p_good:g}), not {p:g}"
        )
    shortest = (p_good - p) / (p - p_bad)
    if burst < shortest * (1 - 1e-12):
        raise InputError(
            f"burst must be at least {shortest:.6g} for p = {p:g}, not {burst:g}: "
            "shorter bursts cannot add up to that much loss"
        )
