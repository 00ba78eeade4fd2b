"""The matrix kappa and the minimal shift, flowing only what can affect them."""

import math
from dataclasses import dataclass

import numpy as np

from eigenflow import _core
from eigenflow.algebra.matrices import Entries
from eigenflow.algebra.shift import Shift
from eigenflow.arrays import Floats
from eigenflow.homology.cuts import CutFlows
from eigenflow.homology.space import Homology
from eigenflow.machine import Stage

_LEAST_BATCH = 16
# The first cycles flow all the way, which is costly among many points.
_LEAST_BATCH_AMONG_MANY, _MANY_BARS = 4, 10_000
# A batch works with the shift at its start, so batches are small for as long as that rises.
_GROWTH_WHILE_RISING, _GROWTH_ONCE_STEADY = 1.25, 2.0
_STEADY_RISE = 1.1
# Even a slight rise can pass the last death and spare all later flows, so few are risked at once.
_BATCH_ALWAYS_FLOWED, _SHARE_OF_FLOWED = 2000, 0.3


@dataclass(frozen=True)
class Columns:
    kappa: Entries
    shift: Shift
    followed_until: float  # the radius up to which that shift is exact
    largest_coefficient: int  # in absolute value, of kappa and of the images behind it


def flow_columns(
    chain_map: _core.ChainMap,
    homologies: tuple[Homology, Homology],
    filler_radii: Floats,
    stage: Stage,
    until: float | None = None,
) -> Columns:
    """`filler_radii` are those of the images of the simplices one dimension above the cycles.

    If a cycle's image exists and bounds within the shift at its birth, it adds nothing to the shift
    or to any eigenspace, and is not flowed.

    Once the shift has passed the last finite death, no image that bounds at all adds to an
    eigenspace, and the shift is left there; `until` follows it to a given radius instead.
    """
    source, target = homologies
    births, deaths = source.bars.T
    flows = CutFlows(chain_map, homologies, filler_radii, stage.threads)
    target_deaths = target.bars[:, 1]
    finite = np.isfinite(target_deaths)
    last_death = target_deaths.max(initial=0, where=finite) if until is None else math.inf
    may_last = np.isinf(flows.bounds) & ~finite.all()
    count = len(births) if until is None else int(np.searchsorted(births, until, side="right"))
    shift = Shift(at_least_radius=source is target)
    parts = []
    followed_until, largest = math.inf, 0
    least = _LEAST_BATCH if count < _MANY_BARS else _LEAST_BATCH_AMONG_MANY
    start, done, growth = 0, 0, _GROWTH_WHILE_RISING
    while start < count:
        stop = min(count, int(start * growth) + least)
        bars = start + np.flatnonzero(flows.bounds[start:stop] > shift(births[start:stop]))
        most = max(_BATCH_ALWAYS_FLOWED, int(_SHARE_OF_FLOWED * done))
        if len(bars) > most and shift(births[start]) < last_death:
            bars, stop = bars[:most], int(bars[most])
        done += len(bars)
        stage.enter_part(start / count, stop / count)
        idle = (shift(births[bars]) >= last_death) & ~may_last[bars]
        followed_until = births[bars[idle]].min(initial=followed_until)
        bars, before = bars[~idle], shift(births[start])
        for flowed in flows.flow(bars, shift(births[bars])) if len(bars) else ():
            parts.append(entries := flowed.entries)
            largest = max(largest, flowed.largest_coefficient)
            shift = shift.covering(
                np.concatenate([births[flowed.bars], deaths[entries.columns]]),
                np.concatenate([flowed.reaches, target_deaths[entries.rows]]),
            )
        steady = shift(births[stop - 1]) <= _STEADY_RISE * before
        start, growth = stop, _GROWTH_ONCE_STEADY if steady else _GROWTH_WHILE_RISING
    return Columns(Entries.joined(parts), shift, float(followed_until), largest)
