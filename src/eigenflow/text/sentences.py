"""An action, or the lack of one, in sentences for someone who has not seen the paper."""

import math
from collections.abc import Sequence

from eigenflow.inference.action import ActionData, Verdict
from eigenflow.reasons import Reason
from eigenflow.text import notation
from eigenflow.text.kinds import kind
from eigenflow.text.notation import capitalised, interval, joined, noun

_MOST_ROWS = 5
_TRIM = "Try trim=0.03 (--trim 0.03) to drop the worst points, or a denser sample."
_FEWER = "Try fewer classes with count (--count), or another radius with scale (--scale)."
_DENSER = (
    "Either the map is not continuous, or the sample is too sparse for it: try more points, or "
    "trim=0.03 (--trim 0.03) if a few images are wrong."
)
CAUSES = {
    Reason.NO_CLASS: ("no class stands out from the noise"),
    Reason.NO_TARGET_CLASS: ("no class of the target stands out from the noise"),
    Reason.NONE_AT_SCALE: ("no class is alive at that scale and outlives the shift"),
    Reason.NOT_AT_SCALE: ("the classes cannot be read at that scale"),
    Reason.NOT_INTEGRAL: (
        "two primes give different answers, so there is no integer matrix on these classes"
    ),
    Reason.STRETCHED: (
        "the map stretches nearby points so far that the classes are filled in before "
        "their images can be read"
    ),
    Reason.MIXED: ("the map mixes the classes with noise at every scale"),
    Reason.APART: ("the classes are never all alive at one scale"),
    Reason.NOT_IN_DOMAIN: (
        "the map is not continuous along the classes at any scale at which they live"
    ),
}
_REMEDIES = {
    Reason.NO_CLASS: (
        "If you expect one, try more points, or take the longest bar with count=1 (--count 1)."
    ),
    Reason.NO_TARGET_CLASS: (
        "If you expect one, take its longest bar with target_count=1 (--target-count 1)."
    ),
    Reason.NONE_AT_SCALE: "Choose a scale near the start of a long bar.",
    Reason.NOT_AT_SCALE: "Leave the scale out, and one is found.",
    Reason.NOT_INTEGRAL: "The space may have torsion; compare the diagrams for several primes.",
    Reason.STRETCHED: _DENSER,
    Reason.NOT_IN_DOMAIN: _DENSER,
    Reason.MIXED: _FEWER,
    Reason.APART: _FEWER,
}


def describe_action(
    action: ActionData,
    radii: tuple[float, float] | None = None,
    condensing: Sequence[str] = (),
    advice: Sequence[str] = (),
) -> list[str]:
    """The answer, the trust in it, and the algebra. `radii` replace the action's in the answer."""
    span = interval(*(radii or (action.scale, action.end)))
    return [
        f"{capitalised(_invariant(action))} on radii {span}: the map {kind(action)}.",
        _trust(action),
        *condensing,
        *(advice or ([] if action.confirmed else [_TRIM])),
        _algebra(action),
    ]


def brief(action: ActionData | None) -> str:
    """A few words that tell one action from another."""
    return "no action" if action is None else f"{_invariant(action)}: the map {kind(action)}"


def describe_absence(verdict: Verdict, advice: Sequence[str] = ()) -> list[str]:
    """Why there is no action, and what to try."""
    name = noun(verdict.dim)
    found = {0: f"{name}s", 1: f"the {name}"}.get(verdict.classes, f"the {verdict.classes} {name}s")
    reason = verdict.reason or Reason.NO_CLASS
    plain = CAUSES[reason].replace("classes", f"{name}s").replace("class", name)
    if verdict.dim == 0 and reason == Reason.NO_CLASS:
        plain = "the points do not fall into separate clusters"
    return [
        f"No action on {found} (dimension {verdict.dim}): {plain}.",
        *(advice or [_REMEDIES[reason]]),
    ]


def describe_entropy(action: ActionData) -> list[str]:
    if not action.entropy_bound:
        return []
    return [
        f"The topological entropy is at least {action.entropy_bound:.4g}, if "
        f"{'' if action.confirmed else 'this action holds and '}the map is continuous on a "
        "compact manifold."
    ]


def describe_lefschetz(number: int, confirmed: bool) -> str:
    outcome = "so the map has a fixed point" if number else "which forces no fixed point"
    return (
        f"The Lefschetz number is {number}, {outcome}. This assumes a continuous map of a compact "
        f"space with no other classes{'' if confirmed else ', and that what is tentative holds'}."
    )


def _invariant(action: ActionData) -> str:
    if action.eigenvalues is not None:
        return notation.eigenvalues(action.eigenvalues)
    if action.degree is not None:
        return f"degree {action.degree}{' (up to sign)' if action.degree and action.dim else ''}"
    return f"rank {action.rank}"


def _trust(action: ActionData) -> str:
    if action.confirmed:
        start, end = notation.ends(action.scale, action.end)
        reach = "on" if math.isinf(action.end) else f"to {end}"
        return f"Confirmed at radius {start}: from there {reach}, no arbitrary choice affects it."
    rows = action.blocking_rows
    doubt = (
        f"Tentative at radius {notation.radius(action.scale)}: some nearby points have distant "
        "images, so the answer may be false."
    )
    if len(rows):
        named = f"row{'s' if len(rows) > 1 else ''} {joined(rows.tolist(), _MOST_ROWS)}"
        doubt += f" In the way: {named} (counted from 0)."
    return doubt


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
