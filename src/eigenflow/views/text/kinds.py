"""What an action does, in words that are true whichever basis its matrix is written in.

A matrix does not tell the shape of the space. Two separate rings and a torus both have two loops,
so nothing here speaks of reflections or of orientation.
"""

from typing import Any

import numpy as np

from eigenflow.inference.action import ActionData
from eigenflow.views.text.notation import counted, joined, noun, times

# Each of these polynomials has a single conjugacy class of integer matrices.
_NAMED = {
    (1, -3, 1): "stretches and mixes the 2 loops as the cat map does",
    (1, 0, 1): "rearranges the 2 loops as a quarter turn of a torus does",
    (1, 1, 1): "rearranges the 2 loops as a third of a turn of a torus does",
    (1, -1, 1): "rearranges the 2 loops as a sixth of a turn of a torus does",
}
_LONGEST_ORDER = 60


def kind(action: ActionData) -> str:
    """The rest of a sentence that begins with "the map"."""
    if action.charpoly is None:
        return _between_spaces(action)
    if action.dim == 0 and (cycles := _cycle_lengths(action.charpoly)):
        return _of_clusters(len(action.matrix), cycles)
    if action.degree is not None:
        return f"{_of_one_class(action.dim, action.degree)} (degree {action.degree})"
    return _of_many_classes(action)


def _of_one_class(dim: int, degree: int) -> str:
    name = noun(dim)
    if degree == 0:
        return f"collapses the {name}"
    if degree == 1:
        return f"takes the {name} to itself"
    if degree == -1:
        return f"reverses the {name}"
    if dim == 1:
        return f"winds the loop {times(abs(degree))}{' backwards' if degree < 0 else ''}"
    return f"wraps the {name} {times(abs(degree))}{' inside out' if degree < 0 else ''}"


def _of_many_classes(action: ActionData) -> str:
    matrix, size, name = action.matrix, len(action.matrix), noun(action.dim)
    classes = f"the {counted(size, name)}"
    identity = np.eye(size, dtype=np.int64)
    factor = int(matrix[0, 0])
    if (matrix == factor * identity).all():
        if factor == 1:
            return f"takes each of {classes} to itself (the identity matrix)"
        return _of_one_class(action.dim, factor).replace(f"the {name}", f"each of {classes}")
    if action.rank < size:
        return f"folds {classes} onto {action.rank}"
    if action.charpoly == (1, 0, -1):
        # Of the two conjugacy classes, only the reflection is the identity modulo 2.
        if ((matrix - identity) % 2).any():
            return f"swaps {classes}"
        return f"keeps one {name} and reverses the other"
    if action.dim == 1 and action.charpoly in _NAMED:
        return _NAMED[action.charpoly]
    eigenvalues = action.eigenvalues or ()
    if set(eigenvalues) == {1}:
        return f"shears {classes}"
    sizes = [round(abs(value), 12) for value in eigenvalues]
    if max(sizes) > 1:
        if min(sizes) < 1:
            return f"stretches some combinations of {classes} and shrinks others"
        which = "every combination" if min(sizes) > 1 else "some combinations"
        return f"stretches {which} of {classes} in the long run"
    order = _order(matrix.astype(object), identity)
    return f"rearranges {classes}" + (f", and restores them after {order} steps" if order else "")


def _order(matrix: Any, identity: Any) -> int | None:
    power = matrix
    for order in range(1, _LONGEST_ORDER + 1 if len(matrix) <= 20 else 0):
        if (power == identity).all():
            return order
        power = power @ matrix
    return None


def _cycle_lengths(charpoly: tuple[int, ...]) -> list[int]:
    """A map of a finite set has a power of t, times t^n - 1 for each cycle of length n.

    Empty for any other polynomial.
    """
    rest = list(np.trim_zeros(charpoly, "b"))
    lengths = []
    while len(rest) > 1:
        # Backwards it is the product of the 1 - t^n, whose second term names the least n.
        length = next(k for k in range(1, len(rest)) if rest[k])
        for k in range(length, len(rest)):
            rest[k] += rest[k - length]
        if any(rest[-length:]):
            return []
        del rest[-length:]
        lengths.append(length)
    return lengths


def _of_clusters(size: int, cycles: list[int]) -> str:
    if size == 1:
        return "takes the one cluster to itself"
    if cycles == [1] * size:
        return f"takes each of the {size} clusters to itself (the identity matrix)"
    if cycles == [size]:
        return "swaps the 2 clusters" if size == 2 else f"permutes the {size} clusters in a cycle"
    orbits = f"{'an orbit of period' if len(cycles) == 1 else 'orbits of periods'} {joined(cycles)}"
    return f"{'permutes' if sum(cycles) == size else 'draws'} the {size} clusters into {orbits}"


def _between_spaces(action: ActionData) -> str:
    name, degree = noun(action.dim), action.degree
    rows, columns = action.matrix.shape
    if degree == 0:
        return f"collapses the source's {name} in the target (degree 0)"
    if degree is not None and action.dim == 0:
        return "takes the source's one cluster to the target's"
    if degree is not None:
        verb = "winds" if action.dim == 1 else "wraps"
        return f"{verb} the source's {name} {times(degree)} round the target's (degree {degree})"
    source = f"the source's {name if columns == 1 else counted(columns, name)}"
    if action.rank == 0:
        return f"collapses {source} in the target"
    if action.rank == rows == columns:
        return f"takes {source} to as many independent ones in the target"
    target = f"the target's {name if rows == 1 else counted(rows, name)}"
    if action.rank == rows:
        return f"takes {source} onto {target}"
    if action.dim == 0:
        return f"takes {source} into {action.rank} of {target}"
    combinations = "a combination" if action.rank == 1 else f"{action.rank} combinations"
    return f"takes {source} to {combinations} of {target}"
