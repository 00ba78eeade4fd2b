"""Periodic samples, held to the homology of tori and to integer matrices."""

from math import comb

import numpy as np
import pytest

import eigenflow as ef
from samples import grid, same_diagram, torus


def endless(bars):
    return int(np.isinf(bars[:, 1]).sum())


def endless_eigenvalues(analysis, dim=1):
    return {t: endless(bars) for t, bars in analysis.diagrams(dim).items() if endless(bars)}


def awkward_samples(periods):
    generator = np.random.default_rng(len(periods))
    lengths = np.array([period or 1 for period in periods])
    shape = (40, len(periods))
    yield from (generator.random((count, len(periods))) * lengths for count in (1, 2, 5, 60))
    yield 0.01 * generator.normal(size=shape)
    yield grid(*[3] * len(periods)) / 3 * lengths
    yield np.outer(np.arange(7) / 7, lengths)


PERIODS = [(1,), (1, 1), (1, 2.5), (1, 12), (360, None), (1, 1, 1), (2, None, 1), (None, None, 1)]


@pytest.mark.parametrize("periods", PERIODS)
def test_any_sample_has_the_classes_of_its_torus(periods):
    wrapping = sum(period is not None for period in periods)
    dims = range(len(periods) + 1)
    for points in awkward_samples(periods):
        analysis = ef.analyze(points, np.arange(len(points)), dims=dims, period=periods)
        for dim in dims:
            assert endless(analysis.persistence(dim)) == comb(wrapping, dim)
            for bar in range(comb(wrapping, dim)):
                assert len(analysis.cycle(bar, dim).boundary(1009)) == 0


@pytest.mark.parametrize("periods", PERIODS)
def test_moving_a_sample_round_the_torus_keeps_its_diagrams(periods):
    dims = range(len(periods) + 1)
    step = np.array([-7.37, 0.61, 3.2])[: len(periods)] * [period or 1 for period in periods]
    for points in awkward_samples(periods):
        here, there = (
            ef.analyze(moved, np.zeros(len(points), dtype=int), dims=dims, period=periods)
            for moved in (points, points + step)
        )
        assert all(same_diagram(here.persistence(dim), there.persistence(dim)) for dim in dims)


def test_a_square_grid_on_a_torus_has_the_bars_of_its_squares():
    analysis = ef.analyze(grid(5, 5), grid(5, 5), dims=(1, 2), period=5)
    assert same_diagram(analysis.persistence(1), [[0.5, np.inf]] * 2 + [[0.5, 0.5**0.5]] * 24)
    assert same_diagram(analysis.persistence(2), [[0.5**0.5, np.inf]])


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("matrix", "expected"),
    [
        ([[2, 0], [0, 2]], {2: 2}),
        ([[0, 1], [1, 0]], {1: 1, -1: 1}),
        ([[1, 1], [0, 1]], {1: 1}),
        ([[0, -1], [1, 0]], {469: 1, 540 - 1009: 1}),
    ],
)
def test_a_torus_map_has_the_eigenvalues_and_determinant_of_its_matrix(matrix, expected, seed):
    analysis = ef.analyze(*torus(matrix, 1000, seed), dims=(1, 2), period=1)
    assert endless_eigenvalues(analysis) == expected
    assert endless_eigenvalues(analysis, 2) == {round(np.linalg.det(matrix)): 1}


def test_a_map_of_the_three_torus_acts_by_its_minors():
    matrix = np.array([[0, 1, 0], [0, 0, 1], [-1, 0, 1]])
    analysis = ef.analyze(*torus(matrix, 3000), dims=(1, 2, 3), period=1)
    planes = [(0, 1), (0, 2), (1, 2)]
    minors = [[round(np.linalg.det(matrix[np.ix_(a, b)])) for b in planes] for a in planes]
    assert analysis.action(1).matrix.tolist() == matrix.tolist()
    assert analysis.action(2).matrix.tolist() == minors
    assert analysis.action(3).degree == round(np.linalg.det(matrix))
    assert analysis.lefschetz_number() == round(np.linalg.det(np.eye(3) - matrix))


@pytest.mark.parametrize("period", [360, 2 * np.pi, 1])
def test_angles_in_any_unit_are_wrapped(period):
    turns = np.random.default_rng(0).uniform(-3, 3, (300, 1))
    analysis = ef.analyze(turns * period, -3 * turns * period, period=period)
    assert endless_eigenvalues(analysis) == {-3: 1}
    assert np.allclose(analysis.points, turns % 1 * period)


def test_a_cylinder_has_one_loop():
    points = np.random.default_rng(0).random((800, 2)) * [360, 200]
    action = ef.analyze(points, points * [2, 0.5], period=(360, None)).action()
    assert (action.degree, action.confirmed) == (2, True)


def test_nearest_images_are_found_round_the_torus():
    generator = np.random.default_rng(0)
    periods = np.array([1, 2.5])
    points, images = generator.random((200, 2)) * periods, generator.normal(size=(200, 2)) * 5
    gaps = (images[:, None] - points + periods / 2) % periods - periods / 2
    expected = np.linalg.norm(gaps, axis=2).argmin(axis=1)
    assert np.array_equal(ef.analyze(points, images, period=periods).images, expected)


def test_the_simplicial_shift_is_infinite_from_a_quarter_period():
    analysis = ef.analyze(*torus([[2, 0], [0, 2]], 100), period=1)
    shift = analysis.shift(np.linspace(0, 0.2, 200), shift="simplicial")
    assert np.isinf(shift[-1])
    assert 0.2 < shift[np.isfinite(shift)].max() < 0.25
