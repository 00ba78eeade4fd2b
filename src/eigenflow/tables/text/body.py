"""The rows of data as columns, block by block.

NumPy reads a block that holds only plainly written numbers where numbers belong. Any other block is
read cell by cell, to the same values.
"""

import sys
import warnings
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.dates import LONGEST_DATE, Cells, as_cells
from eigenflow.tables.limits import check_size
from eigenflow.tables.options import WHITESPACE, ReadOptions
from eigenflow.tables.phrases import counted, numbered
from eigenflow.tables.table import Column, Grid, Heading, Kind, no_values
from eigenflow.tables.text.cells import split_cells
from eigenflow.tables.text.conversion import (
    Context,
    column_kind,
    convert_column,
    read_numbers,
    time_column,
)
from eigenflow.tables.text.layout import Layout
from eigenflow.tables.text.numerals import evident_mark, is_number
from eigenflow.tables.text.rows import Lines, cells_needed, overflows

_SWAPPED_MARKS = str.maketrans(",.", ".,")
_SWAPPED_CODES = bytes.maketrans(b",.", b".,")
_USUAL_GAPS = ("", "NA", "N/A", "#N/A", "null", "NULL", "None")
# NumPy takes time to prepare for each column, which a block of many rows makes up for.
_LEAST_BLOCK, _BLOCK_PER_COLUMN = 1 << 18, 1 << 9


def read_body(body: Lines, layout: Layout, headings: list[Heading], options: ReadOptions) -> Grid:
    check_size(len(body.texts), len(headings), "the table", "take a part of it with --rows")
    return _Reading(body, layout, options).grid(headings)


