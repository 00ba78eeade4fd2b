"""How far a map that keeps a loop turns it in a step, and whether that makes a period."""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from eigenflow.arrays import Flags, Floats
from eigenflow.circular.chart import TURN, centred

_MOST_KNOTS = 48
_ROWS_PER_KNOT = 25
_ROWS_FITTED = 20_000
_ITERATIONS = 2000  # the rotation number is then off by less than their inverse
_SMOOTHED_OVER = 5
# A period is a claim that the loop was gone round again, the same way and in about the same time.
_FEWEST_TURNS = 1.5
_SETBACK = 0.25  # turns; noise seldom reaches it
_MOST_SHARE_SET_BACK = 0.02
_MOST_SLOW_PER_QUICK = 2.5
_MOST_MEAN_PER_MEDIAN = 1.3
# Steps that scatter more than this may be a whole turn more or less than they seem.
_LEAST_COHERENCE = 0.5


class Pace(StrEnum):
    STEADY = "steady"
    BRIEF = "too_few_turns"
    WANDERING = "back_and_forth"
    UNEVEN = "uneven"


@dataclass(frozen=True)
class Rotation:
    turns: float  # in a step
    pace: Pace | None = None  # None if the rows cannot be followed as an orbit
    # The steps that a turn takes, without the quickest tenth and the slowest.
    laps: tuple[float, float] | None = None

    def reversed(self) -> "Rotation":
        return replace(self, turns=-self.turns)


def rotation_of_pairs(source: Floats, image: Floats, is_alone: bool) -> Rotation:
    """Of one angle. If it `is_alone`, it decides its own image.

    The mean step is the rotation number only where the points are spread as an orbit spreads them.
    Otherwise the map is fitted and iterated.
    """
    if not is_alone or _is_invariant(source, image):
        return Rotation(float(centred(_steps(source, image).mean()) / TURN))
    knots, steps = _fitted_steps(source, image)
    knots, steps = np.r_[knots[-1] - TURN, knots, knots[0] + TURN], np.pad(steps, 1, "wrap")
    track = [float(knots[1])]
    for _ in range(2 * _ITERATIONS):
        track.append(track[-1] + float(np.interp(track[-1] % TURN, knots, steps)))
    mean = (track[-1] - track[_ITERATIONS]) / _ITERATIONS
    return Rotation(float(centred(np.array(mean)) / TURN))


def rotation_of_orbit(
    source: Floats, linked: Flags, images: Floats | None, step: int, stride: int
) -> Rotation:
    """Of one angle along an orbit. A `linked` entry is followed by the one `stride` samples later.
    The `images` are the angles `step` samples after the other entries, if they are known.

    It is followed from entry to entry, so the whole turns within a long step are counted too.
    """
    gains, loose = np.zeros(len(source)), ~linked
    if linked.any():
        gains[:-1] = _followed(source, linked[:-1])
        gains[loose] = usual = gains[linked].mean()
        # Before a gap the next entry is not the next sample, and only the image tells the pace.
        if images is not None and stride == 1:
            gains[loose] += centred(images - source[loose] - usual * step) / step
    elif images is not None:
        gains = _steps(source, images) * stride / step
    track = np.concatenate([[0], np.cumsum(gains)]) / TURN
    found = _judged(track if track[-1] >= 0 else -track)
    if found.pace is Pace.STEADY and abs(np.exp(1j * gains).mean()) < _LEAST_COHERENCE:
        found = replace(found, pace=Pace.UNEVEN, laps=None)
    if step > 1 and not linked.any():
        found = Rotation(found.turns)
    laps = found.laps and (found.laps[0] * stride / step, found.laps[1] * stride / step)
    found = replace(found, turns=found.turns * step / stride, laps=laps)
    return found.reversed() if track[-1] < 0 else found


