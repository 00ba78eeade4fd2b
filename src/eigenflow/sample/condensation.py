"""What a proposal did to a sample, for those who judge, describe, draw or store it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.pairs import Fitted, Pairs
from eigenflow.sample.transform import transformed


@dataclass(frozen=True)
class Condensation:
    pairs: Pairs  # as proposed: numbered as the input, but perhaps smoothed, or with fewer rows
    frames: Fitted  # from the coordinates of those pairs to those of the landmarks
    drawn: int  # how many rows the landmarks were made from
    set_aside: Integers  # those of them that lie far from every landmark
    resolutions: tuple[float, float]  # on each side, the radius of the least class that could show
    of_mean_images: bool  # whether the target shows its classes only on average
    tried: int = 1  # proposals, which share the judge's level
    averaged: int = 1  # the rows whose images made that of a landmark

    @cached_property
    def points(self) -> Floats:
        """By input row, as measured but in the coordinates of the landmarks; or NaN."""
        assert isinstance(self.pairs.cloud, PointCloud)
        return transformed(self.pairs.cloud.points, self.frames[0])

    @cached_property
    def image_points(self) -> Floats:
        return transformed(
            image_points(self.pairs, np.arange(len(self.pairs.cloud))), self.frames[1]
        )


def image_points(pairs: Pairs, rows: Integers) -> Floats:
    """The coordinates of the images of some rows, however they were given."""
    assert isinstance(pairs.target, PointCloud)
    images = pairs.images[rows]
    if images.ndim == 2:
        return np.asarray(images, np.float64)
    return pairs.target.points[images.astype(np.int64, copy=False)]
