"""Warnings about input that has a second reading, or that is not what it is said to be."""

import math
import re
from collections.abc import Sequence

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.sample.checks import column_ranges
from eigenflow.tables.codes import likely_codes
from eigenflow.tables.phrases import listed

# Angles that were not wrapped span a few periods, and their images under a map of some degree
# several times as many. A swing of 20 degrees spans three periods of radians.
_PERIODS_OF_POINTS, PERIODS_OF_IMAGES = 3, 8
_MOST_DEGREES = 3600
_STEADY_TURNING = 0.8
_CLOSE = 0.03
_MOST_OF_SPAN = 0.8


def code_warnings(name: str, values: Floats, remedy: str) -> tuple[str, ...]:
    """`remedy` has a place for the codes."""
    codes = likely_codes(values)
    if not codes:
        return ()
    spelt = [
        f"{code:.10g}" if code % 1 == 0 and abs(code) < 1e10 else f"{code:.7g}" for code in codes
    ]
    count = sum(codes.values())
    as_argument = spelt[0] if len(spelt) == 1 else f"({listed(spelt[:4])})"
    return (
        f"{count:,} value{'s' * (count > 1)} of the {name} {'are' if count > 1 else 'is'} "
        f"{' or '.join(spelt[:4])}, far from all others. If that is a code for a missing value, "
        f"{remedy.format(','.join(spelt[:4]), as_argument)}.",
    )


def unit_warnings(
    name: str, values: Floats, periods: Floats, most: int = _PERIODS_OF_POINTS
) -> tuple[str, ...]:
    """For angles, not yet wrapped, whose range suits another unit than their period does."""
    if len(values) < 3 or not periods.any():
        return ()
    least, largest = column_ranges(values)
    for axis in np.flatnonzero(periods):
        period, low, high = float(periods[axis]), least[axis], largest[axis]
        where = f"The {name}" if len(periods) == 1 else f"In column {axis}, the {name}"
        spans = f"{where} run from {low:.4g} to {high:.4g}"
        if (
            period == 360
            and math.pi < high - low <= 2 * math.tau
            and max(high, -low) <= 2 * math.tau
        ):
            return (
                f"{spans}, a small part of the period 360, and may be radians. If so, give the "
                "period 2 pi (--period 2pi).",
            )
        in_other_unit = period == 1 or abs(period / math.tau - 1) < _CLOSE
        if in_other_unit and high - low > most * period and _may_be_degrees(values[:, axis]):
            units = "degrees" if period > 1 or high - low > 2 * math.tau else "radians"
            return (
                f"{spans}, over {(high - low) / period:.0f} periods of {period:.4g}, and may be "
                f"{units}. If so, give all angles and their period in one unit.",
            )
    return ()


def _may_be_degrees(angles: Floats) -> bool:
    """An unwrapped phase also spans many periods, but goes one way, and ends anywhere."""
    angles = angles[~np.isnan(angles)]
    span = float(np.ptp(angles))
    if np.abs(angles).max() > _MOST_DEGREES:
        return False
    turns = span / 360
    whole_turns = turns > 0.5 and abs(turns - round(turns)) < _CLOSE
    steady = abs(angles[-1] - angles[0]) > _STEADY_TURNING * max(
        span, np.abs(np.diff(angles)).sum() / 4
    )
    return bool(whole_turns or not steady)


def row_number_warnings(points: Floats, rows: Integers, period: float) -> tuple[str, ...]:
    """For whole numbers that were taken as rows of one column of points."""
    as_rows, span = points[rows], period or float(np.ptp(points))
    differences = (as_rows - rows) % period if period else as_rows - rows
    if not differences.any():
        return ()
    low, high = (
        (min(points.min(), 0), max(points.max(), period))
        if period
        else (points.min(), points.max())
    )
    within = low <= rows.min() and rows.max() <= high
    whole = not (points % 1).any()
    if not ((whole and (within or period)) or (within and np.ptp(rows) >= _MOST_OF_SPAN * span)):
        return ()
    return (
        "The images are whole numbers and were taken as row numbers, but they could also be "
        "coordinates. For coordinates, pass images.astype(float); for rows without this warning, "
        "pass points[images].astype(float).",
    )


def order_warnings(names: Sequence[str], image_names: Sequence[str]) -> tuple[str, ...]:
    """Columns are paired by their place, since a swap of two may be the very map."""
    words = [set(re.findall(r"[^\W_]+", name.casefold())) for name in names]
    images = [set(re.findall(r"[^\W_]+", name.casefold())) for name in image_names]
    if len(words) != len(images):
        return ()
    owners = {frozenset(own): place for place, own in enumerate(words) if own}
    for place, image in enumerate(images):
        keys = (frozenset(image), *(frozenset(image - {word}) for word in image))
        places = {owners[key] for key in keys if key in owners}
        # x, y to y, z is a step of a delay vector; only a name that comes back is a swap.
        if places and place not in places and any(words[place] <= other for other in images):
            return (
                f"The points have the columns {listed(names)} and the images have "
                f"{listed(image_names)}; they are paired by place, not by name. Unless the map is "
                "meant to swap them, put them in the same order.",
            )
    return ()
