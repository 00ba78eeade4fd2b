"""Record arrays, and the data frames and series of every library that narwhals knows."""

import sys
from dataclasses import replace
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.frames import frame_columns, is_arrow_batch
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.table import Column, Grid, Heading
from eigenflow.tables.text.headings import combine_rows
from eigenflow.tables.vectors import named_vectors, vector_column


def read_frame(frame: Any) -> Grid:
    """Rows count from 0. An index of pandas comes last, in columns that are never measurements."""
    frame = _in_memory(frame)
    lines = np.arange(len(frame))
    if not len(frame) or 0 in getattr(frame, "shape", ()):
        raise InputError("it is empty; pass at least one row and column")
    if isinstance(frame, np.ndarray):
        fields = enumerate(named_vectors("", frame), 1)
        return Grid(tuple(vector_column(number, *field) for number, field in fields), lines)
    if not hasattr(frame, "iloc"):
        return Grid(tuple(frame_columns(frame, ReadOptions(), lines)), lines)

    frame = frame.to_frame() if frame.ndim == 1 else frame
    columns, index = _columns(frame, _headings(frame.columns)), frame.index
    if index.nlevels > 1 or index.dtype.kind not in "iu" or (np.diff(index) != 1).any():
        levels = index.set_names(list(range(index.nlevels))).to_frame(index=False)
        headings = [Heading(name if isinstance(name, str) else "index") for name in index.names]
        for level in _columns(levels, headings):
            columns.append(replace(level, number=len(columns) + 1, labels_rows=True))
    return Grid(tuple(columns), lines)


def _in_memory(frame: Any) -> Any:
    if isinstance(frame, np.ndarray):
        return frame
    if is_arrow_batch(frame):
        return sys.modules["pyarrow"].table(frame)
    if hasattr(type(frame), "compute"):  # of dask, which keeps the index so
        return frame.compute()
    if hasattr(type(frame), "iloc"):
        return frame
    import narwhals as nw

    wrapped = nw.from_native(frame, allow_series=True)
    native = (wrapped.collect() if isinstance(wrapped, nw.LazyFrame) else wrapped).to_native()
    return native if isinstance(native, type(frame)) or native is frame else _in_memory(native)


def _columns(frame: Any, headings: list[Heading]) -> list[Column]:
    """narwhals wants names that are different, and numbers in the machine's order of bytes."""
    plain = frame.set_axis([str(i) for i in range(frame.shape[1])], axis=1)
    for name, dtype in plain.dtypes.items():
        if hasattr(dtype, "subtype") and hasattr(dtype, "fill_value"):  # a sparse column
            plain[name] = np.asarray(plain[name])
        elif isinstance(dtype, np.dtype) and not dtype.isnative:
            plain[name] = plain[name].to_numpy().astype(dtype.newbyteorder("="))
        elif dtype == np.float16:
            plain[name] = plain[name].to_numpy(np.float64)
    return frame_columns(plain, ReadOptions(), np.arange(len(plain)), headings=headings)


def _headings(names: Any) -> list[Heading]:
    if names.nlevels > 1:
        return combine_rows([list(map(str, level)) for level in zip(*names, strict=True)])
    numbered = names.dtype.kind in "iu" and np.array_equal(names, np.arange(len(names)))
    return [Heading("" if numbered else str(name)) for name in names]
