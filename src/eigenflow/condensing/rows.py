"""The rows that the search looks at, and the way back from them to all rows of the input."""

from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.condensing.shapes import DrawnSide, by_row
from eigenflow.prepare.condensing.frames import are_rates
from eigenflow.sample.cloud import Cloud, PointCloud
from eigenflow.sample.condensation import image_points
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import Sample

# So many give each of a thousand landmarks twenty rows, so the rest are not looked at.
MOST_ROWS = 20_000
# Each shape has arrays by row. Beyond this many, those cost more than to build the winner twice.
_MOST_ROWS_NUMBERED = 3 * MOST_ROWS
_MOST_SILENT = 3 / 4  # beyond this, silence is the data


@dataclass(frozen=True)
class Drawn:
    """The points and the images of some rows, in random order."""

    source: DrawnSide
    target: DrawnSide
    numbers: Integers | None  # the input's, if the sides number their rows anew
    silent: Integers  # rows of the input that were drawn too, but in which no cell is active


def draw(pairs: Pairs, seed: int) -> Drawn:
    cloud, target = pairs.cloud, pairs.target
    assert isinstance(cloud, PointCloud) and isinstance(target, PointCloud)
    count = min(len(pairs.rows), MOST_ROWS)
    rows = pairs.rows[np.random.default_rng(seed).choice(len(pairs.rows), count, replace=False)]
    readings = cloud.points[rows], image_points(pairs, rows)
    silent = _silent(*readings)
    rows, left_out = rows[~silent], rows[silent]
    points = PointCloud(readings[0][~silent], cloud.periods)
    images = PointCloud(readings[1][~silent], target.periods)
    if len(cloud) <= _MOST_ROWS_NUMBERED:
        return Drawn(DrawnSide(pairs, rows, points), DrawnSide(pairs, rows, images), None, left_out)
    order, places = np.argsort(rows), np.arange(len(rows))
    source, landed = (PointCloud(each.points[order], each.periods) for each in (points, images))
    if pairs.is_self_map:
        few = replace(pairs, cloud=source, target=source, images=landed.points, rows=places)
    else:
        few = replace(pairs, cloud=source, target=landed, images=places, rows=places)
    ranks = np.argsort(order)
    return Drawn(
        DrawnSide(few, ranks, points), DrawnSide(few, ranks, images), rows[order], left_out
    )


def _silent(points: Floats, images: Floats) -> Flags:
    """A row with no spike is at no place on a loop, and many such would fill its hole."""
    silent = np.zeros(len(points), dtype=bool)
    for side in takewhile(are_rates, (points, images)):
        silent |= ~side.any(axis=1)
    return silent if silent.mean() <= _MOST_SILENT else np.zeros_like(silent)


def by_input_row(sample: Sample, numbers: Integers, pairs: Pairs) -> Sample:
    def spread(cloud: Cloud) -> PointCloud:
        assert isinstance(cloud, PointCloud)
        return by_row(cloud, numbers, len(pairs.cloud))

    cloud = spread(sample.cloud)
    images = np.full(len(cloud), -1, dtype=np.int64)
    images[numbers[sample.rows]] = numbers[sample.images[sample.rows]]
    return replace(
        sample,
        cloud=cloud,
        target=cloud if sample.is_self_map else spread(sample.target),
        images=images,
        target_rows=numbers[sample.target_rows],
        pairs=pairs,
    )
