"""From the peaks of a spectrum to waves, and from a wave to the phase of every sample."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.proposals.rhythm.fold import Fold, fold
from eigenflow.proposals.rhythm.grid import Signals, even_signals, spikes
from eigenflow.proposals.rhythm.peaks import SHORTEST_PERIOD, Peak, find_peaks, spectrum
from eigenflow.proposals.rhythm.wave import TURN, Track, follow
from eigenflow.sample.signal import Signal, Tuning, Waves

CALM = 0.07  # an unsteadiness at which a longer window would only blur the pace
FEWEST_SAMPLES = 12
_FEWEST_FITS = 4


@dataclass(frozen=True)
class Candidate:
    signals: Signals
    peak: Peak
    broadness: float  # see `Spectrum.broadness`
    track: Track
    blend: Waves
    spike_scale: float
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
        longest = int(np.diff(self.signals.grid.bounds).argmax())
        # Nothing says with which of its turns another stretch begins.
        return found.within(longest) if self.turns > 1 else found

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
        track, signals = self.track, self.signals
        window = float(track.period), track.halvings, float(self.spike_scale), self.turns
        return Tuning(*window, signals.roots, signals.mixing, self.blend, self.fold.shape)


def find_candidates(recording: Signal, near: Sequence[float] = ()) -> list[Candidate]:
    """One for each peak of the spectrum. `near` has periods, in time steps, named in advance."""
    if np.count_nonzero(~np.isnan(recording.values).any(axis=1)) < FEWEST_SAMPLES:
        return []
    signals = even_signals(recording)
    found = _candidates(signals, 0, near)
    if signals.spike_scale:
        found += _candidates(signals, signals.spike_scale, near)
    return found


def _candidates(signals: Signals, scale: float, near: Sequence[float]) -> list[Candidate]:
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
    tried: list[tuple[bool, float, int, Track]] = []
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
    if tuning.turns > 1:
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


def tuned_phases(recording: Signal, tuning: Tuning) -> tuple[Floats, float]:
    """For a new series: the phase of each sample or NaN, and the unsteadiness of the wave."""
    signals = even_signals(recording, tuning)
    grid = spikes(signals.grid, tuning.spike_scale) if tuning.spike_scale else signals.grid
    track, _ = follow(grid, tuning.period, tuning.blend)
    for _ in range(tuning.halvings):
        track = track.smoothed() if track.smoothed().known.sum() >= _FEWEST_FITS else track
    if np.count_nonzero(track.known) < _FEWEST_FITS:
        return np.full(len(recording.values), np.nan), np.inf
    return sample_waves(signals, track, tuning)[0], track.unsteadiness
