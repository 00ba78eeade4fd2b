"""A cycle and its image, with the captions that say how they are related."""

from dataclasses import dataclass

import numpy as np

from eigenflow.chain import Chain
from eigenflow.drawing.bar_groups import signed_text
from eigenflow.drawing.frame import Frame, frame_of
from eigenflow.findings import Findings
from eigenflow.inference.action import ActionData
from eigenflow.sample.cloud import Cloud, period_of
from eigenflow.text import notation

_MOST_TERMS = 4


@dataclass(frozen=True)
class Exhibit:
    cycle: Chain
    image: Chain
    name: str  # of the cycle
    equals: str = ""  # the class of the image, where it is known
    directed: bool = True  # False modulo 2, where a simplex is its own opposite


def class_noun(dim: int) -> str:
    # A class of dimension 0 may be the difference of two clusters.
    return notation.noun(dim) if dim else "0-cycle"


def class_exhibit(action: ActionData, index: int) -> Exhibit:
    """One of the classes on which the action was read."""
    noun = class_noun(action.dim)
    rows, columns = action.matrix.shape
    target = noun if action.charpoly is not None else f"target {noun}"
    column = action.matrix[:, index]
    terms = [
        ("− " if column[row] < 0 else "+ ")
        + (f"{abs(column[row])} × " if abs(column[row]) > 1 or rows == 1 else "")
        + (f"{target} {row + 1}" if rows > 1 else f"the {target}")
        for row in np.flatnonzero(column)
    ]
    if len(terms) > _MOST_TERMS:
        terms[_MOST_TERMS:] = ["+ …"]
    total = " ".join(terms).removeprefix("+ ") or (f"0 × the {target}" if rows == 1 else "0")
    total = "−" + total[2:] if total.startswith("− ") else total
    if action.charpoly is None and action.degree:
        total = f"±{total.removeprefix('−')}"  # each space orients its class as it happens to
    name = f"{noun} {index + 1}" if columns > 1 else f"the {noun}"
    return Exhibit(action.cycles[index], action.images[index], name, total)


def image_title(exhibit: Exhibit) -> str:
    return f"Its image: {exhibit.equals}" if exhibit.equals else "Its image"


def eigenvector_text(t: int, prime: int) -> str:
    return f"{signed_text(t)} × the cycle (mod {prime})"


def can_embed(findings: Findings) -> bool:
    """Whether either space is a flat torus or a cylinder, which rolls up in three dimensions."""
    sample = findings.sample
    return _rolls_up(sample.cloud) or _rolls_up(sample.target)


def frames_of(
    findings: Findings, rooms: tuple[int | None, int | None], embed: bool
) -> tuple[Frame, Frame]:
    """Of two spaces, `embed` rolls up whichever can be."""
    sample = findings.sample
    rolled = [
        _rolls_up(cloud) or not can_embed(findings) for cloud in (sample.cloud, sample.target)
    ]
    source = side_frame(findings, "source", rooms[0], embed and rolled[0])
    if sample.is_self_map and rooms[0] == rooms[1]:
        return source, source
    return source, side_frame(findings, "target", rooms[1], embed and rolled[1])


def _rolls_up(cloud: Cloud) -> bool:
    return len(period_of(cloud) or ()) == 2


def side_frame(
    findings: Findings, side: str, room: int | None = None, embed: bool = False
) -> Frame:
    sample = findings.sample
    if side == "source":
        return frame_of(sample.cloud, sample.rows, room, embed)
    return frame_of(sample.target, sample.target_rows, room, embed)
