"""A change of coordinates that was fitted to a sample, and that new points can follow."""

from collections.abc import Iterable
from dataclasses import dataclass

from eigenflow.arrays import Floats


@dataclass(frozen=True)
class Transform:
    """Takes `centre` off, divides by `scale`, and projects on `axes` if there are any."""

    centre: Floats
    scale: Floats
    axes: Floats | None = None  # one component in each column

    def __call__(self, points: Floats) -> Floats:
        scaled = (points - self.centre) / self.scale
        return scaled if self.axes is None else scaled @ self.axes


def transformed(points: Floats, transforms: Iterable[Transform]) -> Floats:
    for transform in transforms:
        points = transform(points)
    return points
