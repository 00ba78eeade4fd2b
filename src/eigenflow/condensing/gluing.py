"""What a projection lays on one place, though it is apart in the components that are left out."""

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.prepare.condensing.neighbours import lengths, nearest
from eigenflow.sample.cloud import PointCloud

_NEIGHBOURS = 6
_PLACES_TRIED = 15
_MOST_POINTS_AT_A_PLACE = 150
# A second sheet has at least this share of the points at a place, even if there are five.
_LEAST_SHARE_OF_A_SHEET = 0.15


def glued(landmarks: PointCloud, left_out: Floats) -> float:
    """How far apart, in the components left out, are landmarks that the frame puts together."""
    if not left_out.shape[1] or len(landmarks) < 2:
        return 0.0
    _, near = nearest(landmarks, landmarks.points, _NEIGHBOURS, 1)
    apart = lengths(left_out[near] - left_out[:, None])
    return float(np.quantile(apart.max(axis=1), 0.9))


def has_sheets(points: Floats, width: int, radius: float, apart: float) -> bool:
    """Whether the first `width` coordinates lay separate parts on each other at most places.

    They do where they wind a curve twice round one loop. Thick noise has no such parts, as it
    fills the room between. The points are in random order, and a place has this `radius`.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial.distance import cdist

    within = cdist(points[:_PLACES_TRIED, :width], points[:, :width]) <= radius
    places = [points[around][:_MOST_POINTS_AT_A_PLACE] for around in within]
    # One graph for all places, since each call costs more than such a small graph does.
    starts = np.cumsum([0, *map(len, places)])
    ends = np.concatenate(
        [np.argwhere(cdist(here, here) <= apart / 2) + starts[k] for k, here in enumerate(places)]
    )
    graph = coo_array((np.ones(len(ends), dtype=bool), tuple(ends.T)), shape=(starts[-1],) * 2)
    splits = [
        np.sort(np.bincount(parts, minlength=2))[-2] > max(_LEAST_SHARE_OF_A_SHEET * len(parts), 1)
        for parts in np.split(connected_components(graph)[1], starts[1:-1])
    ]
    return bool(np.mean(splits) > 1 / 2)
