"""The objects of other libraries give the rows, times, names and trials that they hold."""

import io
import subprocess
import sys
from collections import deque

import anndata
import dask.dataframe
import mne
import narwhals as nw
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pynwb
import pytest
import xarray as xr
from astropy import units
from astropy.table import MaskedColumn, QTable, Table
from astropy.timeseries import TimeSeries
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

import eigenflow as ef
from eigenflow.prepare.given import cloud_pairs, map_pairs
from eigenflow.prepare.series.intake import Reading, read_series
from eigenflow.tables.reader import read_table

TIMES = np.arange(240) / 100
RING = np.column_stack([np.cos(7.57 * TIMES), np.sin(7.57 * TIMES)])
X, Y = RING.T
EPOCHS = RING.reshape(3, 80, 2)
INFO = mne.create_info(["x", "y"], 100, "eeg")
mne.set_log_level("error")


def read(series, **reading):
    intake = read_series(series, None, Reading(**reading))
    return intake.recording, intake.sides[0]


def on_time(**attributes):
    return {"time": ("time", TIMES, {"units": "s"} | attributes), "channel": ["x", "y"]}


TIMED = {
    "array": lambda: xr.DataArray(RING, on_time(), ("time", "channel")),
    "time last": lambda: xr.DataArray(RING.T, on_time(), ("channel", "time")),
    "durations": lambda: xr.DataArray(
        RING.T, {"c": ["x", "y"], "lag": pd.to_timedelta(TIMES, "s")}, ("c", "lag")
    ),
    "time along samples": lambda: xr.DataArray(
        RING.T, {"c": ["x", "y"], "time_s": ("n", TIMES)}, ("c", "n")
    ),
    "data set": lambda: xr.Dataset(
        {"x": ("time", X), "y": ("time", Y), "gain": ("channel", [1, 2])}, on_time()
    ),
    "time as data": lambda: xr.Dataset({"t_s": ("n", TIMES), "x": ("n", X), "y": ("n", Y)}),
    "raw": lambda: mne.io.RawArray(RING.T, INFO),
    "evoked": lambda: mne.EvokedArray(RING.T, INFO),
    "batch": lambda: pa.record_batch({"t_s": TIMES, "x": X, "y": Y}),
    "reader": lambda: pa.table({"t_s": TIMES, "x": X, "y": Y}).to_reader(),
    "narwhals": lambda: nw.from_native(pl.LazyFrame({"t_s": TIMES, "x": X, "y": Y})),
    "dask": lambda: dask.dataframe.from_pandas(pd.DataFrame({"t_s": TIMES, "x": X, "y": Y}), 3),
    "big-endian": lambda: pd.DataFrame(
        {"x": X.astype(">f8"), "y": Y.astype(">f8"), "t_s": TIMES.astype(">f8")}
    ),
    "sparse frame": lambda: pd.DataFrame({"t_s": TIMES, "x": pd.arrays.SparseArray(X), "y": Y}),
    "trailing comma": lambda: pd.read_csv(
        io.StringIO(
            pd.DataFrame({"t_s": TIMES, "x": X, "y": Y}).to_csv(
                None, index=False, lineterminator=",\n"
            )
        )
    ),
    "astropy": lambda: QTable({"t_s": TIMES * units.s, "x": X * units.V, "y": Y}),
    "anndata": lambda: anndata.AnnData(
        sparse.csr_matrix(RING),
        pd.DataFrame({"t_s": TIMES, "kind": "a"}, list(map(str, range(240)))),
        pd.DataFrame(index=["x", "y"]),
    ),
}


@pytest.mark.parametrize("kind", TIMED)
def test_values_names_and_times_come_along_as_a_series_and_as_points(kind):
    recording, given = read(TIMED[kind]())
    assert_allclose(recording.values, RING, atol=1e-14)
    assert_allclose(recording.times, TIMES, atol=1e-8)
    assert (given.names, given.time_unit[0], recording.warnings) == (("x", "y"), "s", ())
    pairs = cloud_pairs(TIMED[kind](), None, "delaunay-cech", None)
    assert_allclose(pairs.cloud.points, RING, atol=1e-14)
    assert_allclose(pairs.times, TIMES, atol=1e-8)


