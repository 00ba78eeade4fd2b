"""What condensing did, or why it gave no answer, in sentences and as JSON values."""

from typing import Any

import numpy as np

from eigenflow.inference.action import Verdict
from eigenflow.pipeline.findings import Findings
from eigenflow.reasons import Doubt, Reason
from eigenflow.sample.transform import Transform
from eigenflow.text.notation import counted, joined, noun, radius

_MOST_ROWS = 5
_BENDS = {"none": "", "root": "square roots of the ", "log": "logarithms of the "}


def describe_condensing(findings: Findings, verdict: Verdict) -> list[str]:
    """What was done to the rows, if the action is of a condensed sample."""
    sample, condensation = findings.sample, findings.sample.condensation
    if condensation is None:
        return _unseen(verdict)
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
    for side, width in zip(("source", "target"), condensation.pairs.smoothing, strict=True):
        if width and not (sample.is_self_map and side == "target"):
            whose = "The" if sample.is_self_map else f"The {side}'s"
            sentences.insert(0, f"{whose} rows were first smoothed in time, over {width:.2g} rows.")
    if verdict.agreement is not None:
        share = _percent(verdict.agreement)
        sentences.append(f"Of the rows that the map had not seen, {share} bore it out.")
    return sentences + _unseen(verdict)


def _unseen(verdict: Verdict) -> list[str]:
    if not (verdict.dim and verdict.action and verdict.action.confirmed):
        return []
    if verdict.unseen_jump is None:
        return ["A jump of a third of the way round, or more under noise, could have gone unseen."]
    return [f"A jump of up to {verdict.unseen_jump:.2f} of a turn could have gone unseen."]


def describe_failure(findings: Findings, verdict: Verdict) -> list[str]:
    """If condensing or the rows left out stood in the way: a cause, then at most one remedy."""
    doubt = findings.doubt
    if doubt is None or not verdict.dim:
        return []
    if findings.options.landmarks is not None and doubt.reason is not Reason.STRANDS_MERGE:
        return [
            "The rows between the landmarks contradict the landmarks' map.",
            "More landmarks (--landmarks) would tell whether it jumps or is only steep.",
        ]
    if doubt.reason in (Reason.JUMP, Reason.TORN, Reason.HALVES_DIFFER):
        return _for_places(findings, doubt)
    name, sample = noun(verdict.dim), findings.sample
    if doubt.reason is Reason.NO_SOURCE_CLASS:
        side = "The points show" if sample.is_self_map else "The source shows"
        shows = f"no {name} that stands clear of chance" if verdict.classes else f"no {name}"
        return [f"{side} {shows}, even with the noise averaged away."]
    return {
        Reason.FEW_ROWS: ["There are too few rows to average noise away; it takes a few dozen."],
        Reason.NO_TARGET_CLASS: [
            f"The target shows no {name}, even on average over nearby rows of the source."
        ],
        Reason.UNCLEAR_CLASSES: [
            f"The rows leave open how many {name}s there are, so an answer might hold for a part "
            "of the data only, or for a chance hole.",
            "More rows, or less noise, would tell.",
        ],
        Reason.UNRELATED: [
            "The images are unrelated to the points: shuffled rows would agree as well.",
            "If you expect a map, check that the rows of the two sides are in the same order.",
        ],
        Reason.SCATTERED: [
            "The images follow the points only loosely: too many land far from those of their "
            "neighbours.",
            "It takes less noise, or columns that determine the image.",
        ],
        Reason.PASSES_DIFFER: [
            "When the rows come back to a place, their images differ from the time before, so the "
            "image is no function of the point."
        ],
        Reason.PASSED_ONCE: [
            "The rows go round this loop too few times to tell it from one that any wandering "
            "curve may make.",
            "A longer recording would tell whether it comes back.",
        ],
        Reason.STRANDS_MERGE: [
            "A side repeats only after several turns, and a window that keeps those apart shows "
            "no such map. The short delays may have laid different states on each other."
        ],
    }[doubt.reason]


def condensing_record(findings: Findings) -> dict[str, Any]:
    sample, doubt = findings.sample, findings.doubt
    return {
        "condensed": sample.condensation and _facts(findings),
        "doubt": doubt and {"code": doubt.reason, "rows": doubt.rows},
    }


def _facts(findings: Findings) -> dict[str, Any]:
    sample, condensation = findings.sample, findings.sample.condensation
    assert condensation is not None
    facts = {
        "rows_drawn": condensation.drawn,
        "rows_set_aside": len(condensation.set_aside),
        "agreement": findings.agreement,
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


def _for_places(findings: Findings, doubt: Doubt) -> list[str]:
    rows = doubt.rows.tolist()
    where = f" near row{'s' * (len(rows) > 1)} {joined(rows, _MOST_ROWS)} (counted from 0)"
    options = findings.options
    if doubt.reason is Reason.HALVES_DIFFER:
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
    *earlier, transform = frame
    columns = "the square roots of each row's shares of activity"
    if transform.bend != "share":
        scaled = ", each at unit spread" * bool((transform.scale != 1).any())
        columns = f"the {_BENDS[transform.bend]}columns{scaled}"
    columns = _frame(tuple(earlier)) if earlier else columns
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
