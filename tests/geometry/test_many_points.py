"""The ways that only large samples take: insertion on many threads, and psi in floating point."""

import numpy as np
import pytest
from scipy.spatial import Delaunay, KDTree

import eigenflow as ef
from eigenflow.geometry import DelaunayCech
from samples import as_dict, circle, grid, sphere

COUNT = 12_000


def uniform(dimension):
    return np.random.default_rng(dimension).random((COUNT, dimension))


CLOUDS = {
    "square": lambda: uniform(2),
    "cube": lambda: uniform(3),
    "noisy circle": lambda: circle(COUNT, 2, 0.1)[0],
    "clean circle": lambda: circle(COUNT, 2, 0)[0],
    "noisy sphere": lambda: sphere(COUNT, 0.05),
    "square grid": lambda: grid(110, 110),
    "cubic grid": lambda: grid(22, 22, 22),
    "flat in space": lambda: uniform(3) * [1, 1, 0],
    "far clusters": lambda: uniform(2) + 1e6 * (np.arange(COUNT) % 3)[:, None],
}


def assert_same_simplices(points, **options):
    one, *others = (DelaunayCech(points, n_jobs=jobs, **options) for jobs in (1, 2, 7))
    top = points.shape[1]
    for other in others:
        assert np.array_equal(one.simplices(top), other.simplices(top))
        assert np.array_equal(one.simplices(1), other.simplices(1))
        assert np.array_equal(one.offsets(top), other.offsets(top))


@pytest.mark.parametrize("name", CLOUDS)
def test_the_cells_and_their_order_are_the_same_on_any_number_of_threads(name):
    assert_same_simplices(CLOUDS[name]())


@pytest.mark.parametrize("period", [1, (1, None), (1, 1, 1)])
def test_so_are_those_of_a_torus(period):
    assert_same_simplices(uniform(max(np.size(period), 2))[:6000], period=period)


@pytest.mark.parametrize("dimension", [2, 3])
def test_many_threads_find_the_cells_that_qhull_does(dimension):
    # No cell on the hull of a ball is so flat that the guards take it away.
    points = np.random.default_rng(0).normal(size=(COUNT, dimension))
    expected = np.sort(Delaunay(points).simplices, axis=1)
    found = DelaunayCech(points, n_jobs=5).simplices(dimension)
    assert np.array_equal(np.unique(found, axis=0), np.unique(expected, axis=0))


@pytest.mark.parametrize("dim", [1, 2])
@pytest.mark.parametrize("name", CLOUDS)
def test_wide_simplices_flow_to_where_the_exact_steps_lead(name, dim):
    """`step` decides every psi with exact signs, and `flow` only those that are in doubt."""
    points, generator = CLOUDS[name](), np.random.default_rng(dim)
    complex_ = DelaunayCech(points)
    _, near = KDTree(points).query(generator.choice(points, 40), 200)
    simplices = generator.permuted(near, axis=1)[:, : dim + 1]
    chain = stepped = ef.Chain(simplices, generator.integers(1, 9, len(simplices)))
    while (complex_.psi(stepped) >= 0).any():
        stepped = complex_.step(stepped)
    assert as_dict(complex_.flow(chain)) == as_dict(stepped)
