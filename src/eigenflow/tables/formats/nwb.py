"""What NWB adds to HDF5: series in their units, and the table of spike times.

pynwb takes seconds to load, and follows links to other files, so the few rules are kept here.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.limits import check_size
from eigenflow.tables.spikes import spike_grid
from eigenflow.tables.table import Floats, Grid


@dataclass(frozen=True)
class Converted:
    """The data of a series: times its conversion and that of each channel, plus its offset."""

    dataset: Any
    of_channels: Any

    def __getitem__(self, index: Any) -> Any:
        values, attributes = self.dataset[index], self.dataset.attrs
        if values.dtype.kind not in "iuf":
            return values
        factor = np.float64(attributes.get("conversion", 1))
        if self.of_channels is not None:
            channels = index[1] if len(index) > 1 else 0
            factor = factor * self.of_channels[()].astype(np.float64)[channels]
        return values * factor + np.float64(attributes.get("offset", 0))


def read_units(members: dict[str, Any], bin_width: float | None) -> Grid:
    """`members` are the data sets of a units table."""
    check_size(members["spike_times"].size, 1, "the units table", "save fewer units")
    trains = _rows(members, "spike_times")
    names = members["id"][()] if "id" in members else range(len(trains))
    observed = "obs_intervals" in members and "obs_intervals_index" in members
    epochs = observed_by_all(_rows(members, "obs_intervals")) if observed else None
    return spike_grid(trains, list(names), epochs, bin_width)


def _rows(members: dict[str, Any], column: str) -> list[Any]:
    """A column of lists is stored in one piece, with the place where each list ends."""
    ends = members[f"{column}_index"][()].astype(np.int64)
    if (np.diff(ends, prepend=0) < 0).any() or ends.max(initial=0) != len(members[column]):
        raise ValueError(f"{column}_index does not fit {column}")
    return np.split(members[column][()], ends[:-1])


def observed_by_all(intervals: list[Any]) -> Floats | None:
    """The stretches in which every unit was observed. One that states none always was."""
    stated = [np.reshape(each, (-1, 2)) for each in intervals if np.size(each)]
    if not stated:
        return None
    edges = np.unique(np.concatenate(stated))
    middles = (edges[:-1] + edges[1:]) / 2
    within = np.ones(len(middles), dtype=bool)
    for own in stated:
        begun, ended = (np.searchsorted(np.sort(side), middles) for side in own.T)
        within &= begun > ended
    if not within.any():
        raise InputError(
            "the units were never all observed at once (obs_intervals); "
            "choose those of one stretch in Python, and pass them as a pynapple TsGroup"
        )
    return np.asarray(edges[np.diff(within, prepend=False, append=False)].reshape(-1, 2))
