"""Whether two angles keep step at n:m, and by more than the steadiness of their own rhythms."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.circular.chart import TURN

Arrows = NDArray[np.complex128]

_MOST_TURNS = 8
_FEWEST_ROWS = 16
_LEAST_STRENGTH = 0.5
_LEAST_CORRELATION = _LEAST_STRENGTH**2  # what that strength gives for rows in no order
# Closer agreement adds no evidence: two clean clocks have it too.
_MOST_CORRELATION = 0.98
# In standard deviations. A few lags are tried, for the best of many ratios.
_LEAST_EVIDENCE = 3.7
# The recording must leave at most this share of the misfit that any distant shift leaves.
_MOST_MISFIT = 0.8
_ARCS = 4
_LEAST_SHARE_OF_ARC = 0.25
_LAG_FACTOR = 3
_LAGS_PER_RECORDING = 8


@dataclass(frozen=True)
class Locking:
    ratio: tuple[int, int]  # the turns of the source, and those of the target in the same time
    strength: float
    is_shown: bool  # if not, two independent rhythms as steady as these would keep step too


def find_locking(
    source: Floats, target: Floats, stretches: Integers, degree: int | None
) -> Locking | None:
    """The angles are evenly spaced in time, with NaN in gaps. `stretches` changes at each gap.
    `degree` is one more ratio to try, 1:degree."""
    present = ~np.isnan(source + target)
    if np.count_nonzero(present) < _FEWEST_ROWS:
        return None
    # An oscillator may linger on a part of its loop. Ranks give the angle that runs evenly in time.
    versions = [(source, target), (by_rank(source, present), by_rank(target, present))]
    fits = [_best_ratio(first[present], second[present], degree) for first, second in versions]
    (strength, n, m), (first, second) = max(zip(fits, versions, strict=True), key=lambda f: f[0])
    if strength < _LEAST_STRENGTH or not _closes(versions[1][0], first, second, present, n, m):
        return None
    arrows = np.exp(1j * m * np.nan_to_num(first)), np.exp(1j * n * np.nan_to_num(second))
    lags = _LAG_FACTOR ** np.arange(
        int(math.log(len(source) / _LAGS_PER_RECORDING, _LAG_FACTOR)) + 1
    )
    is_shown = any(
        _wander_together(*arrows, present[:-lag] & (stretches[lag:] == stretches[:-lag]), lag)
        for lag in lags.tolist()
    )
    return Locking((n, abs(m)), strength, is_shown)


def by_rank(angles: Floats, present: Flags) -> Floats:
    known = np.sort(angles[present])
    return np.where(present, TURN * np.searchsorted(known, angles) / len(known), np.nan)


def _best_ratio(source: Floats, target: Floats, degree: int | None) -> tuple[float, int, int]:
    """The greatest covariance of exp(i m source) and exp(i n target), with its n and signed m."""
    ns = np.arange(1, _MOST_TURNS + 1)
    ms = np.union1d(ns, [degree or 1])
    ms = np.r_[ms, -ms]
    first, second = np.exp(1j * np.outer(ms, source)), np.exp(-1j * np.outer(target, ns))
    strengths = np.abs((first - first.mean(axis=1, keepdims=True)) @ second) / len(source)
    strengths[np.gcd.outer(ms, ns) > 1] = 0
    row, column = np.unravel_index(strengths.argmax(), strengths.shape)
    return float(strengths[row, column]), int(ns[column]), int(ms[row])


def _closes(even: Floats, source: Floats, target: Floats, present: Flags, n: int, m: int) -> bool:
    """Whether the rows go all along the curve of n:m, on which each angle of the source has n
    images. A map with a jump follows one of these only. `even` is the source by rank."""
    offsets = (m * source - n * target)[present]
    whole = np.rint((offsets - np.angle(np.exp(1j * offsets).sum())) / TURN).astype(np.int64)
    cells = whole % n * _ARCS + (even[present] / TURN * _ARCS).astype(np.int64)
    counts = np.bincount(cells, minlength=n * _ARCS)
    return bool(counts.min() >= _LEAST_SHARE_OF_ARC * counts.mean())


def _wander_together(first: Arrows, second: Arrows, usable: Flags, lag: int) -> bool:
    """Whether the two run early and late together, over `lag` rows.

    The surrogates are all shifts of one side in time, which keep both rhythms. The spread of their
    correlations says how many independent observations the recording is worth (Bartlett 1935).
    """
    if np.count_nonzero(usable) < _FEWEST_ROWS // 2:
        return False
    gains = [each[lag:] * each[:-lag].conj() for each in (first, second)]
    own, other = (np.where(usable, each - each[usable].mean(), 0) for each in gains)
    norm = float(np.linalg.norm(own) * np.linalg.norm(other))
    # Below this, what varies is rounding.
    if norm < 1e-12 * len(own):
        return False
    correlations = _shifted_products(own, other) / norm
    found = min(float(correlations[0]), _MOST_CORRELATION)
    if found < _LEAST_CORRELATION:
        return False
    worth = np.count_nonzero(usable) / float((correlations**2).sum())
    overlaps = _shifted_products(usable, usable) / np.count_nonzero(usable)
    shifts = np.abs(np.fft.fftfreq(len(correlations), 1 / len(correlations)))
    distant = (shifts >= len(own) / 4) & (overlaps >= 0.4)
    rival = (correlations[distant] / overlaps[distant]).max(initial=0)
    evidence = math.atanh(found) * math.sqrt(max(worth - 3, 0))
    return bool(evidence >= _LEAST_EVIDENCE and 1 - found <= _MOST_MISFIT * (1 - rival))


def _shifted_products(first: Arrows | Flags, second: Arrows | Flags) -> Floats:
    """For every shift, padded so that no end meets a beginning: that jump would unlock clocks."""
    size = 1 << (2 * len(first) - 1).bit_length()
    return np.asarray(np.fft.ifft(np.fft.fft(first, size) * np.fft.fft(second, size).conj()).real)
