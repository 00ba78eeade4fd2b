"""The local wave of signals at one period: its amplitude and phase at each time."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from eigenflow.arrays import Flags, Floats
from eigenflow.proposals.rhythm.grid import Grid
from eigenflow.sample.signal import Waves

TURN = math.tau
# The shortest Hann window that is blind to the level, the slope, the bend and every harmonic.
_WINDOW_TURNS = 3
_WINDOW_SPREAD = 0.18  # its standard deviation, in lengths
MOST_NOISE_GAIN = 4  # in variance: where gaps and ends cost a fit more, the wave is not known
LEVEL_SPREADS = 8  # the level of the amplitude is its mean over this many spreads of the window
_POINTS_A_TURN = 8  # at least, before the fit; a harmonic that folds back then keeps a thousandth
_FITS_A_TURN = 3
_FITS_AT_ONCE = 20_000
_BATCHES = 8
_MOST_PARTS = 15
_LARGEST_SIZE = 2  # an artefact tells nothing of the loop's width


@dataclass(frozen=True)
class Track:
    """The wave as seen from a frame that turns once in `period` steps."""

    grid: Grid  # with one complex signal
    period: float
    spread: float  # of the window, in steps
    halvings: int = 0

    @property
    def wave(self) -> Waves:
        return self.grid.values[:, 0]

    @cached_property
    def known(self) -> Flags:
        return np.asarray((self.grid.weights > 0.5) & (self.wave != 0))

    @property
    def duration(self) -> float:
        return float(np.count_nonzero(self.known) * self.grid.spacing)

    @property
    def turns(self) -> float:
        return self.duration / self.period

    def lets_through(self, frequency: float) -> bool:
        """Whether the window keeps a third or more of a wave's amplitude."""
        return bool(TURN * self.spread * abs(frequency - 1 / self.period) < 1.5)

    def smoothed(self) -> Self:
        """With a longer window, which shuts out more noise and neighbours."""
        spread = float(np.hypot(self.spread, self.grid.spacing))
        return replace(self, grid=self.grid.halved, spread=spread, halvings=self.halvings + 1)

    @cached_property
    def amplitudes(self) -> Floats:
        """The known ones, less a steady rate of growth or decay."""
        logs = np.log(np.abs(self.wave[self.known]))
        times = np.linspace(-1, 1, len(logs))
        return np.asarray(np.exp(logs - logs.mean() - times * (times @ logs / (times @ times))))

    @cached_property
    def sizes(self) -> Floats:
        """The known amplitudes over their local level, so that growth and decay do not count."""
        from scipy.ndimage import uniform_filter1d

        level = logs = np.log(self.amplitudes)
        spread = min(LEVEL_SPREADS * self.spread / self.grid.spacing, len(logs) / 4)
        for _ in range(3):
            level = uniform_filter1d(level, 2 * round(spread) + 1)
        return np.asarray(np.exp(logs - level))

    @cached_property
    def unsteadiness(self) -> float:
        """In the median part of the record, so that a spell of artefacts does not count."""
        parts = int(np.clip(self.duration / (4 * LEVEL_SPREADS * self.spread), 1, _MOST_PARTS))
        return float(np.median([departure(part) for part in np.array_split(self.sizes, parts)]))

    @cached_property
    def knots(self) -> tuple[Floats, Floats]:
        """Places in steps, and the phase at each, which never falls."""
        places: Floats = np.flatnonzero(self.known).astype(np.float64) * self.grid.spacing
        phase = np.unwrap(np.angle(self.wave[self.known])) + TURN * places / self.period
        return places, np.maximum.accumulate(phase)

    @cached_property
    def mean_period(self) -> tuple[float, float, float]:
        """With an interval of 95%, from the scatter of the pace among parts of the record."""
        from scipy.special import stdtrit

        places = np.flatnonzero(self.known) * self.grid.spacing
        stretch = self.grid.stretch[self.known]
        wave, times = self.wave[self.known], np.diff(places)
        paces = np.angle(wave[1:] * wave[:-1].conj()) / (TURN * times) + 1 / self.period
        # The phase is less sure near the ends of a stretch, and slips where the wave is weak.
        firsts = np.flatnonzero(np.diff(stretch, prepend=-1))
        lengths = np.diff(firsts, append=len(places))
        since = places - np.repeat(places[firsts], lengths)
        until = np.repeat(places[firsts + lengths - 1], lengths) - places
        weights = np.minimum(np.minimum(since[1:], until[:-1]) / self.spread, 1) * times
        weights *= np.minimum(2 * self.sizes[1:] * self.sizes[:-1], 1) ** 2
        paces, weights = paces[weights > 0], weights[weights > 0]
        if len(paces) < 2 or paces @ weights <= 0:
            return self.period, self.period / 2, self.period * 2
        count = int(np.clip(self.duration / (3 * self.spread), 2, min(_BATCHES, len(paces))))
        pace, firsts = paces @ weights / weights.sum(), np.arange(count) * len(paces) // count
        parts = np.add.reduceat((paces / pace - 1) * weights, firsts) / weights.sum()
        period = float(1 / pace)
        error = min(stdtrit(count - 1, 0.975) * np.sqrt(parts @ parts * count / (count - 1)), 1)
        return period, float(period * np.exp(-error)), float(period * np.exp(error))

    def over(self, grid: Grid) -> tuple[Floats, Floats, Floats]:
        """Places, phases and sizes to interpolate, out to the ends of each stretch of the finest
        grid that has a wave. Beyond the last fit, the wave goes on at the pace of the frame."""
        (places, phase), stretch = self.knots, self.grid.stretch[self.known]
        firsts = np.flatnonzero(np.diff(stretch, prepend=-1))
        lasts = np.append(firsts[1:], len(places)) - 1
        nearest = np.concatenate([firsts, lasts, np.arange(len(places))])
        starts, ends = grid.bounds[stretch[firsts]], grid.bounds[stretch[firsts] + 1]
        wider = np.concatenate([starts - 0.25, ends - 0.75, places])
        order = np.argsort(wider, kind="stable")
        wider, nearest = wider[order], nearest[order]
        phase = phase[nearest] + TURN * (wider - places[nearest]) / self.period
        # Whole turns between stretches keep the phase rising.
        phase[1:] += TURN * np.cumsum(np.maximum(np.ceil(-np.diff(phase) / TURN - 1e-9), 0))
        return np.asarray(wider, np.float64), phase, np.minimum(self.sizes[nearest], _LARGEST_SIZE)


