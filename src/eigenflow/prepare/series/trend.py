"""Taking the trend off a recording, putting its channels on one scale, and noticing a drift."""

from dataclasses import replace
from typing import Any

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.errors import InputError
from eigenflow.options import true_or_false, whole_number
from eigenflow.prepare.coordinates import STANDARDIZED, unit_spread
from eigenflow.prepare.series.recording import Recording

_LEAST_CYCLES = 6
_PEAK_OVER_NEIGHBOURS = 20
_STEADY_SWING = 1.3


def detrended(recording: Recording, detrend: Any) -> Recording:
    """Less a line through each trial, or less a centred mean of `detrend` samples."""
    if detrend is None or detrend is False:
        return recording
    straight = _straight_channels(recording, "detrend")
    values = recording.values.copy()
    if isinstance(detrend, str) and detrend == "linear":
        for trial in recording.trials():
            for channel in straight:
                values[trial, channel] -= _line(recording.times[trial], values[trial, channel])
        return replace(recording, values=values).noting("A linear trend is taken off.")
    if isinstance(detrend, str | bool):
        raise InputError(
            f"detrend is {detrend!r}; give 'linear', or the number of samples in a moving mean."
        )
    window = whole_number("detrend", detrend, 2)
    if window // 2 * 2 > recording.reach.max():
        raise InputError(
            f"A centred mean of {window:,} samples needs {window // 2 * 2 + 1:,} values in a row, "
            f"and the series has at most {recording.reach.max() + 1:,}; choose a smaller detrend."
        )
    values[:, straight] -= _moving_mean(recording, window)[:, straight]
    return replace(recording, values=values).noting(
        f"A centred mean of {window:,} samples is taken off, which leaves out {window // 2:,} "
        "at each end and on each side of a gap."
    )


def standardized_channels(recording: Recording, standardize: bool) -> Recording:
    """Whole channels are scaled, before the delays and a section's level are chosen on them."""
    if not true_or_false("standardize", standardize):
        return recording
    scaling = unit_spread(recording.values[recording.present], recording.periods)
    scaled = replace(recording, values=scaling(recording.values), scaling=scaling)
    return scaled.noting(STANDARDIZED.format("channel"))


def drift_warnings(recording: Recording) -> tuple[str, ...]:
    """Says so if the level of a channel varies more than the oscillation about it."""
    for channel in np.flatnonzero(recording.periods == 0).tolist():
        single = recording.channels(slice(channel, channel + 1))
        window = _cycle_length(single)
        if window is None:
            continue
        level = _moving_mean(single, window)[:, 0]
        known = ~np.isnan(level)
        if known.sum() < 2 * window:
            continue
        level, swing = level[known], (single.values[:, 0] - level)[known]
        # A slow oscillation, unlike a drift, comes back: its two halves have like means.
        first, second = np.array_split(level, 2)
        if level.std() > swing.std() and abs(first.mean() - second.mean()) > level.std():
            gaps = recording.jumps.any() or not recording.present.all()
            keyword, flag = (", fill=True", " --fill") if gaps else ("", "")
            # Taking the level off leaves a spiral where the swing grows with it.
            early, late = sorted(half.std() for half in np.array_split(swing, 2))
            remedy = (
                f", or take off its level with detrend={window}{keyword} (--detrend {window}{flag})"
            ) * bool(late < _STEADY_SWING * early)
            return (
                "The series drifts by more than it oscillates, which hides its loops from the "
                f"delays that were given. Leave the delays out{remedy}.",
            )
    return ()


def _straight_channels(recording: Recording, option: str) -> list[int]:
    if recording.periods.all():
        raise InputError(f"{option} does not apply to angles; leave out {option} or the period.")
    return [int(channel) for channel in np.flatnonzero(recording.periods == 0)]


def _line(times: Floats, heights: Floats) -> Floats:
    """The least-squares line through the heights that are known."""
    known = ~np.isnan(heights)
    if not known.any():
        return heights
    offsets, mean = times - times[known].mean(), heights[known].mean()
    spread = offsets[known] @ offsets[known]
    slope = offsets[known] @ (heights[known] - mean) / spread if spread else 0.0
    return np.asarray(mean + slope * offsets)


def _moving_mean(recording: Recording, window: int) -> Floats:
    """NaN where the window leaves its stretch. An even one gives half weight to its two ends."""
    half = window // 2
    centre = np.nanmean(recording.values, axis=0)
    sums = np.cumsum(np.nan_to_num(recording.values - centre), axis=0)
    sums = np.concatenate([np.zeros_like(sums[:1]), sums])
    firsts = np.flatnonzero(recording.reach >= 2 * half)
    lasts = firsts + 2 * half
    totals = sums[firsts + window] - sums[firsts] + sums[lasts + 1] - sums[lasts + 1 - window]
    means = np.full_like(recording.values, np.nan)
    means[firsts + half] = centre + totals / (2 * window)
    return means


def _cycle_length(single: Recording) -> int | None:
    """The period of the strongest line in the spectrum of the longest trial, if one stands out."""
    trial = max(single.trials(), key=lambda part: part.stop - part.start)
    known = single.present[trial]
    times, heights = single.times[trial][known], single.values[trial, 0][known]
    count = round(np.ptp(times) / single.time_step) + 1 if len(times) else 0
    if not 8 * _LEAST_CYCLES <= count <= 2 * len(times):
        return None
    even = np.interp(
        np.linspace(times[0], times[-1], count), times, heights - _line(times, heights)
    )
    power = np.abs(np.fft.rfft(even * np.hanning(count))) ** 2
    inner = np.arange(_LEAST_CYCLES, count // 4)
    peaks = inner[(power[inner] > power[inner - 1]) & (power[inner] >= power[inner + 1])]
    for peak in peaks[np.argsort(-power[peaks])[:5]].tolist():
        if power[peak] > _PEAK_OVER_NEIGHBOURS * np.median(power[peak // 2 : peak * 3 // 2 + 1]):
            near = np.arange(peak - 1, peak + 2)
            return round(count / float(np.average(near, weights=power[near])))
    return None
