"""From pairs to the first condensed sample that is confirmed, or to the reason that none is."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from eigenflow.condensing.judging import Trial, unjudged
from eigenflow.condensing.rows import by_input_row, draw
from eigenflow.condensing.shapes import DrawnSide, Shape, Survey, survey
from eigenflow.condensing.trials import MapTrials, is_torn_in_spots
from eigenflow.doubts import Doubt, Fault
from eigenflow.homology.maps import TotalMap
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.prepare.condensing.frames import bases, in_frame
from eigenflow.prepare.condensing.images import mean_images
from eigenflow.prepare.condensing.landmarks import ladder
from eigenflow.sample.condensation import Condensation
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import Sample
from eigenflow.sample.transform import unrolled

# Two halves of fewer cannot each show a loop.
FEWEST_ROWS = 24
# If the source explains less of the target's variance, no forecast can come true often enough.
_LEAST_EXPLAINED = 0.05


@dataclass(frozen=True)
class Condensed:
    """The landmarks that were confirmed; or else those that came closest, and their fault."""

    sample: Sample
    doubt: Doubt | None
    mapping: TotalMap | None  # if the search's own serves for the sample


def search(pairs: Pairs, options: Options, machine: Machine) -> Condensed:
    drawn = draw(pairs, options.seed)
    trial, numbers = _best_trial(drawn.source, drawn.target, options, machine), drawn.numbers
    far = trial.set_aside if numbers is None else numbers[trial.set_aside]
    condensation = Condensation(
        pairs=pairs,
        frames=(trial.source.frame, trial.target.frame),
        drawn=len(drawn.source.rows) + len(drawn.silent),
        set_aside=np.union1d(far, drawn.silent),
        resolutions=(trial.source.resolution, trial.target.resolution),
        of_mean_images=trial.target.of_mean_images,
        agreement=trial.agreement,
    )
    sample = trial.mapping.sample = replace(trial.mapping.sample, condensation=condensation)
    if numbers is None:
        return Condensed(sample, trial.doubt, trial.mapping)
    doubt = trial.doubt and replace(trial.doubt, rows=numbers[trial.doubt.rows])
    return Condensed(by_input_row(sample, numbers, pairs), doubt, None)


def _best_trial(source: DrawnSide, target: DrawnSide, options: Options, machine: Machine) -> Trial:
    def failed(fault: Fault, *surveys: Survey) -> Trial:
        first, second = ((each.shapes or each.tried)[0] for each in surveys)
        fault = Fault.UNCLEAR_CLASSES if any(each.unclear for each in surveys) else fault
        return unjudged(source, first, second, in_frame(target.cloud, second.frame), fault)

    machine.begin("landmarks")
    own_surveys = other_surveys = _surveys(source, options, machine)
    own = other = _first_with_classes(own_surveys)
    assert own is not None
    fault = Fault.FEW_ROWS if len(source.rows) < FEWEST_ROWS else None
    fault = fault or (None if own.shapes else Fault.NO_SOURCE_CLASS)
    if not source.pairs.is_self_map:
        other = None
        if fault is None:
            other_surveys = _target_surveys(own.shapes[0], target, options, machine)
            other = _first_with_classes(other_surveys)
            fault = None if other and other.shapes else Fault.NO_TARGET_CLASS
            fault = fault if other else Fault.UNRELATED
    other = other or _glance(target, options, machine)
    if fault is not None:
        return failed(fault, own, other)
    trials = MapTrials(source, target, options, machine)
    best = trials.best_among(own.shapes, other.shapes)
    if not is_torn_in_spots(best):
        return best
    # Where a curve passes close to itself, other coordinates may leave more room.
    first = second = _roomiest(best.source, own_surveys)
    if not source.pairs.is_self_map:
        second = _roomiest(best.target, other_surveys)
    if first is best.source and second is best.target:
        return best
    later = trials.best_among([first], [second])
    return later if later.doubt is None else best


def _roomiest(shape: Shape, surveys: Iterator[Survey]) -> Shape:
    """Another shape with the same classes, the largest for their birth, if there is one."""
    alike = [each for found in surveys for each in found.shapes if each.classes == shape.classes]
    return min(alike, key=lambda each: each.birth / each.size, default=shape)


def _surveys(side: DrawnSide, options: Options, machine: Machine) -> Iterator[Survey]:
    for basis in bases(side.cloud):
        cloud = basis.of(side.cloud)
        yield survey(side, basis, cloud, list(ladder(cloud, machine.threads)), options, machine)


def _glance(side: DrawnSide, options: Options, machine: Machine) -> Survey:
    """Landmarks for a target whose classes no longer matter."""
    basis = next(bases(side.cloud))
    basis, cloud = replace(basis, widths=basis.widths[:1]), basis.of(side.cloud)
    found = survey(side, basis, cloud, [next(ladder(cloud, machine.threads))], options, machine)
    return replace(found, unclear=False)


def _target_surveys(
    source: Shape, side: DrawnSide, options: Options, machine: Machine
) -> Iterator[Survey]:
    """A target that is all noise row by row can still go round a loop on average."""
    for basis in bases(side.cloud):
        cloud = basis.of(side.cloud)
        means = mean_images(source.cloud, cloud, machine.threads)
        spreads = [
            unrolled(each.points, cloud.periods).var(axis=0).sum() for each in (means, cloud)
        ]
        if spreads[0] >= _LEAST_EXPLAINED * spreads[1]:
            rungs = list(ladder(cloud, machine.threads))
            yield (of_rows := survey(side, basis, cloud, rungs, options, machine))
            if not any(shape.sheets for shape in of_rows.tried):
                yield survey(side, basis, cloud, [means], options, machine)


def _first_with_classes(surveys: Iterator[Survey]) -> Survey | None:
    """Where one is unclear, a later one that shows less would only pass a part for the whole."""
    first = None
    for found in surveys:
        if found.shapes or found.unclear:
            return found
        first = first or found
    return first
