"""Is a hole real, if the rows lie along a path? Any wandering curve encloses holes by chance.

The null is such a curve. When it comes by again, it goes through the hole as readily as round it,
and at any distance from its earlier course as readily as at any other.
"""

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.judge.case import NEAR, Holes, arrivals
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.neighbours import lengths, nearest

_SHARE_NEAR = NEAR / np.pi  # of a round loop, to one of its places
# Two places of a loop a half turn apart are independent.
_LOOKS_IN_A_TURN = 2
# That two unrelated paths stay within a quarter turn of each other, for two turns.
CHANCE_IN_STEP = 0.5 ** (2 * _LOOKS_IN_A_TURN)


def wanders(holes: Holes) -> bool:
    """Whether the rows, in their order, trace an unbroken path with a loose end. A curve that was
    sampled in order, and closes, has none."""
    cloud, points = holes.space.vertices.cloud, np.asarray(holes.places, dtype=np.float64)
    if not isinstance(cloud, PointCloud) or cloud.periods.any() or len(points) < 3:
        return False
    steps = lengths(np.diff(points, axis=0))
    if steps.max() > holes.size:
        return False

    def is_loose(path: Floats, step: float) -> bool:
        apart = lengths(path - path[0])
        return bool(apart[np.argmax(apart > holes.size) :].min() > 2 * step)

    usual = float(np.median(steps))
    return is_loose(points, max(usual, steps[0])) or is_loose(points[::-1], max(usual, steps[-1]))


def chance_of_passes(holes: Holes, is_searched: bool) -> float:
    """That a wandering curve comes back as often, and as closely, to the least kept loop."""
    cloud = holes.space.vertices.cloud
    if not isinstance(cloud, PointCloud):
        return 0.0
    points = np.asarray(holes.places, dtype=np.float64)
    chances = [0.0]
    for cycle, rim, size, bar in zip(
        holes.cycles, holes.rims, holes.sizes, holes.bars, strict=True
    ):
        if np.isfinite(bar[1]):  # an angle that goes round is no accident
            loop = PointCloud(cloud.points[cycle], cloud.periods)
            chances.append(_chance(rim / size, _off_course(loop, points) / size, is_searched))
    return max(chances)


def _off_course(loop: PointCloud, points: Floats) -> Floats:
    """The distance of each point from the line through the two nearest vertices."""
    first, second = loop.points[nearest(loop, points, 2, 1)[1].T]
    along, out = loop.displacements(first, second), loop.displacements(first, points)
    share = np.clip((along * out).sum(axis=1) / (along**2).sum(axis=1), 0, 1)
    return lengths(out - share[:, None] * along)


def _chance(rim: Floats, off: Floats, is_searched: bool) -> float:
    """Fisher's combination of the returns' distances, and a half for each turn round the hole."""
    from scipy.special import gammaincc

    # The closest visit to a place is the loop itself.
    returns = [np.sort(_visits(distances, off))[1:] for distances in rim]
    counts = [len(each) for each in returns]
    # The middle of a blob is visited as often as the geometric mean of its rim. But a search finds
    # the holes between rare strands, so there the rarest part counts.
    turns = float(np.expm1(np.log1p(counts).mean()))
    turns = min(turns, min(counts) + 1) if is_searched else turns
    if turns <= _SHARE_NEAR:
        return 1.0  # so much of any loop is near both of its ends
    closeness = np.clip(np.concatenate(returns) / NEAR, np.finfo(float).eps, 1)
    looks = _LOOKS_IN_A_TURN * turns
    return float(0.5**turns * gammaincc(looks, -looks * np.log(closeness.mean())))


def _visits(distances: Floats, off: Floats) -> Floats:
    """For each separate visit to a place, the mean distance of its rows from the loop."""
    near = np.flatnonzero(distances < NEAR)
    visits = np.searchsorted(arrivals(distances), near, "right") - 1
    return np.asarray(np.bincount(visits, off[near]) / np.bincount(visits))


def rests(holes: Holes) -> bool:
    """Whether the path stays at one place for as long as half a turn takes at its usual pace.
    Where loops meet, a flow has a saddle and slows by itself, so there it takes a whole turn."""
    points = np.asarray(holes.places, dtype=np.float64)
    usual = lengths(points - np.median(points, axis=0))  # a rest may lie off the rim
    longest = (0.5 if len(holes.classes) == 1 else 1) / _SHARE_NEAR
    for rim, size, bar in zip(holes.rims, holes.sizes, holes.bars, strict=True):
        places = np.vstack([rim, usual]) / size
        stays = [np.sum(away < NEAR) / max(len(arrivals(away)), 1) for away in places]
        if np.isfinite(bar[1]) and max(stays) > longest * np.median(stays):
            return True
    return False
