"""Which pairs a series gives, held to the definition."""

import numpy as np
import pandas as pd
import pytest

import eigenflow as ef
from eigenflow.prepare.series.pairs import prepared_pairs

WAVE = np.sin(0.3 * np.arange(300))


def test_row_i_holds_the_values_at_each_delay():
    series = np.arange(20).reshape(10, 2) ** 2
    expected = [[*series[i], *series[i + 4], *series[i + 1]] for i in range(6)]
    assert ef.delay_embed(series, (0, 4, 1)).tolist() == expected


def test_a_series_gives_the_diagrams_of_its_delay_vectors():
    series = WAVE + np.random.default_rng(0).normal(0, 0.1, 300)
    vectors = ef.delay_embed(series, (0, 5))
    expected = ef.analyze(vectors[:-3], vectors[3:])
    found = ef.analyze_series(series, (0, 5), 3)
    assert np.array_equal(found.persistence(), expected.persistence())
    assert np.array_equal(found.diagram(1), expected.diagram(1))


def test_a_sine_that_is_flat_in_three_dimensions_has_one_long_bar_at_1():
    result = ef.analyze_series(WAVE, (0, 1, 2))
    long = {t: int((np.diff(bars) > 0.1).sum()) for t, bars in result.diagrams().items()}
    assert {t: count for t, count in long.items() if count} == {1: 1}


@pytest.mark.parametrize("function", [ef.delay_embed, ef.analyze_series])
def test_a_short_series_is_told_how_many_values_its_delays_need(function):
    with pytest.raises(ef.InputError, match=r"at least 41 values.* has 40"):
        function(np.arange(40), (0, 20, 40))


@pytest.mark.parametrize("seed", range(20))
def test_no_pair_spans_a_missing_value_a_jump_or_the_end_of_a_trial(seed):
    rng = np.random.default_rng(seed)
    series = rng.normal(size=(200, 2))
    series[rng.integers(200, size=4), rng.integers(2, size=4)] = np.nan
    time = 0.25 * np.cumsum(np.where(rng.random(200) < 0.02, 3, 1))
    labels = np.cumsum(rng.random(200) < 0.02) % 2
    delays, step = (0, int(rng.integers(1, 6))), int(rng.integers(1, 4))
    span = delays[1] + step
    expected = [
        i
        for i in range(200 - span)
        if not np.isnan(series[i : i + span + 1]).any()
        and time[i + span] - time[i] == 0.25 * span
        and len(set(labels[i : i + span + 1])) == 1
    ]
    pairs = prepared_pairs(series, delays, step, time=time, trials=labels)
    vectors = ef.delay_embed(series, delays)
    assert pairs.rows.tolist() == expected
    assert np.array_equal(pairs.cloud.points[expected], vectors[expected])
    assert np.array_equal(pairs.images[expected], vectors[np.add(expected, step)])


def test_cycles_name_rows_of_the_series():
    series = WAVE.copy()
    series[:100] = np.nan
    result = ef.analyze_series(series, (0, 5))
    rows = result.cycle().simplices.ravel()
    assert rows.min() >= 100
    assert np.array_equal(result.points[rows], np.column_stack([WAVE[rows], WAVE[rows + 5]]))


def test_a_list_of_trials_is_numbered_one_after_the_other():
    pairs = prepared_pairs([WAVE[:6], WAVE[50:55]], (0, 2), trials=True)
    assert pairs.rows.tolist() == [0, 1, 2, 6, 7]
    assert pairs.cloud.points[6].tolist() == [WAVE[50], WAVE[52]]


@pytest.mark.parametrize("lengths", [(100, 100), (100, 90)])
def test_a_list_of_recordings_is_not_taken_for_channels(lengths):
    with pytest.raises(ef.InputError, match="trials=True"):
        prepared_pairs([WAVE[:length] for length in lengths], (0, 5))


def test_a_time_that_goes_back_starts_a_trial():
    pairs = prepared_pairs(WAVE[:60], (0, 1), time=np.arange(60) % 30)
    assert pairs.rows.tolist() == [*range(28), *range(30, 58)]


def test_rows_with_the_latest_first_are_read_in_the_order_of_time():
    pairs = prepared_pairs(WAVE[::-1], (0, 5), time=np.arange(300)[::-1])
    assert pairs.cloud.points[299].tolist() == [WAVE[0], WAVE[5]]


def test_rows_left_out_of_a_dated_series_are_filled_like_missing_values():
    line, dates = np.arange(30.0), pd.date_range("2020-01-05", periods=30, freq="7D")
    kept = np.delete(np.arange(30), [10, 11, 12])
    pairs = prepared_pairs(pd.Series(line[kept]), (0, 2), time=dates[kept], fill=True)
    assert pairs.origin["time_step"] == 7
    assert pairs.cloud.points[9].tolist() == [9, 11]
    assert pairs.cloud.points[10].tolist() == [13, 15]


def test_filling_makes_up_nothing_beyond_the_ends():
    series = [np.nan, 1, 2, np.nan, 4, 5, np.nan]
    pairs = prepared_pairs(series, (0, 1), fill=True)
    assert pairs.cloud.points[pairs.rows].tolist() == [[1, 2], [2, 3], [3, 4]]


