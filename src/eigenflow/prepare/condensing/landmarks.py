"""A ladder of smoothed copies of a cloud, and evenly spread landmarks on each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.prepare.condensing.neighbours import lengths, moved, nearest
from eigenflow.sample.cloud import PointCloud

# Each rung: how many rows are averaged, the share of the sparsest that is dropped, and whether a
# row is sparse beside its surroundings (which spares a thinly sampled part) or beside all rows.
_RUNGS = (
    (8, 0.02, True),
    (24, 0.15, True),
    (48, 0.04, False),
    (96, 0.30, True),
    (96, 0.30, False),
    (96, 0.70, False),
)
LAST_GENTLE_RUNG = 2  # up to here, few rows are dropped
# An average of more than this share of the rows would reach round a loop and shrink it.
_LARGEST_SHARE_AVERAGED = 1 / 16
_FEWEST_AVERAGED = 6
_ROWS_AVERAGED_FROM = 10_000  # more would shrink a neighbourhood far below the noise
_ROWS_SMOOTHED = 3_500  # several for each landmark
_SURROUNDINGS = 48  # their mean sparseness is steady to about 15%
# By the number of coordinates: enough for a surface, and a triangulation within about a second.
_MOST_LANDMARKS = (150, 300, 900, 500, 300, 200)
# Landmarks closer than this share of the extent add nothing, and a curve in four or more
# dimensions has a triangulation that grows as a power of their number.
_FINEST_SPACING = (1 / 300, 1 / 100, 1 / 80, 1 / 50, 1 / 20, 1 / 14)


@dataclass(frozen=True)
class Smoothed:
    """Some rows of a cloud, each moved to the mean of its neighbours."""

    places: Integers
    points: Floats
    neighbours: int
    pool: int  # the number of rows among which they were found
    error: float = 0.0  # differences below this are noise of the means


def ladder(cloud: PointCloud, threads: int, detail: int = 1) -> Iterator[Smoothed]:
    """The finest first. The rows of `cloud` are in random order.

    With more `detail`, so many times as many rows are smoothed.
    """
    pool = PointCloud(cloud.points[: min(detail, 2) * _ROWS_AVERAGED_FROM], cloud.periods)
    centres = pool.points[: detail * _ROWS_SMOOTHED]
    most = max(2, min(int(_LARGEST_SHARE_AVERAGED * len(pool)), _RUNGS[-1][0]))
    distances, near = nearest(pool, centres, most, threads)
    sums = np.cumsum(pool.displacements(centres[:, None], pool.points[near]), axis=1)
    _, around = nearest(
        PointCloud(centres, cloud.periods), centres, min(_SURROUNDINGS, most), threads
    )
    for wanted, share, relative in _RUNGS:
        count = min(wanted, near.shape[1])
        sparseness = lengths(distances[:, :count])
        if relative:
            sparseness = sparseness / (sparseness[around].mean(axis=1) + np.finfo(float).tiny)
        kept = np.flatnonzero(sparseness <= np.quantile(sparseness, 1 - share, method="higher"))
        # Means of two or three rows would only make clumps.
        count = count if count >= _FEWEST_AVERAGED else 1
        points = moved(pool, centres[kept], sums[kept, count - 1] / count)
        yield Smoothed(kept, points, count, len(pool))


def spread_out(cloud: PointCloud, closest: float, detail: float) -> tuple[Integers, float]:
    """The places of farthest points, and the distance within which they cover all others."""
    width = len(cloud.periods)
    squares_from = _squared_distances(cloud)
    squares = np.full(len(cloud), np.inf)
    chosen: list[int] = []
    place, least = 0, closest**2
    while len(chosen) < detail * _MOST_LANDMARKS[width - 1]:
        chosen.append(place)
        np.minimum(squares, squares_from(place), out=squares)
        squares[place] = 0
        place = int(squares.argmax())
        if len(chosen) == 1:
            least = max(least, squares[place] * _FINEST_SPACING[width - 1] ** 2 / detail)
        if squares[place] <= least:
            break
    return np.array(chosen), float(np.sqrt(max(squares[place], 0)))


def _squared_distances(cloud: PointCloud) -> Callable[[int], Floats]:
    """From the point at a place to all."""
    columns, periods = np.ascontiguousarray(cloud.points.T), cloud.periods[:, None]

    def round_angles(place: int) -> Floats:
        steps = np.abs(columns - columns[:, place, None])
        steps = np.where(periods > 0, np.minimum(steps, periods - steps), steps)
        return np.asarray(np.einsum("ij,ij->j", steps, steps))

    if periods.any():
        return round_angles
    # As one product, which is several times as quick.
    centred = columns - columns[:, :1]
    norms, ones = (centred**2).sum(axis=0), np.ones(len(cloud))
    left, right = np.vstack([-2 * centred, norms, ones]).T, np.vstack([centred, ones, norms])
    return lambda place: left[place] @ right
