"""From pairs to the first condensed sample that is confirmed, or to the reason that none is."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from eigenflow.condensing.judging import Trial, judge, unjudged
from eigenflow.condensing.shapes import Shape, Side, Survey, refined, survey
from eigenflow.doubts import Doubt, Fault
from eigenflow.homology.maps import TotalMap
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.prepare.condensing.frames import bases, in_frame
from eigenflow.prepare.condensing.images import mean_images
from eigenflow.prepare.condensing.landmarks import ladder
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.condensation import Condensation, image_points
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.transform import unrolled

# More rows than this made no answer better, so the rest are not looked at.
MOST_ROWS = 20_000
# Two halves of fewer cannot each show a loop.
_FEWEST_ROWS = 24
# Each map that is tried is one more chance of a false answer.
_MOST_TRIALS = 3
# If the source explains less of the target's variance, no forecast can come true often enough.
_LEAST_EXPLAINED = 0.05
# A map that the landmarks tear, though so many rows agree, may only be steep.
_AGREEMENT_WORTH_REFINING = 0.95


def search(pairs: Pairs, options: Options, machine: Machine) -> tuple[TotalMap, Doubt | None]:
    """The map on landmarks that was confirmed; or else the one that came closest, and its fault."""
    source, target = _drawn(pairs, options.seed)
    trial = _best_trial(source, target, options, machine)
    condensation = Condensation(
        pairs=pairs,
        frames=(trial.source.frame, trial.target.frame),
        drawn=len(source.rows),
        set_aside=trial.set_aside,
        resolutions=(trial.source.resolution, trial.target.resolution),
        of_mean_images=trial.target.of_mean_images,
        agreement=trial.agreement,
    )
    trial.mapping.sample = replace(trial.mapping.sample, condensation=condensation)
    return trial.mapping, trial.doubt


def _best_trial(source: Side, target: Side, options: Options, machine: Machine) -> Trial:
    def failed(fault: Fault, *surveys: Survey) -> Trial:
        first, second = ((each.shapes or each.tried)[0] for each in surveys)
        fault = Fault.UNCLEAR_CLASSES if any(each.unclear for each in surveys) else fault
        return unjudged(source, first, second, in_frame(target.cloud, second.frame), fault)

    machine.begin("landmarks")
    own = other = _first_with_classes(_surveys(source, options, machine))
    assert own is not None
    fault = Fault.FEW_ROWS if len(source.rows) < _FEWEST_ROWS else None
    fault = fault or (None if own.shapes else Fault.NO_SOURCE_CLASS)
    if not source.pairs.is_self_map:
        other = None
        if fault is None:
            other = _first_with_classes(_target_surveys(own.shapes[0], target, options, machine))
            fault = None if other and other.shapes else Fault.NO_TARGET_CLASS
            fault = fault if other else Fault.UNRELATED
    other = other or _glance(target, options, machine)
    if fault is not None:
        return failed(fault, own, other)
    return _best_map(source, target, _couples(own.shapes, other.shapes), options, machine)


def _best_map(
    source: Side,
    target: Side,
    couples: Iterator[tuple[Shape, Shape]],
    options: Options,
    machine: Machine,
) -> Trial:
    def tried(first: Shape, second: Shape) -> Trial:
        machine.begin("images of the landmarks")
        images = in_frame(target.cloud, second.frame)
        return judge(source, first, second, images, options.dims, machine.threads)

    trials = []
    for couple in couples:
        trials.append(trial := tried(*couple))
        if trial.doubt is None or trial.doubt.fault is Fault.PASSES_DIFFER:
            return trial
    closest = max(trials, key=lambda trial: trial.agreement or 0)
    assert closest.doubt is not None
    if closest.doubt.fault is Fault.TORN and (closest.agreement or 0) > _AGREEMENT_WORTH_REFINING:
        first = second = refined(source, closest.source, options, machine)
        if not source.pairs.is_self_map:
            second = refined(target, closest.target, options, machine)
        return tried(first, second)
    return closest


def _drawn(pairs: Pairs, seed: int) -> tuple[Side, Side]:
    """The points and the images of some rows, in random order."""
    cloud, target = pairs.cloud, pairs.target
    assert isinstance(cloud, PointCloud) and isinstance(target, PointCloud)
    count = min(len(pairs.rows), MOST_ROWS)
    rows = pairs.rows[np.random.default_rng(seed).choice(len(pairs.rows), count, replace=False)]
    return (
        Side(pairs, rows, PointCloud(cloud.points[rows], cloud.periods)),
        Side(pairs, rows, PointCloud(image_points(pairs, rows), target.periods)),
    )


def _surveys(side: Side, options: Options, machine: Machine) -> Iterator[Survey]:
    for basis in bases(side.cloud):
        cloud = basis.of(side.cloud)
        yield survey(side, basis, cloud, list(ladder(cloud, machine.threads)), options, machine)


def _glance(side: Side, options: Options, machine: Machine) -> Survey:
    """Landmarks for a target whose classes no longer matter."""
    basis = next(bases(side.cloud))
    basis, cloud = replace(basis, widths=basis.widths[:1]), basis.of(side.cloud)
    found = survey(side, basis, cloud, [next(ladder(cloud, machine.threads))], options, machine)
    return replace(found, unclear=False)


def _target_surveys(
    source: Shape, side: Side, options: Options, machine: Machine
) -> Iterator[Survey]:
    """A target that is all noise row by row can still go round a loop on average."""
    for basis in bases(side.cloud):
        cloud = basis.of(side.cloud)
        means = mean_images(source.cloud, cloud, machine.threads)
        spreads = [
            unrolled(each.points, cloud.periods).var(axis=0).sum() for each in (means, cloud)
        ]
        if spreads[0] >= _LEAST_EXPLAINED * spreads[1]:
            for rungs in (list(ladder(cloud, machine.threads)), [means]):
                yield survey(side, basis, cloud, rungs, options, machine)


def _first_with_classes(surveys: Iterator[Survey]) -> Survey | None:
    """Where one is unclear, a later one that shows less would only pass a part for the whole."""
    first = None
    for found in surveys:
        if found.shapes or found.unclear:
            return found
        first = first or found
    return first


def _couples(sources: list[Shape], targets: list[Shape]) -> Iterator[tuple[Shape, Shape]]:
    """The finest shapes first, then those with the most room for noise."""

    def ordered(shapes: list[Shape]) -> list[Shape]:
        roomy = sorted(shapes[1:], key=lambda shape: 2 * shape.birth - shape.size)
        return [shapes[0], *roomy][:_MOST_TRIALS]

    firsts, seconds = ordered(sources), ordered(targets)
    for place in range(max(len(firsts), len(seconds))):
        yield firsts[min(place, len(firsts) - 1)], seconds[min(place, len(seconds) - 1)]
