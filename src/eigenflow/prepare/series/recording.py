"""A recording: samples in the order of time, which knows its gaps and the rows it came from."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.errors import InputError
from eigenflow.options import true_or_false
from eigenflow.prepare.series.clock import Clock, counting_clock, read_clock, runs_backwards
from eigenflow.prepare.series.trials import Trials
from eigenflow.sample.transform import Transform

_MOST_SAMPLES_PER_ROW = 10


@dataclass(frozen=True)
class Recording:
    """A stretch is a run of samples with no gap and no end of a trial in it."""

    values: Floats  # (M, c), with NaN where a value is missing
    periods: Floats  # of each channel; 0 if it does not wrap
    times: Floats
    time_step: float
    starts: Flags  # the first sample of each trial
    jumps: Flags  # the first sample after each jump of the time
    rows: Integers  # the input row of each sample; -1 for one that was filled in between rows
    row_count: int
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    scaling: Transform | None = None  # what was done to the channels, if they were standardized

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def present(self) -> Flags:
        return np.asarray(~np.isnan(self.values).any(axis=1))

    @cached_property
    def reach(self) -> Integers:
        """How many samples follow each in its stretch; -1 for a missing one."""
        last = np.append((self.starts | self.jumps | ~self.present)[1:], True)
        places = np.arange(len(self))
        ends = np.minimum.accumulate(np.where(last, places, len(self))[::-1])[::-1]
        return np.where(self.present, ends - places, -1)

    def trials(self) -> list[slice]:
        return _slices(self.starts)

    def channels(self, which: slice) -> Self:
        scaling = self.scaling and Transform(self.scaling.centre[which], self.scaling.scale[which])
        return replace(
            self, values=self.values[:, which], periods=self.periods[which], scaling=scaling
        )

    def noting(self, note: str) -> Self:
        return replace(self, notes=(*self.notes, note))

    def at(self, places: Floats | Integers) -> Floats:
        """The values at places in stretches: between samples, on the cubic through the nearest
        four, or at the end of a stretch on the line through two."""
        if places.dtype.kind == "i":
            return np.take(self.values, places.astype(np.int64, copy=False), axis=0)
        before, after = np.floor(places).astype(np.int64), np.ceil(places).astype(np.int64)
        start = self.values[before]
        if np.array_equal(before, after):
            return start
        share = (places - before)[:, None]
        rise = self.differences(start, self.values[after])
        values = start + share * rise
        inner = (before > 0) & (before < after) & (self.reach[before - 1] >= 3)
        index, share, rise = before[inner], share[inner], rise[inner]
        early = rise - self.differences(self.values[index - 1], self.values[index])
        late = self.differences(self.values[index + 1], self.values[index + 2]) - rise
        values[inner] += share * (share - 1) * ((2 - share) * early + (1 + share) * late) / 6
        return np.asarray(values)

    def differences(self, start: Floats, end: Floats) -> Floats:
        """From one array of samples to another, the shorter way round for an angle."""
        return _shorter_way(end - start, self.periods)


def _shorter_way(steps: Floats, periods: Floats) -> Floats:
    for channel in np.flatnonzero(periods):
        steps[..., channel] -= periods[channel] * np.round(steps[..., channel] / periods[channel])
    return steps


def make_recording(trials: Trials, periods: Floats, fill: bool) -> Recording:
    true_or_false("fill", fill)
    rows, clock, notes = _timed_rows(trials, periods)
    if (count := np.count_nonzero(clock.restarts)) > 1:
        notes.append(f"There are {count:,} trials, and no pair is made across their ends.")
    recording = Recording(
        trials.values[rows],
        periods,
        clock.times,
        clock.step,
        clock.restarts,
        clock.jumps,
        rows,
        len(trials.values),
        (*trials.notes, *notes),
        trials.warnings,
    )
    if not recording.present.any():
        raise InputError("Every row of the series has a missing value; leave out empty channels.")
    gaps = _describe_gaps(recording)
    if fill:
        return _filled(recording, clock.uneven, gaps)
    if gaps:
        recording = recording.noting(
            f"No delay vector spans a gap: {gaps}. To interpolate instead, use fill (--fill)."
        )
    if clock.uneven:
        steps = np.diff(clock.times)[~(clock.restarts | clock.jumps)[1:]]
        warning = (
            f"The time steps are uneven, from {steps.min():.3g} to {steps.max():.3g}, but delays "
            "count rows. To resample at even steps, use fill (--fill)."
        )
        return replace(recording, warnings=(*recording.warnings, warning))
    return recording


def _timed_rows(trials: Trials, periods: Floats) -> tuple[Integers, Clock, list[str]]:
    """The rows that have a time, in its order."""
    if trials.times is None:
        return trials.order, counting_clock(trials.starts), []
    notes = []
    rows = trials.order[~np.isnan(trials.times[trials.order])]
    if untimed := len(trials.times) - len(rows):
        notes.append(f"Rows without a time are left out: {untimed:,} of them.")
    labels = np.empty_like(trials.order)
    labels[trials.order] = np.cumsum(trials.starts)
    parts = [rows[part] for part in _slices(np.diff(labels[rows], prepend=0) != 0)]
    turned = [runs_backwards(trials.times[part]) for part in parts]
    if any(turned):
        notes.append("The latest row comes first, so the rows are read from the last up.")
        rows = np.concatenate([p[::-1] if t else p for p, t in zip(parts, turned, strict=True)])

    def moves(places: Integers) -> Floats:
        steps = _shorter_way(trials.values[rows[places]] - trials.values[rows[places - 1]], periods)
        return np.asarray(np.abs(steps).sum(axis=1))

    clock = read_clock(trials.times[rows], np.diff(labels[rows], prepend=0) != 0, moves)
    return rows, clock, [*notes, *clock.notes]


def _slices(starts: Flags) -> list[slice]:
    firsts = np.flatnonzero(starts).tolist()
    return [slice(a, b) for a, b in zip(firsts, [*firsts[1:], len(starts)], strict=True)]


def _describe_gaps(recording: Recording) -> str:
    kinds = []
    if missing := np.count_nonzero(~recording.present):
        kinds.append(f"{missing:,} {'row has' if missing == 1 else 'rows have'} a missing value")
    if jumps := int(np.count_nonzero(recording.jumps)):
        longest = np.diff(recording.times)[recording.jumps[1:]].max() / recording.time_step
        kinds.append(
            f"the time jumps in {jumps:,} place{'s' * (jumps > 1)}, by up to {longest:,.0f} steps"
        )
    return ", and ".join(kinds)


def _filled(recording: Recording, uneven: bool, gaps: str) -> Recording:
    """Linear interpolation within each trial. Values missing at its ends stay so."""
    if not gaps and not uneven:
        return recording
    trials = recording.trials()
    spans = sum(np.ptp(recording.times[trial]) for trial in trials)
    if spans / recording.time_step > _MOST_SAMPLES_PER_ROW * len(recording):
        raise InputError(
            f"Filling would make up over nine tenths of the series, as {gaps}. "
            "Leave out fill (--fill), and they stay gaps."
        )
    parts = [_filled_trial(recording, trial, uneven) for trial in trials]
    values, times, rows = (np.concatenate(each) for each in zip(*parts, strict=True))
    starts = np.concatenate([np.arange(len(part[0])) == 0 for part in parts])
    filled = replace(
        recording, values=values, times=times, rows=rows, starts=starts, jumps=np.zeros_like(starts)
    )
    if uneven:
        filled = filled.noting(f"The uneven times are resampled every {recording.time_step:.4g}.")
    return filled.noting(f"Gaps are filled by linear interpolation: {gaps}.") if gaps else filled


def _filled_trial(
    recording: Recording, trial: slice, uneven: bool
) -> tuple[Floats, Floats, Integers]:
    times, step = recording.times[trial], recording.time_step
    if uneven:
        places = (times - times[0]) / step
    else:
        strides = np.where(recording.jumps[trial][1:], np.rint(np.diff(times) / step), 1)
        places = np.concatenate([[0], np.cumsum(np.maximum(strides, 1))])
    grid = np.arange(int(places[-1]) + 1)
    rows = np.full(len(grid), -1, dtype=np.int64)
    rows[np.minimum(np.rint(places).astype(np.int64), grid[-1])] = recording.rows[trial]
    values = np.full((len(grid), len(recording.periods)), np.nan)
    for channel, period in enumerate(recording.periods.tolist()):
        given = recording.values[trial, channel]
        known = ~np.isnan(given)
        if known.any():
            heights = np.unwrap(given[known], period=period) if period else given[known]
            values[:, channel] = np.interp(grid, places[known], heights, np.nan, np.nan)
    return values, np.interp(grid, places, times), rows
