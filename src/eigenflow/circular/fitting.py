"""From the cycles of some loops to a chart whose angles are dual to them.

The angles are those of de Silva, Morozov and Vejdemo-Johansson (2011), on a coarse graph.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.chain import Chain
from eigenflow.circular.chart import TURN, AxisChart, Chart, KernelChart, centred, places_of
from eigenflow.circular.cocycles import Cocycles
from eigenflow.circular.graph import Graph, graph_within, spread_rows
from eigenflow.circular.harmonic import (
    Harmonic,
    even_masses,
    even_weights,
    evened,
    harmonic,
    smoothest,
)
from eigenflow.sample.cloud import Cloud, PointCloud
from eigenflow.sample.vertices import Vertices

# The spacing of the nodes and the length of the edges, as shares of the radius at which the first
# loop dies. Edges shorter than √2 of it fill no loop. The later tries are for loops that are born
# late, whose own edges leave little room.
_TRIES = ((0.3, 1.3), (0.15, 0.8), (0.05, 0.0))
# The Gaussians have all but vanished at the end of the longest edge.
_WIDTH_OF_WEIGHTS = 0.45
_WIDTH_OF_CHART = 0.3
# Drawn rows could miss the sparse parts of a loop, where its longest edges are.
_LONGEST_EDGES_KEPT = 512
_ROUNDS_OF_CORRECTION = 3
# A chart that misses its own nodes' angles by more is too coarse for its loops.
_LEAST_FIDELITY = 0.9


@dataclass(frozen=True)
class _Net:
    """A graph on some rows, with the cycles moved onto its nodes."""

    rows: Integers
    cycles: list[Chain]
    reach: float
    graph: Graph
    cocycles: Cocycles

    @property
    def loops(self) -> int:
        return int(self.cocycles.values.shape[1])


def fit_chart(
    cloud: Cloud,
    rows: Integers,
    cycles: Sequence[Chain],
    turns: Integers,
    death: float,
    threads: int,
) -> Chart | None:
    """Angle i turns `turns[i, j]` times along cycle j. The cycles are on the `rows`, and none of
    their loops dies before the radius `death`. None if the loops are too fine for their cloud."""
    if isinstance(cloud, PointCloud) and cloud.periods.any():
        if chart := _axis_chart(cloud, cycles, turns):
            return chart
        death = min(death, float(cloud.periods[cloud.periods > 0].min()) / 4)
    edges = np.concatenate([cycle.simplices for cycle in cycles])
    if not len(edges):
        return None
    kept = min(_LONGEST_EDGES_KEPT, len(edges))
    needed = edges[np.argpartition(cloud.between(*edges.T), -kept)[-kept:]].ravel()
    # Further loops may be strands that touch, and would short the angle. Finer graphs part them.
    crowded = []
    for spacing, reach in _TRIES:
        if (nodes := spread_rows(cloud, rows, needed, spacing * death)) is None:
            break
        net = _net(cloud, Vertices(cloud, nodes, 0, threads), cycles, reach * death)
        if net and net.loops > len(turns):
            crowded.append(net)
        elif net and net.loops == len(turns) and (chart := _kernel_chart(cloud, net, turns)):
            return chart
    return next(filter(None, (_kernel_chart(cloud, net, turns) for net in crowded)), None)


def _axis_chart(cloud: PointCloud, cycles: Sequence[Chain], turns: Integers) -> Chart | None:
    axes = np.flatnonzero(cloud.periods)
    windings = np.zeros((len(cycles), len(axes)), dtype=np.int64)
    for row, cycle in zip(windings, cycles, strict=True):
        starts, ends = cloud.points[cycle.simplices.T]
        steps = cloud.displacements(starts, ends)
        if cycle.offsets is not None:
            steps = ends - starts + (cycle.offsets[:, 1] - cycle.offsets[:, 0]) * cloud.periods
        row[:] = np.rint(cycle.coefficients @ steps[:, axes] / cloud.periods[axes])
    for chosen in map(list, itertools.combinations(range(len(axes)), len(turns))):
        basis = np.rint(np.linalg.pinv(windings[:, chosen]) @ turns.T)
        if np.array_equal(windings[:, chosen] @ basis, turns.T):
            factors = np.zeros((len(cloud.periods), len(turns)))
            factors[axes[chosen]] = basis * TURN / cloud.periods[axes[chosen], None]
            return AxisChart(factors)
    return None


def _net(cloud: Cloud, nodes: Vertices, cycles: Sequence[Chain], reach: float) -> _Net | None:
    moved = [_on_nodes(nodes, cycle) for cycle in cycles]
    edges = np.concatenate([cycle.simplices for cycle in moved])
    if not len(edges):
        return None
    reach = max(reach, float(cloud.between(*nodes.rows[edges.T]).max()) * (1 + 1e-9))
    graph = graph_within(cloud, nodes.rows, reach)
    cocycles = Cocycles(graph, edges.ravel())
    return None if cocycles.is_riddled else _Net(nodes.rows, moved, reach, graph, cocycles)


def _kernel_chart(cloud: Cloud, net: _Net, turns: Integers) -> Chart | None:
    graph, cocycles = net.graph, net.cocycles
    values = cocycles.values.astype(np.float64)
    windings = np.array([c.coefficients @ values[graph.find(*c.simplices.T)] for c in net.cycles])
    held = np.union1d(cocycles.roots, np.flatnonzero(~cocycles.reached))
    weights = even_weights(graph, _WIDTH_OF_WEIGHTS * net.reach)
    dual = cocycles.dual_to(windings, turns, harmonic(graph, weights, values, held).energy)
    if dual is None:
        return None
    smooth = evened(graph, weights, values @ dual, held)
    return _extended(cloud, net.rows, np.flatnonzero(cocycles.reached), graph, smooth, net.reach)


def _on_nodes(nodes: Vertices, cycle: Chain) -> Chain:
    """With each vertex moved to the nearest node, and named by its number."""
    ends = nodes.nearest(cycle.simplices.ravel()).astype(np.int64).reshape(-1, 2)
    apart = ends[:, 0] != ends[:, 1]
    return Chain(ends[apart], cycle.coefficients[apart])


def _extended(
    cloud: Cloud, rows: Integers, kept: Integers, graph: Graph, smooth: Harmonic, reach: float
) -> Chart | None:
    """Nodes that are not joined to a loop have no angle of their own, and are not `kept`."""
    # Cycles may wind askew many times. The angles dual to such turn too fast to be averaged.
    basis = smoothest(smooth.energy)
    width, rows, angles = _WIDTH_OF_CHART * reach, rows[kept], TURN * smooth.turns[kept] @ basis.T
    masses = even_masses(graph, width)[kept, None]
    if isinstance(cloud, PointCloud):
        cloud, rows = PointCloud(cloud.points[rows], cloud.periods), np.arange(len(rows))

    def arrows(aims: Floats) -> Floats:
        return np.asarray(masses * np.hstack([np.cos(aims), np.sin(aims)]))

    aims, unmixed = angles.copy(), np.eye(len(basis), dtype=np.int64)
    chart = KernelChart(cloud, rows, width, arrows(aims), smooth.energy, unmixed)
    # A mean is drawn towards the side that has more nodes, so each node aims off to make up.
    for _ in range(_ROUNDS_OF_CORRECTION):
        errors = centred(angles - chart(places_of(cloud, rows)))
        aims += errors
        chart = replace(chart, arrows=arrows(aims))
    if np.cos(errors).mean(axis=0).min() < _LEAST_FIDELITY:
        return None
    return replace(chart, mixing=np.rint(np.linalg.inv(basis)).astype(np.int64))
