"""Counts in the order of time, each row blended with those before and after it.

The blend is of their roots, which evens out their noise.
"""

import numpy as np

from eigenflow.arrays import Floats

_ROWS_TRIED = 5000


def smoothing_width(values: Floats) -> float:
    """That of the Gaussian under which a row is best foretold by the others, in rows. It is 0 if
    the next rows do best, or if the rows have no order."""
    values = np.sqrt(values[:_ROWS_TRIED])
    values = values[~np.isnan(values).any(axis=1)]
    if len(values) < 2:
        return 0.0
    values = values - values.mean(axis=0)
    # Under the null of no order, the correlation of consecutive rows is 0 within 1 / sqrt(n).
    if (values[1:] * values[:-1]).sum() <= 3 * (values**2).sum() / np.sqrt(len(values)):
        return 0.0
    best, least, width = 0.0, np.inf, 0.5
    while width < np.sqrt(len(values)):
        error = float(((values - _blended(values, width, own=0)) ** 2).sum())
        if error >= least:
            break
        best, least, width = width, error, width * 2**0.5
    return best if best > 1 else 0.0


def smoothed(values: Floats, width: float) -> Floats:
    """In the units of the values. A row that holds a NaN stays so."""
    return _blended(np.sqrt(np.maximum(values, 0)), width, own=1) ** 2 if width else values


def _blended(values: Floats, width: float, own: float) -> Floats:
    from scipy.ndimage import convolve1d

    reach = int(np.ceil(3 * width))
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) / width) ** 2)
    weights[reach] = own
    known = ~np.isnan(values).any(axis=1, keepdims=True)
    sums, masses = (
        convolve1d(each, weights, axis=0, mode="constant")
        for each in (np.where(known, values, 0), known.astype(np.float64))
    )
    return np.asarray(sums / np.where(known, masses, np.nan))
