"""Chains of oriented simplices, whose vertices are rows of the caller's input."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eigenflow.arrays import Integers, signed
from eigenflow.errors import InputError

# A Möbius band gives halves, and a few nested or thrice-wound bands give products of such.
_LARGEST_MULTIPLE = 36


@dataclass(frozen=True, eq=False, init=False)
class Chain:
    """A sum of oriented simplices with integer coefficients.

    Attributes
    ----------
    simplices : (m, dim + 1) int array
        The rows of each simplex, in the order that orients it.
    coefficients : (m,) int array
        All 1 if not given.
    offsets : (m, dim + 1, d) int array or None
        On a flat torus, by how many periods each vertex is moved along each axis. None stands for
        the shortest way round.
    modulus : int or None
        The prime, on a result's cycle that has no boundary only modulo that prime. Otherwise None.

    Examples
    --------
    >>> len(Chain([[0, 1], [1, 2], [2, 0]]).boundary())
    0
    """

    simplices: Integers
    coefficients: Integers
    offsets: Integers | None
    modulus: int | None = None  # old pickles lack it

    def __init__(
        self,
        simplices: ArrayLike,
        coefficients: ArrayLike | None = None,
        offsets: ArrayLike | None = None,
        *,
        modulus: int | None = None,
    ) -> None:
        rows = _integers("simplices", simplices)
        if rows.ndim != 2:
            raise InputError("simplices must have one row for each simplex, like [[0, 1], [1, 2]].")
        ones = np.ones(len(rows), dtype=np.int64)
        factors = ones if coefficients is None else _integers("coefficients", coefficients)
        moves = None if offsets is None else _integers("offsets", offsets)
        if factors.shape != (len(rows),):
            raise InputError(f"There are {len(rows)} simplices; give one coefficient for each.")
        if moves is not None and (moves.ndim != 3 or moves.shape[:2] != rows.shape):
            raise InputError(f"offsets must have shape {(*rows.shape, 'd')}, not {moves.shape}.")
        object.__setattr__(self, "simplices", rows)
        object.__setattr__(self, "coefficients", factors)
        object.__setattr__(self, "offsets", moves)
        object.__setattr__(self, "modulus", modulus)

    @property
    def dim(self) -> int:
        return int(self.simplices.shape[1]) - 1

    def __len__(self) -> int:
        return len(self.simplices)

    def __repr__(self) -> str:
        caveat = "" if self.modulus is None else f", a cycle only modulo {self.modulus}"
        return f"<Chain of {len(self)} simplices of dimension {self.dim}{caveat}>"

    def boundary(self, prime: int | None = None) -> "Chain":
        """The boundary. It is empty for a cycle.

        Parameters
        ----------
        prime : int, optional
            Take the coefficients modulo this.

        Returns
        -------
        Chain
        """
        if self.dim < 1:
            return Chain(np.empty((0, 0), dtype=np.int64))
        facets = (
            Chain(
                np.delete(self.simplices, place, axis=1),
                self.coefficients * (-1) ** place,
                None if self.offsets is None else np.delete(self.offsets, place, axis=1),
            )
            for place in range(self.dim + 1)
        )
        return add_chains(facets, prime)


@dataclass(frozen=True)
class Eigencycle:
    """A bar of an eigenspace diagram, with a cycle whose image is homologous to t times itself.

    `birth` and `death` are radii; `cycle` and `image` are chains.
    """

    birth: float
    death: float
    cycle: Chain
    image: Chain


@dataclass(frozen=True)
class ChainList:
    """Many chains in one: number i is the terms from `starts[i]` to `starts[i + 1]`."""

    starts: Integers
    terms: Chain

    def __getitem__(self, index: int) -> Chain:
        part = slice(self.starts[index], self.starts[index + 1])
        terms = self.terms
        offsets = None if terms.offsets is None else terms.offsets[part]
        return Chain(terms.simplices[part], terms.coefficients[part], offsets)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def take(self, indices: Integers) -> "ChainList":
        lengths = self.starts[indices + 1] - self.starts[indices]
        starts = np.concatenate([[0], np.cumsum(lengths)])
        picked = np.repeat(self.starts[indices] - starts[:-1], lengths) + np.arange(starts[-1])
        terms = self.terms
        offsets = None if terms.offsets is None else terms.offsets[picked]
        return ChainList(
            starts, Chain(terms.simplices[picked], terms.coefficients[picked], offsets)
        )

    def combination(self, factors: ArrayLike, prime: int | None = None) -> Chain:
        """The sum of the chains, each times its factor."""
        scaled = self.terms.coefficients * np.repeat(factors, np.diff(self.starts))
        if prime is not None:
            scaled = signed(scaled, prime)
        return add_chains([Chain(self.terms.simplices, scaled, self.terms.offsets)], prime)


class LazyChains(Sequence[Chain]):
    """Chains that are computed when one is first looked at. Copies and pickles are tuples."""

    def __init__(self, compute: Callable[[], tuple[Chain, ...]]) -> None:
        self._chains = cache(compute)

    def __len__(self) -> int:
        return len(self._chains())

    def __getitem__(self, index: Any) -> Any:
        return self._chains()[index]

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (self._chains(),)


def add_chains(chains: Iterable[Chain], prime: int | None = None) -> Chain:
    """The sum, with each simplex once: its rows increasing, and its first vertex not moved."""
    parts = list(chains)
    rows = np.concatenate([part.simplices for part in parts])
    factors = np.concatenate([part.coefficients for part in parts])
    moves = [part.offsets for part in parts if part.offsets is not None]
    sites = rows[:, :, None]
    if moves:
        sites = np.concatenate([sites, np.concatenate(moves)], axis=2)

    order = np.lexsort(np.moveaxis(sites, 2, 0)[::-1], axis=1)
    for i, j in zip(*np.triu_indices(rows.shape[1], 1), strict=True):
        repeated = (sites[:, i] == sites[:, j]).all(axis=1)
        factors = factors * np.where(repeated, 0, np.sign(order[:, j] - order[:, i]))
    sites = np.take_along_axis(sites, order[:, :, None], axis=1)
    sites[:, :, 1:] -= sites[:, :1, 1:]

    keys = sites.reshape(len(sites), sites.shape[1] * sites.shape[2])
    order = np.lexsort(keys.T[::-1])
    is_new = np.ones(len(keys), dtype=bool)
    is_new[1:] = (keys[order[1:]] != keys[order[:-1]]).any(axis=1)
    firsts = np.flatnonzero(is_new)
    sums = np.add.reduceat(factors[order], firsts) if len(firsts) else factors
    if prime is not None:
        sums = signed(sums, prime)
    kept = sites[order[firsts[sums != 0]]]
    return Chain(kept[:, :, 0], sums[sums != 0], kept[:, :, 1:] if moves else None)


def concatenated(chains: Sequence[Chain]) -> ChainList:
    offsets = [chain.offsets for chain in chains if chain.offsets is not None]
    terms = Chain(
        np.concatenate([chain.simplices for chain in chains]),
        np.concatenate([chain.coefficients for chain in chains]),
        np.concatenate(offsets) if offsets else None,
    )
    return ChainList(np.cumsum([0, *map(len, chains)]), terms)


def marked(cycle: Chain, prime: int) -> Chain:
    """A cycle modulo the prime, which says so if it is none over the integers."""
    return replace(cycle, modulus=prime) if len(cycle.boundary()) else cycle


def integer_cycles(cycles: Sequence[Chain], prime: int) -> list[Chain]:
    """Cycles modulo the prime, all times one unit that clears their fractions; or else marked."""
    given = [marked(cycle, prime) for cycle in cycles]
    if all(cycle.modulus is None for cycle in given):
        return given
    residues = np.unique(np.concatenate([cycle.coefficients for cycle in cycles]))
    units = np.arange(1, min(prime, _LARGEST_MULTIPLE + 1))
    unit = units[np.abs(signed(np.outer(units, residues), prime)).max(axis=1).argmin()]
    cleared = [
        replace(each, coefficients=signed(unit * each.coefficients, prime)) for each in cycles
    ]
    return given if any(len(cycle.boundary()) for cycle in cleared) else cleared


def as_chain(chain: Chain | ArrayLike) -> Chain:
    return chain if isinstance(chain, Chain) else Chain(chain)


def _integers(name: str, values: Any) -> Integers:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"The rows of {name} differ in length; make them equal.") from None
    if array.size and array.dtype.kind not in "iu":
        raise InputError(f"{name} must be whole numbers, not {array.dtype}.")
    return array.astype(np.int64, copy=False)
