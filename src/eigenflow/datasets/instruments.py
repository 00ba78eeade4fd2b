"""Samples as an instrument records them: a point and its image each have errors of their own."""

import numpy as np
from numpy.typing import ArrayLike

from eigenflow.arrays import Floats
from eigenflow.datasets.generators import LARGEST_FACTOR, checked_generator
from eigenflow.errors import InputError
from eigenflow.options import real_number, whole_number
from eigenflow.sample.checks import as_points

_STRAYS_REACH = 0.15  # beyond the range of each channel, as a share of it
# Spikes a row at rest and, typically, at the preferred angle; and how sharp the tuning is.
_RESTING, _PEAK, _SHARPNESS = 0.3, 8.0, 2.0


def measured(
    points: ArrayLike,
    images: ArrayLike,
    *,
    noise: float = 0.1,
    channels: int | None = None,
    strays: float = 0.0,
    seed: int = 0,
) -> tuple[Floats, Floats]:
    """A sample as an instrument would record it.

    Parameters
    ----------
    points, images : (n, d) arrays
        The true values.
    noise : float
        The standard deviation of the Gaussian error of each channel, drawn anew for each reading.
    channels : int, optional
        Mix the d coordinates into this many channels, by a random rotation that keeps lengths.
    strays : float
        The share of the points, and separately of the images, that are replaced by readings from
        anywhere in the range of the channels.
    seed : int

    Returns
    -------
    points, images : (n, channels) arrays

    Examples
    --------
    >>> import eigenflow as ef
    >>> exact = ef.datasets.circle_map(2000, noise=0)
    >>> ef.analyze(*measured(*exact, channels=30, strays=0.05)).action().degree
    2
    """
    sides = as_points("points", points), as_points("images", images)
    if sides[0].shape != sides[1].shape:
        raise InputError(
            f"points has shape {sides[0].shape} and images {sides[1].shape}; give equal shapes."
        )
    if not 0 <= real_number("strays", strays) <= 1:
        raise InputError(f"strays is {strays}; give a share from 0 to 1, such as 0.05 for 5%.")
    rows, width = sides[0].shape
    count = width if channels is None else whole_number("channels", channels, width)
    generator = checked_generator(rows, count, noise, seed)
    readings = np.stack(sides)
    if channels is not None:
        readings = readings @ np.linalg.qr(generator.normal(size=(count, width)))[0].T
    readings = generator.normal(readings, noise)
    least, most = readings.min(axis=(0, 1)), readings.max(axis=(0, 1))
    margin = _STRAYS_REACH * (most - least)
    for side in readings:
        spoilt = generator.choice(rows, round(strays * rows), replace=False)
        side[spoilt] = generator.uniform(least - margin, most + margin, (len(spoilt), count))
    return readings[0], readings[1]


def tuned_cells(
    n: int = 3000, *, cells: int = 60, degree: int = 2, seed: int = 0
) -> tuple[Floats, Floats]:
    """Spike counts of cells that each prefer an angle, before and after the angle is multiplied.

    The cells are like those for head direction: they differ in their peak rate, and their counts
    are Poisson.

    Parameters
    ----------
    n : int
        The number of rows, each at a random angle.
    cells : int
    degree : int
        The factor of the angle; -1 is a mirror image.
    seed : int

    Returns
    -------
    points, images : (n, cells) arrays

    Examples
    --------
    >>> import eigenflow as ef
    >>> ef.analyze(*tuned_cells(degree=-1)).action().degree
    -1
    """
    degree = whole_number("degree", degree, -LARGEST_FACTOR, LARGEST_FACTOR)
    generator = checked_generator(n, whole_number("cells", cells, 1), 0, seed)
    angles, preferred = (generator.uniform(0, 2 * np.pi, size) for size in ((n, 1), cells))
    peaks = _PEAK * generator.lognormal(0, 0.3, cells)

    def counts(angles: Floats) -> Floats:
        rates = _RESTING + peaks * np.exp(_SHARPNESS * (np.cos(angles - preferred) - 1))
        return np.asarray(generator.poisson(rates), dtype=np.float64)

    return counts(angles), counts(degree * angles)
