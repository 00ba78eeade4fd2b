"""The map between two data sets whose rows correspond."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from eigenflow.action import Action
from eigenflow.arrays import Floats
from eigenflow.computing import compute_outcome
from eigenflow.errors import InputError
from eigenflow.machine import Progress, use_machine
from eigenflow.options import Denoise, Period, check_choice, one_of, options_among
from eigenflow.prepare.coordinates import with_coordinates
from eigenflow.prepare.given import side_pairs
from eigenflow.result import Result, warned
from eigenflow.sample.cloud import period_of, points_of


def induced_map(
    source: ArrayLike,
    target: ArrayLike,
    *,
    dims: int | Iterable[int] = (1,),
    prime: int = 1009,
    source_period: Period = None,
    target_period: Period = None,
    period: Period = None,
    method: str = "delaunay-cech",
    standardize: bool = False,
    project: int | None = None,
    denoise: Denoise = "auto",
    trim: float = 0.0,
    seed: int = 0,
    landmarks: int | None = None,
    bin_width: float | None = None,
    n_jobs: int | None = None,
    progress: Progress | None = None,
) -> "InducedMap":
    """Find what the pairing of two data sets does to their loops and voids.

    Row i of `source` goes to row i of `target`. The two may differ in dimension and in units.
    Each has its own period; `period` gives both the same. `project` applies to each side that
    has more dimensions than that. The other arguments are those of `analyze`.

    Examples
    --------
    >>> import numpy as np
    >>> angles = np.linspace(0, 360, 200, endpoint=False)
    >>> twice = np.radians(2 * angles)
    >>> circle = np.column_stack([np.cos(twice), np.sin(twice)])
    >>> induced_map(angles, circle, source_period=360).action().degree
    2
    """
    options, machine = options_among(locals()), use_machine(n_jobs, progress)
    if period is not None:
        if source_period is not None or target_period is not None:
            raise InputError("Give period for both sides, or source_period and target_period.")
        source_period = target_period = period
    pairs = side_pairs(source, target, source_period, target_period, bin_width)
    pairs = with_coordinates(pairs, standardize, project)
    return warned(InducedMap(compute_outcome(pairs, options, machine)))


class InducedMap(Result):
    """The result of `induced_map`. Printing it gives the answers in sentences."""

    @property
    def target_points(self) -> Floats | None:
        """The target's points by input row, wrapped into its period."""
        return points_of(self._outcome.clouds[1])

    @property
    def target_period(self) -> tuple[float | None, ...] | None:
        """The target's period on each axis, or None if no axis wraps."""
        return period_of(self._outcome.clouds[1])

    def action(
        self,
        dim: int | None = None,
        *,
        count: int | None = None,
        scale: float | None = None,
        target_count: int | None = None,
        target_scale: float | None = None,
    ) -> Action | None:
        """The integer matrix from the source's significant classes to the target's, or None.

        On either side, a count takes that many of the longest bars instead, and a scale takes
        those that are alive at that radius.
        """
        return self._action(dim, check_choice(count, scale, target_count, target_scale))

    def persistence(self, dim: int | None = None, side: str = "source") -> Floats:
        """The ordinary diagram of the "source" or the "target", with the longest bars first."""
        one_of("side", side, ("source", "target"))
        return self._findings.persistence(self._dim(dim), side)
