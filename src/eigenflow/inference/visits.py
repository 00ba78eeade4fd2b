"""Whether a recording keeps to its loops, or only happens to pass round them.

Any wandering curve encloses holes by chance, and a step of time along it leaves them in place.
"""

import numpy as np

from eigenflow.inference.action import ActionData
from eigenflow.inference.witnesses import sizes_of
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.sample import Sample
from eigenflow.sample.transform import transformed

_MOST_ROWS = 10_000
_PLACES_ON_A_LOOP = 40
# In radii of the smallest loop: a visit begins within the first, and ends beyond the second.
_NEAR, _FAR = 0.75, 1.4
# Chance brings a curve back to most of a loop twice, but seldom three times.
_FEWEST_VISITS, _SHARE_OF_PLACES = 3, 0.75
# A single turn is a loop all the same, if this share of the rows go nowhere else.
_SHARE_ON_THE_LOOPS = 0.99
_NOISE_IN_MEDIANS = 4  # Gaussian noise hardly ever reaches so far


def is_passed_by_chance(sample: Sample, action: ActionData) -> bool:
    """For a time step of a series in coordinates that the caller did not choose."""
    origin, cloud, given = sample.origin, sample.cloud, sample.pairs.cloud
    is_flow = "step" in origin and origin["section"] is None and origin["forcing_period"] is None
    is_ours = sample.condensation is not None or origin.get("delays_chosen")
    if not (is_flow and is_ours and action.dim == 1):
        return False
    assert isinstance(cloud, PointCloud) and isinstance(given, PointCloud)
    if cloud.periods.any():  # an angle that goes round is no accident
        return False
    rows = sample.pairs.rows
    drawn = np.random.default_rng(0).choice(rows, min(len(rows), _MOST_ROWS), replace=False)
    frame = sample.condensation.frames[0] if sample.condensation else ()
    points = transformed(given.points[np.sort(drawn)], frame)
    size = float(sizes_of(action.bars, cloud).min())
    from scipy.spatial import KDTree
    from scipy.spatial.distance import cdist

    loops = [cloud.points[np.unique(cycle.simplices)] for cycle in action.cycles]
    off = KDTree(np.vstack(loops)).query(points)[0]
    reach = max(size / 4, _NOISE_IN_MEDIANS * float(np.median(off)))
    if len(loops) == 1 and np.mean(off <= reach) >= _SHARE_ON_THE_LOOPS:
        return False
    for places in loops:
        distances = cdist(places[:: len(places) // _PLACES_ON_A_LOOP + 1], points) / size
        visits = [
            np.count_nonzero(np.diff(np.r_[0, each[(each < _NEAR) | (each > _FAR)] < _NEAR]) > 0)
            for each in distances
        ]
        if np.mean(np.array(visits) >= _FEWEST_VISITS) < _SHARE_OF_PLACES:
            return True
    return False
