"""Nothing is claimed across a gap in the angles, or beyond the largest radius."""

import numpy as np
import pytest

import eigenflow as ef
from samples import plane


def within(limit, count, seed=0):
    return np.random.default_rng(seed).uniform(-limit, limit, count)


@pytest.mark.parametrize(("limit", "count"), [(140, 20_000), (170, 20_000), (140, 500)])
@pytest.mark.parametrize("options", [{}, {"denoise": True}, {"method": "rips", "landmarks": 60}])
def test_angles_with_a_wide_gap_have_no_loop(limit, count, options):
    angles = within(limit, count)
    assert ef.analyze(angles, angles, period=360, **options).action() is None


def test_a_gap_counts_on_either_side_of_a_comparison():
    whole, part = within(180, 3000), within(140, 3000)
    assert ef.induced_map(part, part * 9 / 7, period=360).action() is None
    assert ef.induced_map(whole, 140 * np.sin(np.radians(whole)), period=360).action() is None


def test_a_gap_cuts_a_cylinder_open():
    points = np.column_stack([within(140, 3000), within(30, 3000, seed=1)])
    assert ef.analyze(points, points, period=(360, None)).action() is None


@pytest.mark.parametrize("slope", [0, 1])
def test_a_band_that_misses_part_of_a_torus_has_one_loop_and_no_void(slope):
    along = within(180, 5000, seed=1)
    points = np.column_stack([along, slope * along + within(140, 5000)])
    result = ef.analyze(points, -points, period=360, dims=(1, 2), denoise=False)
    assert (result.action(1).matrix.tolist(), result.action(1).confirmed) == ([[-1]], True)
    assert result.action(2) is None


@pytest.mark.parametrize("seed", range(5))
def test_sparse_uneven_and_clustered_angles_keep_their_loop(seed):
    generator = np.random.default_rng(seed)
    for angles in (
        within(180, 60, seed),
        np.degrees(generator.vonmises(0, 2, 3000)),
        np.repeat(np.arange(0.0, 360, 30), 50) + generator.normal(size=600),
        within(178, 5000, seed),
    ):
        action = ef.analyze(angles, angles, period=360, denoise=False).action()
        assert (action.degree, action.confirmed) == (1, True)


@pytest.mark.parametrize("max_radius", [None, 0.85, 2])
def test_a_largest_radius_does_not_confirm_a_torn_map(max_radius):
    angles = np.linspace(-np.pi, np.pi, 100, endpoint=False)
    points, images = plane(np.exp(1j * angles)), plane(np.exp(1.3j * angles))
    action = ef.analyze(points, images, method="rips", max_radius=max_radius).action()
    assert not action.confirmed
    assert set(action.blocking_rows) <= {0, 99}


@pytest.mark.parametrize("dim", [0, 1])
def test_an_action_holds_no_further_than_the_largest_radius(dim):
    ring = plane(np.exp(2j * np.pi * np.arange(50) / 50))
    points = np.vstack([ring - [3, 0], ring - [-3, 0]])
    action = ef.analyze(points, -points, method="rips", max_radius=0.5, dims=dim).action()
    assert (action.charpoly, action.confirmed, action.end) == ((1, 0, -1), True, 0.5)
