"""The pairs (x, f(x)) of the input, as they pass from one step of preparation to the next."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.errors import InputError
from eigenflow.sample import checks
from eigenflow.sample.cloud import Cloud, DistanceCloud, PointCloud, point_cloud, wrap
from eigenflow.sample.transform import Transform

# For the source and for the target: what leads from the input's coordinates to the present ones.
Fitted = tuple[tuple[Transform, ...], tuple[Transform, ...]]


@dataclass(frozen=True)
class Repetition:
    """How the series of one side repeats."""

    turns: int
    is_steady: bool
    is_closed: bool


@dataclass(frozen=True)
class Longer:
    """A second way to make pairs of a series whose delays were chosen."""

    rhythms: tuple[Repetition | None, ...]  # of each side that has a series of its own
    pairs: Callable[[tuple[bool, ...]], "Pairs"]  # with a long window on the sides that are marked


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
    origin: dict[str, Any] = field(default_factory=dict)  # the same for programs, as JSON values
    warnings: tuple[str, ...] = ()
    fitted: Fitted = ((), ())
    trimmed: Integers = field(default_factory=lambda: np.empty(0, dtype=np.int64))
    target_rows: Integers | None = None  # where images may land, if not on `rows`
    longer: Callable[[], Longer] | None = None
    times: Floats | None = None  # of each row, where the input has them

    @property
    def is_self_map(self) -> bool:
        return self.target is self.cloud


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
