"""A data frame or another library's object as a table, with what is to be said of it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from eigenflow.adapters.registry import grid_of, has_spikes
from eigenflow.errors import InputError
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.roles import is_named_time
from eigenflow.tables.table import Table
from eigenflow.tables.tabulation import tabulate

WHAT_WAS_FOUND = "In the "  # how the note on an object begins


def table_of(
    name: str,
    value: Any,
    period: Any,
    series: bool = False,
    missing: tuple[Any, ...] = (),
    bin_width: float | None = None,
) -> Table:
    """A data frame is read as the command reads the same table."""
    with in_python_terms(name):
        grid = grid_of(value, bin_width)
        own = [column for column in grid.columns if not column.labels_rows]
        numeric = all(column.kind == "number" for column in own)
        # A period for each column shows that all are meant, and so does a matrix of distances.
        listed = isinstance(period, list | tuple | np.ndarray) and np.size(period) == len(own)
        whole = numeric and (listed or (len(own) == len(grid.lines) and not series))
        wanted = list(range(1, len(own) + 1)) if whole else None
        table = tabulate(grid, name, wanted, series, ReadOptions(missing=missing))
        first = table.columns[table.numbers[0] - 1]
        unread = [column.label for column in own if column.kind in ("text", "empty")]
        if series and unread and len(table.numbers) == 1 and is_named_time(first):
            raise InputError(
                f"its only column of numbers is the time, {first.label}; make column {unread[0]} "
                "one of numbers, or of equally long lists of them"
            )
        return table


def check_bin_width(bin_width: float | None, *inputs: Any) -> None:
    parts = (
        part for each in inputs for part in (each[:1] if isinstance(each, list | tuple) else [each])
    )
    if bin_width is not None and not any(map(has_spikes, parts)):
        raise InputError(
            "bin_width is for spike times, such as a pynapple TsGroup, and there are none; "
            "leave it out."
        )


@contextmanager
def in_python_terms(name: str) -> Iterator[None]:
    """The reader's remedies are flags of the command."""
    try:
        yield
    except InputError as error:
        message = str(error).removeprefix(f"{name}: ").removeprefix(f"{name}, ").rstrip(".")
        message = message.replace("--trial-column", "trials").replace("--time", "time")
        message = message.partition(", or avoid it with")[0].replace(" (--bin-width)", "")
        remedy = "make it a column of dates" if "--date" in message else "pass columns of numbers"
        raise InputError(
            f"{name}: {re.sub(r'; [^;]*--[a-z].*', f'; {remedy}', message)}."
        ) from None


def remarks_on(table: Table) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """A note if anything but plain channels was found, and a warning for each guess."""
    found = [part for part in table.note.split("; ")[1:] if "missing value" not in part]
    found = [part.removesuffix(" (--columns)") for part in found]
    where = f"{WHAT_WAS_FOUND}{table.part or 'data frame'} of {table.source}"
    remedy = "To decide yourself, pass just the wanted columns, as an array."
    return (f"{where}: {'; '.join(found)}.",) * bool(found), tuple(
        f"{where}, {doubt}. {remedy}" for doubt in table.doubts
    )


def names_of(table: Table) -> tuple[str, ...]:
    names = table.given_names
    return tuple(names) if any(names) else ()
