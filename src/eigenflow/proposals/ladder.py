"""Smoothed copies of a cloud, from the finest to the one that keeps only its densest part."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.sample.centres import central_images
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.neighbours import lengths, moved, nearest

# Each rung: how many rows are averaged, the share of the sparsest that is dropped, and whether a
# row is sparse beside its surroundings (which spares a thinly sampled part) or beside all rows.
_RUNGS = ((8, 0.02, True), (24, 0.15, True), (96, 0.3, True), (96, 0.3, False), (96, 0.7, False))
# An average of more than this share of the rows would reach round a loop and shrink it.
LARGEST_SHARE_AVERAGED = 1 / 16
# Among fewer, no rows can be spared to average, or to drop.
FINEST_MEAN = _RUNGS[0][0]
FEW_ROWS = int(FINEST_MEAN / LARGEST_SHARE_AVERAGED)
_ROWS_SMOOTHED = 3_500  # several for each landmark


@dataclass(frozen=True)
class Smoothed:
    """Some rows of a cloud, each moved to the mean of its neighbours."""

    places: Integers
    points: Floats
    error: float = 0.0  # the standard error of the means, if the rows alone show nothing
    is_gentle: bool = True  # whether few rows were dropped


def ladder(cloud: PointCloud, threads: int, detail: int = 1) -> Iterator[Smoothed]:
    """The rows of `cloud` are in random order. `detail` times as many are smoothed."""
    if len(cloud) < FEW_ROWS:
        yield Smoothed(np.arange(len(cloud)), cloud.points)
        return
    centres = cloud.points[: detail * _ROWS_SMOOTHED]
    # From more, a neighbourhood would shrink far below the noise.
    pool = PointCloud(cloud.points[: 3 * len(centres)], cloud.periods)
    most = min(int(LARGEST_SHARE_AVERAGED * len(pool)), _RUNGS[-1][0])
    distances, near = nearest(pool, centres, most, threads)
    sums = np.cumsum(pool.displacements(centres[:, None], pool.points[near]), axis=1)
    around = near
    if len(pool) > len(centres):
        around = nearest(PointCloud(centres, cloud.periods), centres, most // 2, threads)[1]
    for wanted, share, relative in _RUNGS:
        count = min(wanted, near.shape[1])
        sparseness = lengths(distances[:, :count])
        if relative:
            sparseness = sparseness / (sparseness[around].mean(axis=1) + np.finfo(float).tiny)
        kept = np.flatnonzero(sparseness <= np.quantile(sparseness, 1 - share, method="higher"))
        points = moved(pool, centres[kept], sums[kept, count - 1] / count)
        yield Smoothed(kept, points, is_gentle=share <= _RUNGS[1][1])


def mean_images(points: PointCloud, images: PointCloud, threads: int) -> Smoothed:
    """The images of some rows, each as the centre of the images of its neighbours."""
    count = max(3, int(LARGEST_SHARE_AVERAGED * len(points) / 2))
    places = np.arange(min(_ROWS_SMOOTHED // 6, len(points)))
    near = nearest(points, points.points[places], count, threads)[1]
    centres, scatter = central_images(images, near)
    error = max(float(np.median(scatter)) / np.sqrt(count), np.finfo(float).tiny)
    return Smoothed(places, centres, error)
