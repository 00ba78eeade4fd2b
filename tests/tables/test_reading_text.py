import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from eigenflow import InputError
from eigenflow.tables.reader import read_table

NAN = np.nan
CLEAN = "x,Höhe\n1.5,-2.25\n0.125,4000.5\n-7.75,0.5\n"
VALUES = [[1.5, -2.25], [0.125, 4000.5], [-7.75, 0.5]]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "code page": CLEAN.encode("cp1252"),
    "CR LF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "CR CR LF": CLEAN.replace("\n", "\r\r\n"),
    "double spacing": CLEAN.replace("\n", "\n\n"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "decimal commas": EUROPEAN,
    "decimal commas between spaces": EUROPEAN.replace(";", " "),
    "thousands points": EUROPEAN.replace("4000", "4.000"),
    "thousands spaces": EUROPEAN.replace("4000", "4\xa0000"),
    "thousands commas": CLEAN.replace("4000.5", '"4,000.5"'),
    "declared delimiter": "sep=;\n" + EUROPEAN,
    "trailing separators": CLEAN.replace("\n", ",\n") + ",,\n",
    "quotes": '"' + CLEAN.replace(",", '","').replace("\n", '"\n"')[:-1],
    "Unicode minus": CLEAN.replace("-", "−"),
    "Fortran exponents": CLEAN.replace("1.5", "0.15D+01"),
    "titles": "Run 3, left leg\nRate,100\n\n" + CLEAN,
    "units": CLEAN.replace("Höhe\n", "Höhe\n[s],[m]\n"),
    "dashes for units": CLEAN.replace("Höhe\n", "Höhe\n-,-\n"),
    "comments": "% made today\n" + CLEAN.replace("25\n", "25 # odd\n# 9,9\n"),
    "commented header": "# " + CLEAN,
    "totals": CLEAN + "Total,3998.75\n",
    "Markdown": "| x | Höhe |\n|---|---|\n|1.5|-2.25|\n|0.125|4000.5|\n|-7.75|0.5|\n",
    "pandas index": pd.DataFrame(VALUES, [7, 2, 4], ["x", "Höhe"]).to_csv(),
    "R row names": '"x" "Höhe"\n"1" 1.5 -2.25\n"2" 0.125 4000.5\n"3" -7.75 0.5\n',
    "text column": 'who,x,Höhe\n"a, b",1.5,-2.25\n"c\nd",0.125,4000.5\ne 1,-7.75,0.5\n',
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_really_saved_reads_like_a_clean_one(read, form):
    table = read(FORMS[form])
    assert table.values.tolist() == VALUES
    assert table.names == ("x", "Höhe")


@pytest.mark.parametrize(
    ("content", "message", "option", "expected"),
    [
        ("1,5\n2,7\n", "line 1.*--decimal", {"decimal": ","}, [[1.5], [2.7]]),
        ("1,5\n2,7\n", "line 1.*--delimiter", {"delimiter": "comma"}, [[1, 5], [2, 7]]),
        ("1,234\t5\n2,500\t7\n", "line 1.*--decimal", {"decimal": "."}, [[1234, 5], [2500, 7]]),
        ("987;5\n2.500;7\n", "line 2.*--decimal", {"decimal": ","}, [[987, 5], [2500, 7]]),
        ("0,1\n0.5,2.5\n", "line 1.*--header", {"header": True}, [[0.5, 2.5]]),
        ("0,1\n0.5,2.5\n", "--no-header", {"header": False}, [[0, 1], [0.5, 2.5]]),
        ("2\n1.5 2\n3 4\n", "--skip 1", {"skip": 1}, [[1.5, 2], [3, 4]]),
        ("a,400\n1.5,2\n3,4\n", "line 1.*--header", {"header": True}, [[1.5, 2], [3, 4]]),
        ("1.5,2\n3,4\n5", "line 3.*--rows", {"rows": ":2"}, [[1.5, 2], [3, 4]]),
        ("1.5,2\n3,x\n5,6\n", "line 2, column 2.*--columns", {"columns": 1}, [[1.5], [3], [5]]),
    ],
)
def test_the_option_that_a_refusal_names_settles_it(read, content, message, option, expected):
    with pytest.raises(InputError, match=message):
        read(content)
    assert read(content, **option).values.tolist() == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("1,05\n2,70\n", [[1.05], [2.7]]),
        ("-0,5\n2,7\n", [[-0.5], [2.7]]),
        ("0,05\n2,5\n1e-06\n", [[0.05], [2.5], [1e-6]]),
        ("1\xa0234,5\n2,7\n", [[1234.5], [2.7]]),
        ("1,10\n2,7\n", [[1, 10], [2, 7]]),
        ("a,b\n1,5\n2,7\n", [[1, 5], [2, 7]]),
        ("0,1,2\n0.5,1.5,2.5\n", [[0.5, 1.5, 2.5]]),
        (",0\n0,1.5\n1,2.5\n", [[1.5], [2.5]]),
        ("0.1234-105 1\n", [[1.234e-106, 1]]),
    ],
)
def test_the_spelling_of_the_numbers_settles_what_it_can(read, content, expected):
    assert read(content).values.tolist() == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("\n \n", "nothing to read"),
        ("x,y\n", "no rows of numbers"),
        (bytes(range(256)), "binary"),
        (b"\x80\x04K\x01.", "pickle"),
        (b"\x1f\x8b\x08\x00", "unpack"),
        (CLEAN.encode("utf-16")[:-1], "not valid utf-16"),
        ("x,y\n1.5,2\n3,4,5\n6,7\n", "line 3.*3 cells"),
        ("x,y\n1.5,2\nx,y\n6,7\n", "line 3, column 1"),
        ("x,y\nabout 1.5,2\n3,4\n", "line 2, column 1"),
        ("x,y\n1.5 V,2\n3.5 V,4\n", "line 2, column 1"),
        ("x,y\n1.5,1+2j\n2.5,3-4j\n", "line 2, column 2"),
        ("x,y\n1.5,2\n3,4\n5 6\n", "line 4"),
        ("x,y\n1,5,2,5\n3,5,4,5\n", "line 2.*decimal mark"),
        ("1.5\n1_0\n2.5\n", "line 2"),
        ("1.5\n10²\n2.5\n", "line 2"),
        ("1.5\n-inf\n", "line 2.*infinite"),
    ],
)
def test_bad_text_is_refused_with_its_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    "option",
    [
        {"rows": "0:2"},
        {"rows": "2:9"},
        {"rows": "all"},
        {"skip": -1},
        {"decimal": "x"},
        {"delimiter": ""},
        {"encoding": "klingon"},
        {"sheet": "a"},
        {"columns": "0"},
        {"columns": "z"},
        {"columns": "x,"},
    ],
)
def test_a_bad_option_is_named_by_its_flag(read, option):
    with pytest.raises(InputError, match=f"--{next(iter(option))}"):
        read(CLEAN, **option)


