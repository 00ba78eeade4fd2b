"""Delay vectors."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eigenflow.arrays import Floats, Integers
from eigenflow.errors import InputError
from eigenflow.machine import memory_budget
from eigenflow.options import whole_number
from eigenflow.prepare.series.recording import Recording
from eigenflow.prepare.series.trials import as_channels


def delay_embed(series: ArrayLike, delays: Iterable[int]) -> Floats:
    """The delay vectors of a series: row i is ``(series[i + k] for k in delays)``.

    Parameters
    ----------
    series : (N,) or (N, c) array
        With several channels, a row holds all of them at the first delay, then at the next.
        NaN is carried along.
    delays : ints
        In samples, 0 or more.

    Returns
    -------
    (N - max(delays), c * len(delays)) array

    Examples
    --------
    >>> delay_embed([10, 11, 12, 13], [0, 2]).tolist()
    [[10.0, 12.0], [11.0, 13.0]]
    """
    values, lags = as_channels("series", series), check_delays(delays)
    count = len(values) - max(lags)
    if count < 1:
        raise InputError(
            f"Delays up to {max(lags)} need at least {max(lags) + 1} values, and the series has "
            f"{len(values)}; choose shorter delays."
        )
    return np.hstack([values[lag : lag + count] for lag in lags])


def check_delays(delays: Any, name: str = "delays") -> tuple[int, ...]:
    if isinstance(delays, np.ndarray):
        delays = delays.tolist()
    if isinstance(delays, str) or not isinstance(delays, Iterable):
        raise InputError(f"{name} is {delays!r}; list every delay in samples, such as (0, 6, 12).")
    lags = tuple(whole_number(f"each of {name}", lag, 0) for lag in delays)
    if not lags or len(set(lags)) < len(lags):
        raise InputError(f"{name} is {lags}; list different delays, such as (0, 6, 12).")
    return lags


def vectors_at(recording: Recording, places: Floats | Integers, delays: tuple[int, ...]) -> Floats:
    """The delay vectors that start at these places; between samples they are interpolated."""
    width = recording.values.shape[1] * len(delays)
    with memory_budget(
        f"{len(places):,} delay vectors of {width:,} values",
        6 * 8 * width * len(places),
        "Choose fewer delays or channels.",
    ):
        return np.hstack([recording.at(places + lag) for lag in delays])
