"""A recording as a few signals at even times, and at each halving of its rate."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.sample.signal import Signal, Tuning

MOST_SIGNALS = 8  # principal components; a rhythm takes two, and each strong harmonic two more
TAIL = 0.005  # the share of the values at each end of their range that may be glitches
SHORT_GAP = 20  # steps that are always bridged, however short the runs between gaps are
_BINOMIAL = np.array([1, 4, 6, 4, 1]) / 16  # its variance is 1
_ROWS_FOR_SCALES = 50_000
SPIKY = 1.6  # the root mean square of the bends over their mean; Gaussian noise has 1.25
_FEWEST_FOR_SPIKES = 128
_PARTS_FOR_SPIKES = 5  # of which most must be spiky: the two ends, or an artefact, are not enough
SKEWED = 2.2  # high values over the median; a symmetric signal that is never negative has 2 at most


@dataclass(frozen=True)
class Grid:
    """Stretches lie end to end. Within one, time runs on, and a gap is bridged at weight 0."""

    values: NDArray[Any]  # (n, signals)
    weights: Floats
    stretch: Integers  # of each point, rising from 0
    spacing: float = 1  # in time steps of the recording

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def bounds(self) -> Integers:
        """Where each stretch starts, and where the last ends."""
        return np.searchsorted(self.stretch, np.arange(self.stretch[-1] + 2))

    @cached_property
    def variance(self) -> float:
        squares = np.einsum("n,ns,ns->", self.weights, self.values, self.values)
        return float(squares / self.weights.sum())

    @cached_property
    def halved(self) -> Self:
        from scipy.ndimage import correlate1d

        def smooth(array: NDArray[Any]) -> NDArray[Any]:
            return np.array(correlate1d(array, _BINOMIAL, axis=0, mode="constant")[::2])

        weights = smooth(self.weights)
        values = smooth(self.values * self.weights[:, None]) / np.maximum(weights, 1e-9)[:, None]
        return type(self)(values, weights, self.stretch[::2], 2 * self.spacing)

    def coarsest(self, spacing: float) -> Self:
        """The halving whose spacing is the widest up to this."""
        return self.halved.coarsest(spacing) if 2 * self.spacing <= spacing else self


def spikes(grid: Grid, spacing: float) -> Grid:
    """How sharply the signals bend, at one scale. A train of spikes has nearly all of its power in
    high harmonics, but this has most at the rate of the spikes."""
    from scipy.ndimage import correlate1d

    coarse = grid.coarsest(spacing)
    bends = correlate1d(coarse.values, [1, -2, 1], axis=0, mode="nearest")
    sharpness = np.sqrt(np.einsum("ns,ns->n", bends, bends))
    _take_off_lines(sharpness, coarse.stretch)
    return Grid(sharpness[:, None], coarse.weights, coarse.stretch, coarse.spacing)


def spikiest_scale(grid: Grid) -> float:
    """The spacing at which the bends are the most unequal; 0 if they are like those of noise."""
    best, most, rounding = 0.0, SPIKY, 1e-7 * np.sqrt(grid.variance) + 1e-300
    while len(grid) > _FEWEST_FOR_SPIKES:
        bends = np.linalg.norm(np.diff(grid.values[:_ROWS_FOR_SCALES], 2, axis=0), axis=1)
        parts = np.array_split(bends + rounding, _PARTS_FOR_SPIKES)
        inequality = np.median([np.sqrt(np.mean((part / part.mean()) ** 2)) for part in parts])
        if inequality > most:
            best, most = grid.spacing, inequality
        grid = grid.halved
    return best


@dataclass(frozen=True)
class Signals:
    grid: Grid
    known: Flags  # which samples of the recording are on the grid
    places: Floats  # of those
    roots: Flags  # see `Tuning`
    mixing: Floats

    @cached_property
    def spike_scale(self) -> float:
        return spikiest_scale(self.grid)


def even_signals(recording: Signal, tuning: Tuning | None = None) -> Signals:
    """Each stretch loses its linear trend. Without a `tuning`, all channels get the same weight."""
    missing = np.isnan(recording.values)
    known = missing.mean(axis=1) <= 0.5 if missing.any() else np.ones(len(missing), dtype=bool)
    places, stretch = _places(recording, known)
    angles = np.flatnonzero(recording.periods)
    columns = list(recording.values.T if known.all() else recording.values[known].T)
    roots = tuning.roots if tuning else (recording.periods == 0) & list(map(_is_skewed, columns))
    for channel in np.flatnonzero(roots):
        columns[channel] = np.sqrt(np.maximum(columns[channel], 0))
    for channel in angles:
        angle = 2 * np.pi * columns[channel] / recording.periods[channel]
        columns[channel] = np.cos(angle)
        columns.append(np.sin(angle))

    points = np.arange(len(stretch), dtype=np.float64)
    is_even = len(places) == len(points) and np.array_equal(places, points)
    weights = np.ones(len(points))
    if not is_even:
        after = np.searchsorted(places, points).clip(1, len(places) - 1)
        weights *= np.minimum(abs(places[after] - points), abs(points - places[after - 1])) < 1
    values = np.zeros((len(points), len(columns)), order="F")
    for column, out in zip(columns, values.T, strict=True):
        given = ~np.isnan(column)
        if is_even and given.all():
            out[:] = _without_glitches(column)
        elif given.any():
            out[:] = np.interp(points, places[given], _without_glitches(column[given]))
        _take_off_lines(out, stretch)
    mixing = tuning.mixing if tuning else _mixing(values, angles)
    return Signals(Grid(np.dot(values, mixing), weights, stretch), known, places, roots, mixing)


def _is_skewed(column: Floats) -> bool:
    """As counts and populations are, whose swings grow with their level. Not so a clipped wave."""
    some = column[:: len(column) // _ROWS_FOR_SCALES + 1]
    if np.isnan(some).all() or np.nanmin(column) < 0:
        return False
    least, low, middle, high = np.nanquantile(some, [0, 0.25, 0.5, 0.95])
    return bool(least < low and high > SKEWED * middle)


def _places(recording: Signal, known: Flags) -> tuple[Floats, Integers]:
    """The place of each known sample on the grid, and the stretch of each point of the grid."""
    steps = np.diff(recording.steps[known])
    whole = np.rint(steps)
    if np.abs(steps - whole).max(initial=0) < 0.5 and np.mean(abs(steps - whole) > 0.25) < 0.1:
        steps = np.maximum(whole, 1)  # the times are even, but rounded
    run = (len(steps) + 1) / (np.count_nonzero(steps > SHORT_GAP) + 1)
    breaks = (np.diff(np.cumsum(recording.starts)[known]) > 0) | (steps > max(run, SHORT_GAP))
    places = np.concatenate([[0], np.cumsum(np.where(breaks, 1, steps))])
    firsts = np.ceil(places[1:][breaks] - 0.5).astype(np.int64)
    lengths = np.diff(firsts, prepend=0, append=round(places[-1]) + 1)
    return places, np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)


def _without_glitches(column: Floats) -> Floats:
    """Cut off at one range beyond the range of nearly all values, in units of the largest."""
    ordered = np.sort(column[:: len(column) // _ROWS_FOR_SCALES + 1])
    tail = min(int(TAIL * len(ordered)) + 1, len(ordered) - 1)
    low, high = ordered[tail], ordered[-1 - tail]
    cut = column.clip(2 * low - high, 2 * high - low) if low < high else column
    return np.asarray(cut - ordered[len(ordered) // 2])


def _take_off_lines(signal: Floats, stretch: Integers) -> None:
    before = float(np.abs(signal).max())
    for part in np.split(signal, np.flatnonzero(np.diff(stretch)) + 1):
        times = np.linspace(-1, 1, len(part))
        taper = (1.001 - times**2) ** 2  # or the ends of a wave would tilt the line
        part -= taper @ part / taper.sum()
        taper *= times
        part -= times * (taper @ part / (taper @ times))
    if np.abs(signal).max() < 1e-7 * before:  # what rounding leaves of a line is periodic
        signal[:] = 0


def _mixing(values: Floats, angles: Integers) -> Floats:
    sizes = np.maximum(np.abs(values).max(axis=0), 1e-300)
    spreads = sizes * np.array([(values[:, k] / size).std() for k, size in enumerate(sizes)])
    sines = np.arange(len(spreads) - len(angles), len(spreads))
    spreads[angles] = spreads[sines] = np.hypot(spreads[angles], spreads[sines])
    scales = np.divide(1, spreads, out=np.zeros_like(spreads), where=spreads > 0)
    if len(scales) <= MOST_SIGNALS:
        return np.diag(scales)
    rows = values[:: len(values) // _ROWS_FOR_SCALES + 1] * scales
    if len(rows) < len(scales):
        axes = np.linalg.svd(rows, full_matrices=False)[2].T
    else:
        axes = np.linalg.eigh(rows.T @ rows)[1][:, ::-1]
    return np.asarray(scales[:, None] * axes[:, :MOST_SIGNALS])
