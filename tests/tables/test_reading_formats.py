"""Each format, on files that its own library wrote."""

import bz2
import gzip
import io
import lzma
import sys
import tarfile
import wave
import zipfile
from datetime import UTC, datetime

import edfio
import h5py
import hdf5storage
import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pytest
import trimesh
import xlwt
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from scipy.io import savemat, wavfile

from eigenflow import InputError
from eigenflow.tables import registry
from eigenflow.tables.reader import read_table

ANGLES = 0.3 * np.arange(40)
RING = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])
FRAME = pd.DataFrame(RING, columns=["x", "y"])
CSV = FRAME.to_csv(index=False).encode()


def saved(save, *arguments, **named):
    stream = io.BytesIO()
    save(stream, *arguments, **named)
    return stream.getvalue()


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def taped(content):
    stream, member = io.BytesIO(), tarfile.TarInfo("ring.csv")
    member.size = len(content)
    with tarfile.open(fileobj=stream, mode="w:gz") as archive:
        archive.addfile(member, io.BytesIO(content))
    return stream.getvalue()


def cells(*arrays):
    array = np.empty(len(arrays), dtype=object)
    for k, each in enumerate(arrays):
        array[k] = each
    return array


PACKERS = {
    "gzip": gzip.compress,
    "bzip2": lambda content: bz2.compress(content, 1),
    "xz": lzma.compress,
    "zip": lambda content: zipped({"a/ring": content, "__MACOSX/a/._ring": "x", "README": "y"}),
    "tar": taped,
}


@pytest.mark.parametrize("pack", PACKERS)
def test_a_packed_table_reads_like_the_plain_one_and_a_cut_one_is_refused(read, pack, monkeypatch):
    for plain in (CSV, saved(np.save, RING)):
        assert_array_equal(read(PACKERS[pack](plain), "packed").values, RING)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(PACKERS[pack](CSV))))
    assert_array_equal(read_table("-").values, RING)
    with pytest.raises(InputError, match="cut short"):
        read(PACKERS[pack](CSV)[:-40])


def test_a_zip_of_several_tables_names_them(read):
    with pytest.raises(InputError, match=r"2 files, 'a.csv', 'b.csv'"):
        read(zipped({"a.csv": CSV, "b.csv": CSV}))


def test_old_and_open_workbooks_are_read(read):
    book = xlwt.Workbook()
    sheet, dated = book.add_sheet("Run"), xlwt.easyxf(num_format_str="D-MMM-YY")
    for k, name in enumerate(["day", "x", "y"]):
        sheet.write(1, k + 1, name)
    for row, point in enumerate(RING.tolist()):
        sheet.write(row + 2, 1, datetime(1970, 3, 1) + pd.Timedelta(days=row), dated)
        sheet.write(row + 2, 2, point[0])
        sheet.write(row + 2, 3, point[1])
    table = read(saved(book.save))
    assert_array_equal(table.values, RING)
    assert (table.numbers, table.lines[0], table.time.values[0]) == ((3, 4), 3, 59)
    table = read(saved(FRAME.to_excel, engine="odf"))
    assert_array_equal(table.values, RING)
    assert table.names == ("x", "y")


def test_labels_that_begin_like_a_comment_are_rows(read):
    labels = [("#ff0000", "red", f"#{k}")[k % 3] for k in range(40)]
    book = openpyxl.Workbook()
    for row in [("# a remark",), ("label", "x", "y"), *zip(labels, *RING.T, strict=True)]:
        book.active.append(row)
    assert_allclose(read(saved(book.save)).values, RING)
    for each in (labels, [f"#{k}" for k in range(40)]):
        assert_array_equal(read(FRAME.set_axis(each).to_csv()).values, RING)
    assert read("who,x\na,1.5\n#a,2.5\nb,3.5\n").lines.tolist() == [2, 4]


@pytest.mark.parametrize("width", [2, 3])
def test_sound_has_a_column_for_each_channel_and_its_rate_as_time(read, width):
    whole, stream = np.rint(30000 * RING).astype("<i4"), io.BytesIO()
    with wave.open(stream, "wb") as sound:
        sound.setparams((2, width, 8000, 0, "NONE", ""))
        sound.writeframes(whole.view("u1").reshape(-1, 4)[:, :width].tobytes())
    table = read(stream.getvalue(), series=True, rows="11:")
    assert_array_equal(table.values, whole[10:])
    assert_allclose(table.time.values, np.arange(10, 40) / 8000)
    assert_array_equal(read(saved(wavfile.write, 100, RING[:, 0])).values, RING[:, :1])


@pytest.mark.parametrize("version", ["5", "7.3"])
def test_the_cells_of_a_matlab_file_are_trials_and_its_t_their_time(tmp_path, version):
    path = tmp_path / "cells.mat"
    content = {"t": ANGLES, "signal": cells(*RING.T), "who": "A"}
    if version == "5":
        savemat(path, content)
    else:
        hdf5storage.savemat(str(path), content, store_python_metadata=False)
    table = read_table(path, series=True)
    assert_array_equal(table.values[:, 0], RING.T.ravel())
    assert_array_equal(table.trials, np.repeat([0, 1], 40))
    assert_array_equal(table.time.values, np.tile(ANGLES, 2))


