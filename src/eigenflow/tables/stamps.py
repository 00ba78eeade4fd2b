"""Dates and times of day that are packed into the digits of a number, as in 202101010950."""

from typing import Any

import numpy as np

from eigenflow.tables.dates import PIVOT, SECONDS_PER_DAY, calendar_days, is_long_stamp, parse_dates
from eigenflow.tables.table import Floats, Integers

_FIRST_YEAR, _LAST_YEAR = 1700, 2199
_LEAST_ROWS = 8
_PROBED = 64
# How many of the last digits are the time of day, by the length of the stamp. Four-digit years
# come first.
_CLOCK_DIGITS = {10: (2, 4), 12: (4, 6), 14: (6,), 9: (4,), 11: (6,)}


def unpack_long_stamps(integers: Any) -> Floats | None:
    """Those with parts of a second, whose last digits a float would lose."""
    if not len(integers) or integers[0] < 10**14 or not is_long_stamp(str(integers[0])):
        return None
    days = parse_dates(integers.astype(np.bytes_), "dmy", lambda _: False)
    return None if np.isnan(days).any() else days


def unpack_dates(values: Floats, named: bool) -> Floats | None:
    """Days from 1970-01-01, or None if the values are not packed dates.

    Unless the column is `named` as a date, it must behave as one: measurements and counters hardly
    ever run forwards through three months on valid dates alone, nor leap just where an hour ends.
    """
    probe = values[:_PROBED]
    if probe.min() < 101 or (probe.max() < 1e13 and (probe % 1).any()):
        return None
    if values.min() < 101 or values.max() >= 2.2e13:
        return None
    if values.max() >= 22000000:
        return _with_time_of_day(values, named)
    if (values % 1).any():
        return None
    packed = values.astype(np.int64)
    if packed.min() >= _FIRST_YEAR * 1000 and packed.max() < (_LAST_YEAR + 1) * 1000:
        days = _days_of_year(packed)
        return days if days is not None and (named or _evens_out(values, days)) else None
    if len(packed) > 12 and packed.min() > 170000 and _packed_days(packed * 100 + 1) is not None:
        packed = packed * 100 + 1
    elif packed.max() < 1000000:
        if not named and packed.max() < 100000:
            return None
        packed = _with_centuries(packed)
    days = _packed_days(packed)
    if days is None or named:
        return days
    steps = np.diff(days)
    forwards = len(days) >= _LEAST_ROWS and steps.min() >= 0 and np.median(steps) <= 31
    return days if forwards and len(np.unique(packed // 100)) >= 3 else None


def unpack_clock(values: Floats, digits: int) -> Floats | None:
    """The seconds of HH, HHMM or HHMMSS, by the count of `digits`; None if one is no time."""
    padded = values * 10.0 ** (6 - digits)
    hour, minute, second = padded // 10000, padded // 100 % 100, padded % 100
    valid = (padded >= 0) & (padded <= 240000) & (minute < 60) & (second < 61)
    if not (valid | np.isnan(values)).all() or (digits < 6 and (values % 1 > 0).any()):
        return None
    return 3600 * hour + 60 * minute + second


def unpack_lone_clock(values: Floats) -> Floats | None:
    """The same for a time without a date, which only its leaps from 59 to 100 give away."""
    if not (values[0] >= 0 and values[:_PROBED].max() <= 240000) or values[:_PROBED].max() < 1:
        return None
    if (values[:_PROBED] % 100 >= 61).any():
        return None
    seconds = unpack_clock(values, 4 if values.max() <= 2400 else 6)
    if seconds is None:
        return None
    steps = np.diff(seconds) % SECONDS_PER_DAY
    return seconds if _evens_out(values, np.cumsum(np.append(0, steps))) else None


def full_years(years: Integers) -> Integers:
    """From two digits."""
    century = np.concatenate([[0], np.cumsum(np.diff(years) < -50)])
    # A record that passes 99 began in the 1900s, whatever the pivot says of its first year.
    first = 19 if century[-1] or years.max() >= PIVOT else 20
    return np.asarray(years + (first + century) * 100, dtype=np.int64)


def _with_time_of_day(values: Floats, named: bool) -> Floats | None:
    length = len(str(int(values.max())))
    for digits in _CLOCK_DIGITS.get(length, ()):
        dates, short = (values // 10**digits).astype(np.int64), length - digits <= 6
        days = _packed_days(_with_centuries(dates) if short else dates)
        seconds = unpack_clock(values % 10**digits, digits)
        if days is None or seconds is None:
            continue
        days = days + seconds / SECONDS_PER_DAY
        # Ten digits may also be the seconds of Unix, so a name alone does not decide.
        plain = not short and length > 10 and (named or len(values) >= _LEAST_ROWS)
        if plain or _evens_out(values, days):
            return days
    return None


def _evens_out(packed: Floats, unpacked: Floats) -> bool:
    """Whether most steps are alike once unpacked, and more of them than before."""

    def regular(times: Floats) -> int:
        steps = np.diff(times)
        steps = steps[steps != 0]
        usual = np.median(steps) if len(steps) else 0
        return int(np.count_nonzero(np.abs(steps - usual) < np.abs(usual) / 2))

    after = regular(unpacked)
    return after > max(regular(packed), np.count_nonzero(np.diff(packed)) / 2, _LEAST_ROWS - 2)


def _with_centuries(packed: Integers) -> Integers:
    return full_years(packed // 10000) * 10000 + packed % 10000


def _packed_days(packed: Integers) -> Floats | None:
    year = packed // 10000
    if year.min() < _FIRST_YEAR or year.max() > _LAST_YEAR:
        return None
    days = calendar_days(year, packed // 100 % 100, packed % 100)
    return None if np.isnan(days).any() else days


def _days_of_year(packed: Integers) -> Floats | None:
    day = packed % 1000
    return (
        calendar_days(packed // 1000, 1, 1) + day - 1
        if 1 <= day.min() <= day.max() <= 366
        else None
    )
