"""The rotations of some phases along a recording of any length."""

from collections.abc import Callable

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.circular.chart import TURN
from eigenflow.circular.rotation import Rotation, rotation_of_orbit
from eigenflow.circular.time_order import MOST_ROWS, Orbit

PhasesAt = Callable[[Integers], Floats]

# A thinned orbit keeps this many rows in a turn, so that none is missed where it hurries.
_ROWS_PER_TURN = 32
_ROWS_FOR_STRIDE = 1000


def follow(orbit: Orbit, phases_at: PhasesAt, images_at: PhasesAt | None = None) -> list[Rotation]:
    """One for each phase, which is followed at a stride that suits its own pace."""
    strides = _strides(orbit, phases_at)
    found: dict[int, Rotation] = {}
    for stride in np.unique(strides).tolist():
        places, runs = orbit.thinned(stride)
        rows, linked = orbit.rows[places], np.append(runs[1:] == runs[:-1], False)
        phases = phases_at(rows)
        images = None if images_at is None else images_at(rows[~linked])
        for loop in np.flatnonzero(strides == stride).tolist():
            loose = None if images is None else images[:, loop]
            found[loop] = rotation_of_orbit(phases[:, loop], linked, loose, orbit.step, stride)
    return [found[loop] for loop in range(len(strides))]


def _strides(orbit: Orbit, phases_at: PhasesAt) -> Integers:
    """The longest that each phase allows, among powers of two, but none longer than needed."""
    lags = 2 ** np.arange(1, np.ceil(np.log2(len(orbit.rows) / MOST_ROWS)) + 1).astype(np.int64)
    last = len(orbit.rows) - lags.max(initial=0)
    starts = np.random.default_rng(0).integers(last, size=_ROWS_FOR_STRIDE)
    first = phases_at(orbit.rows[starts])
    strides, is_slow = np.ones(first.shape[1], dtype=np.int64), np.ones(first.shape[1], dtype=bool)
    for lag in lags:
        gains = np.exp(1j * (phases_at(orbit.rows[starts + lag]) - first))
        is_slow &= np.abs(np.angle(gains.sum(axis=0))) <= TURN / _ROWS_PER_TURN
        strides[is_slow] = lag
    return strides
