"""Where the rows of a sample lie in a picture of two or three dimensions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.errors import InputError
from eigenflow.sample.cloud import Cloud, DistanceCloud, PointCloud, wrap
from eigenflow.sample.principal_axes import principal_axes
from eigenflow.sample.transform import unrolled
from eigenflow.views.scene.names import numbered_names

_MARGIN = 0.08
_ROWS_FOR_AXES = 5000
_ROWS_FOR_DISTANCES = 400
# A third principal axis below this share of the first shows less than its perspective hides.
_FLATNESS = 0.25
_TUBE = 0.4
# This share of the measured points may lie beyond each side, so that a stray shrinks no picture.
_BEYOND = 0.005


@dataclass(frozen=True)
class Measured:
    """Some of the rows from which landmarks were made, in the coordinates of their frame."""

    kept: Floats
    set_aside: Floats
    set_aside_count: int  # with those that are not shown


@dataclass(frozen=True)
class Frame:
    """Simplices are straight in `coordinates`. `bend`, if any, then rolls up the periodic axes."""

    coordinates: Floats  # by input row
    rows: Integers  # those that take part
    periods: Floats  # 0 for an axis that does not wrap
    labels: tuple[str, ...]  # of the axes of the picture; empty where they measure nothing
    bend: Callable[[Floats], Floats] | None = None
    remark: str = ""
    measured: Measured | None = None  # if `rows` are landmarks
    # From the cloud's coordinates to these, for further points; None for a distance matrix.
    locate: Callable[[Floats], Floats] | None = None

    @property
    def dimension(self) -> int:
        return len(self.labels)

    @property
    def walls(self) -> Floats:
        """The periods at which the picture is cut open."""
        return self.periods if self.bend is None else np.zeros(self.dimension)

    def place(self, coordinates: Floats) -> Floats:
        return coordinates if self.bend is None else self.bend(coordinates)

    @cached_property
    def places(self) -> Floats:
        return self.place(self.coordinates[self.rows])

    @cached_property
    def box(self) -> Floats:
        """The least and the greatest corner."""
        box = np.array([[column.min(), column.max()] for column in self.places.T]).T
        if self.measured is not None and len(self.measured.kept):
            bulk = np.quantile(self.place(self.measured.kept), [_BEYOND, 1 - _BEYOND], axis=0)
            box = np.array([np.minimum(box[0], bulk[0]), np.maximum(box[1], bulk[1])])
        return np.where(self.walls > 0, np.outer([0, 1], self.walls), box)

    @property
    def size(self) -> float:
        return float(np.ptp(self.box, axis=0).max()) or float(np.abs(self.box).max()) or 1.0

    @property
    def limits(self) -> Floats:
        return self.roomy(self.box + np.outer([-1, 1], self.walls == 0) * _MARGIN * self.size)

    def roomy(self, limits: Floats) -> Floats:
        """Widens any axis that would be too short for its labels."""
        sides = np.ptp(limits, axis=0)
        least = sides.max() * (0.2 if self.dimension == 2 else 0.5) * any(self.labels)
        return limits + np.outer([-0.5, 0.5], np.maximum(least - sides, 0) * (self.walls == 0))


def some_of(rows: Integers, most: int) -> Integers:
    """A fixed random choice. A stride could fall in step with a periodic recording."""
    if len(rows) <= most:
        return rows
    return np.sort(np.random.default_rng(0).choice(rows, most, replace=False))


def frame_of(
    cloud: Cloud,
    rows: Integers,
    room: int | None = None,
    embed: bool = False,
    names: Sequence[str] = (),
) -> Frame:
    """`room` is the dimension of the picture, if that is already settled."""
    if isinstance(cloud, PointCloud):
        names = names or numbered_names(len(cloud.periods))
    if embed:
        return _embedded(cloud, rows, room, names)
    if isinstance(cloud, DistanceCloud):
        places = _padded(_scaled(cloud.distances, rows), 3)
        frame = _projected(PointCloud(places, np.zeros(3)), rows, room)
        return replace(frame, remark="placed by multidimensional scaling", locate=None)
    count = len(cloud.periods)
    if count > (room or 3):
        return replace(_projected(cloud, rows, room), remark=f"projected from {count} dimensions")
    if count == 1 and cloud.periods.any() and room != 3:
        return _embedded(cloud, rows, room, names)
    labels = [
        name + f" (period {period:.4g})" * bool(period)
        for name, period in zip(names, cloud.periods, strict=True)
    ]
    room = room or max(count, 2)
    return replace(_straight(cloud, rows, room), labels=(*labels, *[""] * (room - count)))


def _straight(cloud: PointCloud, rows: Integers, width: int) -> Frame:
    """In the cloud's own coordinates, and zeros up to `width`."""

    def locate(points: Floats) -> Floats:
        wrap(points := points.copy(), cloud.periods)
        return _padded(points, width)

    periods = np.pad(cloud.periods, (0, width - len(cloud.periods)))
    return Frame(_padded(cloud.points, width), rows, periods, ("",) * width, locate=locate)


