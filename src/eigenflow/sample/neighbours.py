"""Nearest rows, and means of rows, in a space whose axes may wrap."""

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.sample.cloud import PointCloud, wrap

# Beyond this many dimensions a k-d tree visits most points anyway, and all pairs are quicker.
_MOST_TREE_DIMENSIONS = 6
_QUERIES_AT_ONCE = 512


def nearest(
    cloud: PointCloud, queries: Floats, count: int, threads: int
) -> tuple[Floats, Integers]:
    """For each query, the distances and the places of its `count` nearest points, in order."""
    from scipy.spatial import KDTree

    count, points = min(count, len(cloud)), cloud.points
    if points.shape[1] > _MOST_TREE_DIMENSIONS and not cloud.periods.any():
        return _among_all_pairs(points, queries, count)
    box = cloud.periods if cloud.periods.any() else None
    tree = KDTree(points, 32, balanced_tree=False, boxsize=box)
    distances, places = tree.query(queries, count, workers=threads)
    return distances.reshape(len(queries), count), places.reshape(len(queries), count)


def _among_all_pairs(points: Floats, queries: Floats, count: int) -> tuple[Floats, Integers]:
    centre = points.mean(axis=0)
    # Single precision halves the time, and is plenty to rank neighbours by.
    unit = float(np.abs(points - centre).max()) or 1.0
    points, queries = (((each - centre) / unit).astype(np.float32) for each in (points, queries))
    norms = (points**2).sum(axis=1)
    distances, places = [], []
    for start in range(0, len(queries), _QUERIES_AT_ONCE):
        block = queries[start : start + _QUERIES_AT_ONCE]
        squares = (-2 * block) @ points.T
        squares += norms
        near = np.argpartition(squares, count - 1, axis=1)[:, :count]
        squares = np.take_along_axis(squares, near, axis=1) + (block**2).sum(axis=1)[:, None]
        order = np.argsort(squares, axis=1, kind="stable")
        distances.append(np.sqrt(np.maximum(np.take_along_axis(squares, order, axis=1), 0)))
        places.append(np.take_along_axis(near, order, axis=1))
    return unit * np.concatenate(distances, dtype=np.float64), np.concatenate(places)


def lengths(steps: Floats) -> Floats:
    return np.asarray(np.sqrt(np.einsum("...i,...i", steps, steps)))


def moved(cloud: PointCloud, starts: Floats, steps: Floats) -> Floats:
    """The ends of steps, within the periods."""
    ends = starts + steps
    wrap(ends, cloud.periods)
    # Rounding can wrap a tiny negative value on to the period itself.
    ends[(ends >= cloud.periods) & (cloud.periods > 0)] = 0
    return ends
