"""A bounded number of rows that stand for all: drawn at random, or spread evenly."""

from collections.abc import Callable, Iterator

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.sample.cloud import Cloud, PointCloud


def drawn(rows: Integers, most: int, seed: int) -> Integers:
    """In random order. A stride could keep step with the period of a series."""
    return rows[np.random.default_rng(seed).choice(len(rows), min(most, len(rows)), replace=False)]


def farthest_first(cloud: Cloud, rows: Integers) -> Iterator[tuple[int, float]]:
    """Places among the rows, from the first on, each the farthest from all before it; and the
    distance within which those so far cover the rest. It ends when that is 0."""
    squares_from = _squared_distances(cloud, rows)
    squares, place = np.full(len(rows), np.inf), 0
    while squares[place] > 0:
        np.minimum(squares, squares_from(place), out=squares)
        squares[place] = 0
        following = int(squares.argmax())
        yield place, max(float(squares[following]), 0) ** 0.5
        place = following


def spread_out(cloud: Cloud, rows: Integers, most: int, spacing: float = 0.0) -> Integers:
    """Farthest rows, until they are so many or cover the rest within `spacing`."""
    chosen = []
    for place, cover in farthest_first(cloud, rows):
        chosen.append(place)
        if len(chosen) >= most or cover <= spacing:
            break
    return rows[chosen]


def _squared_distances(cloud: Cloud, rows: Integers) -> Callable[[int], Floats]:
    if not isinstance(cloud, PointCloud):
        return lambda place: cloud.between(rows[place : place + 1], rows) ** 2
    columns, periods = np.ascontiguousarray(cloud.points[rows].T), cloud.periods[:, None]
    wraps = np.where(periods > 0, periods, np.inf) if periods.any() else None

    def squares_from(place: int) -> Floats:
        steps = columns - columns[:, place, None]
        if wraps is not None:
            steps = np.minimum(np.abs(steps), wraps - np.abs(steps))
        return np.asarray(np.einsum("ij,ij->j", steps, steps))

    return squares_from