def _padded(points: Floats, width: int) -> Floats:
    missing = width - points.shape[1]
    return np.pad(points, [(0, 0), (0, missing)]) if missing else points


def _projected(cloud: PointCloud, rows: Integers, room: int | None) -> Frame:
    chosen = unrolled(cloud.points[some_of(rows, _ROWS_FOR_AXES)], cloud.periods)
    centre, (spreads, axes) = chosen.mean(axis=0), principal_axes(chosen)
    room = room or (3 if spreads[2] > _FLATNESS * spreads[0] else 2)

    def locate(points: Floats) -> Floats:
        return np.asarray((unrolled(points, cloud.periods) - centre) @ axes[:room].T)

    labels = tuple(numbered_names(room, "principal axis"))
    return Frame(locate(cloud.points), rows, np.zeros(room), labels, locate=locate)


def _scaled(distances: Floats, rows: Integers) -> Floats:
    """Classical scaling of some rows, with the others placed by their distances to those."""
    anchors = some_of(rows, _ROWS_FOR_DISTANCES)
    unit = distances[np.ix_(anchors, anchors)].max() or 1.0
    squares = (distances[:, anchors] / unit) ** 2
    squares -= squares[anchors].mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh(-squares[anchors] / 2)
    kept = np.flatnonzero(values > 1e-9)[-3:]
    return np.asarray(-squares / 2 @ (vectors[:, kept] / np.sqrt(values[kept])) * unit)


def _embedded(cloud: Cloud, rows: Integers, room: int | None, names: Sequence[str]) -> Frame:
    if not isinstance(cloud, PointCloud) or not cloud.periods.any() or len(cloud.periods) > 2:
        raise InputError(
            "embed=True rolls up a periodic line, a cylinder or a flat torus of two axes, and "
            "these points lie on none of those; leave it out."
        )
    periods = cloud.periods
    if len(periods) + 1 != (room or len(periods) + 1):
        kind = 'axes made with projection="3d"' if room == 2 else "flat axes"
        raise InputError(f"embed=True needs {kind} for these points; give such, or leave ax out.")
    # On a circle, the second coordinate is where repeated passes are drawn apart.
    flat = _straight(cloud, rows, 2)
    if len(periods) == 1:
        remark = f"{names[0]} (period {periods[0]:.4g}), rolled into a circle"
        return replace(flat, bend=partial(_on_circle, periods[0]), remark=remark)
    if periods.all():
        remark = f"{names[0]} runs round the hole, and {names[1]} round the tube"
        return replace(flat, labels=("",) * 3, bend=partial(_on_torus, periods), remark=remark)
    straight = int(periods.argmin())
    bend, remark = partial(_on_cylinder, periods.max(), straight), names[1 - straight]
    return replace(flat, labels=("", "", names[straight]), bend=bend, remark=f"{remark} runs round")


def _on_circle(period: float, coordinates: Floats) -> Floats:
    angles = coordinates[..., 0] * (2 * np.pi / period)
    radii = period / (2 * np.pi) + coordinates[..., 1]
    return np.stack([radii * np.cos(angles), radii * np.sin(angles)], axis=-1)


def _on_cylinder(period: float, straight: int, coordinates: Floats) -> Floats:
    radius = period / (2 * np.pi)
    angles, heights = coordinates[..., 1 - straight] / radius, coordinates[..., straight]
    return np.stack([radius * np.cos(angles), radius * np.sin(angles), heights], axis=-1)


def _on_torus(periods: Floats, coordinates: Floats) -> Floats:
    around, through = np.moveaxis(coordinates * (2 * np.pi / periods), -1, 0)
    radii = 1 + _TUBE * np.cos(through)
    places = [radii * np.cos(around), radii * np.sin(around), _TUBE * np.sin(through)]
    return np.asarray(np.stack(places, axis=-1) * periods.min() / (2 + 2 * _TUBE))
