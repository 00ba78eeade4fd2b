"""Dates like 01/02/2024, of which the whole table may tell whether the day comes first."""

from dataclasses import replace

import numpy as np

from eigenflow.tables.roles import find_time
from eigenflow.tables.table import Column, Floats

_JUMP = 1.5  # steps


def with_date_order(columns: tuple[Column, ...]) -> tuple[Column, ...]:
    """In the order in which the time runs on with fewer breaks. If neither does, the fault stays.

    The time of day may stand in another column.
    """
    if not any(column.readings for column in columns):
        return columns
    ways = [
        tuple(replace(c, values=c.readings[k], fault=None) if c.readings else c for c in columns)
        for k in (0, 1)
    ]
    first, second = (_breaks(time.values) if (time := find_time(w)) else (0, 0) for w in ways)
    return columns if first == second else ways[first > second]


def _breaks(times: Floats) -> tuple[int, int]:
    """How often the time turns round, and how often it jumps."""
    steps = np.diff(times[~np.isnan(times)])
    steps = steps[steps != 0]
    turns = min(np.count_nonzero(steps < 0), np.count_nonzero(steps > 0))
    # Dates in no order, and a handful of them, tell nothing.
    if len(steps) < 4 or 4 * turns > len(steps):
        return (len(steps), 0) if turns else (0, 0)
    return int(turns), int(np.count_nonzero(np.abs(steps) > _JUMP * np.median(np.abs(steps))))
