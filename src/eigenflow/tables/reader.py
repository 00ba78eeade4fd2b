"""The one way in for files."""

import os
from collections.abc import Sequence
from typing import Any

from eigenflow.errors import InputError
from eigenflow.tables.codes import as_codes
from eigenflow.tables.options import DELIMITERS, ReadOptions, Wanted
from eigenflow.tables.registry import read_grid
from eigenflow.tables.source import opened
from eigenflow.tables.table import Table
from eigenflow.tables.tabulation import tabulate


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
    missing: Any = None,
    bin_width: float | None = None,
    population: bool = False,
    later: Sequence[Wanted | None] = (),
) -> Table:
    """Read numbers from a file in any format of the registry.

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
        The arrays of a .npz, .mat or HDF5 file, as "x" or "t,x".
    transpose
        The samples run along the rows of the file instead of down its columns.
    rows
        "FIRST:LAST" among the data rows, from 1 and inclusive. Either end may be left out.
    delimiter, decimal, encoding, header, skip, date_order
        Settle what a file leaves open. `skip` counts lines from the top, and `date_order` is
        "dmy" or "mdy".
    missing
        Numbers or words that stand for a missing value.
    bin_width
        The seconds in which spike times are counted. By default it is chosen from the data.
    population
        Many channels are wanted, so the default variable of an NWB file is its units table.
    later
        What `select_columns` will be asked for. Of a large container, others may stay unread.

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
        bin_width=bin_width,
        population=population,
        missing=as_codes(missing),
        needed=() if columns is None else (columns, *filter(None, later)),
    )
    name = os.fspath(path)
    source = "standard input" if name == "-" else name
    try:
        with opened(name) as content:
            grid = read_grid(content, options)
        return tabulate(grid, source, columns, series, options)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    except MemoryError:
        raise InputError(f"{source}: it does not fit in memory; save a part of it") from None
    except OSError as error:
        raise InputError(f"{source}: it cannot be read ({error.strerror}); copy it again") from None
