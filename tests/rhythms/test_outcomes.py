"""The five outcomes for a series, from samples whose phase is known."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy.ndimage import gaussian_filter1d

import eigenflow as ef
from rhythm_samples import (
    NO_RHYTHM,
    RHYTHMS,
    TURN,
    clock,
    closeness,
    mean_period,
    pulse,
    red,
    resonance,
    spikes,
)

pytestmark = pytest.mark.filterwarnings("ignore::eigenflow.DataWarning")
STEPS = np.arange(3000)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def kind(result):
    return result.to_dict()["rhythm"]["kind"]


def is_one_loop(result):
    action = result.action()
    return action is not None and action.confirmed and action.degree == 1


@pytest.mark.parametrize("name", RHYTHMS)
def test_a_rhythm_has_its_period_and_phase(name, rng):
    values, phase = RHYTHMS[name](rng)
    result = ef.analyze_series(values)
    assert is_one_loop(result) or (name == "five turns" and kind(result) == "few_turns")
    assert result.to_dict()["period"] == pytest.approx([mean_period(phase)], 0.02)
    timed = result.phases().timed[:, 0]
    assert np.isfinite(timed).all() and closeness(timed, phase) > 0.9


def test_the_timed_phase_rises_evenly_though_the_wave_rests_between_pulses(rng):
    timed = ef.analyze_series(RHYTHMS["pulses"](rng)[0]).phases().timed[:, 0]
    assert np.diff(np.unwrap(timed)).min() >= 0
    assert np.histogram(timed, 8, (0, TURN))[0] == pytest.approx(len(timed) / 8, rel=0.1)


def test_rows_in_no_order_have_no_timed_phase(rng):
    angles = rng.uniform(0, TURN, 200)
    assert ef.phases(np.column_stack([np.cos(angles), np.sin(angles)])).timed is None


def test_two_sines_that_are_not_locked_are_two_loops(rng):
    waves = np.sin(STEPS / 5) + 0.7 * np.sin(STEPS / 8.09)
    result = ef.analyze_series(waves + rng.normal(0, 0.1, len(STEPS)))
    assert result.action().confirmed and result.action().matrix.tolist() == [[1, 0], [0, 1]]
    for (low, high), pace in zip(result.to_dict()["period_interval"], (5, 8.09), strict=True):
        assert low < pace * TURN < high < 1.02 * low
    assert closeness(result.phases().timed[:, 1], STEPS / 8.09) > 0.95


def test_a_resonance_has_a_period_but_no_loop(rng):
    result = ef.analyze_series(resonance(rng, damping=0.99))
    assert kind(result) == "fading" and not result.action().confirmed
    assert result.to_dict()["period"] == pytest.approx([50], 0.05)


def test_delay_vectors_give_a_resonance_no_second_chance(monkeypatch):
    records = [resonance(np.random.default_rng(seed), 800, 20, 0.995) for seed in range(50)]
    assert not any(is_one_loop(ef.analyze_series(each)) for each in records)
    for module in ("judge", "pipeline"):
        monkeypatch.setattr(
            f"eigenflow.{module}.rhythms.rules_out_loops", lambda r: r.found[0].no_hole > 0.1
        )
    results = map(ef.analyze_series, records)
    assert any(is_one_loop(each) and kind(each) != "loop" for each in results)


@pytest.mark.parametrize("delays", [None, (0, 10)])
@pytest.mark.parametrize("gains", [[1], [1, -0.6]])
def test_spikes_at_random_times_are_no_loop_by_any_way_in(delays, gains, rng):
    values = np.outer(spikes(rng), gains) + rng.normal(0, 0.01, (3000, len(gains)))
    result = ef.analyze_series(values, delays)
    assert result.action() is None and result.to_dict()["period"] is None
    assert not any(ef.sliding_window(values, len(values), delays=delays).actions())


def test_a_dead_channel_does_not_make_spikes_a_loop(rng):
    result = ef.analyze_series(np.outer(spikes(rng), [1, 0]), (0, 10), denoise=True)
    assert result.action() is None and result.to_dict()["doubt"]["code"] == "rests"
    assert str(result).startswith("No rhythm: the series rests between events")


@pytest.mark.parametrize("seed", [3, 9, 2138, 30_010, 30_072])
def test_a_few_pulses_that_never_overlap_are_no_loop(seed):
    values = NO_RHYTHM["a few pulses"](np.random.default_rng(seed))
    assert ef.analyze_series(values).action() is None


def test_a_hole_that_a_search_finds_between_rare_strands_of_red_noise_is_no_loop():
    values = NO_RHYTHM["eight red channels"](np.random.default_rng(50_115))
    assert ef.analyze_series(values).action() is None


def test_three_pulses_with_short_rests_are_no_oscillation(rng):
    values = gaussian_filter1d(1.0 * np.bincount([70, 163, 320], minlength=400), 8)
    assert ef.analyze_series(values + rng.normal(0, 2e-4, 400)).action() is None


def test_pulses_that_keep_a_pace_are_a_loop_of_their_delays_though_they_rest(rng):
    values = pulse(clock(rng, 3000, 200), 200) + rng.normal(0, 0.005, 3000)
    assert is_one_loop(ef.analyze_series(values, (0, 3, 6), denoise=False))


def test_a_wheel_that_rests_between_turns_is_a_loop_of_its_two_channels(rng):
    kicks = np.bincount(np.cumsum(rng.integers(80, 500, 12)), minlength=6000) * 1.0
    angles = TURN * np.cumsum(gaussian_filter1d(kicks, 10))
    wheel = np.column_stack([np.cos(angles), np.sin(angles)]) + rng.normal(0, 0.02, (6000, 2))
    result = ef.analyze_series(wheel, (0, 5))
    assert is_one_loop(result) and result.to_dict()["period"] == [None]


def test_too_few_turns_are_tentative_and_more_tell():
    def record(turns):
        phase = TURN * np.arange(24 * turns) / 24
        return ef.analyze_series(
            np.sin(phase) + np.random.default_rng(0).normal(0, 0.6, len(phase))
        )

    short = record(6)
    assert kind(short) == "few_turns" and not short.action().confirmed
    assert is_one_loop(record(6 + 2 * short.to_dict()["rhythm"]["more_turns"]))


@pytest.mark.parametrize("delays", [None, (0, 60)])
@pytest.mark.parametrize("seed", range(3))
def test_smoothed_noise_has_no_loop_by_any_way_in(seed, delays):
    values = gaussian_filter1d(np.random.default_rng(seed).normal(size=600), 50)
    result = ef.analyze_series(values, delays)
    assert result.to_dict()["period"] is None
    assert result.action() is None if delays is None else not is_one_loop(result)
    assert not any(
        a and a.confirmed for a in ef.sliding_window(values, 600, delays=delays).actions()
    )


@pytest.mark.parametrize("name", ["two humps", "wandering baseline"])
def test_passing_the_printed_delays_back_keeps_the_answer(name, rng):
    values = RHYTHMS[name](rng)[0][:2000]
    record = ef.analyze_series(values).to_dict()
    again = ef.analyze_series(values, record["origin"]["delays"])
    assert is_one_loop(again) and again.to_dict()["period"] == record["period"]


def test_the_windows_find_a_rhythm_under_a_trend_until_it_stops(rng):
    values = np.sin(STEPS / 4) * (STEPS < 2000) + STEPS / 50 + rng.normal(0, 0.2, len(STEPS))
    actions = ef.sliding_window(values, 1000, stride=1000).actions()
    assert [bool(action and action.confirmed) for action in actions] == [True, True, False]


@pytest.mark.parametrize("finer, longer", [(10, 1), (1, 10)])
def test_finer_or_longer_records_give_the_same_answer(finer, longer, rng):
    phase = clock(rng, 1500 * finer * longer, 50 * finer)
    result = ef.analyze_series(pulse(phase, 8) + rng.normal(0, 0.2, len(phase)))
    assert is_one_loop(result)
    assert result.to_dict()["period"] == pytest.approx([mean_period(phase)], 0.01)


def test_gaps_have_no_phase_and_the_rest_has(rng):
    values, phase = RHYTHMS["two humps"](rng)
    values[rng.random(len(values)) < 0.05] = values[1000:1500] = np.nan
    timed = ef.analyze_series(values).phases().timed[:, 0]
    assert np.array_equal(np.isnan(timed), np.isnan(values)) and closeness(timed, phase) > 0.95


def test_trials_of_two_turns_with_levels_of_their_own_share_one_loop(rng):
    phases = [clock(rng, 170, 83, 0.01) for _ in range(19)]
    trials = [np.sin(each) + rng.normal(rng.normal(0, 2), 0.1, 170) for each in phases]
    result = ef.analyze_series(trials, trials=True)
    assert is_one_loop(result) and result.to_dict()["period"] == pytest.approx([83], 0.02)
    assert closeness(result.phases().timed[:, 0], np.concatenate(phases)) > 0.95


def test_uneven_times_give_the_period_in_their_unit(rng):
    times = np.cumsum(rng.exponential(0.1, 1500))
    result = ef.analyze_series(np.sin(TURN * times / 2) + rng.normal(0, 0.2, 1500), time=times)
    assert is_one_loop(result) and result.to_dict()["period"] == pytest.approx([2], 0.01)


def test_the_interval_holds_the_mean_period_nine_times_in_ten(rng):
    def holds():
        phase = np.cumsum(TURN / 20 * rng.normal(1, 0.3, 1000))
        low, high = ef.analyze_series(np.sin(phase)).to_dict()["period_interval"][0]
        return low < 20 < high < 1.1 * low

    assert sum(holds() for _ in range(10)) >= 9


def test_hum_is_given_its_share_and_is_not_the_answer(rng):
    hum = 0.06 * np.sin(TURN * STEPS / 5.03)
    record = ef.analyze_series(red(rng, len(STEPS), 0.99) + hum).to_dict()
    assert record["period"] is None
    assert record["rhythm"]["faint"]["period"] == pytest.approx(5.03, 1e-3)
    assert record["rhythm"]["faint"]["share"] == pytest.approx(0.002, abs=0.0015)


def test_the_period_is_the_full_repeat_and_the_strongest_turn_is_named(rng):
    phase = clock(rng, period=90, wander=0.01)
    record = ef.analyze_series(np.sin(3 * phase) + 0.5 * np.sin(2 * phase)).to_dict()
    assert record["period"] == pytest.approx([90], 0.01)
    assert record["rhythm"]["strongest_turn"] == pytest.approx([30], 0.01)


def test_a_clock_finds_its_own_rhythm_beside_a_stronger_one(rng):
    hours = np.arange(24 * 200)
    values = np.sin(TURN * hours / 24) + 3 * np.sin(TURN * hours / 731) + red(rng, len(hours)) / 2
    result = ef.compare_series(hours % 24, values, source_period=24)
    assert is_one_loop(result) and result.to_dict()["period"] == pytest.approx([24, 24], 1e-3)


def test_two_sides_that_only_keep_step_have_their_own_periods_and_no_ratio():
    sides = (np.sin(TURN * STEPS[:190] / period) for period in (25.7, 24.8))
    record = ef.compare_series(*sides).to_dict()
    assert record["period"] == pytest.approx([25.7, 24.8], 0.005) and record["ratio"] is None


def test_gaps_do_not_make_two_steady_rhythms_seem_locked(rng):
    for _ in range(5):
        source, target = (rng.normal(np.sin(k * STEPS / 4.1), 0.1) for k in (1, 2))
        source[rng.integers(len(STEPS), size=30)] = np.nan
        assert ef.compare_series(source, target).phases().ratio is None


def test_the_phases_of_two_waves_follow_their_positive_degree(rng):
    phase = clock(rng)
    result = ef.compare_series(*(rng.normal(np.sin(k * phase) + phase / 50, 0.3) for k in (1, 2)))
    assert result.action().degree == 2 and result.phases().locking[0] > 0.95
    assert result.phases().ratio == (1, 2)


def test_a_stored_rhythm_gives_phases_to_a_new_series_and_to_lone_delay_vectors(rng):
    (values, phase), (new, new_phase) = RHYTHMS["sine"](rng), RHYTHMS["sine"](rng)
    result = pickle.loads(pickle.dumps(ef.analyze_series(values)))
    found, delays = result.phases(), result.to_dict()["origin"]["delays"]
    rows = rng.permutation(3000)
    lone = found.of(ef.delay_embed(new, delays)[rows])
    angles = np.concatenate([found.source, found.of(new + 5), lone])[:, 0]
    assert closeness(angles, np.concatenate([phase, new_phase, new_phase[rows]])) > 0.95


def test_the_table_of_phases_has_the_time_and_the_timed_phase(tmp_path):
    times = 1e6 + STEPS[:400] / 8
    found = ef.analyze_series(np.sin(times), time=times).phases()
    found.to_csv(tmp_path / "phases.csv")
    table = pd.read_csv(tmp_path / "phases.csv")
    assert table["time"].tolist() == times.tolist()
    assert table["timed"].to_numpy() == pytest.approx(found.timed[:, 0], abs=1e-6)


def test_a_quantised_series_gets_no_warning_of_repeated_points(rng):
    assert not ef.analyze_series(
        np.rint(rng.normal(3 * np.sin(STEPS[:600] / 5), 0.3)), (0, 8)
    ).warnings
