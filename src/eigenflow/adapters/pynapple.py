"""The series and the spike times of pynapple. Its epochs are trials, and its times seconds."""

from typing import Any

import numpy as np

from eigenflow.tables.labelled import as_index, labelled_grid
from eigenflow.tables.spikes import spike_grid
from eigenflow.tables.table import Grid, stored_time


def read_series(series: Any) -> Grid:
    times, starts = np.asarray(series.t), np.asarray(series.time_support.start)
    names = list(series.columns) if series.ndim == 2 and hasattr(series, "columns") else None
    return labelled_grid(
        series.values[:],
        None if names == list(range(len(names or ()))) else names,
        as_index(stored_time(times, "its index", "seconds")),
        np.searchsorted(starts, times, side="right") if len(starts) > 1 else None,
    )


def read_group(group: Any, bin_width: float | None) -> Grid:
    keys = list(group.keys())
    return spike_grid((group[key].t for key in keys), keys, group.time_support.values, bin_width)


def read_train(train: Any, bin_width: float | None) -> Grid:
    return spike_grid([train.t], [0], train.time_support.values, bin_width)
