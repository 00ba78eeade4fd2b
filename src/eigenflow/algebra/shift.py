"""The shift s(r): the radius at which the images of radius r are read."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from eigenflow.arrays import Floats

_PILOT_SIZE = 4096
_EARLY_SHARE = 0.05


@dataclass(frozen=True)
class Shift:
    """A staircase that rises to `values[i]` at `radii[i]`. Both increase."""

    # Within one space, s(r) >= r. Between two, the radii have different units.
    at_least_radius: bool
    radii: Floats = field(default_factory=lambda: np.empty(0))
    values: Floats = field(default_factory=lambda: np.empty(0))

    def __call__(self, radii: ArrayLike) -> Floats:
        steps = np.concatenate([[0], self.values])[np.searchsorted(self.radii, radii, side="right")]
        return np.asarray(np.maximum(steps, radii) if self.at_least_radius else steps)

    def covering(self, radii: Floats, values: Floats) -> "Shift":
        """The least shift above this one that reaches each value at its radius."""
        shift = self
        if len(radii) > 4 * _PILOT_SIZE:
            # A few of the demands already imply most others, which then need no sorting.
            stride = len(radii) // _PILOT_SIZE
            shift = self.covering(radii[::stride], values[::stride])
            # Most are below what the shift has reached very early, and need no search either.
            early = np.quantile(radii[::stride], _EARLY_SHARE)
            doubtful = np.flatnonzero((radii < early) | (values > shift(early)))
            radii, values = radii[doubtful], values[doubtful]
        unmet = values > shift(radii)
        radii = np.concatenate([shift.radii, radii[unmet]])
        values = np.concatenate([shift.values, values[unmet]])
        order = np.lexsort((-values, radii))
        radii, values = radii[order], np.maximum.accumulate(values[order])
        rises = values > np.concatenate([[-np.inf], values[:-1]])
        return Shift(self.at_least_radius, radii[rises], values[rises])

    def expiries(self, deaths: Floats, tolerance: float) -> Floats:
        """For each death, the least radius whose shift reaches it.

        One radius can be computed twice with different rounding, hence the tolerance.
        """
        first = np.searchsorted(self.values, deaths - tolerance)
        radii = np.concatenate([self.radii, [np.inf]])[first]
        return np.minimum(radii, deaths) if self.at_least_radius else radii
