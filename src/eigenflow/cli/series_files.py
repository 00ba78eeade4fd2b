"""A time series from its files, each of which is a trial."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from eigenflow.arrays import Flags, Floats
from eigenflow.cli import values
from eigenflow.cli.input_flags import FileFlags, Preparation, SpaceFlags, Stepping
from eigenflow.cli.tables import Loaded, announce, check_cells, read
from eigenflow.errors import InputError
from eigenflow.prepare.series.pairs import series_pairs
from eigenflow.tables.reader import select_columns
from eigenflow.tables.table import Column, Table

_LEAST_ROWS_PER_TRIAL = 4


@dataclass(frozen=True)
class SeriesFile:
    table: Table  # of the channels alone
    times: Floats | None
    starts: Flags


def load_series(
    paths: Sequence[str],
    reading: FileFlags,
    stepping: Stepping,
    flags: Preparation,
    space: SpaceFlags,
) -> Loaded:
    forcing = stepping.forcing_period
    arguments: dict[str, Any] = {
        "delays": values.delays("--delays", stepping.delays),
        "step": stepping.step,
        "section": values.section(stepping.section),
        "forcing_period": forcing and values.number("--forcing-period", forcing, "a number"),
        "period": values.period("--period", space.period),
        "project": space.project,
        "standardize": space.standardize,
    }
    chosen = reading.columns is not None
    files = [
        series_file(read(path, reading, among=paths, series=True), flags, chosen) for path in paths
    ]
    tables = [file.table for file in files]
    origin = announce(*(table.note for table in tables))
    for file in files[1:]:
        _check_alike(files[0], file)
    channels = np.concatenate([table.values for table in tables])
    pairs = series_pairs(channels, **arguments, **preparation(files, flags))
    return Loaded(replace(pairs, origin=pairs.origin | origin), tables)


def preparation(files: Sequence[SeriesFile], flags: Preparation) -> dict[str, Any]:
    """The library's arguments for these files, one after the other."""
    times = [file.times for file in files if file.times is not None]
    return {
        "trials": np.cumsum(np.concatenate([file.starts for file in files])),
        "time": np.concatenate(times) if times else None,
        "fill": flags.fill,
        "detrend": values.detrend(flags.detrend),
    }


def series_file(table: Table, flags: Preparation, chosen: bool) -> SeriesFile:
    """Sets the time and the trial numbers apart. `chosen` says that the user named the channels."""
    note, aside, times = table.note, [], None
    if flags.time is None:
        if table.time and table.time.column.number not in table.numbers:
            unit = f", in {table.time.unit}" if table.time.unit else ""
            times = table.time.values
            note += f"; the time is column {table.time.column.label}{unit}"
    elif flags.time.lower() != "none":
        time = _one_column(table, "--time", flags.time)
        found = table.time and table.time.column.number == time.number
        times = table.time.values if found and table.time else time.values
        note += f"; the time is column {time.label}"
        aside.append(time.number)

    starts = np.arange(len(table.values)) == 0
    if trial := _trial_column(table, flags.trial_column):
        if np.isnan(trial.values).any():
            where = table.locate(int(np.isnan(trial.values).argmax()))
            raise InputError(f"{where}: the trial number is missing; give every row one.")
        starts[1:] = np.diff(trial.values) != 0
        note += f"; the trial is column {trial.label}"
        aside.append(trial.number)

    channels = [number for number in table.numbers if chosen or number not in aside]
    if not channels:
        raise InputError(
            f"{table.source}: no column is left for the series; name it with --columns."
        )
    table = replace(select_columns(table, channels), note=note)
    check_cells(table, gaps=True)
    return SeriesFile(table, times, starts)


def _trial_column(table: Table, wanted: str | None) -> Column | None:
    if wanted is not None:
        return None if wanted.lower() == "none" else _one_column(table, "--trial-column", wanted)
    for column in table.columns:
        # Where each row is a trial of its own, the rows are the series.
        changes = np.count_nonzero(np.diff(column.values))
        lasting = 0 < changes < len(column.values) / _LEAST_ROWS_PER_TRIAL
        if column.heading.name.casefold() == "trial" and lasting:
            return column
    return None


def _one_column(table: Table, flag: str, wanted: str) -> Column:
    numbers = select_columns(table, wanted, flag).numbers
    if len(numbers) > 1:
        raise InputError(f"{flag} {wanted} names {len(numbers)} columns; name one.")
    return next(column for column in table.columns if column.number == numbers[0])


def _check_alike(first: SeriesFile, other: SeriesFile) -> None:
    both = f"{first.table.source} and {other.table.source}"
    names, other_names = first.table.names, other.table.names
    if len(names) != len(other_names) or (names != other_names and set(names) == set(other_names)):
        raise InputError(
            f"{both} are trials of one series, but their columns are {', '.join(names)} and "
            f"{', '.join(other_names)}; choose the same in both with --columns."
        )
    if (first.times is None) != (other.times is None):
        raise InputError(f"Only one of {both} has a time column; add --time none.")
