"""The Lipschitz constant of a map between rows: the largest ratio over all pairs.

Coordinates are searched by branch and bound on pairs of nodes of a k-d tree.
"""

import math
from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.sample.cloud import Cloud, PointCloud

_LEAF_SIZE = 8
_MOST_TREE_DIMENSIONS = 10  # beyond which boxes rule out next to nothing
_NODE_PAIRS_AT_ONCE = 8192
_LEAF_PAIRS_AT_ONCE = 512
_CHILD_PAIRS = np.array([[[0, 0, 1, 1]], [[0, 1, 0, 1]]])
# An isometry's pairs all tie, up to rounding. Without this share none could be ruled out.
_ROUNDING = 1e-12


def lipschitz_constant(cloud: Cloud, rows: Integers, images: Integers) -> float:
    """For the map that takes `rows` to `images`. It is 0 if there is no pair."""
    if len(rows) < 2:
        return 0.0
    if isinstance(cloud, PointCloud) and cloud.points.shape[1] <= _MOST_TREE_DIMENSIONS:
        return _search_tree(cloud, rows, images)
    return max(
        _largest_ratio(cloud.between(images[[i]], images[:i]), cloud.between(rows[[i]], rows[:i]))
        for i in range(1, len(rows))
    )


def _largest_ratio(numerators: Floats, denominators: Floats) -> float:
    # A point paired with itself gives 0 / 0, which fmax passes over.
    with np.errstate(divide="ignore", invalid="ignore"):
        return float(np.fmax.reduce(numerators / denominators, axis=None, initial=0))


@dataclass(frozen=True)
class _Boxes:
    """The bounding boxes of a complete binary tree: node k has the children 2k and 2k + 1."""

    lows: Floats
    highs: Floats
    periods: Floats  # infinite for an axis that does not wrap

    @staticmethod
    def of_leaves(leaves: Floats, periods: Floats) -> "_Boxes":
        def heap(reduce: np.ufunc) -> Floats:
            levels = [reduce.reduce(leaves, axis=1)]
            while len(levels[0]) > 1:
                levels.insert(0, reduce(levels[0][0::2], levels[0][1::2]))
            return np.concatenate([levels[0], *levels])

        return _Boxes(heap(np.minimum), heap(np.maximum), np.where(periods > 0, periods, np.inf))

    def least_distances(self, pairs: Integers) -> Floats:
        gaps, spans = self._ranges(pairs)
        return _lengths(np.minimum(gaps, self.periods - spans))

    def greatest_distances(self, pairs: Integers) -> Floats:
        gaps, spans = self._ranges(pairs)
        return _lengths(np.minimum(spans, np.minimum(self.periods - gaps, self.periods / 2)))

    def _ranges(self, pairs: Integers) -> tuple[Floats, Floats]:
        """The least and the greatest difference along each axis, without wrapping."""
        lows, highs = self.lows.take(pairs, axis=0), self.highs.take(pairs, axis=0)
        ahead, behind = highs[0] - lows[1], highs[1] - lows[0]
        return np.maximum(-np.minimum(ahead, behind), 0), np.maximum(ahead, behind)


