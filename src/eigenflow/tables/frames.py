"""Data frames and series of pandas, polars, PyArrow and their like, through narwhals."""

import datetime
import numbers
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.table import Column, Grid, Heading, Integers, no_values
from eigenflow.tables.text.cells import spread
from eigenflow.tables.text.conversion import Context, column_kind, convert_column
from eigenflow.tables.text.headings import combine_rows
from eigenflow.tables.vectors import named_vectors, vector_column

_LIBRARIES = {"pandas", "polars", "pyarrow", "modin", "cudf", "narwhals"}


def is_frame(value: Any) -> bool:
    """Whether it is a data frame, a column of one or a record array. Nothing is imported."""
    if isinstance(value, np.ndarray):
        return value.ndim == 1 and value.dtype.names is not None
    bases = type(value).__mro__
    names = {base.__name__ for base in bases if base.__module__.partition(".")[0] in _LIBRARIES}
    return bool(names & {"DataFrame", "LazyFrame", "Series", "Table", "ChunkedArray"})


def frame_grid(frame: Any) -> Grid:
    """Rows count from 0. An index of pandas comes last, in columns that are never measurements."""
    options = ReadOptions()
    if hasattr(frame, "collect") and "Lazy" in type(frame).__name__:
        frame = frame.collect()
    lines = np.arange(len(frame))
    if not len(frame) or 0 in getattr(frame, "shape", ()):
        raise InputError("it is empty; pass at least one row and column")
    if isinstance(frame, np.ndarray):
        fields = enumerate(named_vectors("", frame), 1)
        return Grid(tuple(vector_column(number, *field) for number, field in fields), lines)
    if not hasattr(frame, "iloc"):
        return Grid(tuple(frame_columns(frame, options, lines)), lines)

    # narwhals wants names that are different, and knows nothing of an index.
    frame = frame.to_frame() if frame.ndim == 1 else frame
    plain = frame.set_axis([str(i) for i in range(frame.shape[1])], axis=1)
    columns = [
        replace(column, heading=heading)
        for column, heading in zip(
            frame_columns(plain, options, lines), _headings(frame.columns), strict=True
        )
    ]
    index = frame.index
    if index.nlevels > 1 or index.dtype.kind not in "iu" or (np.diff(index) != 1).any():
        levels = plain.iloc[:, :0].rename_axis([str(i) for i in range(index.nlevels)]).reset_index()
        for name, level in zip(index.names, frame_columns(levels, options, lines), strict=True):
            heading = Heading(name if isinstance(name, str) else "index")
            columns.append(
                replace(level, number=len(columns) + 1, heading=heading, labels_rows=True)
            )
    return Grid(tuple(columns), lines)


def _headings(names: Any) -> list[Heading]:
    if names.nlevels > 1:
        return combine_rows([list(map(str, level)) for level in zip(*names, strict=True)])
    numbered = names.dtype.kind in "iu" and np.array_equal(names, np.arange(len(names)))
    return [Heading("" if numbered else str(name)) for name in names]


def frame_columns(
    native: Any, options: ReadOptions, lines: Integers, places: Sequence[int] | None = None
) -> list[Column]:
    """`places` says where each column stands in its file, from 0."""
    import narwhals as nw

    frame = nw.from_native(native, eager_only=True, allow_series=True)
    all_series = [frame] if isinstance(frame, nw.Series) else list(frame.iter_columns())
    context = Context(options, lines, "row", ",", None)
    return [
        _column(series, place + 1, context)
        for place, series in zip(places or range(len(all_series)), all_series, strict=True)
    ]


def _column(series: Any, number: int, context: Context) -> Column:
    import narwhals as nw

    heading, dtype, native = Heading(str(series.name or "")), series.dtype, series.to_native()
    if getattr(getattr(native, "dtype", None), "kind", None) == "c":
        raise InputError(f"column {number} is complex; pass its real and imaginary parts")
    if dtype.is_integer() and not series.null_count():
        return vector_column(number, heading, series.to_numpy())
    if dtype.is_numeric() or dtype == nw.Boolean:
        return vector_column(number, heading, series.cast(nw.Float64).to_numpy().astype(np.float64))
    if dtype == nw.Datetime:
        if dtype.time_zone:
            series = series.dt.convert_time_zone("UTC").dt.replace_time_zone(None)
        return vector_column(number, heading, np.asarray(series.to_numpy(), dtype="datetime64[us]"))
    if dtype == nw.Duration and (durations := series.to_numpy()).dtype.kind == "m":
        return vector_column(number, heading, durations)
    if hasattr(getattr(native, "dtype", None), "freq"):  # a period of pandas
        return vector_column(number, heading, native.dt.start_time.to_numpy())
    # What is left is read as the same cells of a file would be.
    kind = column_kind(_cells(series[spread(range(len(series)))]))
    if kind == "text":
        return Column(number, heading, kind, no_values(len(series)), texts=partial(_cells, series))
    return convert_column(_cells(series), number, heading, context)


def object_column(values: Sequence[Any]) -> Column:
    """Of Python's numbers, dates or strings."""
    context = Context(ReadOptions(), np.arange(len(values)), "row", ",", None)
    return convert_column(list(map(_cell, values)), 1, Heading(), context)


def _cells(series: Any) -> list[str]:
    absent = series.is_null().to_list()
    return [
        "" if gone else _cell(value) for value, gone in zip(series.to_list(), absent, strict=True)
    ]


def _cell(value: Any) -> str:
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return repr(value.total_seconds())
    if isinstance(value, numbers.Real | np.bool_):
        return str(int(value)) if isinstance(value, numbers.Integral) else f"{float(value):.17e}"
    return str(value).strip()
