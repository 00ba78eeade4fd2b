"""Why an action is tentative or missing, and what to try: only what can work on this sample."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from eigenflow.inference.action import Verdict
from eigenflow.inference.objections import STRAY_SHARE, Flaw, find_flaw, is_contradicted
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.need import can_condense
from eigenflow.pipeline.search import FEWEST_ROWS
from eigenflow.reasons import Doubt, Reason
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.origin import has_returns
from eigenflow.views.text.notation import capitalised, named_rows, noun, radius
from eigenflow.views.text.sentences import describe_obstacles

_TORN = (None, Reason.STRETCHED, Reason.NOT_IN_DOMAIN)
_UNREADABLE = (Reason.NOT_INTEGRAL, Reason.MIXED, Reason.APART)
_SIDES = {Reason.NO_CLASS: "source", Reason.NO_TARGET_CLASS: "target"}
_CONDENSE = "Leave out denoise=False (--no-denoise), so that noise is averaged away first."
_WIDEN = "Nothing beyond max_radius (--max-radius) was examined: raise it, or leave it out."
_LESS_NOISE = "It takes less noise, or columns that determine the image."
_ORBIT = "Those of a periodic orbit are a few clusters, which dims=0 (--dims 0) would show."
_STEEP = "either the map jumps, or it is too steep for this sample"
_MORE_POINTS = "More points where it changes fastest would tell which."
_MORE_LANDMARKS = "More landmarks (--landmarks) would tell which."
# The cause and the remedy. {name} is the kind of hole.
_DOUBTS = {
    Reason.FEW_ROWS: ("no {name} stands out in so few rows", "It takes a few dozen."),
    Reason.NO_SOURCE_CLASS: ("no {name} stands out{where}, even with nearby rows averaged",),
    Reason.NO_TARGET_CLASS: ("no {name} stands out in the target, even with nearby rows averaged",),
    Reason.UNCLEAR_CLASSES: (
        "the rows leave open how many {name}s there are: one may be a chance hole",
        "More rows, or less noise, would tell.",
    ),
    Reason.PASSED_ONCE: (
        "the rows go round this loop too few times to tell it from one that any wandering curve "
        "may make",
        "A longer recording would tell whether it comes back.",
    ),
    Reason.RESTS: (
        "the loop is only that of single events, which make one whenever they come",
        "If they keep a pace, a longer recording would show it.",
    ),
    Reason.FADING: ("the rhythm often fades to nothing, and so leaves no hole",),
    Reason.FEW_TURNS: ("there are too few turns to tell the rhythm from chance",),
    Reason.UNRELATED: (
        "the {images} unrelated to the {points}, as if the rows were shuffled",
        "If you expect a map, check that the rows of the two sides are in the same order.",
    ),
    Reason.SCATTERED: ("the {images} only loosely tied to the {points}", _LESS_NOISE),
    Reason.PASSES_DIFFER: (
        "the {images} no function of the {points}: one place leads elsewhere at each visit",
    ),
    Reason.HALVES_DIFFER: ("two halves of the rows give different answers",),
    Reason.STRANDS_MERGE: (
        "a side repeats only after several turns, and the map does not hold over all of them",
    ),
}


@dataclass(frozen=True)
class Advice:
    cause: str = ""  # a clause; empty where the verdict's own reason says it
    remedy: Sequence[str] = ()

    @property
    def sentences(self) -> list[str]:
        return [f"{capitalised(self.cause)}."] * bool(self.cause) + list(self.remedy)


def advice(findings: Findings, verdict: Verdict) -> Advice:
    action = verdict.action
    if action is not None and action.confirmed:
        return Advice()
    if verdict.reason is Reason.NONE_AT_SCALE:
        return Advice(remedy=["Choose a scale near the start of a long bar."])
    if verdict.reason is Reason.NOT_AT_SCALE:
        return Advice(remedy=["Leave the scale out, and one is found."])
    if verdict.dim and findings.doubt is not None:
        return _for_doubt(findings, verdict, findings.doubt)
    if verdict.reason in _TORN:
        told = _for_left_out(findings, verdict) or _for_images(findings, verdict)
        if action is None or is_contradicted(action, findings.sample):
            return told
        return replace(told, remedy=[*describe_obstacles(action), *told.remedy])
    if verdict.reason in _SIDES:
        return Advice(remedy=[_for_no_class(findings, verdict.dim, _SIDES[verdict.reason])])
    if verdict.reason not in _UNREADABLE:
        return Advice()
    if findings.options.max_radius is not None:
        return Advice(remedy=[_WIDEN])
    fewer = f"fewer {noun(verdict.dim)}s with count (--count), or " * (verdict.classes > 1)
    return Advice(remedy=[f"Try {fewer}another radius with scale (--scale)."])


def _for_doubt(findings: Findings, verdict: Verdict, doubt: Doubt) -> Advice:
    options = findings.options
    if doubt.reason in (Reason.JUMP, Reason.TORN):
        where = f" near {named_rows(doubt.rows.tolist())}" * bool(len(doubt.rows))
        dropped = "the rows that were dropped are no strays: " * bool(options.trim)
        remedy = "More rows where it changes fastest, or less noise, would tell which."
        return Advice(
            f"{dropped}the map jumps{where}, or is too steep for this sample",
            [remedy if options.landmarks is None else _MORE_LANDMARKS],
        )
    origin, count = findings.sample.origin, len(findings.sample.pairs.rows)
    is_sampled = has_returns(origin)
    if is_sampled and doubt.reason is Reason.FEW_ROWS:
        return Advice(f"it takes a few dozen returns, and the series has {count}")
    if is_sampled and doubt.reason is Reason.NO_SOURCE_CLASS:
        return Advice(
            f"the returns enclose no {noun(verdict.dim)}", [_ORBIT] * (0 not in options.dims)
        )
    cause, *remedies = _DOUBTS.get(doubt.reason, ("",))
    words = {"points": "points", "images": "images are", "where": ""}
    if not findings.is_self_map:
        words = {"points": "source", "images": "target is", "where": " in the source"}
    if findings.sample.pairs.is_series and doubt.reason in (Reason.UNRELATED, Reason.SCATTERED):
        remedies = []  # time has fixed the order of the rows, and what an image is
    return Advice(cause.format(name=noun(verdict.dim), **words), remedies)


def _for_no_class(findings: Findings, dim: int, side: str) -> str:
    count = "target_count" if side == "target" else "count"
    flag = f"--{count.replace('_', '-')}"
    if not dim:
        return f"If you expect some, say how many with {count} ({flag})."
    if findings.options.max_radius is not None:
        return _WIDEN
    bars = findings.bars(dim, side)
    # Only a period lends a bar without end, and it is born at half the gap that it crosses.
    if dim == 1 and len(gaps := 2 * bars[np.isinf(bars[:, 1]), 0]):
        return (
            f"The angles leave a gap of {radius(gaps.min())} in their period, too wide to show "
            "that they go round."
        )
    if not len(bars):
        return "The points enclose no hole of this kind, of any size."
    if _could_condense(findings):
        return f"If you expect one, noise may hide it. {_CONDENSE}"
    return f"If you expect one, try more points, or take the likeliest with {count}=1 ({flag} 1)."


def _for_left_out(findings: Findings, verdict: Verdict) -> Advice | None:
    """Where the obstacle may lie in the rows or radii that an option left out."""
    options, sample, action = findings.options, findings.sample, verdict.action
    blocking = sample.rows[:0] if action is None else action.blocking_rows
    if np.isin(blocking, sample.trimmed).any():
        return Advice(f"the rows that were dropped are no strays: {_STEEP}", [_MORE_POINTS])
    if options.max_radius is not None and (action is None or np.isinf(action.target_bars).any()):
        return Advice(remedy=[_WIDEN])
    if options.landmarks is not None and len(sample.rows) == options.landmarks:
        cause = "either the map jumps, or the landmarks are too few to follow it"
        return Advice(cause, [_MORE_LANDMARKS])
    return None


def _for_images(findings: Findings, verdict: Verdict) -> Advice:
    sample, action = findings.sample, verdict.action
    flaw = find_flaw(sample, action, _class_size(findings, verdict), findings.machine.threads)
    if flaw == Flaw.STEEP:
        return Advice(_STEEP, [_MORE_POINTS])
    share = f"{findings.options.trim + STRAY_SHARE:.3g}"
    cause = "a few lone images are far from those of their neighbours"
    remedy = f"If they are faulty readings, trim={share} (--trim {share}) drops them."
    if flaw == Flaw.SCATTER or (action is not None and is_contradicted(action, sample)):
        cause = "the images of nearby points scatter, as if noisy or no function of the points"
        remedy = _LESS_NOISE
    return Advice(cause, [_CONDENSE if _could_condense(findings) else remedy])


def _could_condense(findings: Findings) -> bool:
    options = findings.options
    has_rows = len(findings.sample.pairs.rows) >= FEWEST_ROWS
    would_condense = can_condense(replace(options, denoise="auto"))
    return options.denoise is False and has_rows and would_condense


def _class_size(findings: Findings, verdict: Verdict) -> float:
    """The radius at which the first of the target's classes is filled in."""
    if verdict.action is not None:
        bars = verdict.action.target_bars
    else:
        count = verdict.classes if findings.is_self_map else 1
        bars = findings.persistence(verdict.dim, "target")[:count]
    size = min(bars[:, 1].min(initial=np.inf), findings.options.max_radius or np.inf)
    target = findings.sample.target
    if isinstance(target, PointCloud) and target.periods.any():
        size = min(size, target.periods[target.periods > 0].min() / 4)
    return float(size)
