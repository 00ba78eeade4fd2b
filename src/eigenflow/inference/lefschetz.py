"""The Lefschetz number, where the actions that were found account for the whole sample."""

from collections.abc import Callable

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.inference.action import ActionData, Verdict
from eigenflow.inference.objections import is_contradicted
from eigenflow.inference.overlooked import (
    has_doubtful_hole,
    is_hollow,
    is_torn,
    piece_sizes,
    reach,
)
from eigenflow.options import Options
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.origin import is_flow_step
from eigenflow.sample.sample import Sample

# Where no class sets a scale, gaps of this share of the cloud's reach are taken for sampling.
_FINEST_SHARE = 0.1
# Beside a fixed point lies a row that moves by no more than two of the sample's gaps, and by less
# than the radius of any class.
_RADII_MOVED = 4
_ROWS_TO_SHOW_A_HOLE = 16


def lefschetz_number(
    sample: Sample,
    options: Options,
    verdicts: Callable[[], list[Verdict]],
    bars: Callable[[int], Floats],
) -> int | None:
    """None wherever a component, loop or void may be missing from the sum."""
    cloud = sample.cloud
    if not isinstance(cloud, PointCloud):
        return None
    top = len(cloud.periods) - (not cloud.periods.all())
    if not set(range(1, top + 1)) <= set(options.dims):
        return None
    actions = {}
    for verdict in verdicts():
        if verdict.action is not None and not is_contradicted(verdict.action, sample):
            actions[verdict.dim] = verdict.action
        elif verdict.classes:
            return None
    number = int(0 not in actions)
    number += sum((-1) ** dim * int(np.trace(each.matrix)) for dim, each in actions.items())
    # A projection, or too few delays, can make strands cross, and each crossing adds a loop.
    if number and (_is_projected(sample) or is_flow_step(sample.origin)):
        return None

    size = reach(cloud, sample.rows)
    for dim in set(options.dims) - {0}:
        classes = actions[dim].bars if dim in actions else np.empty((0, 2))
        if has_doubtful_hole(bars(dim), classes, size, cloud, options.max_radius):
            return None
    clusters = len(actions.pop(0).matrix) if 0 in actions else 1
    radius = max(map(_resolution, actions.values()), default=_FINEST_SHARE * size)
    # Without a loop or void, nothing else has asked whether the map is continuous.
    if not actions and number and is_torn(cloud, sample.rows, sample.images, size):
        return None
    if not actions and clusters == 1 and is_hollow(cloud, sample.rows):
        return None
    cycles = [cycle.simplices.ravel() for each in actions.values() for cycle in each.cycles]
    pieces = piece_sizes(cloud, sample.rows, cycles, radius)
    if len(pieces) > clusters:
        return None
    if number and (pieces >= _ROWS_TO_SHOW_A_HOLE).sum() < clusters:
        return None
    least_move = cloud.between(sample.rows, sample.images[sample.rows]).min()
    deaths = [each.bars[:, 1].min() for each in actions.values()]
    return None if number and least_move > min([_RADII_MOVED * radius, *deaths]) else number


def _is_projected(sample: Sample) -> bool:
    return bool(sample.origin.get("project")) or any(
        each.axes is not None and each.axes.shape[1] < len(each.centre) for each in sample.fitted[0]
    )


def _resolution(action: ActionData) -> float:
    """The radius at which its classes are all there."""
    return float(action.bars[:, 0].max())
