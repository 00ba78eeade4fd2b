"""The smoothest angles on a graph that wind as its cocycles do."""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.circular.graph import Graph

# Up to here a dense solution is quicker than importing the sparse one.
_MOST_DENSE = 1200
# One angle can have the same slope everywhere. Those of a curved torus cannot, and overshoot.
_ROUNDS_FOR_ONE_ANGLE = 5
# So that a part on which no angle turns stays joined to the rest.
_LEAST_SLOPE_PER_MEAN = 0.1


@dataclass(frozen=True)
class Harmonic:
    turns: Floats  # at each node, for each cocycle
    steps: Floats  # along each edge
    energy: Floats  # the weighted inner products of the steps


def even_weights(graph: Graph, width: float) -> Floats:
    """A Gaussian of the length, divided by the density at both ends (Coifman and Lafon 2006), so
    that the angle follows the shape and not the sampling."""
    kernel = np.exp(-0.5 * (graph.lengths / width) ** 2)
    density = 1 + graph.sums(kernel)
    return np.asarray(kernel / (density[graph.tails] * density[graph.heads]))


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
