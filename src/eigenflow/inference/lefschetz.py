"""The Lefschetz number, where the actions that were found determine it."""

from collections.abc import Callable

import numpy as np

from eigenflow.inference.action import Verdict
from eigenflow.sample.cloud import Cloud, PointCloud


def lefschetz_number(
    cloud: Cloud, dims: tuple[int, ...], verdicts: Callable[[], list[Verdict]]
) -> int | None:
    if not isinstance(cloud, PointCloud):
        return None
    top = len(cloud.periods) - (not cloud.periods.all())
    if not set(range(1, top + 1)) <= set(dims):
        return None
    number = 0 if 0 in dims else 1
    for verdict in verdicts():
        if verdict.action is not None:
            number += (-1) ** verdict.dim * int(np.trace(verdict.action.matrix))
        elif verdict.classes:
            return None
    return number
