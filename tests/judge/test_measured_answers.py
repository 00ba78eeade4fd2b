"""Samples with noise on both sides, whose maps are known."""

import pickle

import numpy as np
import pytest

import eigenflow as ef
from judge_controls import HARD, SAMPLES
from judge_samples import CONTINUOUS, few_rows, knotted, quick_turn, sparse_cells, turning_object
from measured_records import RECORD_CONTROLS, RECORDS, is_right
from measured_samples import TURN, blur, ring

pytestmark = pytest.mark.filterwarnings("ignore::eigenflow.DataWarning")


def closeness(found, angles):
    (column,) = found.T
    return max(abs(np.exp(1j * (column - sign * angles)).mean()) for sign in (1, -1))


@pytest.mark.parametrize(
    "name", [*SAMPLES, *CONTINUOUS, "steep", "weak cells", "two angles", "a large loop and a small"]
)
def test_a_measured_sample_is_right_and_confirmed(name):
    assert (SAMPLES | HARD)[name](0).outcome == "right, confirmed"


def test_most_crumpled_loops_are_confirmed_and_none_falsely():
    outcomes = [HARD["a crumpled loop"](seed).outcome for seed in range(8)]
    assert outcomes.count("right, confirmed") > 4 and "false, confirmed" not in outcomes


def test_strands_that_nearly_touch_do_not_short_the_phase():
    angles = np.linspace(0, TURN, 400, endpoint=False)
    result = ef.phases(np.c_[ring(angles) + 2 * ring(2 * angles), 0.8 * np.sin(angles)])
    assert closeness(result.source, angles) > 0.95


@pytest.mark.parametrize(
    ("make", "least"), [(knotted, 0.95), (few_rows, 0.95), (sparse_cells, 0.9)]
)
def test_a_loop_in_many_columns_has_true_phases(make, least):
    angles, points = make(np.random.default_rng(0))
    assert closeness(ef.phases(points).source, angles) >= least


def test_sparse_counts_are_smoothed_in_time_for_new_rows_and_after_saving():
    angles, counts = sparse_cells(np.random.default_rng(1))
    result = ef.induced_map(angles, counts, source_period=TURN)
    assert (result.action().degree, result.action().confirmed) == (1, True)
    assert "smoothed in time" in " ".join(result.summary(details=True).split())
    loaded = pickle.loads(pickle.dumps(result))
    assert closeness(loaded.phases().image, angles) > 0.9
    assert closeness(ef.phases(counts[:8000]).of(counts[8000:]), angles[8000:]) > 0.9


def test_half_of_the_turning_boxes_are_confirmed_with_true_phases_and_none_falsely():
    right = 0
    for seed in range(12):
        angles, pictures = turning_object(np.random.default_rng(seed))
        result = ef.induced_map(angles, pictures, source_period=TURN)
        if (action := result.action()) and action.confirmed:
            assert action.degree == 1
            right += closeness(result.phases().image, angles) > 0.95
    assert right >= 6


def test_every_row_is_asked():
    """Of the 60 rows that see the second turn, 4 or so are among those drawn."""
    points, images, *_ = quick_turn(np.random.default_rng(0), 300_000, 60)
    result = ef.analyze(points, images, denoise=True)
    assert not result.action().confirmed
    turns = np.angle(points[result.to_dict()["doubt"]["rows"]] @ [1, 1j]) / TURN
    assert np.abs(turns - 0.3).max() < 0.001


def test_a_projection_that_winds_twice_does_not_double_the_degree():
    angles = np.linspace(0, TURN, 72, endpoint=False)
    waves = np.hstack([ring(k * angles) * size for k, size in ((2, 3), (4, 1.3), (1, 1), (3, 1))])
    views = blur(np.random.default_rng(0), waves, 0.05)
    action = ef.induced_map(angles, views, source_period=TURN).action()
    assert action.confirmed and is_right(action, 1)


def test_seven_of_eight_public_records_are_confirmed_and_none_falsely(shared_data):
    found = {
        name: (analyse(shared_data).action(), right) for name, (analyse, right) in RECORDS.items()
    }
    confirmed = {name: each for name, each in found.items() if each[0] and each[0].confirmed}
    assert [name for name, each in confirmed.items() if not is_right(*each)] == []
    assert len(confirmed) >= 7, set(found) - set(confirmed)


@pytest.mark.parametrize("name", RECORD_CONTROLS)
def test_breath_and_blood_pressure_have_no_map(name, shared_data):
    assert RECORD_CONTROLS[name][0](shared_data).action() is None
