"""Where a place goes: the centre of the images of the rows around it."""

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.neighbours import lengths, moved

# Even where half of the images are strays, one of so many is good.
_CANDIDATES = 12
# Twice the median distance from a centre holds 94% of Gaussian noise in the plane.
_INLIERS = 2


def central_images(images: PointCloud, near: Integers) -> tuple[Floats, Floats]:
    """For each row of `near`, the centre of those images and their median distance from it.

    It starts from the tightest half. That ignores strays, and at a jump it takes one side, where a
    plain mean would make up a path between the two.
    """
    groups = images.points[near]
    radii = [
        _median(lengths(images.displacements(groups[:, place, None], groups)))
        for place in range(min(_CANDIDATES, near.shape[1]))
    ]
    centres = groups[np.arange(len(near)), np.argmin(radii, axis=0)]
    for width in (1, _INLIERS, _INLIERS):
        steps = images.displacements(centres[:, None], groups)
        distances = lengths(steps)
        scatter = _median(distances)
        # At a jump the local scatter spans both sides, so the usual one bounds it.
        window = width * np.minimum(scatter, np.median(scatter))
        inside = distances <= np.maximum(window, distances.min(axis=1))[:, None]
        mean = np.einsum("ij,ijk->ik", inside / inside.sum(axis=1, keepdims=True), steps)
        centres = moved(images, centres, mean)
    return centres, scatter


def _median(distances: Floats) -> Floats:
    middle = distances.shape[1] // 2
    return np.partition(distances, middle, axis=1)[:, middle]
