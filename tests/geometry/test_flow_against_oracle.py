"""psi and the flow, held to their definitions in general position and to their laws on ties."""

from functools import cache
from itertools import combinations

import numpy as np
import pytest
from scipy.spatial import Delaunay

import eigenflow as ef
import oracle
from eigenflow import _core
from eigenflow.geometry import DelaunayCech
from samples import as_dict, grid, polygon

CLOUDS = {
    "plane": np.random.default_rng(0).random((30, 2)),
    "square grid": grid(5, 5),
    "cubic grid": grid(3, 3, 3),
    "corners in four dimensions": grid(2, 2, 2, 2),
    "polygon": polygon(24),
    "exactly cocircular": np.array([p for p in grid(51, 51) - 25 if p @ p == 625]),
    "flat in space": np.column_stack([grid(4, 4), np.zeros(16)]),
}


def some_simplices(count, dim, most, seed=0):
    every = np.array(list(combinations(range(count), dim + 1)))
    return np.random.default_rng(seed).permutation(every)[:most]


@pytest.mark.parametrize(("dimension", "dim"), [(2, 1), (2, 2), (3, 1), (3, 2), (4, 1), (4, 2)])
def test_psi_and_the_flow_follow_their_definitions(dimension, dim):
    points = np.random.default_rng([dimension, dim]).random((10 + dimension, dimension))
    complex_ = DelaunayCech(points, seed=dim)
    psi = cache(lambda simplex: oracle.psi(points, complex_.order.tolist(), simplex))
    simplices = some_simplices(len(points), dim, 25)
    expected = [psi(tuple(simplex)) for simplex in simplices.tolist()]
    assert complex_.psi(simplices).tolist() == [-1 if row is None else row for row in expected]
    assert any(row is not None for row in expected)
    chain = ef.Chain(simplices[:6], [1, -2, 3, 1, -1, 2])
    assert as_dict(complex_.flow(chain)) == oracle.stabilised_flow(psi, as_dict(chain))


@pytest.mark.parametrize("dim", [1, 2])
@pytest.mark.parametrize("name", CLOUDS)
def test_psi_pairs_a_simplex_with_one_that_has_the_same_psi(name, dim):
    complex_ = DelaunayCech(CLOUDS[name])
    simplices = some_simplices(len(CLOUDS[name]), dim, 300).tolist()
    delaunay = complex_.simplices(dim).tolist()
    for simplex, apex in zip(simplices, complex_.psi(simplices).tolist(), strict=True):
        assert (apex == -1) == (simplex in delaunay)
        if apex != -1:
            assert complex_.psi([sorted({*simplex} ^ {apex})]).tolist() == [apex]


@pytest.mark.parametrize("dim", [1, 2])
@pytest.mark.parametrize("name", CLOUDS)
def test_the_flow_commutes_with_the_boundary_and_never_raises_the_radius(name, dim):
    points = CLOUDS[name]
    complex_, radius_of = DelaunayCech(points), oracle.cech_radius(points)
    delaunay = set(map(tuple, complex_.simplices(dim).tolist()))
    for simplex in map(tuple, some_simplices(len(points), dim, 30).tolist()):
        flowed = as_dict(complex_.flow([simplex]))
        faces = oracle.boundary({simplex: 1})
        flowed_faces = complex_.flow(ef.Chain(list(faces), list(faces.values())))
        assert oracle.boundary(flowed) == as_dict(flowed_faces)
        assert set(flowed) <= delaunay
        assert max(map(radius_of, flowed), default=0) <= radius_of(simplex) + 1e-9


@pytest.mark.parametrize("name", CLOUDS)
def test_the_flow_fixes_delaunay_simplices(name):
    complex_ = DelaunayCech(CLOUDS[name])
    for dim in range(3):
        simplices = complex_.simplices(dim)
        chain = ef.Chain(simplices, np.arange(1, len(simplices) + 1))
        assert as_dict(complex_.flow(chain)) == as_dict(chain)


@pytest.mark.parametrize(("dimension", "dim"), [(2, 1), (2, 2), (3, 1), (3, 2)])
def test_psi_in_a_crowded_ball_is_where_a_scan_of_all_points_loses_its_sphere(dimension, dim):
    generator = np.random.default_rng([dimension, dim])
    points = generator.normal(size=(5000, dimension))
    complex_ = DelaunayCech(points)
    ranks = np.argsort(complex_.order)
    # Simplices that reach the thin rim have room to bulge, so psi is not always the first inside.
    rim = np.argsort(-np.linalg.norm(points, axis=1))[:60]
    simplices = np.array([generator.choice(rim, dim + 1, replace=False) for _ in range(60)])
    not_the_first = 0
    for simplex, apex in zip(simplices, complex_.psi(simplices), strict=True):
        ball = ef.geometry.smallest_enclosing_sphere(points[simplex])
        inside = np.linalg.norm(points - ball.centre, axis=1) < ball.radius - 1e-10
        rank = ranks[apex] if apex >= 0 else len(points)
        before, after = (
            ef.geometry.smallest_separating_sphere(points[simplex], points[~inside | (ranks < end)])
            for end in (rank, rank + 1)
        )
        assert before is not None
        assert (after is None) == (apex >= 0)
        not_the_first += rank > ranks[inside].min(initial=rank)
    assert not_the_first


@pytest.mark.parametrize("move_to_front", [False, True])
def test_the_edges_with_an_empty_circle_are_those_of_the_triangulation(move_to_front):
    points = CLOUDS["plane"]
    edges = some_simplices(len(points), 1, 500).astype(np.uint32)
    separable = _core.separable_edges(points, edges, move_to_front) > 0
    triangles = np.sort(Delaunay(points).simplices).tolist()
    expected = {edge for triangle in triangles for edge in combinations(triangle, 2)}
    assert set(map(tuple, edges[separable].tolist())) == expected
