"""An action, or the lack of one, in sentences for someone who has not seen the paper."""

import math
from collections.abc import Sequence

from eigenflow.inference.action import ActionData, Verdict
from eigenflow.reasons import Reason
from eigenflow.views.text import notation
from eigenflow.views.text.kinds import kind
from eigenflow.views.text.notation import capitalised, counted, interval, joined, noun

_MOST_ROWS_OF_MATRIX = 3  # in the short answer
# As the record gives them.
CAUSES = {
    Reason.NO_CLASS: "no class stands out from the noise",
    Reason.NO_TARGET_CLASS: "no class of the target stands out from the noise",
    Reason.NONE_AT_SCALE: "no class is alive at that scale and outlives the shift",
    Reason.NOT_AT_SCALE: "the classes cannot be read at that scale",
    Reason.NOT_INTEGRAL: "there is no integer matrix on these classes",
    Reason.STRETCHED: (
        "the map stretches nearby points so far that the classes are filled in before "
        "their images can be read"
    ),
    Reason.MIXED: "the map mixes the classes with noise at every scale",
    Reason.APART: "the classes are never all alive at one scale",
    Reason.NOT_IN_DOMAIN: (
        "the map is not continuous along the classes at any scale at which they live"
    ),
}
# Where the record's words would say too much, or too little, to a reader.
_TORN = "nearby points have images so far apart that the map cannot be followed"
_PLAIN_CAUSES = {
    Reason.NO_CLASS: "no class stands out",
    Reason.NO_TARGET_CLASS: "no class stands out in the target",
    Reason.STRETCHED: _TORN,
    Reason.NOT_IN_DOMAIN: _TORN,
    Reason.NOT_INTEGRAL: "no matrix of whole numbers describes the map on these classes",
    Reason.NONE_AT_SCALE: "no class lasts long enough at that scale for its image to be read",
    Reason.MIXED: "the images cannot be told from noise",
    Reason.APART: "they are too unlike in size to be read together",
}


def describe_action(
    action: ActionData, preparation: Sequence[str] = (), advice: Sequence[str] = ()
) -> list[str]:
    """The answer with its verdict, how it was come by, what stands in its way, and the algebra."""
    verdict = "Confirmed" if action.confirmed else "Tentative, and perhaps false"
    return [
        f"{verdict}: the map {kind(action)}.",
        *preparation,
        *(advice or describe_obstacles(action)),
        f"{capitalised(_invariant(action))}, {_radii(action)}.",
        _algebra(action),
    ]


def describe_obstacles(action: ActionData) -> list[str]:
    rows = action.blocking_rows.tolist()
    return [f"In the way: {notation.named_rows(rows)}."] if rows else []


def describe_matrix(action: ActionData) -> list[str]:
    """The figure of the answer, where no degree has given it."""
    if action.degree is not None or not action.dim:
        return []
    if max(action.matrix.shape) > _MOST_ROWS_OF_MATRIX:
        return [f"It has {_invariant(action)}."]
    return [f"Its matrix is {notation.matrix(action.matrix)}, with {_invariant(action)}."]


def describe_contradiction(action: ActionData, rows: int, advice: Sequence[str]) -> list[str]:
    """In place of an action that many of the rows block."""
    return [
        f"No reliable answer for {_classes(action.dim, len(action.bars))}: "
        f"{len(action.blocking_rows):,} of {rows:,} rows contradict the best reading.",
        *advice,
        "That reading is kept as a tentative action, in action() and --json; do not rely on it.",
    ]


def brief(action: ActionData | None) -> str:
    """A few words that tell one action from another."""
    return "no action" if action is None else f"{_invariant(action)}: the map {kind(action)}"


def describe_absence(verdict: Verdict, cause: str = "") -> str:
    """Why there is no action. Without a cause, the verdict's reason is given."""
    name, reason = noun(verdict.dim), verdict.reason or Reason.NO_CLASS
    plain = _PLAIN_CAUSES.get(reason, CAUSES[reason])
    plain = plain.replace("classes", f"{name}s").replace("class", name)
    if verdict.dim == 0 and reason == Reason.NO_CLASS:
        plain = "the points do not fall into separate clusters"
    has_subject = verdict.classes and reason is not Reason.NO_TARGET_CLASS
    subject = f" for {_classes(verdict.dim, verdict.classes)}" if has_subject else ""
    return f"No answer{subject}: {cause or plain}."


def describe_overruling(dim: int, chosen: int, significant: int) -> list[str]:
    """For classes that count or scale picked, and the rule would not have."""
    if chosen <= significant:
        return []
    return [
        f"You chose {counted(chosen, noun(dim))}, where {significant or 'none'} "
        f"stand{'s' * (significant < 2)} out from the noise; the verdict is on the map, and does "
        "not show that your choice is more than noise."
    ]


def describe_entropy(action: ActionData) -> list[str]:
    if not (action.confirmed and action.entropy_bound):
        return []
    return [
        f"The topological entropy is at least {notation.rounded_down(action.entropy_bound, 4)} "
        "nats, if the map is continuous on a compact manifold."
    ]


def describe_lefschetz(number: int) -> str:
    if not number:
        return "The Lefschetz number is 0, which leaves open whether any point stays in place."
    return (
        f"The Lefschetz number is {number}, so the map has a fixed point. This assumes a "
        "continuous map, and that the sample shows every piece and hole of its space."
    )


def _classes(dim: int, count: int) -> str:
    return f"the {noun(dim) if count == 1 else counted(count, noun(dim))}"


def _invariant(action: ActionData) -> str:
    if action.eigenvalues is not None:
        return notation.eigenvalues(action.eigenvalues)
    if action.degree is not None:
        return f"degree {action.degree}{' (up to sign)' if action.degree and action.dim else ''}"
    return f"rank {action.rank}"


def _radii(action: ActionData) -> str:
    """The action's own range, which a bar of its eigenvalue can outlast."""
    verb = "confirmed" if action.confirmed else "read"
    if math.isinf(action.end):
        return f"{verb} on all radii examined from {notation.radius(action.scale)}"
    return f"{verb} on radii {interval(action.scale, action.end)}"


def _algebra(action: ActionData) -> str:
    matrix = f"Matrix {notation.matrix(action.matrix)} in dimension {action.dim}"
    if action.charpoly is None:
        return f"{matrix}, of rank {action.rank}; each column is the image of a source class."
    blocks = [
        f"size {size} at {notation.eigenvalue(value)}"
        for value, size in action.jordan_blocks or ()
        if size > 1
    ]
    jordan = f"; Jordan block{'s' if len(blocks) > 1 else ''} of {joined(blocks)}" if blocks else ""
    return f"{matrix}; characteristic polynomial {notation.polynomial(action.charpoly)}{jordan}."
