"""Intervals that cover one another, found by following each lap to what it surely covers.

The intervals that one covers lie in different laps. So different paths through the matrix are
taken by different orbits, and the logarithm of its spectral radius bounds the topological entropy
from below (Block, Guckenheimer, Misiurewicz and Young, 1980; Hofbauer, 1979).
"""

import math
from dataclasses import dataclass

import numpy as np

from eigenflow.algebra.invariants import jordan_blocks
from eigenflow.arrays import Floats, Integers

# Intervals are found in order of the steps that lead to them, and late ones add next to nothing.
_MOST_INTERVALS = 64


@dataclass(frozen=True)
class Band:
    """Between `lower` and `upper` lies the map, at increasing places of one lap."""

    places: Floats
    lower: Floats
    upper: Floats


@dataclass(frozen=True)
class Coverings:
    nats: float
    intervals: Floats  # (k, 2), in increasing order
    matrix: Integers  # 1 where the interval of the row covers that of the column


# The lap, and the first and the last of its places.
_Span = tuple[int, int, int]


def find_coverings(laps: list[Band]) -> Coverings | None:
    """The set of intervals that all lead to each other and have most entropy, if they have any."""
    from scipy.sparse.csgraph import connected_components

    spans, matrix = _followed(laps)
    count, labels = connected_components(matrix, connection="strong")
    best = None
    for label in range(count):
        members = sorted(np.flatnonzero(labels == label).tolist(), key=spans.__getitem__)
        part = matrix[np.ix_(members, members)]
        # One way on from each interval is a single cycle.
        if part.sum() > len(part) and (nats := _growth(part)) > (best.nats if best else 0):
            ends = [
                laps[lap].places[[first, last]]
                for lap, first, last in map(spans.__getitem__, members)
            ]
            best = Coverings(nats, np.array(ends), part)
    return best


def _followed(laps: list[Band]) -> tuple[list[_Span], Integers]:
    spans = [(index, 0, len(lap.places) - 1) for index, lap in enumerate(laps)]
    most = max(_MOST_INTERVALS, len(spans))
    matrix = np.zeros((most, most), dtype=np.int64)
    for row, span in enumerate(spans):  # which grows
        for covered in _covered(laps, span):
            if covered not in spans and len(spans) < most:
                spans.append(covered)
            if (column := _widest_within(spans, covered)) is not None:
                matrix[row, column] = 1
    return spans, matrix[: len(spans), : len(spans)]


def _covered(laps: list[Band], span: _Span) -> list[_Span]:
    """A continuous map takes every value between two that it takes."""
    band, within = laps[span[0]], slice(span[1], span[2] + 1)
    low, high = band.upper[within].min(), band.lower[within].max()
    parts = [
        (index, int(lap.places.searchsorted(low)), int(lap.places.searchsorted(high, "right")) - 1)
        for index, lap in enumerate(laps)
    ]
    return [(index, first, last) for index, first, last in parts if first < last]


def _widest_within(spans: list[_Span], outer: _Span) -> int | None:
    inside = [
        (last - first, index)
        for index, (lap, first, last) in enumerate(spans)
        if lap == outer[0] and outer[1] <= first and last <= outer[2]
    ]
    return max(inside)[1] if inside else None


def _growth(matrix: Integers) -> float:
    return math.log(abs(jordan_blocks(matrix)[0][0]))
