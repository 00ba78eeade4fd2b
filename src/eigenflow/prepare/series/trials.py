"""The caller's series as one array of rows, with the places where a trial starts."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from eigenflow.adapters.registry import adapter_of, is_foreign, is_labelled
from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.errors import InputError
from eigenflow.prepare.labelled import (
    WHAT_WAS_FOUND,
    in_python_terms,
    names_of,
    remarks_on,
    table_of,
)
from eigenflow.prepare.series.labels import as_labels, as_times, trial_order
from eigenflow.prepare.suspicions import code_warnings, unit_warnings
from eigenflow.sample.checks import LARGEST_COORDINATE, as_floats
from eigenflow.sample.origin import Origin
from eigenflow.tables.codes import as_codes, without_codes
from eigenflow.tables.recorded import Recorded, recorded
from eigenflow.tables.table import Spikes

_TRIALS_HINT = "If it is a list of recordings, add trials=True."
_EPOCHS_HINT = "Epochs as (trial, channel, time) need .transpose(0, 2, 1)."
_FEW_CHANNELS = 6
_FEW_SAMPLES = 8
_MUCH_WIDER = 4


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
    epoch: float = 0.0  # when the time is 0, in seconds from 1970-01-01, if that is stated
    is_numbered: bool = False  # the time may only number the rows or frames
    spikes: Spikes | None = None  # that the values count
    origin: Origin = field(default_factory=Origin)  # the bin and the alignment, if any


def as_channels(name: str, series: Any, codes: tuple[Any, ...] = ()) -> Floats:
    """An (N, c) array, in which NaN is a missing value."""
    if is_foreign(series):
        series = table_of(name, series, None, True).values
    if isinstance(series, list | tuple) and len(series) > 1:
        first, rest = series[0], series[1:]
        if adapter_of(first) and getattr(first, "ndim", 2) != 1:
            raise InputError(f"{name} is a list of {type(first).__name__}. {_TRIALS_HINT}")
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
    name: str,
    series: Any,
    trials: Any,
    time: Any,
    missing: Any = None,
    period: Any = None,
    bin_width: float | None = None,
) -> Trials:
    """`trials` is False, True for a list of recordings, a label for each row, or a column."""
    codes = as_codes(missing)
    if trials is not True or adapter_of(series):
        trials = False if trials is True else trials
        return _upright(name, _recording(name, series, trials, time, codes, period, bin_width))

    recordings = _listed(name, series)
    shared = time is None or time is False or isinstance(time, str)
    clocks = [time] * len(recordings) if shared else _listed("time", time)
    if len(clocks) != len(recordings):
        raise InputError(
            f"There are {len(recordings)} trials; give time as a list of as many arrays."
        )
    parts = []
    for k, (part, clock) in enumerate(zip(recordings, clocks, strict=True)):
        parts.append(
            _recording(f"trial {k} of {name}", part, False, clock, codes, period, bin_width)
        )
        bin_width = parts[0].origin.get("bin")
    return _joined(name, [_in_order_of(part, parts[0].names) for part in parts])


def _upright(name: str, whole: Trials) -> Trials:
    """Many channels may well have fewer samples. Time is the way in which the values run on."""
    count, width = whole.values.shape
    if whole.times is not None or width <= max(count, _FEW_CHANNELS):
        return whole
    doubt = (
        f"{name} has {count} samples of {width} channels; if time runs "
        f"along its rows, transpose it (--transpose). {_TRIALS_HINT}"
    )
    down, along = (np.nansum(np.abs(np.diff(whole.values, axis=axis))) for axis in (0, 1))
    runs_down = down * count * (width - 1) < 0.9 * along * (count - 1) * width
    if count <= _FEW_SAMPLES or (width > _MUCH_WIDER * count and not runs_down):
        raise InputError(doubt)
    return whole if runs_down else replace(whole, notes=(*whole.notes, f"The {doubt}"))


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
            "they must be recorded together, with equally many in each trial, or each have a time."
        )
    both = replace(
        source,
        values=np.hstack([source.values, target.values]),
        notes=tuple(dict.fromkeys(source.notes + target.notes)),
        warnings=source.warnings + target.warnings,
        origin=target.origin | source.origin,
    )
    if source.times is None and find_time:
        both = replace(both, times=target.times, time_unit=target.time_unit)
        if target.times is not None and not source.starts[1:].any():
            both = replace(both, order=target.order, starts=target.starts)
    return both


def _recording(
    name: str,
    series: Any,
    trials: Any,
    time: Any,
    codes: tuple[Any, ...],
    period: Any,
    bin_width: float | None,
) -> Trials:
    if isinstance(series, Recorded):
        given = recorded_trials(name, series, False)
    elif is_labelled(series):
        table = table_of(name, series, period, True, codes, bin_width)
        with in_python_terms(name):
            labels = _column(None if trials is False else trials)
            found = recorded(table, _column(time), labels, False)
        given = recorded_trials(name, found, True)
    elif isinstance(time, str) or isinstance(trials, str):
        raise InputError(f"{name} is no data frame, so time and trials cannot name its columns.")
    else:
        given = plain_trials(as_channels(name, series, codes))
    count = len(given.values)
    if time is not None:
        given = replace(given, timed_by_index=False, is_numbered=False)
    if _is_array(time):
        times, unit = as_times(time, count)
        given = replace(given, times=times, time_unit=unit)
    return _in_trials(given, as_labels(trials, count)) if _is_array(trials) else given


def plain_trials(values: Floats) -> Trials:
    order = np.arange(len(values))
    return Trials(values, order, order == 0)


def recorded_trials(name: str, found: Recorded, with_remarks: bool) -> Trials:
    """The command has already said what it read, and asks for no remarks."""
    table, time = found.table, found.time
    notes, warnings = remarks_on(table) if with_remarks else ((), ())
    given = plain_trials(as_channels(name, table.values))
    given = replace(given, names=names_of(table), notes=notes, warnings=warnings)
    if time:
        given = replace(
            given,
            times=as_times(time.values, len(table.values))[0],
            time_unit=found.time_unit,
            timed_by_index=time.column.labels_rows,
            epoch=time.epoch,
            is_numbered=time.reason == "increasing" and not (time.values % 1 > 0).any(),
        )
    if spikes := table.spikes:
        how = ", chosen from the data; bin_width (--bin-width) sets another" * spikes.is_chosen
        given = replace(
            given,
            notes=(*notes, f"The spikes are counted in bins of {spikes.width:g} s{how}."),
            spikes=replace(spikes, trains=tuple(spikes.trains[n - 1] for n in table.numbers)),
            origin={"bin": spikes.width},
        )
    return given if found.labels is None else _in_trials(given, found.labels)


def _in_trials(given: Trials, labels: Integers) -> Trials:
    order, starts = trial_order(labels, given.times)
    note = "The rows of the trials are interleaved, and are taken apart by their labels."
    notes = given.notes + (note,) * bool((np.diff(order) < 0).any())
    return replace(given, order=order, starts=starts, notes=notes)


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
    if widths[0] > max(*lengths, _FEW_CHANNELS) and parts[0].times is None:
        doubt = (
            f"Each trial of {name} has at most {max(lengths)} samples, of {widths[0]} channels; if "
            f"time runs along its rows, transpose it (--transpose). {_EPOCHS_HINT}"
        )
        if max(lengths) <= _FEW_SAMPLES:
            raise InputError(doubt)
        warnings += (doubt,)
    times = [part.times for part in parts if part.times is not None]
    firsts = np.cumsum([0, *lengths[:-1]])
    timed, said = len(times) == len(parts), (WHAT_WAS_FOUND, "The spikes")
    return replace(
        parts[0],
        values=np.concatenate([part.values for part in parts]),
        order=np.concatenate([p.order + first for p, first in zip(parts, firsts, strict=True)]),
        starts=np.concatenate([part.starts for part in parts]),
        times=np.concatenate(times) if timed else None,
        time_unit=parts[0].time_unit if timed else None,
        timed_by_index=timed and parts[0].timed_by_index,
        spikes=parts[0].spikes and replace(parts[0].spikes, trains=()),
        notes=tuple(
            dict.fromkeys(
                [*parts[0].notes, *(n for p in parts for n in p.notes if not n.startswith(said))]
            )
        ),
        warnings=warnings,
    )


def _listed(name: str, parts: Any) -> list[Any]:
    is_list = isinstance(parts, list | tuple) or (isinstance(parts, np.ndarray) and parts.ndim > 0)
    first = parts[0] if is_list and len(parts) else None
    if not (hasattr(first, "__len__") or isinstance(first, Recorded) or is_labelled(first)):
        raise InputError(f"With trials=True, {name} must be a list with one array for each trial.")
    return list(parts)
