"""The matrix kappa and the minimal shift, flowing only the cycles that can affect them."""

import math

import numpy as np

from eigenflow import _core
from eigenflow.algebra.matrices import Entries
from eigenflow.algebra.shift import Shift
from eigenflow.arrays import Flags, Floats, Integers, as_indices
from eigenflow.homology.space import Homology

_FIRST_BATCH = 16
_BATCH_GROWTH = 1.25
# To follow a flow further down than this share of the floor costs about as much as to finish it.
_LOWEST_LEVEL = 0.5


def flow_columns(
    chain_map: _core.ChainMap,
    source: Homology,
    target: Homology,
    threads: int,
    until: float | None = None,
) -> tuple[Entries, Shift, float]:
    """Kappa, the minimal shift, and the radius up to which that shift is exact.

    A cycle's floor is the shift at its birth, and its bound is a radius at which its image exists
    and bounds. If the floor has passed the bound, the image adds nothing to the shift or to any
    eigenspace.

    Once the shift has passed the last finite death, no image that bounds at all adds to an
    eigenspace, and the shift is left there; `until` follows it to a given radius instead.
    """
    births, deaths = source.bars.T
    bounds = source.core.bound_over_fillings(
        chain_map.image_radii(source.dim + 1, threads), threads
    )
    target_deaths = target.bars[:, 1]
    finite = np.isfinite(target_deaths)
    last_death = target_deaths.max(initial=0, where=finite) if until is None else math.inf
    may_last = np.isinf(bounds) & ~finite.all()
    sieve = _Sieve(chain_map, source, target, threads)
    count = len(births) if until is None else int(np.searchsorted(births, until, side="right"))
    shift = Shift(at_least_radius=source is target)
    parts = []
    followed_until = math.inf
    start = 0
    while start < count:
        stop = min(count, int(start * _BATCH_GROWTH) + _FIRST_BATCH)
        bars = start + np.flatnonzero(bounds[start:stop] > shift(births[start:stop]))
        start = stop
        idle = (shift(births[bars]) >= last_death) & ~may_last[bars]
        followed_until = births[bars[idle]].min(initial=followed_until)
        if not len(bars := bars[~idle]):
            continue
        floors = shift(births[bars])
        wanted = ~sieve.harmless(bars, floors, bounds[bars])
        bars, floors = bars[wanted], floors[wanted]
        if not len(bars):
            continue
        lists, reaches = chain_map.columns(
            source.core, target.core, as_indices(bars), floors, threads
        )
        part = Entries.of_columns(bars, lists)
        parts.append(part)
        shift = shift.covering(
            np.concatenate([births[bars], deaths[part.columns]]),
            np.concatenate([reaches, target_deaths[part.rows]]),
        )
    return Entries.joined(parts), shift, float(followed_until)


class _Sieve:
    """Rules cycles out by the first steps of their flow, which is what makes noisy images cheap.

    Only bars that die between a cycle's floor and its bound can give it an entry that matters. If
    its image flows to below both the floor and the births of those bars, it has no such entry and
    does not raise the shift.
    """

    def __init__(
        self, chain_map: _core.ChainMap, source: Homology, target: Homology, threads: int
    ) -> None:
        self._chain_map, self._source, self._threads = chain_map, source, threads
        self._tolerance = target.tolerance
        self._births, self._deaths = target.bars.T

    def harmless(self, bars: Integers, floors: Floats, bounds: Floats) -> Flags:
        """The floors must not fall from one call to the next."""
        floor, bounds = floors[0], bounds + self._tolerance
        lasting = self._deaths > floor
        self._births, self._deaths = self._births[lasting], self._deaths[lasting]
        early = self._births < _LOWEST_LEVEL * floor
        tried: Flags = bounds < self._deaths.min(initial=math.inf, where=early)
        if not tried.any():
            return tried
        birth = self._births.min(initial=math.inf, where=self._deaths <= bounds[tried].max())
        level = float(min(floor, birth - self._tolerance))
        beyond = self._chain_map.reaching_beyond(
            self._source.core, as_indices(bars[tried]), level, self._threads
        )
        return tried & ~np.isin(bars, beyond)
