"""What condensing did, or why it gave no answer, in sentences and as JSON values."""

from typing import Any

import numpy as np

from eigenflow.doubts import Doubt, Fault
from eigenflow.examined import Examined
from eigenflow.findings import Findings
from eigenflow.inference.action import Verdict
from eigenflow.sample.sample import Sample
from eigenflow.sample.transform import Transform
from eigenflow.text.notation import counted, joined, noun, radius

_MOST_ROWS = 5
_BENDS = {"none": "", "root": "square roots of the ", "log": "logarithms of the "}


def describe_condensing(findings: Findings, verdict: Verdict) -> list[str]:
    """What was done to the rows, if the action is of a condensed sample."""
    sample, condensation = findings.sample, findings.sample.condensation
    if condensation is None:
        return []
    total, drawn = len(sample.pairs.rows), condensation.drawn
    rows = f"The {total:,} rows" if drawn == total else f"{drawn:,} rows drawn from {total:,}"
    source, target = map(_frame, condensation.frames)
    landmarks = f"{counted(len(sample.rows), 'landmark')} in {source}"
    limit = radius(condensation.resolutions[0], 2)
    if not sample.is_self_map:
        means = "images, as local means," if condensation.of_mean_images else "images"
        landmarks += f", and their {means} to {len(sample.target_rows):,} in {target}"
        limit += f" in the source, or {radius(condensation.resolutions[1], 2)} in the target,"
    aside = len(condensation.set_aside)
    strays = f"{counted(aside, 'row')} far from them {'was' if aside == 1 else 'were'} set aside"
    sentences = [
        f"{rows} were condensed to {landmarks}; {strays if aside else 'none was set aside'}.",
        f"No {noun(verdict.dim)} of radius below {limit} was looked for.",
    ]
    if condensation.agreement is not None:
        share = _percent(condensation.agreement)
        sentences.append(f"Of the rows that a forecast had not seen, {share} bore it out.")
    return sentences


def describe_failure(findings: Findings, verdict: Verdict) -> list[str]:
    """If condensing or the rows left out stood in the way: a cause, then at most one remedy."""
    doubt = _doubt_of(findings)
    if doubt is None or not verdict.dim:
        return []
    if findings.options.landmarks is not None and doubt.fault is not Fault.STRANDS_MERGE:
        return [
            "The rows between the landmarks contradict the landmarks' map.",
            "More landmarks (--landmarks) would tell whether it jumps or is only steep.",
        ]
    if doubt.fault in (Fault.JUMP, Fault.TORN, Fault.HALVES_DIFFER):
        return _for_places(findings, doubt)
    name, sample = noun(verdict.dim), findings.sample
    if doubt.fault is Fault.NO_SOURCE_CLASS:
        side = "The points show" if sample.is_self_map else "The source shows"
        shows = f"no {name} that stands clear of chance" if verdict.classes else f"no {name}"
        return [f"{side} {shows}, even with the noise averaged away."]
    return {
        Fault.FEW_ROWS: ["There are too few rows to average noise away; it takes a few dozen."],
        Fault.NO_TARGET_CLASS: [
            f"The target shows no {name}, even on average over nearby rows of the source."
        ],
        Fault.UNCLEAR_CLASSES: [
            f"The number of {name}s depends on how much the noise is smoothed, so an answer might "
            "hold for a part of the data only.",
            "More rows, or less noise, would tell.",
        ],
        Fault.UNRELATED: [
            "The images are unrelated to the points: shuffled rows would agree as well.",
            "If you expect a map, check that the rows of the two sides are in the same order.",
        ],
        Fault.SCATTERED: [
            "The images follow the points only loosely: too many land far from those of their "
            "neighbours.",
            "It takes less noise, or columns that determine the image.",
        ],
        Fault.PASSES_DIFFER: [
            "When the rows come back to a place, their images differ from the time before, so the "
            "image is no function of the point."
        ],
        Fault.PASSED_ONCE: [
            "The series passes round this loop only once or twice, on its way elsewhere, as any "
            "wandering curve may.",
            "A longer recording would tell whether it comes back.",
        ],
        Fault.STRANDS_MERGE: [
            "A side repeats only after several turns, and a window that keeps those apart shows "
            "no such map. The short delays may have laid different states on each other."
        ],
    }[doubt.fault]


def condensing_record(findings: Findings) -> dict[str, Any]:
    sample, doubt = findings.sample, _doubt_of(findings)
    return {
        "condensed": sample.condensation and _facts(sample),
        "doubt": doubt and {"code": doubt.fault, "rows": doubt.rows},
    }


def _facts(sample: Sample) -> dict[str, Any]:
    condensation = sample.condensation
    assert condensation is not None
    facts = {
        "rows_drawn": condensation.drawn,
        "rows_set_aside": len(condensation.set_aside),
        "agreement": condensation.agreement,
        "landmarks": len(sample.rows),
        "coordinates": _frame(condensation.frames[0]),
        "resolution": condensation.resolutions[0],
    }
    if sample.is_self_map:
        return facts
    return facts | {
        "target_landmarks": len(sample.target_rows),
        "target_coordinates": _frame(condensation.frames[1]),
        "target_resolution": condensation.resolutions[1],
        "of_mean_images": condensation.of_mean_images,
    }


def _doubt_of(findings: Findings) -> Doubt | None:
    return findings.doubt if isinstance(findings, Examined) else None


def _for_places(findings: Findings, doubt: Doubt) -> list[str]:
    rows = doubt.rows.tolist()
    where = f" near row{'s' * (len(rows) > 1)} {joined(rows, _MOST_ROWS)} (counted from 0)"
    options = findings.options
    if doubt.fault is Fault.HALVES_DIFFER:
        return ["Two halves of the rows give different answers.", "More rows would tell."]
    dropped = "The rows that were dropped are no strays: the" if options.trim else "The"
    return [
        f"{dropped} map jumps{where * bool(rows)}, or is too steep for this sample.",
        "More rows where it changes fastest, or less noise, would tell which.",
    ]


def _frame(frame: tuple[Transform, ...]) -> str:
    """Such as "3 principal components of the square roots of the columns"."""
    if not frame:
        return "the columns as given"
    (transform,) = frame
    columns = "the square roots of each row's shares of activity"
    if transform.bend != "share":
        scaled = ", each at unit spread" * bool((transform.scale != 1).any())
        columns = f"the {_BENDS[transform.bend]}columns{scaled}"
    if transform.axes is None:
        return columns
    kind = "principal component" if transform.anchors is None else "smooth mode"
    if transform.anchors is None and not np.isclose(np.linalg.norm(transform.axes[:, 0]), 1):
        columns += ", with the first shrunk to the second"
    of = "" if transform.anchors is None else "the graph of nearest rows in "
    return f"{counted(transform.axes.shape[1], kind)} of {of}{columns}"


def _percent(share: float) -> str:
    """Rounded down, so that 100% means all."""
    return f"{int(100 * share)}%"
