"""The one schema of the config. Each value is checked against `ontime.limits`."""

import math
import re
from decimal import Decimal
from functools import partial
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, model_validator

from ontime import limits
from ontime.errors import InputError

Limit = limits.Whole | limits.Interval
LONG_RUN = "long-run"
MAX_CHANNELS = 8
MAX_CHUNKS = 2000


def _value(limit: Limit, given: object) -> Any:
    """Text counts as a number: YAML leaves 1e-4 a string, and --config all nested values."""
    if given is None or given == "":
        raise InputError("has no value")
    return limit.check("", limits.parse_number(given) if isinstance(given, str) else given)


def _grid(limit: Limit, given: object) -> list[Any]:
    if isinstance(given, dict):
        given = _expand(limit, given)
    values = given if isinstance(given, list) else [given]
    _check_size(len(values))
    return sorted({_value(limit, value) for value in values})


def _expand(limit: Limit, bounds: dict[Any, Any]) -> list[float]:
    keys = ("from", "to", "step")
    for key in bounds.keys() - set(keys):
        raise InputError(f"has the unknown key {key!r}; {limits.suggestion(str(key), keys)}")
    if not {"from", "to"} <= bounds.keys():
        raise InputError("needs both 'from' and 'to'")
    try:
        step = Decimal(str(_value(limits.POSITIVE, bounds.get("step", 1))))
    except InputError:
        raise InputError(f"needs a positive step, not {bounds['step']}") from None
    first, last = (Decimal(str(_value(limit, bounds[key]))) for key in keys[:2])
    count = max(math.floor((last - first) / step) + 1, 0)
    _check_size(count)
    return [float(first + index * step) for index in range(count)]


def _check_size(points: int) -> None:
    if points == 0:
        raise InputError("is an empty grid")
    if points > limits.MAX_GRID_POINTS:
        raise InputError(f"has {points:,} values, past the limit of {limits.MAX_GRID_POINTS:,}")


def _listed(given: object) -> list[Any]:
    values = given if isinstance(given, list) else [given]
    _check_size(len(values))
    return values


def _horizons(given: object) -> list[int | None]:
    if isinstance(given, dict):
        return _grid(limits.PACKETS, given)
    values = _listed(given)
    finite = [value for value in values if value != LONG_RUN]
    counts = _grid(limits.PACKETS, finite) if finite else []
    return [*counts, None] if LONG_RUN in values else counts


def _schedulers(given: object) -> list[str]:
    chosen = {limits.one_of("", name, limits.SCHEDULERS) for name in _listed(given)}
    return [name for name in limits.SCHEDULERS if name in chosen]


def _folder(given: object) -> str:
    if isinstance(given, bool) or not isinstance(given, str | int) or given == "":
        raise InputError(f"must be the path of a folder, not {given!r}")
    if re.search(r"[{}\x00-\x1f]", str(given)):
        raise InputError("cannot hold braces or control characters: Snakemake would misread them")
    return str(given)


def _sweep_name(given: object) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][\w-]{0,59}", str(given), re.ASCII):
        raise InputError("names files, so it takes up to 60 letters, digits, '_' and '-'")
    return str(given)


def _sweep_replications(given: object) -> int:
    return 0 if given in (0, "0") else _value(limits.REPLICATIONS, given)


def one(limit: Limit) -> PlainValidator:
    return PlainValidator(partial(_value, limit))


def grid(limit: Limit) -> PlainValidator:
    return PlainValidator(partial(_grid, limit))


