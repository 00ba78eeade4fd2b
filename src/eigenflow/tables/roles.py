"""Recognising columns that are not measurements: row indices, dates and time."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from eigenflow.tables.dates import SECONDS_PER_DAY, unpack_dates
from eigenflow.tables.table import Column, Floats, Time
from eigenflow.tables.text.headings import without_unit

_DATE_WORDS = {"date", "datum", "fecha", "datetime", "yyyymmdd", "yymmdd"}
_TIME_WORDS = _DATE_WORDS | {"time", "times", "timestamp", "zeit", "temps", "tiempo", "tempo"}
_TIME_NAMES = re.compile(r"t(?:_[mun]?s)?|sec|seconds?|ms|minutes?|hours?|days?|years?")
_INDEX_NAMES = re.compile(r"index|idx|row|id|no\.?|nr\.?|#")
_PANDAS_INDEX = re.compile(r"unnamed: \d+(?:\.\d+)?")
_SERIAL_EPOCH = 25569  # 1970-01-01, as spreadsheets count days


def _words(column: Column) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", without_unit(column.heading.name).casefold()))


def counts_rows(column: Column) -> bool:
    values = column.values
    return len(values) > 2 and values[0] % 1 == 0 and bool((np.diff(values) == 1).all())


def is_flag(column: Column) -> bool:
    """Whether a long column takes only a few whole values, as codes, counts and triggers do."""
    values = column.values[np.isfinite(column.values)]
    return len(values) >= 100 and bool((values % 1 == 0).all()) and len(np.unique(values)) <= 10


def assign_roles(columns: Sequence[Column]) -> tuple[Column, ...]:
    """Mark the numeric columns that are an index or a date, if a measurement remains."""
    headed = any(column.heading.name for column in columns[1:])
    marked = tuple(
        _with_role(column, headed) if column.kind == "number" and not column.fault else column
        for column in columns
    )
    return marked if any(column.kind == "number" for column in marked) else tuple(columns)


def _with_role(column: Column, headed: bool) -> Column:
    heading = column.heading
    present = np.isfinite(column.values)
    values = column.values[present]
    if not len(values):
        return column
    named = bool(_words(column) & _DATE_WORDS)
    days = unpack_dates(values, named)
    if days is None and named and values.min() > 10000 and values.max() < 80000:
        days = values - _SERIAL_EPOCH
    if days is not None:
        dates = column.values.copy()
        dates[present] = days
        return replace(column, kind="date", values=dates)
    name = heading.name.casefold()
    unnamed = column.number == 1 and headed and not (name or heading.group)
    if unnamed or _PANDAS_INDEX.fullmatch(name):
        # Filtering and sorting leave an index with holes and out of order.
        whole = present.all() and (values % 1 == 0).all() and values.min() >= 0
        if whole and (len(np.unique(values)) == len(values) or np.median(np.diff(values)) == 1):
            return replace(column, kind="index")
    elif _INDEX_NAMES.fullmatch(name) and counts_rows(column):
        return replace(column, kind="index")
    return column


def _steps(values: Floats) -> Floats:
    return np.diff(values[np.isfinite(values)])


def is_named_time(column: Column) -> bool:
    """The name must say so and the values must rise, since T may be a temperature."""
    name = without_unit(column.heading.name).casefold()
    if not (_words(column) & _TIME_WORDS or _TIME_NAMES.fullmatch(name)):
        return False
    steps = _steps(column.values)
    # A coarse clock repeats itself, and time starts again with each trial.
    return bool((steps > 0).sum() > 9 * (steps < 0).sum())


def _is_steady(column: Column) -> bool:
    steps = _steps(column.values)
    if len(steps) < 3 or steps.min() <= 0:
        return False
    return bool(np.mean(np.abs(steps / np.median(steps) - 1) <= 0.25) >= 0.8)


def find_time(columns: Sequence[Column]) -> Time | None:
    """The column that looks most like time. The only measurement is never taken for it."""
    date = next((column for column in columns if column.kind == "date"), None)
    clock = next((column for column in columns if column.kind == "clock"), None)
    numeric = [column for column in columns if column.kind == "number"]
    candidates = numeric if len(numeric) > 1 else []
    named = next(filter(is_named_time, candidates), None)
    if date and clock and not (date.values % 1 > 0).any():
        column = replace(date, fault=date.fault or clock.fault)
        return Time(column, date.values + clock.values / SECONDS_PER_DAY, "date", "days")
    # A date that merely labels the session yields to a column that times the samples.
    if date and not (named and (_steps(date.values) == 0).any()):
        return Time(date, date.values, "date", "days")
    if clock:
        midnights = np.cumsum(np.diff(clock.values, prepend=0) < -SECONDS_PER_DAY / 2)
        return Time(clock, clock.values + SECONDS_PER_DAY * midnights, "date", "seconds")
    if named:
        return Time(named, named.values, "name")
    indices = [column for column in columns if column.kind == "index"]
    steady = next(filter(_is_steady, candidates + indices), None)
    return Time(steady, steady.values, "increasing") if steady else None
