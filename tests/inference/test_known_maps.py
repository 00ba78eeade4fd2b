"""Eigenspace diagrams of maps whose eigenvalues are known."""

import numpy as np
import pytest

import eigenflow as ef
from samples import (
    circle,
    long_bars,
    plane,
    same_diagram,
    sphere,
    times_longitude,
    winding_number,
)


@pytest.mark.parametrize("degree", range(-3, 6))
def test_the_long_bar_of_a_power_is_at_its_degree_only(degree):
    points, images = circle(1000, degree, noise=0.03)
    analysis = ef.analyze(points, images)
    assert long_bars(analysis, 0.2) == {degree: 1}
    found = analysis.eigencycle(degree)
    assert [found.birth, found.death] == analysis.diagram(degree)[0].tolist()
    assert len(found.cycle.boundary()) == len(found.image.boundary()) == 0
    assert abs(winding_number(points, found.cycle)) == 1
    assert winding_number(points, found.image) == degree * winding_number(points, found.cycle)


@pytest.mark.parametrize("dimension", [3, 4, 5, 6])
def test_a_circle_is_doubled_in_any_dimension(dimension):
    extra = 0.05 * np.random.default_rng(dimension).normal(size=(150, dimension - 2))
    points, images = (np.hstack([part, extra]) for part in circle(150, noise=0.05))
    assert long_bars(ef.analyze(points, images), 0.15) == {2: 1}


def test_sphere_maps_have_their_degrees_in_dimension_two():
    points = sphere(800)
    assert long_bars(ef.analyze(points, -points, dims=(2,)), 0.2, dim=2) == {-1: 1}
    assert long_bars(ef.analyze(points, times_longitude(points, 2), dims=(2,)), 0.2) == {2: 1}


def test_the_identity_has_the_ordinary_diagram_at_one():
    points = np.random.default_rng(0).random((300, 3))
    analysis = ef.analyze(points, points, dims=(0, 1, 2))
    for dim in range(3):
        for shift in ("minimal", "simplicial"):
            assert list(analysis.diagrams(dim, shift)) == [1]
            assert same_diagram(analysis.diagram(1, dim, shift), analysis.persistence(dim))


@pytest.mark.parametrize("prime", [2, 3, 13, 101])
@pytest.mark.parametrize("dim", [0, 1])
def test_all_eigenvalues_at_once_agree_with_each_alone(dim, prime):
    generator = np.random.default_rng(prime)
    points = generator.random((600, 2))
    images = points + 0.012 * generator.normal(size=points.shape)
    analysis = ef.analyze(points, images, dims=dim, prime=prime)
    listed = {t % prime: bars for t, bars in analysis.diagrams().items()}
    generic = analysis.generic_diagram()
    for t in range(prime):
        assert np.array_equal(analysis.diagram(t), listed.get(t, generic))
        assert t not in listed or not np.array_equal(listed[t], generic)


def test_clusters_that_take_turns_have_the_roots_of_unity():
    generator = np.random.default_rng(0)
    z = np.exp(2j * np.pi * np.arange(90) / 3) + 0.03 * generator.normal(size=(90, 2)) @ [1, 1j]
    analysis = ef.analyze(plane(z), plane(z * np.exp(2j * np.pi / 3)), dims=0, prime=7)
    assert long_bars(analysis, 0.3) == {1: 1, 2: 1, -3: 1}


def test_the_rips_method_finds_the_degree_whatever_the_shift():
    analysis = ef.analyze(*circle(100), method="rips")
    assert long_bars(analysis, 0.2) == {2: 1}
    assert np.array_equal(analysis.diagram(2), analysis.diagram(2, shift="simplicial"))
    found = analysis.eigencycle(2)
    assert winding_number(analysis.points, found.image) == 2 * winding_number(
        analysis.points, found.cycle
    )


def test_landmarks_take_a_large_sample_in_many_dimensions():
    points, images = circle(5000, -2, noise=0.03)
    frame = np.linalg.qr(np.random.default_rng(0).normal(size=(30, 2)))[0].T
    analysis = ef.analyze(points @ frame, images @ frame, method="rips", landmarks=60)
    assert long_bars(analysis, 0.2) == {-2: 1}
    landmarks = np.flatnonzero(analysis.images >= 0)
    assert len(landmarks) == 60
    assert np.isin(analysis.eigencycle(-2).image.simplices, landmarks).all()


def test_the_torus_of_the_public_data_has_its_known_bars(shared_data):
    points = np.loadtxt(shared_data / "tore3D_1307.off", skiprows=2)
    mirrored = ef.analyze(points, points * [1, 1, -1])
    assert long_bars(mirrored, 0.1) == {1: 1, -1: 1}
    assert mirrored.diagram(1)[0] == pytest.approx([0.05, 0.70], abs=0.01)
    assert mirrored.diagram(-1)[0] == pytest.approx([0.05, 0.30], abs=0.01)
    assert mirrored.action().charpoly == (1, 0, -1)
    turned = ef.analyze(points, points * [1, -1, -1])
    assert long_bars(turned, 0.1) == {-1: 2}
    assert turned.action().charpoly == (1, 2, 1)


def test_the_electrochemical_loop_is_kept(shared_data):
    series = np.loadtxt(shared_data / "electrochemical_chaos.csv")
    vectors = np.column_stack([series[:-12], series[6:-6], series[12:]])
    analysis = ef.analyze(vectors[:-1], vectors[1:])
    assert analysis.persistence()[0] == pytest.approx([0.0020, 0.0441], abs=5e-5)
    assert long_bars(analysis, 0.03) == {1: 1}
