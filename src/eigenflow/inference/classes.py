"""The classes of a side that an answer is about."""

import numpy as np

from eigenflow.algebra.lattice import NoLatticeError
from eigenflow.algebra.significance import significant_bars
from eigenflow.arrays import Floats, Integers, longest_first
from eigenflow.chain import Chain
from eigenflow.errors import InputError
from eigenflow.homology.maps import FiltrationMap
from eigenflow.homology.space import Space
from eigenflow.inference.class_lattice import ClassLattice
from eigenflow.inference.gaps import across_gaps
from eigenflow.inference.integral import PRIMES, along_axes
from eigenflow.options import Choice
from eigenflow.sample.cloud import Cloud, PointCloud
from eigenflow.sample.pairs import Pairs

MAX_CLASSES = 200


def chosen_classes(
    mapping: FiltrationMap, dim: int, prime: int, choice: Choice, side: str = "source"
) -> Integers:
    """Numbers of bars of the side's ordinary diagram."""
    space, count, scale = _side(mapping, choice, side)
    bars = space.homology(dim, prime).bars
    if scale is not None:
        alive = np.flatnonzero((bars[:, 0] <= scale) & (scale < bars[:, 1]))
        return alive[longest_first(bars[alive])]
    if count is None:
        return _significant(mapping.sample.pairs, space, dim, prime, side)
    if count > len(bars):
        raise InputError(
            f"count is {count}, but dimension {dim} has only {len(bars)} bars; ask for fewer."
        )
    return longest_first(bars)[:count]


def sizes_of(bars: Floats, cloud: Cloud) -> Floats:
    """The radius of each class. One that goes round an angle has that of a circle of its length."""
    periods = cloud.periods if isinstance(cloud, PointCloud) else np.zeros(0)
    shortest = periods[periods > 0].min(initial=np.inf)
    return np.where(np.isinf(bars[:, 1]), shortest / (2 * np.pi), bars[:, 1])


def check_class_count(count: int) -> None:
    if count > MAX_CLASSES:
        raise InputError(
            f"That is {count} classes, and an action takes at most "
            f"{MAX_CLASSES}; choose a smaller count or a larger scale."
        )


def own_basis(mapping: FiltrationMap, dim: int, choice: Choice, side: str) -> tuple[Chain, ...]:
    """Integer cycles for a side's classes, whatever the map. Empty if they never meet."""
    space, _, scale = _side(mapping, choice, side)
    classes = chosen_classes(mapping, dim, PRIMES[0], choice, side)
    check_class_count(len(classes))
    births, deaths = space.homology(dim, PRIMES[0]).bars[classes].T
    if not len(classes) or births.max() >= deaths.min():
        return ()
    radius = float(births.max()) if scale is None else scale
    try:
        cycles = ClassLattice(space, dim, PRIMES[0], classes, radius).cycles(radius)
    except NoLatticeError:
        return ()
    return along_axes(space.vertices.cloud, cycles)


def _side(
    mapping: FiltrationMap, choice: Choice, side: str
) -> tuple[Space, int | None, float | None]:
    if mapping.sample.is_self_map:
        return mapping.target, choice.counts[0], choice.scales[0]
    place = int(side == "target")
    return (mapping.domain, mapping.target)[place], choice.counts[place], choice.scales[place]


def _significant(pairs: Pairs, space: Space, dim: int, prime: int, side: str) -> Integers:
    classes = significant_bars(space.homology(dim, prime).bars, dim, space.setting())
    cloud, given = space.vertices.cloud, pairs.target if side == "target" else pairs.cloud
    if dim == 0 or not isinstance(cloud, PointCloud) or not cloud.periods.any():
        return classes
    assert isinstance(given, PointCloud)
    return classes[~across_gaps(space, dim, prime, classes, given)]
