"""The caller's series as one array of rows, with the places where a trial starts."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from eigenflow.arrays import Flags, Floats
from eigenflow.errors import InputError
from eigenflow.sample.checks import LARGEST_COORDINATE, as_floats

_TRIALS_HINT = "If it is a list of recordings, add trials=True."


@dataclass(frozen=True)
class Trials:
    values: Floats  # (N, c), with NaN where a value is missing
    starts: Flags
    times: Floats | None


def as_channels(name: str, series: Any) -> Floats:
    """An (N, c) array, in which NaN is a missing value."""
    if isinstance(series, list | tuple) and len(series) > 1:
        first, rest = series[0], series[1:]
        if isinstance(first, np.ndarray | list) and any(
            hasattr(part, "__len__") and len(part) != len(first) for part in rest if np.ndim(first)
        ):
            raise InputError(f"The rows of {name} differ in length. {_TRIALS_HINT}")
    values = as_floats(name, series)
    if values.ndim == 1:
        values = values[:, None]
    if values.ndim != 2 or values.size == 0:
        hint = f" {_TRIALS_HINT}" * (values.ndim == 3)
        raise InputError(
            f"{name} has shape {np.shape(series)}; pass one row for each sample, "
            f"(N,) or (N, channels).{hint}"
        )
    if (wrong := np.abs(values) > LARGEST_COORDINATE).any():
        row, column = np.argwhere(wrong)[0]
        raise InputError(
            f"Row {row} of {name} holds {values[row, column]}; "
            "write NaN for a missing value, and rescale the rest to below 1e100."
        )
    return values


def join_trials(name: str, series: Any, trials: Any, time: Any) -> Trials:
    """`trials` is False, True for a list of recordings, or a label for each row."""
    if trials is not True:
        values = as_channels(name, series)
        if values.shape[1] > max(len(values), 6):
            raise InputError(
                f"{name} has {len(values)} samples of {values.shape[1]} channels; if time runs "
                f"along its rows, transpose it (--transpose). {_TRIALS_HINT}"
            )
        times = None if time is None else _as_times(time, len(values))
        return Trials(values, _label_changes(trials, len(values)), times)

    recordings = _listed(name, series)
    parts = [as_channels(f"trial {k} of {name}", part) for k, part in enumerate(recordings)]
    if len(widths := sorted({part.shape[1] for part in parts})) > 1:
        raise InputError(
            f"The trials of {name} have {' and '.join(map(str, widths))} channels; "
            "give each the same ones."
        )
    starts = np.concatenate([np.arange(len(part)) == 0 for part in parts])
    if time is None:
        return Trials(np.concatenate(parts), starts, None)
    clocks = _listed("time", time)
    if len(clocks) != len(parts):
        raise InputError(f"There are {len(parts)} trials; give time as a list of as many arrays.")
    each = [_as_times(clock, len(part)) for clock, part in zip(clocks, parts, strict=True)]
    return Trials(np.concatenate(parts), starts, np.concatenate(each))


def _listed(name: str, parts: Any) -> list[Any]:
    is_list = isinstance(parts, list | tuple) or (isinstance(parts, np.ndarray) and parts.ndim > 0)
    if not is_list or not len(parts) or not hasattr(parts[0], "__len__"):
        raise InputError(f"With trials=True, {name} must be a list with one array for each trial.")
    return list(parts)


def _label_changes(trials: Any, count: int) -> Flags:
    starts: Flags = np.arange(count) == 0
    if trials is None or trials is False:
        return starts
    labels = np.asarray(trials, dtype=object if isinstance(trials, list | tuple) else None)
    if labels.shape != (count,):
        raise InputError(
            f"trials has shape {labels.shape}; give one label for each of the {count} rows, "
            "or True if the series is a list of recordings."
        )
    starts[1:] = labels[1:] != labels[:-1]
    return starts


def _as_times(time: Any, count: int) -> Floats:
    """Dates and durations become days."""
    kind = getattr(getattr(time, "dtype", None), "kind", None)
    if kind in ("M", "m"):
        stamps = np.asarray(time, dtype="datetime64[us]" if kind == "M" else "timedelta64[us]")
        time = (stamps - np.zeros((), dtype=stamps.dtype)) / np.timedelta64(1, "D")
    times = as_floats("time", time)
    if times.shape != (count,):
        raise InputError(f"time has shape {times.shape}; give one time for each of {count} rows.")
    if (np.abs(times) > LARGEST_COORDINATE).any() or np.isnan(times).all():
        raise InputError("time must hold finite numbers or dates, with NaN where one is missing.")
    return times
