"""A sample as a map between filtrations. Each kind ends in the same two matrices."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from eigenflow import _core
from eigenflow.algebra.matrices import Entries, Matrices
from eigenflow.algebra.shift import Shift
from eigenflow.arrays import Floats, Integers, as_indices, signed
from eigenflow.chain import Chain, ChainList, add_chains
from eigenflow.errors import InputError
from eigenflow.homology.columns import Columns, flow_columns
from eigenflow.homology.delaunay_cech import delaunay_cech_space
from eigenflow.homology.rips import domain_space, rips_space
from eigenflow.homology.space import WIDE_PRIME, Homology, Space, reduced
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.sample.sample import Sample
from eigenflow.sample.vertices import Vertices

# A residue modulo the wide prime that is this near to zero is the integer itself.
_SURELY_WHOLE = 1 << 15


class FiltrationMap(ABC):
    """The bars of `domain` are the columns of the matrices, and those of `target` the rows."""

    def __init__(self, sample: Sample, source: Space, target: Space) -> None:
        self.sample = sample
        self.domain = source
        self.target = target
        self.machine = source.machine
        self._images = as_indices(target.vertices.of_row[sample.images[source.vertices.rows]])
        self._chain_map = _core.ChainMap(source.filtration, target.filtration, self._images)
        # With the largest absolute value of any coefficient that went into them.
        self._matrices: dict[tuple[int, int], tuple[Matrices, int]] = {}

    def matrices(self, dim: int, prime: int) -> Matrices:
        if (dim, prime) not in self._matrices:
            known = self._from_integers(dim, prime) if prime != WIDE_PRIME else None
            self._matrices[dim, prime] = known or self._compute_matrices(dim, prime)
        return self._matrices[dim, prime][0]

    def _from_integers(self, dim: int, prime: int) -> tuple[Matrices, int] | None:
        """The wide prime's work serves another, if it never divided and no coefficient vanishes."""
        if not (self.domain.is_integral(dim) and self.target.is_integral(dim)):
            return None
        wide = self.matrices(dim, WIDE_PRIME)
        _, largest = self._matrices[dim, WIDE_PRIME]

        def residues(entries: Entries) -> Entries | None:
            values = signed(entries.values, WIDE_PRIME)
            if np.abs(values).max(initial=largest) >= min(prime, _SURELY_WHOLE):
                return None
            return replace(entries, values=values % prime)

        iota, kappa = wide.iota and residues(wide.iota), residues(wide.kappa)
        if kappa is None or (iota is None) != (wide.iota is None):
            return None
        return replace(wide, prime=prime, iota=iota, kappa=kappa), largest

    def column_chains(self, dim: int, prime: int, columns: Integers) -> tuple[ChainList, ChainList]:
        """The cycles of some columns, and their images."""
        return self.domain.cycles(dim, prime, columns), self.column_images(dim, prime, columns)

    def column_images(self, dim: int, prime: int, columns: Integers) -> ChainList:
        homology = self.domain.homology(dim, prime)
        lists = self._chain_map.images(homology.core, as_indices(columns), self.machine.threads)
        return self.target.chains(dim, reduced(lists, homology.prime, prime), prime)

    def _homologies(self, dim: int, prime: int) -> tuple[Homology, Homology]:
        return self.domain.homology_modulo(dim, prime), self.target.homology_modulo(dim, prime)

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
    def _compute_matrices(self, dim: int, prime: int) -> tuple[Matrices, int]: ...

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
        self._image_radii: dict[int, Floats] = {}

    def _compute_matrices(self, dim: int, prime: int) -> tuple[Matrices, int]:
        source, target = self._homologies(dim, prime)
        found = self._flow(dim, prime, None)
        matrices = Matrices(
            prime,
            self.target.vertices.tolerance,
            source.bars,
            target.bars,
            None,
            found.kappa,
            found.shift,
            found.followed_until,
        )
        return matrices, found.largest_coefficient

    def minimal_shift(self, dim: int, prime: int, until: float) -> Shift:
        return self._flow(dim, prime, until).shift

    def _flow(self, dim: int, prime: int, until: float | None) -> Columns:
        homologies = self._homologies(dim, prime)
        with self.machine.stage("flow") as stage:
            return flow_columns(self._chain_map, homologies, self._radii_of(dim + 1), stage, until)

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
        if self.simplicial_shift(dim)(radius) < limit:
            return found
        for level, radii, image_radii in self._levels(dim):
            indices = np.flatnonzero((radii <= radius) & (image_radii >= limit))
            found.append(self.domain.simplices(level, indices)[0])
        return found

    def _levels(self, dim: int) -> Iterator[tuple[int, Floats, Floats]]:
        for level in range(1, dim + 2):
            yield level, self.domain.filtration.radii(level), self._cap(self._radii_of(level))

    def _radii_of(self, level: int) -> Floats:
        """Of the images of the simplices of one dimension, before they flow."""
        if level not in self._image_radii:
            self._image_radii[level] = self._chain_map.image_radii(level, self.machine.threads)
        return self._image_radii[level]

    def _cap(self, image_radii: Floats) -> Floats:
        """From a quarter of the shortest period on, the way round a torus is a guess."""
        quarter = self.target.shortest_period / 4
        if math.isinf(quarter):
            return image_radii
        return np.where(image_radii >= quarter, math.inf, image_radii)


class PartialMap(FiltrationMap):
    """The Rips method for a self-map: a simplex waits for its image, so there is no shift."""

    def __init__(self, sample: Sample, space: Space) -> None:
        super().__init__(sample, space, space)
        self.domain = domain_space(space, self._chain_map)
        identity = as_indices(np.arange(len(space.vertices)))
        self._inclusion = _core.ChainMap(self.domain.filtration, space.filtration, identity)
        self._chain_map = _core.ChainMap(self.domain.filtration, space.filtration, self._images)

    def _compute_matrices(self, dim: int, prime: int) -> tuple[Matrices, int]:
        source, target = self._homologies(dim, prime)
        columns = np.flatnonzero(source.bars[:, 0] < target.bars[:, 1].max(initial=0))
        arguments = (source.core, target.core, as_indices(columns), source.bars[columns, 0])
        with self.machine.stage("images") as stage:
            included, _, largest = self._inclusion.columns(*arguments, stage.threads)
            mapped, _, largest_mapped = self._chain_map.columns(*arguments, stage.threads)
        iota, kappa = (Entries.of_columns(columns, lists) for lists in (included, mapped))
        tolerance = self.target.vertices.tolerance
        matrices = Matrices(
            prime, tolerance, source.bars, target.bars, iota, kappa, Shift(True), math.inf
        )
        return matrices, max(largest, largest_mapped)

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
