"""Units of time, as names and attributes spell them."""

import re
from contextlib import suppress
from typing import Any

_SECONDS = {
    "nanoseconds": (1e-9, "ns|nsecs?"),
    "microseconds": (1e-6, "[uµμ]s|usecs?|micros"),
    "milliseconds": (1e-3, "ms|msecs?|millis"),
    "seconds": (1.0, "s|secs?"),
    "minutes": (60.0, "mins?"),
    "hours": (3600.0, "h|hrs?"),
    "days": (86400.0, "d"),
    "weeks": (7 * 86400.0, "wks?"),
    "months": (365.25 * 7200, "mon"),
    "years": (365.25 * 86400, "yrs?"),
}
_SIGNS = {"nanoseconds": "ns", "microseconds": "µs", "milliseconds": "ms"}


def _unit_in(text: str) -> str | None:
    """By the last word that names one, as in "Time (msec)" and "hours since 2020-01-01"."""
    for word in re.findall(r"[^\W\d_]+", text.lower().partition(" since ")[0])[::-1]:
        for unit, (_, short) in _SECONDS.items():
            if re.fullmatch(f"{unit}?|{short}", word):
                return unit
    return None


def stated_unit(text: Any) -> str | None:
    """The unit that an attribute states, in the spelling of the results."""
    unit = _unit_in(text) if isinstance(text, str) else None
    return unit and _SIGNS.get(unit, unit)


def seconds_in(unit: str | None) -> float | None:
    """None unless the unit, or the name that stands for it, is known."""
    known = _unit_in(unit or "")
    return _SECONDS[known][0] if known else None


def seconds_to_epoch(units: Any, calendar: Any) -> float:
    """From 1970-01-01 to the date in "hours since 2020-01-01"; 0 if none can be read."""
    if isinstance(units, str) and (date := units.lower().partition(" since ")[2]):
        with suppress(ImportError, ValueError, TypeError):
            import cftime

            calendar = str(calendar or "standard").lower()
            start = cftime.num2date(0, f"seconds since {date.upper()}", calendar)
            return float(cftime.date2num(start, "seconds since 1970-01-01", calendar))
    return 0.0
