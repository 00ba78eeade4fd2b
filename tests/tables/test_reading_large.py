"""Long files read in blocks to the same values, and those past a limit are refused."""

import gzip
import io
import tracemalloc
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from eigenflow import InputError
from eigenflow.tables import limits

COUNT = 12_000


@pytest.mark.parametrize(
    "style",
    [
        {},
        {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y %H:%M"},
        {"sep": "\t", "na_rep": "NA", "quoting": 2},
        {"na_rep": "n.a.", "date_format": "%m/%d/%Y %I:%M %p"},
    ],
    ids=["plain", "European", "quoted", "cell by cell"],
)
def test_a_file_of_many_blocks_comes_back_as_it_was_written(read, style):
    values = np.random.default_rng(0).normal(size=(COUNT, 3))
    values[[7000, 7001, 11000], [0, 1, 1]] = np.nan
    values[np.arange(COUNT) != 9001, 2] = np.nan
    frame = pd.DataFrame(values, columns=list("xyz"))
    frame.insert(1, "who", np.where(np.arange(COUNT) < 8000, "Zoë", "b, c"))
    frame.insert(0, "when", pd.date_range("1970-01-01", periods=COUNT, freq="h"))
    table = read(frame.to_csv(index=False, **style), series=True)
    assert_array_equal(table.values, values)
    assert_allclose(table.time.values, np.arange(COUNT) / 24)
    assert table.columns[2].texts() == frame["who"].tolist()


def test_a_bad_cell_in_a_late_block_is_named(read):
    lines = [f"{k}.25,label,0.5" for k in range(40_000)]
    lines[39_000] = "1.5,label,oops"
    with pytest.raises(InputError, match="line 39001, column 3: 'oops'"):
        read("\n".join(lines))


def test_a_table_may_have_a_column_for_each_gene(read):
    values = np.random.default_rng(0).integers(1, 9, (12, 11_000)) + 0.5
    assert_array_equal(
        read(pd.DataFrame(values).add_prefix("g").to_csv(index=False)).values, values
    )


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"1" * 5_000_000, "longer than the limit of 4 MB"),
        (lambda: (b"1," * 100_010 + b"\n") * 11, "limit is 100,000"),
        (lambda: b"some words in a line\n" * 100_000, "no rows of numbers"),
        (lambda: (b"w1" * 500 + b"\n") * 1500 + b"1.5\n" * 1500, "limit of 1 MB"),
    ],
    ids=["line", "columns", "words", "prose"],
)
def test_text_past_a_limit_is_refused(read, make, message):
    with pytest.raises(InputError, match=message):
        read(make())


def test_a_header_may_hold_any_number_of_spaces(read):
    assert read("a" + " " * 100_000 + "(b) c d\n1.5 2.5 3.5\n4.5 5.5 6.5\n").values.shape == (2, 3)


def test_unpacking_stops_at_its_limit(read, monkeypatch):
    monkeypatch.setattr(limits, "FREELY_UNPACKED", limits.MB)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read(gzip.compress(b"0\n" * 5_000_000))


def test_only_the_wanted_array_of_an_archive_is_unpacked(read):
    stream = io.BytesIO()
    np.savez_compressed(stream, small=np.arange(5.0), large=np.zeros(4_000_000))
    tracemalloc.start()
    table = read(stream.getvalue(), variable="small")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert table.values[:, 0].tolist() == [0, 1, 2, 3, 4]
    assert peak < 8_000_000


def workbook(rows, text="word"):
    """With these rows of XML, in which the shared string 0 is `text`."""
    book, plain, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active["A1"] = text
    book.save(plain)
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in set(old.namelist()) - {"xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"}:
            new.writestr(name, old.read(name))
        new.writestr("xl/sharedStrings.xml", f"<sst><si><t>{text}</t></si></sst>")
        sheet = f"<worksheet><sheetData>{''.join(rows)}</sheetData></worksheet>"
        new.writestr("xl/worksheets/sheet1.xml", sheet)
    return changed.getvalue()


def test_coloured_cells_far_to_the_right_are_not_looked_at(read):
    row = '<row r="{0}"><c r="A{0}"><v>{0}.5</v></c><c r="XFD{0}" s="0"/></row>'
    table = read(workbook(map(row.format, range(1, 20_001))))
    assert (len(table.columns), len(table.values)) == (1, 20_000)


@pytest.mark.parametrize(
    "content",
    [
        workbook(['<row><c t="s"><v>0</v></c><c><v>1</v></c></row>'] * 60_000, "x" * 32_000),
        workbook(
            f'<row r="{k}"><c r="{c}{k}"><v>1</v></c></row>' for c, k in [("A", 1), ("XFD", 10**6)]
        ),
    ],
    ids=["a long text in every row", "a stray cell"],
)
def test_a_small_workbook_that_asks_for_gigabytes_is_refused(read, content):
    with pytest.raises(InputError, match="limit of 250 MB"):
        read(content)
