"""What a time column says: the usual step, and where it jumps, starts again or is uneven."""

from dataclasses import dataclass, replace

import numpy as np

from eigenflow.arrays import Flags, Floats
from eigenflow.errors import InputError
from eigenflow.prepare.series.steady_rate import Moves, made_up, steady_rate

_JUMP = 1.5  # steps: nearer to two than to one
_JUMP_IF_UNEVEN = 20
_JITTER = 0.25
_MOST_IRREGULAR = 0.1
_JITTER_WORTH_A_NOTE = 0.05


@dataclass(frozen=True)
class Clock:
    """`restarts` and `jumps` mark the sample after each."""

    times: Floats
    step: float
    restarts: Flags
    jumps: Flags
    uneven: bool = False
    notes: tuple[str, ...] = ()


def counting_clock(starts: Flags) -> Clock:
    """Without a time column, each trial counts its samples from 0."""
    counts = np.arange(len(starts), dtype=np.float64)
    times = counts - np.maximum.accumulate(np.where(starts, counts, 0))
    return Clock(times, 1.0, starts, np.zeros_like(starts))


def runs_backwards(times: Floats) -> bool:
    steps = np.diff(times)
    return bool(np.count_nonzero(steps < 0) > 9 * np.count_nonzero(steps > 0))


def read_clock(times: Floats, starts: Flags, moves: Moves) -> Clock:
    """`starts` marks the first sample of each trial."""
    steps = np.diff(times, prepend=times[0])
    restarts = starts | (steps < 0)
    within = steps[~restarts]
    if not (within > 0).any():
        raise InputError("The time never rises; leave it out (--time none), or name another.")
    notes = []
    if backwards := int(np.count_nonzero(restarts & ~starts)):
        notes.append(f"The time goes back {_times(backwards)}; a new trial starts there.")
    clock = _as_stamped(times, steps, restarts)
    # A coarse clock whose ticks are all alike needs no other explanation.
    is_bunched = (within == 0).any() and np.ptp(within[within > 0]) > clock.step
    if (clock.uneven or clock.jumps.any() or is_bunched) and (
        rate := steady_rate(times, restarts, moves)
    ):
        stretches = restarts | rate.jumps
        earliest = np.minimum.reduceat(rate.lateness, np.flatnonzero(stretches))
        even = times - rate.lateness + earliest[np.cumsum(stretches) - 1]
        note = f"{rate.cause}; the rate is taken as steady, with a step of {rate.step:.4g}."
        clock = Clock(even, rate.step, restarts, rate.jumps, notes=(note,))
    return replace(clock, notes=(*notes, *clock.notes))


def _as_stamped(times: Floats, steps: Floats, restarts: Flags) -> Clock:
    within = steps[~restarts]
    tick = float(np.quantile(within[within > 0], 0.5, method="lower"))
    is_coarse = np.count_nonzero(within == 0) > _MOST_IRREGULAR * len(within)
    ratios = within / tick
    irregular = np.abs(ratios - np.maximum(np.rint(ratios), 1)) > _JITTER
    uneven = bool(irregular.mean() > _MOST_IRREGULAR) and not is_coarse
    jumps = ~restarts & (steps > (_JUMP_IF_UNEVEN if uneven else _JUMP) * tick)
    if not (is_coarse and np.median(within) == 0):
        jumps &= ~made_up(times, jumps, tick)
    regular = steps[~restarts & ~jumps]
    step = float(regular.mean())
    if is_coarse:
        step = _between_ticks(times, steps, restarts | jumps) or step
        note = "The time is coarser than the sampling; the rows are taken as evenly spaced."
        return Clock(_spread(times, restarts | jumps, step), step, restarts, jumps, notes=(note,))
    note = f"The time steps vary from {regular.min():.3g} to {regular.max():.3g}"
    note += ", and are taken as equal."
    varies = not uneven and np.abs(regular / step - 1).max() > _JITTER_WORTH_A_NOTE
    return Clock(times, step, restarts, jumps, uneven, (note,) * bool(varies))


def _between_ticks(times: Floats, steps: Floats, starts: Flags) -> float:
    """The step over whole ticks of a coarse clock. The first and last of a stretch may not be."""
    ticks = np.flatnonzero((steps > 0) & ~starts)
    whole = np.diff(np.cumsum(starts)[ticks]) == 0
    return float(np.diff(times[ticks])[whole].sum() / max(np.diff(ticks)[whole].sum(), 1))


def _spread(times: Floats, starts: Flags, step: float) -> Floats:
    """Equal steps from the first time of each stretch."""
    counts = counting_clock(starts).times
    return times[np.arange(len(times)) - counts.astype(np.int64)] + counts * step


def _times(count: int) -> str:
    return "once" if count == 1 else f"{count:,} times"
