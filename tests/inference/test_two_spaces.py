"""Maps between two data sets whose rows correspond."""

import numpy as np
import pytest

import eigenflow as ef
from samples import circle, plane, sphere, times_longitude, torus, winding_number


def ring(turns):
    around, across = 2 * np.pi * turns.T
    return np.column_stack([plane((2 + np.cos(across)) * np.exp(1j * around)), np.sin(across)])


@pytest.mark.parametrize("scales", [(1, 1), (1e-6, 1), (1, 1e-6), (3e5, 7e-3)])
def test_rescaling_either_side_changes_nothing(scales):
    source, target = circle(400, 3, noise=0.03)
    action = ef.induced_map(source * scales[0], target * scales[1]).action()
    plain = ef.induced_map(source, target).action()
    assert (action.degree, action.rank, action.confirmed, action.charpoly) == (3, 1, True, None)
    assert np.array_equal(action.matrix, plain.matrix)
    assert action.scale == pytest.approx(plain.scale * scales[0])
    assert action.eigenvalues is action.jordan_blocks is action.entropy_bound is None


def test_two_flat_tori_give_the_matrix_in_their_axes():
    matrix = [[1, 2], [0, -1]]
    source, target = torus(matrix, 2500)
    found = ef.induced_map(source * 360, target * [1, 2], source_period=360, target_period=(1, 2))
    assert (found.action().matrix.tolist(), found.action().confirmed) == (matrix, True)


def test_a_flat_torus_is_carried_onto_its_embedding():
    turns = np.random.default_rng(0).random((3000, 2))
    found = ef.induced_map(turns, ring(turns), source_period=1, dims=(1, 2))
    assert abs(round(np.linalg.det(found.action(1).matrix))) == 1
    assert found.action(2).degree == 1
    around = found.transport(found.action(1).cycles[0])
    assert winding_number(ring(turns), around) == 1


def test_a_torus_projects_onto_a_circle_with_rank_one():
    turns = np.random.default_rng(0).random((1500, 2))
    action = ef.induced_map(
        turns, plane(np.exp(2j * np.pi * turns @ [1, -2])), source_period=1
    ).action()
    assert action.matrix.tolist() in ([[1, -2]], [[-1, 2]])
    assert (action.rank, action.degree) == (1, None)


@pytest.mark.parametrize(
    ("dimension", "options"), [(4, {}), (16, {"method": "rips", "landmarks": 50})]
)
def test_a_sphere_keeps_its_void_in_a_latent_space(dimension, options):
    points = sphere(600, noise=0.01)
    weights = np.linalg.qr(np.random.default_rng(0).normal(size=(dimension, 3)))[0].T
    for factor in (1, 2)[: 1 if options else 2]:
        latent = np.tanh(times_longitude(points, factor) @ weights)
        assert ef.induced_map(points, latent, dims=2, **options).action().degree == factor


def test_any_cycle_is_carried_to_a_delaunay_cycle():
    from scipy.spatial import Delaunay

    source, target = circle(300, noise=0.05)
    rows = np.argsort(np.angle(source @ [1, 1j]))[::10]
    image = ef.induced_map(source, target).transport(np.column_stack([rows, np.roll(rows, -1)]))
    triangles = [set(triangle) for triangle in Delaunay(target).simplices]
    assert len(image.boundary()) == 0
    assert winding_number(target, image) == 2
    assert all(any(set(edge) <= triangle for triangle in triangles) for edge in image.simplices)


@pytest.mark.parametrize("seed", range(5))
def test_unrelated_rows_are_never_confirmed(seed):
    action = ef.induced_map(circle(seed=seed)[0], circle(seed=seed + 10)[0]).action()
    assert action is None or not action.confirmed


def test_unequal_row_counts_are_refused():
    with pytest.raises(ef.InputError, match=r"\(200, 2\).*\(100, 2\)"):
        ef.induced_map(circle()[0], circle(100)[0])
