"""The Vietoris–Rips filtration, and the part of it on which a map is simplicial."""

import itertools
import math

import numpy as np

from eigenflow import _core
from eigenflow.arrays import Floats, Integers, as_indices
from eigenflow.errors import InputError
from eigenflow.homology.space import Space
from eigenflow.machine import Machine, memory_budget
from eigenflow.sample.vertices import Vertices

MAX_SIMPLICES = 100_000_000
_BYTES_PER_SIMPLEX = 80
_CENTRES_TRIED = 16
_TUPLES_TRIED = 20_000


def rips_space(vertices: Vertices, top: int, max_radius: float | None, machine: Machine) -> Space:
    """The simplices up to dimension `top`, as far as `max_radius` or the last death."""
    machine.begin("Rips complex")
    radius = min(max_radius or math.inf, _cone_radius(vertices))
    expected = sum(_expected_count(vertices, radius, size) for size in range(2, top + 2))
    what = f"The Rips complex of {len(vertices):,} points"
    remedy = (
        f"Use landmarks={_comfortable_landmarks(top)} (--landmarks), "
        "or a smaller max_radius (--max-radius)."
    )
    if expected > MAX_SIMPLICES:
        raise InputError(
            f"{what} would have about {expected:.1e} simplices, and the limit is "
            f"{MAX_SIMPLICES:.0e}. {remedy}"
        )
    with memory_budget(what, expected * _BYTES_PER_SIMPLEX, remedy) as budget:
        edges = vertices.cloud.pairs_within(vertices.rows, 2 * radius)
        edges = edges[np.lexsort(edges.T[::-1])]
        radii = _edge_radii(vertices, edges)
        edges, radii = edges[radii <= radius], radii[radii <= radius]
        most = min(budget // _BYTES_PER_SIMPLEX, 2 * MAX_SIMPLICES)
        filtration = _core.Rips(len(vertices), as_indices(edges), radii, top, most, machine.threads)
    return Space(vertices, filtration, machine, radius)


def domain_space(space: Space, chain_map: _core.ChainMap) -> Space:
    """The same simplices, each entering at the later of its own radius and its image's."""
    assert isinstance(space.filtration, _core.Rips)
    threads = space.machine.threads
    radii = np.maximum(space.filtration.radii(1), chain_map.image_radii(1, threads))
    return Space(space.vertices, _core.Rips(space.filtration, radii, threads), space.machine)


def _edge_radii(vertices: Vertices, edges: Integers) -> Floats:
    blocks = np.array_split(vertices.rows[edges], len(edges) // 4096 + 1)
    return np.concatenate([vertices.cloud.between(*block.T) for block in blocks]) / 2


def _cone_radius(vertices: Vertices) -> float:
    """A radius at which one vertex is joined to all, so that only one component is left alive."""
    rows = vertices.rows
    farthest = np.zeros(len(rows))  # for each vertex, a lower bound on its greatest distance
    best = math.inf
    for _ in range(_CENTRES_TRIED):
        distances = vertices.cloud.between(rows[[farthest.argmin()]], rows)
        best = min(best, distances.max())
        outlier = rows[[distances.argmax()]]
        farthest = np.maximum(farthest, vertices.cloud.between(outlier, rows))
    return float(best) / 2 + vertices.tolerance


def _expected_count(vertices: Vertices, radius: float, size: int) -> float:
    """The number of simplices with `size` vertices, from the neighbourhoods of a few."""
    rows, cloud = vertices.rows, vertices.cloud
    generator = np.random.default_rng(0)
    counts = []
    for row in generator.choice(rows, _CENTRES_TRIED):
        near = rows[(cloud.between(np.array([row]), rows) <= 2 * radius) & (rows != row)]
        count = float(math.comb(len(near), size - 1))
        if count > 0 and size > 2:
            tuples = generator.choice(near, (size - 1, _TUPLES_TRIED // _CENTRES_TRIED))
            gaps = [cloud.between(a, b) for a, b in itertools.combinations(tuples, 2)]
            count *= float(np.mean(np.max(gaps, axis=0) <= 2 * radius))
        counts.append(count)
    return float(np.mean(counts)) * len(rows) / size


def _comfortable_landmarks(top: int) -> int:
    fitting = (n for n in (2000, 300, 100, 50, 30) if math.comb(n, top + 1) < 5_000_000)
    return next(fitting, 20)
