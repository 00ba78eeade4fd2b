"""The maxima of a signal: one for each turn, between samples, and none that noise made."""

from math import comb

import numpy as np

from eigenflow.arrays import Floats, Integers

# A turn rises and falls by more than this share of the signal's spread; less is a ripple on it.
LEAST_SWING = 0.05
# And by more than this many deviations of the noise: the range of some thousand normal values.
NOISE_SWING = 7.0
# A quartic follows a wave's crest over a third of a turn, to a thousandth of its height.
_DEGREE = 4
_WIDEST_WINDOW = 1 / 3
_MOST_SAMPLES_IN_WINDOW = 513


def find_maxima(signal: Floats) -> tuple[Floats, Floats]:
    """The place of each among the samples, and its height. No turn spans a NaN."""
    known = signal[np.isfinite(signal)]
    if len(known) <= _DEGREE or not np.ptp(known):
        return np.empty(0), np.empty(0)
    spread = float(np.ptp(np.quantile(known, [0.01, 0.99])) or np.ptp(known))
    smooth, noise = _smoothed(signal, _noise(signal), spread)
    # A wave of a few samples passes for noise, but no noise accounts for half of the spread.
    swing = np.clip(NOISE_SWING * noise, LEAST_SWING * spread, spread / 2)
    return _between_samples(smooth, crests_of(smooth, float(swing)))


def _noise(signal: Floats) -> float:
    """The deviation of white noise, from differences in which a smooth signal leaves nothing."""
    order = 2 * _DEGREE
    steps = np.abs(np.diff(signal, order))
    steps = steps[np.isfinite(steps)]
    return float(np.median(steps) / 0.6745 / comb(2 * order, order) ** 0.5) if len(steps) else 0.0


def _smoothed(signal: Floats, noise: float, spread: float) -> tuple[Floats, float]:
    """By the widest Savitzky-Golay filter that takes off no more than noise; and the noise left."""
    crests = crests_of(signal, spread / 2)
    turn = np.median(np.diff(crests)) if len(crests) > 1 else 0
    best, left, half = signal, noise, _DEGREE
    while 2 * half + 1 <= min(_WIDEST_WINDOW * turn, _MOST_SAMPLES_IN_WINDOW):
        weights = np.linalg.pinv(np.vander(np.linspace(-1, 1, 2 * half + 1), _DEGREE + 1))[-1]
        smooth = np.convolve(np.pad(signal, half, constant_values=np.nan), weights, "valid")
        taken = (signal - smooth)[np.isfinite(smooth)]
        if not len(taken) or taken.std() > 1.1 * noise:
            break
        best, left, half = smooth, noise * float(np.linalg.norm(weights)), 2 * half
    return best, left


def crests_of(signal: Floats, swing: float) -> Integers:
    """The highest sample between each rise by `swing` and the next fall by as much."""
    steps = np.diff(signal, prepend=np.nan, append=np.nan)
    known = np.isfinite(signal)
    bends = np.flatnonzero(~(steps[:-1] * steps[1:] > 0) & (known | np.roll(known, 1)))
    crests, low, high, top = [], np.inf, -np.inf, -1
    for place, value in zip(bends.tolist(), signal[bends].tolist(), strict=True):
        if value != value:
            low, top = np.inf, -1
        elif top < 0:
            if value < low:
                low = value
            elif value > low + swing:
                high, top = value, place
        elif value > high:
            high, top = value, place
        elif value < high - swing:
            crests.append(top)
            low, top = value, -1
    return np.array(crests, dtype=np.int64)


def _between_samples(signal: Floats, crests: Integers) -> tuple[Floats, Floats]:
    """The top of the quartic through five samples, or of a parabola where a stretch ends."""
    offsets = np.arange(-2, 3)
    near = np.pad(signal, 2, constant_values=np.nan)[crests[:, None] + 2 + offsets]
    for outer, (first, second, third) in ((0, (1, 2, 3)), (4, (3, 2, 1))):
        parabola = 3 * (near[:, first] - near[:, second]) + near[:, third]
        near[:, outer] = np.where(np.isnan(near[:, outer]), parabola, near[:, outer])
    shifts = np.linspace(-0.6, 0.6, 121)
    curves = near @ (np.vander(shifts, 5) @ np.linalg.inv(np.vander(offsets))).T
    return crests + shifts[curves.argmax(axis=1)], curves.max(axis=1)
