"""One side of a sample as landmarks in a few coordinates, and the map between two such."""

import math
from dataclasses import dataclass, replace

import numpy as np

from eigenflow.algebra.significance import significant_bars
from eigenflow.arrays import Floats, Integers
from eigenflow.homology.delaunay_cech import delaunay_cech_space
from eigenflow.homology.maps import TotalMap
from eigenflow.homology.space import Space
from eigenflow.inference.classes import sizes_of
from eigenflow.inference.integral import PRIMES
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.proposals.coordinates import Basis, Frame
from eigenflow.proposals.gluing import crosses, glued, merges
from eigenflow.proposals.ladder import LARGEST_SHARE_AVERAGED, Smoothed
from eigenflow.sample.centres import central_images
from eigenflow.sample.choosing import farthest_first
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.condensation import Condensation
from eigenflow.sample.neighbours import nearest
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import Sample, far_warning
from eigenflow.sample.vertices import Vertices

# A triangulation grows as a power of the landmarks, the higher the more coordinates they have. So
# their number, and their fineness beside the extent, are these over the square of the coordinates.
_LANDMARKS, _FINENESS = 8000, 600
_LANDMARKS_IN_THE_PLANE = 300  # which holds no surface
# A landmark's image is the centre of so many images that its error is this share of the smallest
# class. Some are needed in any case, to outvote strays.
_ERROR_AIMED_AT = 1 / 25
_FEWEST_IMAGES = 16


@dataclass(frozen=True)
class Drawn:
    """One side of some rows, in random order."""

    pairs: Pairs
    rows: Integers
    cloud: PointCloud
    is_target: bool = False


@dataclass(frozen=True, eq=False)
class Shape:
    basis: Basis
    rung: int
    drawn: Drawn  # in the frame
    space: Space  # of the landmarks, each named by a row near it
    classes: dict[int, Integers]  # the significant bars of each dimension above 0
    size: float  # the radius of the smallest
    resolution: float  # smaller ones could not have been seen
    glued: float
    is_merged: bool  # by the projection
    smoothed: Smoothed
    places: Integers  # of the landmarks among its points
    cover: float  # the distance within which they cover the others

    @property
    def counts(self) -> Integers:
        return np.array([len(bars) for bars in self.classes.values()])

    @property
    def width(self) -> int:
        return len(self.drawn.cloud.periods)

    @property
    def frame(self) -> Frame:
        return self.basis.frame(self.width)

    @property
    def landmarks(self) -> Floats:
        vertices = self.space.vertices
        assert isinstance(vertices.cloud, PointCloud)
        return vertices.cloud.points[vertices.rows]


def make_shape(
    side: Drawn,
    basis: Basis,
    width: int,
    rung: tuple[int, Smoothed],
    options: Options,
    machine: Machine,
    detail: int = 1,
) -> Shape:
    """`side` is in the basis, of which the first `width` coordinates are taken."""
    smoothed, periods = rung[1], side.cloud.periods[:width]
    places, cover = _landmarks(PointCloud(smoothed.points[:, :width], periods), smoothed, detail)
    side = replace(side, cloud=PointCloud(side.cloud.points[:, :width], periods))
    return _shape_on(side, basis, rung, places, cover, options, machine)


def peeled(shape: Shape, rows: Integers, options: Options, machine: Machine) -> Shape:
    """Without the landmarks that these rows name."""
    kept = shape.places[~np.isin(shape.drawn.rows[shape.smoothed.places[shape.places]], rows)]
    rung = shape.rung, shape.smoothed
    return _shape_on(shape.drawn, shape.basis, rung, kept, shape.cover, options, machine)


