"""The caller's times and trial labels, of whatever type, as numbers."""

import datetime
from typing import Any

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.errors import InputError
from eigenflow.sample.checks import LARGEST_COORDINATE, as_floats, is_absent
from eigenflow.tables.date_order import with_date_order
from eigenflow.tables.dates import SECONDS_PER_DAY
from eigenflow.tables.frames import object_column
from eigenflow.tables.recorded import LEAST_ROWS_PER_TRIAL
from eigenflow.tables.vectors import label_numbers

_JUMP = 1.5  # steps


def as_times(time: Any, count: int) -> tuple[Floats, str]:
    """The times and their unit, if it is known. Dates and durations become days."""
    if hasattr(time, "jd1"):  # of astropy
        time = time.datetime64 if hasattr(time, "datetime64") else time.to_datetime()
    kind = getattr(getattr(time, "dtype", None), "kind", None)
    try:
        given = time if kind in ("M", "m") else np.asanyarray(time)
    except ValueError:
        raise InputError("time is a list of arrays; add trials=True, or join them.") from None
    unit, hidden = "", np.ma.getmaskarray(time) if np.ma.is_masked(time) else False
    if given.dtype.kind in "OSU" and given.shape == (count,):
        given, unit = _from_objects(given.astype(str).tolist() if kind == "S" else given.tolist())
    if given.dtype.kind in "Mm":
        stamps = np.asarray(given, dtype=f"{given.dtype.kind}8[us]")
        given, unit = (stamps - np.zeros((), dtype=stamps.dtype)) / np.timedelta64(1, "D"), "days"
    times = as_floats("time", given)
    if times.shape != (count,):
        raise InputError(f"time has shape {times.shape}; give one time for each of {count} rows.")
    times[hidden] = np.nan
    if (np.abs(times) > LARGEST_COORDINATE).any() or np.isnan(times).all():
        raise InputError("time must hold finite numbers or dates, with NaN where one is missing.")
    return times, unit


def _from_objects(values: list[Any]) -> tuple[Floats, str]:
    (column,) = with_date_order((object_column(values),))
    if column.fault or column.kind == "text":
        cause = column.fault.partition(": ")[2].partition(";")[0] if column.fault else "it is text"
        raise InputError(
            f"time must hold numbers or dates, but {cause}; convert it to dates first."
        )
    if any(isinstance(value, datetime.timedelta) for value in values):
        return column.values / SECONDS_PER_DAY, "days"
    return column.values, {"date": "days", "clock": "seconds"}.get(column.kind, "")


def as_labels(trials: Any, count: int) -> Integers:
    plain = isinstance(trials, list | tuple)
    labels = np.asarray(trials, dtype=object if plain else None)
    if labels.shape != (count,):
        raise InputError(
            f"trials has shape {labels.shape}; give one label for each of the {count} rows, "
            "or True if the series is a list of recordings."
        )
    if labels.dtype.kind == "O":
        numbers = label_numbers(None if is_absent(each) else (each,) for each in labels.tolist())
        absent = np.isnan(numbers)
    else:
        numbers, absent = labels, labels != labels
    if (absent := absent | np.ma.getmask(trials)).any():
        raise InputError(
            f"The trial label of row {absent.argmax()} is missing; give every row one."
        )
    return np.asarray(np.unique(numbers, return_inverse=True)[1])


def trial_order(labels: Integers, times: Floats | None) -> tuple[Integers, Flags]:
    """The rows trial by trial, and which of them start one.

    A trial ends where its label changes, unless the labels take turns: every few rows, or with a
    time that goes on where that label left off.
    """
    rows, starts = np.arange(len(labels)), np.diff(labels, prepend=-1) != 0
    _, firsts, numbers = np.unique(labels, return_index=True, return_inverse=True)
    runs = np.count_nonzero(starts)
    if runs == len(firsts):
        return rows, starts
    order = np.argsort(firsts[numbers], kind="stable")
    grouped = np.diff(labels[order], prepend=-1) != 0
    interleaved = runs * LEAST_ROWS_PER_TRIAL > len(labels)
    if times is not None and not interleaved:
        steps, resumed = np.diff(times[order]), (starts[order] & ~grouped)[1:]
        usual = np.nanmedian(steps[~starts[order][1:]])
        interleaved = np.mean((steps[resumed] > 0) & (steps[resumed] < _JUMP * usual)) > 0.5
    return (order, grouped) if interleaved else (rows, starts)
