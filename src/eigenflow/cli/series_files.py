"""A time series from its files, each of which is a trial."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from eigenflow.cli import values
from eigenflow.cli.input_flags import FileFlags, Preparation, SpaceFlags, Stepping
from eigenflow.cli.tables import Loaded, announce, check_cells, read
from eigenflow.errors import InputError
from eigenflow.prepare.series.pairs import prepared_pairs
from eigenflow.tables.recorded import Recorded, recorded
from eigenflow.tables.table import Table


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
    arguments["fixed_delays"] = arguments["delays"] is not None
    chosen, later = reading.columns is not None, [flags.time, flags.trial_column]
    files = []
    for path in paths:
        table = read(path, reading, among=paths, series=True, later=later)
        files.append(series_file(table, flags, chosen))
        if table.spikes:
            reading = replace(reading, bin_width=table.spikes.width)
    tables = [file.table for file in files]
    origin = announce(*(table.note for table in tables))
    for file in files[1:]:
        _check_alike(files[0], file)
    several = len(files) > 1
    pairs = prepared_pairs(
        files if several else files[0], trials=several, **arguments, **preparation(flags)
    )
    return Loaded(replace(pairs, origin=pairs.origin | origin), tables)


def preparation(flags: Preparation) -> dict[str, Any]:
    return {"fill": flags.fill, "detrend": values.detrend(flags.detrend)}


def series_file(table: Table, flags: Preparation, chosen: bool) -> Recorded:
    file = recorded(table, flags.time, flags.trial_column, chosen)
    check_cells(file.table, gaps=True)
    return file


def _check_alike(first: Recorded, other: Recorded) -> None:
    both = f"{first.table.source} and {other.table.source}"
    names, other_names = first.table.names, other.table.names
    if len(names) != len(other_names) or (names != other_names and set(names) == set(other_names)):
        raise InputError(
            f"{both} are trials of one series, but their columns are {', '.join(names)} and "
            f"{', '.join(other_names)}; choose the same in both with --columns."
        )
    if (first.time is None) != (other.time is None):
        raise InputError(f"Only one of {both} has a time column; add --time none.")
