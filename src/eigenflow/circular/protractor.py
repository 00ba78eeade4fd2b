"""The phases of one space: a chart, with its basis, its zero and the way from the input to it."""

from dataclasses import dataclass, replace

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.circular.chart import TURN, Chart, places_of
from eigenflow.circular.harmonic import smoothest
from eigenflow.sample.choosing import drawn
from eigenflow.sample.cloud import Cloud, PointCloud
from eigenflow.sample.transform import Transform, transformed

_ROWS_AT_ONCE = 65536
_ROWS_FOR_ZERO = 2000
# A coordinate that swings less with the phase than this share of the most is passed over.
_LEAST_SWING = 0.5


@dataclass(frozen=True)
class Protractor:
    chart: Chart
    fitted: tuple[Transform, ...]  # from the input's coordinates to the chart's
    basis: Integers  # each row is a phase, as a combination of the chart's angles
    zero: Floats

    def __call__(self, places: Floats | Integers, done: int | None = None) -> Floats:
        """Radians in [0, 2π), or NaN for a row that holds one. The places have been through
        `done` of the transforms; by default through all."""
        phases = np.full((len(places), len(self.basis)), np.nan)
        for start in range(0, len(places), _ROWS_AT_ONCE):
            block = places[start : start + _ROWS_AT_ONCE]
            known = np.flatnonzero(~np.isnan(block.reshape(len(block), -1)).any(axis=1))
            block = block[known]
            if done is not None and len(block):
                block = transformed(np.asarray(block, dtype=np.float64), self.fitted[done:])
            if len(block):
                phases[start + known] = (self.chart(block) @ self.basis.T - self.zero) % TURN
        # The remainder of a tiny negative number rounds to a whole turn.
        phases[phases == TURN] = 0
        return phases

    def combined(self, matrix: Integers) -> "Protractor":
        return replace(self, basis=matrix @ self.basis, zero=matrix @ self.zero)


def make_protractor(
    chart: Chart,
    count: int,
    fitted: tuple[Transform, ...],
    cloud: Cloud,
    rows: Integers,
    is_free: bool,
) -> Protractor:
    """Each phase is 0 where the first coordinate that swings with it peaks. If the basis `is_free`
    it is the smoothest, and runs from that peak to the next coordinate's: anticlockwise."""
    basis: Integers = np.eye(count, dtype=np.int64)
    energy = chart.energy
    if energy is None:
        return Protractor(chart, fitted, basis, np.zeros(count))
    if is_free:
        basis = smoothest(energy)
    rows = drawn(rows, _ROWS_FOR_ZERO, 0)
    angles = chart(places_of(cloud, rows)) @ basis.T
    if not isinstance(cloud, PointCloud):
        return Protractor(chart, fitted, basis, angles[rows.argmin()])
    waves = np.hstack([np.ones((len(rows), 1)), np.cos(angles), np.sin(angles)])
    factors = np.linalg.lstsq(waves, cloud.points[rows])[0]
    swings = factors[1 : count + 1] + 1j * factors[count + 1 :]
    sizes = np.abs(swings)
    first = (sizes >= _LEAST_SWING * sizes.max(axis=1, keepdims=True)).argmax(axis=1)
    peaks = swings[np.arange(count), first]
    found = Protractor(chart, fitted, basis, np.angle(peaks))
    if not is_free:
        return found
    lags = (swings * peaks.conj()[:, None]).imag
    second = (np.abs(lags) >= _LEAST_SWING * np.abs(lags).max(axis=1, keepdims=True)).argmax(axis=1)
    return found.combined(np.diag(np.where(lags[np.arange(count), second] < 0, -1, 1)))
