"""The pairs (x, f(x)) of the input, as they pass from one step of preparation to the next."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.errors import InputError
from eigenflow.sample import checks
from eigenflow.sample.cloud import Cloud, DistanceCloud, PointCloud, point_cloud, wrap
from eigenflow.sample.origin import Origin
from eigenflow.sample.signal import Rhythms, Signal
from eigenflow.sample.transform import Transform

_ROWS_COMPARED = 1000
# For the source and for the target: what leads from the input's coordinates to the present ones.
Fitted = tuple[tuple[Transform, ...], tuple[Transform, ...]]


@dataclass(frozen=True)
class Pairs:
    """Checked input: row i of `cloud` goes to `images[i]`, coordinates or a row of `target`.

    Rows are never renumbered. A step that leaves some out takes them off `rows`.
    """

    cloud: Cloud
    target: Cloud  # the same object for a self-map
    images: Floats | Integers
    rows: Integers  # those that can be used
    notes: tuple[str, ...] = ()  # how the pairs were made, in sentences
    origin: Origin = field(default_factory=Origin)  # the same for programs, as JSON values
    warnings: tuple[str, ...] = ()
    fitted: Fitted = ((), ())
    trimmed: Integers = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    target_rows: Integers | None = None  # where images may land, if not on `rows`
    times: Floats | None = None  # of each row, where the input has them
    smoothing: tuple[float, float] = (0.0, 0.0)  # the width of a Gaussian in time, in rows
    # For one series that is followed step by step, or for two: each side's own.
    signals: tuple[Signal, ...] = ()
    chosen: tuple[bool, ...] = ()  # whether its delays were left to eigenflow
    rhythms: tuple[Rhythms, ...] = ()
    waves: tuple[bool, bool] = (False, False)  # whether a side's points are its rhythms' waves

    @property
    def is_self_map(self) -> bool:
        return self.target is self.cloud

    @cached_property
    def is_series(self) -> bool:
        """Whether the rows follow each other in time: those of a series, or of two; or pairs in
        which each image is the point a few rows on."""
        if "step" in self.origin or "source_delays" in self.origin:
            return True
        rows = self.rows[:_ROWS_COMPARED]
        if not self.is_self_map or not isinstance(self.cloud, PointCloud) or len(rows) < 2:
            return False
        points, images = self.cloud.points[rows], self.images[rows]
        if images.ndim == 1:
            # Row numbers that go on from the last to the first close a curve.
            steps = self.images[self.rows] - self.rows
            return bool(steps[0] > 0 and np.median(steps) == steps[0] and steps.min() >= 0)
        later = np.flatnonzero((points[1:] == images[0]).all(axis=1)) + 1
        is_closed = (self.images[self.rows[-len(rows) :]] == points[0]).all(axis=1).any()
        return not is_closed and any(np.array_equal(points[k:], images[:-k]) for k in later[:1])


def self_map_pairs(
    points: Any,
    images: Any,
    period: Any,
    method: str,
    distance_matrix: bool | None = None,
) -> Pairs:
    cloud: Cloud = point_cloud("points", points, period)
    assert isinstance(cloud, PointCloud)
    if distance_matrix is None:
        distance_matrix = method == "rips" and checks.looks_like_distances(cloud.points)
    if distance_matrix and (method != "rips" or period is not None):
        raise InputError('A distance matrix needs method="rips" (--method rips), and no period.')
    shape = (len(cloud), 0 if distance_matrix else cloud.points.shape[1])
    places = checks.as_images(images, shape)
    if distance_matrix:
        cloud = DistanceCloud(checks.as_distances(cloud.points))
    elif places.ndim == 2:
        wrap(np.asarray(places, dtype=np.float64), cloud.periods)
    rows = np.arange(len(cloud))
    return Pairs(cloud, cloud, places, rows)


def two_space_pairs(source: Any, target: Any, source_period: Any, target_period: Any) -> Pairs:
    cloud = point_cloud("source", source, source_period, period_name="source_period")
    other = point_cloud("target", target, target_period, period_name="target_period")
    if len(cloud) != len(other):
        raise InputError(
            f"source has shape {cloud.points.shape} and target has shape {other.points.shape}; "
            "row i of one goes to row i of the other, so they need equally many rows."
        )
    rows = np.arange(len(cloud))
    return Pairs(cloud, other, rows, rows)
