"""How two rhythms of one recording are related: as a repeat and its turns, or not at all."""

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.judge import level
from eigenflow.proposals.rhythm.candidates import Candidate
from eigenflow.proposals.rhythm.fold import Fold, scattered

# The share of a repeat by which its turns must differ, or they count as one. A drive carries a
# ripple of the motion that it drives, so a target's must differ by more.
STRANDS, STRANDS_OF_TARGET = 0.001, 0.02
SECOND = 0.08  # the least share of the variance in a second rhythm: 0.3 of the first's amplitude
PRESENT = 0.5  # of its level, which a wave that is there throughout keeps 19 times in 20
# With more turns in a repeat, or with those of a week, the turn is the rhythm.
_MOST_TURNS, _WEEK = 8, 7
_REPEATS = [turns for turns in range(2, _MOST_TURNS + 1) if turns != _WEEK]
_MOST_LOCKED_TURNS = 12.5  # a closed path with more, such as 19 to 8, fills the torus
_PHASES_COMPARED = 2000
_LOCKED = 0.5  # the length of the mean of a phase that stays put
_SLIP = np.pi / 4  # between the halves of a record, and so a quarter turn from end to end


def full_repeat(candidate: Candidate, least: float) -> Candidate:
    """The same wave, with as many turns to a repeat as the signals tell apart."""
    repeats = [candidate.repeating_after(turns) for turns in _REPEATS]
    # Each way to cut a repeat into equal parts must leave parts that differ.
    whole = [
        each
        for each in repeats
        if all(own_share(each, k, least) for k in range(2, each.turns + 1) if each.turns % k == 0)
    ]
    return max(whole, key=lambda each: own_share(each, each.turns, least), default=candidate)


def best_followed(slow: Candidate, others: list[Candidate]) -> Candidate:
    """A repeat by its own wave, or by counting the turns of a stronger one, if that fits better."""
    counted = (
        each.repeating_after(turns)
        for each in others
        if (turns := round(slow.period / each.period)) == slow.strongest and turns in _REPEATS
    )
    return max([slow, *counted], key=lambda each: each.share)


def own_share(repeat: Candidate, turns: int, least: float) -> float:
    """The share of the variance that tells the turns of a repeat apart; 0 if it is too small.

    It must be a sixth of the repeat. Or else it must be more than all that does not repeat, since
    the bands of a chaotic orbit take turns too, and keep its place among the turns.
    """
    fold = repeat.fold
    orders = np.arange(1, len(fold.shares) + 1)
    is_own = (orders % turns > 0) & (orders < 3 * turns)  # far above the turn, it would be hum
    shares = fold.shares * (is_own & (fold.log_chances < np.log(level.LEVEL)))
    own = float(shares.sum())
    if own <= max(least * repeat.share, min(repeat.share / 6, fold.scatter)):
        return 0
    return own if own > repeat.share / 6 or not slides(fold, shares, turns) else 0


def slides(fold: Fold, shares: Floats, turns: int) -> bool:
    """Whether these harmonics move along the turns, as the breath does along a pulse."""
    early, late = (half.sum(axis=0) for half in np.array_split(fold.harmonics, 2))
    angles = np.abs(np.angle((late * early.conj()).sum(axis=1)))
    return bool(turns * np.average(angles, weights=shares) > _SLIP)


def adds_little(slow: Candidate, fast: Candidate, least: float) -> bool:
    """Whether a slow rhythm is only some turns of a fast one."""
    if not _has_harmonic(slow, fast):
        return False
    turns = round(slow.period / fast.period)
    return not own_share(slow, turns, least) if turns in _REPEATS else fast.share > slow.share / 2


def is_second_rhythm(first: Candidate, second: Candidate) -> bool:
    """Whether the two together go round a torus, which holds most of what the first leaves."""
    return (
        second.share > max(SECOND, (1 - first.share) / 2)
        and is_present_throughout(first)
        and is_present_throughout(second)
        and are_unlocked(first, second)
    )


def is_present_throughout(candidate: Candidate) -> bool:
    return bool(np.quantile(candidate.track.amplitudes, 0.05) > PRESENT)


def are_unlocked(first: Candidate, second: Candidate) -> bool:
    """Whether neither phase is a function of the other."""
    if first.track.lets_through(1 / second.period):
        return False
    slow, fast = sorted((first, second), key=lambda each: -each.period)
    ratio = slow.period / fast.period
    error = sum(np.ptp(np.log(each.track.mean_period)) for each in (slow, fast))
    if _has_harmonic(slow, fast) or abs(np.log(ratio / round(ratio))) < error:
        return False
    places = slow.track.knots[0]
    places = places[0] + np.ptp(places) * scattered(_PHASES_COMPARED)
    phase = np.interp(places, *slow.track.knots)
    faster = np.interp(places, *fast.track.knots)
    counts = [k for k in (1, *_REPEATS) if k == 1 or k * ratio < _MOST_LOCKED_TURNS]
    return not any(_stays_put(round(k * ratio) * phase - k * faster) for k in counts)


def _stays_put(phase: Floats) -> bool:
    """Whether it keeps to one side, and ends within a quarter of a turn of where it began."""
    early, late = (np.exp(1j * half).mean() for half in np.array_split(phase, 2))
    return bool(abs(early + late) / 2 > _LOCKED and abs(np.angle(late * early.conj())) < _SLIP)


def _has_harmonic(slow: Candidate, fast: Candidate) -> bool:
    turns, shares = round(slow.period / fast.period), slow.fold.shares
    return bool(2 <= turns <= len(shares) and shares[turns - 1] > fast.fold.shares[0] / 2)
