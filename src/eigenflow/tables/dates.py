"""Dates as days from 1970-01-01, and times of day as seconds."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime

import numpy as np

from eigenflow.tables.table import Floats, Integers

SECONDS_PER_DAY = 86400
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_TIME = (
    r"(?P<hour>\d{1,3}):(?P<minute>[0-5]\d)(?::(?P<second>[0-6]\d(?:[.,]\d{1,18})?))?"
    r" ?(?P<half>[ap]m)?"
)
_ZONE = r" ?(?:z|utc|gmt)?(?:(?P<sign>[+-])(?P<zone_hour>\d\d):?(?P<zone_minute>\d\d)?)?"
_FLAGS = re.IGNORECASE | re.ASCII
_CLOCK = re.compile(_TIME, _FLAGS)
_DATES = [
    re.compile(rf"{day}(?:(?:t|,? +){_TIME}{_ZONE})?", _FLAGS)
    for day in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<year>\d{4})-(?P<month>\d\d)",
        rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_YEAR}",
        rf"(?P<first>\d\d?)[-/](?P<next>\d\d?)[-/]{_YEAR}",
        rf"(?P<day>\d\d?)\.?[- ]{_MONTH}[- ]{_YEAR}",
        rf"{_MONTH} (?P<day>\d\d?),? {_YEAR}",
    )
]
_PIVOT = 69  # As in POSIX, two-digit years run from 1969 to 2068.


def _match_date(cell: str) -> re.Match[str] | None:
    return next(filter(None, (pattern.fullmatch(cell) for pattern in _DATES)), None)


def is_date(cell: str) -> bool:
    return _match_date(cell) is not None


def is_clock(cell: str) -> bool:
    return _CLOCK.fullmatch(cell) is not None


def _seconds(match: re.Match[str]) -> float:
    hour = int(match["hour"] or 0)
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"].lower() == "pm")
    second = float((match["second"] or "0").replace(",", "."))
    return 3600 * hour + 60 * int(match["minute"] or 0) + second


def parse_clock(cell: str) -> float | None:
    match = _CLOCK.fullmatch(cell)
    return _seconds(match) if match else None


def parse_date(cell: str, order: str) -> float | None:
    """Days from 1970-01-01, or None. `order`, "dmy" or "mdy", settles 01/02/2024."""
    match = _match_date(cell)
    if not match:
        return None
    parts = match.groupdict()
    day, month = parts.get("day", "1"), parts.get("month", "")
    if "first" in parts:
        day, month = (parts["first"], parts["next"])[:: 1 if order == "dmy" else -1]
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 1900 if year >= _PIVOT else 2000
    month_number = int(month) if month.isdigit() else _MONTHS.index(month.lower()) + 1
    try:
        midnight = datetime(year, month_number, int(day), tzinfo=UTC).timestamp()
    except ValueError:
        return None
    offset = 3600 * int(parts["zone_hour"] or 0) + 60 * int(parts["zone_minute"] or 0)
    seconds = midnight + _seconds(match) + (offset if parts["sign"] == "-" else -offset)
    return seconds / SECONDS_PER_DAY


def days_of(stamps: np.typing.NDArray[np.datetime64]) -> Floats:
    elapsed = stamps.astype("datetime64[us]") - np.datetime64(0, "us")
    return np.asarray(elapsed / np.timedelta64(1, "D"), dtype=np.float64)


def parse_iso_dates(cells: Sequence[str]) -> Floats | None:
    """A whole column of plain ISO dates at once, or None if it holds anything else."""
    plain = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)?", re.ASCII)
    if not all(map(plain.fullmatch, cells)):
        return None
    try:
        return days_of(np.array(cells, dtype="datetime64[us]"))
    except ValueError:
        return None


def unpack_dates(values: Floats, named: bool) -> Floats | None:
    """Read integers as YYYYMMDD, YYYYMM or YYMMDD, or return None if they are not dates.

    Unless the column is `named` as a date it must also run forwards through three months,
    which measurements and counters hardly ever do on valid dates alone.
    """
    if not (values.min() >= 101 and values.max() < 22000000 and (values % 1 == 0).all()):
        return None
    packed = values.astype(np.int64)
    if len(packed) > 12 and packed.min() > 170000 and _calendar_days(packed * 100 + 1) is not None:
        packed = packed * 100 + 1
    elif packed.max() < 1000000:
        if not named and packed.max() < 100000:
            return None
        packed = _with_centuries(packed)
    days = _calendar_days(packed)
    if days is None or named:
        return days
    steps = np.diff(days)
    forwards = len(days) >= 8 and steps.min() >= 0 and np.median(steps) <= 31
    return days if forwards and len(np.unique(packed // 100)) >= 3 else None


def _with_centuries(packed: Integers) -> Integers:
    years = packed // 10000
    century = np.concatenate([[0], np.cumsum(np.diff(years) < -50)])
    # A record that passes 99 began in the 1900s, whatever the pivot says of its first year.
    first = 19 if century[-1] or years.max() >= _PIVOT else 20
    return np.asarray(packed + (first + century) * 1000000, dtype=np.int64)


def _calendar_days(packed: Integers) -> Floats | None:
    year, month, day = packed // 10000, packed // 100 % 100, packed % 100
    if year.min() < 1700 or year.max() >= 2200 or month.min() < 1 or month.max() > 12:
        return None
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    return days_of(dates) if (dates.astype("datetime64[M]") == months).all() else None