def test_a_path_that_is_no_file_is_refused(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_table(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="directory"):
        read_table(tmp_path)


@pytest.mark.parametrize("missing", ["", "NaN", "NA", "n/a", "#N/A", "#DIV/0!", "null", "-", "?"])
def test_a_missing_cell_keeps_its_row(read, missing):
    table = read(f"x,y\n{missing},1.5\n2.5,3\n{missing},4\n")
    assert_array_equal(table.values, [[NAN, 1.5], [2.5, 3], [NAN, 4]])


def test_a_blank_line_in_a_single_column_is_a_missing_value(read):
    assert_array_equal(read("1.5\n\n2.5\n3.5\n\n").values[:, 0], [1.5, NAN, 2.5, 3.5])
    assert read("1.5\n\n2.5\n\n3.5\n").values[:, 0].tolist() == [1.5, 2.5, 3.5]
    series = pd.Series([NAN, 1.5, NAN, 2.5], name="x")
    assert_array_equal(read(series.to_csv(index=False)).values[:, 0], series)


def test_an_empty_row_is_a_gap_only_in_a_series_without_time(read):
    content = "x,y\n1.5,2\n,\n0.5,4\n"
    assert_array_equal(read(content, series=True).values, [[1.5, 2], [NAN, NAN], [0.5, 4]])
    assert read(content).lines.tolist() == [2, 4]
    assert "skipped empty line 3" in read(content).note


def test_rows_keep_their_line_numbers_and_the_note_accounts_for_the_rest(read):
    content = "Title\n\nwho,x\na,1.5\n# pause\n\nb,2.5\nc,3.5\nEnd\n"
    table = read(content)
    assert table.lines.tolist() == [4, 7, 8]
    assert table.locate(1).endswith("data.csv, line 7")
    for part in ("3 rows", "text column 1 (who)", "line 1 above", "comment line 5", "line 9 below"):
        assert part in table.note
    assert read(content, rows="2:3").lines.tolist() == [7, 8]


@pytest.mark.parametrize(
    ("columns", "numbers"),
    [("Y,1", (2, 1)), ("2-4", (2, 3, 4)), (["speed", 1], (3, 1)), ("a, b", (4,)), (2, (2,))],
)
def test_columns_are_chosen_by_name_number_or_range(read, columns, numbers):
    table = read('x,y,Speed (m/s),"a, b"\n1,2,3,4\n', columns=columns)
    assert table.numbers == numbers
    assert table.values.tolist() == [list(numbers)]


def test_a_name_that_fits_two_columns_is_refused(read):
    with pytest.raises(InputError, match=r"1 \(x\), 2 \(x\)"):
        read("x,x\n1,2\n", columns="x")


def test_a_legacy_code_page_is_named_in_the_note_and_can_be_set(read):
    content = "сила\n1.5\n".encode("cp1251")
    assert "--encoding" in read(content).note
    assert read(content, encoding="cp1251").names == ("сила",)


def test_whole_numbers_are_told_however_they_are_written(read):
    assert read("3\n1.0e+00\n").integer
    assert not read("3\n1.5\n").integer


def test_a_dash_reads_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode("utf-16"))))
    assert read_table("-").values.tolist() == VALUES


def test_importing_the_reader_loads_no_format_library():
    script = (
        "import sys, eigenflow.tables.reader;"
        "print({'python_calamine', 'trimesh', 'narwhals', 'pyarrow', 'h5py', 'scipy.io', 'pandas'}"
        " & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_samples_along_a_row_are_read_with_transpose(read):
    assert read("x,1.5,0.125,-7.75\ny,-2.25,4000.5,0.5\n", transpose=True).values.tolist() == VALUES
    row = ",".join(f"{i}.5" for i in range(12000))
    with pytest.raises(InputError, match="--transpose"):
        read(row)
    assert_array_equal(read(row, transpose=True).values[:, 0], np.arange(12000) + 0.5)
