"""Samples of maps of the interval, the circle, the torus, the sphere and the figure eight."""

from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike

from eigenflow.arrays import Floats
from eigenflow.datasets.generators import LARGEST_FACTOR, checked_generator
from eigenflow.errors import InputError
from eigenflow.options import one_of, real_number, whole_number
from eigenflow.sample.checks import as_floats


def circle_map(
    n: int = 200, *, degree: int = 2, noise: float = 0.1, dimension: int = 2, seed: int = 0
) -> tuple[Floats, Floats]:
    """Noisy points z near the unit circle, and their images ``z**degree``.

    Parameters
    ----------
    n : int
        The number of points.
    degree : int
        How many times the image goes round; negative for the other way.
    noise : float
        The standard deviation of the Gaussian noise on each coordinate of a point. The image is
        the power of the noisy point.
    dimension : int
        The number of coordinates. Those after the first two hold only noise, and go to 0.
    seed : int

    Returns
    -------
    points, images : (n, dimension) arrays

    Examples
    --------
    >>> import eigenflow as ef
    >>> ef.analyze(*circle_map(300, degree=-1)).action().degree
    -1
    """
    degree = whole_number("degree", degree, -LARGEST_FACTOR, LARGEST_FACTOR)
    generator = checked_generator(n, whole_number("dimension", dimension, 2), noise, seed)
    circle = _on_circles(generator.random((n, 1)))
    points = generator.normal(0, noise, (n, dimension))
    points[:, :2] += circle
    images = np.zeros_like(points)
    with np.errstate(all="ignore"):
        powers = (points[:, 0] + 1j * points[:, 1]) ** degree
    if not np.isfinite(powers).all():
        raise InputError(f"z**{degree} overflows at noise {noise}; lower the degree or the noise.")
    images[:, 0], images[:, 1] = powers.real, powers.imag
    return points, images


def torus_map(
    n: int = 2000,
    *,
    matrix: ArrayLike = ((2, 1), (1, 1)),
    embedding: str = "flat",
    noise: float = 0.0,
    seed: int = 0,
) -> tuple[Floats, Floats]:
    """Points with uniform angles x on a torus, and their images ``matrix @ x``.

    Parameters
    ----------
    n : int
        The number of points.
    matrix : (d, d) integers
        The action on loops. The default is Arnold's cat map.
    embedding : "flat", "r3" or "r4"
        "flat" gives the d angles in turns, to be analysed with ``period=1``. The others need
        d = 2: "r3" is a tube of radius 1 round a circle of radius 2, which the first angle follows,
        and "r4" is the product of two unit circles.
    noise : float
        The standard deviation of the Gaussian noise on each coordinate of a point or an image.
    seed : int

    Returns
    -------
    points, images : (n, d), (n, 3) or (n, 4) arrays

    Examples
    --------
    >>> import eigenflow as ef
    >>> ef.analyze(*torus_map(), period=1).action().matrix.tolist()
    [[2, 1], [1, 1]]
    """
    one_of("embedding", embedding, ("flat", "r3", "r4"))
    factors = _integer_matrix(matrix)
    if embedding != "flat" and len(factors) != 2:
        raise InputError(f'The embedding "{embedding}" needs a 2 by 2 matrix; use "flat".')
    generator = checked_generator(n, max(4, len(factors)), noise, seed)
    turns = generator.random((n, len(factors)))
    if embedding != "flat":
        embed = _on_tube if embedding == "r3" else _on_circles
        return _observed(embed(turns), embed(turns @ factors.T), noise, generator)
    points, images = _observed(turns, turns @ factors.T, noise, generator)
    # A tiny negative angle first rounds to 1.
    return points % 1 % 1, images % 1 % 1


