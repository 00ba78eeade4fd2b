"""From columns of cells to columns of numbers."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eigenflow.tables.dates import Cells, as_cells, has_open_order, parse_clocks, parse_dates
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.phrases import quoted
from eigenflow.tables.table import Column, Floats, Heading, Integers, Kind, no_values
from eigenflow.tables.text.cells import cell_kind, spread
from eigenflow.tables.text.numerals import evident_mark, is_missing, is_number, parse_number
from eigenflow.tables.text.rows import commonest_kind

# The first unusable cell of a column: its row, and what is wrong with it.
Flaw = tuple[int, str]
_REMEDY = "correct it, empty it if it is missing, or avoid it with --rows, --skip or --columns"


@dataclass(frozen=True)
class Context:
    """What the rest of the file contributes to the reading of one column."""

    options: ReadOptions
    lines: Integers
    place: str
    delimiter: str
    mark: str | None


def convert_column(cells: Sequence[str], number: int, heading: Heading, context: Context) -> Column:
    kind = column_kind(cells)
    if kind == "empty":  # the sample may have missed the few filled cells
        kind = commonest_kind([cell_kind(cell) for cell in set(cells)])
    if kind == "number":
        values, fault = read_numbers(cells, number, context, evident_mark(spread(cells)))
        return Column(number, heading, kind, values, fault)
    if kind in ("date", "clock"):
        return time_column(as_cells(cells), kind, number, heading, context)
    return Column(number, heading, kind, no_values(len(cells)))


def column_kind(cells: Sequence[str]) -> Kind:
    return commonest_kind([cell_kind(cell) for cell in spread(cells)])


def read_numbers(
    cells: Sequence[str], number: int, context: Context, mark: str | None
) -> tuple[Floats, str | None]:
    """The values and the fault of a column, or of a part of it. `mark` is its own decimal mark."""
    values, flaw = _numbers(cells, context, context.options.decimal or mark or context.mark)
    return values, flaw and _fault(flaw, cells[flaw[0]], number, context)


def time_column(
    cells: Cells, kind: Kind, number: int, heading: Heading, context: Context
) -> Column:
    readings: tuple[Floats, ...] = ()
    if kind == "date":
        values, flaw, readings = _dates(cells, context.options.date_order)
    else:
        values = parse_clocks(cells, is_missing)
        flaw = _first_unread(cells, values, "is not a time of day")
    fault = flaw and _fault(flaw, cells[flaw[0]].decode(errors="replace"), number, context)
    return Column(number, heading, kind, values, fault, readings=readings)


def _fault(flaw: Flaw, cell: str, number: int, context: Context) -> str:
    return f"{context.place} {context.lines[flaw[0]]}, column {number}: {quoted(cell)} {flaw[1]}"


def _first_unread(cells: Cells, values: Floats, reason: str) -> Flaw | None:
    for row in np.flatnonzero(np.isnan(values)).tolist():
        if not is_missing(cells[row].decode(errors="replace")):
            return row, f"{reason}; {_REMEDY}"
    return None


def _numbers(
    cells: Sequence[str], context: Context, mark: str | None
) -> tuple[Floats, Flaw | None]:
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
    parsed = [parse_number(cell, mark) for cell in cells]
    values = np.array(parsed, dtype=np.float64)
    if None not in parsed:
        return values, None
    row = parsed.index(None)
    if is_number(cells[row]):
        return values, (
            row,
            f"does not have the decimal mark {mark!r}; correct it or give --decimal",
        )
    return values, (row, f"is not a number; {_REMEDY}")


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


def _dates(cells: Cells, order: str | None) -> tuple[Floats, Flaw | None, tuple[Floats, ...]]:
    """The last are the readings with the day first and with the month first, if both hold."""
    samples = [cell.decode(errors="replace") for cell in cells[:: len(cells) // 200 | 1]]
    orders = [order] if order else ["dmy", "mdy"][: 1 + any(map(has_open_order, samples))]
    parsed = [parse_dates(cells, candidate, is_missing) for candidate in orders]
    readings = [(days, _first_unread(cells, days, "is not a date")) for days in parsed]
    if len(readings) == 2 and not any(flaw for _, flaw in readings):
        differing = np.flatnonzero(np.abs(parsed[0] - parsed[1]) > 0)
        if len(differing):
            reason = "may have the day or the month first; give --date-order dmy or mdy"
            return np.full(len(cells), np.nan), (int(differing[0]), reason), tuple(parsed)
    return *max(readings, key=lambda reading: reading[1][0] if reading[1] else len(cells)), ()
