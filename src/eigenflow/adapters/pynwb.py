"""The series and the units table of pynwb."""

from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.formats.nwb import observed_by_all
from eigenflow.tables.labelled import labelled_grid
from eigenflow.tables.limits import check_size
from eigenflow.tables.spikes import spike_grid
from eigenflow.tables.table import Grid, stored_time


def read_series(series: Any) -> Grid:
    check_size(int(np.prod(np.shape(series.data))), 1, "it", "pass a part of its data")
    values, times = series.get_data_in_units(), np.asarray(series.get_timestamps())
    if times.shape != values.shape[:1]:
        raise InputError(f"it has {len(values):,} rows and {len(times):,} times; pass its data")
    names = [series.name] if values.size == len(values) else None
    return labelled_grid(values, names, stored_time(times, "its own", "seconds"), unit=series.unit)


def read_units(units: Any, bin_width: float | None) -> Grid:
    if "spike_times" not in units.colnames:
        raise InputError("it has no column spike_times; pass a table that has one")
    rows, epochs = range(len(units)), None
    if "obs_intervals" in units.colnames:
        epochs = observed_by_all([units["obs_intervals"][row] for row in rows])
    return spike_grid((units["spike_times"][row] for row in rows), units.id[:], epochs, bin_width)
