"""The phases of the rows of a sample, and what they say of its map."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.circular.chart import TURN, centred
from eigenflow.circular.following import follow
from eigenflow.circular.locking import Locking, by_rank, find_locking
from eigenflow.circular.rotation import Rotation
from eigenflow.circular.sides import Side
from eigenflow.circular.time_order import evenly_spaced, orbit_of, some_rows
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import Sample
from eigenflow.sample.signal import Rhythms

_ROWS_AT_ONCE = 65536
_ALIKE = 0.5  # the length of the mean difference of two phases of one loop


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

    @cached_property
    def rhythms(self) -> tuple[Rhythms | None, Rhythms | None]:
        """Of each side whose loops are those of its series' rhythms."""
        source = self._rhythms_of(0, self.source_at)
        return source, source if self.pairs.is_self_map else self._rhythms_of(1, self.image_at)

    def _rhythms_of(self, side: int, phases_at: Callable[[Integers], Floats]) -> Rhythms | None:
        own = self.sides[side]
        if not self.pairs.rhythms or own is None:
            return None
        rhythms, signal = self.pairs.rhythms[side], self.pairs.signals[side]
        if own.is_wave(side):
            return rhythms
        if not self.counts[side] == len(rhythms.found) == 1:
            return None
        rows = some_rows(self.pairs)
        timed = signal.by_row(rhythms.found[0].phase, len(self.pairs.cloud))[rows]
        apart = phases_at(rows) + np.nan_to_num(timed)[:, None] * [1, -1]
        return (
            rhythms
            if np.abs(np.exp(1j * np.nan_to_num(apart)).mean(axis=0)).max() > _ALIKE
            else None
        )

    @cached_property
    def timed(self) -> Floats | None:
        """Where no rhythm gives it, it is the source's phase by rank, which runs evenly."""
        if rhythms := self.rhythms[0]:
            phases = np.column_stack([each.phase for each in rhythms.found]) % TURN
            return self.pairs.signals[0].by_row(phases, len(self.pairs.cloud))
        if not self.pairs.is_series:
            return None
        gains = np.nansum(centred(np.diff(self.source, axis=0)), axis=0)
        if self.rotations is not None:
            gains = np.array([each.turns for each in self.rotations])
        rising = self.source * np.where(gains < 0, -1, 1) % TURN
        return np.column_stack([by_rank(each, ~np.isnan(each)) for each in rising.T])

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
        # Two waves run on across short gaps.
        source_side, target_side = self.sides
        are_waves = source_side.is_wave(0) and target_side is not None and target_side.is_wave(1)
        rows, usable, stretches = evenly_spaced((are_waves and source_side.proposed) or self.pairs)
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
