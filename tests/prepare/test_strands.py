"""The strands of a long period are kept apart, and a wandering curve has no loop."""

import pickle

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d
from scipy.signal import lfilter

import eigenflow as ef
from eigenflow.series import compare_series
from measured_records import DIODE, is_right

pytestmark = pytest.mark.filterwarnings("ignore::eigenflow.DataWarning")
DRIVE = 2 * np.pi * np.arange(2500) / 61.7


def response(period, depth, noise=0.01):
    subharmonics = sum(np.sin(DRIVE * k / period + k) / k for k in range(1, period))
    errors = np.random.default_rng(period).normal(0, noise, len(DRIVE))
    return np.sin(DRIVE) + depth * subharmonics + errors


@pytest.mark.parametrize("depth", [0.06, 0.4])
@pytest.mark.parametrize("period", [1, 2, 3, 4, 5])
def test_a_response_winds_round_its_drive_as_often_as_its_period(period, depth):
    action = compare_series(response(period, depth), np.sin(DRIVE)).action()
    assert action.confirmed and is_right(action, period)


@pytest.mark.parametrize("name", DIODE)
def test_the_diode_circuit_gives_its_periods(name, shared_data):
    compare, period = DIODE[name]
    action = compare(shared_data).action()
    assert action.confirmed and is_right(action, period)


def test_a_drive_does_not_tell_which_strand_its_response_is_on():
    action = compare_series(np.sin(DRIVE), response(2, 0.4)).action()
    assert action is None or not action.confirmed


def test_a_closed_orbit_is_one_loop_though_its_short_delays_cross():
    action = ef.analyze_series(response(2, 0.4)).action()
    assert (action.matrix.tolist(), action.confirmed) == ([[1]], True)


def test_short_delays_that_serve_are_kept_and_given_ones_always_are():
    assert (
        len(compare_series(response(1, 0), np.sin(DRIVE)).to_dict()["origin"]["source_delays"]) < 5
    )
    given = compare_series(response(4, 0.4), np.sin(DRIVE), source_delays=(0, 15))
    assert given.to_dict()["origin"]["source_delays"] == [0, 15]


def test_a_repeat_of_several_turns_is_stored_and_gives_phases_to_a_new_series():
    result = pickle.loads(pickle.dumps(compare_series(response(3, 0.06), np.sin(DRIVE))))
    assert result.to_dict()["period"] == pytest.approx([3 * 61.7, 61.7], 0.01)
    angles = result.phases().of(response(3, 0.06, noise=0))[:1500, 0]
    assert (
        max(abs(np.exp(1j * (angles + sign * DRIVE[:1500] / 3)).mean()) for sign in (1, -1)) > 0.99
    )


def test_one_wave_of_two_is_not_confirmed_as_the_whole():
    noise = np.random.default_rng(0).normal(0, 0.15, len(DRIVE))
    action = ef.analyze_series(np.sin(DRIVE) + 0.7 * np.sin(0.618 * DRIVE) + noise).action()
    assert action is None or not action.confirmed or len(action.matrix) == 2


@pytest.mark.parametrize("damping", [0.9, 0.98])
def test_ringing_noise_is_no_loop(damping):
    kicks = np.random.default_rng(0).normal(size=3000)
    ringing = lfilter([1], [1, -2 * damping * np.cos(0.3), damping**2], kicks)
    action = ef.analyze_series(ringing).action()
    assert action is None or not action.confirmed


@pytest.mark.parametrize("channels", [1, 12])
@pytest.mark.parametrize("seed", range(3))
def test_the_holes_of_a_wandering_curve_are_not_confirmed(channels, seed):
    rng = np.random.default_rng(seed)
    curve = gaussian_filter1d(rng.normal(size=(2000, channels)), 50, axis=0)
    action = ef.analyze_series(curve + rng.normal(0, 0.002, curve.shape)).action()
    assert action is None or not action.confirmed


def test_a_single_turn_that_goes_nowhere_else_is_a_loop():
    action = ef.analyze_series(np.sin(np.linspace(0, 10, 400))).action()
    assert (action.degree, action.confirmed) == (1, True)


def test_peaked_waves_keep_their_degree_while_the_pace_wanders():
    rng = np.random.default_rng(0)
    phase = np.cumsum(1 + 2 * gaussian_filter1d(rng.normal(size=4000), 60)) * 2 * np.pi / 90
    waves = (rng.normal(np.exp(np.cos(k * phase)), 0.05) for k in (1, 3))
    action = compare_series(*waves).action()
    assert action.confirmed and is_right(action, 3)
