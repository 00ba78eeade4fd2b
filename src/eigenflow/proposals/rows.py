"""The rows in which a loop is looked for: smoothed in time where that helps, and as they are."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.proposals.coordinates import are_rates
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.condensation import image_points
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.smoothing import smoothed, smoothing_width


def proposed_pairs(pairs: Pairs) -> Iterator[Pairs]:
    if (steadier := _smoothed_in_time(pairs)) is not None:
        yield _active(steadier)
    yield _active(pairs)


def _smoothed_in_time(pairs: Pairs) -> Pairs | None:
    """For the activity of many cells, of which any one row holds little."""
    cloud, target = pairs.cloud, pairs.target
    assert isinstance(cloud, PointCloud) and isinstance(target, PointCloud)

    def width_of(side: PointCloud, values: Floats) -> float:
        return smoothing_width(values) if are_rates(values) and not side.periods.any() else 0.0

    widths = [width_of(cloud, cloud.points)] * 2
    if not pairs.is_self_map:
        widths[1] = width_of(target, target.points)
    elif pairs.images.ndim == 2 and widths[0]:
        # Both sides share their landmarks, so they must be smoothed alike.
        widths = [min(widths[0], width_of(cloud, np.asarray(pairs.images, np.float64)))] * 2
    if not any(widths):
        return None
    source = PointCloud(smoothed(cloud.points, widths[0]), cloud.periods)
    steadier = replace(pairs, cloud=source, target=source, smoothing=(widths[0], widths[1]))
    if not pairs.is_self_map:
        return replace(
            steadier, target=PointCloud(smoothed(target.points, widths[1]), target.periods)
        )
    if pairs.images.ndim == 1:
        return steadier
    return replace(steadier, images=smoothed(np.asarray(pairs.images, np.float64), widths[1]))


def _active(pairs: Pairs) -> Pairs:
    """A row with no spike is at no place on a loop, and many such would fill its hole."""
    assert isinstance(pairs.cloud, PointCloud) and isinstance(pairs.target, PointCloud)
    rows = pairs.rows
    if are_rates(pairs.cloud.points):
        rows = rows[np.asarray(pairs.cloud.points.any(axis=1))[rows]]
    if are_rates(pairs.target.points):
        rows = rows[image_points(pairs, rows).any(axis=1)]
    return replace(pairs, rows=rows) if 0 < len(rows) < len(pairs.rows) else pairs
