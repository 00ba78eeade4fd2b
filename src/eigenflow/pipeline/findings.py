"""Where a result gets its answers: from the filtrations on demand, or from a snapshot of them."""

from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eigenflow.algebra.eigenspaces import Eigenspaces, overview_radius
from eigenflow.algebra.matrices import Matrices
from eigenflow.algebra.shift import Shift
from eigenflow.arrays import Floats, Integers, longest_first
from eigenflow.chain import Chain, ChainList, Eigencycle, integer_cycles, marked
from eigenflow.circular.waves import forwards
from eigenflow.errors import InputError
from eigenflow.homology.maps import FiltrationMap, filtration_map
from eigenflow.inference.action import Verdict
from eigenflow.inference.classes import own_basis
from eigenflow.inference.lefschetz import lefschetz_number
from eigenflow.inference.verdict import find_verdict
from eigenflow.judge.case import Case, make_case
from eigenflow.judge.verdict import doubted, judge, without_chance_loop
from eigenflow.machine import Machine
from eigenflow.options import SHIFTS, Choice, Options, check_radius, one_of, whole_number
from eigenflow.reasons import Doubt, Reason
from eigenflow.sample.sample import Sample, vertices_of
from eigenflow.sample.vertices import Vertices


@dataclass(frozen=True)
class DimensionSnapshot:
    matrices: Matrices
    simplicial: Shift
    verdict: Verdict
    cycles: ChainList  # of every bar of the source's ordinary diagram, in order of birth
    columns: Integers  # all that can be part of an eigencycle, in increasing order
    column_cycles: ChainList
    column_images: ChainList


@dataclass(frozen=True)
class Snapshot:
    """A result as plain arrays. It is what files and pickles hold."""

    version: str  # of the package that computed it
    sample: Sample
    options: Options
    dimensions: dict[int, DimensionSnapshot]


