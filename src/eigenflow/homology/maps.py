"""A sample as a map between filtrations. Each kind ends in the same two matrices."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from eigenflow import _core
from eigenflow.algebra.matrices import Entries, Matrices
from eigenflow.algebra.shift import Shift
from eigenflow.arrays import Floats, Integers, as_indices
from eigenflow.chain import Chain, ChainList, add_chains
from eigenflow.errors import InputError
from eigenflow.homology.columns import flow_columns
from eigenflow.homology.delaunay_cech import delaunay_cech_space
from eigenflow.homology.rips import domain_space, rips_space
from eigenflow.homology.space import Space
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.sample.sample import Sample
from eigenflow.sample.vertices import Vertices


class FiltrationMap(ABC):
    """The bars of `domain` are the columns of the matrices, and those of `target` the rows."""

    def __init__(self, sample: Sample, source: Space, target: Space) -> None:
        self.sample = sample
        self.domain = source
        self.target = target
        self.machine = source.machine
        self._images = as_indices(target.vertices.of_row[sample.images[source.vertices.rows]])
        self._chain_map = _core.ChainMap(source.filtration, target.filtration, self._images)
        self._matrices: dict[tuple[int, int], Matrices] = {}

    def matrices(self, dim: int, prime: int) -> Matrices:
        if (dim, prime) not in self._matrices:
            self._matrices[dim, prime] = self._compute_matrices(dim, prime)
        return self._matrices[dim, prime]

    def column_chains(self, dim: int, prime: int, columns: Integers) -> tuple[ChainList, ChainList]:
        """The cycles of some columns, and their images."""
        homology = self.domain.homology(dim, prime).core
        lists = self._chain_map.images(homology, as_indices(columns), self.machine.threads)
        return self.domain.cycles(dim, prime, columns), self.target.chains(dim, lists, prime)

    def transport(self, chain: Chain, top: int) -> Chain:
        if not 0 <= chain.dim <= top:
            raise InputError(
                f"The chain has dimension {chain.dim}; add that to dims to build its simplices."
            )
        rows = self.domain.vertices.rows[self.domain.vertices_of(chain.simplices)]
        image = Chain(self.sample.images[rows], chain.coefficients)
        if isinstance(self.target.filtration, _core.Rips):
            return add_chains([image])
        return self.target.carry(image)

    @abstractmethod
    def _compute_matrices(self, dim: int, prime: int) -> Matrices: ...

    @abstractmethod
    def minimal_shift(self, dim: int, prime: int, until: float) -> Shift:
        """Exact up to a radius, however far past the last death that takes it."""

    @abstractmethod
    def simplicial_shift(self, dim: int) -> Shift: ...

    @abstractmethod
    def stretched(self, dim: int, radius: float, limit: float) -> list[Integers]:
        """The rows of the simplices within `radius` whose images reach `limit`, by dimension."""


class TotalMap(FiltrationMap):
    """Every simplex has an image, at a shifted radius."""

    def __init__(self, sample: Sample, source: Space, target: Space) -> None:
        super().__init__(sample, source, target)
        self._simplicial: dict[int, Shift] = {}

    def _compute_matrices(self, dim: int, prime: int) -> Matrices:
        kappa, shift, followed_until = self._flow(dim, prime, None)
        return Matrices(
            prime,
            self.target.vertices.tolerance,
            self.domain.homology(dim, prime).bars,
            self.target.homology(dim, prime).bars,
            None,
            kappa,
            shift,
            followed_until,
        )

    def minimal_shift(self, dim: int, prime: int, until: float) -> Shift:
        return self._flow(dim, prime, until)[1]

    def _flow(self, dim: int, prime: int, until: float | None) -> tuple[Entries, Shift, float]:
        source, target = self.domain.homology(dim, prime), self.target.homology(dim, prime)
        self.machine.begin("flow")
        return flow_columns(self._chain_map, source, target, self.machine.threads, until)

    def simplicial_shift(self, dim: int) -> Shift:
        if dim not in self._simplicial:
            self.machine.begin("simplicial shift")
            floors = self._cap(self.sample.conflict_radii())
            shift = Shift(self.sample.is_self_map).covering(np.zeros(len(floors)), floors)
            for _, radii, image_radii in self._levels(dim):
                shift = shift.covering(radii, image_radii)
            self._simplicial[dim] = shift
        return self._simplicial[dim]

    def stretched(self, dim: int, radius: float, limit: float) -> list[Integers]:
        found = [self.sample.conflicts[self._cap(self.sample.conflict_radii()) >= limit]]
        for level, radii, image_radii in self._levels(dim):
            indices = np.flatnonzero((radii <= radius) & (image_radii >= limit))
            found.append(self.domain.simplices(level, indices)[0])
        return found

    def _levels(self, dim: int) -> Iterator[tuple[int, Floats, Floats]]:
        for level in range(1, dim + 2):
            image_radii = self._chain_map.image_radii(level, self.machine.threads)
            yield level, self.domain.filtration.radii(level), self._cap(image_radii)

    def _cap(self, image_radii: Floats) -> Floats:
        """From a quarter of the shortest period on, the way round a torus is a guess."""
        image_radii[image_radii >= self.target.shortest_period / 4] = math.inf
        return image_radii


class PartialMap(FiltrationMap):
    """The Rips method for a self-map: a simplex waits for its image, so there is no shift."""

    def __init__(self, sample: Sample, space: Space) -> None:
        super().__init__(sample, space, space)
        self.domain = domain_space(space, self._chain_map)
        identity = as_indices(np.arange(len(space.vertices)))
        self._inclusion = _core.ChainMap(self.domain.filtration, space.filtration, identity)
        self._chain_map = _core.ChainMap(self.domain.filtration, space.filtration, self._images)

    def _compute_matrices(self, dim: int, prime: int) -> Matrices:
        source, target = self.domain.homology(dim, prime), self.target.homology(dim, prime)
        self.machine.begin("images")
        columns = np.flatnonzero(source.bars[:, 0] < target.bars[:, 1].max(initial=0))
        arguments = (source.core, target.core, as_indices(columns), source.bars[columns, 0])
        iota, kappa = (
            Entries.of_columns(columns, chain_map.columns(*arguments, self.machine.threads)[0])
            for chain_map in (self._inclusion, self._chain_map)
        )
        tolerance = self.target.vertices.tolerance
        return Matrices(
            prime, tolerance, source.bars, target.bars, iota, kappa, Shift(True), math.inf
        )

    def minimal_shift(self, dim: int, prime: int, until: float) -> Shift:
        return Shift(True)

    def simplicial_shift(self, dim: int) -> Shift:
        return Shift(True)

    def stretched(self, dim: int, radius: float, limit: float) -> list[Integers]:
        radii = self.target.filtration.radii(1)
        image_radii = self._chain_map.image_radii(1, self.machine.threads)
        edges, _ = self.target.simplices(
            1, np.flatnonzero((radii <= radius) & (image_radii >= limit))
        )
        return [self.sample.conflicts[self.sample.conflict_radii() >= limit], edges]


def filtration_map(
    sample: Sample, source: Vertices, target: Vertices, options: Options, machine: Machine
) -> FiltrationMap:
    def space_of(vertices: Vertices) -> Space:
        top = max(options.dims) + 1
        if options.method == "rips":
            return rips_space(vertices, top, options.max_radius, machine)
        return delaunay_cech_space(vertices, top, machine)

    space = space_of(source)
    if not sample.is_self_map:
        return TotalMap(sample, space, space_of(target))
    return PartialMap(sample, space) if options.method == "rips" else TotalMap(sample, space, space)
