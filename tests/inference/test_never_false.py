"""Whatever is confirmed is true of the map that made the sample, within the stated limits.

EIGENFLOW_DRAWS=1500 makes a long run of it, and EIGENFLOW_DRAWS=300:400 takes those seeds.
"""

import itertools
import math
import os
from dataclasses import replace

import numpy as np
import pytest
from drawn_maps import draw_case, ring

import eigenflow as ef
from eigenflow.options import check_choice
from eigenflow.result import findings_of

pytestmark = pytest.mark.filterwarnings("ignore::eigenflow.DataWarning")

SEEDS = range(*map(int, os.environ.get("EIGENFLOW_DRAWS", "40").split(":")))
# The limits that docs/results.md states: a small jump cannot be told from a steep slope, and
# where rows may be left out, a turn that only a few of them show cannot be told from strays.
SMALL_JUMP = 1 / 3
# Half of a turn's rows lie on its far side. More are lost where it is narrower than the noise.
FEW_ROWS, BLURRED_ROWS = 4, 18


def wrapped(turns):
    return turns - np.round(turns)


def faces(rank, dim):
    """The classes of a part: one for each choice of `dim` of its angles."""
    return [list(axes) for axes in itertools.combinations(range(rank), dim)]


def classes_of(cycles, space, places):
    """Each column is a cycle in terms of the true classes, read off the angles of its rows."""
    rows = []
    for part, rank in enumerate(space.ranks):
        inside = places.parts == part
        angles = places.angles * inside[:, None]
        for axes in faces(rank, cycles[0].dim):
            rows.append([_covering(cycle, angles[:, axes], inside) for cycle in cycles])
    return np.rint(rows).reshape(-1, len(cycles))


def _covering(cycle, angles, inside):
    if cycle.dim == 0:
        return cycle.coefficients @ inside[cycle.simplices[:, 0]]
    corners = angles[cycle.simplices]
    volumes = np.linalg.det(wrapped(corners[:, 1:] - corners[:, :1]))
    return cycle.coefficients @ volumes / math.factorial(cycle.dim)


def true_matrix(case, dim, matrices):
    blocks = []
    for into, target_rank in enumerate(case.target.ranks):
        for rows in faces(target_rank, dim):
            blocks.append(
                [
                    np.linalg.det(matrix[np.ix_(rows, columns)]) * (piece.into == into)
                    for piece, matrix, rank in zip(
                        case.pieces, matrices, case.source.ranks, strict=True
                    )
                    for columns in faces(rank, dim)
                ]
            )
    return np.array(blocks)


def readings(case, part, rows_left_out):
    """The matrix of the map on a part, and any other that its sample cannot rule out."""
    piece, rows = case.pieces[part], np.flatnonzero(case.places.parts == part)
    first = case.places.angles[rows, 0]
    yield piece.matrix
    far = np.count_nonzero(np.abs(piece.ramp(first) - 0.5) < 0.25)
    is_blurred = 2 * np.pi * piece.width * case.source.sizes[part] < case.source.noise
    if piece.kind == "steep" and far <= (BLURRED_ROWS if is_blurred else FEW_ROWS) * rows_left_out:
        yield piece.linear
    images = case.image_places.angles[rows[np.argsort(first)]]
    steps = wrapped(np.roll(images, -1, axis=0) - images)
    is_curve = case.source.ranks[part] == 1 and piece.kind != "three-valued"
    if is_curve and np.abs(steps).max() < SMALL_JUMP:
        yield np.column_stack([steps.sum(axis=0), [0, 0]])


def fault_of(case, action, target_cycles):
    """What is false about an action, or None. It says nothing of classes that it did not find."""
    if any(len(cycle.boundary()) for cycle in action.cycles):
        return "a cycle has a boundary"
    source = target = classes_of(action.cycles, case.source, case.places)
    if case.source is not case.target:
        target = classes_of(target_cycles, case.target, case.image_places)
    if action.dim == 0 and (
        len(source.T) < len(source) or len(target.T) < len({each.into for each in case.pieces})
    ):
        return None  # parts that are taken for one cluster
    minors = [np.linalg.det(source[rows]) for rows in faces(len(source), len(source.T))]
    if math.gcd(*map(round, minors)) != 1:
        return f"the cycles {source.T.tolist()} are no basis of true classes"
    rank = np.linalg.matrix_rank(target)
    found = [rows for rows in faces(len(target), rank) if _has_rank(target[rows], rank)]
    left_out = bool(case.options["trim"] or "landmarks" in case.options or action.agreement)
    choices = [readings(case, part, left_out) for part in range(len(case.pieces))]
    for matrices in itertools.product(*choices):
        errors = true_matrix(case, action.dim, matrices) @ source - target @ action.matrix
        if any(np.allclose(errors[rows], 0) for rows in found):
            return None
    return f"the matrix {action.matrix.tolist()} from {source.T.tolist()} to {target.T.tolist()}"


