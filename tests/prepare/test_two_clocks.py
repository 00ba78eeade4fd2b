"""Two inputs with times of their own are paired by those times."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from scipy.io import wavfile

import eigenflow as ef
from eigenflow.cli import main
from eigenflow.prepare.given import map_pairs, side_pairs
from eigenflow.prepare.series.intake import Reading, read_sides

FAST, SLOW = np.arange(600) / 100, np.arange(600) / 50
TURN = 2 * np.pi


def phase(times):
    return TURN * times / 0.83


def wave(times):
    return np.sin(phase(times)) + np.random.default_rng(len(times)).normal(0, 0.02, len(times))


def frame(times, name="time", scale=1):
    return pd.DataFrame({name: scale * times, "v": np.sin(phase(times))})


def both(source, target, **reading):
    return read_sides(source, target, None, None, Reading(**reading)).recording


@pytest.mark.parametrize("suffix", ["csv", "wav"])
def test_one_wave_at_two_rates_goes_round_once(tmp_path, capsys, suffix):
    paths = [str(tmp_path / f"{rate}.{suffix}") for rate in (100, 50)]
    for path, times in zip(paths, (FAST, SLOW), strict=True):
        if suffix == "wav":
            wavfile.write(path, round(1 / times[1]), wave(times))
        else:
            pd.DataFrame({"time": times, "v": wave(times)}).to_csv(path, index=False)
    with pytest.raises(SystemExit):
        main(["compare", *paths, "--delays", "auto", "--json"])
    record = json.loads(capsys.readouterr().out)
    assert record["actions"][0]["degree"] == 1
    assert record["origin"]["aligned"] == {"on": "target", "start": 0, "end": 5.98, "rows": 300}
    assert "from 0 to 5.98" in " ".join(record["notes"])


@pytest.mark.parametrize(
    "pair",
    [
        (frame(FAST), frame(SLOW + 1.003)),
        (frame(SLOW[:200]), frame(FAST)),
        (frame(FAST), frame(FAST + 0.5)),
        (frame(FAST, "t (s)"), frame(SLOW, "Time [msec]", 1000)),
        (frame(FAST).set_index("time").v.rename_axis(None), frame(SLOW)[::-1]),
        (
            frame(FAST).assign(time=pd.to_datetime(FAST + 1e9, unit="s")),
            frame(SLOW).assign(time=SLOW + 1e9).rename(columns={"time": "time_s"}),
        ),
        (
            xr.DataArray(
                frame(FAST).v, [("time", FAST + 60, {"units": "seconds since 2020-01-01"})]
            ),
            xr.DataArray(
                frame(SLOW).v, [("time", SLOW / 60, {"units": "minutes since 2020-01-01 00:01"})]
            ),
        ),
    ],
)
def test_the_same_signal_on_two_clocks_meets_itself(pair):
    recording = both(*pair)
    assert len(recording) >= 200 and recording.present.all()
    assert_allclose(*recording.values.T, atol=1e-3)
    assert "aligned by their times" in " ".join(recording.notes)
    pairs = side_pairs(*pair, None, None)
    assert_allclose(pairs.cloud.points, pairs.target.points, atol=1e-3)
    assert len(pairs.times) == len(pairs.rows) == pairs.origin["aligned"]["rows"]


def test_points_and_images_at_two_rates_are_aligned_too():
    pairs = map_pairs(frame(FAST), frame(SLOW), None, "delaunay-cech")
    assert_allclose(pairs.images[:, 0], np.sin(phase(SLOW[:300])))
    assert_allclose(pairs.cloud.points, pairs.images, atol=1e-12)


def test_an_angle_is_interpolated_the_short_way_and_never_across_a_gap():
    kept = np.delete(FAST, np.s_[200:260])
    angles = pd.Series(phase(kept) % TURN, kept)
    angles.iloc[400] = np.nan
    pairs = side_pairs(angles, frame(SLOW + 0.004), TURN, None)
    assert_allclose(pairs.cloud.points[:, 0], phase(pairs.times) % TURN)
    lost = np.setdiff1d((SLOW[:300] + 0.004).round(3), pairs.times.round(3))
    assert_allclose(lost, [*(0.004 + np.arange(100, 130) / 50), 4.604])


def test_trials_that_each_start_at_zero_are_aligned_one_by_one():
    sources = [frame(FAST[:n]).assign(v=lambda f, n=n: n * f.v) for n in (200, 300)]
    targets = [frame(SLOW[:n]).assign(v=lambda f, n=n: n * f.v) for n in (200, 300)]
    recording = both(sources, targets, trials=True)
    assert np.flatnonzero(recording.starts).tolist() == [0, 100]
    assert_allclose(*recording.values.T)
    with pytest.raises(ef.InputError, match="equally many trials"):
        both(pd.concat(sources), frame(SLOW))


def test_a_rhythm_too_fast_for_the_slower_clock_keeps_its_own():
    assert both(frame(FAST), frame(np.arange(20) / 3)).time_step == pytest.approx(0.01)
    assert both(frame(FAST), frame(SLOW)).time_step == pytest.approx(0.02)


def test_times_that_do_not_overlap_are_refused_and_a_doubtful_unit_is_warned_of():
    for call in (ef.compare_series, ef.induced_map):
        with pytest.raises(
            ef.InputError, match=r"do not overlap.*from 0 to 5.99.*from 20 to 31.98"
        ):
            call(frame(FAST), frame(SLOW + 20))
    assert "one unit" in both(frame(FAST), frame(FAST, scale=100)).warnings[0]


def test_rows_are_paired_as_they_stand_where_times_say_nothing_of_each_other():
    first, second = frame(FAST), frame(SLOW)
    expected = np.c_[first.v, second.v]
    counted = second.assign(time=np.arange(600) + 7).rename(columns={"time": "frame"})
    assert_array_equal(both(first, counted).values, expected)
    assert_array_equal(both(first, second, time=False).values, expected)
    assert_array_equal(both(first.v.to_numpy(), second).values, expected)
    series = xr.DataArray(first.v, [("time", FAST)])
    assert_array_equal(map_pairs(series[:-5], series[5:], None, "rips").images[:, 0], first.v[5:])
