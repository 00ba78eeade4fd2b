"""A cycle of edges as closed walks, which show its direction and how often it goes round.

A walk is an (n, k) array of positions. On a torus it is not wrapped, so that its last position is
its first moved by whole periods.
"""

from collections import defaultdict

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers

# Larger coefficients are residues that stand for no number of turns, or too many to draw.
MOST_PASSES = 12
_MOST_WALKS = 8
_SMALLEST_SHARE = 0.2
_STATIONS = 240
# The rest are shares of the size of a walk.
_NEAR = 0.12
_SMOOTHING = 0.075
_SPREAD = 0.11


def closed_walks(
    edges: Integers, ends: Floats, coefficients: Integers
) -> tuple[list[Floats], Flags]:
    """The larger of the walks that take each edge as often as its coefficient, and the edges that
    these leave out. There are no walks if the chain is no cycle over the integers."""
    left_out = np.zeros(len(edges), dtype=bool)
    if not coefficients.any() or np.abs(coefficients).max() > MOST_PASSES:
        return [], left_out
    taken = np.repeat(np.arange(len(edges)), np.abs(coefficients))
    backwards = coefficients[taken] < 0
    edges = np.where(backwards[:, None], edges[taken, ::-1], edges[taken])
    ends = np.where(backwards[:, None, None], ends[taken, ::-1], ends[taken])
    if not np.array_equal(np.sort(edges[:, 0]), np.sort(edges[:, 1])):
        return [], left_out
    circuits = _circuits(edges)
    walks = [
        np.cumsum(np.vstack([ends[circuit[0], 0], ends[circuit, 1] - ends[circuit, 0]]), axis=0)
        for circuit in circuits
    ]
    sizes = np.array([extent(walk) for walk in walks])
    small = sizes <= _SMALLEST_SHARE * sizes.max()
    for index in np.flatnonzero(small):
        left_out[taken[circuits[index]]] = True
    largest = np.argsort(-sizes, kind="stable")[:_MOST_WALKS]
    return [walks[index] for index in largest if not small[index]], left_out


def extent(positions: Floats) -> float:
    return float(np.ptp(positions, axis=0).max())


def length(walk: Floats) -> float:
    return float(np.linalg.norm(np.diff(walk, axis=0), axis=1).sum())


def resampled(walk: Floats, count: int) -> Floats:
    """`count` steps of equal length."""
    travelled = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(walk, axis=0), axis=1))])
    stations = np.linspace(0, travelled[-1], count + 1)
    return np.column_stack([np.interp(stations, travelled, column) for column in walk.T])


def smoothed(walk: Floats, size: float) -> Floats:
    """The walk without its zigzags, in steps of equal length."""
    # A zigzag is longer than its course, so each round smooths what the last one straightened.
    for _ in range(3):
        count = int(np.clip(60 * length(walk) / size, _STATIONS, 4000))
        walk = resampled(walk, count)
        drift = np.linspace(walk[0], walk[-1], count + 1)
        width = _SMOOTHING * size * count / max(length(walk), size)
        wiggle = _blurred((walk - drift)[:-1], width)
        walk = drift + np.vstack([wiggle, wiggle[:1]])
    return resampled(walk, min(count, 600))


def retraces_itself(smooth: Floats, size: float, periods: Floats) -> bool:
    """Whether much of a smooth walk runs beside another part of it, the same way."""
    stations = resampled(smooth, _STATIONS)
    headings = unit(np.diff(stations, axis=0))
    gaps = _gaps(stations[:-1], periods)
    steps = np.abs(np.arange(_STATIONS)[:, None] - np.arange(_STATIONS))
    along = np.minimum(steps, _STATIONS - steps) * length(smooth) / _STATIONS
    beside = (np.linalg.norm(gaps, axis=2) < _NEAR * size) & (headings @ headings.T > 0.7)
    return bool((beside & (along > 3 * _NEAR * size)).any(axis=1).mean() > 0.4)


def coiled(smooth: Floats, size: float, periods: Floats) -> Floats:
    """The walk moved ever further to one side and then back, so that its passes lie apart."""
    width = _SMOOTHING * size * (len(smooth) - 1) / max(length(smooth), size)
    headings = unit(_blurred(np.diff(smooth, axis=0), 2 * width))
    # Passes are first pulled together, or their own distance could undo the spreading.
    gaps = _gaps(smooth[:-1], periods)
    weights = np.exp(-((gaps / (1.5 * _NEAR * size)) ** 2).sum(axis=2))
    weights *= (headings @ headings.T > 0.7) | np.eye(len(gaps), dtype=bool)
    pulls = -np.einsum("ij,ijk->ik", weights / weights.sum(axis=1, keepdims=True), gaps)
    pulls -= headings * (pulls * headings).sum(axis=1, keepdims=True)
    if smooth.shape[1] == 2:
        sideways = headings[:, ::-1] * [1, -1]
    else:
        normal = np.linalg.svd(headings, full_matrices=False)[2][-1]
        sideways = np.cross(headings, normal)
    ramp = _blurred(np.linspace(-1, 1, len(headings))[:, None], 1.5 * width)
    moves = _blurred(pulls, width / 2) + _SPREAD * size * ramp * sideways
    return np.asarray(smooth + np.vstack([moves, moves[:1]]))


def waymarks(walk: Floats, spacing: float, reach: float) -> tuple[Floats, Floats]:
    """Places about `spacing` apart where the walk is straightest over `reach`, and headings."""
    count = int(np.clip(length(walk) / spacing, 3, 24))
    stops = resampled(walk, count * _STATIONS)
    span = int(np.clip(reach * len(stops) / length(walk), 1, _STATIONS // 4))
    around = np.argsort(np.abs(np.arange(_STATIONS) - _STATIONS // 2))[: _STATIONS // 3]
    candidates = np.arange(count)[:, None] * _STATIONS + around
    chords = stops[candidates + span] - stops[candidates - span]
    lengths = np.linalg.norm(chords, axis=2)
    best = np.arange(count), (lengths >= 0.97 * lengths.max(axis=1, keepdims=True)).argmax(axis=1)
    return stops[candidates[best]], chords[best]


def shortest(steps: Floats, periods: Floats) -> Floats:
    return steps - periods * np.round(steps / np.where(periods > 0, periods, np.inf))


def unit(vectors: Floats) -> Floats:
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.asarray(vectors / np.where(lengths > 0, lengths, 1))


def _gaps(positions: Floats, periods: Floats) -> Floats:
    return shortest(positions[:, None] - positions[None], periods)


def _blurred(values: Floats, width: float) -> Floats:
    from scipy.ndimage import gaussian_filter1d

    return np.asarray(gaussian_filter1d(values, width, axis=0, mode="wrap"))


def _circuits(edges: Integers) -> list[list[int]]:
    """An Euler circuit of each component of a balanced directed graph, by Hierholzer's method."""
    tails, heads = edges.T.tolist()
    unused = defaultdict(list)
    for edge, tail in enumerate(tails):
        unused[tail].append(edge)
    circuits = []
    for start in unused:
        trail = [unused[start].pop()] if unused[start] else []
        circuit = []
        while trail:
            if onward := unused[heads[trail[-1]]]:
                trail.append(onward.pop())
            else:
                circuit.append(trail.pop())
        if circuit:
            circuits.append(circuit[::-1])
    return circuits