class _Reading:
    def __init__(self, body: Lines, layout: Layout, options: ReadOptions) -> None:
        self.body, self.layout, self.options = body, layout, options
        self.annotated: set[int] = set()
        self.empty_rows: list[int] = []
        rows = [
            _padded(split_cells(body.texts[i], body.delimiter), layout) for i in body.texts.sample()
        ]
        self.sample = list(zip(*rows, strict=True))
        self.kinds: list[Kind] = [
            "text" if i in layout.aside else column_kind(cells)
            for i, cells in enumerate(self.sample)
        ]
        self.numeric = [i for i, kind in enumerate(self.kinds) if kind == "number"]
        some_cells = (row[i] for row in rows[:: len(rows) // 50 | 1] for i in self.numeric[:200])
        self.context = Context(
            options, body.numbers, body.place, body.delimiter, evident_mark(some_cells)
        )
        self.numbers = np.empty((len(self.numeric), len(body.texts)))
        self.stamps: dict[int, list[Cells]] = {
            i: [] for i, kind in enumerate(self.kinds) if kind in ("date", "clock")
        }
        # Columns that are empty in the sample, until a block shows otherwise.
        self.unfilled = {i for i, kind in enumerate(self.kinds) if kind == "empty"}
        self.faults: dict[int, str] = {}
        self.marks: dict[int, str | None] = {}
        self.has_gaps = False
        self.fields = self._fields()

    def grid(self, headings: list[Heading]) -> Grid:
        size = max(_LEAST_BLOCK, _BLOCK_PER_COLUMN * len(headings))
        for part in self.body.texts.blocks(size):
            if not self._read_plainly(part):
                self._read_by_cells(part)
            if self.numeric and len(self.faults) == len(self.numeric):
                return self._refused(headings)
        numbers = dict(zip(self.numeric, self.numbers, strict=True))
        sparse = [
            i for i, kind in enumerate(self.kinds) if kind == "empty" and i not in self.unfilled
        ]
        cells = dict(zip(sparse, _columns(self.body, self.layout, sparse), strict=True))
        columns = []
        for i, (kind, heading) in enumerate(zip(self.kinds, headings, strict=True)):
            if i in numbers:
                column = Column(i + 1, heading, kind, numbers[i], self.faults.get(i))
            elif i in self.stamps:
                stamps = np.concatenate(self.stamps.pop(i))
                column = time_column(stamps, kind, i + 1, heading, self.context)
            elif i in cells:
                column = convert_column(cells[i], i + 1, heading, self.context)
            else:
                labelled = kind == "text" and i not in self.layout.aside
                texts = partial(_texts, self.body, self.layout, i) if labelled else None
                column = Column(i + 1, heading, kind, no_values(len(self.body.texts)), texts=texts)
            columns.append(column)
        place, annotated = self.body.place, sorted(self.annotated)
        remarks = (f"skipped text at the end of {numbered(place, annotated)}",) if annotated else ()
        return Grid(tuple(columns), self.body.numbers, place, "", remarks, tuple(self.empty_rows))

    def _refused(self, headings: list[Heading]) -> Grid:
        """Once no column of numbers can be used, the rest of the rows need not be read."""
        nothing = no_values(len(self.body.texts))
        columns = (
            Column(
                i + 1,
                heading,
                "number" if i in self.faults else "text",
                nothing,
                self.faults.get(i),
            )
            for i, heading in enumerate(headings)
        )
        return Grid(tuple(columns), self.body.numbers, self.body.place)

    def _fields(self) -> list[tuple[Any, ...]]:
        """A record for NumPy, whose fields are named by their first column."""
        fields: list[tuple[Any, ...]] = []
        for kind, run in groupby(range(len(self.kinds)), self.kinds.__getitem__):
            places = list(run)
            if kind == "number":
                fields.append((str(places[0]), "f8", (len(places),)))
                continue
            for i in places:
                # A cell that fills this room may have been cut.
                longest = min(max(map(len, self.sample[i])) + 8, LONGEST_DATE)
                dtype = {"text": "U1", "empty": "S4"}.get(kind, f"S{longest}")
                fields.append((str(i), dtype))
        return fields

    def _read_plainly(self, part: slice) -> bool:
        text, delimiter = self.body.texts[part].joined(), self.body.delimiter
        mark = self.options.decimal or self.context.mark
        swapped = mark == ","
        if (swapped and delimiter == ",") or (mark is None and delimiter != "," and "." in text):
            return False
        if swapped:
            text = text.translate(_SWAPPED_MARKS)
        records = None if self.has_gaps else self._load(text, part)
        if records is None and delimiter != WHITESPACE:
            records = self._load(_with_gaps_spelt(text, delimiter), part)
            self.has_gaps = records is not None
        if records is None:
            return False
        stamps = {i: records[str(i)] for i in self.stamps}
        longest = {i: int(np.strings.str_len(cells).max()) for i, cells in stamps.items()}
        if any(longest[i] == stamps[i].itemsize for i in stamps):
            return False
        for i, cells in stamps.items():
            cells = cells.astype(f"S{max(longest[i], 1)}")
            if swapped:
                cells = np.frombuffer(cells.tobytes().translate(_SWAPPED_CODES), cells.dtype)
            self.stamps[i].append(np.strings.strip(cells) if b" " in cells.tobytes() else cells)
        first = 0
        for name, _, (count,) in (field for field in self.fields if len(field) == 3):
            self.numbers[first : first + count, part] = records[name].T
            first += count
        self.unfilled -= {
            i for i in self.unfilled if not np.isin(records[str(i)], (b"", b"nan")).all()
        }
        if self.has_gaps or not self.numeric:
            for row in np.flatnonzero(np.isnan(self.numbers[:, part]).all(axis=0)) + part.start:
                if not any(split_cells(self.body.texts[int(row)], delimiter)):
                    self.empty_rows.append(int(row))
        return True

    def _load(self, text: str, part: slice) -> Any:
        delimiter = None if self.body.delimiter == WHITESPACE else self.body.delimiter
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # that all its lines are blank
                records = np.loadtxt(
                    text.split("\n"), self.fields, None, delimiter, quotechar='"', ndmin=1
                )
        except ValueError:
            return None
        # NumPy drops blank lines, and joins those that a quote runs through.
        return records if len(records) == part.stop - part.start else None

    def _read_by_cells(self, part: slice) -> None:
        rows = list(_rows(self.body, self.layout, part, self.annotated))
        self.empty_rows += [part.start + k for k, row in enumerate(rows) if not any(row)]
        columns = list(zip(*rows, strict=True))
        context = replace(self.context, lines=self.body.numbers[part])
        for k, i in enumerate(self.numeric):
            if i not in self.marks:
                self.marks[i] = evident_mark(self.sample[i])
            self.numbers[k, part], fault = read_numbers(columns[i], i + 1, context, self.marks[i])
            if fault:
                self.faults.setdefault(i, fault)
        for i, blocks in self.stamps.items():
            blocks.append(as_cells(columns[i]))
        self.unfilled -= {i for i in self.unfilled if any(columns[i])}


def _with_gaps_spelt(text: str, delimiter: str) -> str:
    """With nan for the usual spellings of a missing value."""
    text = f"\n{text}\n"
    for gap in (gap for gap in _USUAL_GAPS if gap in text):
        # Twice, since neighbouring gaps share a delimiter.
        sides = [(delimiter, delimiter)] * 2 + [("\n", delimiter), (delimiter, "\n")]
        for left, right in sides:
            text = text.replace(left + gap + right, f"{left}nan{right}")
    return text[1:-1]


def _padded(cells: list[str], layout: Layout) -> tuple[str, ...]:
    # Tuples of strings escape the garbage collector, which would otherwise take half the time.
    width = len(layout.kinds)
    return tuple(cells if len(cells) == width else (cells + [""] * width)[:width])


def _rows(
    body: Lines, layout: Layout, part: slice, annotated: set[int]
) -> Iterator[tuple[str, ...]]:
    """Cut every row to the width of the table, or refuse one whose cells may have shifted."""
    width, needed = len(layout.kinds), cells_needed(layout.kinds)
    for index, text in enumerate(body.texts[part], part.start):
        row = split_cells(text, body.delimiter)
        if len(row) != width:
            shifted = len(row) > width and body.delimiter == WHITESPACE and not is_number(row[0])
            if (any(row) and len(row) < needed) or overflows(row, width) or shifted:
                raise InputError(
                    f"{body.cite(index)} has {counted(len(row), 'cell')} where the others have "
                    f"{width}; correct it, avoid it with --rows or --skip, or check --delimiter"
                )
            if any(row[width:]):
                annotated.add(int(body.numbers[index]))
        yield _padded(row, layout)


def _columns(body: Lines, layout: Layout, places: list[int]) -> list[list[str]]:
    columns: list[list[str]] = [[] for _ in places]
    for text in body.texts if places else ():
        row = _padded(split_cells(text, body.delimiter), layout)
        for column, place in zip(columns, places, strict=True):
            column.append(sys.intern(row[place]))  # labels repeat
    return columns


def _texts(body: Lines, layout: Layout, place: int) -> list[str]:
    return _columns(body, layout, [place])[0]
