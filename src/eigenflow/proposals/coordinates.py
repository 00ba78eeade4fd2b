"""The coordinates in which the shape of one side is looked for, the most literal first."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.proposals.graph_modes import MODES, graph_modes
from eigenflow.proposals.ladder import FEW_ROWS
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.principal_axes import leading_axes
from eigenflow.sample.transform import Transform, bent, directions, unrolled

# A torus fits, and a triangulation of the landmarks takes a tenth of a second.
MOST_PLAIN_COLUMNS = 4
# A torus of grid cells is hexagonal, and takes this many.
WIDEST = 6
# Neighbours are found in up to this many components, as density shows in more than a loop does.
_MOST_COMPONENTS = 10
# Scaling is tried where it changes the proportions by more than this; less changes no answer.
_UNEQUAL_SPREADS = 1.5
# Positive values that span more than this factor vary by ratios, not by differences.
_DECADE = 10
_MOSTLY = 0.8  # of the variance, in a projection that leaves out little but noise
_ROWS_FITTED = 6000  # they fix a strong component to about 1%

Frame = tuple[Transform, ...]


@dataclass(frozen=True)
class Basis:
    """Coordinates, and how many of the leading ones may make a frame, in increasing order."""

    steps: Frame
    widths: tuple[int, ...]

    @property
    def is_graph(self) -> bool:
        return any(step.anchors is not None for step in self.steps)

    def frame(self, width: int) -> Frame:
        if not self.steps or (last := self.steps[-1]).axes is None:
            return self.steps
        return (*self.steps[:-1], replace(last, axes=last.axes[:, :width]))


def in_frame(cloud: PointCloud, frame: Frame) -> PointCloud:
    for transform in frame:
        points = transform(cloud.points)
        projects = transform.axes is not None
        cloud = PointCloud(points, np.zeros(points.shape[1]) if projects else cloud.periods)
    return cloud


def bases(cloud: PointCloud) -> Iterator[Basis]:
    """The rows of `cloud` are in random order."""
    points, periods = cloud.points[:_ROWS_FITTED], cloud.periods
    if len(periods) <= MOST_PLAIN_COLUMNS:
        yield from _plain_bases(points, periods)
        return
    values = unrolled(points, periods)
    bend = "none" if periods.any() else _bend_for(cloud.points)
    shaped = bent(values, bend)
    ones = np.ones(values.shape[1])
    scaling = Transform(shaped.mean(axis=0), ones, None, bend, periods if periods.any() else None)
    plain = replace(scaling, centre=values.mean(axis=0), bend="none")
    first = _components(scaling, points)

    def modes() -> Iterator[Basis]:
        for steps in graph_modes(points, plain, first.steps[0]):
            yield Basis(steps, (MODES - 1, MODES))

    # Few rows cannot show whether a projection lays two strands on each other. Their graph can.
    is_crumpled = len(points) < FEW_ROWS and _share_kept(first, points) < _MOSTLY
    yield from modes() if is_crumpled else ()
    is_rates = bend != "none" and are_rates(cloud.points)
    # Where most cells are silent at a time, the gain swamps all else.
    is_sparse = is_rates and np.median(points) < np.mean(points) / 2
    yield from [_components(_shares(points), points)] if is_sparse else ()
    yield first
    yield from [_components(_shares(points), points)] if is_rates and not is_sparse else ()
    if _unequal(spreads := _spreads(shaped)):
        yield _components(replace(scaling, scale=spreads), points)
    # Whole counts are what the root is for, so there is no need to try without it.
    if bend != "none" and not (is_rates and np.array_equal(values, values.round())):
        yield _components(plain, points)
    yield from _rounded(first, points)
    yield from () if is_crumpled else modes()


def are_rates(points: Floats) -> bool:
    """Whether the columns could be the activity of a population. The shares of fewer cells would
    fall on a few edges, which make loops of their own."""
    return points.shape[1] >= _MOST_COMPONENTS and not (points < 0).any()


def _plain_bases(points: Floats, periods: Floats) -> Iterator[Basis]:
    widths = (len(periods),)
    yield Basis((), widths)
    if periods.all() or len(periods) == 1:
        return
    straight = periods == 0
    # An angle spreads as the circle of its length does.
    unit = periods.max() / (2 * np.pi * np.sqrt(2)) or 1.0
    centre, spreads = np.where(straight, points.mean(axis=0), 0), _spreads(points)
    if _unequal(np.where(straight, spreads, unit)):
        yield Basis((Transform(centre, np.where(straight, spreads / unit, 1)),), widths)
    if periods.any():
        return
    # Correlated columns, such as those of a short delay, make a loop thin along a diagonal.
    _, axes = leading_axes((points - centre) / spreads, len(periods))
    yield from _rounded(Basis((Transform(centre, spreads, axes.T),), (len(axes),)), points)
    if _bend_for(points) == "log":
        logs = np.log(points)
        yield Basis((Transform(logs.mean(axis=0), _spreads(logs), None, "log"),), widths)


def _shares(rates: Floats) -> Transform:
    """Which cells are active, whatever their common gain. Busy cells are half evened out."""
    means = rates.mean(axis=0)
    scale = np.sqrt(np.sqrt(np.where(means > 0, means, 1)))
    return Transform(directions(np.sqrt(rates) / scale).mean(axis=0), scale, None, "share")


def _components(scaling: Transform, points: Floats) -> Basis:
    scaled = scaling(points)
    rows, columns = scaled.shape
    spreads, axes = leading_axes(scaled, _MOST_COMPONENTS)
    count = len(axes)
    if columns >= 2 * count and rows > count + 1:
        # Noise that is alike in all columns reaches the Marchenko–Pastur edge.
        rest = max((scaled**2).sum() - (spreads**2).sum(), 0) / (rows - count) / (columns - count)
        edge = np.sqrt(rest) * (np.sqrt(rows) + np.sqrt(columns))
        count = min(count, max(int(np.count_nonzero(spreads > edge)), 3))
    widths = {min(width, count) for width in range(2, MOST_PLAIN_COLUMNS + 1)}
    # So many are slow, and only a hexagonal torus needs them, whose six are of a size.
    if count >= WIDEST and spreads[WIDEST - 1] > spreads[0] / _UNEQUAL_SPREADS:
        widths.add(WIDEST)
    return Basis((replace(scaling, axes=axes[:count].T),), tuple(sorted(widths)))


def _share_kept(basis: Basis, points: Floats) -> float:
    (transform,) = basis.frame(MOST_PLAIN_COLUMNS)
    whole = (replace(transform, axes=None)(points) ** 2).sum()
    return float((transform(points) ** 2).sum() / whole) if whole else 1.0


def _rounded(basis: Basis, points: Floats) -> Iterator[Basis]:
    """With the first component shrunk to the second, so that a long thin loop becomes round."""
    (transform,) = basis.steps
    assert transform.axes is not None
    spreads = transform(points).std(axis=0)
    # Half of the digits are lost in finding the components.
    is_flat = len(spreads) < 2 or spreads[1] ** 2 <= 1e-12 * spreads[0] ** 2
    if not is_flat and _unequal(spreads[:2]):
        axes = transform.axes / np.maximum(spreads, spreads[1])
        yield Basis((replace(transform, axes=axes),), basis.widths)


def _bend_for(points: Floats) -> str:
    """The root evens out the noise of counts, and the logarithm that of ratios."""
    least = points.min(axis=0)
    if least.min() < 0:
        return "none"
    if least.min() > 0 and np.median(points.max(axis=0) / least) > _DECADE:
        return "log"
    return "root"


def _spreads(points: Floats) -> Floats:
    """A constant column has a deviation of rounding errors, which must not be blown up."""
    deviations = points.std(axis=0)
    return np.asarray(np.where(np.ptp(points, axis=0) > 0, deviations, deviations.max() or 1.0))


def _unequal(spreads: Floats) -> bool:
    return bool(spreads.max() > _UNEQUAL_SPREADS * spreads.min())
