"""A time that is spread over several columns: year, month, day, hour and so on."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from eigenflow.tables.dates import MONTHS, SECONDS_PER_DAY, calendar_days
from eigenflow.tables.stamps import full_years, unpack_clock
from eigenflow.tables.table import Column, Floats, Time
from eigenflow.tables.text.headings import without_unit

# The names of each part, and its range. "mm" and "mn" are a month or a minute by their place.
_PARTS = {
    "year": (r"years?|yr|yy|yyyy|jahr|ann[eé]e|a[nñ]n?o", 0, 2199),
    "month": (r"months?|mon?|mth|mm|mn|monat|mois|mes", 1, 12),
    "quarter": (r"quarter|qtr", 1, 4),
    "week": (r"week|wk", 0, 53),
    "day": (r"days?|dd|dy|da|dom|day of month|tag|jour|d[ií]a", 1, 31),
    "day of year": (r"days?|doy|ddd|[yj] ?day|day ?of ?year|julian(?: ?day)?", 1, 366),
    "hour": (r"hours?|hrs?|hh|stunde|heure|hora", 0, 24),
    "minute": (r"minutes?|mins?|mi|mm|mn|minuto", 0, 59),
    "second": (r"seconds?|secs?|ss|sekunde", 0, 61),
    "millisecond": (r"milliseconds?|millis|msec|ms", 0, 999),
    "packed clock": (r"time|hh ?mm(?: ?ss)?|hr ?mn|hour ?min\w*|hours?|zeit|uhrzeit", 0, 240000),
}
_ANY_PART = re.compile("|".join(names for names, _, _ in _PARTS.values()))
_SECONDS = {"hour": 3600, "minute": 60, "second": 1, "millisecond": 0.001}
_ORDERS = (
    ("year", "month", "day", "hour", "minute", "second"),
    ("year", "day of year", "hour", "minute", "second"),
)
_PROBED = 64
_LEAST_UNNAMED_ROWS = 13


def _name(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", without_unit(name).casefold()))


def is_calendar_name(name: str) -> bool:
    return _ANY_PART.fullmatch(_name(name)) is not None


def calendar_time(columns: Sequence[Column], date: Column | None) -> Time | None:
    """`date` is a column of whole days, to which the others may add the time of day."""
    numeric = [column for column in columns if column.kind == "number" and not column.fault]
    numeric += filter(None, map(_month_numbers, columns))
    named = any(column.heading.name for column in columns)
    parts = (
        _by_name(numeric) if named else max((_by_place(numeric, each) for each in _ORDERS), key=len)
    )
    days = date.values if date else _days(parts)
    used = [date] if date else []
    used += [parts[part] for part in parts if part not in (*_SECONDS, "packed clock")]
    seconds, clock = _time_of_day(parts, dated=days is not None)
    if len(used + clock) < 2:
        return None
    if days is None:
        if len(clock) < 2:
            return None
        return running(Time(clock[0], past_midnights(seconds), "date", "seconds", tuple(clock)))
    everything = tuple(sorted(used + clock, key=lambda column: column.number))
    return running(Time(used[0], days + seconds / SECONDS_PER_DAY, "date", "days", everything))


def _month_numbers(column: Column) -> Column | None:
    """For a column of the names of months."""
    if not (column.texts and re.fullmatch(_PARTS["month"][0], _name(column.heading.own_name))):
        return None
    numbers = {name: float(number) for number, name in enumerate(MONTHS, 1)}
    values = np.array([numbers.get(str(text)[:3].lower(), np.nan) for text in column.texts()])
    return None if np.isnan(values).any() else replace(column, values=values)


def past_midnights(seconds: Floats) -> Floats:
    midnights = np.cumsum(np.diff(seconds, prepend=0) < -SECONDS_PER_DAY / 2)
    return np.asarray(seconds + SECONDS_PER_DAY * midnights)


def running(time: Time) -> Time | None:
    """Unless the columns describe rows that are in no order of time."""
    steps = np.diff(time.values)
    rises, falls = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    return time if max(rises, falls) > 4 * min(rises, falls) else None


def _holds(column: Column, part: str) -> bool:
    _, least, most = _PARTS[part]
    for values in (column.values[:_PROBED], column.values):
        known = values[~np.isnan(values)]
        whole = part in ("second", "packed clock") or not (known % 1).any()
        if not (len(known) and whole and least <= known.min() and known.max() <= most):
            return False
    return part != "year" or known.max() < 100 or known.min() >= 1000


def _by_name(columns: Sequence[Column]) -> dict[str, Column]:
    left = [column for column in columns if is_calendar_name(column.heading.own_name)]
    parts: dict[str, Column] = {}
    for part, (names, _, _) in _PARTS.items():
        for column in left:
            name = _name(column.heading.own_name)
            if part == "day" and "month" not in parts:
                continue
            if part == "month" and name in ("mm", "mn") and "year" not in parts:
                continue
            if part == "packed clock" and "hour" in parts:
                continue
            if re.fullmatch(names, name) and _holds(column, part):
                parts[part] = column
                left.remove(column)
                break
    return parts


def _by_place(columns: Sequence[Column], order: Sequence[str]) -> dict[str, Column]:
    """Without names: a year in full, then ever smaller parts, and a measurement after them."""
    if len(columns) < 3 or len(columns[0].values) < _LEAST_UNNAMED_ROWS:
        return {}
    parts: dict[str, Column] = {}
    stamps = np.zeros(len(columns[0].values))
    for part, column in zip(order, columns[:-1], strict=False):
        if not _holds(column, part) or (part == "year" and not column.values.min() >= 1700):
            break
        # A further part is wanted only while rows share their time, and it must keep their order.
        if parts and not (np.diff(stamps) == 0).any():
            break
        stamps = stamps * 400 + column.values
        if not (np.diff(stamps) >= 0).all():
            break
        parts[part] = column
    return parts


def _days(parts: dict[str, Column]) -> Floats | None:
    values = {part: column.values for part, column in parts.items()}
    if "year" in values:
        year = values["year"]
        if np.nanmax(year) < 100:
            known = ~np.isnan(year)
            year = year.copy()
            year[known] = full_years(year[known].astype(np.int64))
    elif "month" in values and "day" in values:
        leap = ((values["month"] == 2) & (values["day"] == 29)).any()
        turns = np.cumsum(np.diff(values["month"], prepend=0) < -6)
        year = (1972.0 if leap else 1970.0) + turns.astype(np.float64)
    else:
        return values.get("day of year")
    if "month" in values and ("day" in values or "day of year" not in values):
        return calendar_days(year, values["month"], values.get("day", 1))
    if "day of year" in values:
        return calendar_days(year, 1, 1) + values["day of year"] - 1
    if "quarter" in values:
        return calendar_days(year, 3 * values["quarter"] - 2, 1)
    if "week" in values:
        # The first week is the one with 4 January in it, and 1970-01-01 was a Thursday.
        fourth = calendar_days(year, 1, 4)
        return np.asarray(fourth - (fourth + 3) % 7 + 7 * (values["week"] - 1))
    return None


def _time_of_day(parts: dict[str, Column], dated: bool) -> tuple[Floats, list[Column]]:
    """In seconds, and the columns that give it: a run of parts, each a fraction of the last."""
    if (
        dated
        and (packed := parts.get("packed clock"))
        and (seconds := _unpacked(packed)) is not None
    ):
        return seconds, [packed]
    names = list(_SECONDS)
    first = 0 if dated else next((k for k, part in enumerate(names) if part in parts), 0)
    seconds, used = np.zeros(1), []
    for part in names[first:]:
        if part not in parts:
            break
        seconds = seconds + _SECONDS[part] * parts[part].values
        used.append(parts[part])
    return seconds, used


def _unpacked(column: Column) -> Floats | None:
    """A column that reaches no full hour may as well count seconds."""
    top = np.nanmax(column.values)
    return unpack_clock(column.values, 4 if top <= 2400 else 6) if top >= 100 else None
