"""The instants at which a recording is looked at, for a return map or a stroboscopic map.

An instant is a place among the samples, and may lie between two of one stretch.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.errors import InputError
from eigenflow.options import real_number
from eigenflow.prepare.series.extremes import find_maxima
from eigenflow.prepare.series.recording import Recording
from eigenflow.sample.cloud import PointCloud

EXTREMES = {"maxima": 1, "minima": -1}
# Noise makes a slow passage cross many times, so a passage must clear a band about the level.
_BAND_PER_DEVIATION = 0.2
_HALVINGS = 24
# A cubic is off by 3/128 of the fourth difference; an error in the instant adds a few times that.
_ERROR_PER_FOURTH_DIFFERENCE = 0.08
_APART = 4
_LONGEST_ORBIT = 64


@dataclass(frozen=True)
class Instants:
    places: Floats
    value: float | str  # the level of the section, the kind of extreme, or the forcing period
    name: str  # what one step of the map is, in messages
    note: str
    heights: Floats | None = None  # of the first channel, at its extremes


def section_instants(recording: Recording, section: Any) -> Instants:
    if isinstance(section, str) and section in EXTREMES:
        return _extremes(recording, section)
    return section_crossings(recording, section)


def _extremes(recording: Recording, kind: str) -> Instants:
    if recording.periods[0]:
        raise InputError(f"An angle has no {kind}; give the section as an angle.")
    sign = EXTREMES[kind]
    signal = np.where(recording.reach > 0, sign * recording.values[:, 0], np.nan)
    places, heights = find_maxima(signal)
    if len(places) < 2:
        raise InputError(
            f"The first channel has fewer than two {kind} that stand out from its noise; "
            "give a longer series, or leave out the section."
        )
    note = f"The section is at the {len(places):,} {kind} of the first channel, one for each turn."
    return Instants(places, kind, "return", note, sign * heights)


def section_crossings(recording: Recording, section: Any) -> Instants:
    """Where the first channel rises through a level. An angle passes it the way that it turns."""
    first = recording.channels(slice(0, 1))
    known, period = first.values[recording.present, 0], float(first.periods[0])
    level = _level(section, known, period)
    heights = first.differences(np.full(1, level), first.values)[:, 0]
    heights[~recording.present] = np.nan
    joined = recording.reach[:-1] >= 1
    falling = False
    if period:
        turns = first.differences(first.values[:-1], first.values[1:])[joined, 0]
        falling = bool(turns.sum() < 0)
        heights *= -1 if falling else 1
        joined &= ~(np.abs(np.diff(heights)) > period / 2)
    rises = np.flatnonzero(joined & (heights[:-1] < 0) & (heights[1:] >= 0))

    band = _BAND_PER_DEVIATION * float(np.nanstd(heights))
    band = min(band, abs(np.nanmin(heights)) / 2, abs(np.nanmax(heights)) / 2)
    outside = np.flatnonzero(np.abs(heights) >= band)
    passages = (heights[outside[:-1]] < 0) & (heights[outside[1:]] >= 0)
    firsts = np.searchsorted(rises, outside[:-1][passages])
    lasts = np.searchsorted(rises, outside[1:][passages]) - 1
    rises = rises[((firsts + lasts) // 2)[firsts <= lasts]]

    verb = "falls" if falling else "rises"
    if len(rises) < 2:
        raise InputError(
            f"The first channel {verb} through {level:.6g} fewer than twice; choose a section "
            f"well within its range, {known.min():.6g} to {known.max():.6g}."
        )
    places = _crossings(first, rises, level, falling)
    note = (
        f"The section is where the first channel {verb} through {level:.6g}, "
        f"which it does {len(places):,} times."
    )
    return Instants(places, level, "return", note)


def forcing_instants(recording: Recording, forcing_period: Any, timed: bool) -> Instants:
    """Once in each period, at the phase of the first sample."""
    period = real_number("forcing_period", forcing_period)
    samples = period / recording.time_step if timed else period
    length = (
        f"{period:.6g} in the units of the time, or {samples:.6g}" if timed else f"{period:.6g}"
    )
    if not 1 <= samples < len(recording):
        raise InputError(
            f"The forcing period is {length} samples; "
            f"give one between 1 sample and the {len(recording):,} of the series."
        )
    phases = (recording.times - recording.times[0]) / (
        period if timed else period * recording.time_step
    )
    # A period that is a whole number of samples should hit them, in spite of rounding.
    phases = np.where(np.abs(phases - np.rint(phases)) < 1e-9, np.rint(phases), phases)
    turns = np.ceil(phases)
    on = np.flatnonzero(recording.present & (turns == phases))
    passed = (recording.reach[:-1] >= 1) & (phases[:-1] < turns[:-1]) & (turns[:-1] < phases[1:])
    before = np.flatnonzero(passed)
    between = before + (turns - phases)[before] / (phases[before + 1] - phases[before])
    places = np.sort(np.concatenate([on, between]))
    note = f"The series is looked at once in each forcing period, {length} samples."
    return Instants(places, period, "forcing period", note)


def first_copies(recording: Recording, vectors: Floats, periods: Floats) -> Integers | None:
    """If interpolated vectors are a few points that repeat, the first copy of each; else None.

    The errors of interpolation repeat too, and would pass for an orbit of a longer period.
    """
    steps = recording.differences(recording.values[:-1], recording.values[1:])
    fourth = np.linalg.norm(np.diff(steps, 3, axis=0), axis=1)[recording.reach[:-4] >= 4]
    delay_count = -(-len(periods) // len(recording.periods))
    error = _ERROR_PER_FOURTH_DIFFERENCE * fourth.max(initial=0) * np.sqrt(delay_count)
    cloud = PointCloud(vectors, periods)
    copies = np.full(len(vectors), -1, dtype=np.int64)
    for _ in range(min(_LONGEST_ORBIT, len(vectors) // 2)):
        first = int(copies.argmin())
        distances = cloud.distances_to(np.array([first]), vectors)
        if ((error < distances) & (distances < _APART * error)).any():
            return None
        copies[distances <= error] = first
        if copies.min() >= 0:
            return copies
    return None


def _crossings(channel: Recording, before: Integers, level: float, falling: bool) -> Floats:
    """By bisection, each within the step that follows a sample."""
    places = before.astype(np.float64) + 0.5
    for halving in range(2, _HALVINGS):
        heights = channel.differences(np.full(1, level), channel.at(places))[:, 0]
        places += np.where((heights < 0) != falling, 1, -1) * 0.5**halving
    return places


def _level(section: Any, known: Floats, period: float) -> float:
    if isinstance(section, str) and section == "mean":
        if period:
            raise InputError("An angle has no mean to cut at; give the section as an angle.")
        return float(known.mean())
    if isinstance(section, str | bool) or not np.isfinite(real_number("section", section)):
        raise InputError(
            f"section is {section!r}; give a level of the first channel, or 'mean', "
            "or else 'maxima' or 'minima'."
        )
    return float(section)
