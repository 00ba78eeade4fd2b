"""The rotations of some phases along a recording of any length."""

from collections.abc import Callable

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.circular.chart import TURN, centred
from eigenflow.circular.rotation import Rotation, rotation_of_orbit
from eigenflow.circular.time_order import MOST_ROWS, Orbit

PhasesAt = Callable[[Integers], Floats]

_ROWS_PER_TURN = 8
_ROWS_FOR_STRIDE = 2000
# A phase may rest, and then go round in a flash, as a heartbeat's does. So a stride must leap
# hardly more often than noise makes the next row do.
_LEAP = TURN / 4
_MORE_LEAPS, _STRAY_LEAPS = 1.5, 0.002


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

    def gains(lag: int) -> Floats:
        return centred(phases_at(orbit.rows[starts + lag]) - first)

    leaps = np.mean(np.abs(gains(1)) > _LEAP, axis=0) if len(lags) else 0
    for lag in lags.tolist():
        own = gains(lag)
        is_slow &= np.abs(np.angle(np.exp(1j * own).sum(axis=0))) <= TURN / _ROWS_PER_TURN
        is_slow &= np.mean(np.abs(own) > _LEAP, axis=0) <= _MORE_LEAPS * leaps + _STRAY_LEAPS
        strides[is_slow] = lag
    return strides
