"""Fits a Markov channel to a trace, and chooses its number of phases.

A fit is held as its expected counts, by outcome, phase and next phase. Baum and Welch's step turns
counts into a channel, and the channel into new counts. It climbs to a local maximum of the
likelihood, slowly, so steps are extrapolated by SQUAREM (Varadhan and Roland, 2008).

Phases are added one at a time, each time from several starts. A phase must earn its parameters by
Hannan and Quinn's criterion, which takes log log(slots) from log L for each of them. The heavier
penalty of BIC tends to leave out the rare phase that causes the misses of a wide window. A move
that the trace never made is no parameter, so an outage costs the same beside any number of phases.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ontime.errors import InputError, require_type
from ontime.links.likelihood import Evidence
from ontime.links.trace import Trace
from ontime.links.uncertainty import longest_outage
from ontime.model import limits
from ontime.model.aliases import Flags, Floats
from ontime.model.channels import MarkovChannel
from ontime.runtime import progress

_PRIOR = 1e-4  # added to the count of every move, so that no fit is reducible or periodic
_SETTLED = 0.01  # a gain in log L that is not worth another round
_TRIAL_ROUNDS, _ROUNDS, _WHOLE_TRACE_ROUNDS = 4, 60, 2
_FINALISTS = 2
_STRETCH, _USUAL_STRETCHES, _WORST_STRETCHES = 4096, 28, 4


@dataclass(frozen=True)
class _Fit:
    log_likelihood: float
    counts: Floats

    @property
    def score(self) -> float:
        moves = self.counts.sum(axis=0)
        made = (moves > 0.5) | np.eye(len(moves), dtype=bool)
        return self.log_likelihood - made.sum() * np.log(max(np.log(moves.sum()), np.e))


def fit_channel(trace: Trace) -> MarkovChannel:
    """The channel of 1 to 8 phases that explains a trace best, with its best phase first.

    Its mean is the trace's p, and the same trace always gives the same channel.

    >>> channel = fit_channel(Trace(([1] * 90 + [0] * 10) * 20))
    >>> [round(chance, 2) for chance in (*channel.success, channel.move[1][1], channel.p)]
    [1.0, 0.0, 0.9, 0.9]
    """
    require_type("trace", trace, Trace)
    if not trace.p:
        raise InputError("no slot of the trace succeeds, so there is no channel to fit")
    best = max(_growing_fits(trace), key=lambda fit: fit.score) if trace.p < 1 else None
    if best is None or best.counts.shape[1] == 1:
        return MarkovChannel([trace.p], [[1]])
    success, move = _chances(best.counts)
    order = np.argsort(-success, kind="stable")
    return MarkovChannel(success[order], move[np.ix_(order, order)])


def _growing_fits(trace: Trace) -> Iterator[_Fit]:
    """The best fit found with 1, 2, … phases, until two in a row bring nothing."""
    whole, excerpt = Evidence(trace.outcomes), Evidence(_excerpt(trace.outcomes))
    best = fit = _step(whole, np.array([[[1 - trace.p]], [[trace.p]]]))
    yield fit
    outage = longest_outage(trace.outcomes)
    with progress.task("fitting", "phases") as advance:
        for phases in range(2, limits.MAX_PHASES + 1):
            starts = _starts(fit.counts, outage)
            trials = [_climb(excerpt, start, _TRIAL_ROUNDS) for start in starts]
            finalists = sorted(trials, key=lambda trial: -trial.log_likelihood)[:_FINALISTS]
            climbed = [_climb(excerpt, trial.counts, _ROUNDS) for trial in finalists]
            fit = max(climbed, key=lambda fit: fit.score)
            if excerpt.slots < whole.slots:
                fit = _climb(whole, fit.counts, _WHOLE_TRACE_ROUNDS)
            yield fit
            advance(1)
            best = max(best, fit, key=lambda fit: fit.score)
            if phases >= best.counts.shape[1] + 2:
                return


def _excerpt(outcomes: Flags) -> Flags:
    """Of a long trace, evenly spread stretches and those with the most losses."""
    count = len(outcomes) // _STRETCH
    if count <= _USUAL_STRETCHES + _WORST_STRETCHES:
        return outcomes
    stretches = outcomes[: count * _STRETCH].reshape(count, _STRETCH)
    usual = np.linspace(0, count - 1, _USUAL_STRETCHES).astype(int)
    worst = np.argsort(np.count_nonzero(stretches, axis=1), kind="stable")[:_WORST_STRETCHES]
    return stretches[np.union1d(usual, worst)].ravel()


def _starts(counts: Floats, outage: int) -> Iterator[Floats]:
    """Channels with one more phase: an outage, or a phase split into a better and a worse one."""
    success, move = _chances(counts)
    phases, slots = len(success), counts.sum()
    for length in (outage + 1, outage / 4 + 1):
        grown = np.pad(move, (0, 1))
        grown[:-1, -1] = min(outage / length / slots, 0.5)
        grown[-1] = np.append(counts.sum(axis=(0, 2)) / slots, length - 1)
        yield _joint(np.append(success, 0.01 * success.min()), grown)
    for phase in range(phases):
        for switch in (0.002, 0.05, 0.8):
            twins, order = [phase, phases], [*range(phases), phase]
            chances, grown = success[order], move[np.ix_(order, order)]
            grown[:, twins] /= 2
            exchange = np.array([[1 - switch, switch], [switch, 1 - switch]])
            grown[np.ix_(twins, twins)] = move[phase, phase] * exchange
            chances[twins] += np.array([0.6, -0.4]) * min(success[phase], 1 - success[phase])
            yield _joint(chances, grown)


def _climb(evidence: Evidence, counts: Floats, rounds: int) -> _Fit:
    fit = _step(evidence, counts)
    for _ in range(rounds):
        once = _step(evidence, fit.counts)
        twice = _step(evidence, once.counts)
        leap = _step(evidence, _extrapolated(fit.counts, once.counts, twice.counts))
        before, fit = fit, max(twice, leap, key=lambda fit: fit.log_likelihood)
        if fit.log_likelihood - before.log_likelihood < _SETTLED:
            break
    return fit


def _extrapolated(*three_counts: Floats) -> Floats:
    """Square roots of counts are about equally uncertain, and their squares are never negative."""
    first, second, third = np.sqrt(three_counts)
    pace, bend = second - first, third - 2 * second + first
    reach = max(np.linalg.norm(pace) / (np.linalg.norm(bend) + 1e-12), 1)
    return (first + 2 * reach * pace + reach**2 * bend) ** 2 + 1e-12


def _step(evidence: Evidence, counts: Floats) -> _Fit:
    log_likelihood, counts = evidence.weigh(_joint(*_chances(counts)))
    return _Fit(log_likelihood, counts + _PRIOR * np.array([[[1 - evidence.p]], [[evidence.p]]]))


def _chances(counts: Floats) -> tuple[Floats, Floats]:
    """A channel's `success` and `move`."""
    visits = counts.sum(axis=(0, 2))
    return counts[1].sum(axis=1) / visits, counts.sum(axis=0) / visits[:, None]


def _joint(success: Floats, move: Floats) -> Floats:
    return np.stack([1 - success, success])[:, :, None] * move
