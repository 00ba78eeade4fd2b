"""The map between two shapes: the exact method on their landmarks, then the rows as witnesses."""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.condensing.shapes import DrawnSide, Shape
from eigenflow.doubts import Doubt, Fault
from eigenflow.homology.maps import TotalMap
from eigenflow.inference.action import ActionData
from eigenflow.inference.verdict import find_verdict
from eigenflow.inference.witnesses import Forecast, examine
from eigenflow.options import Choice
from eigenflow.prepare.condensing.images import central_images
from eigenflow.prepare.condensing.neighbours import nearest
from eigenflow.reasons import Reason
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.sample import Sample, far_warning

# A landmark's image is the centre of so many images that its error is this share of the smallest
# class, but not of so many that they come from far along a loop.
_ERROR_AIMED_AT = 1 / 25
_LARGEST_SHARE_OF_ROWS = 1 / 16
_FEWEST_IMAGES, _MOST_IMAGES = 16, 256  # to outvote strays; beyond, the error hardly falls
# Rows farther from every landmark than this share of the smallest class are set aside.
_NEAR = 0.25
_CENTRAL_SHARE = 2 / 3  # leaves out as many strays as any rung but the last can drop
_NOTHING_TO_MAP = (Reason.NO_CLASS, Reason.NO_TARGET_CLASS)


@dataclass(frozen=True)
class Trial:
    source: Shape
    target: Shape
    mapping: TotalMap
    set_aside: Integers
    agreement: float | None
    doubt: Doubt | None

    @property
    def torn(self) -> Integers:
        """The landmarks that keep the exact method from confirming."""
        is_torn = self.doubt is not None and self.doubt.fault is Fault.TORN
        return self.doubt.rows if self.doubt and is_torn else self.set_aside[:0]


def _images_needed(shape: Shape, images: PointCloud, size: float, threads: int) -> int:
    most = max(1, min(int(_LARGEST_SHARE_OF_ROWS * len(images)), _MOST_IMAGES))
    _, near = nearest(shape.cloud, shape.landmarks.points[:200], _FEWEST_IMAGES, threads)
    scatter = float(np.quantile(central_images(images, near)[1], 0.8))
    return min(max(int((scatter / (_ERROR_AIMED_AT * size)) ** 2), _FEWEST_IMAGES), most)


