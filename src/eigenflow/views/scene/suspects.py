"""The rows at which an answer failed, and where they and their images lie."""

from dataclasses import dataclass, replace

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.inference.action import Verdict
from eigenflow.inference.objections import is_contradicted
from eigenflow.pipeline.findings import Findings
from eigenflow.reasons import Reason
from eigenflow.sample.sample import Sample
from eigenflow.views.scene.frame import Frame
from eigenflow.views.scene.sides import measured_images, measured_points
from eigenflow.views.text import notation

# The rows of the other faults lie all over the sample, and a mark on each would show nothing.
_LOCAL_FAULTS = (Reason.JUMP, Reason.TORN)
_MOST_MARKED = 2000


@dataclass(frozen=True)
class Suspects:
    rows: Integers  # some or all, the worst first
    label: str


def as_told(findings: Findings, verdict: Verdict) -> Verdict:
    """Without an action that many rows contradict, as the summary has it."""
    if verdict.action is not None and is_contradicted(verdict.action, findings.sample):
        return replace(verdict, action=None)
    return verdict


def suspects_of(findings: Findings, verdict: Verdict) -> Suspects | None:
    action = verdict.action
    doubt = findings.doubt if verdict.dim else None
    if action is not None and action.confirmed:
        return None
    if doubt is not None and doubt.reason in _LOCAL_FAULTS and len(doubt.rows):
        rows, where = doubt.rows, "at a jump or a steep place"
    elif action is not None and len(action.blocking_rows):
        rows, where = action.blocking_rows, "in the way"
    else:
        return None
    return Suspects(rows[:_MOST_MARKED], f"{notation.counted(len(rows), 'row')} {where}")


def suspect_points(sample: Sample, frame: Frame, rows: Integers) -> Floats:
    """Where the exact method saw them, or else where they were measured."""
    took_part = sample.images[rows, None] >= 0
    return np.where(took_part, frame.coordinates[rows], measured_points(sample, frame, rows))


def suspect_images(sample: Sample, frame: Frame, rows: Integers) -> Floats:
    images = sample.images[rows]
    measured = measured_images(sample, frame, rows)
    return np.where(images[:, None] >= 0, frame.coordinates[images], measured)
