"""A bounded number of rows that stand for a whole recording, in the order of time."""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Flags, Integers
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.condensation import image_points
from eigenflow.sample.pairs import Pairs

MOST_ROWS = 32_768
_FEW_COLUMNS = 6
_BLOCKS = 16
_ROWS_FOR_DIRECTION = 2000
# An image and the later point that it is went through the same arithmetic, but for its order.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Orbit:
    """The usable rows of a series."""

    rows: Integers
    step: int
    linked: Flags  # whether a row's image is the point `step` places on, with no gap between

    def thinned(self, stride: int) -> tuple[Integers, Integers]:
        """Some places, `stride` apart within blocks, and the unbroken run that each is in."""
        places = np.arange(0, len(self.rows), stride)
        runs = np.concatenate([[0], np.cumsum(~self.linked)])[places]
        if len(places) <= MOST_ROWS:
            return places, runs
        length = MOST_ROWS // _BLOCKS
        firsts = np.linspace(0, len(places) - length, _BLOCKS).astype(np.int64)
        kept = (firsts[:, None] + np.arange(length)).ravel()
        return places[kept], runs[kept] + np.repeat(np.arange(_BLOCKS), length)


def orbit_of(pairs: Pairs) -> Orbit | None:
    """None unless the pairs are those of a series, or of two, and show where its gaps are."""
    if not pairs.is_self_map:
        delays = [*pairs.origin.get("source_delays", [0]), *pairs.origin.get("target_delays", [0])]
        linked = np.append(np.diff(pairs.rows) == 1, False)
        # Only delays leave rows out before a gap, and a filled sample has no row. Trials that are
        # interleaved leave fewer gaps than they are.
        is_mixed = np.count_nonzero(~linked) < pairs.origin.get("trials", 1)
        is_hidden = not any(delays) or pairs.origin.get("fill") or is_mixed
        return None if is_hidden else Orbit(pairs.rows, 1, linked)
    step = pairs.origin.get("step")
    if not isinstance(step, int) or not 0 < step < len(pairs.rows):
        return None
    # A file may list the latest row first.
    rows = max(
        (pairs.rows, pairs.rows[::-1]),
        key=lambda rows: _links(pairs, rows[: _ROWS_FOR_DIRECTION + step], step).sum(),
    )
    return Orbit(rows, step, _links(pairs, rows, step))


def evenly_spaced(pairs: Pairs) -> tuple[Integers, Flags, Integers]:
    """Input rows at a fixed stride, which of them are usable, and the stretch that each is in."""
    usable = np.zeros(len(pairs.cloud), dtype=bool)
    usable[pairs.rows] = True
    first, end = int(pairs.rows[0]), int(pairs.rows[-1]) + 1
    rows = np.arange(first, end, -(-(end - first) // (MOST_ROWS // 2)))
    return rows, usable[rows], np.cumsum(~usable)[rows]


def some_rows(pairs: Pairs) -> Integers:
    """At random, since a stride could keep step with a period."""
    if len(pairs.rows) <= MOST_ROWS:
        return pairs.rows
    return np.sort(np.random.default_rng(0).choice(pairs.rows, MOST_ROWS, replace=False))


def _links(pairs: Pairs, rows: Integers, step: int) -> Flags:
    assert isinstance(pairs.cloud, PointCloud)
    linked = np.zeros(len(rows), dtype=bool)
    for start in range(0, len(rows) - step, MOST_ROWS):
        later = pairs.cloud.points[rows[start + step : start + step + MOST_ROWS]]
        places = slice(start, start + len(later))
        gaps = pairs.cloud.displacements(image_points(pairs, rows[places]), later)
        linked[places] = np.abs(gaps) @ np.ones(gaps.shape[1]) <= _ROUNDING * np.abs(later).max()
    return linked


def shows_rhythm_cheaply(pairs: Pairs) -> bool:
    """Whether each side has few columns, or rows that follow on from each other.

    To find the loops of any other takes seconds, which a summary does not spend unasked.
    """
    rows = pairs.rows[:_ROWS_FOR_DIRECTION]
    others = np.random.default_rng(0).permutation(rows)
    return all(
        (isinstance(cloud, PointCloud) and len(cloud.periods) <= _FEW_COLUMNS)
        or 2 * cloud.between(rows[1:], rows[:-1]).sum() < cloud.between(rows, others).sum()
        for cloud in (pairs.cloud, pairs.target)
    )
