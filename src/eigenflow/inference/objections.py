"""How many rows stand against an action, and what kind of flaw their images show."""

from enum import Enum, auto

import numpy as np

from eigenflow.inference.action import ActionData
from eigenflow.sample.sample import Sample

# One jump blocks a handful of rows, and stray images a few in a hundred. More is the map itself.
_MANY_ROWS, _MANY_SHARE = 10, 0.1
STRAY_SHARE = 0.03  # the most that is worth trimming
_MOST_EXAMINED = 20_000  # keeps a summary quick
_NEIGHBOURS = 8
# In radii of the target's loop: an image that is out of place, and a step that tears the loop.
_OFF, _TORN = 3 / 4, 4 / 3
# Under a smooth map the nearest neighbour's image is at most half as far as the eighth's, in up
# to three dimensions. Under noise it is as far.
_ROUGH = 0.7


class Flaw(Enum):
    STRAYS = auto()  # a few lone images are wrong, and the rest agree
    SCATTER = auto()  # the images of neighbours disagree throughout
    STEEP = auto()  # the map is orderly, but jumps or outruns the sample


def rows_asked(action: ActionData, sample: Sample) -> int:
    """The number of rows among which the blocking ones were found."""
    took_part = (sample.images[action.blocking_rows] >= 0).all()
    return len(sample.rows) if took_part else len(sample.images)


def is_contradicted(action: ActionData, sample: Sample) -> bool:
    """Whether so many rows block the action that its matrix is no evidence of anything."""
    blocking = len(action.blocking_rows)
    return blocking > _MANY_ROWS and blocking > _MANY_SHARE * rows_asked(action, sample)


def find_flaw(sample: Sample, action: ActionData | None, size: float, threads: int) -> Flaw:
    """`size` is the radius of the target's loops or voids."""
    rows = sample.rows[:: len(sample.rows) // _MOST_EXAMINED + 1]
    if action is not None:
        blocking = action.blocking_rows[: int(STRAY_SHARE * _MOST_EXAMINED) // 2]
        rows = np.union1d(rows, blocking[sample.images[blocking] >= 0])
    if len(rows) <= _NEIGHBOURS:
        return Flaw.STEEP
    near = sample.cloud.neighbours(rows, _NEIGHBOURS + 1, threads)[:, 1:]
    images = sample.images[rows]
    gaps = sample.target.between(images[:, None], images[near])

    off = np.median(gaps, axis=1) > _OFF * size
    # Strays seldom have another among their closest neighbours; rows on a steep slope do.
    lone = off & ~off[near[:, : _NEIGHBOURS // 2]].any(axis=1)
    torn_without = (gaps > _TORN * size) & ~off[:, None] & ~off[near]
    if 2 * lone.sum() > off.sum() and not torn_without.any():
        return Flaw.STRAYS if off.mean() <= STRAY_SHARE else Flaw.SCATTER
    rough = np.median(gaps[:, 0]) > _ROUGH * np.median(gaps[:, -1])
    strewn = off.mean() > STRAY_SHARE and 4 * lone.sum() > off.sum()
    return Flaw.SCATTER if rough or strewn else Flaw.STEEP
