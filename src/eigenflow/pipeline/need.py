"""Whether a sample can be taken as given or condensed, and which is worth trying first."""

import numpy as np

from eigenflow import _core
from eigenflow.judge.case import ROWS_DRAWN
from eigenflow.options import Options
from eigenflow.proposals.coordinates import MOST_PLAIN_COLUMNS
from eigenflow.sample.choosing import drawn
from eigenflow.sample.cloud import Cloud, PointCloud
from eigenflow.sample.condensation import image_points
from eigenflow.sample.neighbours import lengths
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.transform import unrolled
from eigenflow.sample.vertices import Vertices

# By the number of columns: so many rows take the exact method a moment, however noisy they are.
_FEW_ROWS = (20_000, 2_000, 1_000, 400, 150, 80)
_ROWS_COMPARED = 8_000  # enough to meet the tails of the noise, in milliseconds
# A smooth map may stretch by this factor before that is put down to noise.
_SLOPE = 4


def can_condense(options: Options) -> bool:
    """Whoever asks for Rips has chosen a method, and clusters need no landmarks."""
    if options.denoise == "auto":
        return options.method != "rips" and max(options.dims) > 0
    return options.denoise is True


def takes_as_given(pairs: Pairs, options: Options) -> bool:
    if options.denoise is True:
        return False
    return not can_condense(options) or all(map(_fits, (pairs.cloud, pairs.target)))


def is_small(pairs: Pairs) -> bool:
    return len(pairs.rows) <= _FEW_ROWS[min(_width(pairs), len(_FEW_ROWS)) - 1]


def is_costly(pairs: Pairs) -> bool:
    """A curve in so many columns has a triangulation that grows as the cube of its rows."""
    return _width(pairs) > MOST_PLAIN_COLUMNS and not is_small(pairs)


def is_long_path(pairs: Pairs) -> bool:
    """A series that does not repeat has as many chance loops as it is long, and the exact method
    follows each along the whole path."""
    wanders = bool(pairs.rhythms) and not all(each.are_loops for each in pairs.rhythms)
    return wanders and len(pairs.rows) > ROWS_DRAWN


def _width(pairs: Pairs) -> int:
    sides = pairs.cloud, pairs.target
    return max(len(cloud.periods) if isinstance(cloud, PointCloud) else 1 for cloud in sides)


def roughness(pairs: Pairs, seed: int) -> float:
    """The largest radius between the images of two neighbours, beyond what a slope explains.

    It is in units of the spread of the images, which no class's radius much exceeds.
    """
    cloud, target = pairs.cloud, pairs.target
    assert isinstance(cloud, PointCloud) and isinstance(target, PointCloud)
    count = min(len(pairs.rows), _ROWS_COMPARED) // 2
    rows = drawn(pairs.rows, 2 * count, seed)
    points, images = cloud.points[rows], image_points(pairs, rows)
    vertices = Vertices(PointCloud(points[:count], cloud.periods), np.arange(count), seed, 1)
    near = vertices.rows[vertices.nearest(points[count:])]
    steps, gaps = (
        lengths(space.displacements(places[near], places[count:]))
        / (np.sqrt(unrolled(places, space.periods).var(axis=0).sum()) or 1.0)
        for space, places in ((cloud, points), (target, images))
    )
    return float((gaps - _SLOPE * steps).max()) / 2


def _fits(cloud: Cloud) -> bool:
    assert isinstance(cloud, PointCloud)
    periods = cloud.periods
    return len(periods) <= _core.MAX_DIMENSION and bool(
        np.count_nonzero(periods) <= _core.MAX_PERIODIC_AXES
    )
