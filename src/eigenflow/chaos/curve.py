"""A smooth curve through values and their images, by local parabolas (Cleveland, 1979)."""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers

# The rows that one parabola may take. With more than the last, its error would fall below the bias
# that noise in the values leaves, which no scatter shows.
WINDOWS = (8, 12, 18, 28, 42, 64)
# The scatter is measured over so many rows, which gives it to a seventh.
SCATTER_ROWS = 25
_MOST_TRIED = 512


@dataclass(frozen=True)
class Curve:
    values: Floats  # in increasing order
    images: Floats
    window: int
    misses: Floats  # of each image, from the curve through the other rows
    slopes: Floats
    variances: Floats  # of the images about the curve, near each row

    def at(self, places: Floats) -> tuple[Floats, Floats]:
        """Its height at each place, and the standard error of that."""
        rows, weights = _weights(self.values, places, self.window)
        level = weights[:, 0]
        errors = np.sqrt((level**2 * self.variances[rows]).sum(axis=1))
        return (level * self.images[rows]).sum(axis=1), errors


def fit_curve(values: Floats, images: Floats) -> Curve:
    """`values` must increase."""
    window = _window(values, images)
    misses, slopes, inflation = _left_out(values, images, np.arange(len(values)), window)
    return Curve(values, images, window, misses, slopes, _variances(misses**2 / inflation, slopes))


def _window(values: Floats, images: Floats) -> int:
    """The widest that foretells left-out rows as well as any, to within a standard error."""
    tried = np.arange(0, len(values), len(values) // _MOST_TRIED + 1)
    sizes = sorted({min(each, len(values)) for each in WINDOWS})
    misses = np.abs([_left_out(values, images, tried, size)[0] for size in sizes])
    excess = misses - misses[misses.mean(axis=1).argmin()]
    is_as_good = excess.mean(axis=1) <= excess.std(axis=1) / np.sqrt(len(tried))
    return int(np.max(sizes, where=is_as_good, initial=sizes[0]))


def _variances(squares: Floats, slopes: Floats) -> Floats:
    """By the likelier kind of noise: kicks, or errors of measurement, which slopes magnify."""
    near = windows(len(squares), np.arange(len(squares)), SCATTER_ROWS)
    gains = np.ones_like(slopes), 1 + slopes**2
    kinds = [gain * (squares / gain)[near].mean(axis=1) + np.finfo(float).tiny for gain in gains]
    return np.asarray(min(kinds, key=lambda each: float((np.log(each) + squares / each).sum())))


def windows(count: int, centres: Integers, size: int) -> Integers:
    """For each centre, so many consecutive rows about it, moved inward at the ends."""
    size = min(size, count)
    return np.clip(centres - size // 2, 0, count - size)[:, None] + np.arange(size)


def _left_out(
    values: Floats, images: Floats, own: Integers, window: int
) -> tuple[Floats, Floats, Floats]:
    """Each row's miss, the slope there, and how much the curve's own error adds to the miss."""
    rows, weights = _weights(values, values[own], window, own)
    heights, slopes = (weights * images[rows][:, None]).sum(axis=2).T
    return images[own] - heights, slopes, 1 + (weights[:, 0] ** 2).sum(axis=1)


def _weights(
    values: Floats, places: Floats, window: int, without: Integers | None = None
) -> tuple[Integers, Floats]:
    """The rows near each place, and the weights of their images in its height and in its slope."""
    ranks = np.interp(places, values, np.arange(len(values)))
    rows = windows(len(values), np.ceil(ranks).astype(np.int64), window)
    apart = np.abs(rows - ranks[:, None])
    kernel = 1 - (apart / (apart.max(axis=1, keepdims=True) + 1)) ** 2
    if without is not None:
        kernel[rows == without[:, None]] = 0
    offsets = values[rows] - places[:, None]
    reach = np.maximum(np.abs(offsets).max(axis=1, keepdims=True), np.finfo(float).tiny)
    offsets /= reach
    powers = np.stack([np.ones_like(offsets), offsets, offsets**2], axis=1)
    weighted = powers * kernel[:, None]
    # Rows at fewer than three places fix no parabola, and get the flattest one.
    normal = weighted @ powers.transpose(0, 2, 1) + np.diag([0, 1e-9, 1e-9])
    weights = np.linalg.inv(normal)[:, :2] @ weighted
    weights[:, 1] /= reach
    return rows, weights
