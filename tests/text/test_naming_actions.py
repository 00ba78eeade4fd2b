"""The words for an action, on matrices whose meaning is known, in many bases."""

import itertools

import numpy as np
import pytest

from eigenflow import Action
from eigenflow.views.text import notation
from eigenflow.views.text.sentences import describe_action


def action_of(matrix, dim=1, *, self_map=True, blocking=()):
    matrix = np.array(matrix)
    charpoly = tuple(np.rint(np.poly(matrix).real).astype(int).tolist()) if self_map else None
    bars = np.tile([0.1, 1.0], (matrix.shape[1], 1))
    rows = np.array(blocking, dtype=int)
    return Action(dim, matrix, charpoly, not len(rows), 0.1, 0.9, bars, bars, rows, (), ())


def in_other_bases(matrix):
    matrix = np.array(matrix)
    random = np.random.default_rng(0)
    for _ in range(8):
        yield matrix
        i, j = random.choice(len(matrix), 2, replace=False)
        move = np.zeros_like(matrix)
        move[i, j] = random.choice([-1, 1])
        identity = np.eye(len(matrix), dtype=int)
        matrix = (identity + move) @ matrix @ (identity - move)


@pytest.mark.parametrize(
    ("matrix", "words"),
    [
        ([[1, 0], [0, 1]], "Confirmed: the map takes each of the 2 loops to itself"),
        ([[-1, 0], [0, -1]], "reverses each of the 2 loops"),
        ([[2, 0], [0, 2]], "winds each of the 2 loops twice"),
        ([[0, 0], [0, 0]], "collapses each of the 2 loops"),
        ([[1, 0], [0, -1]], "keeps one loop and reverses the other"),
        ([[0, 1], [1, 0]], "swaps the 2 loops"),
        ([[1, 1], [0, 1]], "shears the 2 loops"),
        ([[1, 1], [0, 0]], "folds the 2 loops onto 1"),
        ([[0, -1], [1, 0]], "Eigenvalues i and -i"),
        ([[0, -1], [1, 0]], "quarter turn"),
        ([[0, -1], [1, -1]], "a third of a turn"),
        ([[2, 1], [1, 1]], "Eigenvalues 2.618 and 0.3820"),
        ([[2, 1], [1, 1]], "cat map"),
        ([[3, 1], [2, 1]], "stretches some combinations of the 2 loops and shrinks others"),
        ([[2, 0], [0, 3]], "stretches every combination"),
        ([[0, 0, 1], [1, 0, 0], [0, 1, 0]], "restores them after 3 steps"),
        ([[-1, 1], [0, -1]], "rearranges the 2 loops."),
    ],
)
def test_the_words_and_the_eigenvalues_are_the_same_in_every_basis(matrix, words):
    (sentence,) = {" ".join(describe_action(action_of(m))[:2]) for m in in_other_bases(matrix)}
    assert words in sentence


@pytest.mark.parametrize(
    ("degree", "dim", "words"),
    [
        (2, 1, "winds the loop twice (degree 2)"),
        (-3, 1, "winds the loop 3 times backwards (degree -3)"),
        (0, 1, "collapses the loop"),
        (1, 1, "takes the loop to itself"),
        (-1, 2, "reverses the void"),
        (2, 3, "wraps the 3-dimensional void twice"),
    ],
)
def test_one_class_is_described_by_its_degree(degree, dim, words):
    first, second, _ = describe_action(action_of([[degree]], dim))
    assert second == f"Eigenvalue {degree}, confirmed on radii [0.1, 0.9)."
    assert words in first


def test_every_map_of_four_clusters_is_described_by_its_orbits():
    for images in itertools.product(range(4), repeat=4):
        orbits = set()
        for start in range(4):
            path = [start]
            for _ in range(8):
                path.append(images[path[-1]])
            orbits.add(frozenset(path[4:]))
        periods = sorted(map(len, orbits))
        words = {(1, 1, 1, 1): "identity matrix).", (4,): "the 4 clusters in a cycle."}.get(
            tuple(periods), f"period{'s' * (len(periods) > 1)} {notation.joined(periods)}."
        )
        assert describe_action(action_of(np.eye(4, dtype=int)[:, images], 0))[0].endswith(words)


def test_the_algebra_gives_the_matrix_the_polynomial_and_the_jordan_block():
    assert describe_action(action_of([[1, 1], [0, 1]]))[2] == (
        "Matrix [[1, 1], [0, 1]] in dimension 1; characteristic polynomial t^2 - 2t + 1; "
        "Jordan block of size 2 at 1."
    )


def test_a_tentative_action_names_its_first_blocking_rows():
    text = repr(action_of([[2]], blocking=[9, 4, 7, 1, 8, 3, 2]))
    assert "Tentative" in text
    assert "onfirmed" not in text
    assert "rows 9, 4, 7, 1, 8 and 2 more" in text


def test_between_two_spaces_there_is_a_rank_or_a_degree_but_no_eigenvalue():
    one, two = (repr(action_of(matrix, self_map=False)) for matrix in ([[-2]], [[1, 1], [0, 0]]))
    assert "Degree 2 (up to sign)" in one
    assert "Rank 1" in two
    assert "igenvalue" not in one + two


def test_the_ends_of_a_short_interval_are_told_apart():
    assert notation.interval(1.00001, 1.00002) == "[1.00001, 1.00002)"
    assert notation.interval(1234.5, np.inf) == "[1230, inf)"
