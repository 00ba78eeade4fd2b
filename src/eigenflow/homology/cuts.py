"""The images of a batch of cycles, each flowed no further than its entries and its reach require.

A cycle's floor is the shift at its birth, and its bound is a radius at which its image exists and
bounds. Only bars that die between the two can give it an entry that matters. The simplices of its
image that are below both the floor and the births of those bars neither change such an entry nor
raise the shift, so the flow is cut off there. That is what makes noisy images cheap.

A long bar would pull the cut down to the spacing of the points. Two shortcuts go round it: most
cycles can be shown to bound before it dies, and the few that wind round it are read on a net.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from eigenflow import _core
from eigenflow.algebra.matrices import Entries
from eigenflow.arrays import Flags, Floats, Integers, as_indices
from eigenflow.homology.space import Homology

# This share of a batch may need a lower cut than the rest, and then gets one of its own.
_DEEP_SHARE = 0.1
# A cut that is a little lower than needed is worth keeping, for the flows that it remembers.
_NEAR_CUT = 0.8
_CUTS_KEPT = 4
# A bar is long if it is born before half the floor, and lasts this many times as long as the floor.
_LONG_BAR = 4
# The first shortcut pays from this many cycles on, and the second up to twice as many.
_MANY_CYCLES = 8
_FEWEST_BARS_FOR_NET = 2000


@dataclass(frozen=True)
class Flowed:
    """Part of what the images of some bars give."""

    entries: Entries
    bars: Integers
    reaches: Floats  # the largest radius in each image, if it is above the floor
    largest_coefficient: int


class CutFlows:
    def __init__(
        self,
        chain_map: _core.ChainMap,
        homologies: tuple[Homology, Homology],
        filler_radii: Floats,
        threads: int,
    ) -> None:
        """`filler_radii` are of the images of the simplices one dimension above the cycles."""
        source, target = homologies
        self._chain_map, self._threads = chain_map, threads
        self._cores, self._tolerance = (source.core, target.core), target.tolerance
        self._rows, self._row_deaths = target.bars, target.bars[:, 1]
        self._born, self._alive = 0, target.bars[:0]  # at the latest floor
        self._filler_radii, self._lowered_past = filler_radii, math.inf
        self._maps: dict[float, _core.ChainMap] = {}
        self.bounds = source.core.bound_over_fillings(filler_radii, threads)

    def flow(self, bars: Integers, floors: Floats) -> Iterator[Flowed]:
        """The floors must not fall, within a call or from one to the next."""
        floor = floors[0]
        births, deaths = self._alive_at(floor).T
        long = (births < floor / 2) & (deaths > _LONG_BAR * floor)
        death = float(deaths.min(initial=math.inf, where=long))
        if death < self._lowered_past and np.sum(self.bounds[bars] >= death) >= _MANY_CYCLES:
            self._lower_bounds(death)

        # Each cycle's entries are wanted for the rows that die up to its limit.
        limits = self.bounds[bars] + self._tolerance
        on_net = (limits >= death) & math.isfinite(death)
        if 0 < on_net.sum() <= 2 * _MANY_CYCLES and len(self._row_deaths) >= _FEWEST_BARS_FOR_NET:
            before = math.nextafter(death, 0)
            flowed, succeeded = self._on_net(bars[on_net], before)
            yield flowed
            limits[np.flatnonzero(on_net)[succeeded]] = before

        while len(bars):
            usual = np.quantile(limits, 1 - _DEEP_SHARE, method="lower")
            early = births < _NEAR_CUT * births.min(initial=floor, where=deaths <= usual)
            deep = (limits > usual) & (limits >= deaths.min(initial=math.inf, where=early))
            level = births.min(initial=floor, where=deaths <= limits[~deep].max())
            yield self._above(float(level), bars[~deep], floors[~deep], limits[~deep])
            bars, floors, limits = bars[deep], floors[deep], limits[deep]

    def _alive_at(self, floor: float) -> Floats:
        """The target's bars at a floor. One that is born later is not long, and lowers no cut."""
        before, self._born = self._born, bisect_left(self._rows[:, 0], floor, lo=self._born)
        parts = self._alive, self._rows[before : self._born]
        self._alive = np.concatenate([bars[np.flatnonzero(bars[:, 1] > floor)] for bars in parts])
        return self._alive

    def _lower_bounds(self, death: float) -> None:
        """A filling's image often reaches a death only because some simplex of it is stretched. A
        few steps of that simplex's flow show whether it keeps clear of the bar's hole."""
        level, self._lowered_past = death - 2 * self._tolerance, death
        source, radii = self._cores[0], self._filler_radii.copy()
        wide = as_indices(np.flatnonzero((radii > level) & np.isfinite(radii)))
        cut_map = self._chain_map.above(level, self._tolerance)
        radii[wide] = cut_map.carried_radii(source, wide, self._threads)
        self._filler_radii, self.bounds = radii, source.bound_over_fillings(radii, self._threads)

    def _on_net(self, bars: Integers, radius: float) -> tuple[Flowed, Flags]:
        """The entries in the rows that die after a radius, and for which bars they were found."""
        cut_map = self._map_at(float(self._alive[self._alive[:, 1] > radius, 0].min()))
        lists, reaches, largest = cut_map.lasting_columns(
            *self._cores, as_indices(bars), radius, self._threads
        )
        flowed = Flowed(Entries.of_columns(bars, lists), bars[:0], reaches[:0], largest)
        return flowed, np.isfinite(reaches)

    def _above(self, level: float, bars: Integers, floors: Floats, limits: Floats) -> Flowed:
        lists, reaches, largest = self._map_at(level).columns(
            *self._cores, as_indices(bars), floors, self._threads
        )
        found = Entries.of_columns(bars, lists)
        kept = self._row_deaths[found.rows] <= np.repeat(limits, np.diff(lists[0]))
        entries = Entries(found.rows[kept], found.columns[kept], found.values[kept])
        return Flowed(entries, bars, reaches, largest)

    def _map_at(self, level: float) -> _core.ChainMap:
        near = max((cut for cut in self._maps if _NEAR_CUT * level <= cut <= level), default=level)
        found = self._maps.pop(near, None) or self._chain_map.above(near, self._tolerance)
        self._maps = dict([*self._maps.items(), (near, found)][-_CUTS_KEPT:])
        return found
