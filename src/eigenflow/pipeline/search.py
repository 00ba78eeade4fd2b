"""Proposals, one after another, until the judge confirms one or none is left."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, islice, repeat

import numpy as np

from eigenflow.arrays import Integers
from eigenflow.judge import holes
from eigenflow.judge.case import ROWS_DRAWN, Case, Holes
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.pipeline.findings import Findings
from eigenflow.proposals.coordinates import MOST_PLAIN_COLUMNS, Basis, bases, in_frame
from eigenflow.proposals.gluing import is_flattened
from eigenflow.proposals.ladder import Smoothed, ladder, mean_images
from eigenflow.proposals.rows import proposed_pairs
from eigenflow.proposals.shapes import Drawn, Shape, landmark_map, make_shape, peeled
from eigenflow.reasons import Doubt, Reason
from eigenflow.sample.choosing import drawn
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.condensation import image_points
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.transform import unrolled
from eigenflow.version import VERSION

# Two halves of fewer cannot each show a loop.
FEWEST_ROWS = 24
# If the source explains less of the target's variance, the images cannot follow it.
_LEAST_EXPLAINED = 0.05
_DETAIL = 3  # so many times the landmarks nearly halve the spacing on a surface
_LARGEST_SHARE_PEELED = 0.04  # more would be a part of the shape
_FINAL = (Reason.PASSES_DIFFER, Reason.UNRELATED, Reason.UNCLEAR_CLASSES)
# Of all failures, the one that got farthest is told.
_PROGRESS = (
    Reason.FEW_ROWS,
    Reason.NO_SOURCE_CLASS,
    Reason.UNRELATED,
    Reason.NO_TARGET_CLASS,
    Reason.SCATTERED,
    Reason.TORN,
    Reason.PASSED_ONCE,
    Reason.UNCLEAR_CLASSES,
    Reason.PASSES_DIFFER,
    Reason.JUMP,
)


def search(pairs: Pairs, options: Options, machine: Machine) -> Findings:
    """Of the landmarks that were confirmed, or else of those that came closest."""
    machine.begin("landmarks")
    closest: Findings | None = None
    for proposed in proposed_pairs(pairs):
        for findings in Search(pairs, proposed, options, machine).trials():
            if findings.doubt is None and _may_overrule(findings, closest):
                return findings
            if findings.doubt is not None:
                closest = max(closest or findings, findings, key=_progress)
                if _is_final(findings):
                    return closest.with_doubt(closest.doubt)
    assert closest is not None
    return closest.with_doubt(closest.doubt)


def _is_final(findings: Findings) -> bool:
    """Whether the rows have spoken against the map itself, which another proposal could only
    overlook. A projection, though, may make a jump of its own."""
    assert findings.doubt is not None and findings.sample.condensation is not None
    steps = [step for frame in findings.sample.condensation.frames for step in frame]
    projects = any(s.axes is not None and s.axes.shape[1] < len(s.centre) for s in steps)
    return findings.doubt.reason in _FINAL or (
        findings.doubt.reason is Reason.JUMP and not projects
    )


def _may_overrule(findings: Findings, earlier: Findings | None) -> bool:
    """Only other coordinates, which the rows follow at least as closely, may dismiss a jump."""
    if earlier is None or earlier.doubt is None or earlier.doubt.reason is not Reason.JUMP:
        return True
    one, other = findings.sample.condensation, earlier.sample.condensation
    assert one is not None and other is not None
    is_other = one.tried != other.tried or one.pairs is not other.pairs
    is_other |= _widths(findings) != _widths(earlier)
    return is_other and (findings.agreement or 0) >= (earlier.agreement or 0)


def _widths(findings: Findings) -> list[int]:
    sides = findings.sample.cloud, findings.sample.target
    return [len(side.periods) for side in sides if isinstance(side, PointCloud)]


def _progress(findings: Findings) -> tuple[int, float]:
    assert findings.doubt is not None
    return _PROGRESS.index(findings.doubt.reason), findings.agreement or 0


@dataclass(frozen=True)
class _Survey:
    """What one basis shows of one side."""

    first: Shape
    shapes: list[Shape]  # whose holes are real, the finest first
    is_unclear: bool = False  # they may be a part of the whole
    is_merged: bool = False


@dataclass
class Search:
    given: Pairs
    pairs: Pairs
    options: Options
    machine: Machine
    tried: int = field(default=0, init=False)

    def __post_init__(self) -> None:
        pairs, rows = self.pairs, drawn(self.pairs.rows, ROWS_DRAWN, self.options.seed)
        assert isinstance(pairs.cloud, PointCloud) and isinstance(pairs.target, PointCloud)
        self.source = Drawn(pairs, rows, PointCloud(pairs.cloud.points[rows], pairs.cloud.periods))
        self.target = Drawn(
            pairs, rows, PointCloud(image_points(pairs, rows), pairs.target.periods), True
        )

    def trials(self) -> Iterator[Findings]:
        """At least one. The holes of each side are counted before any map is judged."""
        if len(self.source.rows) < FEWEST_ROWS:
            yield self._unjudged(self._glance(self.source), Reason.FEW_ROWS)
            return
        sources = _with_classes(self._surveys(self.source))
        own = next(sources)
        if self.pairs.is_self_map or not own.shapes:
            for each in chain([own], sources):
                yield from self._maps(each, each)
            return
        targets = _with_classes(self._surveys(self.target, own.shapes[0]))
        if (other := next(targets, None)) is None:
            yield self._unjudged(own.shapes[0], Reason.UNRELATED)
            return
        yield from self._maps(own, other)
        # The side with more columns has more to gain from other coordinates.
        later = [zip(sources, repeat(other)), zip(repeat(own), targets)]
        is_wider = len(self.source.cloud.periods) > len(self.target.cloud.periods)
        for couple in chain(*later[:: 1 if is_wider else -1]) if other.shapes else ():
            yield from self._maps(*couple)

    def _maps(self, sources: _Survey, targets: _Survey) -> Iterator[Findings]:
        """The finest source first, to the roomiest target. A map that is only torn may be too steep for them."""
        for side, lack in ((sources, Reason.NO_SOURCE_CLASS), (targets, Reason.NO_TARGET_CLASS)):
            if not side.shapes:
                source = (sources.shapes or [sources.first])[0]
                reason = Reason.UNCLEAR_CLASSES if side.is_unclear else lack
                yield self._unjudged(source, reason, None if side is sources else side.first)
                return
        torn = []
        target = max(targets.shapes, key=lambda shape: shape.size - shape.resolution)
        for source in sources.shapes:
            yield (findings := self._judged(source, target))
            if len(rows := _torn_rows(findings)):
                torn.append((rows, source))
        if not torn:
            return
        rows, source = min(torn, key=lambda each: len(each[0]))
        yield from self._peeled(source, target, rows)
        if (finer := self._refined(source)) is not None:
            yield (findings := self._judged(finer, target))
            yield from self._peeled(finer, target, _torn_rows(findings))

    def _peeled(self, source: Shape, target: Shape, rows: Integers) -> Iterator[Findings]:
        """A lone landmark may have a poor image. A jump stays, as its sides become neighbours."""
        spare = _LARGEST_SHARE_PEELED * len(source.places)
        while len(rows) and (spare := spare - len(rows)) >= 0:
            less = peeled(source, rows, self.options, self.machine)
            if not self._is_alike(less, source):
                return
            yield (findings := self._judged(source := less, target))
            rows = _torn_rows(findings)

    def _judged(self, source: Shape, target: Shape, doubt: Doubt | None = None) -> Findings:
        self.machine.begin("images of the landmarks")
        images = target.drawn.cloud
        if self.pairs.is_self_map:
            target, images = source, in_frame(self.target.cloud, source.frame)
        mapping = landmark_map(self.given, source, target, images, self.tried, self.machine.threads)
        order = np.argsort(self.source.rows)
        points = source.drawn.cloud.points[order]
        case = Case(mapping, self.options, self.source.rows[order], points, images.points[order])
        return Findings(VERSION, mapping.sample, self.options, self.machine, case=case, doubt=doubt)

    def _unjudged(self, source: Shape, reason: Reason, target: Shape | None = None) -> Findings:
        """Where there is nothing to judge, the landmarks still show what was looked at."""
        target = source if self.pairs.is_self_map else target or self._glance(self.target)
        return self._judged(source, target, Doubt(reason))

    def _surveys(self, side: Drawn, source: Shape | None = None) -> Iterator[_Survey]:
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

    def _frames(self, side: Drawn, basis: Basis, rungs: list[Smoothed]) -> Iterator[_Survey]:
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
            yield _Survey(built[0], whole, bool(real) and not whole, is_merged)
            if is_merged or is_faithful:
                return

    def _shape(self, side: Drawn, basis: Basis, width: int, rung: tuple[int, Smoothed]) -> Shape:
        return make_shape(side, basis, width, rung, self.options, self.machine)

    def _glance(self, side: Drawn) -> Shape:
        basis = next(bases(side.cloud))
        placed = replace(side, cloud=in_frame(side.cloud, basis.steps))
        return self._shape(placed, basis, basis.widths[0], (0, next(ladder(placed.cloud, 1))))

    def _refined(self, shape: Shape) -> Shape | None:
        """The same classes on more landmarks."""
        if shape.width > MOST_PLAIN_COLUMNS:
            return None
        side = replace(self.source, cloud=in_frame(self.source.cloud, shape.basis.steps))
        rungs = enumerate(ladder(side.cloud, self.machine.threads, _DETAIL))
        rung = next(islice(rungs, shape.rung, None))
        finer = make_shape(
            side, shape.basis, shape.width, rung, self.options, self.machine, _DETAIL
        )
        return finer if self._is_alike(finer, shape) else None

    def _is_alike(self, shape: Shape, other: Shape) -> bool:
        return np.array_equal(shape.counts, other.counts) and self._is_real(shape)

    def _is_real(self, shape: Shape) -> bool:
        found = [each for each in _holes(shape) if len(each.classes)]
        of_means, is_target = shape.smoothed.error > 0, shape.drawn.is_target
        if _may_be_a_wrong_tie(shape):
            return False
        is_sound = (
            bool(found)
            and not shape.is_merged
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


def _torn_rows(findings: Findings) -> Integers:
    doubt = findings.doubt
    return doubt.rows if doubt and doubt.reason is Reason.TORN else np.empty(0, dtype=np.int64)


def _holes(shape: Shape) -> list[Holes]:
    points = shape.drawn.cloud.points
    return [Holes(shape.space, dim, bars, points) for dim, bars in shape.classes.items()]


def _with_classes(surveys: Iterator[_Survey]) -> Iterator[_Survey]:
    """Those that show any; or else the first."""
    first, is_found = None, False
    for survey in surveys:
        first = first or survey
        if survey.shapes or survey.is_unclear:
            is_found = True
            yield survey
    if first is not None and not is_found:
        yield first


def _explains(means: Smoothed, cloud: PointCloud) -> bool:
    spreads = [unrolled(each.points, cloud.periods).var(axis=0).sum() for each in (means, cloud)]
    return bool(spreads[0] >= _LEAST_EXPLAINED * spreads[1])
