"""Packing, missing values and time, against what each format's own library returns."""

import datetime
import io

import edfio
import h5py
import netCDF4
import numpy as np
import openpyxl
import pynwb
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pynwb.ecephys import ElectricalSeries

from eigenflow import InputError
from eigenflow.tables.formats import hdf5, netcdf
from eigenflow.tables.reader import read_table
from spiking import nwb_file, write_nwb

STORED = np.array([-120, -7, -1, 0, 3, 5, 9, 100, 120])
RULES = {
    "unsigned": ("i1", {"_Unsigned": "true"}),
    "unsigned_packed": ("i2", {"_Unsigned": "true", "scale_factor": 0.5, "_FillValue": -1}),
    "offset_alone": ("i2", {"add_offset": 273.15}),
    "scale_alone": ("i4", {"scale_factor": np.float32(0.1)}),
    "both": ("i2", {"scale_factor": -0.01, "add_offset": 5.0, "_FillValue": 9}),
    "codes": ("f4", {"missing_value": np.array([3, 100], "f4")}),
    "range": ("i2", {"valid_range": np.array([-7, 9], "i2"), "scale_factor": 2.0}),
    "least": ("f8", {"valid_min": 0.0}),
    "most": ("f8", {"valid_max": 5.0}),
    "never_written": ("f4", {}),
    "never_written_whole": ("i8", {}),
}


@pytest.fixture
def in_process(monkeypatch):
    """A process for each of the many readings would only cost time."""
    for module in (hdf5, netcdf):
        monkeypatch.setattr(
            module, "isolated", lambda read, source, options, _: read(source, options)
        )


@pytest.mark.parametrize("form", ["NETCDF4", "NETCDF3_64BIT_DATA"])
def test_netcdf_gives_what_netcdf4_gives(tmp_path, form):
    with netCDF4.Dataset(path := tmp_path / "rules.nc", "w", format=form) as file:
        file.createDimension("time", 12)
        for name, (kind, attributes) in RULES.items():
            variable = file.createVariable(
                name, kind, "time", fill_value=attributes.get("_FillValue")
            )
            variable.setncatts({k: v for k, v in attributes.items() if k != "_FillValue"})
            variable.set_auto_maskandscale(False)
            variable[:9] = STORED
    table = read_table(path, variable=",".join(RULES))
    with netCDF4.Dataset(path) as file:
        expected = [file[name][:].astype(float).filled(np.nan) for name in RULES]
    assert_array_equal(table.values.T, expected)
    assert table.values[0, 0] == 136 and np.isnan(table.values[9:, -1]).all()
    assert table.time is None
    path.write_bytes(path.read_bytes()[:300])
    with pytest.raises(InputError, match="damaged"):
        read_table(path)


@pytest.mark.parametrize(
    ("name", "dimension", "attributes", "unit"),
    [
        ("time", "time", {"units": "hours since 1970-01-02 06:00"}, "hours"),
        ("valid_time", "valid_time", {"units": "seconds since 1970-01-02T08:00+02:00"}, "seconds"),
        ("TAX", "TAX", {"units": "Days since 1970-1-2 6:0:0", "calendar": "noleap"}, "days"),
        ("when", "obs", {"units": "min since 1970-01-02 06:00", "scale_factor": 0.5}, "minutes"),
        ("elapsed", "elapsed", {"axis": "T", "units": "ms"}, "ms"),
    ],
)
def test_the_time_of_netcdf_is_found_along_any_axis(
    tmp_path, in_process, name, dimension, attributes, unit
):
    with netCDF4.Dataset(path := tmp_path / "timed.nc", "w") as file:
        for each, size in ((dimension, None), ("site", 2), ("nv", 2)):
            file.createDimension(each, size)
        clock = file.createVariable(name, "i4", dimension)
        clock.setncatts(attributes | {"bounds": "edges"})
        clock[:] = 3 * np.arange(9)
        file.createVariable("edges", "f8", (dimension, "nv"))[:] = np.ones((9, 2))
        file.createVariable("site", "i4", "site")[:] = [4, 7]
        file.createGroup("run").createVariable("level", "f8", ("site", dimension))[:] = [
            STORED,
            -STORED,
        ]
    table = read_table(path, series=True, rows="2:")
    assert_array_equal(table.values, np.c_[STORED, -STORED][1:])
    assert (table.time.values.tolist(), table.time.unit) == (list(range(3, 27, 3)), unit)
    assert table.time.epoch == (0 if unit == "ms" else 30 * 3600)