@pytest.mark.parametrize(
    "make",
    [
        lambda: xr.DataArray(EPOCHS, {"time": TIMES[:80]}, ("trial", "time", "channel")),
        lambda: xr.DataArray(EPOCHS.T, {"time": TIMES[:80]}, ("channel", "time", "epochs")),
        lambda: xr.Dataset(
            {"x": (("run", "time"), EPOCHS[..., 0]), "y": (("time", "run"), EPOCHS[..., 1].T)},
            {"time": TIMES[:80]},
        ),
        lambda: mne.EpochsArray(EPOCHS.transpose(0, 2, 1), INFO),
    ],
)
@pytest.mark.parametrize("trials", [False, True])
def test_epochs_are_trials(make, trials):
    recording, _ = read(make(), trials=trials)
    assert_array_equal(recording.values, RING)
    assert_allclose(recording.times, np.tile(TIMES[:80], 3))
    assert np.flatnonzero(recording.starts).tolist() == [0, 80, 160]


def test_a_frame_of_pynapple_in_epochs_has_one_loop_and_its_period_in_seconds():
    nap = pytest.importorskip("pynapple")
    times, starts = np.arange(6000) / 100, 3.1 * np.arange(19)
    values = np.sin(2 * np.pi * times / 0.83)[:, None] * [1, 0.5]
    values += np.random.default_rng(0).normal(0, 0.03, values.shape)
    frame = nap.TsdFrame(times, values, columns=["a", "b"])
    result = ef.analyze_series(frame.restrict(nap.IntervalSet(starts, starts + 1.7)))
    record = result.to_dict()
    assert (result.action().degree, record["origin"]["trials"]) == (1, 19)
    assert (record["period"], record["time_unit"]) == ([pytest.approx(0.83, rel=0.02)], "seconds")
    assert_array_equal(ef.delay_embed(frame, (0,)), values)
    assert read(frame[:, 0], time=False)[1].times is None


def test_what_mne_marks_as_bad_is_left_out_and_a_seam_ends_a_trial():
    info = mne.create_info(["x", "noisy", "trigger"], 100, ["eeg", "eeg", "stim"])
    info["bads"] = ["noisy"]
    raw = mne.io.RawArray([X, Y, Y > 0], info)
    raw.set_annotations(mne.Annotations([1.0], [0.2], ["BAD_blink"]))
    recording, given = read(raw.copy().crop(0.5))
    assert (given.names, recording.times[0]) == (("x",), 0.5)
    assert recording.times[~recording.present] == pytest.approx(TIMES[100:120])
    joined, _ = read(mne.concatenate_raws([raw.copy(), raw]))
    assert np.flatnonzero(joined.starts).tolist() == [0, 240]


def test_dates_of_any_calendar_count_days():
    for calendar in ("standard", "360_day", "noleap"):
        dates = xr.date_range("2001-01-01", periods=240, freq="6h", calendar=calendar)
        recording, given = read(xr.DataArray(RING.T, {"valid": dates}, ("site", "valid")))
        assert (recording.time_step, given.time_unit) == (pytest.approx(0.25), "days")
    zoned = pd.date_range("2001-03-01", periods=240, freq="6h", tz="Europe/Rome")
    for dates in (zoned, zoned.astype(str)):
        recording, _ = read(xr.DataArray(X, [("time", dates)]))
        assert recording.times * 86400 == pytest.approx([date.timestamp() for date in zoned])
    series = TimeSeries(time_start="2001-01-01", time_delta=6 * units.h, data={"x": X})
    assert read(series)[0].time_step == pytest.approx(0.25)


def test_an_array_without_named_dimensions_keeps_its_rows():
    for array in (xr.DataArray(RING), xr.DataArray(RING, dims=("trial", "latent"))):
        assert_array_equal(map_pairs(array, array, None, "delaunay-cech").images, RING)
    rows = xr.DataArray(np.arange(240)[::-1])
    assert_array_equal(map_pairs(RING, rows, None, "delaunay-cech").images, rows)


