"""The caller's arrays, data frames and tables as pairs, with their names and any doubts."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.errors import InputError
from eigenflow.prepare.suspicions import (
    PERIODS_OF_IMAGES,
    code_warnings,
    order_warnings,
    row_number_warnings,
    unit_warnings,
)
from eigenflow.sample.checks import as_floats, as_periods
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.pairs import Pairs, self_map_pairs, two_space_pairs
from eigenflow.tables.frames import frame_grid, is_frame
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.table import Table
from eigenflow.tables.tabulation import tabulate

_DROP_ROWS = "leave out the rows that have it"


@dataclass(frozen=True)
class Given:
    values: Any
    names: tuple[str, ...] = ()  # none, unless a column has one
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def given_points(name: str, values: Any, period: Any = None) -> Given:
    """A data frame is read as the command reads the same table."""
    if isinstance(values, Table):
        return Given(values.values, names_of(values))
    if not is_frame(values):
        return Given(values)
    table = frame_table(name, values, period)
    return Given(table.values, names_of(table), *frame_remarks(table))


def frame_table(
    name: str, frame: Any, period: Any, series: bool = False, missing: tuple[Any, ...] = ()
) -> Table:
    with in_python_terms(name):
        grid = frame_grid(frame)
        own = [column for column in grid.columns if not column.labels_rows]
        numeric = all(column.kind == "number" for column in own)
        # A period for each column shows that all are meant, and so does a matrix of distances.
        listed = isinstance(period, list | tuple | np.ndarray) and np.size(period) == len(own)
        whole = numeric and (listed or (len(own) == len(grid.lines) and not series))
        wanted = list(range(1, len(own) + 1)) if whole else None
        return tabulate(grid, name, wanted, series, ReadOptions(missing=missing))


@contextmanager
def in_python_terms(name: str) -> Iterator[None]:
    """The reader's remedies are flags of the command."""
    try:
        yield
    except InputError as error:
        message = str(error).removeprefix(f"{name}: ").removeprefix(f"{name}, ").rstrip(".")
        message = message.replace("--trial-column", "trials").replace("--time", "time")
        message = message.partition(", or avoid it with")[0]
        remedy = "make it a column of dates" if "--date" in message else "pass columns of numbers"
        raise InputError(
            f"{name}: {re.sub(r'; [^;]*--[a-z].*', f'; {remedy}', message)}."
        ) from None


def frame_remarks(table: Table) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """A note if anything but plain channels was found, and a warning for each guess."""
    found = [part for part in table.note.split("; ")[1:] if "missing value" not in part]
    found = [part.removesuffix(" (--columns)") for part in found]
    notes = (f"In the data frame of {table.source}: {'; '.join(found)}.",) * bool(found)
    remedy = "To decide yourself, pass just the wanted columns, as an array."
    return notes, tuple(
        f"In the data frame of {table.source}, {doubt}. {remedy}" for doubt in table.doubts
    )


def names_of(table: Table) -> tuple[str, ...]:
    names = table.given_names
    return tuple(names) if any(names) else ()


def named(source: tuple[str, ...], target: tuple[str, ...], key: str = "names") -> dict[str, Any]:
    """For the origin of pairs."""
    return {key: {"source": list(source), "target": list(target)}} if source or target else {}


def map_pairs(
    points: Any,
    images: Any,
    period: Any,
    method: str,
    distance_matrix: bool | None = None,
    *,
    settled: bool = False,
) -> Pairs:
    """`settled` says that the user has already told row numbers from coordinates."""
    first = given_points("points", points, period)
    second = Given(images) if _is_one_column(images) else given_points("images", images, period)
    coordinates = as_floats("points", first.values, copy=False)
    coordinates = _uncondensed(coordinates, second.values, method, distance_matrix)
    pairs = self_map_pairs(coordinates, second.values, period, method, distance_matrix)
    warnings = (*first.warnings, *second.warnings, *_index_warnings(points, images))
    if not isinstance(pairs.cloud, PointCloud):
        return pairs
    periods = pairs.cloud.periods
    coordinates = coordinates.reshape(len(coordinates), -1)
    warnings += _value_warnings("points", coordinates, periods)
    if pairs.images.ndim == 2:
        raw = as_floats("images", second.values, copy=False).reshape(coordinates.shape)
        warnings += _value_warnings("images", raw, periods, PERIODS_OF_IMAGES)
        warnings += order_warnings(first.names, second.names)
    elif len(periods) == 1 and not settled:
        rows = np.asarray(pairs.images, dtype=np.int64)
        warnings += row_number_warnings(coordinates[:, 0], rows, float(periods[0]))
    notes = first.notes + second.notes
    return replace(pairs, notes=notes, warnings=warnings, origin=named(first.names, first.names))


def cloud_pairs(points: Any, period: Any, method: str, distance_matrix: bool | None) -> Pairs:
    """Each point with itself."""
    given = given_points("points", points, period)
    values = np.atleast_1d(as_floats("points", given.values, copy=False))
    pairs = map_pairs(values, np.arange(len(values)), period, method, distance_matrix, settled=True)
    warnings, origin = given.warnings + pairs.warnings, named(given.names, given.names)
    return replace(pairs, notes=given.notes, warnings=warnings, origin=origin)


def side_pairs(source: Any, target: Any, source_period: Any, target_period: Any) -> Pairs:
    first = given_points("source", source, source_period)
    second = given_points("target", target, target_period)
    pairs = two_space_pairs(first.values, second.values, source_period, target_period)
    warnings = (*first.warnings, *second.warnings, *_index_warnings(source, target))
    for name, side, period, most in (
        ("source's values", first, source_period, ()),
        ("target's values", second, target_period, (PERIODS_OF_IMAGES,)),
    ):
        raw = as_floats(name, side.values, copy=False)
        raw = raw.reshape(len(raw), -1)
        warnings += _value_warnings(name, raw, as_periods(period, raw.shape[1]), *most)
    notes = first.notes + second.notes
    return replace(pairs, notes=notes, warnings=warnings, origin=named(first.names, second.names))


def _value_warnings(name: str, values: Floats, periods: Floats, *most: int) -> tuple[str, ...]:
    codes = code_warnings(name.removesuffix("'s values"), values, _DROP_ROWS)
    return codes or unit_warnings(name, values, periods, *most)


def _is_one_column(images: Any) -> bool:
    """Its type of number then tells row numbers from coordinates, as for an array."""
    return (
        is_frame(images)
        and len(getattr(images, "shape", ())) < 2
        and not hasattr(images, "collect")
    )


def _index_warnings(first: Any, second: Any) -> tuple[str, ...]:
    if not (hasattr(first, "iloc") and hasattr(second, "iloc")) or first.index.equals(second.index):
        return ()
    if set(first.index) != set(second.index):
        return ()
    return (
        "The two data frames have the same index in another order; rows are paired by place, not "
        "by label. Unless that is meant, align them with .loc.",
    )


def _uncondensed(points: Floats, images: Any, method: str, distances: bool | None) -> Floats:
    """The square matrix, if the points are the distances of all pairs as SciPy's pdist has them."""
    count = (1 + math.isqrt(1 + 8 * points.size)) // 2
    condensed = points.ndim == 1 and count > 3 and count * (count - 1) == 2 * points.size
    if (
        not condensed
        or distances is False
        or not hasattr(images, "__len__")
        or len(images) != count
    ):
        return points
    if method != "rips":
        raise InputError(
            f"points has {points.size:,} values, like the condensed distances of {count:,} points; "
            'distances need method="rips".'
        )
    from scipy.spatial.distance import squareform

    return np.asarray(squareform(points, checks=False))
