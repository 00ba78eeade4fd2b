"""A change of coordinates that was fitted to a sample, and that new points can follow."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats

BENDS = ("none", "root", "log", "share")
_ANCHORS_BLENDED = 3
_ROWS_AT_ONCE = 8192


@dataclass(frozen=True)
class Transform:
    """Bends each value, takes `centre` off, divides by `scale`, and projects on `axes`.

    The bend "share" takes roots, divides by `scale`, and brings each row to unit length first.
    """

    centre: Floats
    scale: Floats
    axes: Floats | None = None  # one component in each column
    bend: str = "none"
    # First of all, each axis with one of these periods becomes a circle of that length.
    unrolls: Floats | None = None
    # In place of projecting, blend the rows of `axes` that belong to the nearest of these points.
    anchors: Floats | None = None
    falloff: Floats | None = None  # the weights of the nearest anchor, the next and so on

    def __call__(self, points: Floats) -> Floats:
        # In blocks, since a projection of many columns is far smaller than its input.
        starts = range(0, max(len(points), 1), _ROWS_AT_ONCE)
        return np.concatenate([self._of_block(points[k : k + _ROWS_AT_ONCE]) for k in starts])

    def _of_block(self, points: Floats) -> Floats:
        if self.unrolls is not None:
            points = unrolled(points, self.unrolls)
        if self.bend == "share":
            scaled = directions(bent(points, "root") / self.scale) - self.centre
        else:
            scaled = (bent(points, self.bend) - self.centre) / self.scale
        if self.axes is None:
            return scaled
        return scaled @ self.axes if self.anchors is None else self._blended(scaled)

    def _blended(self, points: Floats) -> Floats:
        from scipy.spatial.distance import cdist

        assert self.anchors is not None and self.axes is not None
        falloff = np.ones(_ANCHORS_BLENDED) if self.falloff is None else self.falloff
        squares = cdist(points, self.anchors, "sqeuclidean")
        near = np.argsort(squares, axis=1, kind="stable")[:, : len(falloff)]
        squares = np.take_along_axis(squares, near, axis=1) + np.finfo(float).tiny
        weights = falloff * squares[:, :1] / squares
        weights /= weights.sum(axis=1, keepdims=True)
        return np.asarray(np.einsum("ij,ijk->ik", weights, self.axes[near]))


def transformed(points: Floats, transforms: Iterable[Transform]) -> Floats:
    for transform in transforms:
        points = transform(points)
    return points


def bent(values: Floats, bend: str) -> Floats:
    """Bends are fitted to positive data, and put a later value below that at its edge."""
    if bend == "none":
        return values
    floored = np.maximum(values, np.finfo(float).tiny)
    return np.asarray(np.sqrt(floored) if bend == "root" else np.log(floored))


def directions(points: Floats) -> Floats:
    return np.asarray(points / np.linalg.norm(points, axis=1, keepdims=True).clip(1e-100))


def unrolled(points: Floats, periods: Floats) -> Floats:
    """With each angle as a point of a circle whose length is its period."""
    wraps = periods > 0
    if not wraps.any():
        return points
    radii = periods[wraps] / (2 * np.pi)
    angles = points[:, wraps] / radii
    return np.hstack([points[:, ~wraps], radii * np.cos(angles), radii * np.sin(angles)])
