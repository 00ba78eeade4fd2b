"""Is the map whole? Along each loop, the graph of the phases has no gap and no step.

The null is a continuous map. At any one place its images have a single hump, so those halfway
between two values are at least the geometric mean of those at the two.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.chain import Chain
from eigenflow.circular.chart import TURN, Chart, centred
from eigenflow.circular.fitting import fit_chart
from eigenflow.inference.action import Verdict
from eigenflow.judge import level
from eigenflow.judge.case import NEAR, Case, Holes

# Smaller steps are left alone: phases are themselves uneven by as much.
SMALLEST_JUMP = TURN / 10
_SMALLEST_BLURRED = TURN / 6  # and so are those of noisy rows by this much
# The rows on each side of a step that are looked at. A multiple of those on its wrong side reaches
# as far as noise blurs it. The fewest can just show a gap, and with the most a shallow dip cannot.
_TIMES_THE_BLUR = 3
_FEWEST_AT_A_STEP, _MOST_AT_A_STEP = 12, 100
# A step shows if it is this many deviations of the noise high.
_DEVIATIONS_TO_SHOW = 4.5


@dataclass(frozen=True)
class Steps:
    jump: Integers  # places among the rows at which the map jumps, if it does
    unseen: float | None  # the largest jump that may have been missed, in turns


def steps_of(case: Case, source: Holes, target: Holes, exact: Verdict) -> Steps:
    none, action, sample = case.rows[:0], exact.action, case.mapping.sample
    if action is None or action.dim != 1 or len(case.rows) < 8 * _FEWEST_AT_A_STEP:
        return Steps(none, None)
    if not action.confirmed and action.matrix.size > 1:
        return Steps(none, None)  # it is torn, and phases on several loops are too dear to say why
    if sample.condensation is None:
        chord = target.size * math.sin(SMALLEST_JUMP / 2)
        if not any(map(len, case.mapping.stretched(1, source.bars[:, 0].max(), chord))):
            return Steps(none, SMALLEST_JUMP / TURN)
    first = _chart(source, action.cycles)
    second = first if sample.is_self_map else _chart(target, exact.target_cycles)
    if first is None or second is None:
        return Steps(none, None)
    points, images = first(case.points) % TURN, second(case.images) % TURN
    if not sample.is_self_map and action.matrix.size == 1:
        # A thin part of a side's own loop is no gap of the map, so both are spread evenly.
        points, images = _by_rank(points), _by_rank(images)
    errors, noise = centred(images - points @ action.matrix.T), 0.0
    for loop, places in enumerate(_along_each(source, action.cycles)):
        order = places[np.argsort(points[places, loop], kind="stable")]
        for own, degree in zip(errors[order].T, action.matrix[:, loop], strict=True):
            jump, scatter = _jump_in(own, order, degree if action.matrix.size == 1 else None)
            if len(jump):
                return Steps(order[jump], None)
            noise = max(noise, scatter)
    return Steps(none, float(np.clip(_DEVIATIONS_TO_SHOW * noise, SMALLEST_JUMP, np.pi) / TURN))


def _chart(holes: Holes, cycles: Sequence[Chain]) -> Chart | None:
    vertices, death = holes.space.vertices, min(holes.bars[:, 1].min(), holes.cutoff)
    turns = np.eye(len(cycles), dtype=np.int64)
    return fit_chart(vertices.cloud, np.sort(vertices.rows), cycles, turns, death, 1)


def _by_rank(angles: Floats) -> Floats:
    return np.asarray(TURN * np.searchsorted(np.sort(angles[:, 0]), angles) / len(angles))


def _along_each(source: Holes, cycles: Sequence[Chain]) -> list[Integers]:
    """For each loop, all places but those on the others alone, where its phase stands still."""
    if len(cycles) == 1:
        return [np.arange(len(source.places))]
    apart = np.array([source.rim(np.unique(cycle.simplices)).min(axis=0) for cycle in cycles])
    is_on_none = apart.min(axis=0) > NEAR * source.sizes.max()
    return [np.flatnonzero((apart.argmin(axis=0) == k) | is_on_none) for k in range(len(cycles))]


def _jump_in(errors: Floats, order: Integers, degree: int | None) -> tuple[Integers, float]:
    """The places at a jump, and the deviation of the noise. `order` has each one's turn in time.
    Only a single loop has a `degree`, which tells how much of the noise is the points'."""
    # The median of the differences of two Gaussians is 0.95 of the deviation of one.
    noise, in_time = (
        float(np.median(np.abs(centred(np.diff(each, append=each[:1])))))
        for each in (errors, errors[np.argsort(order)])
    )
    # Noise that is slow changes less from row to row than from one lap to another.
    memory = max(1.0, noise / in_time) if in_time else 1.0
    places = _gap_in(errors, memory)
    if len(places) or degree is None:
        return places, noise
    return _blurred_step(errors, noise, noise / math.hypot(1, degree), memory), noise


