"""Principal components, for preparation and for pictures alike."""

import numpy as np

from eigenflow.arrays import Floats

# Up to here a full decomposition takes a moment; beyond, Lanczos iteration is quicker.
_MOST_DECOMPOSED = 600


def principal_axes(points: Floats) -> tuple[Floats, Floats]:
    """The singular values about the mean, largest first, and their axes as rows."""
    triangle = np.linalg.qr(points - points.mean(axis=0), mode="r")
    _, spreads, axes = np.linalg.svd(triangle, full_matrices=len(points) < 3)
    return np.pad(spreads, (0, len(axes) - len(spreads))), _oriented(axes)


def leading_axes(centred: Floats, count: int) -> tuple[Floats, Floats]:
    """The same for the first few alone: quicker, but with half the digits."""
    from scipy.sparse.linalg import svds

    rows, columns = centred.shape
    count = min(count, rows, columns)
    if min(rows, columns) > _MOST_DECOMPOSED and centred.any():
        start = np.random.default_rng(0).normal(size=min(rows, columns))
        _, spreads, axes = svds(centred, count, tol=1e-3, v0=start)
        order = np.argsort(-spreads, kind="stable")
        return spreads[order], _oriented(axes[order])
    if rows < columns:
        _, spreads, axes = np.linalg.svd(centred, full_matrices=False)
        return spreads[:count], _oriented(axes[:count])
    squares, axes = np.linalg.eigh(centred.T @ centred)
    return np.sqrt(np.maximum(squares[::-1][:count], 0)), _oriented(axes.T[::-1][:count])


def _oriented(axes: Floats) -> Floats:
    """A decomposition leaves the signs open; fixed ones give the same result everywhere."""
    leading = axes[np.arange(len(axes)), np.abs(axes).argmax(axis=1)]
    return np.asarray(axes * np.sign(leading)[:, None])
