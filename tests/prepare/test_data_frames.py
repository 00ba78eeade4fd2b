"""Data frames mean in Python what the same tables mean to the command."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.spatial.distance import pdist, squareform

import eigenflow as ef
from eigenflow.prepare.given import map_pairs, side_pairs
from eigenflow.prepare.series.pairs import prepared_pairs, prepared_sides

COUNT = 240
WAVE = np.sin(0.13 * np.arange(COUNT))
HOURS = [datetime(2024, 1, 1) + timedelta(hours=k) for k in range(COUNT)]
KEPT = np.delete(np.arange(COUNT), np.arange(100, 110))
libraries = pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])


def prepared(series, **options):
    return prepared_pairs(series, (0, 12), **options)


def assert_same_pairs(found, expected):
    assert_array_equal(found.rows, expected.rows)
    assert_allclose(found.cloud.points, expected.cloud.points)
    assert_allclose(found.images, expected.images)


@libraries
@pytest.mark.parametrize(
    "times",
    [
        0.5 * np.arange(COUNT),
        HOURS,
        [hour.replace(tzinfo=UTC) for hour in HOURS],
        [hour.isoformat() for hour in HOURS],
        [hour - HOURS[0] for hour in HOURS],
        [hour.date() + timedelta(days=k - k // 24) for k, hour in enumerate(HOURS)],
        [int(hour.strftime("%Y%m%d%H%M%S000")) for hour in HOURS],
    ],
    ids=["numbers", "dates", "zoned", "text", "durations", "days", "packed"],
)
def test_a_time_column_is_no_channel_and_shows_the_gaps(frame, times):
    found = prepared(frame({"time": [times[k] for k in KEPT], "who": ["a"] * 230, "v": WAVE[KEPT]}))
    assert_same_pairs(found, prepared(WAVE[KEPT], time=KEPT))
    assert found.origin["names"]["source"] == ["v", "v (+12)"]
    assert not found.warnings


@pytest.mark.parametrize(
    "index",
    [
        pd.DatetimeIndex(HOURS),
        pd.DatetimeIndex(HOURS, tz="Asia/Tokyo"),
        pd.period_range("2000-01", periods=COUNT, freq="M"),
        pd.to_timedelta(np.arange(COUNT), "ms"),
        pd.RangeIndex(COUNT),
    ],
    ids=lambda index: str(index.dtype),
)
def test_the_gaps_of_an_index_are_seen(index):
    series = pd.Series(WAVE, index).iloc[KEPT]
    assert_same_pairs(prepared(series), prepared(WAVE[KEPT], time=KEPT))
    assert_same_pairs(prepared(series, time=False), prepared(WAVE[KEPT]))


def test_a_record_array_is_read_like_a_frame():
    records = np.rec.fromarrays([KEPT, WAVE[KEPT]], names="time,v")
    assert_same_pairs(prepared(records), prepared(WAVE[KEPT], time=KEPT))


def test_an_index_in_no_order_is_no_time():
    order = np.random.default_rng(0).permutation(COUNT)
    for index in (order, pd.DatetimeIndex(HOURS)[order], [f"s{k}" for k in order]):
        assert_same_pairs(prepared(pd.Series(WAVE, index)), prepared(WAVE))


def test_a_forcing_period_still_counts_samples_beside_an_index():
    series = pd.Series(WAVE, pd.DatetimeIndex(HOURS))
    found, expected = prepared(series, forcing_period=6), prepared(WAVE, forcing_period=6)
    assert_same_pairs(found, expected)
    assert "time=series.index" in found.warnings[0]
    assert_same_pairs(prepared(series, forcing_period=0.25, time=series.index), expected)


def test_a_guess_about_a_column_is_a_warning_and_a_period_for_each_keeps_them_all():
    frame = pd.DataFrame({"phase": 0.13 * np.arange(COUNT), "v": WAVE})
    assert "taken for the time" in prepared(frame).warnings[0]
    assert prepared(frame, period=(2 * np.pi, None)).cloud.points.shape[1] == 4


def test_columns_of_counts_are_all_channels():
    rates = np.outer(2 + WAVE, [0.2, 0.3, 0.4, 0.5, 0.6, 9])
    counts = np.random.default_rng(0).poisson(rates)
    assert_same_pairs(prepared(pd.DataFrame(counts)), prepared(counts))


def test_a_missing_value_of_any_library_is_a_gap():
    holed = np.where(np.arange(COUNT) == 50, np.nan, WAVE)
    cells = [None if np.isnan(value) else value for value in holed]
    nullable = pd.DataFrame({"a": cells, "b": WAVE}, dtype="Float64")
    expected = prepared(np.c_[holed, WAVE])
    for frame in (nullable, nullable.to_numpy(), pl.DataFrame({"a": cells, "b": WAVE}).lazy()):
        assert_same_pairs(prepared(frame), expected)
    assert_same_pairs(prepared(pl.Series(cells)), prepared(holed))
    coded = np.nan_to_num(holed, nan=-999.9).astype(np.float32)
    assert_array_equal(prepared(coded, missing=-999.9).rows, expected.rows)
    assert "missing=-999.9 " in prepared(coded).warnings[0]


@pytest.mark.parametrize(
    "times",
    [HOURS, list(map(pd.Timestamp, HOURS)), list(map(str, HOURS)), pl.Series(HOURS)],
    ids=["datetime", "Timestamp", "str", "polars"],
)
def test_times_of_any_type_count_days(times):
    assert prepared(WAVE, time=times).origin["time_step"] == pytest.approx(1 / 24)


@pytest.mark.parametrize("absent", [None, np.nan, pd.NA])
def test_a_missing_trial_label_is_named(absent):
    labels = ["a"] * 7 + [absent] + ["b"] * (COUNT - 8)
    for given in (labels, pd.Series(labels, dtype="string")):
        with pytest.raises(ef.InputError, match="row 7"):
            prepared(WAVE, trials=given)


@libraries
def test_interleaved_trials_are_taken_apart(frame):
    values, who = np.c_[WAVE, 2 * WAVE].ravel(), ["a", "b"] * COUNT
    table = frame({"t": np.repeat(np.arange(COUNT), 2), "who": who, "v": values})
    first, second = prepared(WAVE), prepared(2 * WAVE)
    for found in (prepared(table), prepared(table, trials="who"), prepared(values, trials=who)):
        assert_array_equal(found.images[0::2], first.images)
        assert_array_equal(found.images[1::2], second.images)


def test_a_label_that_comes_back_after_a_long_trial_starts_another():
    assert prepared(WAVE, trials=np.repeat([1, 2, 1], 80)).origin["trials"] == 3


def test_the_frames_of_trials_are_aligned_by_name():
    first = pd.DataFrame({"x": WAVE, "y": WAVE**2})
    found = prepared([first, first[["y", "x"]]], trials=True)
    assert_same_pairs(found, prepared([first.to_numpy()] * 2, trials=True))


def test_two_series_share_the_time_that_one_has():
    timed = pd.Series(WAVE, pd.DatetimeIndex(HOURS), name="v").iloc[KEPT]
    for sides in ((timed, WAVE[KEPT]), (WAVE[KEPT], timed)):
        assert len(prepared_sides(*sides, (0, 12), (0, 12)).rows) == len(KEPT) - 2 * 12


def test_epochs_with_time_last_are_told_how_to_turn():
    with pytest.raises(ef.InputError, match=r"transpose\(0, 2, 1\)"):
        prepared(np.zeros((20, 3, 500)), trials=True)
    with pytest.raises(ef.InputError, match=r"transpose\(0, 2, 1\)"):
        prepared(np.zeros((20, 3, 500)))


def test_whole_images_that_may_be_rows_or_coordinates_get_a_warning():
    angles = np.repeat(np.arange(360), 10)
    with pytest.warns(ef.DataWarning, match=r"taken as row numbers.*astype\(float\)"):
        ef.analyze(angles, 2 * angles % 360, period=360, denoise=False)
    assert not map_pairs(angles, 2.0 * angles % 360, 360, "rips").warnings
    rows = 2 * np.arange(360) % 360
    assert not map_pairs(np.arange(360), rows, 360, "rips").warnings  # the readings agree
    assert not map_pairs(np.arange(360) / 360, rows, 1, "rips").warnings


def test_angles_in_another_unit_than_their_period_get_a_warning():
    radians, turn = np.linspace(0, 2 * np.pi, 200, endpoint=False), 2 * np.pi
    assert "may be degrees" in map_pairs(radians, np.degrees(radians), turn, "rips").warnings[0]
    assert "may be radians" in side_pairs(np.degrees(radians), radians, 360, 360).warnings[0]
    assert not map_pairs(radians, 5 * radians, turn, "rips").warnings
    assert not prepared_pairs(0.13 * np.arange(1000), (0,), period=turn).warnings


@libraries
def test_columns_in_another_order_get_a_warning(frame):
    points, images = ef.datasets.circle_map(100)

    def warnings(names):
        second = frame(dict(zip(names, images.T, strict=True)))
        return map_pairs(
            frame({"x": points[:, 0], "y": points[:, 1]}), second, None, "rips"
        ).warnings

    assert "by place" in warnings("yx")[0] and "by place" in warnings(["y_next", "x_next"])[0]
    assert not warnings("xy") and not warnings("uv") and not warnings("yz")


def test_a_frame_of_points_loses_its_labels_and_keeps_its_names():
    points, images = ef.datasets.circle_map(100, noise=0.02)
    frame = pd.DataFrame({"id": range(100), "who": "a", "x": points[:, 0], "y": points[:, 1]})
    result = ef.analyze(frame, images)
    assert result.action().degree == 2
    assert "(x, y)" in str(result) and "skipped text column 2 (who)" in result.notes[0]


def test_condensed_and_sparse_distances_are_read_or_named():
    distances, rows = pdist(ef.datasets.circle_map(30)[0]), np.arange(30)
    square = squareform(distances)
    for given in (distances, sparse.csr_array(square), pd.DataFrame(square)):
        assert_array_equal(map_pairs(given, rows, None, "rips").cloud.distances, square)
    with pytest.raises(ef.InputError, match=r"condensed distances of 30 points.*rips"):
        ef.analyze(distances, rows)
    with pytest.raises(ef.InputError, match="sparse square matrix"):
        ef.analyze(sparse.csr_array(square * (square < 1)), rows, method="rips")


def test_the_transformer_says_how_to_pass_a_frame_of_series():
    transformer = pytest.importorskip("eigenflow.sklearn").EigenspacePersistence(delays=(0, 12))
    frame = pd.DataFrame({"a": WAVE, "b": 2 * WAVE})
    with pytest.raises(ef.InputError, match=r"X\[name\] for name in X.columns"):
        transformer.transform(frame)
    assert len(transformer.transform([frame[name] for name in frame.columns])) == 2
