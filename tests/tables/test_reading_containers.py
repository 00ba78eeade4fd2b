import io
from datetime import datetime

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_array_equal
from scipy.io import savemat

from eigenflow import InputError

MATRIX = np.array([[1.234, -2.0], [987.0, 4.5], [5.678, 0.0]])


def saved(save, *arrays, **named):
    stream = io.BytesIO()
    save(stream, *arrays, **named)
    return stream.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def test_an_array_reads_whatever_its_order_or_file_name(read):
    assert_array_equal(read(saved(np.save, np.asfortranarray(MATRIX, ">f8"))).values, MATRIX)
    assert_array_equal(read(saved(np.save, MATRIX.T), transpose=True).values, MATRIX)
    table = read(saved(np.save, np.array([[4, 1, 7]])), rows="2:3")
    assert (table.values.tolist(), table.lines.tolist(), table.integer) == (
        [[1], [7]],
        [2, 3],
        True,
    )


def test_the_fields_of_a_record_array_are_named_columns(read):
    records = np.array([("1970-01-03", "a", 1.5), ("1970-01-05", "b", 2.5)], "M8[D],U1,f4")
    table = read(saved(np.save, records))
    assert (table.names, table.values.tolist()) == (("f2",), [[1.5], [2.5]])
    assert table.time.values.tolist() == [2, 4]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (saved(np.save, MATRIX * 1j), "complex"),
        (saved(np.save, np.ones((2, 3, 4))), r"shape \(2, 3, 4\)"),
        (saved(np.save, np.ones((0, 2))), "no rows"),
        (saved(np.save, MATRIX)[:-5], "cut short"),
        (saved(np.save, MATRIX).replace(b"(3, 2), }" + b" " * 12, b"(3000000000000, 2), }"), "cut"),
        (saved(np.savez, a=MATRIX)[:-30], "damaged"),
        (workbook(a=[[1]])[:-30], "damaged"),
        (saved(savemat, {"a": MATRIX})[:-9], "cut short"),
        ("OFF\n999999999999 0 0\n1 2 3\n", "promises 999,999,999,999 vertices"),
        ("OFF\n1 0 0\n1 2 3\n4 5 6\n", "line 4"),
        ("OFF\n2 0 0\n1 2 3\n4 5\n", "line 4"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_a_bad_container_is_refused_with_its_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_pickled_objects_are_never_loaded(read, tmp_path):
    class MakesAFile:
        def __reduce__(self):
            return (tmp_path / "unpickled").touch, ()

    objects = np.array([MakesAFile()])
    for content in (saved(np.save, objects), saved(np.savez, a=objects)):
        with pytest.raises(InputError, match="never loaded"):
            read(content)
    assert not (tmp_path / "unpickled").exists()


def test_several_arrays_need_a_choice_and_may_stand_side_by_side(read):
    content = saved(np.savez_compressed, t=[0, 1, 2], points=MATRIX, rate=100)
    with pytest.raises(InputError, match=r"--variable among t \(3,\), points \(3, 2\)"):
        read(content)
    assert_array_equal(read(content, variable="Points").values, MATRIX)
    assert_array_equal(read(content, variable="t,points").values, np.c_[[0, 1, 2], MATRIX])


def test_the_only_array_of_a_matlab_struct_is_found(read):
    table = read(saved(savemat, {"trial": {"angle": MATRIX, "rate": 100, "who": "A"}}))
    assert_array_equal(table.values, MATRIX)
    assert "trial.angle" in table.note


def test_a_matlab_file_that_crashes_its_decoder_is_refused(read):
    content = saved(savemat, {"a": MATRIX})
    doubles = np.array([9, MATRIX.nbytes], "<u4").tobytes()
    with pytest.raises(InputError, match="damaged"):
        read(content.replace(doubles, b"\x08" + doubles[1:]))


def test_matlab_7_3_stores_columns_first(read, tmp_path):
    h5py = pytest.importorskip("h5py")
    path = tmp_path / "new.mat"
    with h5py.File(path, "w", userblock_size=512) as file:
        file.create_dataset("x", data=MATRIX.T).attrs["MATLAB_class"] = np.bytes_("double")
        file.create_dataset("who", data=[[65], [66]]).attrs["MATLAB_class"] = np.bytes_("char")
    content = b"MATLAB 7.3 MAT-file".ljust(512) + path.read_bytes()[512:]
    assert_array_equal(read(content).values, MATRIX)


def test_a_workbook_gives_its_first_sheet_of_data_or_the_one_named(read):
    rows = [[datetime(1970, 1, 2 + i, 12), *row] for i, row in enumerate(MATRIX.tolist())]
    content = workbook(
        About=[["A study"], ["Version", 2]],
        Walk=[["Left leg"], [], ["day", "x", "y"], *rows],
        Run=[["1,5"], ["2,25"]],
    )
    table = read(content)
    assert_array_equal(table.values, MATRIX)
    assert (table.names, table.lines.tolist()) == (("x", "y"), [4, 5, 6])
    assert table.time.values.tolist() == [1.5, 2.5, 3.5]
    for sheet in ("run", "3", 3):
        assert read(content, sheet=sheet).values.tolist() == [[1.5], [2.25]]
    with pytest.raises(InputError, match="About, Walk, Run"):
        read(content, sheet="Jump")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("# mesh\nOFF\n2 1 0\n1 2 3\n\n4 5 6\n2 0 1\n", [[1, 2, 3], [4, 5, 6]]),
        ("OFF2 0 0\n1 2 3\n4 5 6\n", [[1, 2, 3], [4, 5, 6]]),
        ("2 0 0\n1 2 3\n4 5 6\n", [[1, 2, 3], [4, 5, 6]]),
        ("COFF\n1 0 0\n1 2 3 255 0 0 255\n", [[1, 2, 3]]),
        ("nOFF\n2 2 0 0\n1 2\n3 4\n", [[1, 2], [3, 4]]),
        ("nOFF\n4\n1 0 0\n1 2 3 4\n", [[1, 2, 3, 4]]),
    ],
)
def test_an_off_file_gives_the_coordinates_of_its_vertices(read, content, expected):
    assert read(content, "mesh.off").values.tolist() == expected
