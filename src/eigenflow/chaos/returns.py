"""The ways to read pairs as a map of an interval: one number against the next."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.prepare.series.extremes import find_maxima
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.pairs import Pairs

# These bound the work. More rows would only move the third digit of a bound.
_MOST_ROWS = 8192
_MOST_SAMPLES = 2**18
_MOST_COLUMNS = 3


@dataclass(frozen=True)
class Returns:
    """Values and their images, in the order of the rows."""

    values: Floats
    images: Floats
    orbit: Floats  # consecutive values, with NaN at a break; empty where the rows are no orbit
    step: str  # "step", "return", "forcing period", or "turn" for maxima that were not asked for
    coordinate: str  # which of several coordinates the values are; empty for the obvious one


def readings(pairs: Pairs, seed: int) -> Iterator[Returns]:
    """The plainest first. If a coordinate has a map of its own, the whole has no less entropy."""
    if not pairs.is_self_map or not isinstance(pairs.cloud, PointCloud):
        return
    points, origin = pairs.cloud.points, pairs.origin
    step = "return" if origin.get("section") is not None else "step"
    step = "forcing period" if origin.get("forcing_period") is not None else step
    is_series = "step" in origin and step == "step"
    lag = int(origin.get("step", 1))
    # Further delays only repeat the channels.
    width = points.shape[1] // (len(origin["delays"]) if is_series else 1)
    for column in range(min(max(width, 1), _MOST_COLUMNS)):
        values, images = _column(pairs, points, column)
        name = f"coordinate {column + 1}" if width > 1 else ""
        if _runs_backwards(values, images, lag):
            values, images = values[::-1], images[::-1]
        yield _returns(values, images, lag, step, name, seed)
    if is_series and not pairs.cloud.periods[0]:
        yield _maxima(pairs.rows, *_column(pairs, points, 0), lag, seed)


def _column(pairs: Pairs, points: Floats, column: int) -> tuple[Floats, Floats]:
    given: Any = pairs.images
    images = points[given[pairs.rows], column] if given.ndim == 1 else given[pairs.rows, column]
    return points[pairs.rows, column], images


def _maxima(rows: Integers, values: Floats, images: Floats, lag: int, seed: int) -> Returns:
    rows = rows[rows < rows[0] + _MOST_SAMPLES] - rows[0]
    signal = np.full(rows[-1] + 1, np.nan)
    signal[rows] = values[: len(rows)]
    if _runs_backwards(values, images, lag):
        signal = signal[::-1]
    places, heights = find_maxima(signal)
    is_joined = np.diff(np.cumsum(np.isnan(signal))[places.astype(np.int64)]) == 0
    return _returns(heights[:-1][is_joined], heights[1:][is_joined], 1, "turn", "", seed)


def _runs_backwards(values: Floats, images: Floats, lag: int) -> bool:
    ahead, behind = images[:-lag] == values[lag:], images[lag:] == values[:-lag]
    return bool(behind.sum() > ahead.sum())


def _returns(values: Floats, images: Floats, lag: int, step: str, name: str, seed: int) -> Returns:
    follows = np.zeros(len(values), dtype=bool)
    follows[lag:] = images[:-lag] == values[lag:]
    is_orbit = 2 * follows.sum() > len(values)
    orbit = np.where(follows, values, np.nan)[: _MOST_ROWS * is_orbit]
    kept = np.arange(len(values))
    if len(kept) > _MOST_ROWS:
        kept = np.sort(np.random.default_rng(seed).choice(len(kept), _MOST_ROWS, replace=False))
    return Returns(values[kept], images[kept], orbit, step, name)