P = Annotated[Any, one(limits.PROBABILITY)]
Target = Annotated[Any, one(limits.TARGET)]
Delta = Annotated[Any, one(limits.DELTA)]
Packets = Annotated[Any, one(limits.PACKETS)]
Replications = Annotated[Any, one(limits.REPLICATIONS)]
Positive = Annotated[Any, one(limits.POSITIVE)]
PGrid = Annotated[Any, grid(limits.PROBABILITY)]
TargetGrid = Annotated[Any, grid(limits.TARGET)]
DeltaGrid = Annotated[Any, grid(limits.DELTA)]
CapGrid = Annotated[Any, grid(limits.CAP)]
BurstGrid = Annotated[Any, grid(limits.BURST)]
DecibelGrid = Annotated[Any, grid(limits.DECIBELS)]
OffsetGrid = Annotated[Any, grid(limits.OFFSET)]


class Block(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: object) -> object:
        if not isinstance(given, dict):
            raise InputError(f"must be a block with the keys {', '.join(cls.model_fields)}")
        for key in given:
            if key not in cls.model_fields:
                hint = limits.suggestion(str(key), cls.model_fields)
                raise InputError(f"has the unknown key {key!r}; {hint}")
        return given


class Solver(Block):
    max_delay: Annotated[Any, one(limits.CAP)]
    max_repeats: Annotated[Any, one(limits.CAP)]
    discount: Annotated[Any, one(limits.DISCOUNT)]
    span: Annotated[Any, one(limits.STATE_SPAN)]


class Point(Block):
    p: P
    target: Target
    delta: Delta

    @model_validator(mode="after")
    def _not_too_many_points(self) -> Self:
        _check_size(math.prod(len(v) for v in vars(self).values() if isinstance(v, list)))
        return self


class PacketProbability(Point):
    delta: DeltaGrid
    packets: Annotated[Any, one(limits.Whole(1, limits.MAX_GRID_POINTS))]
    runs: Replications


class RepeatCcdf(Point):
    repeats: CapGrid
    excess: OffsetGrid
    runs: Replications


class Link(Block):
    fading_rate: Positive
    power: Positive
    distance: Positive
    path_loss: Annotated[Any, one(limits.PATH_LOSS)]
    noise: Positive


class SuccessProbability(Block):
    link: Link
    threshold: Annotated[Any, grid(limits.NON_NEGATIVE)]
    marked_p: P
    runs: Replications


class Simulated(Point):
    packets: Packets
    replications: Replications

    @model_validator(mode="after")
    def _not_too_many_slots(self) -> Self:
        p, target, packets = (_listed(v) for v in (self.p, self.target, self.packets))
        limits.check_simulation(min(p), max(target), max(packets), self.replications)
        return self


class VersusDelta(Simulated):
    delta: DeltaGrid


class VersusTarget(Simulated):
    target: TargetGrid


class VersusP(Simulated):
    p: PGrid


class VersusPackets(Simulated):
    packets: Annotated[Any, grid(limits.PACKETS)]


class VersusBurst(Simulated):
    burst: BurstGrid

    @model_validator(mode="after")
    def _bursts_can_cause_the_loss(self) -> Self:
        limits.check_bursts(self.p, min(self.burst), p_good=1, p_bad=0)
        return self


class VersusCost(VersusDelta):
    target: TargetGrid


class PolicyMap(Point):
    target: TargetGrid
    states: OffsetGrid


class Theorems(Point):
    packets: Annotated[Any, one(limits.Whole(1, 100_000))]
    counted_packets: Annotated[Any, one(limits.Whole(1, 200))]
    discounts: Annotated[Any, grid(limits.DISCOUNT)]
    wide_delta: Delta
    long_target: Target


class Neighbours(Block):
    p: PGrid
    target: TargetGrid
    delta: DeltaGrid
    max_delay: CapGrid
    max_repeats: CapGrid


class Audit(Block):
    theorems: Theorems
    pie: Neighbours


# For each model: the keys that it needs, and those that it may have.
_LEVELS = {"snr_db", "threshold_db"}
CHANNEL_KEYS: dict[str, tuple[set[str], set[str]]] = {
    "independent": (set(), set()),
    "gilbert-elliott": ({"burst"}, {"p_good", "p_bad"}),
    "rayleigh": (_LEVELS, set()),
    "rician": (_LEVELS | {"k_factor"}, set()),
    "nakagami": (_LEVELS | {"m"}, set()),
}


