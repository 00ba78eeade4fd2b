"""Scaling and projection work alike on every entry point."""

import numpy as np
import pytest
from scipy.io import loadmat

import eigenflow as ef
from eigenflow.prepare.coordinates import with_coordinates
from eigenflow.sample.pairs import self_map_pairs
from eigenflow.sample.transform import transformed


@pytest.fixture
def lifted():
    basis = np.linalg.qr(np.random.default_rng(0).normal(size=(10, 2)))[0].T
    return [part @ basis for part in ef.datasets.circle_map(400, degree=2, noise=0.02)]


def test_a_projection_finds_the_plane_of_a_loop(lifted):
    result = ef.analyze(*lifted, project=2)
    assert result.points.shape == (400, 2) and "10 dimensions on 2" in result.notes[0]
    assert result.action().degree == 2 and result.action().confirmed
    assert ef.induced_map(*lifted, project=2).action().degree == 2
    assert ef.bootstrap(*lifted, project=2, n_resamples=3).support() == {(1, -2): 1.0}


def test_standardizing_undoes_unequal_units():
    points, images = (part * [1000, 1] for part in ef.datasets.circle_map(400, noise=0.02))
    result = ef.analyze(points, images, standardize=True)
    assert np.allclose(result.points, (points - points.mean(axis=0)) / points.std(axis=0))
    assert result.action().degree == 2 and result.action().confirmed
    assert ef.induced_map(points, images, standardize=True).action().degree == 2
    assert ef.bootstrap(points, images, standardize=True, n_resamples=3).support() == {(1, -2): 1.0}


def test_new_points_can_follow_what_the_steps_fitted(lifted):
    pairs = with_coordinates(self_map_pairs(*lifted, None, "delaunay-cech"), True, 2)
    assert np.allclose(transformed(lifted[0], pairs.fitted[0]), pairs.cloud.points)
    assert np.allclose(transformed(lifted[1], pairs.fitted[1]), pairs.images)


def test_measured_patches_are_reflected_in_two_components(shared_data):
    (points,) = (
        values
        for name, values in loadmat(shared_data / "optical_patches_k300.mat").items()
        if not name.startswith("_")
    )
    action = ef.analyze(points, points * [-1, 1, 1, 1, 1, 1, 1, 1], project=2).action()
    assert action.degree == -1 and action.confirmed
