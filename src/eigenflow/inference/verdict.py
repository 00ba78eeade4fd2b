"""From a map between filtrations to its integer action, and how far that can be trusted."""

import math
from dataclasses import dataclass, replace

import numpy as np

from eigenflow.algebra.invariants import characteristic_polynomial
from eigenflow.algebra.lattice import NoLatticeError
from eigenflow.algebra.matrices import Matrices
from eigenflow.algebra.reading import Reading, read_between_spaces, read_self_map
from eigenflow.algebra.shift import Shift
from eigenflow.arrays import Floats, Integers
from eigenflow.errors import InputError
from eigenflow.homology.maps import FiltrationMap, PartialMap
from eigenflow.inference.action import ActionData, Verdict
from eigenflow.inference.classes import check_class_count, chosen_classes
from eigenflow.inference.integral import (
    PRIMES,
    IntegerMap,
    integer_map_between,
    integer_self_map,
    lifted,
)
from eigenflow.options import Choice
from eigenflow.reasons import Reason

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


def find_verdict(
    mapping: FiltrationMap, dim: int, choice: Choice, max_radius: float | None = None
) -> Verdict:
    """Nothing is claimed beyond `max_radius`: a class that is alive there counts as dying there."""
    cutoff = max_radius or math.inf
    first = _attempt(mapping, dim, PRIMES[0], choice, cutoff)
    count = len(first.classes)
    if first.reading is None:
        return Verdict(dim, count, None, first.reason)
    check = _attempt(mapping, dim, PRIMES[1], choice, cutoff)
    try:
        whole = _integer_map(mapping, dim, choice, first, check)
    except NoLatticeError:
        return Verdict(dim, count, None, Reason.NOT_INTEGRAL)
    except InputError:
        # An integer cycle has a simplex whose image reaches round the target's torus.
        return Verdict(dim, count, None, Reason.STRETCHED)
    action = _action(mapping, dim, first, whole, cutoff)
    return Verdict(dim, count, action, target_cycles=whole.target_cycles)


def is_plainly_torn(mapping: FiltrationMap, dim: int) -> bool:
    """Whether rows would block any action on the significant classes. It takes no flow."""
    sides = {"source": mapping.domain, "target": mapping.target}
    bars, target_bars = (
        space.homology(dim, PRIMES[0]).bars[chosen_classes(mapping, dim, PRIMES[0], Choice(), side)]
        for side, space in sides.items()
    )
    if not len(bars) or not len(target_bars):
        return False
    birth, death = target_bars[:, 0].max(), target_bars[:, 1].min()
    limit = birth + ROOM_TO_STRETCH * (death - birth)
    return any(map(len, mapping.stretched(dim, bars[:, 0].max(), limit)))


def _attempt(
    mapping: FiltrationMap, dim: int, prime: int, choice: Choice, cutoff: float
) -> _Attempt:
    self_map = mapping.sample.is_self_map
    scale = choice.scales[0]
    classes = targets = chosen_classes(mapping, dim, prime, choice)
    if not self_map:
        targets = chosen_classes(mapping, dim, prime, choice, "target")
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
    check_class_count(max(len(classes), len(targets)))

    matrices = mapping.matrices(dim, prime)
    minimal, simplicial = (
        _read(matrices, shift, classes, targets, self_map)
        for shift in (matrices.minimal, mapping.simplicial_shift(dim))
    )
    for reading in (simplicial, minimal):
        # The least radius at which both shifts give the answer, if there is one.
        shared = minimal.start if _holds(reading, minimal.start) else reading.start
        radius = shared if scale is None else scale
        if _holds(reading, radius) and radius < cutoff:
            within = replace(reading, end=min(reading.end, cutoff))
            return _Attempt(classes, targets, within, reading is simplicial, radius)
    return _Attempt(classes, targets, reason=minimal.obstacle or Reason.NOT_AT_SCALE)


def _read(
    matrices: Matrices, shift: Shift, classes: Integers, targets: Integers, self_map: bool
) -> Reading:
    if self_map:
        return read_self_map(matrices, shift, classes)
    return read_between_spaces(matrices, shift, classes, targets)


def _holds(reading: Reading, radius: float) -> bool:
    return reading.obstacle is None and reading.start <= radius < reading.end


def _integer_map(
    mapping: FiltrationMap, dim: int, choice: Choice, attempt: _Attempt, check: _Attempt
) -> IntegerMap:
    reading, scale = attempt.reading, attempt.scale
    if reading is None or check.reading is None:
        raise NoLatticeError
    rational = lifted(reading.matrix, check.reading.matrix)
    if mapping.sample.is_self_map:
        whole = integer_self_map(mapping, dim, reading, rational, attempt.classes, scale)
        if choice.scales[0] not in (None, whole.scale):
            raise NoLatticeError
        return whole
    classes, scales = (attempt.classes, attempt.target_classes), (scale, choice.scales[1] or 0)
    return integer_map_between(mapping, dim, reading, rational, classes, scales)


