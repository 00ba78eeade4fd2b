"""From a reading modulo a prime to the matrix between bases of integer cycles."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from eigenflow.algebra.lattice import NoLatticeError, fraction, is_whole, rational_matrix
from eigenflow.algebra.reading import Reading
from eigenflow.arrays import Integers
from eigenflow.chain import Chain, ChainList, LazyChains, concatenated
from eigenflow.homology.maps import FiltrationMap
from eigenflow.homology.space import WIDE_PRIME
from eigenflow.inference.class_lattice import ClassLattice
from eigenflow.inference.torus_basis import axis_basis
from eigenflow.sample.cloud import Cloud

# Fixed, so that an action does not depend on the caller's prime; large, so that it lifts.
PRIMES = (WIDE_PRIME, 2_147_483_629)


@dataclass(frozen=True)
class IntegerMap:
    matrix: Integers
    cycles: tuple[Chain, ...]
    images: Sequence[Chain]
    target_cycles: tuple[Chain, ...]
    scale: float
    # The radii of the source and of the target at which a finer lattice may change the matrix.
    refined_at: float
    target_refined_at: float = math.inf


def lifted(first: Integers, second: Integers) -> Any:
    """The rational matrix that has these residues modulo the two primes."""

    def entry(one: int, other: int) -> Fraction:
        value = Fraction(one) if one == other else fraction(one, PRIMES[0])
        if (value.numerator - other * value.denominator) % PRIMES[1]:
            raise NoLatticeError
        return value

    if first.shape != second.shape:
        raise NoLatticeError
    rows = zip(first.tolist(), second.tolist(), strict=True)
    return rational_matrix([list(map(entry, one, other)) for one, other in rows])


def integer_self_map(
    mapping: FiltrationMap,
    dim: int,
    reading: Reading,
    rational: Any,
    classes: Integers,
    scale: float,
) -> IntegerMap:
    """In the first lattice from `scale` on that the map takes into itself."""
    # A multiple of the identity is the same matrix in every lattice.
    scalar = np.array_equal(reading.matrix, np.diag([reading.matrix[0, 0]] * len(classes)))
    lattice = ClassLattice(
        mapping.target, dim, PRIMES[0], classes, scale if scalar else reading.end
    )
    while True:
        basis = lattice.coordinates(scale)
        if (matrix := _whole(basis.inv() * rational * basis)) is not None:
            break
        if math.isinf(scale := lattice.refined_at(scale)):
            raise NoLatticeError
    cycles, images = _chains(mapping, dim, reading, lattice, scale)
    to_axes, from_axes = axis_basis(mapping.sample.cloud, _each(cycles))
    basis_cycles = _combined(cycles, from_axes)
    return IntegerMap(
        to_axes @ matrix @ from_axes,
        basis_cycles,
        LazyChains(lambda: _combined(images(), from_axes)),
        basis_cycles,
        scale,
        lattice.refined_at(scale),
    )


def integer_map_between(
    mapping: FiltrationMap,
    dim: int,
    reading: Reading,
    rational: Any,
    classes: tuple[Integers, Integers],
    scales: tuple[float, float],
) -> IntegerMap:
    """From the source's lattice at its scale to the target's first that holds the images."""
    scale, target_scale = scales
    bars = mapping.target.homology(dim, PRIMES[0]).bars[classes[1]]
    source = ClassLattice(mapping.domain, dim, PRIMES[0], classes[0], reading.end)
    target = ClassLattice(mapping.target, dim, PRIMES[0], classes[1], bars[:, 1].min())
    target_scale = max(target_scale, bars[:, 0].max())
    mapped = rational * source.coordinates(scale)
    while (matrix := _whole(target.coordinates(target_scale).inv() * mapped)) is None:
        if math.isinf(target_scale := target.refined_at(target_scale)):
            raise NoLatticeError
    cycles, images = _chains(mapping, dim, reading, source, scale)
    target_cycles = target.cycles(target_scale)
    _, from_axes = axis_basis(mapping.sample.cloud, _each(cycles))
    to_target_axes, from_target_axes = axis_basis(mapping.sample.target, _each(target_cycles))
    return IntegerMap(
        to_target_axes @ matrix @ from_axes,
        _combined(cycles, from_axes),
        LazyChains(lambda: _combined(images(), from_axes)),
        _combined(target_cycles, from_target_axes),
        scale,
        source.refined_at(scale),
        target.refined_at(target_scale),
    )


def along_axes(cloud: Cloud, cycles: ChainList) -> tuple[Chain, ...]:
    return _combined(cycles, axis_basis(cloud, _each(cycles))[1])


def _chains(
    mapping: FiltrationMap, dim: int, reading: Reading, lattice: ClassLattice, scale: float
) -> tuple[ChainList, Callable[[], ChainList]]:
    """The lattice's basis, and a way to its images. The reading's own cycles serve if they can."""
    prime = PRIMES[0]

    def in_basis(chains: ChainList) -> ChainList:
        return concatenated([chains.combination(factors, prime) for factors in reading.factors.T])

    if lattice.is_own_basis(scale):
        cycles = in_basis(mapping.domain.cycles(dim, prime, reading.columns))
        if is_whole(cycles.terms.coefficients, prime).all():
            return cycles, lambda: in_basis(mapping.column_images(dim, prime, reading.columns))
    cycles = lattice.cycles(scale)
    # Now, since the map may turn out to have no image for one of them.
    images = concatenated([mapping.transport(cycle, dim) for cycle in _each(cycles)])
    return cycles, lambda: images


def _whole(rational: Any) -> Integers | None:
    numerators, denominator = rational.numer_denom()
    if denominator != 1:
        return None
    return np.array([list(map(int, row)) for row in numerators.tolist()], dtype=np.int64)


def _each(chains: ChainList) -> list[Chain]:
    return [chains[k] for k in range(len(chains))]


def _combined(chains: ChainList, factors: Integers) -> tuple[Chain, ...]:
    return tuple(chains.combination(column) for column in factors.T)
