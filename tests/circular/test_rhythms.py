"""Rotations, periods and ratios are stated where they are true, and only there."""

import numpy as np
import pytest

import eigenflow as ef
from eigenflow.circular.locking import find_locking
from known_phases import (
    arnold,
    arnold_orbit,
    oscillators,
    rotation_number,
    seen,
    turns_apart,
    wandering,
)
from measured_samples import TURN, blur, clifford, ring, wander

RATIOS = [(1, 1), (2, 1), (3, 2)]


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def words(result):
    return " ".join(result.to_dict()["sentences"])


def locking_of(rng, angles):
    source, target = (blur(rng, each, 0.05) % TURN for each in angles)
    return find_locking(source, target, np.zeros(len(source), dtype=int), None)


@pytest.mark.parametrize(("omega", "coupling"), [(0.2, 0.9), (0.41, 0.95)], ids=["free", "locked"])
def test_the_rotation_of_pairs_is_that_of_their_map_and_not_their_mean_step(rng, omega, coupling):
    turns = rng.random(2000)
    images = arnold(turns, omega, coupling)
    (found,) = ef.analyze(seen(rng, turns, 0.02), seen(rng, images, 0.02)).phases().rotation
    true = rotation_number(omega, coupling)
    assert turns_apart(found, true) < 0.001 < turns_apart(np.mean(images - turns), true)


def test_the_rotation_of_a_noisy_orbit_is_its_mean_step(rng):
    turns = arnold_orbit(rng, 1500, 0.618, 0.9)
    (found,) = ef.analyze_series(seen(rng, turns), (0,)).phases().rotation
    assert turns_apart(found, np.diff(turns).mean()) < 0.001


def test_an_angle_that_was_given_keeps_its_direction():
    degrees = -37.3 * np.arange(300)
    assert ef.analyze_series(degrees, period=360).phases().rotation == pytest.approx([-37.3 / 360])


@pytest.mark.parametrize("step", [1, 40])
@pytest.mark.parametrize("order", [1, -1], ids=["forwards", "latest first"])
def test_the_period_is_in_the_units_of_the_time_across_gaps_and_long_steps(step, order):
    time = 0.25 * np.r_[0:500, 613:1100][::order]
    result = ef.analyze_series(np.sin(TURN * time / 7.7), (0, 8), step, time=time)
    record = result.to_dict()
    assert record["period"] == pytest.approx([7.7], 1e-3)
    assert record["rotation"] == pytest.approx([0.25 * step / 7.7], 1e-3)
    assert "a period of 7.7" in words(result)


def test_a_torus_gives_the_rotations_of_both_oscillations(rng):
    """So near to 8:3, the first cycles to close wind far askew."""
    angles = TURN * np.arange(900)[:, None] / [10.37, 3.907]
    found = ef.analyze_series(blur(rng, clifford(angles), 0.005), (0,)).phases()
    assert sorted(1 / found.rotation) == pytest.approx([3.907, 10.37], 1e-3)


def test_the_summary_of_a_torus_gives_both_periods(rng):
    turns = blur(rng, np.arange(600)[:, None] / [10.37, 4.43], 0.01)
    result = ef.analyze_series(turns, (0,), period=1)
    assert result.to_dict()["period"] == pytest.approx([10.37, 4.43], 1e-3)
    assert words(result).count("a period of") == 2


@pytest.mark.parametrize("period", [9.3, 15_000])
def test_a_long_recording_is_followed_from_end_to_end(period):
    """Its pace doubles halfway, so that no one stretch has the mean."""
    pace = np.repeat([2 / 3, 4 / 3], 60_000) / period
    found = ef.analyze_series(np.cumsum(pace), (0,), period=1, denoise=True).phases()
    assert found.rotation == pytest.approx([1 / period], 0.05)


