"""Whether a sample goes round its torus, or only the growing balls do, across a gap in it.

A torus has its classes whatever the sample, and they never die, so their bars say little. A gap
counts against one if it is far wider both than the spacing at its rims, which spares sparse and
thinning samples, and than all but a few other gaps, which spares evenly spread clusters.
"""

import itertools
import math

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.chain import Chain
from eigenflow.homology.space import Space
from eigenflow.inference.torus_basis import windings
from eigenflow.sample.cloud import PointCloud

# Among even random angles, one gap in two million is three times the way to the eighth neighbour.
_NEIGHBOURS = 8
_TIMES_AS_WIDE = 3
# Fewer clusters than this, evenly spread, make no loop in any case.
_GAPS_OF_A_PATTERN = 5
# A narrower gap, such as a sensor's dead band, is bridged however many points there are.
_LEAST_SHARE_OF_PERIOD = 1 / 50
# A row lies in a gap if it is within this share of the width from every rim.
_WITHIN_GAP = 0.75


def across_gaps(space: Space, dim: int, prime: int, bars: Integers, given: PointCloud) -> Flags:
    """Which bars are the torus's and not the sample's. `given` has all rows, uncondensed."""
    births, deaths = space.homology(dim, prime).bars[bars].T
    least = _LEAST_SHARE_OF_PERIOD * given.periods[given.periods > 0].min()
    own = deaths >= space.setting().endless_from
    suspects = np.flatnonzero(own & (2 * births >= least))
    across = np.zeros(len(bars), dtype=bool)
    across[suspects] = [_spans_gap(space, dim, prime, bar, given) for bar in bars[suspects]]
    if dim > 1 and len(suspects):
        # A void of the torus is a product of its loops, and is lost with any of them.
        loops = np.flatnonzero(space.homology(1, prime).bars[:, 1] >= space.setting().endless_from)
        whole = np.count_nonzero(~across_gaps(space, 1, prime, loops, given))
        earliest_first = np.flatnonzero(own)[np.argsort(births[own], kind="stable")]
        across[earliest_first[math.comb(whole, dim) :]] = True
    return across


def _spans_gap(space: Space, dim: int, prime: int, bar: int, given: PointCloud) -> bool:
    cloud = space.vertices.cloud
    assert isinstance(cloud, PointCloud)
    width = 2 * float(space.homology(dim, prime).bars[bar, 0])
    cycle = space.cycles(dim, prime, np.array([bar]))[0]
    # Seen along one axis, even a few hundred points show a gap that is a whole band of the torus.
    # All rows show a narrower one than landmarks do, and landmarks one that strays have filled.
    if any(
        _angles_have_gap(each.points[:, axis], each.periods[axis], width)
        for axis in _axes_of(cloud, cycle)
        for each in ([cloud] if cloud is given else [cloud, given])
    ):
        return True
    rows = space.vertices.rows
    if len(cloud.periods) == 1 or not _rims_are_dense(cloud, cycle.simplices[0], rows, width):
        return False
    deaths = space.homology(dim - 1, prime).bars[:, 1]
    return _stands_alone(width, np.append(2 * deaths[np.isfinite(deaths)], width))


def _axes_of(cloud: PointCloud, cycle: Chain) -> set[int]:
    """Those that the cycle goes round."""
    tori = itertools.combinations(np.flatnonzero(cloud.periods).tolist(), cycle.dim)
    return {axis for axes in itertools.compress(tori, windings(cloud, cycle)) for axis in axes}


def _angles_have_gap(values: Floats, period: float, width: float) -> bool:
    angles = np.unique(values[np.isfinite(values)])
    gaps = np.diff(angles, append=angles[0] + period)
    widest = int(gaps.argmax())
    # A gap that is much narrower than the class's own widest step is not what delayed its birth.
    least = max(_LEAST_SHARE_OF_PERIOD * period, width / 2)
    beside = gaps.take(widest + np.arange(-_NEIGHBOURS, _NEIGHBOURS + 1), mode="wrap")
    reach = (beside.sum() - gaps[widest]) / 2
    return gaps[widest] > max(least, _TIMES_AS_WIDE * reach) and _stands_alone(gaps[widest], gaps)


def _rims_are_dense(cloud: PointCloud, corners: Integers, rows: Integers, width: float) -> bool:
    """`corners` are those of the simplex with which the class is born."""
    if len(rows) <= _NEIGHBOURS:
        return False
    distances = cloud.between(corners[:, None], rows)
    reach = np.partition(distances, _NEIGHBOURS, axis=1)[:, _NEIGHBOURS].mean()
    if width <= _TIMES_AS_WIDE * reach:
        return False
    # Rows that were trimmed, or are no landmarks of the Rips method, still show where the space is.
    left_out = np.setdiff1d(np.flatnonzero(np.isfinite(cloud.points[:, 0])), rows)
    return not (cloud.between(corners[:, None], left_out).max(axis=0) < _WITHIN_GAP * width).any()


def _stands_alone(width: float, gaps: Floats) -> bool:
    return bool(np.count_nonzero(_TIMES_AS_WIDE * gaps >= width) < _GAPS_OF_A_PATTERN)
