"""Whether a projection lays on one place what is apart in the components that it leaves out.

That would turn a loop that is wound once into one that is wound twice, or a torus into a ring.
"""

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.proposals.ladder import FEW_ROWS
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.neighbours import lengths, nearest

_NEIGHBOURS = 6  # enough to include a second sheet, if there is one
_PLACES_TRIED = 15  # a majority of so many is seldom chance
_LEAST_SHARE_OF_A_SHEET = 0.15
_ROOM_FOR_A_LOOP = 1.7
_LEAP = 3  # Gaussian noise passes `apart` one time in seven, and this multiple once in 60,000


def glued(landmarks: PointCloud, left_out: Floats) -> float:
    """How far apart, in the components left out, are landmarks that the frame puts together."""
    if not left_out.shape[1] or len(landmarks) < 2:
        return 0.0
    _, near = nearest(landmarks, landmarks.points, _NEIGHBOURS, 1)
    apart = lengths(left_out[near] - left_out[:, None])
    return float(np.quantile(apart.max(axis=1), 1 - _LEAST_SHARE_OF_A_SHEET))


def is_flattened(size: float, apart: float, classes: int) -> bool:
    """Whether a whole loop, nearly as large as the hole of radius `size`, may lie at each place.
    Several classes leave less room, as a crossing that the projection has made adds one."""
    return classes * apart > _ROOM_FOR_A_LOOP * size


def crosses(steps: Floats, size: float, apart: float, classes: int) -> bool:
    """Whether a loop closes over a crossing that the projection has made. `steps` are along the
    cycles, in the components left out. Noise sets all neighbours about `apart`."""
    leap = float(lengths(steps).max())
    is_further = classes > 1 and is_flattened(size, leap, classes)
    return is_further or leap > max(size / 2, _LEAP * apart)


def merges(points: Floats, width: int, size: float, apart: float) -> bool:
    """For the first `width` coordinates, whose smallest hole has the radius `size`. The points
    are in random order."""
    if apart <= size / 2:
        return False
    # Few rows cannot show that what lies a whole radius apart is no sheets; their graph serves.
    if apart > size and len(points) < FEW_ROWS:
        return True
    return _has_sheets(points, width, size, apart)


def _has_sheets(points: Floats, width: int, size: float, apart: float) -> bool:
    """Whether a few separate parts lie on each other at most places. Thick noise fills the room
    between, and the passes of a recording meet and part by chance."""
    from scipy.sparse.csgraph import connected_components
    from scipy.spatial.distance import cdist

    def is_in_sheets(around: Integers) -> bool:
        here = points[around][:FEW_ROWS]
        sizes = np.bincount(connected_components(cdist(here, here) <= apart / 2)[1])
        large = sizes[sizes > max(_LEAST_SHARE_OF_A_SHEET * len(here), 1)]
        return bool(len(large) > 1 and large.sum() >= (1 - _LEAST_SHARE_OF_A_SHEET) * len(here))

    within = cdist(points[:_PLACES_TRIED, :width], points[:, :width]) <= size
    return 2 * sum(map(is_in_sheets, within)) > len(within)
