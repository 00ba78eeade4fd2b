"""Lengths of time, in the unit of a series' clock."""

import math
from dataclasses import dataclass

from eigenflow.sample.origin import Origin

_UNIT_NAMES = ("second", "minute", "hour", "day", "week", "month", "year", "frame", "sample")
_UNIT_SIGNS = ("s", "ms", "us", "µs", "ns", "ps", "min", "h", "d")
_LONGEST_NAME = 24
# Dates count days, whatever they time. Each unit in days, and the longest time that it suits.
_FOR_DAYS = {
    "s": (1 / 86400, 1 / 480),
    "minutes": (1 / 1440, 1 / 8),
    "hours": (1 / 24, 3),
    "days": (1, 1000),
    "years": (365.25, math.inf),
}


@dataclass(frozen=True)
class TimeScale:
    step: float  # from one sample to the next
    unit: str

    def figure(self, steps: float, digits: int = 4) -> str:
        rounded = float(f"{self.step * steps:.{digits}g}")
        return f"{rounded:,.12g}" if rounded >= 1000 else f"{rounded:.{digits}g}"

    def length(self, steps: float) -> str:
        return f"{self.figure(steps)} {self.unit}"

    def estimate(self, steps: float, least: float, most: float) -> str:
        """With its interval, in the digits that tell the ends apart, if six can."""
        if not most - least > 1e-5 * steps:
            return self.length(steps)
        digits = max(3, _magnitude(self.step * steps) - _magnitude(self.step * (most - least)) + 1)
        ends = f"{self.figure(least, digits)} to {self.figure(most, digits)}"
        return f"{self.figure(steps, max(digits, 4))} {self.unit} ({ends})"


def _magnitude(value: float) -> int:
    return math.floor(math.log10(value))


def time_scale(origin: Origin, steps: float | None = None) -> TimeScale:
    """That of the JSON; or, for so many steps, the one that a reader would use."""
    step, name = float(origin.get("time_step") or 1), str(origin.get("time_unit") or "")
    if name.lower().removesuffix("s") == "day" and steps is not None:
        unit = next(unit for unit, (_, most) in _FOR_DAYS.items() if step * steps < most)
        return TimeScale(step / _FOR_DAYS[unit][0], unit)
    if name.lower().removesuffix("s") in _UNIT_NAMES:
        return TimeScale(step, name.lower().removesuffix("s") + "s")
    if name:  # perhaps only that of the time's column
        return TimeScale(step, name if name in _UNIT_SIGNS else f"units of {name[:_LONGEST_NAME]}")
    is_untimed = origin.get("time_unit") is None and step == 1
    return TimeScale(step, "samples" if is_untimed else "units of time")
