"""The recordings of MNE, in its units. What it marks as bad is missing."""

from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.labelled import labelled_grid
from eigenflow.tables.limits import check_size
from eigenflow.tables.phrases import listed
from eigenflow.tables.table import Grid, Integers, stored_time

_FEWER = "crop it, or pick fewer channels"


def read_raw(raw: Any) -> Grid:
    picks, remarks = _channels(raw)
    check_size(int(raw.n_times), len(picks), "it", _FEWER)
    values = raw.get_data(picks, reject_by_annotation="NaN", verbose="error").T
    # With its first time, a cropped recording keeps its place in the whole.
    times, notes = raw.first_time + raw.times, raw.annotations
    seams = notes.onset[[str(text).upper().startswith("EDGE") for text in notes.description]]
    trials = np.searchsorted(np.sort(seams), times + 0.5 / raw.info["sfreq"])
    return _grid(raw, picks, remarks, values, times, trials if len(seams) else None)


def read_epochs(epochs: Any) -> Grid:
    picks, remarks = _channels(epochs)
    check_size(len(epochs.events) * len(epochs.times), len(picks), "it", _FEWER)
    values = epochs.get_data(picks, verbose="error").transpose(0, 2, 1)
    count, length, width = values.shape
    trials = np.repeat(np.arange(count), length)
    times = np.tile(epochs.times, count)
    return _grid(epochs, picks, remarks, values.reshape(-1, width), times, trials)


def read_evoked(evoked: Any) -> Grid:
    picks, remarks = _channels(evoked)
    return _grid(evoked, picks, remarks, evoked.data[picks].T, evoked.times, None)


def _channels(recording: Any) -> tuple[list[int], list[str]]:
    """All but the bad ones and the triggers. A trigger alone is a signal."""
    names, kinds = recording.ch_names, recording.get_channel_types()
    good = [k for k, name in enumerate(names) if name not in recording.info["bads"]]
    picks = [k for k in good if kinds[k] != "stim"] or good
    if not picks:
        raise InputError("every channel is marked as bad; take one off info['bads']")
    skipped = [name for k, name in enumerate(names) if k not in picks]
    remarks = [f"skipped {listed(skipped)}, as bad or a trigger"] * bool(skipped)
    if len(mixed := sorted({kinds[k] for k in picks})) > 1:
        remarks.append(f"the channels are of the types {listed(mixed)}, each in its own unit")
    return picks, remarks


def _grid(
    recording: Any,
    picks: list[int],
    remarks: list[str],
    values: Any,
    times: Any,
    trials: Integers | None,
) -> Grid:
    names = [recording.ch_names[k] for k in picks]
    time = stored_time(times, "its own", "seconds")
    return labelled_grid(values, names, time, trials, remarks=remarks)
