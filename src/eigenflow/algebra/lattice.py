"""The integer cycles among some classes, from a basis of cycles modulo a large prime.

The basis is triangular: each cycle has the coefficient 1 on the simplex that it is born with, and
otherwise only earlier simplices. Where all its coefficients are whole, it is therefore a basis over
the integers too. Where not, the lattice depends on the radius: the edge of a Möbius band generates
it until the first rung crosses the band, and is twice the generator from then on.
"""

import bisect
import heapq
import math
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers, TermLists, signed

# Twice their product is below the primes in use, so that a residue stands for one fraction at most.
_LARGEST_NUMERATOR = 2**15
_LARGEST_DENOMINATOR = 2**12

Sparse = dict[int, Fraction]


class NoLatticeError(ArithmeticError):
    """Residues stand for no fractions, or a matrix is not whole in any basis of cycles."""


@lru_cache(maxsize=1024)
def fraction(residue: int, prime: int) -> Fraction:
    denominator = Fraction(residue, prime).limit_denominator(_LARGEST_DENOMINATOR).denominator
    numerator = int(signed(residue * denominator, prime))
    if abs(numerator) > _LARGEST_NUMERATOR:
        raise NoLatticeError
    return Fraction(numerator, denominator)


def is_whole(residues: Integers, prime: int) -> Flags:
    return np.asarray(np.abs(signed(residues, prime)) <= _LARGEST_NUMERATOR)


def rational_matrix(rows: list[list[Fraction]]) -> Any:
    from flint import fmpq, fmpq_mat

    return fmpq_mat([[fmpq(each.numerator, each.denominator) for each in row] for row in rows])


@dataclass(frozen=True)
class _Generator:
    """A cycle that is whole on every simplex with which a bar is born."""

    coordinates: Sparse  # by bar
    remainder: Sparse  # its fractional parts on the other simplices


class Lattices:
    """At each radius, the integer cycles modulo the other bars and torsion.

    `cycles` are those of the first `bars`, which must include the bars of no length.
    """

    def __init__(self, bars: Floats, cycles: TermLists, classes: Integers, prime: int) -> None:
        self._starts, self._simplices, self._residues = cycles
        self._births, self._prime = bars[:, 0], prime
        self._classes: list[int] = classes.tolist()
        born_with = self._simplices[self._starts[:-1]]
        self._bar_of = np.full(int(self._simplices.max()) + 1, -1)
        self._bar_of[born_with] = np.arange(len(born_with))
        places = np.flatnonzero(~is_whole(self._residues, prime))
        fractional = (np.searchsorted(self._starts, places, side="right") - 1).tolist()
        self._generators = {bar: self._rounded(bar) for bar in {*fractional, *self._classes}}
        self._bases: dict[float, list[Sparse]] = {}

    def coordinates(self, radius: float) -> Any:
        """A basis, each column in terms of the classes' own cycles."""
        basis = self._basis(radius)
        return rational_matrix([[each[bar] for each in basis] for bar in self._classes])

    def cycles(self, radius: float) -> TermLists:
        """The same basis as integer chains."""
        simplices, values = zip(*map(self._sum, self._basis(radius)), strict=True)
        starts = np.cumsum([0, *map(len, simplices)])
        return starts, np.concatenate(simplices), np.concatenate(values)

    def refined_at(self, radius: float, until: float) -> float:
        """The next radius before `until` at which the lattice grows, or infinity."""
        births = np.unique(self._births[list(self._generators)])
        births = births[(births > radius) & (births < until)]
        now = self.coordinates(radius)
        first = bisect.bisect_left(births, True, key=lambda later: self.coordinates(later) != now)
        return float(births[first]) if first < len(births) else math.inf

    def _terms(self, bar: int) -> tuple[Integers, Integers]:
        part = slice(self._starts[bar], self._starts[bar + 1])
        return self._simplices[part], self._residues[part].astype(np.int64)

    def _sum(self, coordinates: Sparse) -> tuple[Integers, Integers]:
        prime, parts = self._prime, []
        for bar, factor in coordinates.items():
            simplices, residues = self._terms(bar)
            multiplier = factor.numerator * pow(factor.denominator, -1, prime) % prime
            parts.append(np.stack([simplices, residues * multiplier % prime]))
        terms = np.concatenate(parts, axis=1)
        simplices, places = np.unique(terms[0], return_inverse=True)
        sums = np.zeros(len(simplices), dtype=np.int64)
        np.add.at(sums, places, terms[1])
        values = signed(sums, prime)
        return simplices[values != 0], values[values != 0]

    def _rounded(self, bar: int) -> _Generator:
        """Clears the fractions from a bar's cycle with those of earlier bars, the latest first."""
        coordinates: Sparse = {}
        parts: Sparse = defaultdict(Fraction)
        waiting = [(-bar, -1)]
        while waiting:
            negated, pivot = heapq.heappop(waiting)
            factor = -parts[pivot] % 1 if coordinates else Fraction(1)
            if not factor:
                continue
            coordinates[-negated] = factor
            terms = np.column_stack(self._terms(-negated))
            if factor == 1:
                terms = terms[~is_whole(terms[:, 1], self._prime)]
            for simplex, residue in terms.tolist():
                parts[simplex] = (parts[simplex] + factor * fraction(residue, self._prime)) % 1
                if parts[simplex] and self._bar_of[simplex] >= 0:
                    heapq.heappush(waiting, (-int(self._bar_of[simplex]), simplex))
        return _Generator(coordinates, {simplex: part for simplex, part in parts.items() if part})

    def _basis(self, radius: float) -> list[Sparse]:
        if radius not in self._bases:
            self._bases[radius] = self._reduced(self._entangled(radius))
        return self._bases[radius]

    def _reduced(self, generators: list[_Generator]) -> list[Sparse]:
        """By Hermite's form, from the sums of generators whose remainders cancel."""
        from flint import fmpz_mat

        simplices = {simplex for each in generators for simplex in each.remainder}
        whole = sorted(
            {tuple(each.remainder.get(simplex, 0) for each in generators) for simplex in simplices}
        )
        # The latest first, so that each cycle is corrected by older classes only.
        ordered = sorted(self._classes, reverse=True)
        shares = [tuple(each.coordinates.get(bar, 0) for each in generators) for bar in ordered]
        columns = whole + shares
        unit = math.lcm(*(value.denominator for each in columns for value in each))
        count, width = len(generators), len(columns)
        rows = [
            [int(each[k] * unit) for each in columns] + [int(k == j) for j in range(count)]
            for k in range(count)
        ] + [[unit * (k == j) for j in range(width + count)] for k in range(len(whole))]

        basis = {}
        for bar, row in zip(ordered, fmpz_mat(rows).hnf().tolist()[len(whole) :], strict=False):
            basis[bar] = total = defaultdict[int, Fraction](Fraction)
            for factor, generator in zip(map(int, row[width:]), generators, strict=True):
                for other, value in generator.coordinates.items() if factor else ():
                    total[other] += factor * value
        return [basis[bar] for bar in self._classes]

    def _entangled(self, radius: float) -> list[_Generator]:
        """Those that hold a class, or share a remainder with such. Most noise does neither."""
        ties = {
            own: {*each.coordinates}.intersection(self._classes)
            | {~simplex for simplex in each.remainder}
            for own, each in self._generators.items()
            if self._births[own] <= radius or own in self._classes
        }
        reached, found = set(self._classes), []
        while fresh := [own for own, tied in ties.items() if not tied.isdisjoint(reached)]:
            reached.update(*map(ties.pop, fresh))
            found += fresh
        return [self._generators[own] for own in sorted(found)]
