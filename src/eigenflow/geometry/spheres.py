"""Smallest enclosing and separating spheres, decided exactly on the points as given."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from eigenflow import _core
from eigenflow.arrays import Floats, Integers
from eigenflow.errors import InputError
from eigenflow.options import check_seed, one_of
from eigenflow.sample.checks import as_floats, as_points

_ALGORITHMS = ("move-to-front", "separate")


@dataclass(frozen=True, eq=False)
class Sphere:
    """A sphere, with the points that determine it.

    Attributes
    ----------
    centre : (d,) array
    radius : float
    support : int array
        The rows of at most d + 1 points whose smallest circumsphere it is. For a separating
        sphere, the rows of `excluded` are numbered after those of `enclosed`.
    """

    centre: Floats
    radius: float
    support: Integers


def smallest_enclosing_sphere(points: ArrayLike) -> Sphere:
    """The smallest sphere that has all points inside or on it, in expected linear time.

    Parameters
    ----------
    points : (N, d) array
        With d up to 6.

    Returns
    -------
    Sphere
        With the points that determine it.

    Examples
    --------
    >>> smallest_enclosing_sphere([[-1, 0], [0, 0.5], [1, 0]])
    Sphere(centre=array([0., 0.]), radius=1.0, support=array([0, 2]))
    """
    coordinates = as_points("points", points)
    sphere = _solve(coordinates, len(coordinates), move_to_front=True, seed=0)
    assert sphere is not None
    return sphere


def smallest_separating_sphere(
    enclosed: ArrayLike, excluded: ArrayLike, *, algorithm: str = "move-to-front", seed: int = 0
) -> Sphere | None:
    """The smallest sphere that holds some points and keeps others out, or None if none does.

    A point on the sphere counts as either, so a point that is in both sets lies on it. Ties are
    decided exactly, and only the centre and the radius are rounded.

    Parameters
    ----------
    enclosed : (m, d) array
        The paper's Q, with d up to 6.
    excluded : (n, d) array
        The paper's A. It may be empty.
    algorithm : "move-to-front" or "separate"
        Both take expected linear time, and give the same sphere.
    seed : int
        Decides the order in which the points are tried.

    Returns
    -------
    Sphere or None
        With the points that determine it. None if no sphere separates the two sets.

    Examples
    --------
    >>> edge = [[-1, 0], [1, 0]]
    >>> smallest_separating_sphere(edge, [[0, 0.5]])
    Sphere(centre=array([ 0.  , -0.75]), radius=1.25, support=array([0, 1, 2]))
    >>> print(smallest_separating_sphere(edge, [[0, 0.5], [0, -0.5]]))
    None
    """
    one_of("algorithm", algorithm, _ALGORITHMS)
    points = inside = as_points("enclosed", enclosed)
    outside = as_floats("excluded", excluded)
    if outside.size:
        outside = as_points("excluded", outside)
        if outside.shape[1] != inside.shape[1]:
            raise InputError(
                f"enclosed has shape {inside.shape} and excluded has shape {outside.shape}; "
                "give both one row for each point, with equally many columns."
            )
        points = np.vstack([inside, outside])
    return _solve(points, len(inside), algorithm == "move-to-front", check_seed(seed))


def _solve(points: Floats, enclosed: int, move_to_front: bool, seed: int) -> Sphere | None:
    if points.shape[1] > _core.MAX_DIMENSION:
        raise InputError(
            f"The points have {points.shape[1]} dimensions, and spheres are found in at most "
            f"{_core.MAX_DIMENSION}. Project them, or transpose them if each column is a point."
        )
    found = _core.separating_sphere(points, enclosed, move_to_front, seed)
    if found is None:
        return None
    centre, radius, support = found
    if not np.isfinite([*centre, radius]).all():
        raise InputError(
            "The sphere exists, but is too large for floating point, as the points that determine "
            "it are almost in one plane. Round the coordinates."
        )
    return Sphere(centre, radius, support.astype(np.int64))
