"""What is laid before the judge: the rows, in the coordinates in which the exact method worked."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.homology.maps import FiltrationMap
from eigenflow.homology.space import Space
from eigenflow.inference.classes import sizes_of
from eigenflow.inference.integral import PRIMES
from eigenflow.options import Options
from eigenflow.sample.choosing import drawn, spread_out
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.condensation import image_points
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.transform import transformed

# So many give each of a thousand landmarks twenty rows. They find the landmarks and answer first;
# if they agree, all rows are asked about their images.
ROWS_DRAWN = 20_000
_PLACES_ON_A_CYCLE = 24
# In radii of a loop: a visit to a place begins within this, and ends at twice the distance.
NEAR = 0.7

# Coordinates (m, d), or rows (m,) of a distance matrix.
Places = Floats | Integers


def arrivals(away: Floats) -> Integers:
    """The rows at which a path comes to a place, from its distances in radii of a loop."""
    telling = np.flatnonzero((away < NEAR) | (away > 2 * NEAR))
    is_near = away[telling] < NEAR
    return telling[np.diff(is_near, prepend=False) & is_near]


@dataclass(frozen=True, eq=False)
class Holes:
    """Some classes of one side, and the places of some rows."""

    space: Space
    dim: int
    classes: Integers
    places: Places
    cutoff: float = math.inf

    @cached_property
    def bars(self) -> Floats:
        return self.space.homology(self.dim, PRIMES[0]).bars[self.classes]

    @cached_property
    def sizes(self) -> Floats:
        return sizes_of(np.minimum(self.bars, self.cutoff), self.space.vertices.cloud)

    @property
    def size(self) -> float:
        return float(self.sizes.min())

    @cached_property
    def cycles(self) -> list[Integers]:
        """The vertices of each, by row."""
        chains = self.space.cycles(self.dim, PRIMES[0], self.classes)
        return [np.unique(chains[k].simplices) for k in range(len(self.classes))]

    @cached_property
    def rims(self) -> list[Floats]:
        """For each class, the distances from places all round it to the rows."""
        return [self.rim(cycle) for cycle in self.cycles]

    def rim(self, cycle: Integers) -> Floats:
        from scipy.spatial.distance import cdist

        cloud = self.space.vertices.cloud
        rows = spread_out(cloud, cycle, _PLACES_ON_A_CYCLE)
        if isinstance(cloud, PointCloud) and not cloud.periods.any():
            return np.asarray(cdist(cloud.points[rows], self.places))
        return self.distances(rows[:, None], self.places)

    @cached_property
    def laps(self) -> Integers:
        """For rows that come back to some place of a loop throughout, how often they have so far.
        For any others, their own numbers: each is then as good as a lap."""
        rows = np.arange(len(self.places))

        def longest_wait(starts: Integers) -> int:
            return int(np.diff(starts, prepend=0, append=len(rows)).max())

        starts = min((arrivals(away / self.size) for away in self.rims[0]), key=longest_wait)
        is_once = longest_wait(starts) > len(rows) / 3
        return rows if is_once else np.searchsorted(starts, rows, "right")

    def distances(self, vertices: Integers, places: Places) -> Floats:
        """From vertices, by row, to places, broadcast against each other."""
        cloud = self.space.vertices.cloud
        if isinstance(cloud, PointCloud):
            return cloud.distances_to(vertices, np.asarray(places, dtype=np.float64))
        return cloud.between(vertices, places.astype(np.int64))

    def nearest(self, places: Places) -> Integers:
        """The vertex nearest to each place, by row."""
        vertices = self.space.vertices
        return vertices.rows[vertices.nearest(places)]


@dataclass(frozen=True, eq=False)
class Case:
    mapping: FiltrationMap
    options: Options
    rows: Integers  # in the order of the input
    points: Places
    images: Places

    @property
    def pairs(self) -> Pairs:
        return _asked(self.mapping)

    def with_all_rows(self) -> "Case":
        if len(self.rows) == len(self.pairs.rows):
            return self
        return _case(self.mapping, self.options, self.pairs.rows)


def make_case(mapping: FiltrationMap, options: Options) -> Case:
    return _case(mapping, options, np.sort(drawn(_asked(mapping).rows, ROWS_DRAWN, options.seed)))


def _asked(mapping: FiltrationMap) -> Pairs:
    sample = mapping.sample
    return sample.pairs if sample.condensation is None else sample.condensation.pairs


def _case(mapping: FiltrationMap, options: Options, rows: Integers) -> Case:
    pairs, condensation = _asked(mapping), mapping.sample.condensation
    if not isinstance(pairs.cloud, PointCloud):
        return Case(mapping, options, rows, rows, pairs.images[rows])
    frames = ((), ()) if condensation is None else condensation.frames
    points, images = pairs.cloud.points, pairs.images
    # A copy of all rows, in many columns, would take longer than to ask them.
    if len(rows) < len(points) or images.ndim == 1:
        points, images = points[rows], image_points(pairs, rows)
    images = transformed(np.asarray(images, dtype=np.float64), frames[1])
    return Case(mapping, options, rows, transformed(points, frames[0]), images)
