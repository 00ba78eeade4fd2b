"""The series that pairs were made of, and the rhythms that were found in it."""

from dataclasses import dataclass
from enum import StrEnum, auto

import numpy as np
from numpy.typing import NDArray

from eigenflow.arrays import Flags, Floats, Integers

Waves = NDArray[np.complex128]


@dataclass(frozen=True)
class Signal:
    """Samples in the order of time."""

    values: Floats  # (M, c), with NaN where a value is missing
    periods: Floats  # of each channel; 0 if it does not wrap
    steps: Floats  # the time of each sample, in usual steps
    starts: Flags  # the first sample of each trial
    rows: Integers  # the input row of each sample; -1 for one that was filled in

    def by_row(self, values: Floats, count: int) -> Floats:
        """From one entry for each sample to one for each of `count` rows, or NaN."""
        if len(self.rows) == count and np.array_equal(self.rows, np.arange(count)):
            return values
        table = np.full((count + 1, *values.shape[1:]), np.nan)
        table[self.rows] = values
        return table[:count]

    def excerpt(self, rows: Integers, reach: int) -> "Signal":
        """From the first of some rows to `reach` beyond the last. They are numbered from 0."""
        places = np.arange(len(self.rows))
        near = self.rows[np.maximum.accumulate(np.where(self.rows >= 0, places, 0))]
        kept = (rows[0] <= near) & (near <= rows[-1] + reach)
        numbers = np.searchsorted(rows, self.rows[kept]).clip(max=len(rows) - 1)
        return Signal(
            self.values[kept],
            self.periods,
            self.steps[kept],
            np.diff(np.cumsum(self.starts)[kept], prepend=0) > 0,
            np.where(rows[numbers] == self.rows[kept], numbers, -1),
        )


@dataclass(frozen=True)
class Tuning:
    """All that it takes to compute the same wave of another series with these channels."""

    period: float  # of the window, in steps
    halvings: int  # of its band
    spike_scale: float  # if not 0, the wave is that of the signals' bends at this spacing
    turns: int  # of the wave in one repeat
    roots: Flags  # the channels whose square root is taken
    mixing: Floats  # from the channels, with a cosine and a sine for an angle, to a few signals
    blend: Waves  # of their waves
    shape: Waves  # (harmonics, signals) of the mean repeat, which tells its turns apart


@dataclass(frozen=True)
class Rhythm:
    """Times are in steps. Arrays have an entry for each sample, NaN where there is no wave."""

    period: float  # the mean length of the full repeat
    interval: tuple[float, float]  # that holds the mean period with a chance of 95%
    share: float  # of the variance about the linear trend
    strongest: int  # the strongest harmonic has this many turns in a repeat
    no_rhythm: float  # the chance of what was seen, if the series is noise with no rhythm
    no_hole: float  # the same, if it is noise through a resonator
    phase: Floats  # in radians and unwrapped: it rises, on average evenly
    size: Floats  # the amplitude over its local level
    tuning: Tuning

    @property
    def turns(self) -> float:
        return np.count_nonzero(~np.isnan(self.phase)) / self.period


class Kind(StrEnum):
    LOOP = auto()
    TWO_LOOPS = auto()
    FADING = auto()
    FEW_TURNS = auto()
    NONE = auto()


@dataclass(frozen=True)
class Rhythms:
    """Of one series."""

    kind: Kind
    found: tuple[Rhythm, ...] = ()
    more_turns: int | None = None  # that would tell, if there are too few
    faint: tuple[float, float] | None = None  # the period and share of a loop too weak to count

    @property
    def are_loops(self) -> bool:
        return self.kind in (Kind.LOOP, Kind.TWO_LOOPS)

    @property
    def share(self) -> float:
        return sum(each.share for each in self.found)
