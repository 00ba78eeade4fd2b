"""Reading the files of a command, and naming their rows as the user knows them."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from eigenflow.cli.console import printable, tell
from eigenflow.cli.input_flags import FileFlags
from eigenflow.errors import InputError
from eigenflow.sample.checks import LARGEST_COORDINATE
from eigenflow.sample.origin import Origin
from eigenflow.sample.pairs import Pairs
from eigenflow.tables.reader import read_table
from eigenflow.tables.registry import options_of
from eigenflow.tables.table import Table

_MOST_RUNS = 6


@dataclass(frozen=True)
class Loaded:
    """Pairs, and the tables whose rows, one after the other, are theirs."""

    pairs: Pairs
    tables: Sequence[Table] = ()


def read(
    path: str,
    reading: FileFlags,
    *,
    among: Sequence[str] = (),
    series: bool = False,
    later: Sequence[str | None] = (),
    population: bool = False,
) -> Table:
    """A flag that suits another of the command's files, and not this one, is left to that."""
    if path == "-" and among.count("-") > 1:
        raise InputError("Standard input can be read only once; save one of the tables to a file.")
    foreign = {name for other in among for name in options_of(other)} - options_of(path)
    options = {name: value for name, value in asdict(reading).items() if name not in foreign}
    return read_table(path, series=series, later=later, population=population, **options)


def overridden(reading: FileFlags, **own: Any) -> FileFlags:
    return replace(reading, **{name: value for name, value in own.items() if value is not None})


def announce(*notes: str) -> Origin:
    """Says what was read, and returns the same for the origin of the pairs."""
    for note in notes:
        tell(note)
    return {"read": [printable(note) for note in notes]}


def check_cells(table: Table, *, gaps: bool = False) -> None:
    """The library would name the row of an array."""
    wrong = np.abs(table.values) > LARGEST_COORDINATE
    if not gaps:
        wrong |= np.isnan(table.values)
    if wrong.any():
        row, column = np.argwhere(wrong)[0]
        value = table.values[row, column]
        fault = (
            "the value is missing; fill it in, remove the row, or avoid it with --rows or --columns"
            if np.isnan(value)
            else f"{value:g} is too large; rescale the data to below 1e100"
        )
        raise InputError(f"{table.locate(row)}, column {table.numbers[column]}: {fault}.")


def check_equal_rows(first: Table, second: Table) -> None:
    if len(first.values) != len(second.values):
        raise InputError(
            f"{first.source} has {len(first.values):,} rows and {second.source} has "
            f"{len(second.values):,}; each row goes with the same row of the other, so they need "
            "equally many."
        )


def describe_rows(tables: Sequence[Table]) -> str:
    """How to find in the files a row that the answer names."""
    runs, first = [], 0
    for table in tables:
        offsets = table.lines - np.arange(len(table.lines))
        starts = np.flatnonzero(np.diff(offsets, prepend=offsets[0] - 1)).tolist()
        runs += [f"row {first + start} is {table.locate(start)}" for start in starts]
        first += len(table.lines)
    rest = ", and so on" if len(runs) > _MOST_RUNS else ""
    return f"Rows count from 0: {'; '.join(runs[:_MOST_RUNS])}{rest}."
