"""One array of any type as a column."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eigenflow.errors import InputError
from eigenflow.tables.dates import days_of
from eigenflow.tables.stamps import unpack_long_stamps
from eigenflow.tables.table import Column, Floats, Heading, no_values

Array = NDArray[Any]
Vectors = list[tuple[Heading, Array]]


def named_vectors(name: str, array: Any) -> Vectors:
    """The columns of an array, or of each field of a record array."""
    if array.dtype.names:
        return [pair for field in array.dtype.names for pair in named_vectors(field, array[field])]
    if array.dtype.kind == "c":
        subject = f"the array {name}".strip()
        raise InputError(f"{subject} is complex; save its real and imaginary parts as two columns")
    if array.ndim == 1:
        return [(Heading(name), array)]
    return [(Heading(group=name), column) for column in array.reshape(len(array), -1).T]


def vector_column(number: int, heading: Heading, vector: Array) -> Column:
    kind = vector.dtype.kind
    if np.ma.is_masked(vector):
        hidden, data = np.ma.getmaskarray(vector), np.array(vector)
        # A value that is present stands in, so that the hidden ones do not decide the kind.
        data[hidden] = "" if kind in "SU" else data[hidden.argmin()]
        column = vector_column(number, heading, data)
        values = np.where(hidden, np.nan, column.values)
        return replace(column, values=values, kind="empty" if hidden.all() else column.kind)
    vector = np.asarray(vector)
    if kind == "M":
        return Column(number, heading, "date", days_of(vector))
    if kind == "m":
        return Column(number, heading, "clock", vector / np.timedelta64(1, "s"))
    if kind in "iu" and (days := unpack_long_stamps(vector)) is not None:
        return Column(number, heading, "date", days)
    if kind not in "biuf":
        texts = np.array(vector).tolist if kind in "SU" else None
        return Column(number, heading, "text", no_values(len(vector)), texts=texts)
    with np.errstate(over="ignore", invalid="ignore"):
        return Column(number, heading, "number", np.array(vector, dtype=np.float64))


def empty_if_blank(column: Column) -> Column:
    """A column of numbers that are all missing is skipped, like an empty one in a file."""
    if column.kind != "number" or column.fault or not np.isnan(column.values[0]):
        return column
    return replace(column, kind="empty") if np.isnan(column.values).all() else column


def label_numbers(labels: Iterable[Hashable]) -> Floats:
    """A number for each label, in the order of their first rows; NaN for None or no text."""
    numbers: dict[Hashable, float] = dict.fromkeys((None, "", b""), np.nan)
    return np.array([numbers.setdefault(label, len(numbers)) for label in labels], dtype=np.float64)
