"""Is the map whole? There is no place where the rows leave it together."""

import math

import numpy as np

from eigenflow.arrays import Integers
from eigenflow.judge import level
from eigenflow.judge.case import Case, Holes
from eigenflow.judge.following import Forecast
from eigenflow.judge.holes import UNEVEN
from eigenflow.judge.steps import SMALLEST_JUMP
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.neighbours import nearest

_MISSES_TRIED = 400  # a place with many misses is among so many
_MOST_NEIGHBOURS = 128


def leaving_together(case: Case, source: Holes, target: Holes, found: Forecast) -> Integers:
    """The places of misses that lie together, as those of a quick turn between two vertices do.

    The null is that misses are strays, whose share is uneven, but nowhere above that of shuffled
    images. Rows far from landmarks are left out, as around those there may be only strays.
    """
    from scipy.special import bdtrc

    reach = max(np.median(found.off), source.bars[:, 0].max())
    kept = np.flatnonzero(found.off <= (reach if case.mapping.sample.condensation else np.inf))
    places = np.flatnonzero(found.has_left[kept])
    if not len(places):
        return places
    # A turn among few rows leaves few misses, but lesser errors on both sides of them.
    least = max(UNEVEN * np.median(found.errors), 2 * target.size * math.sin(SMALLEST_JUMP / 2))
    strayed = found.has_left | (found.errors > least)
    missed = strayed[kept]
    places = places[:: len(places) // _MISSES_TRIED + 1]
    cloud, threads = source.space.vertices.cloud, case.mapping.machine.threads
    if isinstance(cloud, PointCloud):
        points = PointCloud(np.asarray(case.points[kept], dtype=np.float64), cloud.periods)
        near = nearest(points, points.points[places], _MOST_NEIGHBOURS + 1, threads)[1]
    else:
        apart = cloud.between(case.rows[kept[places], None], case.rows[kept])
        near = np.argsort(apart, axis=1, kind="stable")[:, : _MOST_NEIGHBOURS + 1]
    # The rows of one lap count as one.
    laps = source.laps if len(source.laps) == len(case.rows) else case.rows
    around = laps[kept][near]
    sizes, counts = (
        _distinct(np.where(each, around, around[:, :1])) for each in (True, missed[near])
    )
    elsewhere = strayed.sum() - np.cumsum(missed[near], axis=1) + 1
    usual = np.minimum(UNEVEN * elsewhere / len(found.missed), 0.5)
    chances = bdtrc(counts - 1, sizes, usual).min(axis=1, initial=1)
    order = np.argsort(chances, kind="stable")
    return np.asarray(kept[places[order[len(places) * chances[order] < level.LEVEL]]])


def _distinct(labels: Integers) -> Integers:
    """How many values other than its first each row has shown, up to each column."""
    order = np.argsort(labels, axis=1, kind="stable")
    is_new = np.empty(labels.shape, dtype=bool)
    np.put_along_axis(is_new, order, np.diff(np.sort(labels), prepend=-1) > 0, axis=1)
    return np.asarray(np.cumsum(is_new, axis=1) - 1)
