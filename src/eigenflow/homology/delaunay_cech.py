"""The Delaunay–Čech filtration of a point cloud, within its limits."""

import numpy as np

from eigenflow import _core
from eigenflow.errors import InputError
from eigenflow.homology.space import Space
from eigenflow.machine import Machine, memory_budget
from eigenflow.sample.cloud import Cloud, PointCloud
from eigenflow.sample.vertices import Vertices

# Roughly the simplices of each dimension per point, for points that fill 1 to 6 dimensions.
_SIMPLICES_PER_POINT = (
    (1, 1),
    (1, 3, 2),
    (1, 8, 14, 7),
    (1, 19, 65, 80, 32),
    (1, 45, 270, 560, 510, 170),
    (1, 100, 1000, 3300, 5000, 3500, 1000),
)
_BYTES_PER_SIMPLEX = 80
_BYTES_PER_CORNER = 20

_RIPS = 'use method="rips" with landmarks=200 (--method rips --landmarks 200)'


def check_dimension(cloud: Cloud) -> None:
    assert isinstance(cloud, PointCloud)
    dimension = cloud.points.shape[1]
    if dimension > _core.MAX_DIMENSION:
        transposed = " If each column is a point, transpose the array." * (dimension > len(cloud))
        raise InputError(
            f"The points have {dimension} dimensions, and the Delaunay–Čech method takes at most "
            f"{_core.MAX_DIMENSION}. Leave out denoise=False (--no-denoise) and ask for loops or "
            "voids, or project them on a few principal components with project=3 (--project 3), "
            f"or {_RIPS}.{transposed}"
        )
    if np.count_nonzero(cloud.periods) > _core.MAX_PERIODIC_AXES:
        raise InputError(
            f"{np.count_nonzero(cloud.periods)} axes wrap, and the Delaunay–Čech method takes at "
            f"most {_core.MAX_PERIODIC_AXES} such. Leave some out, or {_RIPS}."
        )


def delaunay_cech_space(vertices: Vertices, top: int, machine: Machine) -> Space:
    """The simplices up to dimension `top`."""
    assert isinstance(vertices.cloud, PointCloud)
    periods = vertices.cloud.periods
    with (
        machine.stage("triangulation"),
        memory_budget(
            f"The triangulation of {len(vertices):,} points in {len(periods)} dimensions",
            _expected_bytes(len(vertices), periods.tolist(), top),
            f"Take fewer points or fewer dimensions (--project), or {_RIPS}.",
        ) as budget,
    ):
        filtration = _core.Triangulation(
            vertices.point_set, vertices.tree, top, budget, machine.threads
        )
    return Space(vertices, filtration, machine)


def _expected_bytes(count: int, periods: list[float], top: int) -> float:
    dimension, wrapping = len(periods), np.count_nonzero(periods)
    per_point = _SIMPLICES_PER_POINT[dimension - 1]
    # A torus is triangulated with a margin of copies, a cylinder with whole copies.
    margin = 2 * ((np.log(count) + 4) / count) ** (1 / dimension) if wrapping == dimension else 1
    cells = count * per_point[-1] * (1 + 2 * min(margin, 1)) ** wrapping
    simplices = count * sum(per_point[: top + 1])
    return float(cells * (dimension + 1) * _BYTES_PER_CORNER + simplices * _BYTES_PER_SIMPLEX)
