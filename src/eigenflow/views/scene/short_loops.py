"""A short loop in each class of an action, where the action's own cycle may be a tangle.

The phases are dual to the classes, so a loop is of class j if phase j turns once along it and no
other phase turns. The shortest such loop through a point is found by cutting the sample open where
each phase is opposite to the point's, and closing two shortest paths with one edge across cut j.
"""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.chain import Chain, add_chains
from eigenflow.circular.chart import TURN, centred, places_of
from eigenflow.circular.phase_data import PhaseData
from eigenflow.inference.action import ActionData
from eigenflow.sample.cloud import Cloud, period_of
from eigenflow.sample.sample import Sample
from eigenflow.views.scene.frame import some_of

# A picture shows no finer detail than so many vertices give.
_MOST_VERTICES = 4000
# Enough directions to leave a vertex by that a path on a surface is nearly straight.
_NEIGHBOURS = 20
_STARTS = 8
# A step in phase is only known modulo a turn, so one that is not well below half a turn is unsafe.
_LARGEST_STEP = np.pi / 2


@dataclass(frozen=True)
class _Graph:
    rows: Integers
    edges: Integers  # (m, 2) places among the rows, each edge in both directions
    costs: Floats


def short_loops(data: PhaseData, action: ActionData) -> dict[int, tuple[Chain, Chain]]:
    """A loop and its image, point by point, for each class for which the two fit the matrix."""
    sample, (source_side, target_side) = data.sample, data.sides
    if target_side is None:
        return {}
    own = np.concatenate([cycle.simplices for cycle in action.cycles])[:_MOST_VERTICES]
    rows = np.union1d(some_of(sample.rows, _MOST_VERTICES), own)
    images = sample.images[rows]
    source = source_side.protractor(places_of(sample.cloud, rows))
    target = target_side.protractor(places_of(sample.target, images))
    graph = _graph(sample, action, rows, own, (source, target))
    found = {}
    for index, walk in _shortest_walks(graph, source, _starts(graph, action)).items():
        turns = centred(np.diff(target[walk], axis=0)).sum(axis=0) / TURN
        if np.array_equal(np.rint(turns), action.matrix[:, index]):
            found[index] = _chain(rows[walk]), _chain(images[walk])
    return found


def _graph(
    sample: Sample, action: ActionData, rows: Integers, own: Integers, phases: tuple[Floats, Floats]
) -> _Graph:
    """Edges between near rows, along which both a point and its image can be followed."""
    near = sample.cloud.neighbours(rows, min(_NEIGHBOURS + 1, len(rows)), 1)
    edges = np.column_stack([np.repeat(np.arange(len(rows)), near.shape[1]), near.ravel()])
    # The action's own edges bridge any gap that near neighbours leave open.
    edges = np.concatenate([edges, np.searchsorted(rows, own)])
    keys = np.unique(np.concatenate([edges, edges[:, ::-1]]) @ [len(rows), 1])
    edges = np.column_stack(np.divmod(keys, len(rows)))

    ends = rows[edges].T
    lengths = _lengths(sample.cloud, ends, phases[0][edges], action.bars)
    image_lengths = _lengths(
        sample.target, sample.images[ends], phases[1][edges], action.target_bars
    )
    # Sparse places are dear, so that a loop keeps to the middle of a noisy band.
    spacing = sample.cloud.between(rows, rows[near[:, -1]])[edges].mean(axis=1)
    usable = np.isfinite(lengths + image_lengths) & (lengths > 0)
    shares = [each[usable] / (each[usable].sum() or 1) for each in (lengths, image_lengths)]
    return _Graph(rows, edges[usable], (shares[0] + shares[1] / 2) * spacing[usable])


def _lengths(cloud: Cloud, ends: Integers, phases: Floats, bars: Floats) -> Floats:
    """Infinite for an edge that is so long that it could cut across a class."""
    periods = [period for period in period_of(cloud) or () if period]
    longest = min([bars[:, 1].min(), *(period / 4 for period in periods)])
    lengths = cloud.between(*ends)
    steps = np.abs(centred(phases[:, 1] - phases[:, 0])).max(axis=1)
    # A chord saves a share steps² / 24 of its arc. It is charged more, or circles get corners.
    charged = lengths * (1 + steps**2 / 4)
    return np.where((steps < _LARGEST_STEP) & (lengths <= longest), charged, np.inf)


def _starts(graph: _Graph, action: ActionData) -> Integers:
    """Some anywhere, and one on each of the action's cycles, however small a part that is."""
    own = [cycle.simplices[0, 0] for cycle in action.cycles]
    anywhere = some_of(np.arange(len(graph.rows)), _STARTS)
    return np.union1d(anywhere, np.flatnonzero(np.isin(graph.rows, own)))


def _shortest_walks(graph: _Graph, phases: Floats, starts: Integers) -> dict[int, list[int]]:
    """For each phase, the cheapest closed walk along which it alone makes one turn."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import dijkstra

    tails, heads = graph.edges.T
    walks, least = {}, np.full(phases.shape[1], np.inf)
    for start in starts:
        opened = centred(phases - phases[start])
        crossings = np.rint((opened[tails] - opened[heads]) / TURN)
        cuts = np.abs(crossings).sum(axis=1)
        uncut = graph.costs[cuts == 0], (tails[cuts == 0], heads[cuts == 0])
        distances, before = dijkstra(
            csr_matrix(uncut, shape=(len(phases),) * 2), indices=start, return_predecessors=True
        )
        around = np.where(cuts == 1, distances[tails] + graph.costs + distances[heads], np.inf)
        for index, crossing in enumerate(crossings.T):
            totals = np.where(crossing == 1, around, np.inf)
            if totals.min(initial=np.inf) < least[index]:
                least[index], (tail, head) = totals.min(), graph.edges[totals.argmin()]
                walks[index] = _way_back(before, tail)[::-1] + _way_back(before, head)
    return walks


def _way_back(before: Integers, vertex: int) -> list[int]:
    way = [vertex]
    while before[way[-1]] >= 0:
        way.append(before[way[-1]])
    return way


def _chain(walk: Integers) -> Chain:
    """What the walk goes along and comes back by cancels."""
    return add_chains([Chain(np.column_stack([walk[:-1], walk[1:]]))])