def _search_tree(cloud: PointCloud, rows: Integers, images: Integers) -> float:
    leaves = _leaves(cloud.points[rows])
    points, targets = cloud.points[rows[leaves]], cloud.points[images[leaves]]
    norm, residuals = _linear_part(cloud, points, targets)
    sources, reached, left = (
        _Boxes.of_leaves(each, cloud.periods) for each in (points, targets, residuals)
    )
    by_axis = [np.ascontiguousarray(each.T) for each in (targets, points)]

    def within_leaves(pairs: Integers) -> float:
        squared = max(
            _largest_ratio(*(_squared_distances(each, part, cloud.periods) for each in by_axis))
            for part in _batches(pairs, _LEAF_PAIRS_AT_ONCE)
        )
        return math.sqrt(squared)

    # Near neighbours usually attain the constant, or come close enough to rule out most pairs.
    best = within_leaves(np.tile(np.arange(len(leaves)), (2, 1)))
    # Any other two points lie in two sibling nodes. Going depth first keeps the stack short.
    stack = _batches(np.arange(2, 2 * len(leaves)).reshape(-1, 2).T, _NODE_PAIRS_AT_ONCE)
    while stack:
        pairs = stack.pop()
        allowed, distances = best * (1 + _ROUNDING), sources.least_distances(pairs)
        undecided = reached.greatest_distances(pairs) > allowed * distances
        pairs, distances = pairs[:, undecided], distances[undecided]
        if norm <= allowed:
            pairs = pairs[:, left.greatest_distances(pairs) > (allowed - norm) * distances]
        are_leaves = pairs[0] >= len(leaves)
        best = max(best, within_leaves(pairs[:, are_leaves] - len(leaves)))
        children = 2 * pairs[:, ~are_leaves, None] + _CHILD_PAIRS
        if children.size:
            stack += _batches(children.reshape(2, -1), _NODE_PAIRS_AT_ONCE)
    return best


def _batches(pairs: Integers, size: int) -> list[Integers]:
    return np.array_split(pairs, pairs.shape[1] // size + 1, axis=1)


def _squared_distances(by_axis: Floats, pairs: Integers, periods: Floats) -> Floats:
    """Between all points of each pair of leaves. The pairs go last, to make NumPy's loops long."""
    size = by_axis.shape[1]
    total = np.zeros((size, size, pairs.shape[1]))
    for coordinates, period in zip(by_axis, periods, strict=True):
        steps = coordinates.take(pairs[0], axis=1)[:, None] - coordinates.take(pairs[1], axis=1)
        if period:
            np.minimum(np.abs(steps, out=steps), period - steps, out=steps)
        total += np.square(steps, out=steps)
    return total


def _leaves(points: Floats) -> Integers:
    """(leaves, size): the places of the points in a k-d tree, some repeated to fill it evenly."""
    depth = ((len(points) - 1) // _LEAF_SIZE).bit_length()
    padded = math.ceil(len(points) / 2**depth) * 2**depth
    places = np.arange(padded)[None] % len(points)
    columns = np.ascontiguousarray(points.T)
    for _ in range(depth):
        coordinates = columns.take(places, axis=1)
        widest = np.ptp(coordinates, axis=2).argmax(axis=0)
        half = places.shape[1] // 2
        order = np.argpartition(coordinates[widest, np.arange(len(places))], half, axis=1)
        places = np.take_along_axis(places, order, axis=1).reshape(-1, half)
    return places


def _linear_part(cloud: PointCloud, points: Floats, targets: Floats) -> tuple[float, Floats]:
    """The norm of a linear map L that fits the sample, and what is left of each image.

    Whatever L is, |g(x) - g(y)| <= |L| |x - y| + |left(x) - left(y)|. This settles rotations and
    reflections, for which the boxes of the images rule out nothing.
    """
    periods, wraps = cloud.periods, cloud.periods > 0
    steps, image_steps = (
        cloud.displacements(each[:, :1], each[:, 1:]).reshape(-1, len(periods))
        for each in (points, targets)
    )
    linear = np.linalg.lstsq(steps, image_steps, rcond=1e-6)[0]
    # On a torus, L must take whole periods to whole periods.
    units = periods[wraps] / periods[wraps, None]
    linear[np.ix_(wraps, wraps)] = np.round(linear[np.ix_(wraps, wraps)] / units) * units
    linear[np.ix_(wraps, ~wraps)] = 0
    left = cloud.displacements((points - points[0, 0]) @ linear, targets - targets[0, 0])
    return float(np.linalg.norm(linear, 2)), left


def _lengths(vectors: Floats) -> Floats:
    return np.asarray(np.sqrt(np.einsum("ij,ij->i", vectors, vectors)))
