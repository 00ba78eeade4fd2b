"""From findings to the phases of their rows."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from eigenflow.arrays import Integers
from eigenflow.circular.following import follow
from eigenflow.circular.phase_data import PhaseData
from eigenflow.circular.protractor import Protractor
from eigenflow.circular.rotation import Pace, Rotation, rotation_of_pairs
from eigenflow.circular.sides import Side
from eigenflow.circular.time_order import orbit_of, some_rows
from eigenflow.circular.waves import PolarChart, dual_basis
from eigenflow.inference.objections import is_contradicted
from eigenflow.machine import Machine
from eigenflow.options import Choice, Options
from eigenflow.pipeline.computing import compute_outcome
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.sides import find_side, side_alone
from eigenflow.sample.pairs import Pairs

# Pairs that turn by less may be the identity with noise, which has no direction.
_LEAST_TURN = 0.002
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
    source = _wave_side(findings, 0, choice) or find_side(findings, 0, choice)
    if source is None:
        return None
    target: Side | None = source
    if not findings.is_self_map:
        target = _wave_side(findings, 1, choice) or find_side(findings, 1, choice)
    action = findings.verdict(1, choice).action
    data = PhaseData(findings.sample.pairs, (source, target), action.matrix if action else None)
    if findings.is_self_map and (rhythms := data.rhythms[0]) and source.is_wave(0):
        turns = (data.pairs.origin["step"] / each.period for each in rhythms.found)
        return replace(data, rotations=tuple(Rotation(each, Pace.STEADY) for each in turns))
    if action is None or not keeps_loops(findings, choice):
        return data
    turning = _turning_forward(data)
    # A steady orbit bears its rotation out by itself, whatever stands against the action.
    is_steady = all(each.pace is Pace.STEADY for each in turning.rotations or ())
    return turning if is_steady or not is_contradicted(action, findings.sample) else data


def _wave_side(findings: Findings, side: int, choice: Choice) -> Side | None:
    """The phases of a wave are at hand. Only their basis is taken from the action."""
    sample, action = findings.sample, findings.verdict(1, choice).action
    if sample.condensation is None or not sample.condensation.pairs.waves[side]:
        return None
    basis: Integers = np.eye(len(sample.pairs.rhythms[side].found), dtype=np.int64)
    if action is not None and not findings.is_self_map:
        cycles, turns = (action.images, action.matrix) if side else (action.cycles, None)
        basis = dual_basis(sample.condensation.pairs, side, cycles, turns)
    return Side(Protractor(PolarChart(), (), basis, np.zeros(len(basis))), sample)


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
