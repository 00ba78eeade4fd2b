"""What is said of chaos, and where it stands among the answers."""

import math
from dataclasses import replace
from typing import Any

from eigenflow.entropy import chaos_of, entropy_of
from eigenflow.judge.coverings import FEWEST_ROWS, Chaos, Shape
from eigenflow.pipeline.findings import Findings
from eigenflow.prepare.series.pairs import FLOW_NOTE, ORBIT_NOTE
from eigenflow.text.answers import Answers, explain_absence, gather_answers
from eigenflow.text.notation import counted

_CAVEAT = (
    "The bound holds for a continuous map through these points. It does not show that the chaos "
    "attracts: most orbits may still settle on a cycle."
)


def told_answers(findings: Findings, *choices: Any, **named: Any) -> Answers:
    """`gather_answers`, with what there is to say of chaos."""
    answers = gather_answers(findings, *choices, **named)
    sentences, paragraphs = describe_chaos(findings), answers.paragraphs
    if not sentences:
        return answers
    if not _is_shown(chaos_of(findings)):
        return replace(answers, paragraphs=[*paragraphs, sentences])
    if is_only_chaos(findings, answers):
        absences = [explain_absence(findings, verdict) for verdict in answers.verdicts]
        paragraphs = [each for each in paragraphs if each not in absences]
    place = 0 if chaos_leads(findings) else 1
    # Their advice is for those who have no answer yet.
    remarks = [each.removesuffix(f" {ORBIT_NOTE}") for each in answers.remarks if each != FLOW_NOTE]
    paragraphs = [*paragraphs[:place], sentences, *paragraphs[place:]]
    return replace(answers, paragraphs=paragraphs, remarks=remarks)


def chaos_leads(findings: Findings) -> bool:
    """It does, unless it is of maxima that nobody asked for, and their loop is confirmed."""
    chaos = chaos_of(findings)
    return chaos is not None and not (chaos.returns.step == "turn" and _keeps_a_hole(findings))


def is_only_chaos(findings: Findings, answers: Answers) -> bool:
    """Whether a bound is the whole answer. That an interval has no loop is then no news."""
    no_action = all(verdict.action is None for verdict in answers.verdicts)
    return no_action and _is_shown(chaos_of(findings))


def describe_chaos(findings: Findings) -> list[str]:
    """The bound from intervals, or why there is none where the reader may look for one."""
    chaos = chaos_of(findings)
    if chaos is None:
        return []
    if chaos.coverings is None:
        return [] if _keeps_a_hole(findings) else _describe_absence(chaos)
    returns, nats = chaos.returns, chaos.coverings.nats
    steps = findings.sample.origin.get("step", 1) if returns.step != "turn" else 1
    unit = f"a {returns.step}" if steps == 1 else f"in {counted(steps, returns.step)}"
    amount = f"at least {_down(nats / math.log(2), 2)} bits {unit} ({_down(nats, 3)} nats)"
    headline = f"Chaotic: the map has a topological entropy of {amount}."
    if returns.step == "turn":
        headline = f"Chaotic: the successive maxima have a topological entropy of {amount}."
    where = f" in {returns.coordinate}" * bool(returns.coordinate)
    evidence = (
        f"The {_noun(chaos)} lie along one curve{where}, which stretches and folds "
        f"{counted(len(chaos.coverings.intervals), 'interval')} over one another."
    )
    return [headline, evidence, _CAVEAT]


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
        f"No bound on chaos: the {_noun(chaos)}, each against the next, are not one curve. "
        "That does not rule chaos out."
    ]


def _noun(chaos: Chaos) -> str:
    return {"step": "values", "turn": "maxima"}.get(chaos.returns.step, "returns")


def _is_shown(chaos: Chaos | None) -> bool:
    return chaos is not None and chaos.coverings is not None


def _keeps_a_hole(findings: Findings) -> bool:
    actions = [verdict.action for verdict in findings.verdicts() if verdict.dim]
    return any(each is not None and each.confirmed and each.matrix.any() for each in actions)


def _down(bound: float, digits: int) -> str:
    """A lower bound is never rounded up."""
    digits = max(digits, 1 - math.floor(math.log10(bound)))
    return f"{math.floor(bound * 10**digits) / 10**digits:.{digits}f}"
