"""Phases follow angles that are known, in the basis of the action, and extend to new points."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

import eigenflow as ef
from known_phases import following, open_sample, resultant
from measured_samples import TURN, blur, clifford, disc, lifted, ring


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def apart(first, second):
    return np.abs(np.angle(np.exp(1j * (first - second))))


def windings(phases, chain):
    starts, ends = phases[chain.simplices.T]
    return np.rint(chain.coefficients @ np.angle(np.exp(1j * (ends - starts))) / TURN).tolist()


@pytest.mark.parametrize("concentration", [0, 1.5])
def test_on_a_circle_the_phase_is_the_polar_angle_however_it_is_sampled(rng, concentration):
    angles = rng.vonmises(1, concentration, 600)
    found = ef.phases(ring(angles))
    assert apart(found.source[:, 0], angles).max() < 0.02
    assert 0 <= found.source.min() <= found.source.max() < TURN
    assert (found.image, found.locking, found.rotation, found.ratio) == (None,) * 4


@pytest.mark.parametrize("name", ["noise 0.3, 5000", "units", "60 neurons"])
def test_the_phases_of_measured_samples_follow_the_true_angle(name):
    points, images, angles = open_sample(name, 0)
    found = ef.analyze(points, images).phases()
    assert following(found.source, angles) > 0.9
    np.testing.assert_allclose(found.of(points[:50]), found.source[:50], atol=1e-9)
    np.testing.assert_allclose(found.of(images[:50]), found.image[:50], atol=1e-9)


def test_noise_that_narrows_the_hole_does_not_bend_the_angle():
    points, _, angles = open_sample("noise 0.3, 5000", 1)
    best = following(np.arctan2(points[:, 1:], points[:, :1]), angles)
    assert following(ef.phases(points).source, angles) > 0.995 * best


def test_the_phases_of_a_torus_are_dual_to_the_cycles_of_its_action(rng):
    angles = rng.uniform(0, TURN, (900, 2))
    result = ef.analyze(clifford(angles), clifford(angles @ [[1, 0], [1, 1]]), denoise=False)
    found, action = result.phases(), result.action()
    assert [windings(found.source, cycle) for cycle in action.cycles] == [[1, 0], [0, 1]]
    assert following(found.source, angles) > 0.99
    assert np.allclose(found.locking, resultant(found.image - found.source @ action.matrix.T))
    assert found.locking.min() > 0.98
    assert found.rotation is None


@pytest.mark.parametrize("matrix", [[[3]], [[-2]], [[2], [1]], [[2, 1]]])
def test_between_two_spaces_the_image_follows_the_matrix(rng, matrix):
    angles = rng.uniform(0, TURN, (900, len(matrix[0])))
    images = angles @ np.transpose(matrix)
    target = ring(images[:, 0]) if len(matrix) == 1 else images
    result = ef.induced_map(
        angles, target, source_period=TURN, target_period=None if len(matrix) == 1 else TURN
    )
    found = result.phases()
    assert found.image.shape == (900, len(result.action().matrix))
    assert found.locking.min() > 0.99


def test_each_phase_of_a_figure_eight_turns_on_one_loop_only():
    result = ef.analyze(*ef.datasets.figure_eight(600))
    found = result.phases()
    assert [windings(found.source, each) for each in result.action().cycles] == [[1, 0], [0, 1]]
    assert found.locking.min() > 0.95


def test_angles_that_were_given_with_a_period_are_their_own_phases(rng):
    degrees = rng.uniform(-180, 180, (600, 2))
    found = ef.phases(degrees, period=360)
    assert apart(found.source, np.radians(degrees)).max() < 1e-9
    assert np.allclose(found.of([[450, -90]]), [[TURN / 4, 3 * TURN / 4]])


def test_new_points_are_scaled_and_projected_as_the_input_was(rng):
    shape, units = lifted(rng, 9), rng.lognormal(0, 2, 9)
    old, new = rng.uniform(0, TURN, (2, 400))
    found = ef.phases(units * shape(old) + 5, standardize=True, project=2)
    both = np.vstack([found.source, found.of(units * shape(new) + 5)])
    assert following(both, np.r_[old, new]) > 0.99


def test_a_distance_matrix_has_phases_and_takes_distances_to_its_rows(rng):
    old, new = rng.uniform(0, TURN, (2, 80))
    found = ef.phases(cdist(ring(old), ring(old)), method="rips")
    both = np.vstack([found.source, found.of(cdist(ring(new), ring(old)))])
    assert following(both, np.r_[old, new]) > 0.99


def test_a_new_series_is_prepared_as_the_first_was():
    time = np.arange(900)
    series = 40 * np.sin(time / 5) + time
    found = ef.analyze_series(series, (0, 8), detrend=31, standardize=True).phases()
    known = ~np.isnan(found.source[:, 0])
    assert np.flatnonzero(~known).tolist() == [*range(15), *range(876, 900)]
    assert np.allclose(found.of(series)[known], found.source[known])
    assert resultant(found.source[:, 0] - time / 5) > 0.99


def test_phases_need_no_action(rng):
    angles, others = rng.uniform(0, TURN, (2, 400))
    result = ef.analyze(ring(angles), ring(others), denoise=True)
    found = result.phases()
    assert (result.action(), found.locking, found.rotation) == (None, None, None)
    assert apart(found.image[:, 0], others).max() < 0.03


def test_without_a_loop_there_are_no_phases(rng):
    points, angles = disc(rng, 300), rng.uniform(0, TURN, 300)
    assert ef.phases(points) is None
    assert ef.analyze(points, points).phases() is None
    assert ef.induced_map(ring(angles), points).phases().image is None


def test_a_count_takes_a_loop_that_is_not_significant():
    angles = np.radians(np.arange(0, 360, 72))
    assert ef.phases(ring(angles)) is None
    assert following(ef.phases(ring(angles), count=1).source, angles) > 0.999


@pytest.mark.parametrize("denoise", [False, True])
@pytest.mark.parametrize("call", [ef.analyze, ef.induced_map])
def test_saved_and_pickled_results_give_the_same_phases(rng, tmp_path, call, denoise):
    angles, shape = rng.uniform(0, TURN, 600), lifted(rng, 5)
    points, images = (blur(rng, shape(each), 0.02) for each in (angles, 2 * angles))
    result = call(points, images, project=2, denoise=denoise)
    result.save(tmp_path / "result")
    found = result.phases()
    assert found.locking[0] > 0.99
    for copy in (ef.load(tmp_path / "result").phases(), pickle.loads(pickle.dumps(found))):
        assert np.allclose(copy.image, found.image)
        assert np.allclose(copy.of(points), found.source)


def test_changing_the_phases_leaves_the_result_as_it_was():
    result = ef.analyze(*ef.datasets.circle_map(200, noise=0))
    result.phases().source[:] = 0
    assert np.ptp(result.phases().source) > 6


def test_new_points_may_be_missing_or_far_but_not_malformed(rng):
    found = ef.phases(ring(rng.uniform(0, TURN, 200)))
    missing, far = found.of([[np.nan, 0], [0, 1e6]])[:, 0]
    assert np.isnan(missing) and apart(far, TURN / 4) < 0.2
    assert found.of(np.empty((0, 2))).shape == (0, 1)
    with pytest.raises(ef.InputError, match=r"shape \(n, 2\)"):
        found.of(np.zeros((4, 3)))
    with pytest.raises(ef.InputError, match="Row 1 of points holds inf"):
        found.of([[0, 1], [np.inf, 0]])


def test_phases_need_the_loops_to_have_been_computed():
    with pytest.raises(ef.InputError, match="add it to dims"):
        ef.analyze(*ef.datasets.circle_map(50), dims=0).phases()


def test_the_columns_of_a_new_frame_are_matched_by_name(rng):
    frame = pd.DataFrame(ring(rng.uniform(0, TURN, 200)), columns=["x", "y"])
    found = ef.phases(frame)
    assert np.allclose(found.of(frame[["y", "x"]][:2]), found.source[:2])


def test_a_new_frame_of_a_series_is_read_with_its_time():
    time = np.r_[0:200, 230:400] / 10
    frame = pd.DataFrame({"time": time, "x": np.sin(2 * time)})
    found = ef.analyze_series(frame, (0, 8)).phases()
    again, known = found.of(frame), ~np.isnan(found.source[:, 0])
    assert np.flatnonzero(np.isnan(again)).tolist() == [*range(192, 200), *range(362, 370)]
    assert np.allclose(again[known], found.source[known])
