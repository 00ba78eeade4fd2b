"""A table as a recording: its channels, set apart from its time and its trials."""

from dataclasses import dataclass, replace

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.calendar_columns import running
from eigenflow.tables.phrases import numbered
from eigenflow.tables.roles import is_trial_name
from eigenflow.tables.table import Column, Floats, Integers, Table, Time
from eigenflow.tables.tabulation import find_columns, select_columns
from eigenflow.tables.vectors import label_numbers

LEAST_ROWS_PER_TRIAL = 4
_MOST_REPEATS = 0.5  # beyond which a time labels groups of points
_UNITS = ("s", "ms", "us", "µs", "ns", "ps", "min", "h", "d")


@dataclass(frozen=True)
class Recorded:
    table: Table  # of the channels alone
    time: Time | None = None
    labels: Integers | None = None  # of each row's trial

    @property
    def time_unit(self) -> str | None:
        """Or else the name of the column, which may tell it."""
        if self.time is None:
            return None
        name = self.time.column.heading.own_name
        stated = (u for u in _UNITS if name.endswith((f"({u})", f"[{u}]", f"_{u}", f"/ {u}")))
        return self.time.unit or next(stated, name if self.time.reason == "name" else "")


def recorded(table: Table, time: str | None, trial: str | None, chosen: bool) -> Recorded:
    """`time` and `trial` name columns, or are "none", or None to have them found.

    `chosen` says that the user named the channels.
    """
    clock = _time(table, time)
    columns, labels = _trials(table, trial, clock, chosen)
    note = table.note + (f"; the time is {clock.description}" if clock else "")
    if columns:
        note += f"; the trial is {numbered('column', [column.label for column in columns])}"
    aside = {column.number for column in (*columns, *([clock.column] if clock else []))}
    channels = [number for number in table.numbers if chosen or number not in aside]
    if not channels:
        raise InputError(
            f"{table.source}: no column is left for the series; name it with --columns."
        )
    settled = time is not None and clock is not None and clock is table.time
    doubts = tuple(doubt for doubt in table.doubts if not (settled and "for the time" in doubt))
    return Recorded(
        replace(select_columns(table, channels), note=note, doubts=doubts), clock, labels
    )


def recorded_points(table: Table, alone: bool) -> Recorded:
    """A table of points, with its time if that is plain and in order.

    A column that is named like a time is no coordinate. Where the points have a period it may
    well be one, as t on a torus, and `alone` then says that no other input has a time either.
    """
    time = table.time
    if time is None or time.column.fault or not (time.reason == "stored" or running(time)):
        return Recorded(table)
    if time.column.number in table.numbers and (alone or not table.timing):
        return Recorded(table)
    steps = np.diff(time.values)
    numbers_rows = time.reason == "increasing" and np.median(steps) == 1
    if numbers_rows or (time.reason != "stored" and np.mean(steps == 0) > _MOST_REPEATS):
        return Recorded(table)
    parts = [part for part in table.note.split("; ") if "may be time" not in part]
    note = "; ".join([*parts, f"the time is {time.description}"])
    doubts = tuple(doubt for doubt in table.doubts if "may be time" not in doubt)
    table = select_columns(
        table, [n for n in table.numbers if n not in table.timing] or table.numbers
    )
    return Recorded(replace(table, note=note, doubts=doubts), time, table.trials)


def _time(table: Table, wanted: str | None) -> Time | None:
    found = table.time
    if wanted is None:
        return found if found and found.column.number not in table.numbers else None
    if wanted.lower() == "none":
        return None
    stored = found and found.reason == "stored" and wanted.lower() == "time"
    if stored and not any(column.heading.name.lower() == "time" for column in table.columns):
        return found
    numbers = select_columns(table, wanted, "--time").numbers
    if (
        found
        and table.declared
        and np.array_equal(table.columns[numbers[0] - 1].values, found.values)
    ):
        return found
    if found and (numbers == (found.column.number,) or _is_made_of(found, numbers)):
        return found
    if len(numbers) > 1:
        raise InputError(f"--time {wanted} names {len(numbers)} columns; name one.")
    column = table.columns[numbers[0] - 1]
    if column.kind in ("date", "clock"):
        return Time(column, column.values, "date", "days" if column.kind == "date" else "seconds")
    return Time(column, column.values, "name")


