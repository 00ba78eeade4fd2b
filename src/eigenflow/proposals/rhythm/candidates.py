"""From the peaks of a spectrum to waves, and from a wave to the phase of every sample."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.prepare.series.recording import Recording
from eigenflow.proposals.rhythm.fold import Fold, fold
from eigenflow.proposals.rhythm.grid import Mixing, Signals, even_signals, spikes, spikiest_scale
from eigenflow.proposals.rhythm.peaks import SHORTEST_PERIOD, Peak, find_peaks, spectrum
from eigenflow.proposals.rhythm.wave import TURN, Track, Waves, follow

CALM = 0.07  # an unsteadiness at which a longer window would only blur the pace
_FEWEST_SAMPLES = 12
_FEWEST_FITS = 4


@dataclass(frozen=True)
class Tuning:
    """All that it takes to compute the same wave of another recording with these channels."""

    period: float  # of the window, in time steps
    halvings: int
    mixing: Mixing
    blend: Waves
    spike_scale: float | None  # if the wave is that of `spikes`
    turns: int = 1  # of the wave in one repeat
    shape: Waves | None = None  # the harmonics of a repeat of several turns, which tell them apart


@dataclass(frozen=True)
class Candidate:
    signals: Signals
    peak: Peak
    broadness: float  # see `Spectrum.broadness`
    track: Track
    blend: Waves
    spike_scale: float | None
    turns: int = 1

    @cached_property
    def period(self) -> float:
        return self.turns * self.track.mean_period[0]

    @cached_property
    def knots(self) -> tuple[Floats, Floats, Floats]:
        return self.track.over(self.signals.grid)

    @cached_property
    def fold(self) -> Fold:
        places, phase, _ = self.knots
        found = fold(self.signals.grid, places, phase / self.turns, self.period)
        # Nothing says with which of its turns another stretch begins.
        return found.within(np.diff(self.signals.grid.bounds).argmax()) if self.turns > 1 else found

    @property
    def share(self) -> float:
        return min(float(self.fold.shares.sum()), 1) if len(self.fold.stretch) else self.peak.share

    @property
    def strongest(self) -> int:
        """How many turns the strongest harmonic makes in a repeat."""
        return int(self.fold.shares.argmax()) + 1

    def repeating_after(self, turns: int) -> "Candidate":
        repeated = replace(self, turns=turns)
        repeated.__dict__["knots"] = self.knots
        return repeated

    def tuning(self) -> Tuning:
        shape = self.fold.shape if self.turns > 1 else None
        track, mixing = self.track, self.signals.mixing
        return Tuning(
            track.period, track.halvings, mixing, self.blend, self.spike_scale, self.turns, shape
        )


def find_candidates(recording: Recording, near: Sequence[float] = ()) -> list[Candidate]:
    """One for each peak of the spectrum. `near` has periods, in time steps, named in advance."""
    if np.count_nonzero(recording.present) < _FEWEST_SAMPLES:
        return []
    signals = even_signals(recording)
    found = _candidates(signals, None, near)
    if scale := spikiest_scale(signals.grid):
        found += _candidates(signals, scale, near)
    return found


def _candidates(signals: Signals, scale: float | None, near: Sequence[float]) -> list[Candidate]:
    grid = spikes(signals.grid, scale) if scale else signals.grid
    power = spectrum(grid)
    found: list[Candidate] = []
    for peak in find_peaks(power, near):
        calm = (each.track for each in found if each.track.unsteadiness < 1.5 * CALM)
        if any(track.lets_through(peak.frequency) for track in calm):
            continue  # a part of a stronger peak
        track, blend = follow(grid, max(1 / peak.frequency, SHORTEST_PERIOD * grid.spacing))
        if np.count_nonzero(track.known) >= _FEWEST_FITS:
            broadness = power.broadness(peak.frequency)
            found.append(Candidate(signals, peak, broadness, _calmest(track, peak), blend, scale))
    return found


def _calmest(track: Track, peak: Peak) -> Track:
    """With the shortest window that is calm, among those that let the whole peak through."""
    tried = []
    while True:
        # A stronger neighbour may hold the wave at its own pace.
        is_own = abs(1 / track.mean_period[0] - peak.frequency) < peak.width
        # Noise falls as the root of the window; half of that gain pays for a longer one.
        cost = max(track.unsteadiness, CALM) * track.spread**0.25
        tried.append((not is_own, cost, len(tried), track))
        if is_own and track.unsteadiness <= CALM:
            break
        track = track.smoothed()
        if TURN * track.spread * peak.width > 2 or track.duration < 12 * track.spread:
            break
    return min(tried)[-1]


def sample_waves(signals: Signals, track: Track, tuning: Tuning) -> tuple[Floats, Floats]:
    """For each sample, the phase and the amplitude over its level; NaN where there is no wave."""
    grid = signals.grid
    places, phase, sizes = track.over(grid)
    phase = phase / tuning.turns
    has_wave = np.zeros(len(grid.bounds) - 1, dtype=bool)
    has_wave[track.grid.stretch[track.known]] = True
    if tuning.shape is not None:
        found = fold(grid, places, phase, tuning.turns * tuning.period, every=len(has_wave) > 1)
        count = min(len(tuning.shape), found.harmonics.shape[1])
        shifts = TURN * np.arange(tuning.turns) / tuning.turns
        turned = np.exp(-1j * np.outer(np.arange(1, count + 1), shifts))
        likeness = (found.harmonics[:, :count] * tuning.shape[:count].conj()).sum(axis=2) @ turned
        scores = np.zeros((len(has_wave), tuning.turns))
        np.add.at(scores, found.stretch, likeness.real)
        has_wave &= scores.any(axis=1)
        phase += shifts[scores.argmax(axis=1)][grid.stretch[np.rint(places).astype(np.int64)]]
    phases, amplitudes = np.full((2, len(signals.known)), np.nan)
    phases[signals.known] = np.interp(signals.places, places, phase)
    amplitudes[signals.known] = np.interp(signals.places, places, sizes)
    if not has_wave.all():
        without = ~has_wave[grid.stretch[np.rint(signals.places).astype(np.int64)]]
        for array in (phases, amplitudes):
            array[np.flatnonzero(signals.known)[without]] = np.nan
    return phases, amplitudes


def tuned_waves(recording: Recording, tuning: Tuning) -> tuple[Floats, Floats]:
    """As `sample_waves`, for a new recording."""
    signals = even_signals(recording, tuning.mixing)
    grid = spikes(signals.grid, tuning.spike_scale) if tuning.spike_scale else signals.grid
    track, _ = follow(grid, tuning.period, tuning.blend)
    for _ in range(tuning.halvings):
        track = track.smoothed()
    if not track.known.any():
        return np.full(len(recording), np.nan), np.full(len(recording), np.nan)
    return sample_waves(signals, track, tuning)