def test_carbon_dioxide_has_the_period_of_a_year():
    record = ef.analyze_series(ef.datasets.mauna_loa(), fill=True, detrend=52).to_dict()
    assert record["period"] == pytest.approx([365.25 / 7], 0.01)
    assert record["time_unit"] == "samples"


@pytest.mark.parametrize(
    ("angles", "reason"),
    [
        (lambda rng: wander(rng, 1500, 0.3), "now one way and now the other"),
        (lambda rng: np.linspace(0, 1.2 * TURN, 300), "less than twice"),
        (lambda rng: np.cumsum(np.repeat([0.5, 0.01], [150, 1300])), "uneven"),
    ],
)
def test_a_loop_that_is_not_gone_round_regularly_has_no_period(rng, angles, reason):
    result = ef.analyze_series(ring(angles(rng)), (0,))
    assert result.to_dict()["period"] == [None]
    assert reason in words(result)


def test_a_stroboscopic_map_has_a_rotation_number_but_no_period():
    time = np.arange(4000)
    result = ef.analyze_series(ring(TURN * time / 10 * 2.3183), (0,), forcing_period=10)
    record = result.to_dict()
    assert turns_apart(record["rotation"][0], 0.3183) < 0.001
    assert record["period"] == [None]
    assert "a forcing period" in words(result)


@pytest.mark.parametrize("ratio", RATIOS)
def test_locked_oscillators_give_their_ratio(rng, ratio):
    angles = oscillators(rng, ratio, True, rows=1500, period=60, spread=0.15, memory=20)
    result = ef.compare_series(*(blur(rng, ring(each), 0.02) for each in angles))
    assert result.phases().ratio == ratio
    assert result.to_dict()["ratio"] == list(ratio)
    assert "locked {}:{}".format(*ratio) in words(result)


@pytest.mark.parametrize("spread", [0, 0.02, 0.1])
def test_unrelated_oscillators_of_the_same_frequencies_are_not_locked(rng, spread):
    pairs = (oscillators(rng, ratio, False, rows=2000, spread=spread) for ratio in RATIOS * 6)
    assert not any(found and found.is_shown for found in (locking_of(rng, each) for each in pairs))


def test_steady_rhythms_keep_step_without_being_called_locked():
    time = np.arange(600) / 10
    result = ef.compare_series(np.sin(time), np.sin(2 * time + 1))
    assert result.action().degree == 2
    assert result.phases().ratio is None
    assert "does not show that they are locked" in words(result)
    assert result.to_dict()["period"] == pytest.approx([10 * TURN, 5 * TURN], 1e-3)


@pytest.mark.parametrize("factor", [1.3, 1.5, 2.5])
def test_a_map_with_a_jump_is_not_taken_for_a_ratio(rng, factor):
    angles = wandering(rng, 2000, 50, memory=20) % TURN
    assert locking_of(rng, (angles, factor * angles)) is None


def test_no_turn_is_missed_in_a_long_recording_that_rests_between_flashes():
    time = np.arange(140_000) / 997.31415
    turns = np.floor(time) + np.clip(time % 1 / 0.008, 0, 1) * 0.9 + 0.1 * (time % 1)
    found = ef.analyze_series(turns, (0,), period=1, denoise=False).phases()
    assert found.rotation == pytest.approx([1 / 997.3], 0.01)


def test_interleaved_trials_have_the_period_of_each():
    trials = np.tile([0, 1], 400)
    angles = TURN * np.repeat(np.arange(400), 2) / 31.7 + 0.1 * trials
    short, long = (ef.analyze_series(np.sin(angles), (0, 8), k, trials=trials) for k in (1, 20))
    assert short.to_dict()["period"] == pytest.approx([31.7], 1e-3)
    assert long.to_dict()["period"] == pytest.approx([31.7], 0.01)
    both = ef.compare_series(np.sin(angles), np.cos(angles), trials=trials)
    assert both.to_dict()["period"] == pytest.approx([31.7, 31.7], 0.01)
