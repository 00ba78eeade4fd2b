"""The phases of the rows of a sample, and what they say of its map."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.circular.following import follow
from eigenflow.circular.locking import Locking, find_locking
from eigenflow.circular.rotation import Rotation
from eigenflow.circular.sides import Side
from eigenflow.circular.time_order import evenly_spaced, orbit_of
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import Sample

_ROWS_AT_ONCE = 65536


@dataclass(frozen=True, eq=False)
class PhaseData:
    """The public `Phases` describes the fields. Only `source` and `image` look at every row."""

    pairs: Pairs
    sides: tuple[Side, Side | None]
    matrix: Integers | None = None
    rotations: tuple[Rotation, ...] | None = None

    @property
    def sample(self) -> Sample:
        """In which the source's loops were found."""
        return self.sides[0].sample

    @property
    def rows(self) -> Integers:
        return self.pairs.rows

    @property
    def counts(self) -> tuple[int, int]:
        source, target = (len(side.protractor.basis) if side else 0 for side in self.sides)
        return source, target

    @cached_property
    def source(self) -> Floats:
        return self._by_row(self.source_at, self.counts[0])

    @cached_property
    def image(self) -> Floats | None:
        return self._by_row(self.image_at, self.counts[1]) if self.sides[1] else None

    def source_at(self, rows: Integers) -> Floats:
        return self.sides[0].of_points(self.pairs, rows)

    def image_at(self, rows: Integers) -> Floats:
        target = self.sides[1]
        return target.of_images(self.pairs, rows) if target else np.empty((len(rows), 0))

    @cached_property
    def locking(self) -> Locking | None:
        """Of two spaces with one loop each."""
        if self.pairs.is_self_map or self.counts != (1, 1):
            return None
        rows, usable, stretches = evenly_spaced(self.pairs)
        source, target = np.full((2, len(rows)), np.nan)
        source[usable] = self.source_at(rows[usable])[:, 0]
        target[usable] = self.image_at(rows[usable])[:, 0]
        degree = None if self.matrix is None else abs(int(self.matrix[0, 0]))
        return find_locking(source, target, stretches, degree)

    @cached_property
    def paces(self) -> tuple[Rotation, Rotation] | None:
        """Of two series with one loop each, in turns a sample."""
        orbit = None if self.pairs.is_self_map or self.counts != (1, 1) else orbit_of(self.pairs)
        if orbit is None:
            return None
        return follow(orbit, self.source_at)[0], follow(orbit, self.image_at)[0]

    def _by_row(self, phases_at: Callable[[Integers], Floats], count: int) -> Floats:
        phases = np.full((len(self.pairs.cloud), count), np.nan)
        for start in range(0, len(self.rows), _ROWS_AT_ONCE):
            rows = self.rows[start : start + _ROWS_AT_ONCE]
            phases[rows] = phases_at(rows)
        return phases


def __getattr__(name: str) -> Any:
    """The former home of some names, until their users follow."""
    import importlib

    if name.startswith("__"):
        raise AttributeError(name)
    return getattr(importlib.import_module("eigenflow.pipeline.phases"), name)