def _has_rank(matrix, rank):
    return not rank or np.linalg.matrix_rank(matrix) == rank


def confirmed_actions(case):
    result, choice = case.run(), check_choice(case.choice.get("count"), None)
    for dim in case.options["dims"]:
        try:
            action = result.action(dim, **case.choice)
        except ef.InputError as error:
            assert "ask for fewer" in str(error)
            continue
        if action is not None and action.confirmed:
            yield action, findings_of(result, choice).basis_cycles(dim, "target", choice)


def test_whatever_is_confirmed_is_true():
    faults, confirmed = [], 0
    for seed in SEEDS:
        case = draw_case(seed)
        for action, target_cycles in confirmed_actions(case):
            confirmed += action.dim > 0
            if fault := fault_of(case, action, target_cycles):
                faults.append(f"Seed {seed}, dimension {action.dim}: {fault}.\n{case}")
    assert not faults, "\n\n".join(faults)
    assert confirmed >= len(SEEDS) // 8


def test_a_wrong_matrix_or_a_doubled_cycle_is_found_out():
    cases = (case for case in map(draw_case, itertools.count()) if case.source.ranks == (1,))
    case, (action, cycles) = next(
        (case, each) for case in cases for each in confirmed_actions(case)
    )
    doubled = replace(action.cycles[0], coefficients=2 * action.cycles[0].coefficients)
    assert fault_of(case, action, cycles) is None
    assert "the matrix" in fault_of(case, replace(action, matrix=action.matrix + 2), cycles)
    assert "no basis" in fault_of(case, replace(action, cycles=(doubled,)), cycles)


@pytest.mark.parametrize("count", [500, 2000])
@pytest.mark.parametrize("seed", range(3))
def test_trimming_a_steep_part_away_does_not_lower_the_degree(count, seed):
    turns = np.random.default_rng(seed).random(count)
    images = turns + np.clip((turns - 0.5) / 0.02 + 0.5, 0, 1)
    for action in (
        ef.analyze(ring(turns), ring(images), trim=0.03).action(),
        ef.analyze(turns, images, period=1, trim=0.03).action(),
    ):
        assert action is None or not action.confirmed or action.degree == 2


@pytest.mark.parametrize("seed", range(3))
def test_too_few_landmarks_do_not_alias_a_high_degree(seed):
    turns = np.random.default_rng(seed).random(5000) if seed else np.arange(5000) / 5000
    action = ef.analyze(ring(turns), ring(30 * turns), method="rips", landmarks=32).action()
    assert action is None or not action.confirmed


@pytest.mark.parametrize("seed", range(3))
def test_a_lock_of_three_to_one_is_no_map_the_wrong_way_round(seed):
    slow = np.random.default_rng(seed).random(1000)
    for function in (ef.analyze, ef.induced_map):
        action = function(3 * slow % 1, slow, period=1, denoise=False).action()
        assert action is None or not action.confirmed


def test_a_second_ring_round_a_cylinder_does_not_excuse_a_jump():
    turns = np.random.default_rng(0).random(600)
    heights = np.arange(600) % 2
    points = np.column_stack([turns, heights])
    for factor, confirmed in ((2, True), (1.4, False)):
        images = np.column_stack([np.where(heights, factor * turns, turns), heights])
        action = ef.analyze(points, images, period=(1, None), denoise=False).action()
        assert (action.matrix.shape, action.confirmed) == ((2, 2), confirmed)


def test_a_rips_edge_that_passes_by_a_steep_turn_confirms_nothing():
    """The second turn takes six steps, each too small to count as a tear."""
    turns = np.arange(50) / 50
    images = turns + np.clip((turns - 0.5) / 0.12, 0, 1)
    action = ef.analyze(ring(turns), ring(images), method="rips").action()
    assert action.degree == 2 or not action.confirmed
