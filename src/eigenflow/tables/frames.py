"""The columns of a data frame, in memory or from a Parquet file, through narwhals."""

import datetime
import numbers
import sys
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.table import Column, Heading, Integers, no_values, unread_column
from eigenflow.tables.text.cells import spread
from eigenflow.tables.text.conversion import Context, column_kind, convert_column
from eigenflow.tables.vectors import empty_if_blank, vector_column


def is_frame(value: Any) -> bool:
    """Whether it is a data frame, a column of one or a record array."""
    if isinstance(value, np.ndarray):
        return value.ndim == 1 and value.dtype.names is not None
    if type(value).__module__ == "builtins":
        return False
    if hasattr(type(value), "iloc") or is_arrow_batch(value):
        return hasattr(value, "index") or hasattr(value, "schema")
    import narwhals as nw

    wrapped = nw.from_native(value, pass_through=True, allow_series=True)
    return isinstance(wrapped, nw.DataFrame | nw.LazyFrame | nw.Series)


def is_arrow_batch(value: Any) -> bool:
    arrow = sys.modules.get("pyarrow")
    return arrow is not None and isinstance(value, arrow.RecordBatch | arrow.RecordBatchReader)


def frame_columns(
    native: Any,
    options: ReadOptions,
    lines: Integers,
    places: Sequence[int] | None = None,
    headings: Sequence[Heading] | None = None,
) -> list[Column]:
    """`places` says where each column stands in its file, from 0.

    The parts of a column of structs or of equally long lists follow all others, which so keep
    their numbers.
    """
    import narwhals as nw

    frame = nw.from_native(native, eager_only=True, allow_series=True)
    all_series = [frame] if isinstance(frame, nw.Series) else list(frame.iter_columns())
    headings = headings or [Heading(str(series.name or "")) for series in all_series]
    places = places or range(len(all_series))
    context = Context(options, lines, "row", ",", None)
    columns, further = [], []
    for place, series, heading in zip(places, all_series, headings, strict=True):
        first = series.drop_nulls()[:1].to_list() if _may_be_nested(series) else []
        if not (first and _is_nested(first[0])):
            columns.append(_column(series, place + 1, heading, context))
        elif parts := _parts(heading.name, _items(series)):
            columns.append(unread_column(place + 1, Heading(), len(series)))
            further += [(Heading(name, group=heading.name), cells) for name, cells in parts]
        else:
            texts = partial(_cells, series)
            columns.append(Column(place + 1, heading, "text", no_values(len(series)), texts=texts))
    for number, (heading, cells) in enumerate(further, places[-1] + 2):
        columns.append(_of_objects(cells, number, heading, context))
    return list(map(empty_if_blank, columns))


def _may_be_nested(series: Any) -> bool:
    import narwhals as nw

    return bool(series.dtype.is_nested() or series.dtype in (nw.Object, nw.Unknown))


def _is_nested(cell: Any) -> bool:
    return isinstance(cell, dict | list | tuple) or getattr(cell, "ndim", 0) > 0


def _parts(name: str, cells: list[Any]) -> list[tuple[str, list[Any]]]:
    """The plain columns in a nested one; none if its cells are not all alike."""
    present = [cell for cell in cells if cell is not None]
    if not any(map(_is_nested, present)):
        return [(name, cells)]
    if all(isinstance(cell, dict) for cell in present):
        keys = dict.fromkeys(key for cell in present for key in cell)
        fields = {key: [cell and cell.get(key) for cell in cells] for key in keys}
    elif all(
        _is_nested(cell) and not isinstance(cell, dict) and len(cell) == len(present[0])
        for cell in present
    ):
        places = range(len(present[0]))
        fields = {k: [None if cell is None else cell[k] for cell in cells] for k in places}
    else:
        return []
    return [part for key, each in fields.items() for part in _parts(f"{name} {key}".strip(), each)]


def _column(series: Any, number: int, heading: Heading, context: Context) -> Column:
    import narwhals as nw

    dtype, native = series.dtype, series.to_native()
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
    return _of_objects(values, 1, Heading(), context)


def _of_objects(values: Sequence[Any], number: int, heading: Heading, context: Context) -> Column:
    if all(isinstance(value, float | np.floating) or value is None for value in values):
        return vector_column(number, heading, np.array(values, dtype=np.float64))
    return convert_column(list(map(_cell, values)), number, heading, context)


def _items(series: Any) -> list[Any]:
    absent = series.is_null().to_list()
    return [None if gone else value for value, gone in zip(series.to_list(), absent, strict=True)]


def _cells(series: Any) -> list[str]:
    return list(map(_cell, _items(series)))


def _cell(value: Any) -> str:
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta):
        return repr(value.total_seconds())
    if isinstance(value, numbers.Real | np.bool_):
        return str(int(value)) if isinstance(value, numbers.Integral) else f"{float(value):.17e}"
    return "" if value is None else str(value).strip()