def test_plain_hdf5_keeps_the_attributes_that_it_borrows(tmp_path, in_process):
    with h5py.File(path := tmp_path / "plain.h5", "w") as file:
        file.create_dataset("v", data=STORED).attrs.update({"add_offset": 2.5, "_FillValue": 9})
        file["elsewhere"] = h5py.ExternalLink("other.h5", "v")
    assert_array_equal(read_table(path).values[:, 0], np.where(STORED == 9, np.nan, STORED + 2.5))


def test_nwb_gives_what_pynwb_gives(tmp_path, in_process):
    file = nwb_file(None, None, [])
    group = file.create_electrode_group("shank", "A shank", "CA1", file.create_device("probe"))
    for _ in range(3):
        file.add_electrode(group=group, location="CA1")

    def electrical(name, width, **options):
        data = np.outer(STORED, np.arange(1, width + 1)).astype("i2")
        region = file.create_electrode_table_region(list(range(width)), "Some")
        return ElectricalSeries(name=name, data=data, electrodes=region, **options)

    packed = {"conversion": 0.25, "offset": -3.0, "rate": 29.97, "starting_time": 12.5}
    stamped = pynwb.TimeSeries(
        name="stamped", data=STORED, unit="V", timestamps=STORED / 7, offset=2.0
    )
    every = [
        electrical("three", 3, channel_conversion=[1.0, 0.1, 7.0], **packed),
        electrical("one", 1, channel_conversion=[0.3], **packed),
        electrical("plain", 2, rate=10.0),
        stamped,
        pynwb.TimeSeries(name="shared_times", data=-STORED, unit="V", timestamps=stamped),
        pynwb.TimeSeries(name="shared_data", data=stamped, unit="V", rate=4.0),
    ]
    for series in every:
        file.add_acquisition(series)
    with pynwb.NWBHDF5IO(write_nwb(tmp_path / "rules.nwb", file)) as reader:
        for name, series in reader.read().acquisition.items():
            table = read_table(tmp_path / "rules.nwb", variable=name)
            assert_allclose(table.values, series.get_data_in_units().reshape(9, -1), rtol=1e-6)
            assert_allclose(table.time.values, series.get_timestamps())
            assert table.time.unit == "seconds"


@pytest.mark.parametrize("field", [b"-5      ", b"-32768  "])
def test_an_edf_signal_without_a_range_is_said_to_be_uncalibrated(read, field):
    stream = io.BytesIO()
    edfio.Edf([edfio.EdfSignal(STORED / 30, 9, label="Fz", physical_range=(-5, 5))]).write(stream)
    assert "uncalibrated" not in read(stream.getvalue()).note
    place = stream.getvalue().index(field) + 8
    content = stream.getvalue()[:place] + field + stream.getvalue()[place + 8 :]
    assert "uncalibrated, in raw counts: Fz" in read(content).note


@pytest.mark.parametrize(("epoch", "form"), [(1900, "h:mm:ss"), (1904, "h:mm"), (1900, "mm:ss.0")])
def test_a_time_of_a_workbook_runs_on_past_24_hours(read, epoch, form):
    book, hours = openpyxl.Workbook(), [0.5, 12, 23.5, 24, 24.5, 48, 100.25, 1500]
    if epoch == 1904:
        book.epoch = datetime.datetime(1904, 1, 1)
    book.active.append(["at", "v"])
    for row, hour in enumerate(hours, 2):
        book.active.append([hour / 24, row % 3 + 0.5])
        book.active.cell(row, 1).number_format = form
    book.save(stream := io.BytesIO())
    assert_allclose(read(stream.getvalue(), series=True).time.values / 3600, hours)
