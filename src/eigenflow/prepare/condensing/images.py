"""Where a landmark goes: the centre of the images of the rows around it."""

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.prepare.condensing.landmarks import Smoothed
from eigenflow.prepare.condensing.neighbours import lengths, moved, nearest
from eigenflow.sample.cloud import PointCloud

# Even where half of the images are strays, one of so many is good, and so many can tell which.
_CANDIDATES, _VOTERS = 12, 48
_REFINEMENTS = 3  # the centre hardly moves after these
# Twice the median distance from a centre holds 94% of Gaussian noise in the plane.
_INLIERS = 2
_USUAL = 0.75  # a quantile that a jump, which touches few landmarks, does not reach
_MEANS = 600  # twice the landmarks of the plane
# The rows of one mean come from this share of the source.
_SHARE_IN_A_MEAN = 1 / 40


def central_images(images: PointCloud, near: Integers) -> tuple[Floats, Floats]:
    """For each row of `near`, the centre of those images and their median distance from it.

    It starts from the tightest half. That ignores strays, and at a jump it takes one side, where a
    plain mean would make up a path between the two.
    """
    groups = images.points[near]
    voters = groups[:, :_VOTERS]
    radii = [
        _median(lengths(images.displacements(groups[:, place, None], voters)))
        for place in range(min(_CANDIDATES, near.shape[1]))
    ]
    centres = groups[np.arange(len(near)), np.argmin(radii, axis=0)]
    for width in (1, *[_INLIERS] * _REFINEMENTS):
        steps = images.displacements(centres[:, None], groups)
        distances = lengths(steps)
        scatter = _median(distances)
        # At a jump the local scatter spans both sides, so the usual one bounds it.
        window = width * np.minimum(scatter, np.quantile(scatter, _USUAL))
        inside = distances <= np.maximum(window, distances.min(axis=1))[:, None]
        mean = np.einsum("ij,ijk->ik", inside / inside.sum(axis=1, keepdims=True), steps)
        centres = moved(images, centres, mean)
    return centres, scatter


def mean_images(points: PointCloud, images: PointCloud, threads: int) -> Smoothed:
    """The images of some rows, each as the centre of the images of its neighbours."""
    count = max(3, int(_SHARE_IN_A_MEAN * len(points)))
    places = np.arange(min(_MEANS, len(points)))
    centres, scatter = central_images(
        images, nearest(points, points.points[places], count, threads)[1]
    )
    error = 2 * float(np.median(scatter)) / np.sqrt(count)
    return Smoothed(places, centres, count, len(points), max(error, np.finfo(float).tiny))


def _median(distances: Floats) -> Floats:
    middle = distances.shape[1] // 2
    return np.partition(distances, middle, axis=1)[:, middle]
