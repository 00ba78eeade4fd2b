"""The rows of the input as a metric space: coordinates, perhaps periodic, or a distance matrix."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.errors import InputError
from eigenflow.sample.checks import SMALLEST_EXTENT, as_periods, as_points, column_ranges
from eigenflow.sample.transform import Transform

_LEAST_PERIOD_PER_EXTENT = 1e-6
_FEW_POINTS = 1000  # for which all pairs cost less than importing a tree


@dataclass(frozen=True)
class PointCloud:
    points: Floats  # wrapped into the periods; NaN in rows that are not usable
    periods: Floats  # 0 for an axis that does not wrap

    def __len__(self) -> int:
        return len(self.points)

    @property
    def period(self) -> tuple[float | None, ...] | None:
        """The periods as callers give them."""
        return tuple(each or None for each in self.periods.tolist()) if self.periods.any() else None

    def transformed(self, transform: Transform) -> "PointCloud":
        """A transform leaves the axes that wrap alone, and only projects where there are none."""
        points = transform(self.points)
        points.flags.writeable = False
        return PointCloud(points, self.periods[: points.shape[1]])

    def displacements(self, start: Floats, end: Floats) -> Floats:
        """The shortest vectors between coordinates."""
        steps = end - start
        for axis in np.flatnonzero(self.periods):
            steps[..., axis] -= self.periods[axis] * np.round(steps[..., axis] / self.periods[axis])
        return steps

    def distances_to(self, rows: Integers, coordinates: Floats) -> Floats:
        steps = self.displacements(np.take(self.points, rows, axis=0), coordinates)
        return np.asarray(np.sqrt(np.einsum("...i,...i", steps, steps)))

    def between(self, rows: Integers, others: Integers) -> Floats:
        """The distances of pairs of rows, broadcast against each other."""
        return self.distances_to(rows, np.take(self.points, others, axis=0))

    def neighbours(self, rows: Integers, count: int, threads: int) -> Integers:
        """For each of the rows, the places among them of its `count` nearest, itself included."""
        _, places = self._tree(rows).query(self.points[rows], range(1, count + 1), workers=threads)
        return np.asarray(places)

    def pairs_within(self, rows: Integers, distance: float) -> Integers:
        """Increasing pairs of places among the rows: all that are so close, and perhaps more."""
        if len(rows) <= _FEW_POINTS:
            return np.column_stack(np.triu_indices(len(rows), 1))
        return np.asarray(
            self._tree(rows).query_pairs(distance * (1 + 1e-9), output_type="ndarray")
        )

    def _tree(self, rows: Integers) -> Any:
        from scipy.spatial import KDTree

        return KDTree(self.points[rows], boxsize=self.periods if self.periods.any() else None)


@dataclass(frozen=True)
class DistanceCloud:
    distances: Floats

    def __len__(self) -> int:
        return len(self.distances)

    def between(self, rows: Integers, others: Integers) -> Floats:
        return self.distances[rows, others]

    def neighbours(self, rows: Integers, count: int, threads: int) -> Integers:
        return np.argsort(self.distances[np.ix_(rows, rows)], axis=1, kind="stable")[:, :count]

    def pairs_within(self, rows: Integers, distance: float) -> Integers:
        return np.argwhere(np.triu(self.distances[np.ix_(rows, rows)] <= distance, 1))


Cloud = PointCloud | DistanceCloud


def point_cloud(
    name: str, values: Any, period: Any, usable: Flags | None = None, period_name: str = "period"
) -> PointCloud:
    points = as_points(name, values, usable)
    periods = as_periods(period, points.shape[1], period_name)
    least, largest = column_ranges(points)
    extent = float(np.where(periods > 0, periods, largest - least).max())
    if 0 < extent < SMALLEST_EXTENT:
        raise InputError(f"{name} spans only {extent:.3g}; rescale the data to above 1e-100.")
    if periods.any() and periods[periods > 0].min() < _LEAST_PERIOD_PER_EXTENT * extent:
        raise InputError(
            f"{period_name} {periods[periods > 0].min():g} is less than a millionth of the longest "
            f"axis, {extent:g}; rescale the axes to similar lengths."
        )
    wrap(points, periods)
    for axis in np.flatnonzero(periods):
        # What the grid of the exact predicates cannot tell from a full period is zero.
        points[points[:, axis] > periods[axis] - extent * 2.0**-39, axis] = 0
    points.flags.writeable = False
    return PointCloud(points, periods)


def wrap(coordinates: Floats, periods: Floats) -> None:
    """Moves the coordinates into their periods, in place."""
    for axis in np.flatnonzero(periods):
        column = coordinates[:, axis]
        outside = (column < 0) | (column >= periods[axis])
        column[outside] %= periods[axis]


def points_of(cloud: Cloud) -> Floats | None:
    return cloud.points if isinstance(cloud, PointCloud) else None


def period_of(cloud: Cloud) -> tuple[float | None, ...] | None:
    return cloud.period if isinstance(cloud, PointCloud) else None