def test_a_struct_array_and_trials_by_channel_are_trials_too(read):
    runs = np.array([(RING, 1), (RING[:30], 2)], dtype=[("xy", "O"), ("number", "O")])
    trip = {"trial": cells(RING.T, RING.T), "time": cells(ANGLES, ANGLES), "label": cells("a", "b")}
    content = saved(
        savemat,
        {"runs": runs, "data": trip, "odd": cells("a", RING), "thin": sparse.csc_array(RING[:7])},
    )
    table = read(content, variable="runs.xy")
    assert_array_equal(table.values, np.vstack([RING, RING[:30]]))
    assert_array_equal(read(content, variable="data.trial").values, np.vstack([RING, RING]))
    table = read(content)
    assert_array_equal(table.values, RING[:7])
    assert "skipped runs.xy" in table.note and "cannot read odd" in table.note


@pytest.mark.parametrize("kind", ["obj", "ply", "ply ascii", "stl", "stl_ascii"])
def test_a_mesh_gives_each_of_its_vertices_once(read, kind):
    mesh = trimesh.creation.icosphere(1)
    content = mesh.export(None, "ply", encoding="ascii") if " " in kind else mesh.export(None, kind)
    found = read(content, "piped").values
    places = np.linalg.norm(found[:, None] - mesh.vertices, axis=2).argmin(axis=1)
    assert_allclose(found, mesh.vertices[places], atol=1e-6)
    assert (sorted(places) if "stl" in kind else places.tolist()) == list(range(42))
    if kind != "obj":
        with pytest.raises(InputError, match="cut short"):
            read(content[:400], f"cut.{kind[:3]}")


def test_textures_and_unused_vertices_leave_the_rows_of_an_obj_file_alone(read):
    content = (
        "v 0 0 0\nv 9 9 9\nv 1 0 0\nvt 0 0\nvt 1 1\nv 0 1 0 # top\nf 4/1 3/2 1/1\nf 1/2 3/1 4/2\n"
    )
    assert read(content).values.tolist() == [[0, 0, 0], [9, 9, 9], [1, 0, 0], [0, 1, 0]]


def test_a_record_array_may_have_hundreds_of_fields(read):
    records = np.zeros(3, [(f"channel_{k}", "f4") for k in range(600)])
    assert read(saved(np.save, records)).values.shape == (3, 600)


def test_a_data_set_of_hdf5_is_named_by_its_path_and_read_in_part(tmp_path):
    with h5py.File(path := tmp_path / "run.h5", "w") as file:
        file.create_dataset("walk/ring", data=RING).attrs["sampling_rate"] = 50
        file.create_dataset("vast", (10**12, 2), "f8", chunks=(100, 2))[:40] = RING
    table = read_table(path, variable="/walk/ring", series=True)
    assert_array_equal(table.values, RING)
    assert_allclose(table.time.values, np.arange(40) / 50)
    assert_array_equal(read_table(path, variable="vast", rows=":40").values, RING)
    with pytest.raises(InputError, match=r"limit is 250,000,000.*--rows"):
        read_table(path, variable="vast")


def test_a_series_of_nwb_comes_with_its_time_and_in_its_unit(tmp_path):
    import pynwb

    file = pynwb.NWBFile("A session", "1", datetime(2024, 1, 1, tzinfo=UTC))
    even = pynwb.TimeSeries("even", RING, "V", rate=20.0, starting_time=3.0, conversion=2.0)
    stamped = pynwb.TimeSeries("stamped", RING[:, 0], "V", timestamps=ANGLES)
    for series in (even, stamped, pynwb.TimeSeries("linked", RING[:, 1], "V", timestamps=stamped)):
        file.add_acquisition(series)
    with pynwb.NWBHDF5IO(path := tmp_path / "session.nwb", "w") as writer:
        writer.write(file)
    table = read_table(path, variable="acquisition/even")
    assert_array_equal(table.values, 2 * RING)
    assert_allclose(table.time.values, 3 + np.arange(40) / 20)
    assert_array_equal(read_table(path, variable="linked").time.values, ANGLES)
    with pytest.raises(InputError, match=r"among acquisition/even/data \(40, 2\), [^;]*,\)$"):
        read_table(path)


def test_parquet_keeps_names_and_dates_and_reads_only_what_is_asked(read):
    days = pd.date_range("1970-01-01", periods=40)
    content = saved(FRAME.assign(who="a").set_axis(days).to_parquet, row_group_size=16)
    table = read(content, series=True)
    assert_array_equal(table.values, RING)
    table = read(content, columns="y", rows="20:35")
    assert_array_equal(table.values[:, 0], RING[19:35, 1])
    assert table.time.values.tolist() == list(range(19, 35))
    assert read(content, columns="x").columns[1].kind == "unread"
    assert read(saved(pl.from_pandas(FRAME).write_parquet)).names == ("x", "y")


@pytest.mark.parametrize("family", ["Edf", "Bdf"])
def test_edf_signals_come_in_their_unit_and_at_one_rate(read, family):
    signal = getattr(edfio, f"{family}Signal")
    signals = [
        signal(RING[:, 0], 10, label="EEG Fz"),
        signal(RING[:, 1], 10, label="EEG Cz"),
        signal(np.arange(8.0), 2, label="Breath"),
    ]
    content = saved(getattr(edfio, family)(signals).write)
    table = read(content, series=True)
    assert_allclose(table.values, RING, atol=1e-4)
    assert "skipped Breath" in table.note
    table = read(content, columns="Cz,Breath", rows="8:30")
    assert_allclose(table.values, np.c_[RING[7:30, 1], np.arange(7, 30) / 5], atol=1e-3)
    assert_allclose(table.time.values, np.arange(7, 30) / 10)


def test_without_the_extra_the_error_says_how_to_install_it(read, monkeypatch):
    monkeypatch.setattr(registry, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"pip install 'eigenflow\[formats\]'"):
        read(saved(FRAME.to_parquet))
