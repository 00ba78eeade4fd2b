"""Is each hole real? The rows must keep out of it, and go all the way round.

The null is a density with no hole: one that is log-concave, as that of a blob, a disc or a box is.
Then a ball in the middle holds at least the geometric mean of the balls around it.
"""

import math
from dataclasses import replace

import numpy as np

from eigenflow.arrays import Floats, longest_first
from eigenflow.geometry.spheres import smallest_enclosing_sphere
from eigenflow.inference.integral import PRIMES
from eigenflow.judge import level
from eigenflow.judge.case import Holes
from eigenflow.proposals.ladder import FEW_ROWS, FINEST_MEAN
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.neighbours import lengths

# The radii of the balls, beside that of the hole: one for a hole that noise has nearly filled, and
# one for few rows.
_BALLS = (0.5, 0.95)
# Sampling and noise may be uneven by this factor without meaning anything.
UNEVEN = 5
# A gap of up to this many radii, a twelfth of a turn, is bridged.
_WIDEST_GAP = 0.54
# A further hole matters if it is this large beside the largest class, and has grown this much.
_RIVAL_SIZE, _RIVAL_GROWTH = 0.4, 3


def are_real(holes: Holes, tried: int, is_target: bool = False, of_means: bool = False) -> bool:
    """For classes that were searched for among `tried` proposals, and so must be borne out."""
    if has_gap(holes):
        return False
    # Few rows, or means, cannot show that a hole is empty. A target's must still follow round it.
    is_spared = is_target and len(holes.places) < FEW_ROWS and len(holes.classes) == 1
    if of_means:
        return len(holes.classes) == 1
    return (is_spared or are_empty(holes, tried)) and not has_thin_rim(holes)


def are_empty(holes: Holes, tried: int) -> bool:
    return all(tried * _chance_of_hole(holes, k) < level.LEVEL for k in range(len(holes.classes)))


def has_gap(holes: Holes) -> bool:
    """Whether a class closes across more than its landmarks' spacing or its rows' number explain.
    No row says what the map does there."""
    count = len(holes.places)
    # Averaging draws the rims of a gap back by half of its rows each.
    by_chance = 2 * math.pi * (math.log(count / level.LEVEL) + FINEST_MEAN) / count
    spacing = 2 * float(holes.space.filtration.radii(1).min())
    widest = max(max(_WIDEST_GAP, by_chance) * holes.size, 3 * spacing)
    return bool(2 * holes.bars[:, 0].max() > widest)


def has_thin_rim(holes: Holes) -> bool:
    """Whether a rim is in one place far thinner than elsewhere, and there no denser than the hole.
    A few rows across a ring make such a second loop."""
    from scipy.special import bdtr, pdtr

    for k, rim in enumerate(holes.rims):
        radii = np.multiply(_BALLS, holes.sizes[k])[:, None]
        counts = np.count_nonzero(rim < radii[:, None], axis=2)
        least, inside = counts.min(axis=1), np.count_nonzero(_from_middle(holes, k) < radii, axis=1)
        is_thin = pdtr(least, counts.max(axis=1) / UNEVEN).min() < level.LEVEL
        if is_thin and bdtr(inside, inside + least, 0.5).min() >= level.LEVEL:
            return True
    return False


def has_further_hole(holes: Holes, size: float, tried: int) -> bool:
    """Whether the rows bear out one more hole than the classes, beside one of radius `size`.
    An answer without it would pass a part for the whole."""
    bars = holes.space.homology(holes.dim, PRIMES[0]).bars
    large = bars[:, 1] > np.maximum(_RIVAL_SIZE * size, _RIVAL_GROWTH * bars[:, 0])
    rivals = np.flatnonzero(large)[longest_first(bars[large])][: len(holes.classes) + 1]
    if len(rivals) <= len(holes.classes):
        return False
    more = replace(holes, classes=rivals)
    return are_empty(more, tried) and not has_thin_rim(more)


def _chance_of_hole(holes: Holes, k: int) -> float:
    from scipy.special import betainc

    if math.isinf(holes.bars[k, 1]):
        return 0.0  # it goes round an angle, whose hole is not in the coordinates
    middle, chances = _from_middle(holes, k), []
    for radius in np.multiply(_BALLS, holes.sizes[k]):
        within = holes.rims[k] < radius
        counts = np.maximum(within.sum(axis=1), 1)
        around, inside = int(within.any(axis=0).sum()), np.count_nonzero(middle < radius)
        balls = max(around, 1) / counts.mean()  # that the rim is worth
        evened = balls * math.exp(np.log(counts).mean())
        # The binomial tail, times the number of such rims that the rows could have made.
        tail = betainc(evened, inside + 1, balls / (balls + 1))
        chances.append(tail * len(middle) / max(around, 1))
    return float(min(chances))


def _from_middle(holes: Holes, k: int) -> Floats:
    """The distances of the rows from the place where the class is filled in."""
    space, death, cloud = holes.space, holes.bars[k, 1], holes.space.vertices.cloud
    if not isinstance(cloud, PointCloud) or math.isinf(death):
        return np.full(len(holes.places), math.inf)
    last = np.abs(space.filtration.radii(holes.dim + 1) - death).argmin(keepdims=True)
    corners = cloud.points[space.simplices(holes.dim + 1, last)[0][0]]
    middle = corners[0] + smallest_enclosing_sphere(cloud.displacements(corners[0], corners)).centre
    return lengths(cloud.displacements(middle, np.asarray(holes.places, dtype=np.float64)))