def departure(sizes: Floats) -> float:
    """The mean relative distance of amplitudes from 1. Gaussian noise has 0.47."""
    return float(np.mean(2 * np.abs(sizes - 1) / (sizes + 1)))


def follow(grid: Grid, period: float, blend: Waves | None = None) -> tuple[Track, Waves]:
    """The wave of a blend of the signals: if none is given, the one with the most power."""
    coarse = grid.coarsest(period / _POINTS_A_TURN)
    hop = max(round(period / coarse.spacing / _FITS_A_TURN), 1)
    waves, weights = _local_fits(coarse, period / coarse.spacing, hop)
    if blend is None:
        blend = np.linalg.eigh(waves.conj().T @ waves)[1][:, -1]
        blend = blend * np.exp(-1j * np.angle(blend[np.abs(blend).argmax()]))
    spacing = hop * coarse.spacing
    wave = np.dot(waves, blend) * np.exp(-1j * TURN * spacing / period * np.arange(len(waves)))
    fits = Grid(wave[:, None], weights, coarse.stretch[::hop], spacing)
    return Track(fits, period, _WINDOW_SPREAD * _WINDOW_TURNS * period), blend


def _local_fits(grid: Grid, period: float, hop: int) -> tuple[Waves, Floats]:
    """Weighted least squares of a sinusoid and a parabola in each window, and where they hold."""
    from scipy.ndimage import maximum_filter1d

    half = int(_WINDOW_TURNS * period / 2)
    turns = np.arange(-half, half + 1) / period
    taper = np.cos(np.pi * turns / _WINDOW_TURNS) ** 2
    basis = np.stack([np.cos(TURN * turns), -np.sin(TURN * turns), turns**0, turns, turns**2], 1)
    products = (taper[:, None, None] * basis[:, :, None] * basis[:, None, :]).reshape(-1, 25)
    inverse = np.linalg.inv(products.sum(axis=0).reshape(5, 5))
    kernel = taper[:, None] * basis @ inverse[:, :2]

    def windows(array: Floats) -> Floats:
        padded = np.pad(array, [(half, half)] + [(0, 0)] * (array.ndim - 1))
        return np.lib.stride_tricks.sliding_window_view(padded, len(turns), axis=0)[::hop]

    values, weights, stretch = map(windows, (grid.values, grid.weights, grid.stretch + 1.0))
    is_cut = maximum_filter1d(grid.weights < 0.999, len(turns), mode="constant", cval=1)[::hop]
    is_cut |= stretch[:, 0] != stretch[:, -1]
    fits, gains = np.empty((len(values), values.shape[1], 2)), np.ones(len(values))
    for first in range(0, len(values), _FITS_AT_ONCE):
        part = slice(first, first + _FITS_AT_ONCE)
        fits[part] = (values[part].reshape(-1, len(turns)) @ kernel).reshape(fits[part].shape)
        cut = first + np.flatnonzero(is_cut[part])
        present = weights[cut] * (stretch[cut] == stretch[cut, half, None])
        inverses = np.linalg.inv((present @ products).reshape(-1, 5, 5) + 1e-9 * np.eye(5))
        fits[cut] = (values[cut] * (present * taper)[:, None]) @ basis @ inverses[:, :, :2]
        gains[cut] = (inverses[:, 0, 0] + inverses[:, 1, 1]) / (inverse[0, 0] + inverse[1, 1])
    holds = gains * grid.weights.mean() < MOST_NOISE_GAIN
    fits[~holds] = 0
    return fits.view(np.complex128)[..., 0], holds.astype(np.float64)
