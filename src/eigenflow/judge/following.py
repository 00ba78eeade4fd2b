"""Do the images follow? The vertices' map foretells the image of each row that it has not seen.

The null is that the images are unrelated to the points, so that shuffled ones miss no more often.
"""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.inference.action import ActionData
from eigenflow.judge import level
from eigenflow.judge.case import Case, Holes, Places
from eigenflow.reasons import Doubt, Reason
from eigenflow.sample.centres import central_images
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.neighbours import nearest

# An image misses if it is more than a quarter turn off, and so nearer to the opposite place.
_QUARTER_TURN = 2**0.5
# Up to this share of the images may be strays, which miss as shuffled ones do.
_MOST_STRAYS = 0.4
# Anything briefer than this share of a recording is an incident, such as an odd beat.
_SHORTEST_DRIFT = 0.04
_ROWS_AT_ONCE = 1 << 17  # so that the arrays between the steps stay in the cache


@dataclass(frozen=True)
class Forecast:
    """For each row of a case."""

    missed: Flags
    has_left: Flags  # whether it also misses the vertices' own map, in which it had a say
    errors: Floats  # the distance of its image from where that map goes
    off: Floats  # the distance of its point from the nearest vertex
    by_chance: float  # the share of shuffled images that miss

    @property
    def agreement(self) -> float:
        return 1 - float(self.missed.mean())


@dataclass(frozen=True)
class Foretelling:
    """The vertex of the target to which each of the source goes, according to two halves of the
    rows. Each half speaks for the other."""

    goals: tuple[Integers, Integers]
    in_second: Flags  # for each row that was drawn


def foretelling(case: Case, source: Holes, target: Holes) -> Foretelling:
    sample, vertices = case.mapping.sample, source.space.vertices
    # Neighbours in time agree under any smooth recording, so whole laps are kept together. Their
    # numbers are scrambled, so that no period keeps step with them.
    in_second = source.laps * ((5**0.5 - 1) / 2) % 1 < 0.5
    cloud, other, condensation = sample.cloud, sample.target, sample.condensation
    if condensation is None:  # the rows that were left out have had no say
        return Foretelling((sample.images[vertices.rows],) * 2, in_second)
    assert isinstance(cloud, PointCloud) and isinstance(other, PointCloud)
    images = PointCloud(np.asarray(case.images, np.float64), other.periods)
    count, threads = (condensation.averaged + 1) // 2, case.mapping.machine.threads

    def by_half(half: Flags) -> Integers:
        points = PointCloud(np.asarray(case.points[half], np.float64), cloud.periods)
        near = nearest(points, cloud.points[vertices.rows], count, threads)[1]
        return target.nearest(central_images(images, np.flatnonzero(half)[near])[0])

    return Foretelling((by_half(in_second), by_half(~in_second)), in_second)


def forecast(case: Case, source: Holes, target: Holes, told: Foretelling) -> Forecast:
    vertices, count = source.space.vertices, len(case.rows)
    goals = case.mapping.sample.images[vertices.rows]
    # Among all rows, those that were drawn are few, and either half serves.
    in_second = told.in_second if count == len(told.in_second) else np.zeros(count, dtype=bool)
    (missed, has_left), (errors, off) = np.zeros((2, count), dtype=bool), np.empty((2, count))
    foretold = np.empty(count, dtype=np.int64)
    for first in range(0, count, _ROWS_AT_ONCE):
        part = slice(first, first + _ROWS_AT_ONCE)
        points, images = case.points[part], case.images[part]
        cells = vertices.nearest(points)
        foretold[part] = np.where(in_second[part], told.goals[1][cells], told.goals[0][cells])
        misses = missed[part] = _misses(target, images, foretold[part])
        errors[part] = target.distances(goals[cells], images)
        off[part] = source.distances(vertices.rows[cells], points)
        images = images[misses]
        # An image that lies on no loop is a stray, and no part of a turn.
        is_on = target.distances(target.nearest(images), images) <= 2 * target.bars[:, 0].max()
        has_left[part][misses] = is_on & _misses(target, images, goals[cells[misses]])
    some = slice(None, None, count // len(told.in_second))
    shuffled = np.random.default_rng(case.options.seed).permutation(foretold[some])
    by_chance = float(_misses(target, case.images[some], shuffled).mean())
    return Forecast(missed, has_left, errors, off, by_chance)


def _misses(target: Holes, images: Places, foretold: Integers) -> Flags:
    """A quarter turn off, with the hole between. Others only show that the target is thick."""
    cloud, limit = target.space.vertices.cloud, _QUARTER_TURN * target.size
    # As in the exact method, an image counts where its nearest vertex is. That is at most twice as
    # far from another vertex.
    places = np.flatnonzero(target.distances(foretold, images) > limit / 2)
    landed, foretold = target.nearest(images[places]), foretold[places]
    is_off = cloud.between(landed, foretold) > limit
    if isinstance(cloud, PointCloud) and not cloud.periods.any():
        middles = (cloud.points[landed] + cloud.points[foretold]) / 2
        depths = cloud.distances_to(target.nearest(middles), middles)
        is_off &= depths > target.size - limit / 2
    missed = np.zeros(len(images), dtype=bool)
    missed[places[is_off]] = True
    return missed


def passes_over(action: ActionData | None) -> bool:
    """Between two spaces, the target's loops are made of the images. Landmarks that go round none
    of them have passed over the rows that do."""
    return action is not None and action.charpoly is None and not action.matrix.any()


def doubt_of_following(case: Case, found: Forecast) -> Doubt | None:
    from scipy.special import bdtr

    count, misses = len(found.missed), int(found.missed.sum())
    # Under a constant map next to no image misses, shuffled or not.
    if misses <= (_MOST_STRAYS * found.by_chance + level.LEVEL) * count:
        return Doubt(Reason.PASSES_DIFFER) if drifts(found) else None
    is_related = bdtr(misses, count, found.by_chance) < level.LEVEL
    return Doubt(Reason.SCATTERED if is_related else Reason.UNRELATED, case.rows[found.missed])


def drifts(found: Forecast) -> bool:
    """Whether for a long stretch the images miss more often than even unrelated ones would."""
    from scipy.special import bdtrc

    length = max(1, int(_SHORTEST_DRIFT * len(found.missed)))
    totals = np.concatenate([[0], np.cumsum(found.missed)])
    most = int((totals[length:] - totals[:-length]).max())
    # Halfway from shuffled images to all, since the rows of a stretch are not independent.
    is_worse = most > length * (1 + found.by_chance) / 2
    return bool(is_worse and bdtrc(most - 1, length, found.by_chance) < level.LEVEL)
