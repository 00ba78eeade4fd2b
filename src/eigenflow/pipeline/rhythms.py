"""The rhythms of a series, or of two, and the findings on their waves."""

from dataclasses import replace

import numpy as np

from eigenflow.judge.case import Case
from eigenflow.judge.rhythms import MOST, judge_rhythms, rules_out_loops
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.search import Search
from eigenflow.proposals.rhythm.pairs import ring, unit_waves, wave_pairs
from eigenflow.proposals.shapes import Drawn, landmark_map
from eigenflow.sample.choosing import drawn
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.signal import Kind, Signal
from eigenflow.version import VERSION

_ROWS_DRAWN = 4000  # a hundred for each landmark


def with_rhythms(pairs: Pairs, options: Options, machine: Machine) -> Pairs:
    """A source that is a clock names the periods to look for in the target."""
    if pairs.rhythms or not pairs.signals or 1 not in options.dims:
        return pairs
    machine.begin("rhythms")
    source = judge_rhythms(pairs.signals[0])
    near = [each.period for each in source.found if _is_angle(pairs.signals[0])]
    return replace(
        pairs, rhythms=(source, *(judge_rhythms(s, near, True) for s in pairs.signals[1:]))
    )


def has_waves(pairs: Pairs) -> bool:
    return any(_waves(pairs))


def waves_come_first(pairs: Pairs, options: Options) -> bool:
    """Delays come first if the caller chose them, or asks what a wave cannot tell. So too if the
    rhythm leaves room for them to show more, or is all but a loop."""
    asks_more = options.dims != (1,) or options.landmarks or options.max_radius or options.trim
    if (
        asks_more
        or not all(pairs.chosen)
        or any(map(_is_angle, pairs.signals[:1] * pairs.is_self_map))
    ):
        return False
    if not pairs.is_self_map:
        return all(each.are_loops or not each.found for each in pairs.rhythms)
    rhythms = pairs.rhythms[0]
    if rhythms.are_loops:
        return rhythms.share > MOST or len(pairs.signals[0].periods) == 1
    return rules_out_loops(rhythms)


def wave_findings(pairs: Pairs, options: Options, machine: Machine) -> Findings | None:
    """None if a side that keeps its own points confirms nothing with the wave of the other."""
    proposed = wave_pairs(pairs, _waves(pairs))
    if not len(proposed.rows):
        return None
    machine.begin("landmarks")
    if not all(proposed.waves):
        trials = Search(pairs, proposed, options, machine).trials()
        return next((each for each in trials if each.doubt is None), None)

    signal, rows = pairs.signals[0], drawn(proposed.rows, _ROWS_DRAWN, options.seed)
    places = signal.by_row(np.arange(len(signal.rows), dtype=np.float64), len(pairs.cloud))
    samples = places[rows].astype(np.int64)
    later, step = np.random.default_rng(options.seed).random(len(rows)), pairs.origin.get("step", 0)
    points = unit_waves(pairs.rhythms[0], samples, later)
    images = unit_waves(pairs.rhythms[-1], samples + step, later)
    clouds = [PointCloud(each, np.zeros(each.shape[1])) for each in (points, images)]
    source = target = ring(Drawn(proposed, rows, clouds[0]), pairs, options, machine)
    if not pairs.is_self_map:
        target = ring(Drawn(proposed, rows, clouds[1], True), pairs, options, machine)
    mapping = landmark_map(pairs, source, target, clouds[1], 1, machine.threads)
    order = np.argsort(rows)
    case = Case(mapping, options, rows[order], points[order], images[order])
    findings = Findings(VERSION, mapping.sample, options, machine, case=case)
    return findings if findings.doubt is None else findings.with_doubt(findings.doubt)


def _waves(pairs: Pairs) -> tuple[bool, bool]:
    """Beside another series, an angle is its own loop."""
    if not pairs.rhythms:
        return False, False
    marks = [
        rhythms.kind is not Kind.NONE and (pairs.is_self_map or not _is_angle(signal))
        for rhythms, signal in zip(pairs.rhythms, pairs.signals, strict=True)
    ]
    return marks[0], marks[-1]


def _is_angle(signal: Signal) -> bool:
    return bool(signal.periods.all())
