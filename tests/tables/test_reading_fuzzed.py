import contextlib
import csv
import io

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from eigenflow import InputError

pytestmark = pytest.mark.filterwarnings("error")
fuzz = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
SIGNS = [*',;\t "#%-.|&\n\n\n\r', "\xa0", "\x0c", "²", "sep=;", "OFF\n", "nOFF\n", "Total"]
WORDS = ["0", "1", "2", "1.5", "1,234", "1e308", "-1e308", "inf", "NaN", "x", "time", "date"]
DATES = ["2020-02-30", "2020-01-01", "01/02/03", "12:30", "580329", "1 Jan 20"]
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "series": st.booleans(),
        "header": st.booleans(),
        "transpose": st.booleans(),
        "skip": st.integers(0, 2),
        "decimal": st.sampled_from(".,"),
        "delimiter": st.sampled_from(",; \t"),
        "columns": st.sampled_from(["1", "x", "1-2"]),
        "rows": st.sampled_from(["2:", ":1"]),
    },
)
CELL = st.sampled_from(WORDS + DATES + [""])
SOUP = st.lists(st.sampled_from(SIGNS + WORDS + DATES), max_size=30).map("".join)
GRID = st.lists(st.lists(CELL, min_size=2, max_size=3).map(",".join), max_size=8).map("\n".join)


@fuzz
@given(SOUP | GRID | st.binary(max_size=40), OPTIONS)
def test_any_content_gives_a_consistent_table_or_an_input_error(read, content, options):
    with contextlib.suppress(InputError):
        table = read(content, **options)
        assert table.values.shape == (len(table.lines), len(table.names))
        assert (np.diff(table.lines) > 0).all()
        assert not np.isinf(table.values).any()
        assert "\n" not in table.note


@fuzz
@given(
    st.integers(1, 4).flatmap(
        lambda width: st.lists(
            st.lists(st.floats(-1e9, 1e9), min_size=width, max_size=width), min_size=1, max_size=6
        )
    ),
    st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|."]),
    st.sampled_from(["{!r}", "{:.3f}", "{:.6e}"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.booleans(),
)
def test_a_written_table_comes_back_or_is_called_ambiguous(
    read, rows, marks, form, quoting, encoding, headed
):
    cells = [[form.format(value) for value in row] for row in rows]
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=marks[0], quoting=quoting)
    writer.writerows([list("abcd"[: len(rows[0])])] * headed)
    writer.writerows([cell.replace(".", marks[1]) for cell in row] for row in cells)
    content = stream.getvalue().encode(encoding)
    try:
        table = read(content)
    except InputError as error:
        assert marks[1] == "," and "--decimal" in str(error)
        table = read(content, decimal=",")
    assert_array_equal(table.values, np.array(cells, dtype=float))


def containers():
    book = openpyxl.Workbook()
    book.active.append([1.5, 2.5])
    for save in (lambda s: np.save(s, np.eye(3)), lambda s: np.savez(s, np.eye(3)), book.save):
        stream = io.BytesIO()
        save(stream)
        yield stream.getvalue()
    yield b"COFF\n2 1 0\n1 2 3 9 9 9\n4 5 6 9 9 9\n2 0 1\n"


@pytest.mark.parametrize("content", list(containers()), ids=["npy", "npz", "xlsx", "off"])
def test_a_damaged_container_gives_a_table_or_an_input_error(read, content):
    random = np.random.default_rng(0)
    for _ in range(60 if b"xl/" not in content else 6):  # a workbook takes a process
        damaged = bytearray(content)
        damaged[random.integers(len(content))] = random.integers(256)
        with contextlib.suppress(InputError):
            assert read(bytes(damaged)).values.ndim == 2
