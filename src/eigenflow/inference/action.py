"""What a map does to the significant classes of one dimension, as an integer matrix."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from eigenflow.algebra import invariants
from eigenflow.algebra.invariants import Eigenvalue
from eigenflow.arrays import Floats, Integers
from eigenflow.chain import Chain
from eigenflow.reasons import Doubt, Reason


@dataclass(frozen=True, eq=False, repr=False)
class ActionData:
    """The map on the significant classes. The public `Action` describes the fields."""

    dim: int
    matrix: Integers
    charpoly: tuple[int, ...] | None
    confirmed: bool
    scale: float
    end: float
    bars: Floats
    target_bars: Floats
    blocking_rows: Integers
    cycles: tuple[Chain, ...]
    images: Sequence[Chain]  # the costliest part of an action, and printing does not need them
    agreement: float | None = None

    @property
    def degree(self) -> int | None:
        """The one entry, if there is one class. Between two spaces its sign means nothing, and
        is dropped."""
        if self.matrix.shape != (1, 1):
            return None
        return abs(int(self.matrix[0, 0])) if self.charpoly is None else int(self.matrix[0, 0])

    @property
    def rank(self) -> int:
        """Of the matrix: how many independent classes the images reach."""
        return invariants.rank(self.matrix)

    @cached_property
    def jordan_blocks(self) -> tuple[tuple[Eigenvalue, int], ...] | None:
        """The eigenvalue and size of each block. None between two spaces."""
        return None if self.charpoly is None else invariants.jordan_blocks(self.matrix)

    @property
    def eigenvalues(self) -> tuple[Eigenvalue, ...] | None:
        """With multiplicity, the largest first. Each is an int, a float or a complex."""
        if self.jordan_blocks is None:
            return None
        return tuple(value for value, size in self.jordan_blocks for _ in range(size))

    @property
    def entropy_bound(self) -> float | None:
        """In dimension 1, the log of the spectral radius, or 0 if that is larger.

        It bounds the topological entropy from below, for a continuous map of a compact manifold.
        """
        if self.dim != 1 or self.eigenvalues is None:
            return None
        return math.log(max(1, round(abs(self.eigenvalues[0]), 14)))


@dataclass(frozen=True)
class Verdict:
    """An action, or the reason that there is none."""

    dim: int
    classes: int  # how many are significant, in the source
    action: ActionData | None
    reason: Reason | None = None
    # The basis of the rows of the action's matrix. Files do not hold it.
    target_cycles: tuple[Chain, ...] = ()
    doubt: Doubt | None = None  # what the judge holds against it
    agreement: float | None = None  # the share of unseen rows that bore the map out
    unseen_jump: float | None = None  # the largest that could have been missed, in turns
