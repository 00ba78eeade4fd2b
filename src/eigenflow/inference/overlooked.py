"""Signs that a cloud has components or holes besides its significant classes.

The rule for classes asks for good evidence that a hole is there. A sum over all holes needs the
opposite, so here slight evidence is enough. The work is bounded, as every summary asks for it.
"""

from typing import TypeVar

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.sample.choosing import drawn, spread_out
from eigenflow.sample.cloud import PointCloud

Items = TypeVar("Items", Floats, Integers)

_MOST_ROWS, _MOST_CYCLE_ROWS, _LANDMARKS = 3000, 1000, 200
# Fewer rows than this are the tail of the noise, unless a class runs through them.
_LEAST_ROWS, _LEAST_SHARE = 3, 0.01
# Bars as shares of the cloud's reach: one that may be a hole if it leads the rest, or in any case.
_VISIBLE, _LARGE = 0.05, 0.25
_LEAD = 2  # half of what a class needs
_MOST_LEADERS = _NEIGHBOURS = 8
_GROWTH = 8  # death over birth, which chance gaps among a million points stay below
# A middle is hollow if a ball there must be this much wider than elsewhere to hold as many rows.
_HOLLOW, _BALL_SHARE, _BALLS = 1.15, 0.05, 32


def reach(cloud: PointCloud, rows: Integers) -> float:
    """Half the cloud's longest side."""
    steps = _steps(cloud, rows)
    return float(np.ptp(steps, axis=0).max()) / 2


def has_doubtful_hole(
    bars: Floats, classes: Floats, size: float, cloud: PointCloud, max_radius: float | None
) -> bool:
    """Whether a bar besides the classes may be more than a chance gap. `size` is the reach."""
    bars = bars[~(np.isin(bars[:, 0], classes[:, 0]) & np.isin(bars[:, 1], classes[:, 1]))]
    endless = np.isinf(bars[:, 1])
    if endless.any():
        if max_radius is not None:
            return True
        # A torus lends its loops to any cloud, but late to one that leaves half a period empty.
        if bars[endless, 0].min() < cloud.periods.max() / 4:
            return True
    births, deaths = bars[~endless].T
    if (deaths > _GROWTH * births).any():
        return True
    lengths = np.append(-np.sort(births - deaths)[:_MOST_LEADERS], 0)
    leading = (lengths[:-1] >= _VISIBLE * size) & (lengths[:-1] >= _LEAD * lengths[1:])
    return bool(lengths[0] >= _LARGE * size or leading[: _MOST_LEADERS - 1].any())


def is_hollow(cloud: PointCloud, rows: Integers) -> bool:
    """Whether the cloud is thin in its middle, as a ring is whose hole the noise has filled."""
    steps = _steps(cloud, rows)
    centres = np.vstack([steps.mean(axis=0), _spaced(steps, _BALLS)])
    distances = np.linalg.norm(steps - centres[:, None], axis=2)
    middle, *others = np.quantile(distances, _BALL_SHARE, axis=1)
    return bool(middle > _HOLLOW * np.median(others))


def is_torn(cloud: PointCloud, rows: Integers, images: Integers, size: float) -> bool:
    """Whether near rows have far images, as across a loop that is too thin to have been seen."""
    rows = _spaced(rows, _MOST_ROWS)
    near = rows[cloud.neighbours(rows, min(_NEIGHBOURS + 1, len(rows)), 1)]
    return bool(cloud.between(images[rows, None], images[near]).max() > size)


def piece_sizes(
    cloud: PointCloud, rows: Integers, cycles: list[Integers], radius: float
) -> Integers:
    """The rows in each piece that balls of about this radius leave apart, without strays."""
    from scipy.sparse.csgraph import connected_components

    on_cycles = _spaced(
        np.flatnonzero(np.bincount(np.concatenate([rows[:0], *cycles]))), _MOST_CYCLE_ROWS
    )
    rows = np.union1d(_spaced(rows, _MOST_ROWS), on_cycles)
    landmarks = spread_out(cloud, rows, _LANDMARKS)
    distances = cloud.between(landmarks[:, None], rows)
    # Two rows that touch have landmarks that are farther apart by at most twice the covering.
    link = 2 * (radius + distances.min(axis=0).max()) * (1 + 1e-9)
    labels = connected_components(cloud.between(landmarks[:, None], landmarks) <= link)[1]
    pieces = labels[distances.argmin(axis=0)]
    sizes = np.bincount(pieces)
    large = sizes >= max(_LEAST_ROWS, _LEAST_SHARE * len(rows))
    large[pieces[np.isin(rows, on_cycles)]] = True
    return sizes[large]


def _steps(cloud: PointCloud, rows: Integers) -> Floats:
    """From the first row to some of the others, the short way round any period."""
    return cloud.displacements(cloud.points[rows[0]], cloud.points[_spaced(rows, _MOST_ROWS)])


def _spaced(items: Items, most: int) -> Items:
    """At most so many."""
    return items if len(items) <= most else items[drawn(np.arange(len(items)), most, 0)]
