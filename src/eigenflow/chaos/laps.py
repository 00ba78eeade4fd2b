"""The laps of a map: the stretches between its turning points."""

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.chaos.curve import WINDOWS, fit_curve
from eigenflow.prepare.series.extremes import crests_of

# A curve turns where it comes back by more than this many deviations of the rows about it.
TURN_DEPTH = 2.0
_PLACES = 2048


def turning_points(values: Floats, images: Floats) -> Floats:
    """In increasing order, as `values` must be."""
    if len(values) < WINDOWS[0]:
        return np.empty(0)
    curve = fit_curve(values, images)
    places = spread_like(values, _PLACES)
    heights = curve.at(places)[0]
    depth = TURN_DEPTH * float(np.sqrt(curve.variances.mean()))
    return np.sort(np.r_[places[crests_of(heights, depth)], places[crests_of(-heights, depth)]])


def spread_like(values: Floats, count: int) -> Floats:
    """Places from the first of the sorted values to the last, as dense as they are."""
    return np.interp(np.linspace(0, len(values) - 1, count), np.arange(len(values)), values)
