"""The smoothest modes of the graph of nearest rows, in which a crumpled loop is round.

The density is divided out, as by Coifman and Lafon (2006), so they follow the shape alone.
"""

from dataclasses import replace

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.neighbours import nearest
from eigenflow.sample.transform import Transform

_MOST_NODES = 600  # their modes take a few hundredths of a second
# A row is tied to its two neighbours along a curve, and to one more that bridges a gap.
_FEWEST_TIES = 3
# More rows are noisy, and their ties reach along this share of a loop.
_SHARE_TIED = 1 / 24


def graph_modes(
    points: Floats, whole: Transform, components: Transform
) -> tuple[Transform, ...] | None:
    """Few rows are compared in the `whole` of their columns. Many are compared in their leading
    `components`, through some of them. None if the graph is in pieces."""
    from scipy.linalg import eigh
    from scipy.sparse.csgraph import connected_components

    assert components.axes is not None
    is_few = len(points) <= _MOST_NODES
    nodes = (whole if is_few else components)(points[:_MOST_NODES])
    count, width = nodes.shape
    tied = max(_FEWEST_TIES, int(_SHARE_TIED * count))
    near = nearest(PointCloud(nodes, np.zeros(width)), nodes, tied + 1, 1)[1]
    ties = np.zeros((count, count))
    np.put_along_axis(ties, near, 1, axis=1)
    ties = np.maximum(ties, ties.T)
    np.fill_diagonal(ties, 0)
    if count <= tied or connected_components(ties)[0] > 1:
        return None
    ties /= np.outer(ties.sum(axis=1), ties.sum(axis=1))
    masses = np.diag(ties.sum(axis=1))
    rates, modes = eigh(
        masses - ties, masses, subset_by_index=(1, min(2 * _FEWEST_TIES, count - 1))
    )
    # A loop takes two modes. The quicker ones count for less, as in a graph's resistances.
    axes = modes / np.sqrt(np.maximum(rates, rates[1]))
    if is_few:
        return (replace(whole, axes=axes, anchors=nodes),)
    return components, Transform(
        np.zeros(width), np.ones(width), axes, anchors=nodes, falloff=np.linspace(1, 0, tied, False)
    )
