"""The smoothest modes of a graph of near rows, in which a crumpled loop is round.

The density is divided out, as by Coifman and Lafon (2006), so they follow the shape alone.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.proposals.ladder import FEW_ROWS
from eigenflow.sample.transform import Transform

MODES = 3  # two for the loop, and one that lifts a crossing
_MOST_NODES = 600  # their modes take a few hundredths of a second
# A row is tied to its neighbours along this share of a loop, and at least to three.
_SHARE_TIED = 1 / 24


def graph_modes(
    points: Floats, whole: Transform, components: Transform
) -> Iterator[tuple[Transform, ...]]:
    """All rows are compared in the `whole` of their columns, or some of many in their leading
    `components`."""
    from scipy.spatial.distance import pdist, squareform

    has_all = len(points) <= _MOST_NODES
    nodes = (whole if has_all else components)(points[:_MOST_NODES])
    distances = squareform(pdist(nodes))
    near: Integers = np.argsort(distances - np.eye(len(nodes)), axis=1, kind="stable")[:, 1:]
    tied = max(MODES, int(_SHARE_TIED * len(nodes)))
    # Rows that repeat each other use ties up, so there may be up to twice as many.
    usual = [near[:, :k] for k in range(tied, 2 * tied, tied // MODES)]
    ways: list[list[Integers]]
    if len(points) < FEW_ROWS:
        ways, count, tried = [[_along_a_curve(distances, near)], usual], MODES, None
    else:
        # Further modes tell whether the first have flattened a surface.
        ways, count, tried = [usual, *_fewer_ties(near, tied)], 2 * MODES, 1
    found = filter(None, (next(_connected(graphs, count), None) for graphs in ways))
    for axes, ties in sorted(found, key=lambda each: _unroundness(each[0]))[:tried]:
        if has_all:
            yield (replace(whole, axes=axes, anchors=nodes),)
        else:
            zeros, falloff = np.zeros(nodes.shape[1]), np.linspace(1, 0, ties, endpoint=False)
            yield components, Transform(zeros, zeros + 1, axes, anchors=nodes, falloff=falloff)


def _fewer_ties(near: Integers, tied: int) -> list[list[Integers]]:
    """For a crumpled loop, down to the logarithm that keeps a graph in one piece."""
    counts = np.geomspace(np.log2(len(near)), tied, MODES, endpoint=False).astype(np.int64)
    return [[near[:, :count]] for count in counts]


def _connected(graphs: list[Integers], count: int) -> Iterator[tuple[Floats, int]]:
    """The modes of each such graph, with the ties of a row."""
    return ((modes, near.shape[1]) for near in graphs if (modes := _modes(near, count)) is not None)


def _unroundness(modes: Floats) -> float:
    """The first two modes of a single loop are its cosine and sine. A wrong tie dents them."""
    radii = np.hypot(*modes.T[:2])
    return float(radii.std() / radii.mean())


def _along_a_curve(distances: Floats, near: Integers) -> Integers:
    """Each row's nearest, and its nearest on the other side: the first that is nearer to it than
    to that one (Dey and Kumar 1999). Unlike a fixed number, these seldom cut across the loop."""
    rows = np.arange(len(near))
    is_beyond = distances[rows[:, None], near] < distances[near[:, :1], near]
    return np.column_stack([near[:, 0], near[rows, is_beyond.argmax(axis=1)]])


def _modes(near: Integers, count: int) -> Floats | None:
    """None if the graph is in pieces."""
    from scipy.linalg import eigh
    from scipy.sparse.csgraph import connected_components

    ties = np.zeros((len(near), len(near)))
    np.put_along_axis(ties, near, 1, axis=1)
    ties = np.maximum(ties, ties.T)
    if len(near) <= count or connected_components(ties)[0] > 1:
        return None
    ties /= np.outer(ties.sum(axis=1), ties.sum(axis=1))
    masses = np.diag(ties.sum(axis=1))
    rates, modes = eigh(masses - ties, masses, subset_by_index=(1, count))
    # The quicker ones count for less, as in the resistances of the graph.
    return np.asarray(modes / np.sqrt(np.maximum(rates, rates[1])))
