"""What condensing did, in sentences and as JSON values."""

from typing import Any

import numpy as np

from eigenflow.inference.action import Verdict
from eigenflow.pipeline.findings import Findings
from eigenflow.sample.condensation import Condensation
from eigenflow.sample.transform import Transform
from eigenflow.views.text.notation import counted, noun, percent, radius

_BENDS = {"none": "", "root": "square roots of the ", "log": "logarithms of the "}


def describe_condensing(findings: Findings, verdict: Verdict) -> list[str]:
    """What was done to the rows, if the action is of a condensed sample."""
    sample, condensation = findings.sample, findings.sample.condensation
    if condensation is None:
        return _unseen(verdict)
    total, drawn = len(sample.pairs.rows), condensation.drawn
    rows = f"The {total:,} rows" if drawn == total else f"{drawn:,} rows drawn from {total:,}"
    source, target = _coordinates(condensation)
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
        share = percent(verdict.agreement)
        sentences.append(f"Of the rows that the map had not seen, {share} bore it out.")
    return sentences + _unseen(verdict)


def _unseen(verdict: Verdict) -> list[str]:
    if not (verdict.dim and verdict.action and verdict.action.confirmed):
        return []
    if verdict.unseen_jump is None:
        return ["A jump of a third of the way round, or more under noise, could have gone unseen."]
    return [f"A jump of up to {verdict.unseen_jump:.2f} of a turn could have gone unseen."]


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
        "coordinates": _coordinates(condensation)[0],
        "resolution": condensation.resolutions[0],
    }
    if sample.is_self_map:
        return facts
    return facts | {
        "target_landmarks": len(sample.target_rows),
        "target_coordinates": _coordinates(condensation)[1],
        "target_resolution": condensation.resolutions[1],
        "of_mean_images": condensation.of_mean_images,
    }


def _coordinates(condensation: Condensation) -> list[str]:
    sides = zip(condensation.frames, condensation.pairs.waves, strict=True)
    return [
        "the local wave at unit level" if is_wave else _frame(frame) for frame, is_wave in sides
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
