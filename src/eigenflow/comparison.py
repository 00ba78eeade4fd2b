"""The map between two data sets whose rows correspond."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from eigenflow.action import Action
from eigenflow.arrays import Floats
from eigenflow.errors import InputError
from eigenflow.machine import Progress, use_machine
from eigenflow.options import Denoise, Period, check_choice, one_of, options_among
from eigenflow.pipeline.computing import compute_outcome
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

    Row i of `source` goes to row i of `target`. If each has a time, they are first aligned by it,
    over the span that they share, and `notes` on the result says how.

    Parameters
    ----------
    source, target : (N, d) and (N, e) arrays, data frames, labelled arrays, or spike times
        They may differ in dimension and in units. Objects of pynapple, xarray, AnnData, MNE and
        pynwb bring their names and times.
    source_period, target_period : number, or one entry for each axis
        The length after which an axis of that side wraps round; None for one that does not. A
        single column whose stated unit is radians or degrees needs none.
    period : number, or one entry for each axis
        The same for both sides.
    project : int, optional
        Keep this many principal components of each side that has more dimensions.
    bin_width : float, optional
        For spike times: the seconds in which they are counted. By default, chosen from the data.
    dims, prime, method, standardize, denoise, trim, seed, landmarks, n_jobs, progress
        As for `analyze`.

    Returns
    -------
    InducedMap
        Print it for the answer, or ask for its `action()` and `phases()`.

    Raises
    ------
    InputError
        If the input cannot be used, if the times do not overlap, or if inputs without times
        differ in their number of rows.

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

        Parameters
        ----------
        dim : int, optional
            The homology dimension: 1, or the lowest of `dims` if 1 is not among them.
        count, target_count : int, optional
            Take that many of the longest bars of the source, or of the target, instead.
        scale, target_scale : float, optional
            Take the bars of that side that are alive at that radius.

        Returns
        -------
        Action or None
            None if the data show no action.
        """
        return self._action(dim, check_choice(count, scale, target_count, target_scale))

    def persistence(self, dim: int | None = None, side: str = "source") -> Floats:
        """The ordinary diagram of the "source" or the "target", with the longest bars first.

        Parameters
        ----------
        dim : int, optional
            As for `action`.
        side : "source" or "target"

        Returns
        -------
        (n, 2) array
            The radii of birth and death.
        """
        one_of("side", side, ("source", "target"))
        return self._findings.persistence(self._dim(dim), side)
