"""From columns of cells to columns of numbers."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from eigenflow.tables.dates import parse_clock, parse_date, parse_iso_dates
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.phrases import quoted
from eigenflow.tables.table import Column, Floats, Heading, Kind
from eigenflow.tables.text.cells import cell_kind, spread
from eigenflow.tables.text.layout import commonest_kind
from eigenflow.tables.text.numerals import evident_mark, is_missing, is_number, parse_number

# The first unusable cell of a column: its row, and what is wrong with it.
Flaw = tuple[int, str]


@dataclass(frozen=True)
class Context:
    """What the rest of the file contributes to the reading of one column."""

    options: ReadOptions
    lines: Sequence[int]
    place: str
    delimiter: str
    mark: str | None


def convert_column(cells: Sequence[str], number: int, heading: Heading, context: Context) -> Column:
    kind = _column_kind(cells)
    flaw = None
    if kind == "number":
        values, flaw = _numbers(cells, context)
    elif kind == "date":
        values, flaw = _dates(cells, context.options.date_order)
    elif kind == "clock":
        values, flaw = _parse_each(cells, parse_clock, "is not a time of day")
    else:
        values = np.full(len(cells), np.nan)
    if flaw is None:
        return Column(number, heading, kind, values)
    row, reason = flaw
    fault = f"{context.place} {context.lines[row]}, column {number}: {quoted(cells[row])} {reason}"
    return Column(number, heading, kind, values, fault)


def _column_kind(cells: Sequence[str]) -> Kind:
    kind = commonest_kind([cell_kind(cell) for cell in spread(cells)])
    if kind == "empty":  # the sample may have missed the few filled cells
        return commonest_kind([cell_kind(cell) for cell in set(cells)])
    return kind


def _parse_each(
    cells: Sequence[str], parse: Callable[[str], float | None], reason: str
) -> tuple[Floats, Flaw | None]:
    parsed = [parse(cell) for cell in cells]
    bad = (i for i, value in enumerate(parsed) if value is None and not is_missing(cells[i]))
    row = next(bad, None)
    remedy = "correct it, empty it if it is missing, or avoid it with --rows, --skip or --columns"
    return np.array(parsed, dtype=np.float64), None if row is None else (row, f"{reason}; {remedy}")


def _numbers(cells: Sequence[str], context: Context) -> tuple[Floats, Flaw | None]:
    sample = spread(cells)
    mark = context.options.decimal or evident_mark(sample) or context.mark
    if mark is None and any(re.search("[.,]", cell) for cell in cells):
        mark = evident_mark(cells)
        if mark is None and (row := _ambiguous_row(cells, context.delimiter)) is not None:
            reason = "may have a decimal mark or a thousands mark; give --decimal ',' or '.'"
            return np.full(len(cells), np.nan), (row, reason)
        if mark is None and context.delimiter == ";" and any("," in cell for cell in cells):
            mark = ","  # semicolons are used where the comma is taken
    mark = mark or "."
    values = _plain_numbers(cells, mark)
    if values is not None:
        return values, None
    values, flaw = _parse_each(cells, partial(parse_number, decimal=mark), "is not a number")
    if flaw and is_number(cells[flaw[0]]):
        flaw = flaw[0], f"does not have the decimal mark {mark!r}; correct it or give --decimal"
    return values, flaw


def _ambiguous_row(cells: Sequence[str], delimiter: str) -> int | None:
    """Among cells that all read under both marks, the first whose value is in doubt."""
    if delimiter != ";":
        for row, cell in enumerate(cells):
            if "," in cell and is_number(cell):
                return row
    # 1.234 is ordinary, except beside a bare 987 where commas do not separate cells.
    if delimiter != "," and any(re.fullmatch(r"-?\d{3}", cell) for cell in cells):
        return next(
            (row for row, cell in enumerate(cells) if "." in cell and is_number(cell)), None
        )
    return None


def _plain_numbers(cells: Sequence[str], mark: str) -> Floats | None:
    """The quick way, for a column that `float` reads as `parse_number` would."""
    joined = "\n".join(cells)
    if "_" in joined or (mark == "," and "." in joined):
        return None
    if mark == ",":
        cells = joined.replace(",", ".").split("\n")
    try:
        return np.array([float(cell) if cell else math.nan for cell in cells])
    except ValueError:
        return None


def _dates(cells: Sequence[str], order: str | None) -> tuple[Floats, Flaw | None]:
    values = parse_iso_dates(cells)
    if values is not None:
        return values, None
    readings = [
        _parse_each(cells, partial(parse_date, order=candidate), "is not a date")
        for candidate in ([order] if order else ["dmy", "mdy"])
    ]
    if len(readings) == 2 and not any(flaw for _, flaw in readings):
        differing = np.flatnonzero(np.abs(readings[0][0] - readings[1][0]) > 0)
        if len(differing):
            reason = "may have the day or the month first; give --date-order dmy or mdy"
            return np.full(len(cells), np.nan), (int(differing[0]), reason)
    return max(readings, key=lambda reading: reading[1][0] if reading[1] else len(cells))
