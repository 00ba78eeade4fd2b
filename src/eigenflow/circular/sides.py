"""The loops of the source or the target of a sample, and a protractor for them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.chain import Chain
from eigenflow.circular.chart import places_of
from eigenflow.circular.fitting import fit_chart
from eigenflow.circular.protractor import Protractor, make_protractor
from eigenflow.doubts import Fault
from eigenflow.errors import InputError
from eigenflow.examined import Examined
from eigenflow.findings import Findings
from eigenflow.inference.action import ActionData
from eigenflow.machine import Machine
from eigenflow.options import Choice, Options
from eigenflow.pipeline import loops_of
from eigenflow.prepare.condensing.need import can_condense
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import Sample
from eigenflow.sample.transform import unrolled

SIDES = ("source", "target")
# The radius of a hole, for the spread of the points. A clean circle has 1, and a clean torus 0.7.
_CROWDED = 0.5


class TooFine(InputError):
    """There are loops, but no phases for them."""


@dataclass(frozen=True)
class Side:
    protractor: Protractor
    sample: Sample  # in which the loops were found

    def of_points(self, pairs: Pairs, rows: Integers) -> Floats:
        return self.protractor(places_of(pairs.cloud, rows), len(pairs.fitted[0]))

    def of_images(self, pairs: Pairs, rows: Integers) -> Floats:
        places = pairs.images[rows]
        if places.ndim == 1:
            places = places_of(pairs.target, places.astype(np.int64))
        return self.protractor(places, len(pairs.fitted[1]))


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


def side_alone(pairs: Pairs, side: int, options: Options, machine: Machine) -> Side | None:
    """Of the loops of side 0 or 1, whatever the map."""
    found = loops_of(pairs, side, options, machine)
    if found is None:
        return None
    if found.sample.condensation is None and can_condense(options) and _is_crowded(found):
        condensed = loops_of(pairs, side, replace(options, denoise=True), machine)
        if condensed is not None and condensed.verdict(1).classes >= found.verdict(1).classes:
            found = condensed
    return find_side(found, 0, Choice())


def is_multiple_of_identity(matrix: Integers) -> bool:
    return np.array_equal(matrix, matrix[0, 0] * np.eye(len(matrix)))


def _is_crowded(findings: Findings) -> bool:
    """Whether noise may have narrowed a hole. That moves its centre too, and bends the angle."""
    cloud, action = findings.sample.cloud, findings.verdict(1).action
    assert isinstance(cloud, PointCloud) and action is not None
    spread = np.sqrt(unrolled(cloud.points[findings.sample.rows], cloud.periods).var(axis=0).sum())
    return bool(action.bars[:, 1].min() < _CROWDED * spread)


def _target(findings: Findings, action: ActionData, choice: Choice) -> Side:
    """Its angles turn along the images of the source's cycles as the matrix says. A saved result
    holds those images, while the target's own cycles would have to be computed again."""
    if action.rank == len(action.matrix):
        with suppress(TooFine):
            return _fitted(findings, 1, action.images, action.target_bars, turns=action.matrix)
    return _fitted(findings, 1, findings.basis_cycles(1, "target", choice), action.target_bars)


def _without_action(findings: Findings, side: int, choice: Choice) -> Side | None:
    """Unless the caller chose the loops, they are looked for afresh, with no map to spoil them."""
    count, scale = choice.counts[side], choice.scales[side]
    if count is None and scale is None and can_condense(findings.options):
        doubt = findings.doubt if isinstance(findings, Examined) else None
        has_classes = side or findings.verdict(1).classes
        if not has_classes and doubt and doubt.fault is Fault.NO_SOURCE_CLASS:
            return None
        return side_alone(findings.sample.pairs, side, findings.options, findings.machine)
    cycles = findings.basis_cycles(1, SIDES[side], choice)
    if not cycles:
        return None
    bars = findings.persistence(1, SIDES[side])
    if scale is not None:
        bars = bars[(bars[:, 0] <= scale) & (scale < bars[:, 1])]
    return _fitted(findings, side, cycles, bars[: len(cycles)], is_free=True)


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
    cloud, rows = ((sample.cloud, sample.rows), (sample.target, sample.target_rows))[side]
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