def test_a_label_of_the_rows_may_be_named_as_the_trials():
    data = anndata.AnnData(RING)
    data.obs["batch"] = pd.Categorical(np.repeat(["a", "b"], 120))
    assert np.flatnonzero(read(data, trials="batch")[0].starts).tolist() == [0, 120]
    assert len(read([data, data], trials=True)[0]) == 480


def test_a_series_of_pynwb_is_in_its_unit():
    series = pynwb.TimeSeries(name="v", data=RING, unit="V", rate=100.0, conversion=2.0, offset=1.0)
    recording, _ = read(series)
    assert_allclose(np.c_[recording.times, recording.values], np.c_[TIMES, 2 * RING + 1])


NESTED = {
    "struct": [{"x": x, "y": y} for x, y in RING.tolist()],
    "list": RING.tolist(),
    "list in a struct": [{"at": row} for row in RING.tolist()],
}


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize("kind", NESTED)
def test_the_parts_of_a_nested_column_are_channels(frame, kind):
    recording, _ = read(frame({"time": TIMES, "position": NESTED[kind]}))
    assert_array_equal(np.c_[recording.times, recording.values], np.c_[TIMES, RING])


def test_arrays_in_a_column_are_channels_also_in_a_parquet_file(tmp_path):
    frame = pl.DataFrame({"position": RING, "time": TIMES})
    assert_array_equal(read(frame)[0].values, RING)
    frame.write_parquet(path := tmp_path / "nested.parquet")
    assert_array_equal(read_table(path, series=True).values, RING)
    assert_array_equal(read_table(path, columns="position").values, RING)
    with pytest.raises(ef.InputError, match="only column of numbers is the time"):
        read(pl.DataFrame({"time": TIMES, "spikes": [[0.5] * (k % 3) for k in range(240)]}))


def test_what_is_masked_is_missing():
    hidden = np.arange(240) == 50
    whole = np.where(hidden, 999_999, np.rint(1000 * X)).astype(">i4")
    table = Table({"time": TIMES, "x": MaskedColumn(whole, mask=hidden)})
    quantities = QTable({"time": TIMES, "x": MaskedColumn(whole, mask=hidden, unit="V")})
    for given in (
        table,
        quantities,
        table.as_array(),
        list(np.ma.array(whole, mask=hidden)[:, None]),
    ):
        assert_array_equal(read(given)[0].present, ~hidden)
    assert (
        len(read(X, time=np.ma.array(TIMES.astype("m8[s]") + np.arange(240), mask=hidden))[0])
        == 239
    )


def test_more_channels_than_samples_are_read_as_given_unless_time_runs_across():
    rng = np.random.default_rng(0)
    hours = np.arange(241)
    cells = np.cos(hours[:, None] / 3.8 + np.sort(rng.uniform(0, 6, 264)))
    genes = np.cos(hours[:48, None] / 3.8 + rng.uniform(0, 6, 2000))
    for values, time in ((cells, None), (cells, hours), (genes, None), (cells[:20], hours[:20])):
        assert_array_equal(read(values, time=time)[0].values, values)
    with pytest.raises(ef.InputError, match="transpose"):
        read(np.cos(np.arange(2000) / 9 + rng.uniform(0, 6, (32, 1))))


class Bottomless:
    def __len__(self):
        return 10**9

    def __getitem__(self, _):
        return self


@pytest.mark.parametrize("value", [Bottomless(), [Bottomless()], object(), {1, 2}, iter(X), INFO])
def test_an_unknown_object_is_refused_by_the_name_of_its_type(value):
    name = type(value[0] if isinstance(value, list) else value).__name__
    for call in (ef.phases, ef.analyze_series, lambda each: ef.induced_map(RING, each)):
        with pytest.raises(ef.InputError, match=f"of the type [a-z_.]*{name}"):
            call(value)
    assert_array_equal(read(deque(X))[0].values[:, 0], X)


def test_none_of_the_libraries_is_imported_for_an_array_or_a_frame():
    script = (
        "import sys, numpy, polars; from eigenflow.prepare.given import side_pairs;"
        "side_pairs(numpy.eye(3), polars.DataFrame(numpy.eye(3)), None, None); print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    assert "eigenflow.adapters.xarray" in loaded.split()
    assert not {"pynapple", "xarray", "anndata", "mne", "pynwb", "astropy"} & set(loaded.split())