def test_an_angle_is_filled_the_short_way_round():
    pairs = prepared_pairs([340, 350, np.nan, 30, 40], (0,), period=360, fill=True)
    assert pairs.cloud.points[2, 0] == pytest.approx(10)


def test_uneven_times_are_warned_of_and_resampled_on_request():
    time = np.cumsum(np.random.default_rng(0).uniform(0.02, 0.2, 600))
    with pytest.warns(ef.DataWarning, match="uneven"):
        ef.analyze_series(np.sin(time), (0, 14), time=time)
    pairs = prepared_pairs(np.sin(time), (0, 14), time=time, fill=True)
    (x, y), lag = pairs.cloud.points[pairs.rows].T, 14 * pairs.origin["time_step"]
    assert np.allclose(x**2 + y**2 - 2 * x * y * np.cos(lag), np.sin(lag) ** 2, atol=0.02)


@pytest.mark.parametrize(
    "time",
    [
        pd.date_range("2000-01-01", periods=300, freq="MS"),
        np.round(np.arange(300) / 150, 3),
        np.arange(300) // 10,
    ],
    ids=["months", "rounded", "coarse"],
)
def test_an_imprecise_clock_makes_no_gaps(time):
    pairs = prepared_pairs(WAVE, (0, 5), time=time)
    assert len(pairs.rows) == 294
    assert not pairs.warnings


def test_a_linear_trend_is_taken_off_each_trial():
    k = np.arange(50)
    pairs = prepared_pairs([3 + 2 * k, -k], (0, 1), trials=True, detrend="linear")
    assert np.allclose(pairs.cloud.points[pairs.rows], 0)


@pytest.mark.parametrize("window", [7, 8])
def test_the_moving_mean_is_centred(window):
    series = pd.Series(np.random.default_rng(0).normal(size=80))
    series[40] = np.nan
    mean = series.rolling(window, center=True).mean()
    if window % 2 == 0:
        mean = (mean + mean.shift(-1)) / 2
    expected = (series - mean).to_numpy()
    pairs = prepared_pairs(series, (0,), detrend=window)
    assert pairs.rows.tolist() == np.flatnonzero(~np.isnan(expected[:-1] + expected[1:])).tolist()
    assert np.allclose(pairs.cloud.points[pairs.rows, 0], expected[pairs.rows])


def test_standardised_channels_do_not_depend_on_their_units():
    series = np.column_stack([WAVE, np.roll(WAVE, 5), np.full(300, 0.1)])
    first, second = (
        prepared_pairs(each, (0,), standardize=True).cloud.points[:-1]
        for each in (series, series * [1e6, 1e-3, 1] + [5, 0, 0])
    )
    assert np.allclose(first, second)
    assert np.allclose(first.std(axis=0), [1, 1, 0], atol=0.01)


def test_a_projection_keeps_the_distances_of_flat_data():
    delays = range(0, 40, 2)
    pairs = prepared_pairs(WAVE, delays, project=2)
    vectors = ef.delay_embed(WAVE, delays)
    steps = (pairs.images - pairs.cloud.points)[pairs.rows]
    assert np.allclose(np.hypot(*steps.T), np.linalg.norm(np.diff(vectors, axis=0), axis=1))
    assert "100.0% of the variance" in " ".join(pairs.notes)


@pytest.mark.parametrize(
    ("series", "options", "message"),
    [
        ([], {}, "shape"),
        (["a", "b"], {}, "numbers"),
        ([1, np.inf, 2], {}, "Row 1"),
        ([np.nan] * 9, {}, "missing"),
        (WAVE, {"delays": 3}, "list every delay"),
        (WAVE, {"delays": (0, -1)}, "at least 0"),
        (WAVE, {"delays": (0, 1.5)}, "whole number"),
        (WAVE, {"delays": (0, 0)}, "different"),
        (WAVE, {"delays": (0, 10**30)}, "need at least"),
        (WAVE, {"delays": range(12), "denoise": False}, "project"),
        (WAVE, {"step": 0}, "step"),
        (WAVE, {"time": np.arange(5)}, "one time for each"),
        (WAVE, {"time": np.zeros(300)}, "never rises"),
        (WAVE, {"time": [*range(299), 1e15], "fill": True}, "nine tenths"),
        (WAVE, {"trials": [1, 2]}, "one label"),
        (WAVE, {"trials": True}, "one array for each trial"),
        (WAVE, {"detrend": 400}, "smaller detrend"),
        (WAVE, {"detrend": True}, "linear"),
        (WAVE, {"detrend": 9, "period": 1}, "angles"),
        (WAVE, {"project": 5, "delays": (0, 1)}, "fewer"),
        (WAVE, {"section": 7}, "within its range"),
        (WAVE, {"section": 0, "delays": (0,)}, "needs delays"),
        (WAVE, {"section": 0, "step": 50}, "smaller step"),
        (WAVE, {"section": 0, "forcing_period": 9}, "not both"),
        (WAVE, {"forcing_period": 0.5}, "between 1 sample"),
    ],
)
def test_unusable_input_is_refused_with_its_remedy(series, options, message):
    with pytest.raises(ef.InputError, match=message):
        ef.analyze_series(series, **options)
