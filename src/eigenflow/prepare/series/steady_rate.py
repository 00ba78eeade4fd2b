"""Samples that were taken at a steady rate, though their stamps are late or rounded.

The stamps alone cannot tell this from a recording with pauses. The signal can: it moves no
further over a long step than over the steps beside it.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers

# For some places, how far the signal moves from the sample before each.
Moves = Callable[[Integers], Floats]

_LONG = 1.2  # steps
_LEAST_WAITS = 4
_BLOCKS = 9
_AHEAD = 8  # the samples or packets within which a delay is made up
_MOST_TIME_IN_PACKETS = 0.25
_PLAIN_GAP = 2.5  # steps: rounding at most doubles one
_MOST_ROUNDING = 1.5  # steps


@dataclass(frozen=True)
class SteadyRate:
    step: float
    jumps: Flags
    lateness: Floats  # of each stamp, but for a constant in each stretch
    cause: str


def steady_rate(times: Floats, restarts: Flags, moves: Moves) -> SteadyRate | None:
    steps = np.diff(times, prepend=times[0])
    for explain in (_in_packets, _rounded):
        if found := explain(times, steps, restarts):
            waits = np.flatnonzero((steps > found.step) & ~restarts & ~found.jumps)
            if _moves_evenly(waits[(waits > 1) & (waits < len(times) - 1)], moves):
                return found
    return None


def made_up(times: Floats, jumps: Flags, step: float) -> Flags:
    """The jumps after which the stamps soon catch up: those samples were only late."""
    places = np.flatnonzero(jumps)
    ahead = np.minimum(places[:, None] + np.arange(1, _AHEAD + 1), len(times) - 1)
    delays = (times[ahead] - times[places - 1, None]) / step - (ahead - places[:, None] + 1)
    late = np.zeros_like(jumps)
    late[places] = (np.abs(delays) < 0.5).any(axis=1) & (times[ahead[:, -1]] >= times[places])
    return late


def _moves_evenly(waits: Integers, moves: Moves) -> bool:
    """A lost sample would double the move. Three standard errors are allowed for."""
    over, beside = moves(waits), (moves(waits - 1) + moves(waits + 1)) / 2
    known = ~np.isnan(over + beside)
    count = np.count_nonzero(known)
    if count < _LEAST_WAITS:
        return False
    return bool(over[known].sum() <= (_LONG + 3 / count**0.5) * beside[known].sum())


def _in_packets(times: Floats, steps: Floats, restarts: Flags) -> SteadyRate | None:
    """Nearly all of the time passes between packets. The last sample of each is the least late."""
    blocks = np.array_split(steps[~restarts], min(_BLOCKS, int(np.sum(~restarts))))
    mean = min(float(np.median([block.mean() for block in blocks])), steps[~restarts].mean())
    arrivals = restarts | (steps > mean)
    inner, firsts = steps[~arrivals], np.flatnonzero(arrivals)
    if len(firsts) > len(times) * 0.6 or not 0 <= inner.mean() < _MOST_TIME_IN_PACKETS * mean:
        return None
    lasts = np.append(firsts[1:], len(times)) - 1
    waits, sizes, linked = np.diff(times[lasts]), np.diff(lasts), ~restarts[firsts[1:]]
    if np.count_nonzero(linked) < _LEAST_WAITS:
        return None
    # Stamps that are even both within packets and between them are an instrument's schedule.
    is_exact = all(np.ptp(each) < 1e-3 * each.mean() for each in (inner, steps[firsts[1:][linked]]))
    if is_exact and inner.mean() > mean / 20:
        return None
    step, lost = float(np.median(waits[linked] / sizes[linked])), np.zeros_like(linked)
    for _ in range(2):
        # A lost packet makes all later ones late for good.
        lateness = np.cumsum(np.append(0, np.where(linked, waits - sizes * step, 0)))
        ahead = np.lib.stride_tricks.sliding_window_view(
            np.pad(lateness, (0, _AHEAD - 1), "edge"), _AHEAD
        )
        jitter = np.median(np.abs(np.diff(lateness))[linked])
        limit = min(max(_LONG * step, 6 * jitter), 0.6 * step * np.median(sizes))
        lost = linked & (np.diff(ahead.min(axis=1)) > limit)
        if 4 * np.count_nonzero(lost) > np.count_nonzero(linked):
            return None
        step = float(waits[linked & ~lost].sum() / sizes[linked & ~lost].sum())
    jumps = np.zeros_like(restarts)
    # After an ordinary wait, a packet that seems late was only cut short.
    jumps[firsts[1:][lost & (waits > _LONG * np.median(waits))]] = True
    cause = f"The samples are stamped in packets of about {np.median(sizes):.0f}"
    return SteadyRate(step, jumps, times - step * np.arange(len(times)), cause)


def _rounded(times: Floats, steps: Floats, restarts: Flags) -> SteadyRate | None:
    """Between the plain gaps, the stamps keep close to one straight line."""
    tick = float(np.median(steps[~restarts & (steps > 0)]))
    precision = _single_precision(times)
    jumps = ~restarts & (steps > _PLAIN_GAP * tick + precision / 2)
    step, firsts = float(steps[~restarts & ~jumps].mean()), np.flatnonzero(restarts | jumps)
    lateness = times - step * np.arange(len(times))
    strays = np.maximum.reduceat(lateness, firsts) - np.minimum.reduceat(lateness, firsts)
    odd = np.count_nonzero(~restarts & ~jumps & (np.abs(steps / step - 1) > _LONG - 1))
    if odd < _LEAST_WAITS * (len(firsts) + 1) or strays.max() > _MOST_ROUNDING * step + precision:
        return None
    return SteadyRate(step, jumps, lateness, "The times are rounded, or a little late")


def _single_precision(times: Floats) -> float:
    """The spacing of float32 at the largest time, if the times have passed through it."""
    with np.errstate(over="ignore"):
        single = times.astype(np.float32)
    return float(np.spacing(np.abs(single).max())) if (single == times).all() else 0.0
