"""The loops and voids of one side, found on landmarks before any map is looked at."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np

from eigenflow.algebra.significance import significant_bars
from eigenflow.arrays import Floats, Integers, longest_first
from eigenflow.condensing.gluing import glued, has_sheets
from eigenflow.homology.delaunay_cech import delaunay_cech_space
from eigenflow.homology.space import Space
from eigenflow.inference.integral import PRIMES
from eigenflow.inference.witnesses import sizes_of
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.prepare.condensing.frames import MOST_PLAIN_COLUMNS, Basis
from eigenflow.prepare.condensing.landmarks import LAST_GENTLE_RUNG, Smoothed, ladder, spread_out
from eigenflow.prepare.condensing.neighbours import nearest
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.transform import Transform
from eigenflow.sample.vertices import Vertices

# Chance and smoothing both leave holes, about as wide as a neighbourhood of the rows.
_LEAST_SIZE_IN_NEIGHBOURHOODS = 1.8
_FEWEST_NEIGHBOURS = 12  # the radius of fewer is itself mostly chance
# A class that closes only across a gap this wide, for its size and for the spacing of the
# landmarks, is an arc: no row says what the map does in the gap.
_WIDEST_GAP_IN_SIZES = 0.27
_WIDEST_GAP_IN_COVERS = 1.3
# What a projection lays on one place may be this far apart, in sizes of the smallest class: below
# the first it hides nothing, and above the second it may have merged whole loops.
_FAITHFUL, _UNFAITHFUL = 0.5, 1.7
# Fewer rows cannot show that what lies a whole radius apart is no sheets; their graph serves.
_FEWEST_ROWS_FOR_SHEETS = 100
# A hole that is not significant still counts against an answer without it, if it is this large
# beside the smallest class and has grown this much.
_RIVAL_SIZE, _RIVAL_GROWTH = 0.4, 3
_RIVAL_SHARE_OF_FLOOR = 0.7  # a suspicion needs less than a proof
_RUNG_FOR_WIDE_FRAMES = 2  # the one that smooths most while it drops few
# Six coordinates are slow, so a share of the landmarks must first show a hole that grows this much.
_GLANCE, _PROMISING_GROWTH = 0.5, 2
_DETAIL = 3  # so many times the landmarks nearly halve the spacing on a surface
_LARGEST_SHARE_PEELED = 0.03  # more would be a part of the shape


@dataclass(frozen=True)
class DrawnSide:
    """The rows that were drawn from one side, in random order."""

    pairs: Pairs
    rows: Integers
    cloud: PointCloud


@dataclass(frozen=True)
class Shape:
    recipe: tuple[Basis, int, int]  # the basis, the rung and the number of coordinates
    cloud: PointCloud  # the rows that were drawn, in the frame
    rows: Integers  # that name the landmarks
    landmarks: PointCloud
    space: Space
    rung: Smoothed
    places: Integers  # of the landmarks among the points of the rung
    classes: tuple[int, ...]  # how many, in each dimension above 0
    holes: tuple[Floats, ...]  # the sizes of all that stand clear of chance, significant or not
    size: float  # the radius of the smallest class
    birth: float
    cover: float
    glued: float
    growth: float  # of the longest bar
    sheets: bool
    sound: bool

    @property
    def frame(self) -> tuple[Transform, ...]:
        basis, _, width = self.recipe
        return basis.frame(width)

    @property
    def of_mean_images(self) -> bool:
        return self.rung.error > 0

    @property
    def spacing(self) -> float:
        """Every point of a class is this near to a landmark."""
        return max(2 * self.cover, self.birth)

    @property
    def resolution(self) -> float:
        """Smaller loops than this could not have been seen."""
        return max(self.spacing, self.glued / 2)


@dataclass(frozen=True)
class Survey:
    """All that was tried in one basis."""

    tried: list[Shape]
    shapes: list[Shape]  # those that may give an answer, the finest first
    unclear: bool = False  # some showed classes, but others showed more


def survey(
    side: DrawnSide,
    basis: Basis,
    cloud: PointCloud,
    rungs: list[Smoothed],
    options: Options,
    machine: Machine,
) -> Survey:
    """`cloud` is the side in the basis. The richest frame that shows any class decides."""

    def shapes_in(width: int) -> list[Shape]:
        shapes = [
            _shape(side, (basis, k, width), cloud, rung, options, machine)
            for k, rung in enumerate(rungs)
        ]
        # Sheets that one rung shows are there on the others too.
        if any(shape.sheets for shape in shapes):
            return [replace(shape, sound=False) for shape in shapes]
        return shapes

    tried: list[Shape] = []
    for width in reversed([each for each in basis.widths if each <= MOST_PLAIN_COLUMNS]):
        tried += (found := shapes_in(width))
        if any(shape.sound or shape.sheets for shape in found):
            break
    faithful = any(shape.sound and shape.glued <= _FAITHFUL * shape.size for shape in found)
    if basis.widths[-1] > MOST_PLAIN_COLUMNS and not faithful:
        k = min(_RUNG_FOR_WIDE_FRAMES, len(rungs) - 1)
        build = partial(_shape, side, (basis, k, basis.widths[-1]), cloud, rungs[k], options)
        if build(machine, _GLANCE).growth >= _PROMISING_GROWTH:
            tried.append(wide := build(machine))
            if wide.sound and all(_has_more(wide, shape) for shape in found if shape.sound):
                found = [wide]
    sound = [shape for shape in found if shape.sound]
    whole = [shape for shape in sound if not _is_part(shape, tried)]
    return Survey(tried, whole, bool(sound) and not whole)


def refined(side: DrawnSide, shape: Shape, options: Options, machine: Machine) -> Shape:
    """The same classes on more landmarks, where that is possible, for a map that stretches much."""
    basis, rung, width = shape.recipe
    if shape.of_mean_images or width > MOST_PLAIN_COLUMNS:
        return shape
    cloud = basis.of(side.cloud)
    smoothed = next(islice(ladder(cloud, machine.threads, _DETAIL), rung, None))
    finer = _shape(side, shape.recipe, cloud, smoothed, options, machine, _DETAIL)
    return finer if finer.sound and finer.classes == shape.classes else shape


def peeled(
    side: DrawnSide, shape: Shape, rows: Integers, options: Options, machine: Machine
) -> Shape:
    """The same classes without a few landmarks, where that is possible."""
    kept = shape.places[~np.isin(shape.rows, rows)]
    if len(kept) < (1 - _LARGEST_SHARE_PEELED) * len(shape.places):
        return shape
    recipe, cloud, rung = shape.recipe, shape.cloud, shape.rung
    less = _shape_on(side, recipe, cloud, rung, kept, shape.cover, options, machine)
    return less if less.sound and less.classes == shape.classes else shape


def _has_more(shape: Shape, other: Shape) -> bool:
    return any(own > others for own, others in zip(shape.classes, other.classes, strict=True))


def _is_part(shape: Shape, tried: Iterable[Shape]) -> bool:
    """Whether another rung, with as many coordinates or more, shows a class that this one lacks."""
    for other in tried:
        if len(other.cloud.periods) < len(shape.cloud.periods):
            continue
        if other.sound and _has_more(other, shape):
            return True
        # Dropping many rows opens holes of its own, so those rungs speak only against later ones.
        if other.recipe[1] <= max(shape.recipe[1], LAST_GENTLE_RUNG) and any(
            np.count_nonzero(sizes > _RIVAL_SIZE * shape.size) > count
            for sizes, count in zip(other.holes, shape.classes, strict=True)
        ):
            return True
    return False


def _shape(
    side: DrawnSide,
    recipe: tuple[Basis, int, int],
    cloud: PointCloud,
    rung: Smoothed,
    options: Options,
    machine: Machine,
    detail: float = 1,
) -> Shape:
    width = recipe[2]
    cloud = PointCloud(cloud.points[:, :width], cloud.periods[:width])
    places, cover = spread_out(
        PointCloud(rung.points[:, :width], cloud.periods), rung.error, detail
    )
    return _shape_on(side, recipe, cloud, rung, places, cover, options, machine)


def _shape_on(
    side: DrawnSide,
    recipe: tuple[Basis, int, int],
    cloud: PointCloud,
    rung: Smoothed,
    places: Integers,
    cover: float,
    options: Options,
    machine: Machine,
) -> Shape:
    width, periods = recipe[2], cloud.periods
    landmarks = PointCloud(np.ascontiguousarray(rung.points[places, :width]), periods)
    rows = side.rows[rung.places[places]]
    vertices = Vertices(
        by_row(landmarks, rows, len(side.pairs.cloud)), np.sort(rows), options.seed, 1
    )
    space = delaunay_cech_space(vertices, max(options.dims) + 1, Machine(machine.threads))
    left_out = rung.points[places, width:]
    apart = glued(landmarks, left_out)
    floor = 2 * rung.error or _LEAST_SIZE_IN_NEIGHBOURHOODS * _reach(cloud, landmarks, rung)

    chosen, holes, growth = [], [], 0.0
    for dim in (dim for dim in options.dims if dim):
        bars = space.homology(dim, PRIMES[0]).bars
        lives = np.column_stack([bars[:, 0], sizes_of(bars, cloud)])
        chosen.append(lives[significant_bars(bars, dim, space.setting())])
        lives = lives[longest_first(lives)]
        growth = max([growth, *(death / birth for birth, death in lives[:1])])
        least = np.maximum(_RIVAL_GROWTH * lives[:, 0], _RIVAL_SHARE_OF_FLOOR * floor)
        holes.append(lives[lives[:, 1] > least, 1])
    lives = np.concatenate(chosen)
    birth, size = float(lives[:, 0].max(initial=0)), float(lives[:, 1].min(initial=math.inf))
    closed = birth <= max(_WIDEST_GAP_IN_SIZES * size, _WIDEST_GAP_IN_COVERS * cover) or (
        birth <= _chance_gap(size, len(cloud))
    )
    sheets = apart > _FAITHFUL * size and (
        (apart > size and len(cloud) < _FEWEST_ROWS_FOR_SHEETS)
        or has_sheets(rung.points, width, size, apart)
    )
    sound = bool(floor < size < math.inf and closed and apart <= _UNFAITHFUL * size and not sheets)
    return Shape(
        recipe=recipe,
        cloud=cloud,
        rows=rows,
        landmarks=landmarks,
        space=space,
        rung=rung,
        places=places,
        classes=tuple(map(len, chosen)),
        holes=tuple(holes),
        size=size,
        birth=birth,
        cover=cover,
        glued=apart,
        growth=growth,
        sheets=sheets,
        sound=sound,
    )


def by_row(landmarks: PointCloud, rows: Integers, row_count: int) -> PointCloud:
    points = np.full((row_count, len(landmarks.periods)), np.nan)
    points[rows] = landmarks.points
    points.flags.writeable = False
    return PointCloud(points, landmarks.periods)


def _chance_gap(size: float, count: int) -> float:
    """Half the widest gap that so many random rows often leave on a circle."""
    return math.pi * size * (math.log(count) + 3) / count


def _reach(cloud: PointCloud, landmarks: PointCloud, rung: Smoothed) -> float:
    """The typical radius that holds a neighbourhood of rows."""
    count = max(rung.neighbours, min(_FEWEST_NEIGHBOURS, len(cloud) // 10), 1)
    pool = PointCloud(cloud.points[: rung.pool], cloud.periods)
    return float(np.median(nearest(pool, landmarks.points[:100], count, 1)[0][:, -1]))
