"""From the caller's series to a recording: read, checked, and conditioned as was asked."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from eigenflow.prepare.series.recording import Recording, make_recording
from eigenflow.prepare.series.trend import detrended, drift_warnings, standardized_channels
from eigenflow.prepare.series.trials import Trials, join_trials, side_by_side, with_suspicions
from eigenflow.sample.checks import as_periods


@dataclass(frozen=True)
class Reading:
    """The arguments of `analyze_series` that say how a series is read."""

    trials: Any = False
    time: Any = None
    missing: Any = None
    fill: bool = False
    detrend: Any = None
    standardize: bool = False


@dataclass(frozen=True)
class Intake:
    """One series, or two side by side with the source's channels first."""

    recording: Recording
    sides: tuple[Trials, ...]  # as given, for their names, widths and unit of time
    reading: Reading


def read_series(series: Any, period: Any, reading: Reading) -> Intake:
    given = join_trials("series", series, reading.trials, reading.time, reading.missing, period)
    periods = as_periods(period, given.values.shape[1])
    recording = make_recording(with_suspicions("series", given, periods), periods, reading.fill)
    return Intake(_conditioned(recording, reading), (given,), reading)


def read_sides(
    source: Any, target: Any, source_period: Any, target_period: Any, reading: Reading
) -> Intake:
    trials, time, missing = reading.trials, reading.time, reading.missing
    first = join_trials("source", source, trials, time, missing, source_period)
    # A column that is named for the time or the trials need only be in the source.
    own_trials = True if trials is True else None
    second = join_trials("target", target, own_trials, None, missing, target_period)
    own = [
        as_periods(source_period, first.values.shape[1], "source_period"),
        as_periods(target_period, second.values.shape[1], "target_period"),
    ]
    both = side_by_side(
        with_suspicions("source", first, own[0]),
        with_suspicions("target", second, own[1]),
        trials is True,
        time is None,
    )
    recording = _conditioned(make_recording(both, np.concatenate(own), reading.fill), reading)
    return Intake(recording, (replace(first, time_unit=both.time_unit), second), reading)


def _conditioned(recording: Recording, reading: Reading) -> Recording:
    recording = standardized_channels(detrended(recording, reading.detrend), reading.standardize)
    return replace(recording, warnings=recording.warnings + drift_warnings(recording))
