"""What a projection lays on one place, though it is apart in the components that are left out."""

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.prepare.condensing.neighbours import lengths, nearest
from eigenflow.sample.cloud import PointCloud

_NEIGHBOURS = 6  # enough to include a second sheet, if there is one
_PLACES_TRIED = 15  # a majority of so many is seldom chance
_MOST_POINTS_AT_A_PLACE = 150  # all pairs of them are compared
# A sheet has at least this share of the points at a place, and all sheets nearly all of them.
_LEAST_SHARE_OF_A_SHEET, _SHARE_OF_ALL_SHEETS = 0.15, 0.85


def glued(landmarks: PointCloud, left_out: Floats) -> float:
    """How far apart, in the components left out, are landmarks that the frame puts together."""
    if not left_out.shape[1] or len(landmarks) < 2:
        return 0.0
    _, near = nearest(landmarks, landmarks.points, _NEIGHBOURS, 1)
    apart = lengths(left_out[near] - left_out[:, None])
    return float(np.quantile(apart.max(axis=1), 0.9))


def has_sheets(points: Floats, width: int, radius: float, apart: float) -> bool:
    """Whether the first `width` coordinates lay a few separate parts on each other at most places.

    They do where they wind a curve twice round one loop. Thick noise fills the room between,
    and the passes of a recording meet and part by chance. The points are in random order, and a
    place has this `radius`.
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
    labels = np.split(connected_components(graph)[1], starts[1:-1])
    return 2 * sum(map(_is_in_sheets, labels)) > len(labels)


def _is_in_sheets(parts: Integers) -> bool:
    sizes = np.bincount(parts)
    large = sizes[sizes > max(_LEAST_SHARE_OF_A_SHEET * len(parts), 1)]
    return bool(len(large) > 1 and large.sum() >= _SHARE_OF_ALL_SHEETS * len(parts))
