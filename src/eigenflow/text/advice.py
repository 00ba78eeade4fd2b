"""What to try when an action is tentative or missing: only what can work on this sample."""

from dataclasses import replace

import numpy as np

from eigenflow.inference.action import Verdict
from eigenflow.inference.objections import STRAY_SHARE, Flaw, find_flaw, is_contradicted
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.need import can_condense
from eigenflow.pipeline.search import FEWEST_ROWS
from eigenflow.reasons import Reason
from eigenflow.sample.cloud import PointCloud
from eigenflow.text.condensing import describe_failure
from eigenflow.text.notation import radius
from eigenflow.text.sentences import describe_obstacles

_TORN = (None, Reason.STRETCHED, Reason.NOT_IN_DOMAIN)
_UNREADABLE = (Reason.NOT_INTEGRAL, Reason.MIXED, Reason.APART)
_SIDES = {Reason.NO_CLASS: "source", Reason.NO_TARGET_CLASS: "target"}
_CONDENSE = "Leave out denoise=False (--no-denoise), so that noise is averaged away first."
_WIDEN = "Nothing beyond max_radius (--max-radius) was examined: raise it, or leave it out."
_STEEP = (
    "Either the map jumps, or it is too steep for this sample. More points where it changes "
    "fastest would tell which."
)


def advice(findings: Findings, verdict: Verdict) -> list[str]:
    """What stands in the way, then a remedy. Empty where the reason alone names one."""
    action = verdict.action
    if action is not None and action.confirmed:
        return []
    if failure := describe_failure(findings, verdict):
        return failure
    if verdict.reason in _TORN:
        remedy = _for_left_out(findings, verdict) or _for_images(findings, verdict)
        if action is None or is_contradicted(action, findings.sample):
            return remedy
        return describe_obstacles(action) + remedy
    if verdict.reason in _SIDES:
        return _for_no_class(findings, verdict.dim, _SIDES[verdict.reason])
    if verdict.reason not in _UNREADABLE:
        return []
    if findings.options.max_radius is not None:
        return [_WIDEN]
    fewer = "fewer classes with count (--count), or " * (verdict.classes > 1)
    return [f"Try {fewer}another radius with scale (--scale)."]


def _for_no_class(findings: Findings, dim: int, side: str) -> list[str]:
    count = "target_count" if side == "target" else "count"
    flag = f"--{count.replace('_', '-')}"
    if not dim:
        return [f"If you expect some, say how many with {count} ({flag})."]
    if findings.options.max_radius is not None:
        return [_WIDEN]
    bars = findings.bars(dim, side)
    # Only a period lends a bar without end, and it is born at half the gap that it crosses.
    if dim == 1 and len(gaps := 2 * bars[np.isinf(bars[:, 1]), 0]):
        return [
            f"The angles leave a gap of "
            f"{radius(gaps.min())} in their period, too wide to show that they go round."
        ]
    if not len(bars):
        return ["The points enclose no hole of this kind at any radius."]
    if _could_condense(findings):
        return [f"If you expect one, noise may hide it. {_CONDENSE}"]
    return [
        f"If you expect one, try more points, or take the longest bar with {count}=1 ({flag} 1)."
    ]


def _for_left_out(findings: Findings, verdict: Verdict) -> list[str]:
    """Where the obstacle may lie in the rows or radii that an option left out."""
    options, sample, action = findings.options, findings.sample, verdict.action
    blocking = sample.rows[:0] if action is None else action.blocking_rows
    if np.isin(blocking, sample.trimmed).any():
        return [f"The rows that were dropped are no strays. {_STEEP}"]
    if options.max_radius is not None and (action is None or np.isinf(action.target_bars).any()):
        return [_WIDEN]
    if options.landmarks is not None and len(sample.rows) == options.landmarks:
        return [
            "Either the map jumps, or the landmarks are too few to follow it. More landmarks "
            "(--landmarks) would tell which."
        ]
    return []


def _for_images(findings: Findings, verdict: Verdict) -> list[str]:
    sample, action = findings.sample, verdict.action
    flaw = find_flaw(sample, action, _class_size(findings, verdict), findings.machine.threads)
    if flaw == Flaw.STEEP:
        return [_STEEP]
    if flaw == Flaw.SCATTER or (action is not None and is_contradicted(action, sample)):
        cause = "The images of nearby points scatter: they are noisy, or no function of the points."
        if _could_condense(findings):
            return [cause, _CONDENSE]
        return [cause, "It takes less noise, or columns that determine the image."]
    cause = "A few lone images are far from those of their neighbours."
    if _could_condense(findings):
        return [cause, _CONDENSE]
    share = f"{findings.options.trim + STRAY_SHARE:.3g}"
    return [cause, f"If they are faulty readings, trim={share} (--trim {share}) drops them."]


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
