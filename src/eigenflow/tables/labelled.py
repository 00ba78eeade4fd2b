"""An array that states its own axes, as the columns of a grid."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.limits import check_size
from eigenflow.tables.table import Grid, Heading, Integers, Time
from eigenflow.tables.vectors import empty_if_blank, vector_column


def labelled_grid(
    values: Any,
    names: Sequence[Any] | None = None,
    time: Time | None = None,
    trials: Integers | None = None,
    *,
    labels: Mapping[str, Any] | None = None,
    unit: Any = "",
    remarks: Sequence[str] = (),
) -> Grid:
    """`values` has a row for each sample, and its other axes are the channels.

    `labels` describe the rows. They are no channels, but may be named as the time or the trials.
    """
    array = np.asanyarray(values)
    if not array.ndim or not array.size:
        raise InputError("it is empty; pass at least one row and column")
    if array.dtype.kind == "c":
        raise InputError("it is complex; pass its real and imaginary parts")
    array = array.reshape(len(array), -1)
    check_size(len(array), array.shape[1], "it", "pass a part of it")
    array = array.astype(array.dtype, order="F", copy=False)
    headings = [Heading(str(name)) for name in ([""] * array.shape[1] if names is None else names)]
    columns = [vector_column(k + 1, headings[k], vector) for k, vector in enumerate(array.T)]
    columns = list(map(empty_if_blank, columns))
    for name, given in (labels or {}).items():
        vector = np.asarray(given)
        if vector.dtype.kind == "O":
            vector = np.array(
                ["" if each is None or each != each else str(each) for each in vector]
            )
        column = vector_column(len(columns) + 1, Heading(str(name)), vector)
        columns.append(replace(column, labels_rows=True))
    return Grid(
        tuple(columns),
        np.arange(len(array)),
        remarks=tuple(remarks),
        time=time,
        trials=trials,
        declared=True,
        unit=unit if isinstance(unit, str) else "",
    )


def as_index(time: Time) -> Time:
    """For the time of an array that NumPy takes as well, where a forcing period counts samples."""
    return replace(time, column=replace(time.column, labels_rows=True))
