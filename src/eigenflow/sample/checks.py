"""The caller's arrays as float64 and row numbers, or a reason why they cannot be."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.errors import InputError
from eigenflow.machine import memory_budget
from eigenflow.options import real_number

# Squared distances must neither overflow nor underflow.
LARGEST_COORDINATE = 1e100
SMALLEST_EXTENT = 1e-100
_LONG_ROW = 1024
_PROBED = 1000


def as_floats(name: str, values: Any, copy: bool = True) -> Floats:
    """A float64 array, new and C-ordered if it is a `copy`. Masked entries become NaN."""
    if hasattr(values, "toarray"):
        values = _dense(name, values)
    _check_type(name, values)
    if isinstance(values, list | tuple) and any(map(np.ma.isMaskedArray, values[:_PROBED])):
        with suppress(ValueError):  # it is told below
            values = np.ma.array(values)
    try:
        array = np.asanyarray(values)
    except (ValueError, TypeError):
        raise InputError(f"The rows of {name} differ in length; make them equal.") from None
    if not copy and type(array) is np.ndarray and array.dtype == np.float64:
        return array
    if array.dtype.kind == "c":
        raise InputError(f"{name} is complex; pass np.column_stack([z.real, z.imag]).")
    try:
        if array.dtype.kind not in "biufO":
            raise TypeError
        if array.dtype.kind == "O":
            array = np.where(np.frompyfunc(is_absent, 1, 1)(array), np.nan, array)
        floats = np.array(array, dtype=np.float64, order="C")
    except (ValueError, TypeError, OverflowError):
        raise InputError(
            f"{name} holds something other than numbers; pass only the numeric columns."
        ) from None
    if np.ma.is_masked(values):
        floats[np.ma.getmaskarray(values)] = np.nan
    return floats


def _check_type(name: str, values: Any) -> None:
    """NumPy would take an unknown container apart item by item, however long that takes."""
    inner = values
    while isinstance(inner, list | tuple) and inner:
        inner = inner[0]
    if inner is None:
        return  # a missing value
    kind = type(inner)
    if kind.__name__ != "IntervalSet" and (_is_array_like(inner) or _holds_numbers(inner)):
        return
    if inner is not values and (isinstance(inner, str | bytes) or not hasattr(inner, "__len__")):
        return  # NumPy soon finds out whether it is a number
    library = str(kind.__module__).partition(".")[0]
    title = kind.__name__ if library in ("builtins", "__main__") else f"{library}.{kind.__name__}"
    subject = f"{name} is" if inner is values else f"The items of {name} are"
    remedy = (
        "For spike times, pass a pynapple TsGroup; for named columns, a data frame."
        if isinstance(inner, Mapping)
        else "To read a file, load it first, or use the command."
        if isinstance(inner, str | os.PathLike)
        else "Pass its numbers as an array or a data frame, with a row for each sample."
        + " If they are recordings, add trials=True." * (inner is not values)
    )
    raise InputError(f"{subject} of the type {title}, which eigenflow does not read. {remedy}")


def _is_array_like(value: Any) -> bool:
    protocols = ("__array__", "__array_interface__", "__array_struct__", "__float__")
    return isinstance(value, list | tuple) or any(hasattr(value, each) for each in protocols)


def _holds_numbers(value: Any) -> bool:
    """Whether it is a sequence whose first item is a number or an array."""
    if isinstance(value, Mapping | str | bytes) or not hasattr(value, "__len__"):
        return False
    try:
        return _is_array_like(value[0])
    except Exception:
        return False


def is_absent(value: Any) -> bool:
    """None, NaN, or a missing value of pandas."""
    nan = isinstance(value, float | np.floating) and np.isnan(value)
    return value is None or bool(nan) or type(value).__name__ in ("NAType", "NaTType")


def _dense(name: str, matrix: Any) -> Any:
    rows, columns = matrix.shape[0], matrix.shape[-1]
    if rows == columns and matrix.nnz < rows * (rows - 1):
        raise InputError(
            f"{name} is a sparse square matrix, whose absent entries would be distances of 0. Pass "
            "all distances, as from scipy.sparse.csgraph.shortest_path; or, if its rows are "
            f"coordinates, {name}.toarray()."
        )
    with memory_budget(f"The sparse {name}", 24 * rows * columns, "Pass fewer columns."):
        return matrix.toarray()


def as_points(name: str, values: Any, usable: Flags | None = None) -> Floats:
    """An (N, d) array. Rows that are not `usable` may hold anything, and become NaN."""
    points = as_floats(name, values)
    if points.ndim == 1:
        points = points[:, None]
    if points.ndim != 2:
        raise InputError(f"{name} has shape {points.shape}; pass one row for each point, (N, d).")
    if points.size == 0:
        raise InputError(f"{name} has shape {points.shape}; it needs at least one row and column.")
    if usable is not None:
        points[~usable] = 0
    if not max(points.max(), -points.min()) <= LARGEST_COORDINATE:
        row, column = np.argwhere(~(np.abs(points) <= LARGEST_COORDINATE))[0]
        value = points[row, column]
        remedy = "rescale the data to below 1e100" if np.isfinite(value) else "drop or fill the row"
        raise InputError(f"Row {row} of {name} holds {value} in column {column}; {remedy}.")
    if usable is not None:
        points[~usable] = np.nan
    return points


def column_ranges(values: Floats) -> tuple[Floats, Floats]:
    """The least and the largest value in each column, passing over NaN."""
    count, width = values.shape
    # NumPy is slow to reduce down short rows, so many are laid side by side.
    together = _LONG_ROW // width if values.flags.c_contiguous else 0
    whole = count - count % together if together > 1 else 0

    def reduced(extreme: np.ufunc) -> Floats:
        if not whole:
            return np.asarray(extreme.reduce(values, axis=0))
        partial = extreme.reduce(values[:whole].reshape(-1, together * width), axis=0)
        return np.asarray(extreme.reduce(np.vstack([partial.reshape(-1, width), values[whole:]])))

    return reduced(np.fmin), reduced(np.fmax)


def as_periods(period: Any, dimension: int, name: str = "period") -> Floats:
    """One period for each axis, 0 where it does not wrap."""
    if isinstance(period, np.ndarray):
        period = period.tolist()
    listed = isinstance(period, Iterable) and not isinstance(period, str)
    entries = list(period) if listed else [period] * dimension
    if len(entries) != dimension:
        raise InputError(
            f"{name} has {len(entries)} entries and the points have {dimension} columns; "
            "give one number, or one entry for each axis with None where it does not wrap."
        )
    for entry in entries:
        if entry is not None and not 0 < real_number(name, entry) <= LARGEST_COORDINATE:
            raise InputError(
                f"{name} holds {entry}; give a finite number above 0, such as 360 for degrees, "
                "or None for an axis that does not wrap."
            )
    return np.array([entry or 0 for entry in entries], dtype=np.float64)


def as_images(values: Any, shape: tuple[int, int]) -> Floats | Integers:
    """Coordinates (N, d), or row numbers (N,). `shape` is (N, d), with d = 0 for no coordinates."""
    count, dimension = shape
    floats = as_floats("images", values, copy=False)
    whole = np.asarray(values).dtype.kind in "iu"
    if dimension == 1 and floats.shape == (count,) and not whole:
        floats = floats[:, None]
    if floats.shape == shape:
        return as_points("images", floats)
    if floats.shape not in ((count,), (count, 1)):
        coordinates = f"{shape} coordinates or " if dimension else ""
        raise InputError(
            f"points has shape {shape if dimension else (count, count)} and images has shape "
            f"{floats.shape}; images must be {coordinates}({count},) row numbers."
        )
    rows = floats.ravel()
    wrong = ~((rows >= 0) & (rows < count) & (rows == np.floor(rows)))
    if wrong.any():
        row = int(np.argmax(wrong))
        raise InputError(
            f"Row {row} of images is {rows[row]:.15g}, which is no row number; "
            f"give whole numbers from 0 to {count - 1}, or coordinates like those of the points."
        )
    return rows.astype(np.int64)


def looks_like_distances(matrix: Floats) -> bool:
    return len(matrix) > 2 and _fault_of_distances(matrix) is None


def as_distances(matrix: Floats) -> Floats:
    fault = _fault_of_distances(matrix)
    if fault is not None:
        raise InputError(f"The distance matrix {fault}.")
    return np.maximum(matrix, matrix.T) * (1 - np.eye(len(matrix), dtype=np.int8))


def _fault_of_distances(matrix: Floats) -> str | None:
    if matrix.shape[0] != matrix.shape[1]:
        return f"has shape {matrix.shape}; pass a square one, as from scipy's squareform"
    # Matrices computed through dot products are symmetric only up to rounding.
    slack = 1e-6 * matrix.max()
    for wrong, fault in (
        (matrix < 0, "is negative at {}; distances start at 0"),
        (np.diag(np.diag(matrix) > slack), "is not 0 on its diagonal at {}; pass distances"),
        (np.abs(matrix - matrix.T) > slack, "is not symmetric at {}; fill both triangles alike"),
    ):
        if wrong.any():
            row, column = np.unravel_index(np.argmax(wrong), wrong.shape)
            return fault.format(f"row {row}, column {column}")
    return None
