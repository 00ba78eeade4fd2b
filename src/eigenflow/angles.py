"""Phases: where on its loop each row lies."""

import os
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from eigenflow.arrays import Floats
from eigenflow.circular.phase_data import PhaseData
from eigenflow.pipeline.new_points import make_decoder
from eigenflow.storage.phase_table import write_phases
from eigenflow.views.text.rhythm import describe_phases


class Phases:
    """An angle for each row and each significant loop, from `phases` or a result's `phases()`.

    With an action, the angles share the basis of its matrix: `image` is close to
    ``source @ matrix.T``, but for a constant. Each is 0 where the first coordinate that swings
    with it peaks. Where a loop goes round an axis with a period, its angle is that coordinate.

    Examples
    --------
    >>> import numpy as np
    >>> from eigenflow import analyze_series
    >>> found = analyze_series(np.sin(2 * np.pi * np.arange(500) / 31.3)).phases()
    >>> (1 / found.rotation).round(1).tolist()
    [31.3]
    """

    def __init__(self, data: PhaseData) -> None:
        self._data = data

    @cached_property
    def source(self) -> Floats:
        """(N, k): radians in [0, 2π) by input row, or NaN where a row starts no pair."""
        return self._data.source.copy()

    @cached_property
    def image(self) -> Floats | None:
        """(N, m): the same for each row's image. None without a map, or a loop in the target."""
        image = self._data.image
        return None if image is None else image.copy()

    @cached_property
    def timed(self) -> Floats | None:
        """(N, k): the phase of each row of a series at that row's own time, in [0, 2π).

        It rises with time, on average evenly, and reaches the ends of the record. A row in a gap
        has NaN. In a comparison it is the source's. None for rows that have no order in time.
        """
        timed = self._data.timed
        return None if timed is None else timed.copy()

    @property
    def times(self) -> Floats | None:
        """(N,): the time of each row, or None if the input had no times."""
        times = self._data.pairs.times
        return None if times is None else times.copy()

    @property
    def locking(self) -> Floats | None:
        """(m,): how closely each column of `image` follows the action, from 0 to 1.

        It is ``abs(mean(exp(1j * (image - source @ matrix.T))))``, or None without an action.
        Noise lowers it, and so does a map that stretches the loop unevenly.
        """
        data = self._data
        if data.matrix is None or data.image is None:
            return None
        errors = (data.image - data.source @ data.matrix.T)[data.rows]
        return np.asarray(np.abs(np.nanmean(np.exp(1j * errors), axis=0)))

    @property
    def rotation(self) -> Floats | None:
        """(k,): the turns a step along each loop. None unless a self-map's action is the identity.

        For a series it is the mean along the recording, and for other pairs the rotation number
        of their map, between -1/2 and 1/2. Each phase runs the way that the map turns it, so
        only one that is a coordinate with a period turns backwards.
        """
        rotations = self._data.rotations
        return None if rotations is None else np.array([each.turns for each in rotations])

    @property
    def ratio(self) -> tuple[int, int] | None:
        """(n, m) if the source turns n times while the target turns m times, and they are locked.

        It needs two spaces of one loop each, but no action. The two must run early and late
        together, more than they do when one is shifted in time. So it is None for two perfectly
        steady rhythms, which keep step whether they are locked or not.
        """
        locking = self._data.locking
        return locking.ratio if locking is not None and locking.is_shown else None

    def of(self, points: ArrayLike) -> Floats:
        """The source's phases of new points.

        Parameters
        ----------
        points : (n, d) array
            In the columns and units of the input; they are scaled and projected as it was. After
            a series: a new series at the same rate, or its delay vectors. After a distance
            matrix: the (n, N) distances to its rows.

        Returns
        -------
        (n, k) array
            Radians in [0, 2π). A point off the loop gets the angle of the part nearest to it. A
            row that holds a NaN, or at which no delay vector starts, gets NaN.

        Examples
        --------
        >>> import numpy as np
        >>> from eigenflow import phases
        >>> angles = np.radians(np.arange(360))
        >>> found = phases(np.column_stack([np.cos(angles), np.sin(angles)]))
        >>> np.degrees(found.of([[0, 1.2], [-0.7, -0.7]])).round().tolist()
        [[90.0], [225.0]]
        """
        return make_decoder(self._data.sides[0], self._data.pairs)(points)

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        """Write a table with one row for each input row.

        It has `source` and `image`, and `times` and `timed` where they are not None.

        Parameters
        ----------
        path : str or path
            Of the CSV file. An existing file is replaced.
        """
        data = self._data
        write_phases(data.source, data.image, path, data.timed, data.pairs.times)

    def __repr__(self) -> str:
        return describe_phases(self._data)


def data_of(found: Phases) -> PhaseData:
    """For the adapters that draw or wrap it."""
    return found._data  # noqa: SLF001
