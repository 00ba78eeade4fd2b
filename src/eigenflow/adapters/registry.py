"""Every kind of object, declared once: how it is told, and what reads it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from eigenflow.adapters import anndata, astropy, frames, mne, pynapple, pynwb, xarray
from eigenflow.tables.frames import is_frame
from eigenflow.tables.table import Grid


@dataclass(frozen=True)
class Adapter:
    """A class is told by its name and its library, which therefore need not be imported."""

    library: str
    classes: str
    read: Callable[..., Grid]
    has_spikes: bool = False  # then `read` also takes the width of a bin


ADAPTERS = (
    Adapter("pynapple", "Tsd TsdFrame TsdTensor", pynapple.read_series),
    Adapter("pynapple", "TsGroup", pynapple.read_group, has_spikes=True),
    Adapter("pynapple", "Ts", pynapple.read_train, has_spikes=True),
    Adapter("xarray", "DataArray", xarray.read_array),
    Adapter("xarray", "Dataset", xarray.read_set),
    Adapter("anndata", "AnnData", anndata.read_annotated),
    Adapter("mne", "BaseRaw", mne.read_raw),
    Adapter("mne", "BaseEpochs", mne.read_epochs),
    Adapter("mne", "Evoked", mne.read_evoked),
    Adapter("pynwb", "TimeSeries", pynwb.read_series),
    Adapter("pynwb", "Units", pynwb.read_units, has_spikes=True),
    Adapter("astropy", "Table", astropy.read_table),
)


def adapter_of(value: Any) -> Adapter | None:
    """None for a data frame, an array, or anything unknown."""
    for base in type(value).__mro__:
        library = str(base.__module__).partition(".")[0]
        for adapter in ADAPTERS:
            if adapter.library == library and base.__name__ in adapter.classes.split():
                return adapter
    return None


def is_labelled(value: Any) -> bool:
    """Whether `grid_of` reads it."""
    return adapter_of(value) is not None or is_frame(value)


def is_foreign(value: Any) -> bool:
    """Whether it is labelled, and NumPy could not be trusted to take its columns as they stand."""
    return adapter_of(value) is not None or (not hasattr(value, "__array__") and is_frame(value))


def has_spikes(value: Any) -> bool:
    return (adapter := adapter_of(value)) is not None and adapter.has_spikes


def grid_of(value: Any, bin_width: float | None = None) -> Grid:
    adapter = adapter_of(value)
    if adapter is None:
        return frames.read_frame(value)
    grid = adapter.read(value, bin_width) if adapter.has_spikes else adapter.read(value)
    return replace(grid, part=type(value).__name__)