class Findings:
    """All that is known of one sample. Results, text, pictures and storage ask it.

    What a snapshot lacks, such as the image of a new chain, is computed from its sample.
    """

    def __init__(
        self,
        version: str,
        sample: Sample,
        options: Options,
        machine: Machine,
        stored: dict[int, DimensionSnapshot] | None = None,
        *,
        vertices: tuple[Vertices, Vertices] | None = None,
        case: Case | None = None,
        doubt: Doubt | None = None,
    ) -> None:
        self.version = version
        self.sample = sample
        self.options = options
        self.machine = machine
        self._stored = stored or {}
        self._vertices = vertices  # of the source and the target, if they are at hand
        self._case = case
        self._doubt = doubt  # why the search confirmed nothing
        self._verdicts = {(dim, Choice()): part.verdict for dim, part in self._stored.items()}
        self._eigenspaces: dict[tuple[int, str, float], Eigenspaces] = {}

    @property
    def is_self_map(self) -> bool:
        return self.sample.is_self_map

    @cached_property
    def mapping(self) -> FiltrationMap:
        if self._case is not None:
            return self._case.mapping
        sample, machine = self.sample, self.machine
        sides = self._vertices or vertices_of(sample, self.options.seed, machine.threads)
        return filtration_map(sample, *sides, self.options, machine)

    def matrices(self, dim: int) -> Matrices:
        if dim in self._stored:
            return self._stored[dim].matrices
        return self.mapping.matrices(dim, self.options.prime)

    def shift(self, dim: int, name: str) -> Shift:
        if name == "minimal":
            return self.matrices(dim).minimal
        if dim in self._stored:
            return self._stored[dim].simplicial
        return self.mapping.simplicial_shift(dim)

    def verdict(self, dim: int, choice: Choice | None = None) -> Verdict:
        key = dim, choice or Choice()
        if self.is_self_map and (key[1].counts[1], key[1].scales[1]) != (None, None):
            raise InputError("A self-map has no separate target; give count or scale instead.")
        if key not in self._verdicts:
            self._verdicts[key] = self._judged(*key)
        verdict, is_proposed = self._verdicts[key], self.sample.condensation is not None
        if self._doubt is not None and dim and is_proposed:
            verdict = doubted(verdict, self._doubt, key[1] == Choice())
        return without_chance_loop(verdict, self.sample.pairs) if key[1] == Choice() else verdict

    def _judged(self, dim: int, choice: Choice) -> Verdict:
        exact = find_verdict(self.mapping, dim, choice, self.options.max_radius)
        if self.sample.condensation is not None:
            exact = forwards(exact, self.sample.condensation.pairs)
        if self.sample.condensation is None:
            is_open = exact.action is not None and exact.action.confirmed
        else:
            is_open = self._doubt is None
        if not dim or not is_open:
            return exact
        return judge(self._case or make_case(self.mapping, self.options), exact, choice)

    @property
    def doubt(self) -> Doubt | None:
        """What stands against the significant classes."""
        if self._doubt is not None and self.sample.condensation is not None:
            return self._doubt
        verdicts = [self.verdict(dim) for dim in self.options.dims if dim]
        own = (verdict.doubt for verdict in verdicts if verdict.doubt)
        if self.sample.condensation is not None and not self.confirmed_dims():
            has_class = any(verdict.classes for verdict in verdicts)
            return next(own, Doubt(Reason.NO_TARGET_CLASS if has_class else Reason.NO_SOURCE_CLASS))
        return next(own, self._doubt)

    @property
    def agreement(self) -> float | None:
        """The least share of unseen rows that bore out the map on the significant classes."""
        known = (each for (_, choice), each in self._verdicts.items() if choice == Choice())
        return min((each.agreement for each in known if each.agreement is not None), default=None)

    def with_doubt(self, doubt: Doubt | None) -> "Findings":
        """The same, as the end of a search that failed. It confirms nothing of landmarks."""
        other = copy(self)
        vars(other).update(_doubt=doubt, _verdicts=dict(self._verdicts))
        return other

    def confirmed_dims(self, choice: Choice | None = None) -> set[int]:
        """The dimensions above 0 with a confirmed action."""
        actions = [self.verdict(dim, choice).action for dim in self.options.dims if dim]
        return {action.dim for action in actions if action and action.confirmed}

    def verdicts(self, choice: Choice | None = None) -> list[Verdict]:
        """In order of dimension."""
        return [self.verdict(dim, choice) for dim in self.options.dims]

    def basis_cycles(
        self, dim: int, side: str = "source", choice: Choice | None = None
    ) -> tuple[Chain, ...]:
        """Integer cycles that are a basis of the lattice of a side's classes; none if it has none.

        Where there is an action, they stand for the columns or the rows of its matrix.
        """
        choice = choice or Choice()
        verdict, of_source = self.verdict(dim, choice), self.is_self_map or side == "source"
        if verdict.action is None:
            denied = verdict.reason == (Reason.NO_CLASS if of_source else Reason.NO_TARGET_CLASS)
            return () if denied else own_basis(self.mapping, dim, choice, side)
        if of_source:
            return verdict.action.cycles
        if not verdict.target_cycles:
            verdict = find_verdict(self.mapping, dim, choice, self.options.max_radius)
        return verdict.target_cycles

    def lefschetz_number(self) -> int | None:
        return lefschetz_number(self.sample, self.options, self.verdicts, self.bars)

    def bars(self, dim: int, side: str = "source") -> Floats:
        """The ordinary bars, in order of birth."""
        matrices = self.matrices(dim)
        return matrices.row_bars if self.is_self_map or side == "target" else matrices.column_bars

    def persistence(self, dim: int, side: str = "source") -> Floats:
        """The ordinary bars, the longest first."""
        bars = self.bars(dim, side)
        return bars[longest_first(bars)]

    def shift_at(self, dim: int, name: str, radii: Floats) -> Floats:
        largest = float(radii.max(initial=0))
        if name == "minimal" and largest >= self.matrices(dim).followed_until:
            return self.mapping.minimal_shift(dim, self.options.prime, largest)(radii)
        return self.shift(dim, name)(radii)

    def eigenspaces(self, dim: int, shift: str, min_radius: float | None = None) -> Eigenspaces:
        """With no `min_radius`, it takes one that suits an overview."""
        one_of("shift", shift, SHIFTS)
        if min_radius is None:
            min_radius = overview_radius(self.matrices(dim), dim)
        key = dim, shift, check_radius("min_radius", min_radius)
        if key not in self._eigenspaces:
            matrices, staircase = self.matrices(dim), self.shift(dim, shift)
            self.machine.begin("eigenspaces")
            self._eigenspaces[key] = Eigenspaces(matrices, staircase, self.machine.threads, key[2])
        return self._eigenspaces[key]

    def eigencycle(self, dim: int, spaces: Eigenspaces, t: int, bar: int) -> Eigencycle:
        diagram = spaces.diagram(t)
        birth, death = diagram[_check_bar(bar, len(diagram))].tolist()
        columns, factors = spaces.combination(t, bar)
        chains = self.column_chains(dim, columns)
        prime = self.options.prime
        cycle, image = integer_cycles([each.combination(factors, prime) for each in chains], prime)
        return Eigencycle(birth, death, cycle, image)

    def cycle(self, dim: int, bar: int) -> Chain:
        """Of a row of `persistence`."""
        order = longest_first(self.bars(dim))
        index = order[[_check_bar(bar, len(order))]]
        prime = self.options.prime
        return integer_cycles([self.cycles(dim, index).combination([1], prime)], prime)[0]

    def transport(self, chain: Chain) -> Chain:
        image = self.mapping.transport(chain, max(self.options.dims) + 1)
        return image if chain.modulus is None else marked(image, chain.modulus)

    def cycles(self, dim: int, bars: Integers) -> ChainList:
        if dim in self._stored:
            return self._stored[dim].cycles.take(bars)
        space = self.mapping.target if self.sample.is_self_map else self.mapping.domain
        return space.cycles(dim, self.options.prime, bars)

    def column_chains(self, dim: int, columns: Integers) -> tuple[ChainList, ChainList]:
        if dim not in self._stored:
            return self.mapping.column_chains(dim, self.options.prime, columns)
        part = self._stored[dim]
        places = np.searchsorted(part.columns, columns)
        return part.column_cycles.take(places), part.column_images.take(places)

    def snapshot(self) -> Snapshot:
        parts = self._stored or {dim: self._snapshot_of(dim) for dim in self.options.dims}
        return Snapshot(self.version, self.sample, self.options, parts)

    def _snapshot_of(self, dim: int) -> DimensionSnapshot:
        matrices = self.matrices(dim)
        bars = matrices.column_bars
        columns: Integers = np.empty(0, dtype=np.int64)
        if self.sample.is_self_map:
            bars = matrices.row_bars
            expiries = matrices.minimal.expiries(bars[:, 1], matrices.tolerance)
            columns = np.unique(matrices.live_entries(expiries)[:, 1])
        return DimensionSnapshot(
            matrices,
            self.shift(dim, "simplicial"),
            self.verdict(dim),
            self.cycles(dim, np.arange(len(bars))),
            columns,
            *self.column_chains(dim, columns),
        )


def _check_bar(bar: int, count: int) -> int:
    if not -count <= whole_number("bar", bar) < count:
        raise InputError(f"bar is {bar}, but that diagram has {count} bars, numbered from 0.")
    return int(bar)
