"""From a map between filtrations to its integer action, and how far that can be trusted."""

from dataclasses import dataclass

import numpy as np

from eigenflow.algebra.invariants import characteristic_polynomial
from eigenflow.algebra.matrices import Matrices
from eigenflow.algebra.reading import Reading, read_between_spaces, read_self_map
from eigenflow.algebra.shift import Shift
from eigenflow.algebra.significance import significant_bars
from eigenflow.arrays import Floats, Integers, longest_first
from eigenflow.errors import InputError
from eigenflow.homology.maps import FiltrationMap
from eigenflow.homology.space import Space
from eigenflow.inference.action import ActionData, Verdict
from eigenflow.inference.torus_basis import axis_basis
from eigenflow.options import Choice
from eigenflow.reasons import Reason

# Fixed, so that an action does not depend on the caller's prime; large, so that it lifts.
PRIMES = (2_147_483_647, 2_147_483_629)
MAX_CLASSES = 200
# How far into their lives the images of newborn classes may reach, for an action to be confirmed.
ROOM_TO_STRETCH = 2 / 3


@dataclass(frozen=True)
class _Attempt:
    classes: Integers
    target_classes: Integers
    reading: Reading | None = None
    confirmed: bool = False  # if it holds under the simplicial shift
    scale: float = 0.0
    reason: Reason | None = None


def find_verdict(mapping: FiltrationMap, dim: int, choice: Choice) -> Verdict:
    first = _attempt(mapping, dim, PRIMES[0], choice)
    if first.reading is None:
        return Verdict(dim, len(first.classes), None, first.reason)
    check = _attempt(mapping, dim, PRIMES[1], choice)
    if check.reading is None or not np.array_equal(first.reading.matrix, check.reading.matrix):
        return Verdict(dim, len(first.classes), None, Reason.NOT_INTEGRAL)
    return Verdict(dim, len(first.classes), _action(mapping, dim, first))


def _attempt(mapping: FiltrationMap, dim: int, prime: int, choice: Choice) -> _Attempt:
    self_map = mapping.sample.is_self_map
    scale = choice.scales[0]
    source = mapping.target if self_map else mapping.domain
    classes = targets = _choose(source, dim, prime, choice.counts[0], scale)
    if not self_map:
        targets = _choose(mapping.target, dim, prime, choice.counts[1], choice.scales[1])
    elif scale is not None:
        matrices = mapping.matrices(dim, prime)
        expiries = matrices.minimal.expiries(matrices.row_bars[classes, 1], matrices.tolerance)
        classes = targets = classes[expiries > scale]
    if not len(classes):
        return _Attempt(
            classes, targets, reason=Reason.NO_CLASS if scale is None else Reason.NONE_AT_SCALE
        )
    if not len(targets):
        return _Attempt(classes, targets, reason=Reason.NO_TARGET_CLASS)
    if max(len(classes), len(targets)) > MAX_CLASSES:
        raise InputError(
            f"That is {max(len(classes), len(targets))} classes, and an action takes at most "
            f"{MAX_CLASSES}; choose a smaller count or a larger scale."
        )

    matrices = mapping.matrices(dim, prime)
    minimal, simplicial = (
        _read(matrices, shift, classes, targets, self_map)
        for shift in (matrices.minimal, mapping.simplicial_shift(dim))
    )
    for reading in (simplicial, minimal):
        # The least radius at which both shifts give the answer, if there is one.
        shared = minimal.start if _holds(reading, minimal.start) else reading.start
        radius = shared if scale is None else scale
        if _holds(reading, radius):
            return _Attempt(classes, targets, reading, reading is simplicial, radius)
    return _Attempt(classes, targets, reason=minimal.obstacle or Reason.NOT_AT_SCALE)


def _choose(space: Space, dim: int, prime: int, count: int | None, scale: float | None) -> Integers:
    bars = space.homology(dim, prime).bars
    if scale is not None:
        alive = np.flatnonzero((bars[:, 0] <= scale) & (scale < bars[:, 1]))
        return alive[longest_first(bars[alive])]
    if count is None:
        return significant_bars(bars, dim, space.setting())
    if count > len(bars):
        raise InputError(
            f"count is {count}, but dimension {dim} has only {len(bars)} bars; ask for fewer."
        )
    return longest_first(bars)[:count]


def _read(
    matrices: Matrices, shift: Shift, classes: Integers, targets: Integers, self_map: bool
) -> Reading:
    if self_map:
        return read_self_map(matrices, shift, classes)
    return read_between_spaces(matrices, shift, classes, targets)


def _holds(reading: Reading, radius: float) -> bool:
    return reading.obstacle is None and reading.start <= radius < reading.end


def _action(mapping: FiltrationMap, dim: int, attempt: _Attempt) -> ActionData:
    prime, sample, reading = PRIMES[0], mapping.sample, attempt.reading
    assert reading is not None
    matrices = mapping.matrices(dim, prime)
    cycles, images = mapping.column_chains(dim, prime, reading.columns)
    basis = [cycles.combination(factors, prime) for factors in reading.factors.T]
    to_axes, from_axes = axis_basis(sample.cloud, basis)
    if not sample.is_self_map:
        targets = mapping.target.cycles(dim, prime, attempt.target_classes)
        to_axes, _ = axis_basis(sample.target, [targets[k] for k in range(len(targets))])
    matrix = to_axes @ reading.matrix @ from_axes
    combinations = (reading.factors @ from_axes).T

    target_bars = matrices.row_bars[attempt.target_classes]
    bars = target_bars if sample.is_self_map else matrices.column_bars[attempt.classes]
    blocking = _blocking_rows(mapping, dim, attempt, bars, target_bars)
    return ActionData(
        dim=dim,
        matrix=matrix,
        charpoly=characteristic_polynomial(matrix) if sample.is_self_map else None,
        confirmed=attempt.confirmed and not len(blocking),
        scale=attempt.scale,
        end=reading.end,
        bars=bars,
        target_bars=target_bars,
        blocking_rows=blocking,
        cycles=tuple(cycles.combination(factors, prime) for factors in combinations),
        images=tuple(images.combination(factors, prime) for factors in combinations),
    )


def _blocking_rows(
    mapping: FiltrationMap, dim: int, attempt: _Attempt, bars: Floats, target_bars: Floats
) -> Integers:
    """The rows at which the map tears the simplices that the classes are made of.

    The simplicial shift alone is not enough. On a clean circle it lets through any jump that is
    shorter than the diameter, and the Rips method has no shift at all.
    """
    birth, death = target_bars[:, 0].max(), target_bars[:, 1].min()
    end = min(death, mapping.target.setting().wraps_at) if np.isinf(death) else death
    limit = birth + ROOM_TO_STRETCH * (end - birth) if birth < end else death
    stretched = mapping.stretched(dim, bars[:, 0].max(), limit)
    if not attempt.confirmed and not any(map(len, stretched)):
        stretched = mapping.stretched(dim, attempt.scale, death - mapping.target.vertices.tolerance)
    return _culprits(stretched, len(mapping.sample.cloud))


def _culprits(stretched: list[Integers], row_count: int) -> Integers:
    """Each stretched simplex blames those of its rows that are in the most such simplices."""
    involved = sum(np.bincount(rows.ravel(), minlength=row_count) for rows in stretched)
    counts = np.asarray(involved)
    blamed = np.zeros(row_count, dtype=bool)
    for rows in stretched:
        blamed[rows[counts[rows] == counts[rows].max(axis=1, keepdims=True)]] = True
    culprits = np.flatnonzero(blamed)
    return culprits[np.argsort(-counts[culprits], kind="stable")]