class Channel(Block):
    model: Annotated[Any, PlainValidator(lambda name: limits.one_of("", name, CHANNEL_KEYS))]
    burst: BurstGrid = None
    p_good: P = None
    p_bad: Annotated[Any, one(limits.SHARE)] = None
    snr_db: DecibelGrid = None
    threshold_db: DecibelGrid = None
    k_factor: Annotated[Any, one(limits.K_FACTOR)] = None
    m: Annotated[Any, one(limits.NAKAGAMI_M)] = None

    @model_validator(mode="after")
    def _keys_suit_the_model(self) -> Self:
        needed, optional = CHANNEL_KEYS[self.model]
        for key in sorted(needed - self.model_fields_set):
            raise InputError(f"needs {key!r} for the model {self.model}")
        for key in sorted(self.model_fields_set - needed - optional - {"model"}):
            raise InputError(f"has {key!r}, which the model {self.model} doesn't take")
        return self


def _channels(given: object) -> list[Any]:
    channels = [{"model": c} if isinstance(c, str) else c for c in _listed(given)]
    if len(channels) > MAX_CHANNELS:
        raise InputError(f"has {len(channels)} entries, past the limit of {MAX_CHANNELS}")
    return channels


class Sweep(Block):
    p: PGrid = None
    target: TargetGrid
    delta: DeltaGrid
    packets: Annotated[Any, PlainValidator(_horizons)] = [None]
    scheduler: Annotated[Any, PlainValidator(_schedulers)] = list(limits.SCHEDULERS)
    channel: Annotated[list[Channel], BeforeValidator(_channels)] = Field(
        default="independent", validate_default=True
    )
    replications: Annotated[Any, PlainValidator(_sweep_replications)] = 0
    chunk_size: Annotated[Any, one(limits.Whole(1, limits.MAX_SWEEP_POINTS))] = 2500

    @model_validator(mode="after")
    def _is_complete_and_not_too_large(self) -> Self:
        if self.p is None and any(c.model not in limits.FADING_MODELS for c in self.channel):
            raise InputError("needs 'p', unless all its channels are fading models")
        if self.replications and self.packets == [None]:
            raise InputError("needs a number of 'packets' to simulate its replications")
        points = sweep_points(self.model_dump(exclude_none=True))
        if points > limits.MAX_SWEEP_POINTS:
            raise InputError(
                f"has {points:,} points, past the limit of {limits.MAX_SWEEP_POINTS:,}"
            )
        if points > MAX_CHUNKS * self.chunk_size:
            raise InputError(f"makes more than {MAX_CHUNKS:,} chunks; raise its chunk_size")
        return self


def sweep_points(sweep: dict[str, Any]) -> int:
    def count(block: dict[str, Any], *axes: str) -> int:
        return math.prod(len(block[axis]) for axis in axes if axis in block)

    links = sum(
        count(c, *_LEVELS) if "snr_db" in c else count(sweep, "p") * count(c, "burst")
        for c in sweep["channel"]
    )
    return links * count(sweep, "target", "delta", "packets", "scheduler")


class Config(Block):
    output: Annotated[Any, PlainValidator(_folder)]
    seed: Annotated[Any, one(limits.SEED)]
    solver: Solver
    fig03: PacketProbability
    fig04: RepeatCcdf
    fig06: SuccessProbability
    fig07: VersusDelta
    fig08: VersusTarget
    fig09: VersusP
    fig10: VersusPackets
    fig11: Simulated
    audit: Audit
    ext01: VersusDelta
    ext02: VersusTarget
    ext03: VersusBurst
    ext04: PolicyMap
    ext05: VersusCost
    sweeps: Annotated[
        dict[Annotated[str, PlainValidator(_sweep_name)], Sweep],
        BeforeValidator(lambda given: given or {}),
    ] = {}
