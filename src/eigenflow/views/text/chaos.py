"""What is said of chaos, and where it stands among the answers."""

import math
from typing import Any

from eigenflow.entropy import chaos_of, entropy_of
from eigenflow.judge.coverings import FEWEST_ROWS, Chaos, Shape
from eigenflow.pipeline.findings import Findings
from eigenflow.views.text.notation import counted, rounded_down
from eigenflow.views.text.short import Paragraph

_CAVEAT = "That holds for a continuous map through the data, and does not show that chaos attracts."
_CYCLE = "Most orbits may still settle on a cycle."


def shows_chaos(findings: Findings) -> bool:
    chaos = chaos_of(findings)
    return chaos is not None and chaos.coverings is not None


def chaos_leads(findings: Findings) -> bool:
    """Not where the question was another: of a map that goes round a loop, though it may jump
    there, or of a series whose loop is confirmed and whose maxima nobody asked for."""
    if (chaos := chaos_of(findings)) is None:
        return False
    if not findings.sample.pairs.is_series:
        return not _keeps_a_hole(findings, tentatively=True)
    return not (chaos.returns.step == "turn" and _keeps_a_hole(findings))


def describe_chaos(findings: Findings) -> Paragraph | None:
    """The bound from intervals, or why there is none where the reader may look for one."""
    chaos = chaos_of(findings)
    if chaos is None:
        return None
    if chaos.coverings is None:
        told = [] if _keeps_a_hole(findings) else _describe_absence(chaos)
        # Who gave no section has asked for a rhythm.
        oscillates = any(
            each.are_loops or each.more_turns for each in findings.sample.pairs.rhythms
        )
        is_asked = chaos.returns.step != "turn" and not oscillates
        return Paragraph(told, told * is_asked) if told else None
    returns, nats = chaos.returns, chaos.coverings.nats
    steps = findings.sample.origin.get("step", 1) if returns.step != "turn" else 1
    unit = f"a {returns.step}" if steps == 1 else f"in {counted(steps, returns.step)}"
    amount = (
        f"at least {rounded_down(nats / math.log(2), 2)} bits {unit} ({rounded_down(nats, 3)} nats)"
    )
    headline = f"Chaotic: the map has a topological entropy of {amount}."
    if returns.step == "turn":
        headline = f"Chaotic: the successive maxima have a topological entropy of {amount}."
    where = f" in {returns.coordinate}" * bool(returns.coordinate)
    evidence = (
        f"The {_noun(chaos)} lie along one curve{where}, which stretches and folds "
        f"{counted(len(chaos.coverings.intervals), 'interval')} over one another."
    )
    return Paragraph([headline, evidence, _CAVEAT, _CYCLE], [headline, _CAVEAT, evidence])


def entropy_record(findings: Findings) -> dict[str, Any] | None:
    if (bound := entropy_of(findings)) is None:
        return None
    return {name: getattr(bound, name) for name in ("nats", "bits", "step", "intervals", "matrix")}


def _describe_absence(chaos: Chaos) -> list[str]:
    returns = chaos.returns
    is_return_map = returns.step != "step"
    if chaos.shape is Shape.FEW_ROWS:
        few = f"there are {len(returns.values)} returns, and it takes {FEWEST_ROWS}"
        return [f"No bound on chaos: {few}."] * is_return_map
    if chaos.shape is Shape.SCATTERED and returns.coordinate and not is_return_map:
        return []
    if chaos.shape is Shape.CURVE:
        return [
            f"No bound on chaos: the {_noun(chaos)} lie along one curve, but do not show that it "
            "stretches and folds."
        ]
    return [
        f"No bound on chaos: the {_noun(chaos)}, each against the next, do not fill one curve. "
        "That does not rule chaos out."
    ]


def _noun(chaos: Chaos) -> str:
    return {"step": "values", "turn": "maxima"}.get(chaos.returns.step, "returns")


def _keeps_a_hole(findings: Findings, tentatively: bool = False) -> bool:
    actions = [verdict.action for verdict in findings.verdicts() if verdict.dim]
    return any(each and (each.confirmed or tentatively) and each.matrix.any() for each in actions)
