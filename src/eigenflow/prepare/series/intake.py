"""From the caller's series to a recording: read, checked, and conditioned as was asked."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.errors import InputError
from eigenflow.prepare.labelled import check_bin_width
from eigenflow.prepare.series.alignment import Side, aligned, share_rows
from eigenflow.prepare.series.dropouts import without_dropouts
from eigenflow.prepare.series.recording import Recording, make_recording
from eigenflow.prepare.series.trend import detrended, drift_warnings, standardized_channels
from eigenflow.prepare.series.trials import Trials, join_trials, side_by_side, with_suspicions
from eigenflow.sample.checks import as_periods
from eigenflow.sample.origin import Origin


@dataclass(frozen=True)
class Reading:
    """The arguments of `analyze_series` that say how a series is read."""

    trials: Any = False
    time: Any = None
    missing: Any = None
    fill: bool = False
    detrend: Any = None
    standardize: bool = False
    bin_width: float | None = None
    fixed_delays: bool = False  # the caller gave them, so a drift is theirs to take off


@dataclass(frozen=True)
class Intake:
    """One series, or two side by side with the source's channels first."""

    recording: Recording
    sides: tuple[Trials, ...]  # as given, for their names, widths and unit of time
    reading: Reading

    @property
    def origin(self) -> Origin:
        """The keys "bin" and "aligned", where they apply."""
        return self.sides[0].origin | self.sides[-1].origin


def read_series(series: Any, period: Any, reading: Reading) -> Intake:
    check_bin_width(reading.bin_width, series)
    given = _joined("series", series, period, reading)
    periods = as_periods(period, given.values.shape[1])
    recording = make_recording(_checked("series", given, periods), periods, reading.fill)
    return Intake(_conditioned(recording, reading), (given,), reading)


def read_sides(
    source: Any, target: Any, source_period: Any, target_period: Any, reading: Reading
) -> Intake:
    check_bin_width(reading.bin_width, source, target)
    first = _joined("source", source, source_period, reading)
    second = _target(target, target_period, reading)
    own = [
        as_periods(source_period, first.values.shape[1], "source_period"),
        as_periods(target_period, second.values.shape[1], "target_period"),
    ]
    first, second = _checked("source", first, own[0]), _checked("target", second, own[1])
    # Times that the caller hands over are those of both, if they fit both.
    named = reading.time is None or isinstance(reading.time, str)
    if (named or len(first.values) != len(second.values)) and not share_rows(first, second):
        first, second = aligned(Side("source", first, own[0]), Side("target", second, own[1]), True)
    both = side_by_side(first, second, reading.trials is True, reading.time is None)
    recording = _conditioned(make_recording(both, np.concatenate(own), reading.fill), reading)
    return Intake(recording, (replace(first, time_unit=both.time_unit), second), reading)


def _joined(name: str, series: Any, period: Any, reading: Reading) -> Trials:
    trials, time, missing = reading.trials, reading.time, reading.missing
    return join_trials(name, series, trials, time, missing, period, reading.bin_width)


def _target(target: Any, period: Any, reading: Reading) -> Trials:
    """A column that is named for the time or the trials need only be in the source."""
    plain = True if reading.trials is True else None
    time = reading.time if isinstance(reading.time, str) else None
    trials = reading.trials if isinstance(reading.trials, str) else plain
    ways = [(time, trials), (time, plain), (None, trials), (None, plain)]
    *tried, last = dict.fromkeys(ways)
    for own_time, own_trials in tried:
        with suppress(InputError):
            return _joined(
                "target", target, period, replace(reading, time=own_time, trials=own_trials)
            )
    return _joined("target", target, period, replace(reading, time=last[0], trials=last[1]))


def _checked(name: str, given: Trials, periods: Floats) -> Trials:
    return with_suspicions(name, without_dropouts(name, given, periods), periods)


def _conditioned(recording: Recording, reading: Reading) -> Recording:
    recording = standardized_channels(detrended(recording, reading.detrend), reading.standardize)
    drift = drift_warnings(recording) if reading.fixed_delays else ()
    return replace(recording, warnings=recording.warnings + drift)