def judge(
    side: DrawnSide,
    source: Shape,
    target: Shape,
    images: PointCloud,
    dims: tuple[int, ...],
    threads: int,
) -> Trial:
    """`images` are those of the rows of `side`, in the target's frame."""
    count = _images_needed(source, images, target.size, threads)
    distances, cells = nearest(source.landmarks, source.cloud.points, 1, threads)
    off, landed = nearest(target.landmarks, images.points, 1, threads)
    near = distances[:, 0] <= max(source.spacing, _NEAR * source.size)
    central = _is_central(source, distances[:, 0]) & _is_central(target, off[:, 0])
    first = _first_half(cells[:, 0])
    halves = [
        _centres(source, images, half, (2 * count + 2) // 3, threads) for half in (first, ~first)
    ]
    by_first, by_second = (
        _nearest_landmarks(target, half, threads)[cells[:, 0]] for half in halves
    )

    # Numbered in the order of the input, which for a recording is that of time.
    in_time = np.argsort(side.rows)
    forecast = Forecast(
        cloud=PointCloud(source.cloud.points[in_time], source.cloud.periods),
        rows=np.argsort(in_time)[near],
        target=target.landmarks,
        vertices=np.arange(len(target.rows)),
        images=landed[near, 0],
        foretold=np.where(first, by_second, by_first)[near],
        source_size=source.size,
        target_size=target.size,
        central=central[near],
        of_mean_images=target.of_mean_images,
        target_spacing=2 * target.cover,
    )
    testimony = examine(forecast, threads)
    centres = _centres(source, images, np.ones_like(first), count, threads)
    mapping = _landmark_map(side, source, target, centres)
    if testimony.doubt is None:
        doubt = _exact_doubt(
            mapping, [_landmark_map(side, source, target, half) for half in halves], dims
        )
    else:
        doubt = Doubt(testimony.doubt.fault, side.rows[in_time][testimony.doubt.rows])
    return Trial(source, target, mapping, np.sort(side.rows[~near]), testimony.agreement, doubt)


def unjudged(
    side: DrawnSide, source: Shape, target: Shape, images: PointCloud, fault: Fault
) -> Trial:
    """Where there is nothing to judge, the landmarks still show what was looked at."""
    centres = _centres(source, images, np.ones(len(images), dtype=bool), _FEWEST_IMAGES, 1)
    mapping = _landmark_map(side, source, target, centres)
    return Trial(source, target, mapping, side.rows[:0], None, Doubt(fault))


def _is_central(shape: Shape, distances: Floats) -> Flags:
    """Beside a loop there may be only strays, whose misses say nothing of the map on it."""
    return distances <= max(shape.spacing, float(np.quantile(distances, _CENTRAL_SHARE)))


def _centres(shape: Shape, images: PointCloud, among: Flags, count: int, threads: int) -> Floats:
    rows = np.flatnonzero(among)
    cloud = PointCloud(shape.cloud.points[rows], shape.cloud.periods)
    _, near = nearest(cloud, shape.landmarks.points, count, threads)
    return central_images(images, rows[near])[0]


def _nearest_landmarks(shape: Shape, places: Floats, threads: int) -> Integers:
    return nearest(shape.landmarks, places, 1, threads)[1][:, 0]


def _first_half(cells: Integers) -> Flags:
    """Every other row around each landmark, so that both halves cover all of a small sample."""
    first = np.zeros(len(cells), dtype=bool)
    first[np.argsort(cells, kind="stable")[::2]] = True
    return first


def _landmark_map(side: DrawnSide, source: Shape, target: Shape, centres: Floats) -> TotalMap:
    pairs, vertices = side.pairs, target.space.vertices
    landed = vertices.rows[vertices.nearest(np.ascontiguousarray(centres))]
    images = np.full(len(vertices.cloud), -1, dtype=np.int64)
    images[source.rows] = landed
    assert isinstance(vertices.cloud, PointCloud)
    moves = vertices.cloud.distances_to(landed, centres)
    # Landmarks with no class may be a speck at the centre of a cloud.
    far = far_warning(moves, vertices.extent) if pairs.is_self_map and target.sound else ()
    sample = Sample(
        cloud=source.space.vertices.cloud,
        target=vertices.cloud,
        images=images,
        target_rows=np.sort(target.rows),
        moved=float(moves.max()),
        trimmed=landed[:0],
        conflicts=np.empty((0, 2), dtype=np.int64),
        warnings=pairs.warnings + far,
        notes=pairs.notes,
        origin=pairs.origin,
        pairs=pairs,
        fitted=(pairs.fitted[0] + source.frame, pairs.fitted[1] + target.frame),
    )
    return TotalMap(sample, source.space, target.space)


def _exact_doubt(whole: TotalMap, halves: list[TotalMap], dims: tuple[int, ...]) -> Doubt | None:
    """Every dimension with classes on both sides must be confirmed, and alike on both halves."""
    found: dict[int, ActionData] = {}
    for dim in (dim for dim in dims if dim):
        verdict = find_verdict(whole, dim, Choice())
        if verdict.action is None and verdict.reason in _NOTHING_TO_MAP:
            continue
        if verdict.action is None or not verdict.action.confirmed:
            rows = () if verdict.action is None else (verdict.action.blocking_rows,)
            return Doubt(Fault.TORN, *rows)
        found[dim] = verdict.action
    if not found:
        return Doubt(Fault.NO_TARGET_CLASS)
    for half in halves:
        for dim, action in found.items():
            other = find_verdict(half, dim, Choice()).action
            if other is None or not np.array_equal(other.matrix, action.matrix):
                return Doubt(Fault.HALVES_DIFFER)
    return None