def _blurred_step(errors: Floats, noise: float, blur: float, memory: float) -> Integers:
    """The places round a step that noise has left with no gap, but that is as sharp as a jump
    would be under the points' `blur`. The null is a graph that is straight across so much."""
    from scipy.ndimage import uniform_filter1d
    from scipy.special import ndtri

    width = round(len(errors) * _TIMES_THE_BLUR / 2 * blur / TURN)
    if width < _FEWEST_AT_A_STEP:
        return np.empty(0, dtype=np.int64)
    means = uniform_filter1d(np.exp(1j * errors), width, mode="wrap")
    far_left, left, right, far_right = (np.roll(means, k * width) for k in (2, 1, -1, -2))
    heights = np.abs(
        np.angle(right / left) - np.angle(left / far_left) - np.angle(far_right / right)
    )
    deviation = noise * math.sqrt(10 * memory / width)  # of those four means together
    least = max(_SMALLEST_BLURRED, -ndtri(level.LEVEL / len(errors)) * deviation)
    # A higher step would have left a gap, if it were a jump.
    is_hidden = least < heights.max() < _DEVIATIONS_TO_SHOW * noise
    return (int(heights.argmax()) - width // 2 + np.arange(width * int(is_hidden))) % len(errors)


def _gap_in(errors: Floats, memory: float) -> Integers:
    """The places round the most telling step that has too few images halfway."""
    count, found = len(errors), (level.LEVEL, np.empty(0, dtype=np.int64))
    sums = np.concatenate([[0], np.cumsum(np.tile(np.exp(1j * errors), 3))])
    reach = _FEWEST_AT_A_STEP
    while reach <= count / 6:
        at = count + np.arange(0, count, reach // 4)
        before = np.angle(sums[at - reach // 2] - sums[at - reach])
        heights = centred(np.angle(sums[at + reach] - sums[at + reach // 2]) - before)
        sizes = np.abs(heights)
        is_peak = (sizes >= np.roll(sizes, 1)) & (sizes >= np.roll(sizes, -1))
        for k in np.flatnonzero(is_peak & (sizes > SMALLEST_JUMP)):
            places = (at[k] + np.arange(-reach, reach)) % count
            around = centred(errors[places] - before[k] - heights[k] / 2)
            chance, within = _dip(around, heights[k], memory)
            found = min(found, (chance, places[within]), key=lambda each: each[0])
        reach *= 2
    return found[1]


def _dip(errors: Floats, height: float, memory: float) -> tuple[float, slice]:
    """The chance of so few errors halfway, where those about 0 step up by `height`."""
    from scipy.special import bdtr

    low, middle, high = (np.abs(errors / height - at) < 1 / 6 for at in (-0.5, 0, 0.5))
    # A steep map may go the long way round.
    far = np.pi - np.abs(errors) < (TURN - abs(height)) / 6
    ends = np.flatnonzero(low | high)
    if not len(ends):
        return 1.0, slice(0)
    wrong = np.r_[0, np.cumsum(high[ends])] + np.r_[np.cumsum(low[ends][::-1])[::-1], 0]
    step = int(wrong.argmin())
    reach = max(_FEWEST_AT_A_STEP, int(_TIMES_THE_BLUR * wrong[step]))
    within = slice(ends[max(0, step - reach)], ends[min(len(ends), step + reach) - 1] + 1)
    usual = math.sqrt(low[within].sum() * high[within].sum())
    halfway = max(middle[within].sum(), far[within].sum())
    share = _MOST_AT_A_STEP / max(usual, memory * _MOST_AT_A_STEP)
    return float(bdtr(int(share * halfway), int(share * (halfway + 2 * usual)), 1 / 3)), within
