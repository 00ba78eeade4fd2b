"""Recognising columns that are not measurements: row indices, dates and time."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from eigenflow.tables.calendar_columns import calendar_time, is_calendar_name, past_midnights
from eigenflow.tables.dates import SECONDS_PER_DAY
from eigenflow.tables.stamps import unpack_dates, unpack_lone_clock
from eigenflow.tables.table import Column, Floats, Time
from eigenflow.tables.text.headings import without_unit

_DATE_WORDS = {"date", "datum", "fecha", "datetime", "yyyymmdd", "yymmdd", "yyyymm"}
_TIME_WORDS = _DATE_WORDS | {
    "time",
    "times",
    "timestamp",
    "timestamps",
    "zeit",
    "temps",
    "tiempo",
    "tempo",
}
_TIME_NAMES = re.compile(r"t(?:_[mun]?s)?|sec|seconds?|ms|minutes?|hours?|days?|years?|hhmm(?:ss)?")
_COUNTER_NAMES = re.compile(
    r"(?:frame|sample|step|tick|timestep)(?:[ _]?(?:index|idx|number|no|id))?"
)
_TRIAL_NAMES = re.compile(
    r"(?:trial|subject|subj|participant|patient|animal|session|run|sweep|replicate|recording|track"
    r"|trajectory|particle)(?:[ _.]?(?:id|no|nr|number|name|index))?"
)
_INDEX_NAMES = re.compile(r"index|idx|row|id|no\.?|nr\.?|#")
_PANDAS_INDEX = re.compile(r"unnamed: \d+(?:\.\d+)?")
_PROBED = 1000  # rows, after which most columns are known to be measurements
_MOST_FLAG_VALUES = 10
_SERIAL_EPOCH = 25569  # 1970-01-01, as spreadsheets count days


def _words(name: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", without_unit(name).casefold()))


def is_time_name(name: str) -> bool:
    return bool(_words(name) & _TIME_WORDS or _TIME_NAMES.fullmatch(without_unit(name).casefold()))


def is_trial_name(name: str) -> bool:
    return _TRIAL_NAMES.fullmatch(name.casefold()) is not None


def may_order_rows(name: str) -> bool:
    """Whether a column of this name may give the time or the trials."""
    counts = _COUNTER_NAMES.fullmatch(name.casefold()) or _PANDAS_INDEX.fullmatch(name.casefold())
    return bool(counts) or is_time_name(name) or is_trial_name(name) or is_calendar_name(name)


def _known(values: Floats) -> Floats:
    finite = np.isfinite(values)
    return values if finite.all() else values[finite]


def counts_rows(column: Column) -> bool:
    values = column.values
    begins = len(values) > 2 and values[0] % 1 == 0 and values[1] - values[0] == 1
    return bool(begins and (np.diff(values) == 1).all())


def is_flag(column: Column) -> bool:
    """Whether a long column takes only a few whole values, as codes, counts and triggers do."""
    begins = not column.values[0] % 1 > 0
    for values in map(_known, (column.values[:_PROBED], column.values)) if begins else ():
        if (values % 1).any() or len(np.unique(values)) > _MOST_FLAG_VALUES:
            return False
    return begins and len(values) >= 100


def assign_roles(columns: Sequence[Column]) -> tuple[Column, ...]:
    """Mark the numeric columns that are an index or a date, if a measurement remains."""
    headed = any(column.heading.name for column in columns[1:])
    marked = tuple(
        _with_role(column, headed) if column.kind == "number" and not column.fault else column
        for column in columns
    )
    measured = any(column.kind == "number" and not column.labels_rows for column in marked)
    return marked if measured else tuple(columns)


def _with_role(column: Column, headed: bool) -> Column:
    heading = column.heading
    named = bool(_words(heading.name) & _DATE_WORDS)
    if column.values[0] % 1 > 0 and abs(column.values[0]) < 1e13 and not named:
        return column
    present, values = np.isfinite(column.values), _known(column.values)
    if not len(values):
        return column
    days = unpack_dates(values, named)
    if days is None and named and values.min() > 10000 and values.max() < 80000:
        days = values - _SERIAL_EPOCH
    if days is not None:
        dates = column.values.copy()
        dates[present] = days
        return replace(column, kind="date", values=dates)
    name = heading.name.casefold()
    unnamed = column.number == 1 and headed and not (name or heading.group)
    unnamed = unnamed or (column.labels_rows and name == "index")
    if unnamed or _PANDAS_INDEX.fullmatch(name):
        # Filtering and sorting leave an index with holes and out of order.
        whole = present.all() and (values % 1 == 0).all() and values.min() >= 0
        if whole and (len(np.unique(values)) == len(values) or np.median(np.diff(values)) == 1):
            return replace(column, kind="index")
    elif _INDEX_NAMES.fullmatch(name) and counts_rows(column):
        return replace(column, kind="index")
    return column


def _steps(values: Floats) -> Floats:
    return np.diff(_known(values))


def _mostly_rises(column: Column) -> bool:
    steps = _steps(column.values)
    # A coarse clock repeats itself, and time starts again with each trial.
    return bool(np.count_nonzero(steps > 0) > 9 * np.count_nonzero(steps < 0))


def is_named_time(column: Column) -> bool:
    """The name must say so and the values must rise, since T may be a temperature.

    Under a name that leaves no doubt, the latest row may come first.
    """
    name = column.heading.own_name
    if without_unit(name).casefold() in _TIME_WORDS and (_steps(column.values) < 0).all():
        return len(column.values) > 2
    return is_time_name(name) and _mostly_rises(column)


def is_steady(column: Column) -> bool:
    if (np.diff(column.values[:_PROBED]) <= 0).any():
        return False
    steps = _steps(column.values)
    if len(steps) < 3 or steps.min() <= 0:
        return False
    if np.mean(np.abs(steps / np.median(steps) - 1) <= 0.25) >= 0.8:
        return True
    # Rounded times have uneven steps, but keep to a straight line.
    return bool(len(steps) >= 100 and np.ptp(np.cumsum(steps / steps.mean() - 1)) < 1.5)


def _is_counter(column: Column) -> bool:
    """Of frames or samples, which may start again or repeat with each trial."""
    named = _COUNTER_NAMES.fullmatch(column.heading.own_name.casefold()) is not None
    return named and _mostly_rises(column) and not is_flag(column)


def find_time(columns: Sequence[Column]) -> Time | None:
    """What looks most like time. The only measurement is never taken for it."""
    date = next((column for column in columns if column.kind == "date"), None)
    clock = next((column for column in columns if column.kind == "clock"), None)
    numeric = [column for column in columns if column.kind == "number"]
    measured = [column for column in numeric if not column.labels_rows]
    candidates = [column for column in numeric if len(measured) > 1 or column.labels_rows]
    whole_days = date is not None and not any(
        (part % 1 > 0).any() for part in (date.values[:_PROBED], date.values)
    )
    calendar = calendar_time(columns, date if whole_days else None)
    if calendar and set(measured) <= set(calendar.parts):
        calendar = None
    parts = calendar.parts if calendar else ()
    named = next((c for c in candidates if c not in parts and is_named_time(c)), None)

    dated = calendar if whole_days or not date else None
    if date and not dated:
        dated = Time(date, date.values, "date", "days", (date, *parts) if parts else ())
    if dated and clock and dated.unit == "days" and not (dated.values % 1 > 0).any():
        column = replace(dated.column, fault=dated.column.fault or clock.fault)
        days = dated.values + clock.values / SECONDS_PER_DAY
        return Time(column, days, "date", "days", (*(parts or [dated.column]), clock))
    # A date that merely labels the session yields to a column that times the samples.
    if dated and not (named and _repeats(dated.values) > _repeats(named.values)):
        return dated
    if clock:
        return Time(clock, past_midnights(clock.values), "date", "seconds")
    if named:
        return replace(_timed_by(named, "name"), parts=(named, *parts) if parts else ())
    indices = [column for column in columns if column.kind == "index"]
    ranked = sorted(candidates + indices, key=lambda column: column.labels_rows)
    steady = next((c for c in ranked if _is_counter(c) or is_steady(c)), None)
    return _timed_by(steady, "increasing") if steady else None


def _repeats(values: Floats) -> int:
    return int(np.count_nonzero(_steps(values) == 0))


def _timed_by(column: Column, reason: Literal["name", "increasing"]) -> Time:
    seconds = unpack_lone_clock(column.values)
    if seconds is None:
        return Time(column, column.values, reason)
    return Time(column, past_midnights(seconds), "date", "seconds")