def _action(
    mapping: FiltrationMap, dim: int, attempt: _Attempt, whole: IntegerMap, cutoff: float
) -> ActionData:
    assert attempt.reading is not None
    self_map, matrices = mapping.sample.is_self_map, mapping.matrices(dim, PRIMES[0])
    target_bars = matrices.row_bars[attempt.target_classes]
    bars = target_bars if self_map else matrices.column_bars[attempt.classes]
    blocking = _blocking_rows(mapping, dim, attempt, bars, target_bars, cutoff)
    confirmed, end = attempt.confirmed, min(attempt.reading.end, whole.refined_at)
    if math.isfinite(finer := whole.target_refined_at):
        # Images that span a rung of the target can change strands, and then the matrix is another.
        reached = float(mapping.simplicial_shift(dim).expiries(np.array([finer]), 0)[0])
        if reached > whole.scale:
            end = min(end, reached)
        elif not len(blocking):
            confirmed = False
            stretched = mapping.stretched(dim, whole.scale, finer)
            blocking = _culprits(stretched, len(mapping.sample.cloud))
    return ActionData(
        dim=dim,
        matrix=whole.matrix,
        charpoly=characteristic_polynomial(whole.matrix) if self_map else None,
        confirmed=confirmed and not len(blocking),
        scale=whole.scale,
        end=end,
        bars=bars,
        target_bars=target_bars,
        blocking_rows=blocking,
        cycles=whole.cycles,
        images=whole.images,
    )


def _blocking_rows(
    mapping: FiltrationMap,
    dim: int,
    attempt: _Attempt,
    bars: Floats,
    target_bars: Floats,
    cutoff: float,
) -> Integers:
    """The rows at which the map tears the simplices that the classes are made of.

    The simplicial shift alone is not enough. On a clean circle it lets through any jump that is
    shorter than the diameter, and the Rips method has no shift at all.
    """
    birth, death = target_bars[:, 0].max(), target_bars[:, 1].min()
    # Beside an endless class, a finite one may go round the torus too, as a second ring does.
    wraps_at = mapping.target.setting().wraps_at if np.isinf(target_bars).any() else math.inf
    end = min(death, wraps_at)
    death, end = min(death, cutoff), min(end, cutoff)
    limit = birth + ROOM_TO_STRETCH * (end - birth) if birth < end else death
    # Round an angle, that lets through a third of a turn, and so a map with three values. Short
    # simplices get only the quarter turn that a round circle allows.
    period = mapping.target.shortest_period if math.isfinite(wraps_at) else math.inf
    short_limit = min(limit, (1 - ROOM_TO_STRETCH) * birth + period / 8)
    stretched = _torn(mapping, dim, bars[:, 0].max(), limit, short_limit)
    if isinstance(mapping, PartialMap) and not any(map(len, stretched)):
        stretched = [_bypassed(mapping, dim, attempt)]
    if not attempt.confirmed and not any(map(len, stretched)):
        stretched = mapping.stretched(dim, attempt.scale, death - mapping.target.vertices.tolerance)
    return _culprits(stretched, len(mapping.sample.cloud))


def _torn(
    mapping: FiltrationMap, dim: int, radius: float, limit: float, short_limit: float
) -> list[Integers]:
    """The simplices that reach `limit`; or else those within half the radius, `short_limit`."""
    suspects = mapping.stretched(dim, radius, short_limit)
    if short_limit == limit or not any(map(len, suspects)):
        return suspects
    torn = mapping.stretched(dim, radius, limit)
    return torn if any(map(len, torn)) else mapping.stretched(dim, radius / 2, short_limit)


def _bypassed(mapping: PartialMap, dim: int, attempt: _Attempt) -> Integers:
    """The edges of the classes' own cycles that join the domain only after the reading has ended.

    A long edge whose ends have near images can close a cycle before them, and skip a whole turn.
    """
    assert attempt.reading is not None
    simplices = mapping.target.cycles(dim, PRIMES[0], attempt.classes).terms.simplices
    edges = simplices[:, np.column_stack(np.triu_indices(dim + 1, 1))].reshape(-1, 2)
    radii = mapping.sample.target.between(*mapping.sample.images[edges].T) / 2
    return edges[radii >= attempt.reading.end]


def _culprits(stretched: list[Integers], row_count: int) -> Integers:
    """Each stretched simplex blames those of its rows that are in the most such simplices."""
    involved = sum(np.bincount(rows.ravel(), minlength=row_count) for rows in stretched)
    counts = np.asarray(involved)
    blamed = np.zeros(row_count, dtype=bool)
    for rows in stretched:
        blamed[rows[counts[rows] == counts[rows].max(axis=1, keepdims=True)]] = True
    culprits = np.flatnonzero(blamed)
    return culprits[np.argsort(-counts[culprits], kind="stable")]
