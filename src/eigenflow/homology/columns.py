"""The matrix kappa and the minimal shift, flowing only what can affect them."""

import math
from dataclasses import dataclass

import numpy as np

from eigenflow import _core
from eigenflow.algebra.matrices import Entries
from eigenflow.algebra.shift import Shift
from eigenflow.arrays import Floats, Integers, as_indices
from eigenflow.homology.space import Homology
from eigenflow.machine import Stage

_FIRST_BATCH = 16
# A batch works with the shift at its start, so batches are small for as long as that rises.
_GROWTH_WHILE_RISING, _GROWTH_ONCE_STEADY = 1.25, 3.0
_STEADY_RISE = 1.1
# This share of a batch may need a lower cut than the rest, and then gets one of its own.
_DEEP_SHARE = 0.01
# A cut that is a little lower than needed is worth keeping, for the flows that it remembers.
_NEAR_CUT = 0.8
_CUTS_KEPT = 3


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

    A cycle's floor is the shift at its birth, and its bound is a radius at which its image exists
    and bounds. If the floor has passed the bound, the image adds nothing to the shift or to any
    eigenspace.

    Once the shift has passed the last finite death, no image that bounds at all adds to an
    eigenspace, and the shift is left there; `until` follows it to a given radius instead.
    """
    source, target = homologies
    births, deaths = source.bars.T
    bounds = source.core.bound_over_fillings(filler_radii, stage.threads)
    target_deaths = target.bars[:, 1]
    finite = np.isfinite(target_deaths)
    last_death = target_deaths.max(initial=0, where=finite) if until is None else math.inf
    may_last = np.isinf(bounds) & ~finite.all()
    cuts = _Cuts(chain_map, target)
    count = len(births) if until is None else int(np.searchsorted(births, until, side="right"))
    shift = Shift(at_least_radius=source is target)
    parts = []
    followed_until, largest = math.inf, 0
    start, growth = 0, _GROWTH_WHILE_RISING
    while start < count:
        stop = min(count, int(start * growth) + _FIRST_BATCH)
        stage.enter_part(start / count, stop / count)
        bars = start + np.flatnonzero(bounds[start:stop] > shift(births[start:stop]))
        idle = (shift(births[bars]) >= last_death) & ~may_last[bars]
        followed_until = births[bars[idle]].min(initial=followed_until)
        bars, before = bars[~idle], shift(births[start])
        for cut_map, chosen in cuts.for_bars(bars, float(before), bounds[bars]):
            lists, reaches, coefficient = cut_map.columns(
                source.core, target.core, as_indices(chosen), shift(births[chosen]), stage.threads
            )
            part = Entries.of_columns(chosen, lists)
            parts.append(part)
            largest = max(largest, coefficient)
            shift = shift.covering(
                np.concatenate([births[chosen], deaths[part.columns]]),
                np.concatenate([reaches, target_deaths[part.rows]]),
            )
        steady = shift(births[stop - 1]) <= _STEADY_RISE * before
        start, growth = stop, _GROWTH_ONCE_STEADY if steady else _GROWTH_WHILE_RISING
    return Columns(Entries.joined(parts), shift, float(followed_until), largest)


class _Cuts:
    """Stops each flow as early as it can, which is what makes noisy images cheap.

    Only bars that die between a cycle's floor and its bound can give it an entry that matters. The
    simplices of its image that are below both the floor and the births of those bars neither
    change such an entry nor raise the shift, so the flow is cut off there.
    """

    def __init__(self, chain_map: _core.ChainMap, target: Homology) -> None:
        self._chain_map = chain_map
        self._tolerance = target.tolerance
        self._births, self._deaths = target.bars.T
        self._maps: dict[float, _core.ChainMap] = {}

    def for_bars(
        self, bars: Integers, floor: float, bounds: Floats
    ) -> list[tuple[_core.ChainMap, Integers]]:
        """Chain maps, each with the bars that it serves. No floor may be below an earlier one."""
        if not len(bars):
            return []
        bounds = bounds + self._tolerance
        usual_bound = np.quantile(bounds, 1 - _DEEP_SHARE, method="lower")
        lasting = self._deaths > floor
        births = self._births = self._births[lasting]
        deaths = self._deaths = self._deaths[lasting]

        def level_for(bound: float) -> float:
            return float(births.min(initial=floor, where=deaths <= bound))

        level, lowest = level_for(usual_bound), level_for(bounds.max())
        if lowest >= _NEAR_CUT * level:
            return [(self._map_at(lowest), bars)]
        deep = bounds >= deaths[births < level].min()
        return [(self._map_at(level), bars[~deep]), (self._map_at(lowest), bars[deep])]

    def _map_at(self, level: float) -> _core.ChainMap:
        near = max((cut for cut in self._maps if _NEAR_CUT * level <= cut <= level), default=level)
        found = self._maps.pop(near, None) or self._chain_map.above(near, self._tolerance)
        self._maps = dict([*self._maps.items(), (near, found)][-_CUTS_KEPT:])
        return found
