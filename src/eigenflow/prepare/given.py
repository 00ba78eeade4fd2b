"""The caller's arrays, data frames and tables as pairs, with their names and any doubts."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from eigenflow.adapters.registry import adapter_of, is_labelled
from eigenflow.arrays import Floats
from eigenflow.errors import InputError
from eigenflow.prepare.labelled import check_bin_width, table_of
from eigenflow.prepare.series.alignment import Side, aligned, keep_pace, share_rows
from eigenflow.prepare.series.trials import Trials, plain_trials, recorded_trials
from eigenflow.prepare.suspicions import (
    PERIODS_OF_IMAGES,
    code_warnings,
    order_warnings,
    row_number_warnings,
    unit_warnings,
)
from eigenflow.sample.checks import as_floats, as_periods
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.origin import Origin
from eigenflow.sample.pairs import Pairs, self_map_pairs, two_space_pairs
from eigenflow.tables.recorded import Recorded, recorded_points
from eigenflow.tables.table import Table

_SIDES = ("source", "target")
_DROP_ROWS = "leave out the rows that have it"
_TURNS = {
    **dict.fromkeys(("rad", "radian", "radians"), math.tau),
    **dict.fromkeys(("deg", "degree", "degrees", "°", "degree_true", "degrees_true"), 360.0),
}


def given_points(
    name: str, values: Any, period: Any = None, bin_width: float | None = None
) -> Trials:
    """The rows as they stand, with their names. A column of time stays among them."""
    return _as_they_stand(name, values, _table(name, values, period, bin_width))


def _as_they_stand(name: str, values: Any, table: Table | None) -> Trials:
    return _rows(name, values, recorded_points(replace(table, timing=()), True) if table else None)


def timed_tables(tables: list[Table | None], periods: list[Any]) -> list[Recorded | None]:
    """Each with its time, where it has one."""
    found = [recorded_points(table, False) if table else None for table in tables]
    if len(found) > 1 and all(each and each.time for each in found):
        return found
    return [
        recorded_points(table, period is not None) if table else None
        for table, period in zip(tables, periods, strict=True)
    ]


def stated_period(table: Table | None, period: Any) -> Any:
    """One column has no loop unless it is an angle, so its stated unit is taken at its word."""
    if period is not None or table is None or len(table.numbers) > 1:
        return period
    return _TURNS.get(table.unit.lower())


def _table(name: str, values: Any, period: Any, bin_width: float | None) -> Table | None:
    if isinstance(values, Table):
        return values
    return table_of(name, values, period, bin_width=bin_width) if is_labelled(values) else None


def _floats(name: str, values: Any) -> Floats:
    floats = as_floats(name, values, copy=False)
    if not floats.ndim:
        raise InputError(f"{name} has shape (); pass one row for each point, (N, d).")
    return floats


def _rows(name: str, values: Any, found: Recorded | None) -> Trials:
    if found is None:
        return plain_trials(_floats(name, values))
    return recorded_trials(name, found, not isinstance(values, Table))


def _present(*sides: Trials) -> list[Trials]:
    """Without the rows in which a value is missing. Their times tell the others."""
    kept = ~np.any([np.isnan(side.values).any(axis=1) for side in sides], axis=0)
    if kept.all() or not kept.any():
        return list(sides)
    note = f"Rows in a gap, or with a missing value, are left out: {np.sum(~kept):,} of them."
    return [
        replace(
            side,
            values=side.values[kept],
            times=None if side.times is None else side.times[kept],
            notes=side.notes + (note,) * (side is sides[-1]),
        )
        for side in sides
    ]


def _together(first: Side, second: Side) -> list[Trials]:
    sides = first.given, second.given
    if not share_rows(*sides):
        return _present(*aligned(first, second, False))
    if len(sides[0].values) == len(sides[1].values):
        return _present(*sides) if all(side.times is not None for side in sides) else list(sides)
    for binned, other in ((first, second), (second, first)):
        if binned.given.spikes:
            raise InputError(
                f"The spikes fill {len(binned.given.values):,} bins, and the {other.name} has "
                f"{len(other.given.values):,} rows without a time; give it its times, as a "
                "pynapple Tsd or as the index of a data frame."
            )
    return list(sides)


def _described(pairs: Pairs, sides: list[Trials], warnings: tuple[str, ...]) -> Pairs:
    """With what the sides say of themselves."""
    origin = named(sides[0].names, sides[0 if pairs.is_self_map else -1].names)
    for side in sides[::-1]:
        origin |= side.origin
    timed = next((side for side in sides if side.times is not None), None)
    return replace(
        pairs,
        notes=tuple(dict.fromkeys(note for side in sides for note in side.notes)),
        warnings=(*(warning for side in sides for warning in side.warnings), *warnings),
        origin=origin | {"time_unit": timed.time_unit} if timed else origin,
        times=timed.times if timed else None,
    )


def named(source: tuple[str, ...], target: tuple[str, ...], of_channels: bool = False) -> Origin:
    if not (source or target):
        return {}
    names = {"source": list(source), "target": list(target)}
    return {"channels": names} if of_channels else {"names": names}


def map_pairs(
    points: Any,
    images: Any,
    period: Any,
    method: str,
    distance_matrix: bool | None = None,
    *,
    settled: bool = False,
    bin_width: float | None = None,
) -> Pairs:
    """`settled` says that the user has already told row numbers from coordinates.

    Images come later than their points, so rows that keep pace are paired whatever their times.
    """
    check_bin_width(bin_width, points, images)
    table = _table("points", points, period, bin_width)
    sides, places = [_as_they_stand("points", points, table)], images
    if isinstance(images, Table) or (is_labelled(images) and not _is_one_column(images)):
        other = _table("images", images, period, sides[0].origin.get("bin", bin_width))
        sides.append(_as_they_stand("images", images, other))
        found = timed_tables([table, other], [period, period])
        if all(each and each.time for each in found):
            names = "points", "images"
            timed = [_rows(*each) for each in zip(names, (points, images), found, strict=True)]
            if not keep_pace(*timed) and not share_rows(*timed):
                sides = _together(
                    *(_side(*each, period) for each in zip(names, timed, strict=True))
                )
        places = sides[1].values
    coordinates = _uncondensed(sides[0].values, places, method, distance_matrix)
    pairs = self_map_pairs(coordinates, places, period, method, distance_matrix)
    if not isinstance(pairs.cloud, PointCloud):
        return pairs
    periods = pairs.cloud.periods
    coordinates = coordinates.reshape(len(coordinates), -1)
    warnings = _index_warnings(points, images) + _value_warnings("points", coordinates, periods)
    if pairs.images.ndim == 2:
        raw = as_floats("images", places, copy=False).reshape(coordinates.shape)
        warnings += _value_warnings("images", raw, periods, PERIODS_OF_IMAGES)
        warnings += order_warnings(sides[0].names, sides[1].names if sides[1:] else ())
    elif len(periods) == 1 and not settled:
        rows = np.asarray(pairs.images, dtype=np.int64)
        warnings += row_number_warnings(coordinates[:, 0], rows, float(periods[0]))
    return _described(pairs, sides, warnings)


def cloud_pairs(
    points: Any,
    period: Any,
    method: str,
    distance_matrix: bool | None,
    bin_width: float | None = None,
) -> Pairs:
    """Each point with itself."""
    check_bin_width(bin_width, points)
    table = _table("points", points, period, bin_width)
    (found,) = timed_tables([table], [period])
    given = _rows("points", points, found)
    if table and table.declared and given.times is not None:
        (given,) = _present(given)
    period, rows = stated_period(table, period), np.arange(len(given.values))
    pairs = map_pairs(given.values, rows, period, method, distance_matrix, settled=True)
    return _described(pairs, [given], pairs.warnings)


def side_pairs(
    source: Any, target: Any, source_period: Any, target_period: Any, bin_width: float | None = None
) -> Pairs:
    check_bin_width(bin_width, source, target)
    names, inputs, periods = _SIDES, (source, target), [source_period, target_period]
    tables = [_table(*each, bin_width) for each in zip(names, inputs, periods, strict=True)]
    found = timed_tables(tables, periods)
    sides = [_rows(*each) for each in zip(names, inputs, found, strict=True)]
    for k, table in enumerate(tables):
        if (period := stated_period(table, periods[k])) is not periods[k] and table:
            note = f"The {names[k]} is in {table.unit}, and is taken for an angle."
            periods[k], sides[k] = period, replace(sides[k], notes=(*sides[k].notes, note))
    sides = _together(*(_side(*each) for each in zip(names, sides, periods, strict=True)))
    pairs = two_space_pairs(sides[0].values, sides[1].values, *periods)
    warnings = () if "aligned" in sides[0].origin else _index_warnings(source, target)
    for name, side, period, most in zip(
        names, sides, periods, ((), (PERIODS_OF_IMAGES,)), strict=True
    ):
        raw = side.values.reshape(len(side.values), -1)
        warnings += _value_warnings(
            f"{name}'s values", raw, as_periods(period, raw.shape[1]), *most
        )
    return _described(pairs, sides, warnings)


def _side(name: str, given: Trials, period: Any) -> Side:
    width = math.prod(given.values.shape[1:])
    return Side(
        name, given, as_periods(period, width, f"{name}_period" if name in _SIDES else "period")
    )


def _value_warnings(name: str, values: Floats, periods: Floats, *most: int) -> tuple[str, ...]:
    codes = code_warnings(name.removesuffix("'s values"), values, _DROP_ROWS)
    return codes or unit_warnings(name, values, periods, *most)


def _is_one_column(images: Any) -> bool:
    """Its type of number then tells row numbers from coordinates, as for an array."""
    if adapter_of(images):
        return getattr(images, "ndim", 2) == 1 and images.dtype.kind in "iu"
    kind = type(images)
    return not isinstance(images, np.ndarray) and (
        hasattr(kind, "dtype") or kind.__name__ == "ChunkedArray"
    )


def _index_warnings(first: Any, second: Any) -> tuple[str, ...]:
    if not all(
        hasattr(type(each), "iloc") and hasattr(each.index, "equals") for each in (first, second)
    ):
        return ()
    if first.index.equals(second.index) or set(first.index) != set(second.index):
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
