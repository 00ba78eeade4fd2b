"""Principal components, for preparation and for pictures alike."""

import numpy as np

from eigenflow.arrays import Floats


def principal_axes(points: Floats) -> tuple[Floats, Floats]:
    """The singular values about the mean, largest first, and their axes as rows."""
    triangle = np.linalg.qr(points - points.mean(axis=0), mode="r")
    _, spreads, axes = np.linalg.svd(triangle, full_matrices=len(points) < 3)
    # The decomposition leaves the signs open; fixed ones give the same result everywhere.
    leading = axes[np.arange(len(axes)), np.abs(axes).argmax(axis=1)]
    return np.pad(spreads, (0, len(axes) - len(spreads))), axes * np.sign(leading)[:, None]