def _is_made_of(time: Time, numbers: tuple[int, ...]) -> bool:
    return set(numbers) == {part.number for part in time.parts}


def _trials(
    table: Table, wanted: str | None, time: Time | None, chosen: bool
) -> tuple[list[Column], Integers | None]:
    if wanted is not None and wanted.lower() == "none":
        return [], None
    if wanted is not None:
        columns = find_columns(table, wanted, "--trial-column")
        return columns, _combined([_whole_labels(table, column) for column in columns])
    if table.trials is not None or table.declared:
        return [], table.trials
    # What the user chose as a channel is one, and so is the only column of numbers.
    channels = set(table.numbers) if chosen or len(table.numbers) == 1 else set()
    free = [
        c for c in table.columns if c.number not in channels and not (time and c is time.column)
    ]
    named = {c: _labels(c) for c in free if is_trial_name(c.heading.own_name)}
    named = {c: labels for c, labels in named.items() if _marks_trials(c, labels)}
    if named:
        return list(named), _combined([_whole_labels(table, c, each) for c, each in named.items()])
    if time and (column := _interleaver(free, time.values)):
        return [column], _combined([_labels(column)])
    return [], None


def _labels(column: Column) -> Floats:
    return label_numbers(column.texts()) if column.texts else column.values


def _whole_labels(table: Table, column: Column, labels: Floats | None = None) -> Floats:
    if column.fault:
        raise InputError(f"{table.source}: {column.fault}")
    labels = _labels(column) if labels is None else labels
    if np.isnan(labels).any():
        where = table.locate(int(np.isnan(labels).argmax()))
        what = "label" if column.kind == "text" else "number"
        raise InputError(f"{where}: the trial {what} is missing; give every row one.")
    return labels


def _are_few(labels: Floats) -> bool:
    """Where each row is a trial of its own, the rows are the series."""
    return 1 < len(np.unique(labels)) <= len(labels) / LEAST_ROWS_PER_TRIAL


def _marks_trials(column: Column, labels: Floats) -> bool:
    """Whether a column that is named like trials also behaves so, unlike a count of particles."""
    lasting = 0 < np.count_nonzero(np.diff(labels)) < len(labels) / LEAST_ROWS_PER_TRIAL
    if column.heading.own_name.casefold() == "trial" and lasting:
        return True
    if column.fault or (labels % 1 != 0).any() or not _are_few(labels):
        return False
    turn = len(np.unique(labels))
    return bool(lasting or column.kind == "text" or np.array_equal(labels[turn:], labels[:-turn]))


def _interleaver(columns: list[Column], times: Floats) -> Column | None:
    """In a table with several rows for each time, the column that tells those rows apart."""
    if np.count_nonzero(np.diff(times) == 0) < len(times) / LEAST_ROWS_PER_TRIAL:
        return None
    for column in columns:
        labels = _labels(column)
        if (labels % 1 != 0).any() or not _are_few(labels):
            continue
        order = np.argsort(labels, kind="stable")
        within = np.diff(labels[order]) == 0
        steps = np.diff(times[order])[within]
        # Each label is met at nearly every time, unlike a value of a measurement.
        dense = len(np.unique(labels)) * len(np.unique(times)) <= 2 * len(times)
        if dense and ((steps > 0).all() or (steps < 0).all()):
            return column
    return None


def _combined(labels: list[Floats]) -> Integers:
    numbers = np.zeros(len(labels[0]), dtype=np.int64)
    for each in labels:
        numbers = np.unique(
            numbers * len(each) + np.unique(each, return_inverse=True)[1], return_inverse=True
        )[1]
    return numbers
