"""Dates as days from 1970-01-01, and times of day as seconds."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eigenflow.tables.table import Floats
from eigenflow.tables.zones import OFFSETS, zone_offsets

Cells = NDArray[np.bytes_]
SECONDS_PER_DAY = 86400
LONGEST_DATE = 96
PIVOT = 69  # As in POSIX, two-digit years run from 1969 to 2068.
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(MONTHS)})[a-z]{{0,6}}\.?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?"
_YEAR = r"(?P<year>\d{4}|\d\d)"
_TIME = (
    r"(?P<hour>\d{1,4}):(?P<minute>[0-5]\d)(?::(?P<second>[0-6]\d)(?:[.,:](?P<part>\d{1,18}))?)?"
    r" ?(?P<half>[ap]m)?"
)
# An offset, a name, or both. The name of a zone has a slash, or stands in brackets after an offset.
_ZONE = (
    rf" ?(?P<short>{'|'.join(OFFSETS)})?"
    r"(?: ?(?P<sign>[+-])(?P<zone_hour>\d\d?)(?::?(?P<zone_minute>\d\d))?)?"
    r"(?: ?[\[(]?!?(?P<zone>[a-z_]+(?:/[\w+-]+)+)[\])]?"
    r"|(?(sign) ?(?:[a-z]{1,5}|[+-]\d{2,4}|[\[(][^\])]+[\])])| ?[\[(](?:utc|gmt)[\])]))?"
    r"(?:\[u-ca=\w+\])?"
)
_PACKED_DAY = r"(?P<year>(?:19|20)\d\d)(?P<month>0[1-9]|1[0-2])(?P<day>[0-3]\d)"
_PACKED_MINUTE = r"(?P<hour>[01]\d|2[0-4])-?(?P<minute>[0-5]\d)"
_PACKED_SECOND = r"-?(?P<second>[0-6]\d)(?:[.,_]?(?P<part>\d{1,9}))?"
_FLAGS = re.IGNORECASE | re.ASCII
_CLOCK = re.compile(_TIME, _FLAGS)
# With its seconds, a packed date is no other number, and may have more digits than a float.
_LONG_STAMP = re.compile(_PACKED_DAY + (_PACKED_MINUTE + _PACKED_SECOND).replace("-?", ""), _FLAGS)
_DATES = [
    re.compile(rf"{_WEEKDAY}{day}(?:(?:[t_:]|,? +(?:at )?){_TIME}{_ZONE})?", _FLAGS)
    for day in (
        r"(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)",
        r"(?P<year>\d{4}):(?P<month>\d\d):(?P<day>\d\d)(?= )",
        r"(?P<year>\d{4})[-/](?P<month>\d\d)",
        rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_YEAR}",
        rf"(?P<first>\d\d?)[-/](?P<next>\d\d?)[-/]{_YEAR}",
        rf"(?P<day>\d\d?)\.?[- /]?{_MONTH}[- /]?{_YEAR}",
        rf"{_MONTH} (?P<day>\d\d?),? {_YEAR}",
        rf"{_MONTH}[- ](?P<year>\d{{4}})",
    )
] + [
    _LONG_STAMP,
    re.compile(rf"{_WEEKDAY}{_MONTH} +(?P<day>\d\d?) {_TIME}{_ZONE} (?P<year>\d{{4}})", _FLAGS),
    re.compile(rf"{_PACKED_DAY}[t_ -]{_PACKED_MINUTE}(?:{_PACKED_SECOND})?{_ZONE}", _FLAGS),
    re.compile(rf"{_PACKED_DAY}(?:[t_]| +){_TIME}{_ZONE}", _FLAGS),
    re.compile(
        rf"(?P<year>\d{{4}})-(?P<month>\d\d)-(?P<day>\d\d)[t_ -]{_PACKED_MINUTE}"
        rf"(?:{_PACKED_SECOND})?",
        _FLAGS,
    ),
]
_CELLS_AT_ONCE = 1 << 14
_DIGITS_AS_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)


def _match_date(cell: str) -> re.Match[str] | None:
    if len(cell) >= LONGEST_DATE:
        return None
    return next(filter(None, (pattern.fullmatch(cell) for pattern in _DATES)), None)


def is_date(cell: str) -> bool:
    return _match_date(cell) is not None


def is_long_stamp(cell: str) -> bool:
    return _LONG_STAMP.fullmatch(cell) is not None


def is_clock(cell: str) -> bool:
    return _CLOCK.fullmatch(cell) is not None


def has_open_order(cell: str) -> bool:
    """Whether it is spelt like 01/02/2024, where either the day or the month is first."""
    match = _match_date(cell)
    return match is not None and "first" in match.re.groupindex


def days_of(stamps: NDArray[Any]) -> Floats:
    elapsed = stamps.astype("datetime64[us]") - np.datetime64(0, "us")
    return np.asarray(elapsed / np.timedelta64(1, "D"), dtype=np.float64)


def calendar_days(year: Any, month: Any, day: Any) -> Floats:
    """Of whole numbers. NaN where the calendar has no such day."""
    valid = (year >= 1) & (year <= 9999) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype(np.int64)
    first = months.min()
    starts = np.arange(first, months.max() + 2).astype("M8[M]").astype("M8[D]").astype(np.float64)
    days = starts[months - first] + (day - 1)
    return np.asarray(np.where(valid & (days < starts[months - first + 1]), days, np.nan))


def as_cells(texts: Sequence[str]) -> Cells:
    return np.array([text.encode(errors="replace")[:LONGEST_DATE] for text in texts], np.bytes_)


def parse_dates(cells: Cells, order: str, may_fail: Callable[[str], bool]) -> Floats:
    """NaN for a cell that is no date. `order`, "dmy" or "mdy", settles 01/02/2024.

    After the first such cell for which `may_fail` is false, the others may be left as NaN.
    """
    return _by_spelling(cells, _match_date, lambda fields: _days(fields, order), may_fail)


def parse_clocks(cells: Cells, may_fail: Callable[[str], bool]) -> Floats:
    return _by_spelling(cells, _CLOCK.fullmatch, _seconds, may_fail)


class _Fields:
    """The parts of cells that differ only in their digits, cut where they are in one of them."""

    def __init__(self, match: re.Match[str], codes: NDArray[np.uint8]) -> None:
        self.match, self.codes = match, codes

    def text(self, name: str) -> str:
        return (self.match.groupdict().get(name) or "").lower()

    def number(self, name: str, absent: int = 0) -> Any:
        if not self.text(name):
            return absent
        start, stop = self.match.span(name)
        number = self.codes[:, start].astype(np.int64) - 48
        for place in range(start + 1, stop):
            number = number * 10 + (self.codes[:, place] - 48)
        return number


def _by_spelling(
    cells: Cells,
    match: Callable[[str], re.Match[str] | None],
    compute: Callable[[_Fields], Floats],
    may_fail: Callable[[str], bool],
) -> Floats:
    """A pattern is matched once for each spelling, and the rest is arithmetic on whole columns."""
    values = np.full(len(cells), np.nan)
    for first in range(0, len(cells), _CELLS_AT_ONCE):
        block = np.ascontiguousarray(cells[first : first + _CELLS_AT_ONCE])
        codes = block.view(np.uint8).reshape(len(block), -1)
        shapes = block.tobytes().translate(_DIGITS_AS_ZEROS)
        groups = [np.arange(len(block))]
        if shapes != shapes[: block.itemsize] * len(block):
            spelling = np.unique(np.frombuffer(shapes, block.dtype), return_inverse=True)[1]
            order = np.argsort(spelling, kind="stable")
            groups = np.split(order, np.flatnonzero(np.diff(spelling[order])) + 1)
        for rows in sorted(groups, key=lambda rows: rows[0]):
            cell = block[rows[0]].decode(errors="replace")
            if found := match(cell):
                values[first + rows] = compute(
                    _Fields(found, codes if len(groups) == 1 else codes[rows])
                )
            elif not may_fail(cell):
                return values
    return values


def _seconds(fields: _Fields) -> Floats:
    hour, minute, second = (fields.number(name) for name in ("hour", "minute", "second"))
    if half := fields.text("half"):
        hour = hour % 12 + 12 * (half == "pm")
    part = fields.number("part") / 10.0 ** len(fields.text("part"))
    seconds = 3600 * hour + 60 * minute + second + part
    return np.asarray(np.where((minute < 60) & (second < 70), seconds, np.nan))


def _days(fields: _Fields, order: str) -> Floats:
    if fields.text("first"):
        day, month = (fields.number("first"), fields.number("next"))[:: 1 if order == "dmy" else -1]
    else:
        name, day = fields.text("month"), fields.number("day", 1)
        month = MONTHS.index(name) + 1 if name in MONTHS else fields.number("month")
    year = fields.number("year")
    if len(fields.text("year")) == 2:
        year = year + np.where(year >= PIVOT, 1900, 2000)
    local = calendar_days(year, month, day) * SECONDS_PER_DAY + _seconds(fields)
    if sign := fields.text("sign"):
        offset = 3600 * fields.number("zone_hour") + 60 * fields.number("zone_minute")
        offset = -offset if sign == "-" else offset
    elif fields.text("zone"):
        offset = zone_offsets(fields.match["zone"], local)
    else:
        offset = 3600 * OFFSETS.get(fields.text("short"), 0)
    return np.asarray((local - offset) / SECONDS_PER_DAY)
