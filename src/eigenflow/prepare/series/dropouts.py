"""Stretches in which an instrument plainly failed, made into gaps.

A signal may rightly rest in every turn. So a stretch counts only if it is several times as long
as any like it, and as the signal takes to swing, and if the signal is as usual on both sides.
"""

from dataclasses import replace

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.prepare.series.trials import Trials
from eigenflow.tables.phrases import listed

_SHORTEST_BLOCK, _LEAST_BLOCKS = 8, 16
_SEVERAL = 4
_MOST_DROPOUTS = 3
_MOST_SHARE, _MOST_SHARE_OF_MANY = 0.45, 0.25
# Of the usual range, what is left to the noise of a dropout; and to anything smooth.
_NOISE, _RIPPLE = 1 / 4, 1 / 20
_FAR = 2  # usual ranges
_FEW_CHANNELS = 6


def without_dropouts(name: str, trials: Trials, periods: Floats) -> Trials:
    """An angle may rest anywhere, and one cell of many may fall silent: neither is a failure."""
    straight = np.flatnonzero(periods == 0)
    if len(straight) > _FEW_CHANNELS:
        signals = [trials.values @ (periods == 0)]
    else:
        signals = [trials.values[:, channel] for channel in straight]
    found = {part for each in signals for part in _dropouts(each[trials.order], trials.starts)}
    if not found:
        return trials
    values, lost = trials.values.copy(), np.zeros(len(trials.order), dtype=bool)
    for first, end in found:
        lost[first:end] = True
    if lost.mean() > _MOST_SHARE:
        return trials
    values[trials.order[lost]] = np.nan
    places = [f"{trials.order[a]:,} to {trials.order[b - 1]:,}" for a, b in _runs(lost)]
    note = (
        f"The {name} is flat, or far off its level, in rows {listed(places)}, unlike anywhere "
        "else. That is taken for a dropout, and treated as a gap."
    )
    return replace(trials, values=values, notes=(*trials.notes, note))


def _dropouts(signal: Floats, starts: Flags) -> list[tuple[int, int]]:
    """Looks at ever longer blocks. The shortest that show a dropout place it best."""
    size, lows, highs, means = 1, signal, signal, signal
    found: list[tuple[int, int]] = []
    while len(means) >= 2 * _LEAST_BLOCKS:
        end, size = len(means) // 2 * 2, 2 * size
        lows = np.minimum(lows[:end:2], lows[1:end:2])
        highs = np.maximum(highs[:end:2], highs[1:end:2])
        means = (means[:end:2] + means[1:end:2]) / 2
        if size >= _SHORTEST_BLOCK:
            parts = _among(signal, starts, size, highs - lows, means)
            if size == _SHORTEST_BLOCK:
                parts += _far_off(starts, size, highs - lows, means)
            for a, b in parts:
                found += [(a, b)] * (not any(a < d and c < b for c, d in found))
    return found


def _among(
    signal: Floats, starts: Flags, size: int, ranges: Floats, means: Floats
) -> list[tuple[int, int]]:
    known = ~np.isnan(means)
    if not known.any() or not (usual := np.median(ranges[known])) > 0:
        return []
    offsets = np.abs(means - np.median(means[known]))
    odd = (ranges <= _NOISE * usual) | (offsets > usual)
    runs = _outstanding(_runs(odd), len(odd))
    if not runs:
        return []
    rest = signal[: len(odd) * size][np.repeat(known & ~odd, size)]
    low, high = np.quantile(rest, [0.1, 0.9]) if len(rest) else (0, np.inf)
    if usual < (high - low) / 2:  # a block is shorter than a swing
        return []
    is_usual = (ranges >= usual / 2) & (offsets <= usual / 2)
    found = []
    for first, end in runs:
        # The block on each side holds the edge.
        beside = [k for k in (first - 2, end + 1) if 0 <= k < len(odd) and known[k]]
        start, stop = max(first - 1, 0) * size, (end + 1) * size
        stretch = signal[first * size : end * size]
        # Counts rest at 0 all the time, and a clipped wave at its limit.
        is_home = np.mean(rest == np.median(stretch)) > 1 / _SEVERAL
        is_flat = not is_home and _is_flat(stretch, size, ranges[first:end] / usual)
        # Another trial, or the rest of the recording, may well have another level.
        is_away = len(beside) == 2 and not starts[start:stop].any()
        # A baseline that only wanders is not so far off, so soon after it was as usual.
        is_away = is_away and np.median(offsets[first:end]) > _FAR * usual
        if beside and is_usual[beside].all() and (is_flat or is_away):
            found.append((start, stop if end + 1 < len(odd) else len(signal)))
    return found


def _far_off(starts: Flags, size: int, ranges: Floats, means: Floats) -> list[tuple[int, int]]:
    """Brief stretches, even shorter than a swing, that lie far outside the range of the rest."""
    known = ~np.isnan(means)
    if not known.any():
        return []
    offsets = np.abs(means - np.median(means[known]))
    reach = np.quantile((offsets + ranges / 2)[known], 0.85)
    far = offsets > _SEVERAL * reach
    runs = _outstanding(_runs(far), len(far)) if reach > 0 and far.any() else []
    near = np.flatnonzero(~(offsets > reach))
    found = []
    for first, end in runs:
        # The edges are shorter than the stretch, or it is a swell and no failure.
        before, after = near[near < first][-1:], near[near >= end][:1]
        if len(before) and len(after) and after[0] - before[0] < _FAR * (end - first):
            start, stop = int(before[0]) * size, int(after[0] + 1) * size
            found += [(start, stop)] * (not starts[start:stop].any())
    return found


def _runs(marked: Flags) -> Integers:
    return np.flatnonzero(np.diff(marked, prepend=False, append=False)).reshape(-1, 2)


def _outstanding(every: Integers, count: int) -> list[list[int]]:
    """The few that are several times as long as any other, unless they come in turn."""
    longest = np.argsort(every[:, 0] - every[:, 1], kind="stable")[: _MOST_DROPOUTS + 1]
    runs: list[list[int]] = every[longest].tolist()
    lengths = [end - first for first, end in runs] + [1]
    for k in range(min(len(runs), _MOST_DROPOUTS), 0, -1):
        if lengths[k - 1] >= _SEVERAL * lengths[k]:
            in_turn = k > 2 and _come_in_turn(sorted(runs[:k]), count)
            too_much = k > 1 and sum(lengths[:k]) > _MOST_SHARE_OF_MANY * count
            return [] if in_turn or too_much else runs[:k]
    return []


def _come_in_turn(runs: list[list[int]], count: int) -> bool:
    """Whether they are evenly spaced, and leave no room for one more that is missing."""
    middles = np.mean(runs, axis=1)
    waits = np.diff(middles)
    is_even = np.ptp(waits) < waits.mean() / _SEVERAL
    is_alike = np.ptp(np.diff(runs)) < np.diff(runs).mean() / _SEVERAL
    return bool(is_even and is_alike and max(middles[0], count - middles[-1]) < waits.mean())


def _is_flat(stretch: Floats, size: int, ranges: Floats) -> bool:
    """A rhythm that goes on more softly is not flat. Noise moves as far in a step as in many."""
    is_noise = np.diff(stretch).std() > np.median(stretch.reshape(-1, size).std(axis=1))
    return bool(np.median(ranges) <= (_NOISE if is_noise else _RIPPLE))
