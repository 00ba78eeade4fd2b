"""The holes that one side shows in each of its proposals, before any map is looked at."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from eigenflow.judge import holes
from eigenflow.judge.case import Holes
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.proposals.coordinates import MOST_PLAIN_COLUMNS, Basis, bases, in_frame
from eigenflow.proposals.gluing import is_flattened
from eigenflow.proposals.ladder import Smoothed, ladder, mean_images
from eigenflow.proposals.shapes import Drawn, Shape, make_shape
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.transform import unrolled

# If the source explains less of the target's variance, the images cannot follow it.
_LEAST_EXPLAINED = 0.05
_DETAIL = 3  # so many times the landmarks nearly halve the spacing on a surface


@dataclass(frozen=True)
class Survey:
    """What one frame shows of one side."""

    first: Shape
    shapes: list[Shape]  # whose holes are real, the finest first
    is_unclear: bool = False  # they may be a part of the whole
    is_merged: bool = False


@dataclass
class Surveyor:
    options: Options
    machine: Machine
    tried: int = 0  # coordinates so far, which share the judge's level

    def surveys(self, side: Drawn, source: Shape | None = None) -> Iterator[Survey]:
        """Those that show any class; or else the first. A target that its `source` does not
        explain has none."""
        first, is_found = None, False
        for survey in self._surveys(side, source):
            first = first or survey
            if survey.shapes or survey.is_unclear:
                is_found = True
                yield survey
        if first is not None and not is_found:
            yield first

    def _surveys(self, side: Drawn, source: Shape | None = None) -> Iterator[Survey]:
        """A target that is all noise row by row can still go round a loop on average."""
        for basis in bases(side.cloud):
            placed = replace(side, cloud=in_frame(side.cloud, basis.steps))
            means = source and mean_images(source.drawn.cloud, placed.cloud, self.machine.threads)
            if means and not _explains(means, placed.cloud):
                continue
            self.tried += 1
            rungs = list(ladder(placed.cloud, self.machine.threads))
            is_merged = False
            for found in self._frames(placed, basis, rungs):
                is_merged |= found.is_merged
                yield found
            if means and not is_merged:
                yield from self._frames(placed, basis, [means])

    def _frames(self, side: Drawn, basis: Basis, rungs: list[Smoothed]) -> Iterator[Survey]:
        """The richest first, until one merges separate parts."""
        built: list[Shape] = []
        for width in reversed([each for each in basis.widths if each <= MOST_PLAIN_COLUMNS]):
            shapes = [self._shape(side, basis, width, rung) for rung in enumerate(rungs)]
            # What one rung shows to be merged is so on the others too.
            is_merged = any(shape.is_merged for shape in shapes)
            real = [shape for shape in shapes if not is_merged and self._is_real(shape)]
            is_faithful = any(shape.glued <= shape.size / 2 for shape in real)
            if not built and basis.widths[-1] > width and not is_faithful:
                middle = len(rungs) // 2
                wide = self._shape(side, basis, basis.widths[-1], (middle, rungs[middle]))
                if self._is_real(wide) and all((wide.counts > s.counts).any() for s in real):
                    shapes = real = [wide]
            built += shapes
            real = _most_classes(real)
            whole = [s for s in real if not any(self._shows_more(other, s) for other in built)]
            yield Survey(built[0], whole, bool(real) and not whole, is_merged)
            if is_merged or is_faithful:
                return

    def _shape(self, side: Drawn, basis: Basis, width: int, rung: tuple[int, Smoothed]) -> Shape:
        return make_shape(side, basis, width, rung, self.options, self.machine)

    def glance(self, side: Drawn) -> Shape:
        """Landmarks for a side whose classes no longer matter."""
        basis = next(bases(side.cloud))
        placed = replace(side, cloud=in_frame(side.cloud, basis.steps))
        return self._shape(placed, basis, basis.widths[0], (0, next(ladder(placed.cloud, 1))))

    def refined(self, side: Drawn, shape: Shape) -> Shape | None:
        """The same classes on more landmarks."""
        if shape.width > MOST_PLAIN_COLUMNS:
            return None
        side = replace(side, cloud=in_frame(side.cloud, shape.basis.steps))
        rungs = enumerate(ladder(side.cloud, self.machine.threads, _DETAIL))
        rung = next(islice(rungs, shape.rung, None))
        finer = make_shape(
            side, shape.basis, shape.width, rung, self.options, self.machine, _DETAIL
        )
        return finer if self.is_alike(finer, shape) else None

    def is_alike(self, shape: Shape, other: Shape) -> bool:
        return np.array_equal(shape.counts, other.counts) and self._is_real(shape)

    def _is_real(self, shape: Shape) -> bool:
        found = [each for each in _holes(shape) if len(each.classes)]
        of_means, is_target = shape.smoothed.error > 0, shape.drawn.is_target
        is_sound = (
            bool(found)
            and not shape.is_merged
            and not _may_be_a_wrong_tie(shape)
            and not is_flattened(shape.size, shape.glued, shape.counts.max())
        )
        return is_sound and all(
            holes.are_real(each, self.tried, is_target, of_means) for each in found
        )

    def _shows_more(self, other: Shape, shape: Shape) -> bool:
        """A rung that drops many rows speaks only against those that drop more."""
        largest = max(each.sizes.max(initial=0) for each in _holes(shape))
        is_fair = other.smoothed.is_gentle or other.rung <= shape.rung
        return (
            is_fair
            and other.width >= shape.width
            and any(
                holes.has_further_hole(replace(each, classes=np.arange(count)), largest, 1)
                for each, count in zip(_holes(other), shape.counts, strict=True)
            )
        )


def _most_classes(shapes: list[Shape]) -> list[Shape]:
    """Dropping many rows opens holes of its own, so such rungs count only if no other shows any."""
    counted = [shape for shape in shapes if shape.smoothed.is_gentle] or shapes
    most = max((shape.counts.tolist() for shape in counted), key=sum, default=None)
    return [shape for shape in shapes if shape.counts.tolist() == most]


def _may_be_a_wrong_tie(shape: Shape) -> bool:
    """In a graph, a further loop cannot be told from one."""
    return shape.basis.is_graph and bool(shape.counts.sum() > 1)


def _holes(shape: Shape) -> list[Holes]:
    points = shape.drawn.cloud.points
    return [Holes(shape.space, dim, bars, points) for dim, bars in shape.classes.items()]


def _explains(means: Smoothed, cloud: PointCloud) -> bool:
    spreads = [unrolled(each.points, cloud.periods).var(axis=0).sum() for each in (means, cloud)]
    return bool(spreads[0] >= _LEAST_EXPLAINED * spreads[1])
