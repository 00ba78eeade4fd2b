"""Whether the rows bear out that intervals cover one another, and so that a map is chaotic.

A share of the rows proposes where the map turns. The other rows alone say how high and how low it
surely goes on each interval, so every covering rests on rows that the proposal did not use. What
can only take coverings away, such as a jump, is asked of all rows.
"""

from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

import numpy as np

from eigenflow.arrays import Flags, Floats, Integers
from eigenflow.chaos import curve as curves
from eigenflow.chaos.curve import Curve, fit_curve, windows
from eigenflow.chaos.intervals import Band, Coverings, find_coverings
from eigenflow.chaos.laps import spread_like, turning_points
from eigenflow.chaos.returns import Returns, readings
from eigenflow.judge import level
from eigenflow.judge.one_curve import (
    is_related,
    is_repeating,
    is_thin,
    stray_rows,
)
from eigenflow.sample.pairs import Pairs

# Turning points are cheap to place, as a map is flat there, so most rows are kept for the test.
PROPOSING_SHARE = 0.25
# With fewer, the rows about a gap are much of the sample, and no jump stands out among them.
FEWEST_ROWS = 50
# A gap is measured against so many rows about it.
GAP_ROWS = 16
# No step from a row to the next may span this share of its lap's rise. Ten rows that fall evenly on
# a lap leave such a step twice in a thousand times.
LEAP = 0.65
# These bound the work: a map with more laps is not drawn by some thousand rows.
_MOST_LAPS = 48
_PLACES_PER_LAP = 512


class Shape(StrEnum):
    FEW_ROWS = "few rows"
    SCATTERED = "scattered"  # the value says little of its image
    THICK = "thick"  # it says much, but the rows are not one curve
    CURVE = "curve"


@dataclass(frozen=True)
class Chaos:
    """What one reading of the pairs shows."""

    returns: Returns
    shape: Shape
    laps: tuple[Band, ...] = ()
    coverings: Coverings | None = None


def find_chaos(pairs: Pairs, seed: int) -> Chaos | None:
    """Of the first reading that shows chaos, or else of the plainest. None if there is none."""
    plainest = None
    for returns in readings(pairs, seed):
        found = judge_returns(returns, seed)
        if found.coverings is not None:
            return found
        plainest = plainest or found
    return plainest


def judge_returns(returns: Returns, seed: int) -> Chaos:
    if len(returns.values) < FEWEST_ROWS:
        return Chaos(returns, Shape.FEW_ROWS)
    generator = np.random.default_rng(seed)
    values, images = _unrounded(returns.values, returns.images, generator)
    order = np.argsort(values)
    values, images = values[order], images[order]
    if not is_related(values, images):
        return Chaos(returns, Shape.SCATTERED)

    kept = ~stray_rows(images)
    strays = len(kept) - int(kept.sum())
    values, images = values[kept], images[kept]
    pieces = _unbroken_pieces(values, images)
    fits = [fit_curve(values[piece], images[piece]) for piece in pieces]
    if not is_thin(fits, len(kept)):
        return Chaos(returns, Shape.THICK)
    if is_repeating(returns.orbit, fits):
        return Chaos(returns, Shape.CURVE)

    laps = [lap for fit in fits for lap in _laps(fit.values, fit.images, strays, generator)]
    if not 0 < len(laps) <= _MOST_LAPS:
        return Chaos(returns, Shape.CURVE)
    return Chaos(returns, Shape.CURVE, tuple(laps), find_coverings(laps))


def _unrounded(values: Floats, images: Floats, generator: np.random.Generator) -> Floats:
    """Each anywhere within the last digit, or rounding would pass for gaps and for no scatter."""
    both = np.array([values, images])
    steps = np.diff(np.unique(both))
    return both + (steps.min() if len(steps) else 0) * generator.uniform(-0.5, 0.5, both.shape)


def _unbroken_pieces(values: Floats, images: Floats) -> list[Integers]:
    """The runs of rows in which the map does not jump, and no stretch is left unseen."""
    cuts = np.flatnonzero(_gaps(values) | _gaps(images)) + 1
    return [piece for piece in np.split(np.arange(len(values)), cuts) if len(piece) >= GAP_ROWS]


