"""Which of the waves of a recording are rhythms, and which of those go round a loop."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

import numpy as np

from eigenflow.judge import level
from eigenflow.judge.holes_in_time import steadiness, together, waveform
from eigenflow.judge.repeats import adds_little, full_repeat, is_second_rhythm
from eigenflow.prepare.series.recording import Recording
from eigenflow.proposals.rhythm.candidates import Candidate, find_candidates
from eigenflow.proposals.rhythm.rhythm import Rhythm, as_rhythm
from eigenflow.proposals.rhythm.wave import departure

FADING = 0.33  # a departure of the amplitude, 0.7 of that of noise, from which no hole is left
FAINT = 0.01  # the share of the variance below which a rhythm, such as hum, is only mentioned
LIKELY = 0.1  # the level for how to describe a peak, once that it is there has passed the true one
PERHAPS = 10  # a period that is given but not confirmed may be wrong this many times as often
_LONGEST_ORBIT = 8.5  # samples: with more in a repeat, they trace out a loop whatever made them
_NEAR = 0.03  # the error of a period that is taken to be one of those named
_MOST_TURNS_IN_NAMED = 6


class Kind(Enum):
    LOOP = "loop"
    TWO_LOOPS = "two loops"
    FADING = "fading"
    FEW_TURNS = "few turns"
    NONE = "none"


@dataclass(frozen=True)
class Rhythms:
    """For each rhythm, the chance of what was seen if there is none, and if it has no hole."""

    kind: Kind
    found: tuple[Rhythm, ...] = ()
    no_rhythm: tuple[float, ...] = ()
    no_hole: tuple[float, ...] = ()
    more_turns: int | None = None  # that would tell, if there are too few
    faint: tuple[tuple[float, float], ...] = ()  # the period and share of a loop too weak to count


@dataclass(frozen=True)
class Evidence:
    """Chances are logarithms."""

    candidate: Candidate

    @property
    def fades(self) -> bool:
        candidate = self.candidate
        if candidate.track.unsteadiness > FADING:
            return True
        # Spikes may be steady where the signal is not: a clipped resonance starts with a bend.
        is_spiky = candidate.spike_scale is not None and len(candidate.fold.stretch) > 0
        return is_spiky and departure(candidate.fold.sizes()) > FADING

    @property
    def lasts(self) -> bool:
        """Whether the peak is narrow enough for its phase to last for two turns."""
        candidate = self.candidate
        # Spikes at random times have no rise at all, however broad.
        is_paced = candidate.spike_scale is not None and candidate.peak.chance < level.LEVEL**2
        return is_paced or candidate.broadness < LIKELY

    @cached_property
    def parts(self) -> tuple[float, float, float]:
        """Of the amplitude, the phase and the waveform. Pulses at random times, and a clipped
        resonance, have the last; so it counts only beside a sign of one of the others."""
        if self.fades:
            return 0, 0, 0
        amplitude, phase = steadiness(self.candidate)
        is_regular = self.lasts and min(amplitude, phase) < np.log(LIKELY)
        return amplitude, phase, waveform(self.candidate) if is_regular else 0

    @property
    def no_hole(self) -> float:
        return together(*self.parts)

    @property
    def no_rhythm(self) -> float:
        rise = float(np.log(self.candidate.peak.chance + 1e-300))
        return min(rise, together(rise, *self.parts))

    @property
    def is_rhythm(self) -> bool:
        if self.lasts:
            return bool(self.no_rhythm < np.log(PERHAPS * level.LEVEL))
        return bool(self.no_rhythm < np.log(level.LEVEL) and self.no_hole < np.log(LIKELY))

    @property
    def is_loop(self) -> bool:
        return bool(max(self.no_hole, self.no_rhythm) < np.log(level.LEVEL))

    @property
    def merit(self) -> float:
        """Several peaks may lead to one rhythm, and the wave that slips least follows it best."""
        return self.candidate.share * (1 - min(self.candidate.track.unsteadiness, 0.5))


def judge_rhythms(recording: Recording, near: Sequence[float] = ()) -> Rhythms:
    """With periods `near`, in time steps, a rhythm that goes into one of them a few whole times
    comes before any other."""
    named = [period / k for period in near for k in range(1, _MOST_TURNS_IN_NAMED + 1)]
    everything = map(Evidence, find_candidates(recording, named))
    rhythms = sorted((each for each in everything if each.is_rhythm), key=lambda e: -e.merit)
    asked = [e for e in rhythms if any(abs(e.candidate.period / n - 1) < _NEAR for n in named)]
    strong = asked or [each for each in rhythms if not is_faint(each.candidate)]
    if not strong:
        faint = [(e.candidate.period, e.candidate.share) for e in rhythms if e.is_loop]
        return Rhythms(Kind.NONE, faint=tuple(faint[:1]))
    loops = [each for each in strong if each.is_loop]
    loops = [e for e in loops if not any(adds_little(e.candidate, o.candidate) for o in loops)]
    if not loops or loops[0].merit < strong[0].merit / 2:
        return _without_loop(strong[0])
    first = loops[0]
    if is_orbit_of_a_map(first.candidate):
        return Rhythms(Kind.NONE)
    for second in loops[1:]:
        if is_second_rhythm(first.candidate, second.candidate):
            return _outcome(Kind.TWO_LOOPS, [first.candidate, second.candidate], [first, second])
    return _outcome(Kind.LOOP, [full_repeat(first.candidate)], [first])


def is_faint(candidate: Candidate) -> bool:
    return candidate.share < FAINT


def is_orbit_of_a_map(candidate: Candidate) -> bool:
    """Whether a few values take turns, each a function of the last. A wave passes every height
    twice, rising and falling, so its next value is not."""
    if candidate.period > min(_LONGEST_ORBIT, _LONGEST_ORBIT / 2 * candidate.strongest):
        return False
    signal = candidate.signals.grid.values[:5000, np.abs(candidate.blend).argmax()]
    following = signal[1:][np.argsort(signal[:-1])]
    return bool(np.mean(np.diff(following) ** 2) / 2 < 0.1 * signal.var())


def _without_loop(evidence: Evidence) -> Rhythms:
    track = evidence.candidate.track
    if is_orbit_of_a_map(evidence.candidate):
        return Rhythms(Kind.NONE)
    if evidence.fades or departure(track.amplitudes) > FADING:
        return _outcome(Kind.FADING, [evidence.candidate], [evidence])
    # The logarithms of the chances grow with the length of the record.
    least = [min(part, -0.5) for part in evidence.parts]
    growth = next(
        (
            g
            for g in np.geomspace(1.25, 20, 25)
            if together(*np.multiply(g, least)) < np.log(level.LEVEL)
        ),
        20,
    )
    more = int(np.ceil((growth - 1) * track.turns))
    return _outcome(Kind.FEW_TURNS, [evidence.candidate], [evidence], more)


def _outcome(
    kind: Kind, candidates: list[Candidate], evidence: list[Evidence], more_turns: int | None = None
) -> Rhythms:
    return Rhythms(
        kind,
        tuple(map(as_rhythm, candidates)),
        tuple(float(np.exp(each.no_rhythm)) for each in evidence),
        tuple(float(np.exp(each.no_hole)) for each in evidence),
        more_turns,
    )
