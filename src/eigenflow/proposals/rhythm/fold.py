"""The signals as a function of a phase: the harmonics of one repeat, and how well each recurs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.proposals.rhythm.grid import Grid
from eigenflow.proposals.rhythm.wave import TURN, departure
from eigenflow.sample.signal import Waves

_POINTS = 128  # in a repeat, of which the grid has at least half
_HARMONICS = 31
_FRAMES_IN_A_PART = 16
_INDEPENDENT = 0.75  # of a frame, as they overlap
_MOST_FRAMES = 200  # their mean is then known to a fourteenth of their scatter


@dataclass(frozen=True)
class Fold:
    """A frame is two repeats under a Hann window. Each starts one repeat after the last."""

    harmonics: Waves  # (frames, harmonics from the first, signals), in units of all variance
    stretch: Integers  # of each frame

    @cached_property
    def shape(self) -> Waves:
        return np.asarray(self.harmonics.sum(axis=0) / max(len(self.harmonics), 1))

    @cached_property
    def _powers(self) -> tuple[Floats, Floats]:
        """Of each harmonic: in the mean frame, and in all."""
        total = (np.abs(self.harmonics) ** 2).sum(axis=(0, 2)) / max(len(self.harmonics), 1)
        return (np.abs(self.shape) ** 2).sum(axis=1), np.maximum(total, 1e-300)

    @cached_property
    def shares(self) -> Floats:
        """Of the variance, in each harmonic, less what noise adds to a mean."""
        mean, total = self._powers
        return np.maximum(mean - (total - mean) / max(len(self.harmonics) - 1, 1), 0)

    @cached_property
    def log_chances(self) -> Floats:
        """That each harmonic keeps so well to the phase, if it is Gaussian noise of its own."""
        mean, total = self._powers
        return np.asarray(
            _INDEPENDENT
            * max(len(self.harmonics) - 1, 0)
            * np.log(np.maximum(1 - mean / total, 1e-6))
        )

    @property
    def scatter(self) -> float:
        """The share of the variance that differs from frame to frame, up to the last harmonic."""
        mean, total = self._powers
        return float((total - mean).sum() / _INDEPENDENT)

    @cached_property
    def unsteadiness(self) -> float:
        """Of how much of the mean frame is in each, in the median part of the record."""
        sizes = np.abs(np.einsum("fhs,hs->f", self.harmonics, self.shape.conj())) + 1e-300
        parts = np.array_split(sizes, max(len(sizes) // _FRAMES_IN_A_PART, 1))
        return float(np.median([departure(part / np.median(part)) for part in parts]))

    def within(self, stretch: int) -> "Fold":
        return Fold(self.harmonics[self.stretch == stretch], self.stretch[self.stretch == stretch])


def scattered(count: int) -> Floats:
    """Rising from 0 to 1 in uneven steps, so that no rhythm is met at the same phase each time."""
    numbers = np.arange(count)
    return np.asarray((numbers + numbers**2 * (5**0.5 - 1) / 2 % 1) / count)


def fold(grid: Grid, places: Floats, phase: Floats, period: float, every: bool = False) -> Fold:
    """`phase` rises by 2 pi in a repeat. Unless `every` is asked for, a long record gives some."""
    edges = np.interp([grid.bounds[:-1], grid.bounds[1:] - 1], places, phase) / TURN
    counts = np.maximum(edges[1] - edges[0] - 1, 0).astype(np.int64)
    stretch = np.repeat(np.arange(len(counts)), counts)
    starts = edges[0, stretch] + np.arange(len(stretch)) - (np.cumsum(counts) - counts)[stretch]
    if not every and len(starts) > _MOST_FRAMES:
        drawn = np.unique((scattered(_MOST_FRAMES) * len(starts)).astype(np.int64))
        starts, stretch = starts[drawn], stretch[drawn]

    coarse = grid.coarsest(2 * period / _POINTS)
    turns = np.arange(2 * _POINTS) / _POINTS
    at = np.interp(TURN * (starts[:, None] + turns), phase, places) / coarse.spacing
    before = at.astype(np.int64).clip(0, len(coarse) - 2)
    is_whole = (coarse.weights[before] > 0).mean(axis=1) > 0.5
    before, share = before[is_whole], (at - before)[is_whole, :, None]
    frames = coarse.values[before] * (1 - share) + coarse.values[before + 1] * share
    slopes = frames[:, _POINTS:].mean(axis=1) - frames[:, :_POINTS].mean(axis=1)
    frames -= slopes[:, None] * turns[:, None]

    orders = np.arange(1, min(int(period / 2 + 0.1), _HARMONICS) + 1)
    tapered = frames * np.sin(np.pi * turns / 2)[:, None] ** 2
    harmonics = np.fft.rfft(tapered, axis=1)[:, 2 * orders]
    # Linear interpolation weakens the fast harmonics.
    gains = np.sinc(orders * coarse.spacing / period) ** 2 * _POINTS * np.sqrt(grid.variance / 2)
    turned = np.exp(-1j * TURN * starts[is_whole, None] * orders) / gains
    return Fold(harmonics * turned[..., None], stretch[is_whole])
