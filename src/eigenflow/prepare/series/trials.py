"""The caller's series as one array of rows, with the places where a trial starts."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.errors import InputError
from eigenflow.prepare.given import frame_remarks, frame_table, in_python_terms, names_of
from eigenflow.prepare.series.labels import as_labels, as_times, trial_order
from eigenflow.prepare.suspicions import code_warnings, unit_warnings
from eigenflow.sample.checks import LARGEST_COORDINATE, as_floats
from eigenflow.tables.codes import as_codes, without_codes
from eigenflow.tables.frames import is_frame
from eigenflow.tables.recorded import Recorded, recorded

_TRIALS_HINT = "If it is a list of recordings, add trials=True."
_EPOCHS_HINT = "Epochs as (trial, channel, time) need .transpose(0, 2, 1)."
_FEW_CHANNELS = 6
_FEW_SAMPLES = 8


@dataclass(frozen=True)
class Trials:
    values: Floats  # (N, c), with NaN where a value is missing
    order: Integers  # the rows, trial by trial
    starts: Flags  # along `order`
    times: Floats | None = None
    time_unit: str | None = None  # empty if there is a time, but its unit is not known
    timed_by_index: bool = False
    names: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def as_channels(name: str, series: Any, codes: tuple[Any, ...] = ()) -> Floats:
    """An (N, c) array, in which NaN is a missing value."""
    if isinstance(series, list | tuple) and len(series) > 1:
        first, rest = series[0], series[1:]
        if isinstance(first, np.ndarray | list) and any(
            hasattr(part, "__len__") and len(part) != len(first) for part in rest if np.ndim(first)
        ):
            raise InputError(f"The rows of {name} differ in length. {_TRIALS_HINT}")
    values = without_codes(as_floats(name, series), codes)
    if values.ndim == 1:
        values = values[:, None]
    if values.ndim != 2 or values.size == 0:
        hint = f" {_TRIALS_HINT} {_EPOCHS_HINT}" * (values.ndim == 3)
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


def join_trials(
    name: str, series: Any, trials: Any, time: Any, missing: Any = None, period: Any = None
) -> Trials:
    """`trials` is False, True for a list of recordings, a label for each row, or a column."""
    codes = as_codes(missing)
    if trials is not True:
        whole = _recording(name, series, trials, time, codes, period)
        count, width = whole.values.shape
        if width > max(count, _FEW_CHANNELS):
            raise InputError(
                f"{name} has {count} samples of {width} channels; if time runs "
                f"along its rows, transpose it (--transpose). {_TRIALS_HINT}"
            )
        return whole

    recordings = _listed(name, series)
    shared = time is None or time is False or isinstance(time, str)
    clocks = [time] * len(recordings) if shared else _listed("time", time)
    if len(clocks) != len(recordings):
        raise InputError(
            f"There are {len(recordings)} trials; give time as a list of as many arrays."
        )
    parts = [
        _recording(f"trial {k} of {name}", part, False, clock, codes, period)
        for k, (part, clock) in enumerate(zip(recordings, clocks, strict=True))
    ]
    return _joined(name, [_in_order_of(part, parts[0].names) for part in parts])


def with_suspicions(name: str, trials: Trials, periods: Floats) -> Trials:
    remedy = "declare it with missing={1} (--missing {0}), and it becomes a gap"
    found = code_warnings(name, trials.values, remedy) or unit_warnings(
        f"values of the {name}", trials.values, periods
    )
    return replace(trials, warnings=trials.warnings + found)


def side_by_side(source: Trials, target: Trials, listed: bool, find_time: bool) -> Trials:
    """The time and the trials are the source's, or the target's where only that has them."""
    alike = np.array_equal(source.starts, target.starts)
    if len(source.values) != len(target.values) or (listed and not alike):
        raise InputError(
            f"source has {len(source.values):,} samples and target has {len(target.values):,}; "
            "they must be recorded together, with equally many in each trial."
        )
    both = replace(
        source,
        values=np.hstack([source.values, target.values]),
        notes=tuple(dict.fromkeys(source.notes + target.notes)),
        warnings=source.warnings + target.warnings,
    )
    if source.times is None and find_time:
        both = replace(both, times=target.times, time_unit=target.time_unit)
    return both


def _recording(
    name: str, series: Any, trials: Any, time: Any, codes: tuple[Any, ...], period: Any
) -> Trials:
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    if is_frame(series):
        table = frame_table(name, series, period, True, codes)
        with in_python_terms(name):
            series = recorded(
                table, _column(time), _column(None if trials is False else trials), False
            )
        notes, warnings = frame_remarks(series.table)
    elif isinstance(time, str) or isinstance(trials, str):
        raise InputError(f"{name} is no data frame, so time and trials cannot name its columns.")
    found = series if isinstance(series, Recorded) else None
    values = as_channels(name, found.table.values if found else series, codes)
    times, unit, by_index = None, None, False
    if _is_array(time):
        times, unit = as_times(time, len(values))
    elif found and found.time:
        times, unit = as_times(found.time.values, len(values))[0], found.time_unit
        by_index = time is None and found.time.column.labels_rows
    labels = as_labels(trials, len(values)) if _is_array(trials) else found and found.labels
    order: Integers = np.arange(len(values))
    starts = order == 0
    if isinstance(labels, np.ndarray):
        order, starts = trial_order(labels, times)
    if (np.diff(order) < 0).any():
        notes += ("The rows of the trials are interleaved, and are taken apart by their labels.",)
    names = names_of(found.table) if found else ()
    return Trials(values, order, starts, times, unit, by_index, names, notes, warnings)


def _is_array(argument: Any) -> bool:
    return not (argument is None or argument is False or isinstance(argument, str))


def _column(argument: Any) -> str | None:
    """What a data frame is asked for: a column, "none", or None for whatever is found."""
    return argument if argument is None or isinstance(argument, str) else "none"


def _in_order_of(part: Trials, names: tuple[str, ...]) -> Trials:
    if part.names == names or sorted(part.names) != sorted(set(names)):
        return part
    places = [part.names.index(name) for name in names]
    notes = (*part.notes, "The columns of the trials are put in the same order, by their names.")
    return replace(part, values=part.values[:, places], names=names, notes=notes)


def _joined(name: str, parts: list[Trials]) -> Trials:
    lengths = [len(part.values) for part in parts]
    if len(widths := sorted({part.values.shape[1] for part in parts})) > 1:
        turn = " If time runs along their rows, transpose each." * (len(set(lengths)) == 1)
        raise InputError(
            f"The trials of {name} have {' and '.join(map(str, widths))} channels; "
            f"give each the same ones.{turn}"
        )
    warnings = parts[0].warnings
    if widths[0] > max(*lengths, _FEW_CHANNELS):
        doubt = (
            f"Each trial of {name} has at most {max(lengths)} samples, of {widths[0]} channels; if "
            f"time runs along its rows, transpose it (--transpose). {_EPOCHS_HINT}"
        )
        if max(lengths) <= _FEW_SAMPLES:
            raise InputError(doubt)
        warnings += (doubt,)
    times = [part.times for part in parts if part.times is not None]
    firsts = np.cumsum([0, *lengths[:-1]])
    timed = len(times) == len(parts)
    return replace(
        parts[0],
        values=np.concatenate([part.values for part in parts]),
        order=np.concatenate([p.order + first for p, first in zip(parts, firsts, strict=True)]),
        starts=np.concatenate([part.starts for part in parts]),
        times=np.concatenate(times) if timed else None,
        time_unit=parts[0].time_unit if timed else None,
        timed_by_index=timed and parts[0].timed_by_index,
        notes=tuple(
            dict.fromkeys(
                [*parts[0].notes, *(n for p in parts for n in p.notes if "frame" not in n)]
            )
        ),
        warnings=warnings,
    )


def _listed(name: str, parts: Any) -> list[Any]:
    is_list = isinstance(parts, list | tuple) or (isinstance(parts, np.ndarray) and parts.ndim > 0)
    first = parts[0] if is_list and len(parts) else None
    if not (hasattr(first, "__len__") or isinstance(first, Recorded)):
        raise InputError(f"With trials=True, {name} must be a list with one array for each trial.")
    return list(parts)
