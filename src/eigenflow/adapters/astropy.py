"""The tables of astropy, with their masks, and their times as dates."""

from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.table import Grid
from eigenflow.tables.vectors import named_vectors, vector_column


def read_table(table: Any) -> Grid:
    if not len(table):
        raise InputError("it is empty; pass at least one row and column")
    vectors = [pair for name in table.colnames for pair in named_vectors(name, _plain(table[name]))]
    columns = (vector_column(number, *pair) for number, pair in enumerate(vectors, 1))
    return Grid(tuple(columns), np.arange(len(table)))


def _plain(column: Any) -> Any:
    mask = getattr(column, "mask", False)
    column = getattr(column, "unmasked", column)
    if hasattr(column, "jd1"):  # a time, or a difference of two
        dated = type(column).__name__ != "TimeDelta"
        column = column.datetime64 if dated else np.rint(column.sec * 1e9).astype("m8[ns]")
    return np.ma.array(np.asarray(column), mask=mask)
