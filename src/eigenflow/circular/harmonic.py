"""The smoothest angles on a graph that wind as its cocycles do."""

import itertools
from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.circular.graph import Graph

# Up to here a dense solution is quicker than importing the sparse one.
_MOST_DENSE = 1200
_ROUNDS_FOR_MASSES = 16
# One angle can have the same slope everywhere. Those of a curved torus cannot, and overshoot.
_ROUNDS_FOR_ONE_ANGLE = 5
# So that a part on which no angle turns stays joined to the rest.
_LEAST_SLOPE_PER_MEAN = 0.1


@dataclass(frozen=True)
class Harmonic:
    turns: Floats  # at each node, for each cocycle
    steps: Floats  # along each edge
    energy: Floats  # the weighted inner products of the steps


def even_masses(graph: Graph, width: float) -> Floats:
    """For each node, such that under a Gaussian of this width all parts are about equally heavy.
    The angle then follows the shape and not the sampling (Coifman and Lafon 2006)."""
    kernel, masses = _gaussian(graph, width), np.ones(graph.size)
    for _ in range(_ROUNDS_FOR_MASSES):
        masses /= masses + graph.sums(kernel * masses[graph.heads])
    return masses


def even_weights(graph: Graph, width: float) -> Floats:
    masses = even_masses(graph, width)
    return np.asarray(_gaussian(graph, width) * masses[graph.tails] * masses[graph.heads])


def _gaussian(graph: Graph, width: float) -> Floats:
    return np.asarray(np.exp(-0.5 * (graph.lengths / width) ** 2))


def harmonic(graph: Graph, weights: Floats, cocycles: Floats, held: Integers) -> Harmonic:
    """The `held` nodes, at least one of each component, stay at 0."""
    diagonal = graph.sums(weights)
    diagonal[held] += 1
    pulls = np.column_stack([graph.sums(weights * column) for column in cocycles.T])
    nodes = np.arange(graph.size)
    places = np.r_[graph.tails, nodes], np.r_[graph.heads, nodes]
    turns = _solve(places, np.r_[-weights, diagonal], pulls)
    steps = cocycles + turns[graph.heads] - turns[graph.tails]
    return Harmonic(turns, steps, steps.T @ (weights[:, None] * steps))


def evened(graph: Graph, weights: Floats, cocycles: Floats, held: Integers) -> Harmonic:
    """A harmonic angle hurries through thin parts and across gaps. Making those conduct better
    evens its pace. All angles share the weights, so a change of basis only combines them."""
    found = harmonic(graph, weights, cocycles, held)
    for _ in range(_ROUNDS_FOR_ONE_ANGLE if cocycles.shape[1] == 1 else 1):
        sizes = np.einsum("ij,ij->i", found.steps @ np.linalg.inv(found.energy), found.steps)
        spans = graph.sums(weights * graph.lengths**2)
        slopes = np.sqrt(graph.sums(weights * sizes) / np.where(spans > 0, spans, 1))
        slopes = np.maximum(slopes / slopes[spans > 0].mean(), _LEAST_SLOPE_PER_MEAN)
        weights = weights * np.sqrt(slopes[graph.tails] * slopes[graph.heads])
        found = harmonic(graph, weights, cocycles, held)
    return found


def smoothest(energy: Floats) -> Integers:
    """A basis in which no phase gets smoother by adding another, as its rows. On a torus these are
    the two oscillations themselves, rather than a sum of them."""
    basis = np.eye(len(energy), dtype=np.int64)
    changed = True
    while changed:
        changed = False
        for one, other in itertools.permutations(basis, 2):
            share = float(one @ energy @ other / (other @ energy @ other))
            # The margin ends the search on a hexagonal torus, where several bases are as good.
            if abs(share) > 0.51:
                one -= round(share) * other
                changed = True
    return basis


def _solve(places: tuple[Integers, Integers], entries: Floats, right: Floats) -> Floats:
    if len(right) <= _MOST_DENSE:
        matrix = np.zeros((len(right), len(right)))
        matrix[places] = entries
        return np.asarray(np.linalg.solve(matrix, right), dtype=np.float64)
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    factors = splu(
        csc_array((entries, places)), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}
    )
    return np.asarray(factors.solve(right))
