"""The coordinates in which the shape of one side is looked for, the most literal first."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from eigenflow import _core
from eigenflow.arrays import Floats
from eigenflow.prepare.condensing.neighbours import nearest
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.principal_axes import leading_axes
from eigenflow.sample.transform import Transform, bent, directions, unrolled

# Up to here a triangulation of the landmarks takes a tenth of a second, so nothing is projected.
MOST_PLAIN_COLUMNS = 4
# Neighbours are found in up to this many components: a torus of grid cells takes six.
_MOST_COMPONENTS = 10
# A loop needs 2 components and a crossing one more; a torus needs 4, or 6 if it is hexagonal.
_WIDTHS = (2, 3, 4, 6)
# More than four are slow, and only tried if the fifth has this share of the first's spread.
_STRONG = 0.35
# With fewer columns, the rest of the spectrum may be signal.
_COLUMNS_FOR_A_NOISE_FLOOR = 20
# Scaling is tried where it changes the proportions by more than this; less changes no answer.
_UNEQUAL_SPREADS = 1.5
# Positive values that span more than this factor vary by ratios, not by differences.
_DECADE = 10
# A graph of few rows is exact and cheap. With more, smoothing does the same job.
_MOST_ROWS_IN_A_GRAPH = 400
# Each row is tied to its two neighbours along a curve, and to two more that bridge a gap.
_GRAPH_NEIGHBOURS = 4
# With fewer, the shares of sparse counts fall on a few edges, which make loops of their own.
_FEWEST_CELLS = 10
_ROWS_FITTED = 6000  # they fix a strong component to about 1%
_THINNEST = 1e-6  # a component that is smaller beside the first is rounding


@dataclass(frozen=True)
class Basis:
    """A transform, and how many of its leading coordinates may make a frame."""

    transform: Transform | None
    widths: tuple[int, ...]

    def frame(self, width: int) -> tuple[Transform, ...]:
        if self.transform is None:
            return ()
        if self.transform.axes is None:
            return (self.transform,)
        return (replace(self.transform, axes=self.transform.axes[:, :width]),)

    def of(self, cloud: PointCloud) -> PointCloud:
        return in_frame(cloud, self.frame(_MOST_COMPONENTS))


def in_frame(cloud: PointCloud, frame: tuple[Transform, ...]) -> PointCloud:
    for transform in frame:
        points = transform(cloud.points)
        projects = transform.axes is not None
        cloud = PointCloud(points, np.zeros(points.shape[1]) if projects else cloud.periods)
    return cloud


def bases(cloud: PointCloud) -> Iterator[Basis]:
    """The rows of `cloud` are in random order."""
    points, periods = cloud.points[:_ROWS_FITTED], cloud.periods
    if len(periods) <= min(MOST_PLAIN_COLUMNS, _core.MAX_PERIODIC_AXES):
        yield from _plain_bases(points, periods)
        return
    unrolls = periods if periods.any() else None
    values = unrolled(points, periods)
    bend = "none" if periods.any() else _bend_for(cloud.points)
    shaped = bent(values, bend)
    centre, spreads = shaped.mean(axis=0), _spreads(shaped)
    first = _components(Transform(centre, np.ones(len(centre)), None, bend, unrolls), values)
    yield first
    is_rates = bend != "none" and are_rates(cloud.points)
    if is_rates:
        yield _shares(values)
    later = [Transform(centre, spreads, None, bend, unrolls)] * _unequal(spreads)
    # Whole counts are what the root is for, so there is no need to try without it.
    if bend != "none" and not (is_rates and np.array_equal(values, values.round())):
        later.append(Transform(values.mean(axis=0), np.ones(len(centre))))
    for scaling in later:
        # Six components are slow, and worth it once on equal terms for all columns.
        yield _components(scaling, values, may_be_wide=scaling is later[0] and not is_rates)
    yield from _rounded(first, points)
    if len(cloud) <= _MOST_ROWS_IN_A_GRAPH:
        yield from _graph_basis(first.transform, points)


def _plain_bases(points: Floats, periods: Floats) -> Iterator[Basis]:
    width = len(periods)
    yield Basis(None, (width,))
    if periods.all() or width == 1:
        return
    straight = periods == 0
    # An angle spreads as the circle of its length does.
    unit = periods.max() / (2 * np.pi * np.sqrt(2)) or 1.0
    centre, spreads = np.where(straight, points.mean(axis=0), 0), _spreads(points)
    if _unequal(np.where(straight, spreads, unit)):
        yield Basis(Transform(centre, np.where(straight, spreads / unit, 1)), (width,))
    if periods.any():
        return
    # Correlated columns, such as those of a short delay, make a loop thin along a diagonal.
    _, axes = leading_axes((points - centre) / spreads, width)
    yield from _rounded(Basis(Transform(centre, spreads, axes.T), (len(axes),)), points)
    if _bend_for(points) == "log":
        logs = np.log(points)
        yield Basis(Transform(logs.mean(axis=0), _spreads(logs), None, "log"), (width,))


def are_rates(points: Floats) -> bool:
    """Whether the columns could be the activity of a population."""
    return points.shape[1] >= _FEWEST_CELLS and bool(points.min() >= 0)


def _shares(rates: Floats) -> Basis:
    """Which cells are active, whatever their common gain. Busy cells are half evened out."""
    means = rates.mean(axis=0)
    scale = np.where(means > 0, means, 1) ** (1 / 4)
    centre = directions(np.sqrt(rates) / scale).mean(axis=0)
    return _components(Transform(centre, scale, None, "share"), rates)


def _components(scaling: Transform, values: Floats, may_be_wide: bool = True) -> Basis:
    """The `values` are unrolled already."""
    scaled = replace(scaling, unrolls=None)(values)
    rows, columns = scaled.shape
    spreads, axes = leading_axes(scaled, _MOST_COMPONENTS)
    count = len(axes)
    if columns >= _COLUMNS_FOR_A_NOISE_FLOOR and rows > count + 1:
        # Noise that is alike in all columns reaches the Marchenko–Pastur edge.
        rest = max((scaled**2).sum() - (spreads**2).sum(), 0) / (rows - count) / (columns - count)
        edge = np.sqrt(rest) * (np.sqrt(rows) + np.sqrt(columns))
        count = min(count, max(int(np.count_nonzero(spreads > 1.1 * edge)), 3))
    many = (
        may_be_wide
        and count > MOST_PLAIN_COLUMNS
        and spreads[MOST_PLAIN_COLUMNS] > _STRONG * spreads[0]
    )
    widths = sorted({min(width, count) for width in _WIDTHS if many or width <= MOST_PLAIN_COLUMNS})
    return Basis(replace(scaling, axes=axes[:count].T), tuple(widths))


def _rounded(basis: Basis, points: Floats) -> Iterator[Basis]:
    """With the first component shrunk to the second, so that a long thin loop becomes round."""
    transform = basis.transform
    assert transform is not None and transform.axes is not None
    spreads = transform(points).std(axis=0)
    if len(spreads) > 1 and spreads[1] > _THINNEST * spreads[0] and _unequal(spreads[:2]):
        axes = transform.axes / np.maximum(spreads, spreads[1])
        widths = tuple(width for width in basis.widths if width <= MOST_PLAIN_COLUMNS)
        yield Basis(replace(transform, axes=axes), widths)


def _graph_basis(components: Transform | None, points: Floats) -> Iterator[Basis]:
    """The slowest modes of the graph of neighbours, in which a crumpled loop is round."""
    from scipy.sparse.csgraph import connected_components, laplacian

    assert components is not None
    scaling = replace(components, axes=None)
    anchors = scaling(points)
    cloud = PointCloud(anchors, np.zeros(anchors.shape[1]))
    _, near = nearest(cloud, anchors, _GRAPH_NEIGHBOURS + 1, 1)
    ties = np.zeros((len(anchors), len(anchors)))
    np.put_along_axis(ties, near, 1, axis=1)
    ties = np.maximum(ties, ties.T)
    if len(anchors) <= 2 * _WIDTHS[-1] or connected_components(ties)[0] > 1:
        return
    rates, modes = np.linalg.eigh(laplacian(ties))
    # With these weights, distances approach the effective resistances of the graph.
    slow = slice(1, _WIDTHS[-1] + 1)
    axes = modes[:, slow] / np.sqrt(rates[slow])
    yield Basis(replace(scaling, axes=axes, anchors=anchors), _WIDTHS)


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