def _shape_on(
    side: Drawn,
    basis: Basis,
    rung: tuple[int, Smoothed],
    places: Integers,
    cover: float,
    options: Options,
    machine: Machine,
) -> Shape:
    (number, smoothed), periods, width = rung, side.cloud.periods, len(side.cloud.periods)
    landmarks = PointCloud(smoothed.points[places, :width], periods)
    rows = side.rows[smoothed.places[places]]
    by_row = np.full((len(side.pairs.cloud), width), np.nan)
    by_row[rows] = landmarks.points
    by_row.flags.writeable = False
    vertices = Vertices(PointCloud(by_row, periods), np.sort(rows), options.seed, 1)
    space = delaunay_cech_space(vertices, max(options.dims) + 1, Machine(machine.threads))

    diagrams = {dim: space.homology(dim, PRIMES[0]).bars for dim in options.dims if dim}
    classes = {dim: significant_bars(bars, dim, space.setting()) for dim, bars in diagrams.items()}
    bars = np.concatenate([diagrams[dim][chosen] for dim, chosen in classes.items()])
    size = float(sizes_of(bars, landmarks).min(initial=math.inf))
    apart = glued(landmarks, smoothed.points[places, width:])
    is_merged = size < math.inf and merges(smoothed.points, width, size, apart)
    if apart and not basis.is_graph and len(loops := classes.get(1, places[:0])):
        cycles, order = space.cycles(1, PRIMES[0], loops), np.argsort(rows)
        ends = np.concatenate([cycles[k].simplices for k in range(len(loops))])
        left_out = smoothed.points[places[order[np.searchsorted(rows[order], ends)]], width:]
        is_merged |= crosses(left_out[:, 0] - left_out[:, 1], size, apart, len(loops))
    return Shape(
        basis=basis,
        rung=number,
        drawn=side,
        space=space,
        classes=classes,
        size=size,
        resolution=max(2 * cover, float(bars[:, 0].max(initial=0)), apart / 2),
        glued=apart,
        is_merged=is_merged,
        smoothed=smoothed,
        places=places,
        cover=cover,
    )


def _landmarks(cloud: PointCloud, smoothed: Smoothed, detail: int) -> tuple[Integers, float]:
    """The places of farthest points, and the distance within which they cover all others."""
    square = max(len(cloud.periods), 2) ** 2
    most = detail * (_LANDMARKS / square if square > 4 else _LANDMARKS_IN_THE_PLANE)
    chosen: list[int] = []
    finest = cover = 0.0
    for place, cover in farthest_first(cloud, np.arange(len(cloud))):
        chosen.append(place)
        finest = finest or max(2 * smoothed.error, cover * square / _FINENESS / detail**0.5)
        if len(chosen) >= most or cover <= finest:
            break
    return np.array(chosen), cover


def landmark_map(
    given: Pairs, source: Shape, target: Shape, images: PointCloud, tried: int, threads: int
) -> TotalMap:
    """`images` are those of the source's rows, in the target's frame."""
    side, pairs, vertices = source.drawn, source.drawn.pairs, target.space.vertices
    count = _images_needed(source, images, target.size, threads)
    centres, _ = central_images(images, nearest(side.cloud, source.landmarks, count, threads)[1])
    landed = vertices.rows[vertices.nearest(np.ascontiguousarray(centres))]
    assert isinstance(vertices.cloud, PointCloud)
    moves = vertices.cloud.distances_to(landed, centres)
    mapped = np.full(len(vertices.cloud), -1, dtype=np.int64)
    mapped[source.space.vertices.rows] = landed
    off = nearest(PointCloud(source.landmarks, side.cloud.periods), side.cloud.points, 1, threads)
    is_far = off[0][:, 0] > max(source.resolution, source.size / 4)
    unused = (
        side.rows[:0] if given.rows is pairs.rows else np.setdiff1d(given.rows, pairs.rows, True)
    )
    condensation = Condensation(
        pairs=pairs,
        frames=(source.frame, target.frame),
        drawn=len(side.rows),
        set_aside=np.union1d(side.rows[is_far], unused),
        resolutions=(source.resolution, target.resolution),
        of_mean_images=target.smoothed.error > 0,
        tried=tried,
        averaged=count,
    )
    # Landmarks with no class may be a speck at the centre of a cloud.
    has_class = pairs.is_self_map and target.counts.any()
    sample = Sample(
        cloud=source.space.vertices.cloud,
        target=vertices.cloud,
        images=mapped,
        target_rows=np.sort(vertices.rows),
        moved=float(moves.max()),
        trimmed=landed[:0],
        conflicts=np.empty((0, 2), dtype=np.int64),
        warnings=pairs.warnings + (far_warning(pairs, moves, vertices.extent) if has_class else ()),
        notes=pairs.notes,
        origin=pairs.origin,
        pairs=given,
        fitted=(pairs.fitted[0] + source.frame, pairs.fitted[1] + target.frame),
        condensation=condensation,
    )
    return TotalMap(sample, source.space, target.space)


def _images_needed(shape: Shape, images: PointCloud, size: float, threads: int) -> int:
    _, near = nearest(shape.drawn.cloud, shape.landmarks, _FEWEST_IMAGES, threads)
    scatter = float(np.median(central_images(images, near)[1]))
    needed = max(int((scatter / (_ERROR_AIMED_AT * size)) ** 2), _FEWEST_IMAGES)
    return min(needed, _FEWEST_IMAGES**2, max(1, int(LARGEST_SHARE_AVERAGED * len(images))))
