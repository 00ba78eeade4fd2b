"""Which loops of a side carry its phases."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.chain import Chain
from eigenflow.circular.fitting import fit_chart
from eigenflow.circular.protractor import make_protractor
from eigenflow.circular.sides import Side, TooFine
from eigenflow.inference.action import ActionData
from eigenflow.machine import Machine
from eigenflow.options import Choice, Options
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.need import can_condense, is_small, takes_as_given
from eigenflow.pipeline.outcome import given_findings
from eigenflow.pipeline.search import search
from eigenflow.reasons import Reason
from eigenflow.sample.cloud import Cloud, PointCloud
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import Sample
from eigenflow.sample.transform import unrolled

SIDES = ("source", "target")
# The radius of a hole, for the spread of the points. A clean circle has 1, and a clean torus 0.7.
_CROWDED = 0.5
# How the sample as given, and how condensing, say that a side has no loop.
_LACKS = (Reason.NO_CLASS, Reason.NO_TARGET_CLASS)
_NO_CLASS = (Reason.NO_SOURCE_CLASS, Reason.NO_TARGET_CLASS)


def loops_of(pairs: Pairs, side: int, options: Options, machine: Machine) -> Findings | None:
    """The identity on side 0 or 1 alone, if it is confirmed on any loop."""
    cloud, fitted = (pairs.cloud, pairs.target)[side], pairs.fitted[side]
    origin = pairs.origin.copy()
    if names := origin.get("names"):
        origin["names"] = dict.fromkeys(names, names.get(SIDES[side]))
    alone = Pairs(
        cloud, cloud, np.arange(len(cloud)), pairs.rows, origin=origin, fitted=(fitted, fitted)
    )
    options = replace(options, dims=(1,), trim=0.0)
    ways = [search] * can_condense(options)
    if takes_as_given(alone, options):
        ways.insert(0 if is_small(alone) else len(ways), given_findings)
    found = (way(alone, options, machine) for way in ways)
    return next((findings for findings in found if findings.confirmed_dims()), None)


def find_side(findings: Findings, side: int, choice: Choice) -> Side | None:
    """Of side 0 or 1, in the basis of the action if there is one."""
    action = findings.verdict(1, choice).action
    if action is None:
        return _without_action(findings, side, choice)
    if side:
        return _target(findings, action, choice)
    # A multiple of the identity is the same matrix in every basis.
    is_free = findings.is_self_map and is_multiple_of_identity(action.matrix)
    return _fitted(findings, 0, action.cycles, action.bars, is_free)


def side_alone(pairs: Pairs, options: Options, machine: Machine) -> Side | None:
    """Of the loops of the source, whatever the map."""
    found = loops_of(pairs, 0, options, machine)
    if found is None:
        return None
    count = found.verdict(1).classes
    is_given = found.sample.condensation is None
    if is_given and _is_crowded(found, 0, found.persistence(1)[:count]):
        return find_side(_condensed(found, 0, count) or found, 0, Choice())
    return find_side(found, 0, Choice())


def is_multiple_of_identity(matrix: Integers) -> bool:
    return np.array_equal(matrix, matrix[0, 0] * np.eye(len(matrix)))


def _is_crowded(findings: Findings, side: int, bars: Floats) -> bool:
    """Whether noise may have narrowed a hole. That moves its centre too, and bends the angle."""
    cloud, rows = _space(findings.sample, side)
    if not isinstance(cloud, PointCloud):
        return False
    spread = np.sqrt(unrolled(cloud.points[rows], cloud.periods).var(axis=0).sum())
    return bool(bars[:, 1].min() < _CROWDED * spread)


def _condensed(findings: Findings, side: int, fewest: int) -> Findings | None:
    """One side alone on landmarks, if they show so many loops."""
    doubt = findings.doubt
    if not can_condense(findings.options) or (doubt and doubt.reason is _NO_CLASS[side]):
        return None
    options = replace(findings.options, denoise=True)
    found = loops_of(findings.sample.pairs, side, options, findings.machine)
    return found if found is not None and found.verdict(1).classes >= fewest else None


def _space(sample: Sample, side: int) -> tuple[Cloud, Integers]:
    return (sample.target, sample.target_rows) if side else (sample.cloud, sample.rows)


def _target(findings: Findings, action: ActionData, choice: Choice) -> Side:
    """Its angles turn along the images of the source's cycles as the matrix says. A saved result
    holds those images, while the target's own cycles would have to be computed again."""
    if action.rank == len(action.matrix):
        with suppress(TooFine):
            return _fitted(findings, 1, action.images, action.target_bars, turns=action.matrix)
    return _fitted(findings, 1, findings.basis_cycles(1, "target", choice), action.target_bars)


def _without_action(findings: Findings, side: int, choice: Choice) -> Side | None:
    count, scale = choice.counts[side], choice.scales[side]
    is_chosen = count is not None or scale is not None
    # Landmarks that confirmed nothing are only the nearest miss, and their loops may be chance.
    is_sound = findings.sample.condensation is None and findings.verdict(1).reason != _LACKS[side]
    cycles = findings.basis_cycles(1, SIDES[side], choice) if is_chosen or is_sound else ()
    bars = findings.persistence(1, SIDES[side]) if cycles else np.empty((0, 2))
    if scale is not None:
        bars = bars[(bars[:, 0] <= scale) & (scale < bars[:, 1])]
    bars = bars[: len(cycles)]
    could_be_better = not is_chosen and (not cycles or _is_crowded(findings, side, bars))
    if could_be_better and (found := _condensed(findings, side, len(cycles))):
        return find_side(found, 0, Choice())
    return _fitted(findings, side, cycles, bars, is_free=True) if cycles else None


def _fitted(
    findings: Findings,
    side: int,
    cycles: Sequence[Chain],
    bars: Floats,
    is_free: bool = False,
    turns: Integers | None = None,
) -> Side:
    """By default, each angle turns once along one cycle and not along the others."""
    turns = np.eye(len(cycles), dtype=np.int64) if turns is None else turns
    sample = findings.sample
    cloud, rows = _space(sample, side)
    death = min(float(bars[:, 1].min()), findings.options.max_radius or np.inf)
    chart = (
        fit_chart(cloud, rows, cycles, turns, death, findings.machine.threads) if cycles else None
    )
    if chart is None:
        raise TooFine(
            f"The loops of the {SIDES[side]} are too small, or close too late, to carry phases. "
            "Choose fewer with count (--count)."
        )
    fitted = sample.fitted[side]
    return Side(make_protractor(chart, len(turns), fitted, cloud, rows, is_free), sample)