def _judged(track: Floats) -> Rotation:
    """Of the turns made up to each row, which end above 0."""
    total, rows = float(track[-1]), np.arange(len(track))
    mean = Rotation(total / rows[-1], Pace.WANDERING)
    highest = np.maximum.accumulate(track)
    if np.mean(highest - track > _SETBACK) > _MOST_SHARE_SET_BACK:
        return mean
    if total < _FEWEST_TURNS:
        return replace(mean, pace=Pace.BRIEF)
    rising = (highest + np.minimum.accumulate(track[::-1])[::-1]) / 2

    def durations(turns: int) -> Floats:
        levels = np.linspace(0, total - turns, 1000)
        return np.asarray(np.interp(levels + turns, rising, rows) - np.interp(levels, rising, rows))

    quick, usual, slow = np.quantile(durations(1), [0.1, 0.5, 0.9]).tolist()
    if slow > _MOST_SLOW_PER_QUICK * quick or usual * mean.turns * _MOST_MEAN_PER_MEDIAN < 1:
        return replace(mean, pace=Pace.UNEVEN)
    # The time of whole turns does not depend on how the angle is spread along the loop.
    whole = int(total - 0.5)
    return Rotation(whole / float(durations(whole).mean()), Pace.STEADY, (quick, slow))


def _followed(angles: Floats, linked: Flags) -> Floats:
    """The gain from each row to the next. Only the `linked` ones are right."""
    arrows = np.exp(1j * angles[:_ROWS_FITTED])
    near, far = (np.vdot(arrows[:-lag], arrows[lag:]) / len(arrows) for lag in (1, _SMOOTHED_OVER))
    gains = np.zeros(len(linked))
    if len(angles) <= _SMOOTHED_OVER or abs(far) < abs(near) ** 1.5 or abs(near) > 0.99:
        gains[linked] = _steps(angles[:-1][linked], angles[1:][linked])
        return gains
    # The angle blurs no more in five rows than in one, so the blur is noise. A row that it throws
    # across the hole could add or lose a turn, which a running mean prevents.
    pace = float(np.angle(near))
    slow = angles - pace * np.arange(len(angles))
    means = np.convolve(np.exp(1j * slow), np.ones(_SMOOTHED_OVER), "valid")
    is_whole = np.convolve(~linked, np.ones(_SMOOTHED_OVER - 1), "valid") == 0
    slow[np.flatnonzero(is_whole) + _SMOOTHED_OVER // 2] = np.angle(means[is_whole])
    return pace + centred(np.diff(slow))


def _steps(source: Floats, image: Floats) -> Floats:
    """Each is known only up to whole turns, and is taken nearest to the usual one at its place."""
    knots, steps = _fitted_steps(source, image)
    usual = np.interp(source, knots, steps, period=TURN)
    return np.asarray(usual + centred(image - source - usual))


def _fitted_steps(source: Floats, image: Floats) -> tuple[Floats, Floats]:
    """Increasing angles, and the usual step from each, with a mean of at most half a turn."""
    drawn = np.random.default_rng(0).choice(len(source), min(len(source), _ROWS_FITTED), False)
    order = drawn[np.argsort(source[drawn])]
    parts = np.array_split(order, int(np.clip(len(order) // _ROWS_PER_KNOT, 1, _MOST_KNOTS)))
    sums = np.array([np.exp(1j * (image[part] - source[part])).sum() for part in parts])
    steps = np.unwrap(np.angle(sums))
    if abs(steps[-1] - steps[0]) > np.pi:
        steps[:] = np.angle(sums.sum())
    steps -= TURN * np.rint(steps.mean() / TURN)
    return np.array([source[part].mean() for part in parts]), steps


def _is_invariant(source: Floats, image: Floats) -> bool:
    """Whether the images are spread as the points are, within three standard errors."""
    changes = (np.exp(1j * k * image) - np.exp(1j * k * source) for k in (1, 2, 3))
    return all(abs(each.mean()) <= 3 * each.std() / np.sqrt(len(each)) for each in changes)
