"""The phases of the rows of a sample, and what they say of its map."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.circular.following import follow
from eigenflow.circular.locking import Locking, find_locking
from eigenflow.circular.rotation import Pace, Rotation, rotation_of_pairs
from eigenflow.circular.sides import Side, find_side, side_alone
from eigenflow.circular.time_order import evenly_spaced, orbit_of, some_rows
from eigenflow.computing import compute_outcome
from eigenflow.findings import Findings
from eigenflow.inference.objections import is_contradicted
from eigenflow.machine import Machine
from eigenflow.options import Choice, Options
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import Sample

_ROWS_AT_ONCE = 65536
# Pairs that turn by less may be the identity with noise, which has no direction.
_LEAST_TURN = 0.002


@dataclass(frozen=True, eq=False)
class PhaseData:
    """The public `Phases` describes the fields. Only `source` and `image` look at every row."""

    pairs: Pairs
    sides: tuple[Side, Side | None]
    matrix: Integers | None = None
    rotations: tuple[Rotation, ...] | None = None

    @property
    def sample(self) -> Sample:
        """In which the source's loops were found."""
        return self.sides[0].sample

    @property
    def rows(self) -> Integers:
        return self.pairs.rows

    @property
    def counts(self) -> tuple[int, int]:
        source, target = (len(side.protractor.basis) if side else 0 for side in self.sides)
        return source, target

    @cached_property
    def source(self) -> Floats:
        return self._by_row(self.source_at, self.counts[0])

    @cached_property
    def image(self) -> Floats | None:
        return self._by_row(self.image_at, self.counts[1]) if self.sides[1] else None

    def source_at(self, rows: Integers) -> Floats:
        return self.sides[0].of_points(self.pairs, rows)

    def image_at(self, rows: Integers) -> Floats:
        target = self.sides[1]
        return target.of_images(self.pairs, rows) if target else np.empty((len(rows), 0))

    @cached_property
    def locking(self) -> Locking | None:
        """Of two spaces with one loop each."""
        if self.pairs.is_self_map or self.counts != (1, 1):
            return None
        rows, usable, stretches = evenly_spaced(self.pairs)
        source, target = np.full((2, len(rows)), np.nan)
        source[usable] = self.source_at(rows[usable])[:, 0]
        target[usable] = self.image_at(rows[usable])[:, 0]
        degree = None if self.matrix is None else abs(int(self.matrix[0, 0]))
        return find_locking(source, target, stretches, degree)

    @cached_property
    def paces(self) -> tuple[Rotation, Rotation] | None:
        """Of two series with one loop each, in turns a sample."""
        orbit = None if self.pairs.is_self_map or self.counts != (1, 1) else orbit_of(self.pairs)
        if orbit is None:
            return None
        return follow(orbit, self.source_at)[0], follow(orbit, self.image_at)[0]

    def _by_row(self, phases_at: Callable[[Integers], Floats], count: int) -> Floats:
        phases = np.full((len(self.pairs.cloud), count), np.nan)
        for start in range(0, len(self.rows), _ROWS_AT_ONCE):
            rows = self.rows[start : start + _ROWS_AT_ONCE]
            phases[rows] = phases_at(rows)
        return phases


# The summary, the record and each picture ask in turn. No value refers to its key.
_FOUND: WeakKeyDictionary[Findings, dict[Choice, PhaseData | None]] = WeakKeyDictionary()


def find_phases(findings: Findings, choice: Choice | None = None) -> PhaseData | None:
    """None if the source has no significant loop."""
    findings.options.dim(1)
    choice, found = choice or Choice(), _FOUND.setdefault(findings, {})
    if choice not in found:
        found[choice] = _phases_of_map(findings, choice)
    return found[choice]


def cloud_phases(
    pairs: Pairs, options: Options, choice: Choice, machine: Machine
) -> PhaseData | None:
    """Of the source of the pairs alone. Loops that the caller chooses are those of the sample as
    given, if it has a diagram."""
    if choice == Choice():
        side = side_alone(pairs, options, machine)
    else:
        side = find_side(compute_outcome(pairs, options, machine).answer(choice), 0, choice)
    return None if side is None else PhaseData(pairs, (side, None))


def keeps_loops(findings: Findings, choice: Choice) -> bool:
    """Whether it is a self-map whose action on the loops is the identity."""
    action = findings.verdict(1, choice).action
    if action is None or not findings.is_self_map:
        return False
    return np.array_equal(action.matrix, np.eye(len(action.matrix)))


def _phases_of_map(findings: Findings, choice: Choice) -> PhaseData | None:
    source = find_side(findings, 0, choice)
    if source is None:
        return None
    target = source if findings.is_self_map else find_side(findings, 1, choice)
    action = findings.verdict(1, choice).action
    data = PhaseData(findings.sample.pairs, (source, target), action.matrix if action else None)
    if action is None or not keeps_loops(findings, choice):
        return data
    turning = _turning_forward(data)
    # A steady orbit bears its rotation out by itself, whatever stands against the action.
    is_steady = all(each.pace is Pace.STEADY for each in turning.rotations or ())
    return turning if is_steady or not is_contradicted(action, findings.sample) else data


def _turning_forward(data: PhaseData) -> PhaseData:
    """With the rotations, and each phase running the way that the map turns it. Angles that the
    user gave keep their direction."""
    orbit = orbit_of(data.pairs)
    found = follow(orbit, data.source_at, data.image_at) if orbit else _rotations_of_pairs(data)
    side = data.sides[0]
    if side.protractor.chart.energy is None:
        return replace(data, rotations=tuple(found))
    least = _LEAST_TURN if orbit is None else 0
    signs = np.array([-1 if each.turns < -least else 1 for each in found])
    side = replace(side, protractor=side.protractor.combined(np.diag(signs)))
    turned = (
        each if sign > 0 else each.reversed() for each, sign in zip(found, signs, strict=True)
    )
    return replace(data, sides=(side, side), rotations=tuple(turned))


def _rotations_of_pairs(data: PhaseData) -> list[Rotation]:
    rows = some_rows(data.pairs)
    columns = zip(data.source_at(rows).T, data.image_at(rows).T, strict=True)
    return [rotation_of_pairs(*each, is_alone=data.counts[0] == 1) for each in columns]