def _gaps(heights: Floats) -> Flags:
    """Whether each row and the next lie across a gap that the rows about them leave too.

    Null: those rows fall evenly on their range. The widest of m gaps then exceeds a share g of it
    with a chance of at most m (1 - g)^(m - 1) (Fisher, 1929).
    """
    rows = windows(len(heights), np.arange(1, len(heights)), GAP_ROWS)
    near = np.sort(heights[rows], axis=1)
    steps = np.diff(near, axis=1)
    widest, count = steps.max(axis=1), steps.shape[1]
    middle = near[np.arange(len(near)), steps.argmax(axis=1)] + widest / 2
    is_across = (heights[:-1] < middle) != (heights[1:] < middle)
    share = widest / np.maximum(steps.sum(axis=1), np.finfo(float).tiny)
    chance = count * (1 - share) ** (count - 1) * len(heights) / GAP_ROWS
    return np.asarray(is_across & (chance < level.LEVEL))


def _laps(
    values: Floats, images: Floats, strays: int, generator: np.random.Generator
) -> list[Band]:
    """Those laps of one piece that its unused rows bear out, each with their band."""
    # Evenly along the piece, so that neither side misses a stretch.
    ticks = np.floor(PROPOSING_SHARE * np.arange(len(values) + 1) + generator.random())
    proposes = np.diff(ticks) > 0
    ends = [values[0], *turning_points(values[proposes], images[proposes]), values[-1]]
    unused = fit_curve(values[~proposes], images[~proposes])
    laps = []
    for start, end in pairwise(ends):
        inside = (start < unused.values) & (unused.values < end)
        heights = unused.images[inside]
        if _is_monotone(heights) and _is_crossed(heights, strays) and not _leaps(heights):
            band = _band(unused, np.r_[start, unused.values[inside], end])
            laps += _narrow_parts(band, float(np.ptp(heights)))
    return laps


def _is_crossed(images: Floats, strays: int) -> bool:
    """Whether more rows lie in the middle half of a lap's rise than stray from the curve.

    A jump has none there. The quick way back of a sawtooth has some, but each strays a step later.
    """
    middle = (images.min() + images.max()) / 2
    return int(np.count_nonzero(np.abs(images - middle) < np.ptp(images) / 4)) > strays


def _leaps(images: Floats) -> bool:
    """A map that turns back after a jump leaves no gap, but no row climbs to where it lands."""
    return bool(np.abs(np.diff(images)).max() > LEAP * np.ptp(images))


def _is_monotone(images: Floats) -> bool:
    """Null: their order is chance. By Kendall's tau, which a smoothed-over jump fails."""
    from scipy.special import ndtri

    images = images[:: len(images) // 256 + 1]
    count = len(images)
    score = np.triu(np.sign(images - images[:, None])).sum()
    deviation = np.sqrt(count * (count - 1) * (2 * count + 5) / 18)
    return bool(abs(score) > -ndtri(level.LEVEL) * deviation)


def _narrow_parts(band: Band, rise: float) -> list[Band]:
    """Where the band is half as tall as the lap, the rows follow no curve, and may jump."""
    is_narrow = band.upper - band.lower < rise / 2
    runs = np.split(np.arange(len(is_narrow)), np.flatnonzero(np.diff(is_narrow)) + 1)
    kept = (run for run in runs if is_narrow[run[0]] and len(run) > 1)
    return [Band(band.places[run], band.lower[run], band.upper[run]) for run in kept]


def _band(unused: Curve, values: Floats) -> Band:
    """Null, at each place and for each edge: the map lies beyond it. By Student's t."""
    from scipy.special import stdtrit

    places = spread_like(values, _PLACES_PER_LAP)
    heights, errors = unused.at(places)
    freedom = min(curves.SCATTER_ROWS, len(unused.values)) - 1
    margins = -stdtrit(freedom, level.LEVEL) * errors
    return Band(places, heights - margins, heights + margins)
