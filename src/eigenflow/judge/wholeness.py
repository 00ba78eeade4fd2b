"""Is the map whole? Its graph has no gap, and no place where the rows leave it together."""

import math
from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.circular.chart import TURN, Chart, centred
from eigenflow.circular.fitting import fit_chart
from eigenflow.judge import level
from eigenflow.judge.case import Case, Holes
from eigenflow.judge.following import Forecast
from eigenflow.judge.holes import UNEVEN
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.neighbours import nearest

# Smaller steps are left alone: phases are themselves uneven by as much.
SMALLEST_JUMP = TURN / 10
_SMALLEST_BLURRED = TURN / 6  # and so are those of noisy rows by this much
# The rows on each side of a step that are looked at. A multiple of those on its wrong side reaches
# as far as noise blurs it. The fewest can just show a gap, and with the most a shallow dip cannot.
_TIMES_THE_BLUR = 3
_FEWEST_AT_A_STEP, _MOST_AT_A_STEP = 12, 100
# A step shows if it is this many deviations of the noise high.
_DEVIATIONS_TO_SHOW = 4.5
_MISSES_TRIED = 400  # a place with many misses is among so many
_MOST_NEIGHBOURS = 128


@dataclass(frozen=True)
class Steps:
    jump: Integers  # places among the rows at which the map jumps, if it does
    unseen: float | None  # the largest jump that may have been missed, in turns


def leaving_together(case: Case, source: Holes, target: Holes, found: Forecast) -> Integers:
    """The places of misses that lie together, as those of a quick turn between two vertices do.

    The null is that misses are strays, whose share is uneven, but nowhere above that of shuffled
    images. Rows far from the vertices are left out, as around those there may be only strays.
    """
    from scipy.special import bdtrc

    kept = np.flatnonzero(found.off <= max(np.median(found.off), source.bars[:, 0].max()))
    places = np.flatnonzero(found.has_left[kept])
    if not len(places):
        return places
    # A turn among few rows leaves few misses, but lesser errors on both sides of them.
    least = max(UNEVEN * np.median(found.errors), 2 * target.size * math.sin(SMALLEST_JUMP / 2))
    strayed = found.has_left | (found.errors > least)
    missed = strayed[kept]
    places = places[:: len(places) // _MISSES_TRIED + 1]
    cloud, threads = source.space.vertices.cloud, case.mapping.machine.threads
    if isinstance(cloud, PointCloud):
        points = PointCloud(np.asarray(case.points[kept], dtype=np.float64), cloud.periods)
        near = nearest(points, points.points[places], _MOST_NEIGHBOURS + 1, threads)[1]
    else:
        apart = cloud.between(case.rows[kept[places], None], case.rows[kept])
        near = np.argsort(apart, axis=1, kind="stable")[:, : _MOST_NEIGHBOURS + 1]
    # The rows of one lap count as one.
    laps = source.laps if len(source.laps) == len(case.rows) else case.rows
    around = laps[kept][near]
    sizes, counts = (
        _distinct(np.where(each, around, around[:, :1])) for each in (True, missed[near])
    )
    elsewhere = strayed.sum() - np.cumsum(missed[near], axis=1) + 1
    usual = np.minimum(UNEVEN * elsewhere / len(found.missed), 0.5)
    chances = bdtrc(counts - 1, sizes, usual).min(axis=1, initial=1)
    order = np.argsort(chances, kind="stable")
    return kept[places[order[len(places) * chances[order] < level.LEVEL]]]


def _distinct(labels: Integers) -> Integers:
    """How many values other than its first each row has shown, up to each column."""
    order = np.argsort(labels, axis=1, kind="stable")
    is_new = np.empty(labels.shape, dtype=bool)
    np.put_along_axis(is_new, order, np.diff(np.sort(labels), prepend=-1) > 0, axis=1)
    return np.cumsum(is_new, axis=1) - 1


def steps_of(case: Case, source: Holes, target: Holes) -> Steps:
    """Where each side has one loop, the graph of the map is a curve on the torus of their phases.

    The null is a continuous map. At any one place its images have a single hump, so those halfway
    between two values are at least the geometric mean of those at the two.
    """
    none = case.rows[:0]
    if source.dim != 1 or len(source.classes) != 1 or len(target.classes) != 1:
        return Steps(none, None)
    chord = target.size * math.sin(SMALLEST_JUMP / 2)
    is_given = case.mapping.sample.condensation is None
    if is_given and not any(map(len, case.mapping.stretched(1, source.bars[0, 0], chord))):
        return Steps(none, SMALLEST_JUMP / TURN)
    if len(case.rows) < 8 * _FEWEST_AT_A_STEP or (phases := _phases(case, source, target)) is None:
        return Steps(none, None)
    order = np.argsort(phases[0], kind="stable")
    degree = _degree(phases[1][order])
    errors = centred(phases[1] - degree * phases[0])[order]
    # The median of the differences of two Gaussians is 0.95 of the deviation of one.
    noise = np.median(np.abs(centred(np.diff(errors))))
    unseen = np.clip(_DEVIATIONS_TO_SHOW * noise, SMALLEST_JUMP, TURN / 2) / TURN
    # Noise that is slow changes less from row to row than from one lap to another.
    in_time = np.median(np.abs(centred(np.diff(errors[np.argsort(order)]))))
    memory = max(1.0, noise / in_time) if in_time else 1.0
    places = _gap_in(errors, memory)
    if not len(places):
        places = _blurred_step(errors, noise, noise / math.hypot(1, degree), memory)
    return Steps(order[places], float(unseen))


def _phases(case: Case, source: Holes, target: Holes) -> tuple[Floats, Floats] | None:
    def chart_of(holes: Holes) -> Chart | None:
        vertices, death = holes.space.vertices, min(holes.bars[0, 1], holes.cutoff)
        cycle, once = holes.chains[0], np.ones((1, 1), dtype=np.int64)
        return fit_chart(vertices.cloud, np.sort(vertices.rows), [cycle], once, death, 1)

    is_self_map = case.mapping.sample.is_self_map
    first = chart_of(source)
    second = first if is_self_map else chart_of(target)
    if first is None or second is None:
        return None
    points, images = first(case.points)[:, 0] % TURN, second(case.images)[:, 0] % TURN
    if is_self_map:
        return points, images
    # A thin part of a side's own loop is no gap of the map, so both are spread evenly.
    return _by_rank(points), _by_rank(images)


def _by_rank(angles: Floats) -> Floats:
    return np.asarray(TURN * np.searchsorted(np.sort(angles), angles) / len(angles))


def _degree(images: Floats) -> int:
    """Of images in the order of their points. It is read from means, which noise spares."""
    starts = np.arange(0, len(images), _FEWEST_AT_A_STEP)
    means = np.angle(np.add.reduceat(np.exp(1j * images), starts))
    return round(centred(np.diff(means, append=means[0])).sum() / TURN)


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
    return (heights.argmax() - width // 2 + np.arange(width * is_hidden)) % len(errors)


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
