"""Whether a recording repeats itself, and after how many turns."""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.prepare.series.choice import autocorrelation, scaled_signals
from eigenflow.prepare.series.recording import Recording

# Three doublings of the period; a fourth lies within the noise of any instrument.
_MOST_TURNS = 8
_RETURNS_FOLLOWED = 3 * _MOST_TURNS  # three repeats show whether they stay as close
_FEWEST_RETURNS = 4
_STARTS = 60  # their median is steady to about a tenth
_DELAYS_COMPARED = 24
_MOST_SAMPLES = 200_000
# A turn is the first peak of the autocorrelation that is this high, and near enough to the highest.
_LEAST_PEAK, _SHARE_OF_HIGHEST = 0.3, 0.5
_PACE = 0.4  # by which share a turn may be longer or shorter
_MOST_SHIFTS = 200
# Strands are told apart if the returns to the same one are this much closer than to any other.
_CLOSER = 0.75
# On a closed orbit each return is as close as the last. On a torus they come and go.
_STEADY = 1.4
# In standard deviations. Two unrelated stretches are 1.4 apart.
_NEGLIGIBLE, _NEXT_TURN_ALIKE = 0.04, 0.5


@dataclass(frozen=True)
class Repeat:
    length: float  # in samples
    turns: int  # more than 1 after a doubling of the period
    is_steady: bool  # whether later returns are as close, so that there is no second rhythm
    is_closed: bool  # whether even all of the recording stays near one repeat of it


def find_repeat(recording: Recording, least_apart: float) -> Repeat | None:
    """Strands that are closer than `least_apart` standard deviations count as one."""
    signals = scaled_signals(recording)
    longest = min(int(recording.reach.max()), _MOST_SAMPLES)
    turn = _turn(signals[:_MOST_SAMPLES], longest // (_FEWEST_RETURNS + 2))
    if turn is None:
        return None
    count = min(_RETURNS_FOLLOWED, int(longest / (1.1 * turn)) - 2)
    delays = np.unique(np.linspace(0, turn, _DELAYS_COMPARED, endpoint=False).astype(np.int64))
    starts = _drawn(np.flatnonzero(recording.reach >= (1.1 * count + 1.5) * turn))
    if count < _FEWEST_RETURNS or not len(starts):
        return None
    gaps, waits = _returns(recording, signals, starts, delays, turn, count)
    for turns in range(min(_MOST_TURNS, count // 2), 0, -1):
        again = np.arange(1, count + 1) % turns == 0
        own, other = gaps[again], gaps[~again].min(initial=np.inf)
        closest = own.min() if turns > 1 else max(own.min(), _NEGLIGIBLE)
        is_apart = own.max() <= _CLOSER * other and other**2 - own.max() ** 2 >= least_apart**2
        if is_apart and own.max() <= _STEADY * closest:
            length = float(waits[turns - 1])
            stray = _farthest_stray(recording, signals, starts[0], delays, length)
            return Repeat(length, turns, True, bool(stray <= _STEADY * max(own.max(), closest)))
    return Repeat(float(waits[0]), 1, False, False) if gaps[0] <= _NEXT_TURN_ALIKE else None


def _turn(signals: Floats, longest: int) -> int | None:
    if longest < 4 or not signals.any():
        return None
    correlation = autocorrelation(signals, longest)
    inner = correlation[1:-1]
    has_fallen = np.minimum.accumulate(inner) < _LEAST_PEAK / 2
    peaks = 1 + np.flatnonzero(has_fallen & (inner >= correlation[:-2]) & (inner > correlation[2:]))
    least = max(_LEAST_PEAK, _SHARE_OF_HIGHEST * correlation[peaks].max(initial=0))
    peaks = peaks[correlation[peaks] >= least]
    if not len(peaks):
        return None
    # Noise puts small peaks on the flank of a true one.
    first = peaks[peaks <= (1 + _PACE) * peaks[0]]
    return int(first[correlation[first].argmax()])


def _returns(
    recording: Recording, signals: Floats, starts: Integers, delays: Integers, turn: int, count: int
) -> tuple[Floats, Floats]:
    """For the first return, the second and so on: how close it typically is, and how much later.

    Each is looked for from the last, so that a wandering pace does no harm.
    """
    first = signals[starts[:, None] + delays][:, None]
    lasts = (starts + recording.reach[starts] - delays[-1])[:, None]
    shifts = np.arange(int((1 - _PACE) * turn), int((1 + _PACE) * turn) + 2, _stride(turn))
    places, gaps, waits = starts.astype(np.float64), [], []
    for _ in range(count):
        tried = np.minimum(np.rint(places).astype(np.int64)[:, None] + shifts, lasts)
        squares = ((signals[tried[..., None] + delays] - first) ** 2).mean(axis=(2, 3))
        where, least = _lowest(squares)
        places = tried[:, 0] + where * _stride(turn)
        gaps.append(np.median(least))
        waits.append(np.median(places - starts))
    return np.array(gaps), np.array(waits)


def _farthest_stray(
    recording: Recording, signals: Floats, start: int, delays: Integers, length: float
) -> float:
    """How near three quarters of the recording stay to the repeat that begins at `start`."""
    one = start + np.arange(0, int(1.2 * length), _stride(delays[-1]))
    others = _drawn(np.flatnonzero(recording.reach >= delays[-1]))
    steps = signals[one[:, None] + delays] - signals[others[:, None] + delays][:, None]
    return float(np.quantile(_lowest((steps**2).mean(axis=(2, 3)))[1], 0.75))


def _lowest(squares: Floats) -> tuple[Floats, Floats]:
    """For each row, the place and the root of its minimum, which may lie between samples."""
    places = np.clip(squares.argmin(axis=1), 1, squares.shape[1] - 2)
    before, here, after = (squares[np.arange(len(squares)), places + k] for k in (-1, 0, 1))
    slope, bend = (after - before) / 2, np.maximum(before + after - 2 * here, 1e-300)
    step = np.clip(-slope / bend, -1, 1)
    # The parabola is itself in error, by a share of its bend.
    least = np.maximum(here + slope * step + bend * step**2 / 2, bend / 50)
    return places + step, np.sqrt(least)


def _stride(turn: int) -> int:
    return int(turn) // _MOST_SHIFTS + 1


def _drawn(places: Integers) -> Integers:
    return np.random.default_rng(0).choice(places, min(_STARTS, len(places)), replace=False)
