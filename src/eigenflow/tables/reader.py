"""The one way in for files."""

import os
import stat
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.options import DELIMITERS, ReadOptions
from eigenflow.tables.phrases import counted, listed, numbered
from eigenflow.tables.registry import read_grid
from eigenflow.tables.roles import assign_roles, counts_rows, find_time, is_flag, is_named_time
from eigenflow.tables.selection import Wanted, choose_columns
from eigenflow.tables.table import Column, Grid, Table, Time


def read_table(
    path: str | os.PathLike[str],
    *,
    columns: Wanted | None = None,
    series: bool = False,
    sheet: str | int | None = None,
    variable: str | None = None,
    transpose: bool = False,
    rows: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    skip: int | None = None,
    date_order: str | None = None,
) -> Table:
    """Read numbers from a text table, .npy, .npz, .mat, .xlsx or .off file.

    Parameters
    ----------
    path
        The file, or "-" for standard input.
    columns
        Names in any letter case, numbers from 1, or ranges: "x,y", "2-4", ["x", 3]. By default
        every column of numbers, without text, dates and row indices.
    series
        The rows are samples in time. Time and flag columns are then left out of the default
        columns, and in a file without a time column an empty row is kept as a gap.
    sheet
        The name or number of a worksheet. By default the first with data.
    variable
        The arrays of a .npz or .mat file, as "x" or "t,x".
    transpose
        The samples run along the rows of the file instead of down its columns.
    rows
        "FIRST:LAST" among the data rows, from 1 and inclusive. Either end may be left out.
    delimiter, decimal, encoding, header, skip, date_order
        Settle what a file leaves open. `skip` counts lines from the top, and `date_order` is
        "dmy" or "mdy".

    Raises
    ------
    InputError
        If the file is unreadable or ambiguous. ReadOptions are named by their command-line flags.
    """
    options = ReadOptions(
        sheet=sheet,
        variable=variable,
        transpose=transpose or None,
        rows=rows,
        delimiter=delimiter and DELIMITERS.get(delimiter.lower(), delimiter),
        decimal=decimal,
        encoding=encoding,
        header=header,
        skip=skip or None,
        date_order=date_order,
    )
    name = os.fspath(path)
    source = "standard input" if name == "-" else name
    try:
        grid = read_grid(_read_bytes(name), Path(name).suffix.lower(), options)
        # The search for time meets infinite cells before they are refused.
        with np.errstate(invalid="ignore", over="ignore"):
            return _tabulate(grid, source, columns, series, rows)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    except MemoryError:
        raise InputError(f"{source}: it does not fit in memory; save a part of it") from None


def select_columns(table: Table, wanted: Wanted, flag: str = "--columns") -> Table:
    """Other columns of a file that was read. Messages name `flag` as the one that chose them."""
    try:
        chosen = choose_columns(table.columns, wanted)
        for column in chosen:
            _check(column, Grid(table.columns, table.lines, table.place))
    except InputError as error:
        raise InputError(f"{table.source}: {str(error).replace('--columns', flag)}") from None
    values = np.column_stack([column.values for column in chosen])
    return replace(
        table,
        values=values,
        names=tuple(column.name for column in chosen),
        numbers=tuple(column.number for column in chosen),
        integer=not (values % 1 > 0).any(),
    )


def _read_bytes(name: str) -> bytes:
    if name == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError("nothing is piped in; pipe a table, or name a file")
        return sys.stdin.buffer.read()
    try:
        mode = os.stat(name).st_mode
        if stat.S_ISREG(mode) or stat.S_ISFIFO(mode):
            return Path(name).read_bytes()
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"{cause.lower()}; check the path and its permissions") from None
    raise InputError(f"this is a {'directory' if stat.S_ISDIR(mode) else 'device'}; name a file")


