"""The integer lattice of some classes of a space, at little cost where it is the obvious one."""

import math
from typing import Any

import numpy as np

from eigenflow import _core
from eigenflow.algebra.lattice import Lattices, NoLatticeError, is_whole
from eigenflow.arrays import Integers, as_indices
from eigenflow.chain import ChainList
from eigenflow.homology.space import Space


class ClassLattice:
    """It answers for radii up to `until` at which all the classes are alive."""

    def __init__(self, space: Space, dim: int, prime: int, classes: Integers, until: float) -> None:
        self._space, self._dim, self._prime, self._classes = space, dim, prime, classes
        self._until = until
        self._lattices = None if self._is_plain() else self._from_all_bars()

    def coordinates(self, radius: float) -> Any:
        """A basis, each column in terms of the cycles of the classes' bars."""
        from flint import fmpq_mat

        if self._lattices is None:
            return fmpq_mat(np.eye(len(self._classes), dtype=np.int64).tolist())
        return self._lattices.coordinates(radius)

    def is_own_basis(self, radius: float) -> bool:
        """Whether the cycles of the classes' bars are whole, and are that basis."""
        if self._lattices is None:
            return True
        identity = np.eye(len(self._classes), dtype=np.int64).tolist()
        return self.coordinates(radius).tolist() == identity and self._are_whole(self._classes)

    def cycles(self, radius: float) -> ChainList:
        if self._lattices is None or self.is_own_basis(radius):
            return self._space.cycles(self._dim, self._prime, self._classes)
        cycles = self._space.chains(self._dim, self._lattices.cycles(radius))
        if any(len(cycles[k].boundary()) for k in range(len(cycles))):
            raise NoLatticeError
        return cycles

    def refined_at(self, radius: float) -> float:
        """The next radius at which the lattice grows, or infinity."""
        if self._lattices is None:
            return math.inf
        return self._lattices.refined_at(radius, self._until)

    def _is_plain(self) -> bool:
        """Whether all cycles that are born with the classes or after them are whole."""
        space, dim = self._space, self._dim
        # Components, and the classes that separate an orientable manifold, have no torsion.
        if dim == 0 or 0 < _ambient_dimension(space) <= dim + 1:
            return True
        births = space.homology(dim, self._prime).bars[:, 0]
        first, last = self._classes.min(), np.searchsorted(births, self._until, side="right")
        if not self._are_whole(np.arange(first, last)):
            return False
        # Bars of no length are not listed. One can hold a fraction only if three simplices tie.
        radii = space.filtration.radii(dim)
        radii = np.sort(radii[(radii >= births[first]) & (radii <= self._until)])
        return not (radii[2:] - radii[:-2] <= space.vertices.tolerance).any()

    def _are_whole(self, bars: Integers) -> bool:
        core = self._space.homology_modulo(self._dim, self._prime).core
        _, _, residues = core.cycles(as_indices(bars), self._space.machine.threads)
        return bool(is_whole(residues, self._prime).all())

    def _from_all_bars(self) -> Lattices | None:
        space, threads = self._space, self._space.machine.threads
        core = _core.Persistence(space.filtration, self._dim, self._prime, -math.inf, threads)
        bars = core.bars().reshape(-1, 2)
        listed = np.flatnonzero(bars[:, 1] > bars[:, 0] + space.vertices.tolerance)
        born = np.arange(np.searchsorted(bars[:, 0], self._until, side="right"))
        cycles = core.cycles(as_indices(born), threads)
        if is_whole(cycles[2], self._prime).all():
            return None
        return Lattices(bars[born], cycles, listed[self._classes], self._prime)


def _ambient_dimension(space: Space) -> int:
    """Of a triangulation; 0 for a Rips complex, which lies in no manifold."""
    return len(space.periods)
