"""The distinct points among some rows, numbered whatever the order of the rows."""

import numpy as np

from eigenflow import _core
from eigenflow.arrays import Floats, Integers, as_indices
from eigenflow.sample.cloud import Cloud, PointCloud

# Bars no longer than this share of the extent are rounding, and are dropped.
TOLERANCE = 1e-11


class Vertices:
    """Rows with equal coordinates are one vertex, which the first of them names."""

    def __init__(self, cloud: Cloud, used: Integers, seed: int, threads: int) -> None:
        self.cloud = cloud
        self._threads = threads
        self.rows: Integers = used
        self.of_row = np.full(len(cloud), -1, dtype=np.int64)
        if isinstance(cloud, PointCloud):
            whole = len(used) == len(cloud)
            points = cloud.points if whole else cloud.points[used]
            self.point_set = _core.PointSet(points, cloud.periods.tolist(), seed, threads)
            self.tree = _core.KdTree(self.point_set)
            firsts = self.point_set.first_rows()
            self.rows = firsts.astype(used.dtype) if whole else used[firsts]
            self.of_row[slice(None) if whole else used] = self.point_set.vertex_of_row()
            self.extent = self.point_set.extent
        else:
            self.of_row[used] = np.arange(len(used))
            self.extent = float(cloud.distances.max())
        self.tolerance = TOLERANCE * self.extent

    def __len__(self) -> int:
        return len(self.rows)

    def moves(self, places: Floats | Integers, rows: Integers) -> tuple[Integers, Floats]:
        """For some rows of wrapped coordinates (m, d), the nearest vertex and its distance."""
        table = np.asarray(places, dtype=np.float64)
        return self.tree.nearest(table, as_indices(rows), self._threads)

    def nearest(self, places: Floats | Integers) -> Integers:
        """The vertex nearest to each of some wrapped coordinates (m, d) or rows (m,)."""
        if places.ndim == 2:
            return self.moves(places, np.arange(len(places)))[0]
        rows = places.astype(np.int64, copy=False)
        found = self.of_row[rows]
        missing = found < 0
        if missing.any() and isinstance(self.cloud, PointCloud):
            found[missing] = self.nearest(self.cloud.points[rows[missing]])
        elif missing.any():
            found[missing] = self.cloud.between(rows[missing, None], self.rows).argmin(axis=1)
        return found
