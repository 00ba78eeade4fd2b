"""A filtration with its persistence, and the passage between its simplices and the input's rows."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from eigenflow import _core
from eigenflow.algebra.significance import Setting
from eigenflow.arrays import Floats, Integers, TermLists, as_indices, signed
from eigenflow.chain import Chain, ChainList
from eigenflow.errors import InputError
from eigenflow.machine import Machine
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.vertices import Vertices

# A site is a vertex in its high half, and one biased byte for each periodic axis in its low half.
Sites = NDArray[np.uint64]
_BIAS = 0x80
_UNMOVED = 0x80808080
_LARGEST_OFFSET = 60
# Persistence is found modulo this prime first. Where that takes no division it holds over the
# integers, and then serves every prime.
WIDE_PRIME = 2_147_483_647


@dataclass(frozen=True)
class Homology:
    dim: int
    prime: int
    core: _core.Persistence
    bars: Floats  # in order of birth
    tolerance: float


class Space:
    def __init__(
        self,
        vertices: Vertices,
        filtration: _core.Filtration,
        machine: Machine,
        cutoff: float = math.inf,
    ) -> None:
        self.vertices = vertices
        self.filtration = filtration
        self.machine = machine
        self.cutoff = cutoff  # no simplex beyond this radius was built
        # Only the triangulation tells the ways round a torus apart.
        self.periods = np.zeros(0)
        if isinstance(filtration, _core.Triangulation) and isinstance(vertices.cloud, PointCloud):
            self.periods = vertices.cloud.periods
        self.shortest_period = float(self.periods[self.periods > 0].min(initial=math.inf))
        self._homology: dict[tuple[int, int], Homology] = {}
        self._integral: dict[int, bool] = {}

    def homology(self, dim: int, prime: int) -> Homology:
        """The same bars and cycles as modulo `prime`, if perhaps modulo the wide prime."""
        return self.homology_modulo(dim, WIDE_PRIME if self.is_integral(dim) else prime)

    def is_integral(self, dim: int) -> bool:
        if dim not in self._integral:
            self._integral[dim] = self.homology_modulo(dim, WIDE_PRIME).core.is_integral()
        return self._integral[dim]

    def homology_modulo(self, dim: int, prime: int) -> Homology:
        if (dim, prime) not in self._homology:
            tolerance = self.vertices.tolerance
            with self.machine.stage("persistence") as stage:
                core = _core.Persistence(self.filtration, dim, prime, tolerance, stage.threads)
            bars = core.bars().reshape(-1, 2)
            self._homology[dim, prime] = Homology(dim, prime, core, bars, tolerance)
        return self._homology[dim, prime]

    def setting(self) -> Setting:
        rows, cloud = int(np.count_nonzero(self.vertices.of_row >= 0)), self.vertices.cloud
        if isinstance(self.filtration, _core.Triangulation):
            return Setting(rows, wraps_at=self.shortest_period / 4)
        if not isinstance(cloud, PointCloud) or not cloud.periods.any():
            return Setting(rows, self.cutoff)
        # Three edges of a third of a period each fill in a loop round the torus.
        sixth = float(cloud.periods[cloud.periods > 0].min()) / 6 - self.vertices.tolerance
        return Setting(rows, self.cutoff, sixth, sixth)

    def cycles(self, dim: int, prime: int, bars: Integers) -> ChainList:
        homology = self.homology(dim, prime)
        lists = homology.core.cycles(as_indices(bars), self.machine.threads)
        return self.chains(dim, reduced(lists, homology.prime, prime), prime)

    def chains(self, dim: int, lists: TermLists, prime: int | None = None) -> ChainList:
        starts, indices, coefficients = lists
        rows, offsets = self.simplices(dim, indices)
        factors = coefficients if prime is None else signed(coefficients, prime)
        return ChainList(starts, Chain(rows, factors, offsets))

    def simplices(self, dim: int, indices: Integers) -> tuple[Integers, Integers | None]:
        """The rows and offsets of some simplices of the filtration."""
        sites = self.filtration.sites(dim, as_indices(indices), self.machine.threads)
        return self.decode(sites.reshape(-1, dim + 1))

    def carry(self, chain: Chain) -> Chain:
        """The chain of the complex to which a chain on any of its vertices flows."""
        lists = self.filtration.carry(self.sites(chain), self.machine.threads)
        return self.chains(chain.dim, lists).combination(chain.coefficients)

    def decode(self, sites: Sites) -> tuple[Integers, Integers | None]:
        rows = self.vertices.rows[(sites >> np.uint64(32)).astype(np.intp)]
        if not self.periods.any():
            return rows, None
        offsets = np.zeros((*sites.shape, len(self.periods)), dtype=np.int64)
        for slot, axis in enumerate(np.flatnonzero(self.periods)):
            offsets[..., axis] = (sites >> np.uint64(8 * slot)).astype(np.uint8)
            offsets[..., axis] -= _BIAS
        return rows, offsets

    def sites(self, chain: Chain) -> Sites:
        """The sites of a caller's chain, checked."""
        sites = (self.vertices_of(chain.simplices).astype(np.uint64) << np.uint64(32)) + _UNMOVED
        if chain.offsets is None or not self.periods.any():
            lifted, radii = self.filtration.lift(sites)
            sites = lifted.reshape(sites.shape)
        else:
            sites = self._move(sites, chain.offsets)
            assert isinstance(self.filtration, _core.Triangulation)
            radii = self.filtration.enclosing_radii(sites)
        if np.isinf(radii).any():
            simplex = chain.simplices[np.argmax(radii)].tolist()
            raise InputError(
                f"The simplex {simplex} is too wide: it reaches round the torus, or past the "
                "largest radius of the complex. Use smaller simplices."
            )
        return sites

    def vertices_of(self, rows: Integers) -> Integers:
        of_row = self.vertices.of_row
        vertices = np.where((rows >= 0) & (rows < len(of_row)), of_row[rows % len(of_row)], -1)
        if (vertices < 0).any():
            raise InputError(
                f"Row {rows[vertices < 0][0]} is no point of the complex; use rows from 0 to "
                f"{len(of_row) - 1} that were not trimmed or left out."
            )
        return vertices

    def _move(self, sites: Sites, offsets: Integers) -> Sites:
        if offsets.shape[2] != len(self.periods) or offsets[..., self.periods == 0].any():
            raise InputError("offsets need one entry for each axis, 0 where it does not wrap.")
        if np.abs(offsets).max(initial=0) > _LARGEST_OFFSET:
            raise InputError(f"offsets must be within {_LARGEST_OFFSET} periods; move them home.")
        moves = offsets[..., self.periods > 0] @ 256 ** np.arange(np.count_nonzero(self.periods))
        return np.asarray(sites + moves.astype(np.uint64))


def reduced(lists: TermLists, found_modulo: int, prime: int) -> TermLists:
    """Residues modulo `prime`, from small integers that were found modulo it or the wide one."""
    if found_modulo == prime:
        return lists
    starts, indices, coefficients = lists
    residues = signed(coefficients, found_modulo) % prime
    vanished = np.flatnonzero(residues == 0)
    starts = starts - np.searchsorted(vanished, starts)
    return starts, np.delete(indices, vanished), np.delete(residues, vanished)
