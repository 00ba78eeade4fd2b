"""Functions from the points of a space to their angles."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.sample.cloud import Cloud, PointCloud
from eigenflow.sample.transform import unrolled

TURN = 2 * np.pi
# Weights of one block fit in the cache.
_WEIGHTS_AT_ONCE = 65536
# Lesser weights add nothing, and are slow to compute as they underflow.
_LEAST_EXPONENT = -60.0


class Chart(ABC):
    @abstractmethod
    def __call__(self, places: Floats | Integers) -> Floats:
        """Radians, for finite coordinates (m, d). For a distance matrix, for its rows (m,) or for
        distances (m, N) to them."""

    @property
    @abstractmethod
    def energy(self) -> Floats | None:
        """The inner products of the angles' gradients; None if the user gave the angles."""


@dataclass(frozen=True)
class AxisChart(Chart):
    """Where the loops go round axes that wrap, the coordinates are the angles."""

    radians_per_unit: Floats  # (d, k)

    def __call__(self, places: Floats | Integers) -> Floats:
        return np.asarray(places @ self.radians_per_unit)

    @property
    def energy(self) -> None:
        return None


@dataclass(frozen=True)
class KernelChart(Chart):
    """The circular mean of the angles of some nodes, under a Gaussian of the distance.

    It is smooth, and a point that lies off the loop gets the angle of the part nearest to it.
    """

    cloud: Cloud  # of the nodes alone if they have coordinates, or else of all rows
    nodes: Integers
    width: float
    arrows: Floats  # (nodes, 2k): each one's weight times the cosines, and then times the sines
    gradients: Floats
    mixing: Integers  # each row is an angle of the chart, as a combination of the nodes' angles

    def __call__(self, places: Floats | Integers) -> Floats:
        count = self.arrows.shape[1] // 2
        angles = np.empty((len(places), count))
        rows = max(_WEIGHTS_AT_ONCE // len(self.nodes), 64)
        for start in range(0, len(places), rows):
            sums = self.arrows.T @ self.weights(places[start : start + rows])
            angles[start : start + rows] = np.arctan2(sums[count:], sums[:count]).T
        return angles @ self.mixing.T

    @property
    def energy(self) -> Floats:
        return self.gradients

    def weights(self, places: Floats | Integers) -> Floats:
        """(nodes, m), with 1 for the node nearest to each place."""
        if isinstance(self.cloud, PointCloud):
            centre, anchors = self._anchors
            points = unrolled(np.asarray(places, dtype=np.float64), self.cloud.periods)
            exponents = anchors @ np.vstack(
                [(points - centre).T / self.width, np.ones(len(points))]
            )
        elif places.ndim == 2:
            exponents = -0.5 * (places[:, self.nodes].T / self.width) ** 2
        else:
            distances = self.cloud.between(self.nodes[:, None], places.astype(np.int64))
            exponents = -0.5 * (distances / self.width) ** 2
        exponents -= exponents.max(axis=0)
        np.maximum(exponents, _LEAST_EXPONENT, out=exponents)
        return np.asarray(np.exp(exponents, out=exponents))

    @cached_property
    def _anchors(self) -> tuple[Floats, Floats]:
        """-|x - a|² / 2 is x·a - |a|² / 2, but for a term that all nodes share."""
        assert isinstance(self.cloud, PointCloud)
        points = unrolled(self.cloud.points[self.nodes], self.cloud.periods)
        centre = points.mean(axis=0)
        scaled = (points - centre) / self.width
        return centre, np.column_stack([scaled, -0.5 * (scaled**2).sum(axis=1)])


def places_of(cloud: Cloud, rows: Integers) -> Floats | Integers:
    """Some rows as a chart takes them."""
    return cloud.points[rows] if isinstance(cloud, PointCloud) else rows


def centred(angles: Floats) -> Floats:
    """The same angles, between -π and π."""
    return np.asarray(angles - TURN * np.rint(angles / TURN))
