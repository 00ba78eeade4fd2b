"""A rhythm as plain numbers, with its phase at every sample."""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.proposals.rhythm.candidates import Candidate, Tuning, sample_waves
from eigenflow.proposals.rhythm.wave import Waves


@dataclass(frozen=True)
class Rhythm:
    """Times are in steps of the recording. Arrays have NaN where there is no wave."""

    period: float  # the mean length of the full repeat
    interval: tuple[float, float]  # that holds the mean period with a chance of 95%
    turns: float  # repeats in the record
    share: float  # of the variance about the linear trend
    strongest: int  # the strongest harmonic has this many turns in a repeat
    phase: Floats  # of each sample, in radians and unwrapped: it rises, on average evenly
    size: Floats  # the amplitude at each sample, over its local level
    tuning: Tuning

    @property
    def wave(self) -> Waves:
        return np.asarray(self.size * np.exp(1j * self.phase))


def as_rhythm(candidate: Candidate) -> Rhythm:
    period, low, high = (candidate.turns * each for each in candidate.track.mean_period)
    tuning = candidate.tuning()
    return Rhythm(
        period,
        (low, high),
        len(candidate.signals.places) / period,
        candidate.share,
        candidate.strongest,
        *sample_waves(candidate.signals, candidate.track, tuning),
        tuning,
    )