def sphere_map(
    n: int = 1000,
    *,
    kind: str = "longitude",
    degree: int | None = None,
    noise: float = 0.0,
    seed: int = 0,
) -> tuple[Floats, Floats]:
    """Uniform points on the unit sphere, and their images. Analyse them with ``dims=2``.

    Parameters
    ----------
    n : int
        The number of points.
    kind : "longitude" or "antipodal"
        Multiply the longitude by `degree`, or send x to -x, which has degree -1.
    degree : int, optional
        2 by default for "longitude".
    noise : float
        The standard deviation of the Gaussian noise on each coordinate of a point or an image.
    seed : int

    Returns
    -------
    points, images : (n, 3) arrays

    Examples
    --------
    >>> import eigenflow as ef
    >>> ef.analyze(*sphere_map(kind="antipodal"), dims=2).action().degree
    -1
    """
    one_of("kind", kind, ("longitude", "antipodal"))
    if degree is not None:
        whole_number("degree", degree, -LARGEST_FACTOR, LARGEST_FACTOR)
    if kind == "antipodal" and degree not in (None, -1):
        raise InputError(f'The antipodal map has degree -1; use kind="longitude" for {degree}.')
    generator = checked_generator(n, 3, noise, seed)
    # By Archimedes, uniform heights give uniform area.
    turns, heights = generator.random((n, 1)), generator.uniform(-1, 1, (n, 1))
    widths = np.sqrt(1 - heights**2)
    points = np.hstack([widths * _on_circles(turns), heights])
    if kind == "antipodal":
        return _observed(points, -points, noise, generator)
    images = np.hstack([widths * _on_circles(turns * (2 if degree is None else degree)), heights])
    return _observed(points, images, noise, generator)


def figure_eight(
    n: int = 600, *, kind: str = "swap", noise: float = 0.02, seed: int = 0
) -> tuple[Floats, Floats]:
    """Points on two unit circles that touch at the origin, and their images.

    Parameters
    ----------
    n : int
        The number of points, half on each circle.
    kind : "swap" or "fold"
        Exchange the loops by a half turn, with eigenvalues 1 and -1, or lay the left loop on the
        right one, with eigenvalues 1 and 0.
    noise : float
        The standard deviation of the Gaussian noise on each coordinate of a point or an image.
    seed : int

    Returns
    -------
    points, images : (n, 2) arrays

    Examples
    --------
    >>> import eigenflow as ef
    >>> ef.analyze(*figure_eight(kind="fold")).action().eigenvalues
    (1, 0)
    """
    one_of("kind", kind, ("swap", "fold"))
    generator = checked_generator(n, 2, noise, seed)
    points = _on_circles(generator.random((n, 1)))
    points[:, 0] += np.where(np.arange(n) % 2, -1, 1)
    images = -points if kind == "swap" else np.column_stack([np.abs(points[:, 0]), points[:, 1]])
    return _observed(points, images, noise, generator)


def _integer_matrix(matrix: ArrayLike) -> Floats:
    factors = np.atleast_2d(as_floats("matrix", matrix))
    square = factors.size > 0 and factors.shape == (len(factors), len(factors))
    if not square or not ((factors == factors.round()) & (abs(factors) <= LARGEST_FACTOR)).all():
        raise InputError(
            "matrix must be square, of whole numbers up to a million, such as [[2, 1], [1, 1]]."
        )
    return factors


def _observed(
    points: Floats, images: Floats, noise: float, generator: np.random.Generator
) -> tuple[Floats, Floats]:
    return generator.normal(points, noise), generator.normal(images, noise)


def _on_circles(turns: Floats) -> Floats:
    """The cosine and the sine of each column in turn."""
    angles = 2 * np.pi * turns
    return np.stack([np.cos(angles), np.sin(angles)], axis=2).reshape(len(turns), -1)


def _on_tube(turns: Floats) -> Floats:
    x, y, outward, upward = _on_circles(turns).T
    return np.column_stack([(2 + outward) * x, (2 + outward) * y, upward])


def logistic_map(
    n: int = 4000, *, r: float = 3.9, noise: float = 0.0, seed: int = 0
) -> tuple[Floats, Floats]:
    """An orbit of x -> r x (1 - x), once it has settled. It is chaotic for most r above 3.57.

    Parameters
    ----------
    n : int
        The number of steps.
    r : float
        From 0 to 4.
    noise : float
        The standard deviation of an error that is added to each value, and does not move the orbit.
    seed : int

    Returns
    -------
    points, images : (n, 1) arrays
        Each image is the next point, so ``points[:, 0]`` is a series too.
    """
    generator = checked_generator(n, 1, noise, seed)
    if not 0 <= (r := real_number("r", r)) <= 4:
        raise InputError(f"r is {r}; give one from 0 to 4, for which the orbit stays in [0, 1].")
    settling = 200
    start = float(generator.uniform(0.1, 0.9))
    steps = accumulate(range(settling + n), lambda x, _: r * x * (1 - x), initial=start)
    orbit = np.fromiter(steps, float)[settling:, None] + generator.normal(0, noise, (n + 1, 1))
    return orbit[:-1].copy(), orbit[1:].copy()