def _tabulate(
    grid: Grid, source: str, wanted: Wanted | None, series: bool, rows: str | None
) -> Table:
    grid = _settle_empty_rows(grid, series)
    columns = assign_roles(grid.columns)
    time = find_time(columns)
    if wanted is None:
        chosen, remarks = _default_columns(columns, time, series)
    else:
        chosen, remarks = choose_columns(columns, wanted), []
    for column in chosen:
        _check(column, grid)
    if series and time:
        _check(time.column, grid)
    values = np.column_stack([column.values for column in chosen])
    present = values[~np.isnan(values)]
    if missing := values.size - present.size:
        first = grid.lines[np.isnan(values).any(axis=1).argmax()]
        remarks.append(f"{counted(missing, 'missing value')}, the first in {grid.place} {first}")
    summary = (
        f"{', '.join(filter(None, (source, grid.part)))}: read {counted(len(values), 'row')}"
        f"{f' (--rows {rows})' if rows else ''} of "
        f"{numbered('column', [column.label for column in chosen], 6)}"
    )
    return Table(
        values=values,
        names=tuple(column.name for column in chosen),
        numbers=tuple(column.number for column in chosen),
        lines=grid.lines,
        place=grid.place,
        integer=bool((present == np.rint(present)).all()),
        source=source,
        note="; ".join([summary, *remarks, *grid.remarks]),
        columns=columns,
        time=time,
    )


def _settle_empty_rows(grid: Grid, series: bool) -> Grid:
    """An empty row is a missing sample where nothing else could mark one; otherwise it goes."""
    if not grid.empty_rows or len(grid.empty_rows) == len(grid.lines):
        return grid
    empty = list(grid.empty_rows)
    columns = tuple(replace(c, values=np.delete(c.values, empty)) for c in grid.columns)
    single = sum(column.kind != "empty" for column in columns) == 1
    if single or (series and find_time(assign_roles(columns)) is None):
        return grid
    remark = f"skipped empty {numbered(grid.place, grid.lines[empty].tolist())}"
    return replace(
        grid, columns=columns, lines=np.delete(grid.lines, empty), remarks=(*grid.remarks, remark)
    )


def _default_columns(
    columns: Sequence[Column], time: Time | None, series: bool
) -> tuple[list[Column], list[str]]:
    """Every column of numbers, and remarks on all the others."""
    chosen = [column for column in columns if column.kind == "number"]
    if not chosen:
        found = listed([f"{column.label} is {column.kind}" for column in columns])
        raise InputError(f"no column holds numbers: {found}; check the file and --delimiter")
    # An empty column without a name is only a trailing separator.
    skipped: dict[str, list[Column]] = {}
    for column in columns:
        if column.kind != "number" and (column.kind != "empty" or column.heading.name):
            skipped.setdefault(column.kind, []).append(column)
    remarks = []
    if time:
        timing = [c for c in chosen if c is time.column or is_named_time(c) or counts_rows(c)]
        if len(timing) == len(chosen):
            timing = [column for column in timing if column is time.column]
        if timing and series:
            skipped["time"] = timing
            chosen = [column for column in chosen if column not in timing]
        elif timing:
            kept = numbered("column", [column.label for column in timing])
            remarks.append(f"kept {kept}, which may be time or a counter (--columns)")
    flags = list(filter(is_flag, chosen)) if series else []
    if 0 < len(flags) < len(chosen):
        skipped["flag"] = flags
        chosen = [column for column in chosen if column not in flags]
    for kind, group in skipped.items():
        remarks.append(f"skipped {kind} {numbered('column', [c.label for c in group])}")
    return chosen, remarks


def _check(column: Column, grid: Grid) -> None:
    prefix = f"{grid.part}, " if grid.part else ""
    if column.fault:
        raise InputError(prefix + column.fault)
    if np.isnan(column.values).all():
        content = "text" if column.kind == "text" else "no values"
        raise InputError(f"{prefix}column {column.label} holds {content}; change --columns")
    if np.isinf(column.values).any():
        line = grid.lines[np.isinf(column.values).argmax()]
        raise InputError(
            f"{prefix}{grid.place} {line}, column {column.number}: the value is infinite; "
            "write NaN if it is missing, or avoid it with --rows or --columns"
        )
