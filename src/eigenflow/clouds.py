"""The phases of a cloud that has no map."""

import warnings

from numpy.typing import ArrayLike

from eigenflow.angles import Phases
from eigenflow.errors import DataWarning
from eigenflow.machine import Progress, use_machine
from eigenflow.options import Denoise, Period, check_choice, options_among
from eigenflow.pipeline.phases import cloud_phases
from eigenflow.prepare.coordinates import with_coordinates
from eigenflow.prepare.given import cloud_pairs


def phases(
    points: ArrayLike,
    *,
    period: Period = None,
    count: int | None = None,
    method: str = "delaunay-cech",
    standardize: bool = False,
    project: int | None = None,
    denoise: Denoise = "auto",
    seed: int = 0,
    max_radius: float | None = None,
    landmarks: int | None = None,
    distance_matrix: bool | None = None,
    bin_width: float | None = None,
    n_jobs: int | None = None,
    progress: Progress | None = None,
) -> Phases | None:
    """Give each point of a cloud an angle on each of its significant loops.

    Parameters
    ----------
    points : (N, d) array, data frame, labelled array, or spike times
        In any number of columns. Objects of pynapple, xarray, AnnData, MNE and pynwb bring their
        names and times. The Rips method also takes an (N, N) distance matrix.
    count : int, optional
        Take this many of the longest loops, whether they are significant or not.
    period, method, standardize, project, denoise, seed, max_radius, landmarks, distance_matrix
        As for `analyze`.
    bin_width : float, optional
        For spike times: the seconds in which they are counted. By default, chosen from the data.
    n_jobs, progress
        As for `analyze`.

    Returns
    -------
    Phases or None
        None if no loop is significant. Its `image` is None, as there is no map. If the input has
        times, `times` gives that of each row, or the middle of each bin.

    Raises
    ------
    InputError
        If the input cannot be used, or would not fit in memory.

    References
    ----------
    V. de Silva, D. Morozov and M. Vejdemo-Johansson, "Persistent cohomology and circular
    coordinates", Discrete & Computational Geometry 45 (2011).

    Examples
    --------
    >>> import numpy as np
    >>> angles = np.radians(np.arange(360))
    >>> found = phases(np.column_stack([np.cos(angles), np.sin(angles)]))
    >>> np.degrees(found.source[[45, 90, 180], 0]).round().tolist()
    [45.0, 90.0, 180.0]
    """
    options, machine = options_among(locals()), use_machine(n_jobs, progress)
    choice = check_choice(count)
    pairs = cloud_pairs(points, period, method, distance_matrix, bin_width)
    pairs = with_coordinates(pairs, standardize, project)
    for message in pairs.warnings:
        warnings.warn(message, DataWarning, stacklevel=2)
    data = cloud_phases(pairs, options, choice, machine)
    return None if data is None else Phases(data)
