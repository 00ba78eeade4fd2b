"""Integer cocycles of a graph whose triangles are filled: the turns that each edge adds."""

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.circular.graph import Graph

# Beyond this the graph is riddled with holes, and no angle on it would mean much.
_MOST_UNKNOWNS = 300
_ROUNDING = 1e-6


class Cocycles:
    """Up to coboundaries, they are `values @ x` for the integer x with `relations @ x == 0`.

    Nodes are added one at a time. The edges from a new node to a connected set of earlier ones
    differ as the edges within that set say, so each set but the first brings one unknown.
    Only the components of the `seeds` are `reached`, and each has one of the `roots`.
    """

    def __init__(self, graph: Graph, seeds: Integers) -> None:
        self._graph = graph
        self._starts = np.searchsorted(graph.tails, np.arange(graph.size + 1))
        self._reversed = graph.find(graph.heads, graph.tails)
        self._places = np.full(graph.size, -1)
        self.values: Integers = np.zeros((len(graph.tails), 0), dtype=np.int32)
        self.relations: set[tuple[int, ...]] = set()
        self.reached: Flags = np.zeros(graph.size, dtype=bool)
        self.roots: list[int] = []
        # Taking the node with the most earlier neighbours keeps the unknowns few.
        pull = np.zeros(graph.size)
        pull[seeds] = 0.5
        while pull[node := int(pull.argmax())] > 0 and not self.is_riddled:
            edges = np.arange(self._starts[node], self._starts[node + 1])
            self._add(node, edges[self.reached[graph.heads[edges]]])
            pull[graph.heads[edges]] += 1
            pull[node] = -np.inf

    @property
    def is_riddled(self) -> bool:
        return bool(self.values.shape[1] > _MOST_UNKNOWNS)

    def dual_to(self, windings: Floats, turns: Integers, energy: Floats) -> Floats | None:
        """The x of the cocycles whose values on some cycles are the rows of `turns`, as columns.

        `windings @ x` is the values on the cycles. Where small holes leave a choice, the energy,
        a quadratic form in x, decides for not winding round them.
        """
        unknowns = len(energy)
        relations = [np.pad(each, (0, unknowns - len(each))) for each in sorted(self.relations)]
        equations = np.vstack([windings, *relations])
        columns = [
            _integer_solution(equations, wanted, energy)
            for wanted in np.pad(turns, ((0, 0), (0, len(relations)))).astype(np.float64)
        ]
        found = [column for column in columns if column is not None]
        return np.column_stack(found) if len(found) == len(columns) else None

    def _add(self, node: int, edges: Integers) -> None:
        self.reached[node] = True
        if not len(edges):
            self.roots.append(node)
            return
        among, tails, heads = self._edges_among(self._graph.heads[edges])
        known = np.arange(len(edges)) == 0
        while not known.all():
            onward = np.flatnonzero(known[tails] & ~known[heads])
            if len(onward):
                ends, first = np.unique(heads[onward], return_index=True)
                steps = onward[first]
                self.values[edges[ends]] = (
                    self.values[edges[tails[steps]]] + self.values[among[steps]]
                )
            else:
                ends = known.argmin(keepdims=True)
                self.values = np.pad(self.values, ((0, 0), (0, 1)))
                self.values[edges[ends], -1] = 1
            known[ends] = True
        own = self.values[edges]
        self.values[self._reversed[edges]] = -own
        sums = own[tails] + self.values[among] - own[heads]
        self.relations.update(map(tuple, sums[sums.any(axis=1)].tolist()))

    def _edges_among(self, nodes: Integers) -> tuple[Integers, Integers, Integers]:
        """The edges, and the places of their ends among the nodes."""
        counts = self._starts[nodes + 1] - self._starts[nodes]
        tails = np.repeat(np.arange(len(nodes)), counts)
        edges = np.arange(len(tails)) + (self._starts[nodes + 1] - np.cumsum(counts))[tails]
        self._places[nodes] = np.arange(len(nodes))
        heads = self._places[self._graph.heads[edges]]
        self._places[nodes] = -1
        inside = np.flatnonzero(heads >= 0)
        return edges[inside], tails[inside], heads[inside]


def _integer_solution(equations: Floats, wanted: Floats, energy: Floats) -> Floats | None:
    """The real solution of least energy, with one unknown after another rounded and held."""
    size = len(energy)
    energy = energy / max(np.abs(energy).max(initial=0), np.finfo(float).tiny)
    for _ in range(size + 1):
        corner = np.zeros((len(equations), len(equations)))
        system = np.block([[energy, equations.T], [equations, corner]])
        solution = np.linalg.lstsq(system, np.pad(wanted, (size, 0)))[0][:size]
        whole = np.rint(solution)
        if np.array_equal(equations @ whole, wanted):
            return np.asarray(whole)
        errors = np.abs(solution - whole)
        if np.abs(equations @ solution - wanted).max() > _ROUNDING:
            return None
        held = np.where(errors > _ROUNDING, errors, 1).argmin()
        equations, wanted = np.vstack([equations, np.eye(size)[held]]), np.r_[wanted, whole[held]]
    return None
