"""A cycle and its image, with the captions that say how they are related."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from eigenflow.chain import Chain
from eigenflow.inference.action import ActionData
from eigenflow.pipeline.findings import Findings
from eigenflow.views.scene.bar_groups import signed_text, span_text
from eigenflow.views.scene.phase_views import PhaseStory
from eigenflow.views.scene.short_loops import short_loops
from eigenflow.views.text import notation

_MOST_TERMS = 4


@dataclass(frozen=True)
class Exhibit:
    cycle: Chain
    image: Chain
    name: str  # of the cycle
    equals: str = ""  # the class of the image, where it is known
    directed: bool = True  # False modulo 2, where a simplex is its own opposite
    tentative: bool = False  # whether `equals` comes from an action that is not confirmed
    among: int = 1  # how many classes that action has


def class_noun(dim: int) -> str:
    # A class of dimension 0 may be the difference of two clusters.
    return notation.noun(dim) if dim else "0-cycle"


def class_exhibits(
    action: ActionData, indices: Iterable[int], story: PhaseStory | None = None
) -> list[Exhibit]:
    """Some of the classes on which the action was read. Its phases give short loops in them."""
    pairs = dict(enumerate(zip(action.cycles, action.images, strict=True)))
    if story is not None:
        pairs |= short_loops(story.data, action)
    return [_class_exhibit(action, index, *pairs[index]) for index in indices]


def _class_exhibit(action: ActionData, index: int, cycle: Chain, image: Chain) -> Exhibit:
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
    return Exhibit(cycle, image, name, total, tentative=not action.confirmed, among=columns)


def image_title(exhibit: Exhibit) -> str:
    if not exhibit.equals:
        return "Its image"
    return f"Its image: {exhibit.equals}" + " (tentative)" * exhibit.tentative


def bar_cycle_name(findings: Findings, birth: float, death: float) -> str:
    return f"the cycle of the bar {span_text(birth, death, findings.options.max_radius)}"


def eigenvector_text(t: int, prime: int) -> str:
    return f"{signed_text(t)} × the cycle (mod {prime})"
