"""All that is said about a result, once, for the text, the page and the record alike."""

from dataclasses import dataclass

from eigenflow.findings import Findings
from eigenflow.inference.action import Verdict
from eigenflow.options import SHIFTS, check_choice, one_of
from eigenflow.text import sentences
from eigenflow.text.advice import advice
from eigenflow.text.bars import BarList, eigenspace_bars, ordinary_bars
from eigenflow.text.condensing import describe_condensing
from eigenflow.text.notation import counted, joined


@dataclass(frozen=True)
class Answers:
    verdicts: list[Verdict]  # in order of dimension, like the bars
    bars: list[BarList]
    lefschetz_number: int | None
    paragraphs: list[list[str]]  # the most telling first
    remarks: list[str]  # on the input


def gather_answers(
    findings: Findings,
    count: int | None = None,
    scale: float | None = None,
    target_count: int | None = None,
    target_scale: float | None = None,
    shift: str = "minimal",
) -> Answers:
    one_of("shift", shift, SHIFTS)
    verdicts = findings.verdicts(check_choice(count, scale, target_count, target_scale))
    lefschetz = None
    if findings.is_self_map:
        bars = [eigenspace_bars(findings, verdict, shift) for verdict in verdicts]
        # The number belongs to the significant classes, not to a choice among them.
        lefschetz = findings.lefschetz_number() if count is None and scale is None else None
    else:
        bars = [ordinary_bars(findings, verdict) for verdict in verdicts]

    bars_by_dim = {each.dim: each for each in bars}
    paragraphs = [
        _paragraph(findings, verdict, bars_by_dim[verdict.dim]) for verdict in ranked(verdicts)
    ]
    actions = [verdict.action for verdict in verdicts if verdict.action is not None]
    if lefschetz is not None and actions:
        confirmed = all(action.confirmed for action in actions)
        paragraphs.append([sentences.describe_lefschetz(lefschetz, confirmed)])
    return Answers(verdicts, bars, lefschetz, paragraphs, _remarks(findings))


def ranked(verdicts: list[Verdict]) -> list[Verdict]:
    """Actions before their absence, and clusters last, since most data are one cluster."""
    return sorted(verdicts, key=lambda verdict: (verdict.action is None, verdict.dim == 0))


def _paragraph(findings: Findings, verdict: Verdict, bars: BarList) -> list[str]:
    if verdict.action is None:
        return sentences.describe_absence(verdict, advice(findings, verdict))
    described = sentences.describe_action(
        verdict.action,
        bars.action_radii,
        describe_condensing(findings, verdict),
        advice(findings, verdict),
    )
    return described + sentences.describe_entropy(verdict.action)


def _remarks(findings: Findings) -> list[str]:
    remarks = [f"Warning: {warning}" for warning in findings.sample.warnings]
    trimmed = findings.sample.trimmed.tolist()
    if trimmed:
        remarks.append(
            f"Trimmed {counted(len(trimmed), 'row')} whose images disagree with their "
            f"neighbours': {joined(trimmed)} (counted from 0)."
        )
    return remarks + list(findings.sample.notes)
