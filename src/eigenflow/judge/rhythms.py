"""Which of the waves of a recording are rhythms, and which of those go round a loop."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eigenflow.judge import level, repeats
from eigenflow.judge.holes_in_time import steadiness, together, waveform
from eigenflow.judge.repeats import adds_little, full_repeat, is_second_rhythm
from eigenflow.proposals.rhythm.candidates import Candidate, find_candidates, sample_waves
from eigenflow.proposals.rhythm.wave import departure
from eigenflow.reasons import Reason
from eigenflow.sample.signal import Kind, Rhythm, Rhythms, Signal

FADING = 0.33  # a departure of the amplitude, 0.7 of that of noise, from which no hole is left
FAINT = 0.01  # the share of the variance below which a rhythm, such as hum, is only mentioned
LIKELY = 0.1  # the level for how to describe a peak, once that it is there has passed the true one
MOST = 0.5  # a rhythm with this share of the variance speaks for the series
NEARLY_ALL = 0.9  # and with this, it leaves too little for a further loop
# For a peak that is narrow or holds most, a period is given, not confirmed, at this many levels.
PERHAPS = 7
FEW = 10  # turns, which hold about six separate windows
_LONGEST_ORBIT = 8.5  # samples: with more in a repeat, they trace out a loop whatever made them
_NEAR = 0.03  # the error of a period that is taken to be one of those named
_MOST_TURNS_IN_NAMED = 6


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
        is_spiky = candidate.spike_scale > 0 and len(candidate.fold.stretch) > 0
        return is_spiky and candidate.fold.unsteadiness > FADING

    @property
    def lasts(self) -> bool:
        """Whether the peak is narrow enough for its phase to last for two turns."""
        candidate = self.candidate
        # Spikes at random times have no rise at all, however broad.
        is_paced = candidate.spike_scale > 0 and candidate.peak.chance < level.LEVEL**2
        # So few turns that the band is one bin wide can hardly show that it is narrow.
        return is_paced or candidate.broadness < LIKELY + 1 / (1 + candidate.track.turns)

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
        # Through a long window, any spike of a spectrum looks steady: that is no second sign.
        is_long = self.candidate.track.spread > self.candidate.track.period
        return rise if is_long else min(rise, together(rise, *self.parts))

    @property
    def is_rhythm(self) -> bool:
        candidate = self.candidate
        is_plain = candidate.share > MOST or candidate.broadness < LIKELY
        is_there = self.no_rhythm < np.log(level.LEVEL * (PERHAPS if is_plain else 1))
        return bool(
            is_there and (self.lasts or (self.no_hole < np.log(LIKELY) and stands_out(candidate)))
        )

    @property
    def is_spared(self) -> bool:
        """A few turns cannot reach the level for a hole, whose chance is then a loose bound. What
        that test is spared, the test of the rhythm makes up for. Not so for spikes, where both
        see only the even spacing, which random events may have."""
        return self.candidate.track.turns < FEW and not self.candidate.signals.spike_scale

    @property
    def is_loop(self) -> bool:
        spared = np.log(PERHAPS) * self.is_spared
        worse = (
            max(self.no_hole, self.no_rhythm),
            max(self.no_hole - spared, self.no_rhythm + spared),
        )
        return bool(min(worse) < np.log(level.LEVEL))

    @property
    def merit(self) -> float:
        """Several peaks may lead to one rhythm, and the wave that slips least follows it best."""
        return self.candidate.share * (1 - min(self.candidate.track.unsteadiness, 0.5))


def judge_rhythms(
    recording: Signal, near: Sequence[float] = (), is_target: bool = False
) -> Rhythms:
    """With periods `near`, in time steps, a rhythm that goes into one of them a few whole times
    comes before any other."""
    named = [period / k for period in near for k in range(1, _MOST_TURNS_IN_NAMED + 1)]
    everything = map(Evidence, find_candidates(recording, named))
    rhythms = sorted((each for each in everything if each.is_rhythm), key=lambda e: -e.merit)
    asked = [e for e in rhythms if any(abs(e.candidate.period / n - 1) < _NEAR for n in named)]
    strong = asked or [each for each in rhythms if not is_faint(each.candidate)]
    if not strong:
        faint = [(e.candidate.period, e.candidate.share) for e in rhythms if not e.fades]
        return Rhythms(Kind.NONE, faint=next(iter(faint), None))
    least = repeats.STRANDS_OF_TARGET if is_target else repeats.STRANDS
    loops = [each for each in strong if each.is_loop]
    loops = [
        e for e in loops if not any(adds_little(e.candidate, o.candidate, least) for o in loops)
    ]
    if not loops:
        return _without_loop(strong[0])
    first = loops[0]
    if rival := next((each for each in strong if outweighs(each, first)), None):
        return _without_loop(rival)
    if is_orbit_of_a_map(first.candidate):
        return Rhythms(Kind.NONE)
    # The window that parts two rhythms leaves few values; to be there throughout makes up for it.
    for second in strong:
        if second.no_hole < np.log(PERHAPS * level.LEVEL) and is_second_rhythm(
            first.candidate, second.candidate
        ):
            return _outcome(Kind.TWO_LOOPS, [first.candidate, second.candidate], [first, second])
    whole = full_repeat(first.candidate, least)
    if whole.turns == 1 and whole.track.turns < FEW:  # the cut windows at the ends then matter
        whole = repeats.best_followed(whole, [each.candidate for each in loops])
    return _outcome(Kind.LOOP, [whole], [first])


def outweighs(other: Evidence, loop: Evidence) -> bool:
    """Whether a rhythm that is surely there, though it is no loop, holds far more than a loop."""
    is_sure = other.no_rhythm < np.log(level.LEVEL) and not other.is_loop
    return bool(is_sure and other.candidate.share > 2 * loop.candidate.share)


def stands_out(candidate: Candidate) -> bool:
    """A slice of a broad spectrum may have a steady amplitude, if the series is not Gaussian."""
    return candidate.peak.chance < level.LEVEL or candidate.share > MOST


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
    return Rhythms(kind, tuple(map(_rhythm, candidates, evidence)), more_turns)


def _rhythm(candidate: Candidate, evidence: Evidence) -> Rhythm:
    period, low, high = (candidate.turns * each for each in candidate.track.mean_period)
    no_rhythm, no_hole = np.exp([evidence.no_rhythm, evidence.no_hole]).tolist()
    share, strongest, tuning = candidate.share, candidate.strongest, candidate.tuning()
    phase, size = sample_waves(candidate.signals, candidate.track, tuning)
    return Rhythm(period, (low, high), share, strongest, no_rhythm, no_hole, phase, size, tuning)


def reason_against(rhythms: Rhythms, loops: int, is_wave: bool) -> Reason | None:
    """What the rhythms of a series hold against so many loops, of its wave or of other points."""
    if rhythms.are_loops:
        is_more = loops > len(rhythms.found) and rhythms.share > NEARLY_ALL
        return Reason.UNCLEAR_CLASSES if is_more else None
    if is_wave:
        return Reason.FADING if rhythms.kind is Kind.FADING else Reason.FEW_TURNS
    return Reason.PASSED_ONCE if rules_out_loops(rhythms) else None


def rules_out_loops(rhythms: Rhythms) -> bool:
    """Whether a rhythm that is no loop speaks for all points of its series. Their own test is
    against a wandering curve, which a resonator passes; it may only tip a few steady turns."""
    if rhythms.share <= MOST:
        return False
    return rhythms.found[0].turns >= FEW or rhythms.found[0].no_hole > LIKELY
