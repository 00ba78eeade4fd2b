"""Samples with noise on both sides, whose maps are known."""

import numpy as np
import pytest

import eigenflow as ef
from harder_samples import HARDER, MORE_BETWEEN_CONTROLS, MORE_CONTROLS
from measured_records import RECORD_CONTROLS, RECORDS, is_right
from measured_samples import BETWEEN, BETWEEN_CONTROLS, CONTROLS, OPEN, TURN, blur, ring

pytestmark = pytest.mark.filterwarnings("ignore::eigenflow.DataWarning")
TWO_SPACES = BETWEEN | BETWEEN_CONTROLS | MORE_BETWEEN_CONTROLS
ALL_CONTROLS = CONTROLS | BETWEEN_CONTROLS | MORE_CONTROLS | MORE_BETWEEN_CONTROLS
KINDS = OPEN | BETWEEN | HARDER | ALL_CONTROLS


def action_and_truth(name, seed=0):
    points, images, keywords, right = KINDS[name](np.random.default_rng(seed))
    analyse = ef.induced_map if name in TWO_SPACES else ef.analyze
    return analyse(points, images, **keywords).action(), right


@pytest.mark.parametrize(
    "name", [*OPEN, *BETWEEN, "weak cells", "two angles", "a large loop and a small"]
)
def test_a_measured_sample_is_right_and_confirmed(name):
    action, right = action_and_truth(name)
    assert action.confirmed and is_right(action, right)


@pytest.mark.parametrize("name", ALL_CONTROLS)
def test_a_control_is_not_confirmed(name):
    action, _ = action_and_truth(name)
    assert action is None or not action.confirmed


@pytest.mark.parametrize("seed", range(2))
def test_one_loop_of_a_noisy_torus_is_not_confirmed_as_the_whole(seed):
    action, right = action_and_truth("torus in 3, noise 0.25", seed)
    assert action is None or not action.confirmed or is_right(action, right)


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
