"""Proposals, one after another, until the judge confirms one or none is left."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, repeat

import numpy as np

from eigenflow.arrays import Integers
from eigenflow.judge.case import ROWS_DRAWN, Case
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.surveys import Survey, Surveyor
from eigenflow.proposals.coordinates import in_frame
from eigenflow.proposals.rows import proposed_pairs
from eigenflow.proposals.shapes import Drawn, Shape, landmark_map, peeled
from eigenflow.reasons import Doubt, Reason
from eigenflow.sample.choosing import drawn
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.condensation import image_points
from eigenflow.sample.pairs import Pairs
from eigenflow.version import VERSION

# Two halves of fewer cannot each show a loop.
FEWEST_ROWS = 24
_LARGEST_SHARE_PEELED = 0.04  # more would be a part of the shape
_NARROWED = 0.85  # of the radius that the hole has with more smoothing
_FINAL = (Reason.PASSES_DIFFER, Reason.UNRELATED, Reason.RESTS)
# Of all failures, the one that got farthest is told.
_PROGRESS = (
    Reason.FEW_ROWS,
    Reason.NO_SOURCE_CLASS,
    Reason.UNRELATED,
    Reason.NO_TARGET_CLASS,
    Reason.SCATTERED,
    Reason.TORN,
    Reason.FADING,
    Reason.FEW_TURNS,
    Reason.PASSED_ONCE,
    Reason.UNCLEAR_CLASSES,
    Reason.PASSES_DIFFER,
    Reason.JUMP,
    Reason.RESTS,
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
                if findings.doubt.reason is Reason.UNCLEAR_CLASSES:
                    break  # other coordinates could only pass a part for the whole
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


@dataclass
class Search:
    given: Pairs
    pairs: Pairs
    options: Options
    machine: Machine

    def __post_init__(self) -> None:
        self.surveyor = Surveyor(self.options, self.machine)
        pairs, rows = self.pairs, drawn(self.pairs.rows, ROWS_DRAWN, self.options.seed)
        assert isinstance(pairs.cloud, PointCloud) and isinstance(pairs.target, PointCloud)
        self.source = Drawn(pairs, rows, PointCloud(pairs.cloud.points[rows], pairs.cloud.periods))
        self.target = Drawn(
            pairs, rows, PointCloud(image_points(pairs, rows), pairs.target.periods), True
        )

    def trials(self) -> Iterator[Findings]:
        """At least one. The holes of each side are counted before any map is judged."""
        if len(self.source.rows) < FEWEST_ROWS:
            yield self._unjudged(self.surveyor.glance(self.source), Reason.FEW_ROWS)
            return
        sources = self.surveyor.surveys(self.source)
        own = next(sources)
        if self.pairs.is_self_map or not own.shapes:
            for each in chain([own], sources):
                yield from self._maps(each, each)
            return
        targets = self.surveyor.surveys(self.target, own.shapes[0])
        if (other := next(targets, None)) is None:
            yield self._unjudged(own.shapes[0], Reason.UNRELATED)
            return
        yield from self._maps(own, other)
        # The side with more columns has more to gain from other coordinates.
        later = [zip(sources, repeat(other)), zip(repeat(own), targets)]
        is_wider = len(self.source.cloud.periods) > len(self.target.cloud.periods)
        for couple in chain(*later[:: 1 if is_wider else -1]) if other.shapes else ():
            yield from self._maps(*couple)

    def _maps(self, sources: Survey, targets: Survey) -> Iterator[Findings]:
        """The finest source first, to the roomiest target."""
        for side, lack in ((sources, Reason.NO_SOURCE_CLASS), (targets, Reason.NO_TARGET_CLASS)):
            if not side.shapes:
                source = (sources.shapes or [sources.first])[0]
                reason = Reason.UNCLEAR_CLASSES if side.is_unclear else lack
                yield self._unjudged(source, reason, None if side is sources else side.first)
                return
        torn = []
        target = max(targets.shapes, key=lambda shape: shape.size - shape.resolution)
        # Noise and strays in a hole narrow it, and bend the phases round it.
        widest = max(shape.size for shape in sources.shapes)
        for source in sorted(sources.shapes, key=lambda shape: shape.size < _NARROWED * widest):
            yield (findings := self._judged(source, target))
            if len(rows := _torn_rows(findings)):
                torn.append((rows, source))
        if not torn:
            return
        # A map that is only torn may be too steep for these landmarks.
        rows, source = min(torn, key=lambda each: len(each[0]))
        yield from self._peeled(source, target, rows)
        if (finer := self.surveyor.refined(self.source, source)) is not None:
            yield (findings := self._judged(finer, target))
            yield from self._peeled(finer, target, _torn_rows(findings))

    def _peeled(self, source: Shape, target: Shape, rows: Integers) -> Iterator[Findings]:
        """A lone landmark may have a poor image. A jump stays, as its sides become neighbours."""
        spare = _LARGEST_SHARE_PEELED * len(source.places)
        while len(rows) and (spare := spare - len(rows)) >= 0:
            less = peeled(source, rows, self.options, self.machine)
            if not self.surveyor.is_alike(less, source):
                return
            yield (findings := self._judged(source := less, target))
            rows = _torn_rows(findings)

    def _judged(self, source: Shape, target: Shape, doubt: Doubt | None = None) -> Findings:
        self.machine.begin("images of the landmarks")
        images = target.drawn.cloud
        if self.pairs.is_self_map:
            target, images = source, in_frame(self.target.cloud, source.frame)
        mapping = landmark_map(
            self.given, source, target, images, self.surveyor.tried, self.machine.threads
        )
        order = np.argsort(self.source.rows)
        points = source.drawn.cloud.points[order]
        case = Case(mapping, self.options, self.source.rows[order], points, images.points[order])
        return Findings(VERSION, mapping.sample, self.options, self.machine, case=case, doubt=doubt)

    def _unjudged(self, source: Shape, reason: Reason, target: Shape | None = None) -> Findings:
        """Where there is nothing to judge, the landmarks still show what was looked at."""
        target = source if self.pairs.is_self_map else target or self.surveyor.glance(self.target)
        return self._judged(source, target, Doubt(reason))


def _torn_rows(findings: Findings) -> Integers:
    doubt = findings.doubt
    return doubt.rows if doubt and doubt.reason is Reason.TORN else np.empty(0, dtype=np.int64)
