"""All that is said about a result, once, for the text, the page and the record alike."""

from dataclasses import dataclass

from eigenflow.inference.action import Verdict
from eigenflow.inference.lefschetz import is_flow_step
from eigenflow.inference.objections import is_contradicted, rows_asked
from eigenflow.options import SHIFTS, check_choice, one_of
from eigenflow.pipeline.findings import Findings
from eigenflow.text import sentences
from eigenflow.text.advice import advice
from eigenflow.text.bars import BarList, eigenspace_bars, ordinary_bars
from eigenflow.text.condensing import describe_condensing
from eigenflow.text.notation import counted, joined
from eigenflow.text.rhythm import Rhythm, gather_rhythm


@dataclass(frozen=True)
class Answers:
    verdicts: list[Verdict]  # in order of dimension, like the bars
    bars: list[BarList]
    lefschetz_number: int | None
    paragraphs: list[list[str]]  # the most telling first
    remarks: list[str]  # on the input
    rhythm: Rhythm


def gather_answers(
    findings: Findings,
    count: int | None = None,
    scale: float | None = None,
    target_count: int | None = None,
    target_scale: float | None = None,
    shift: str = "minimal",
) -> Answers:
    one_of("shift", shift, SHIFTS)
    choice = check_choice(count, scale, target_count, target_scale)
    verdicts = findings.verdicts(choice)
    lefschetz = None
    if findings.is_self_map:
        bars = [eigenspace_bars(findings, verdict, shift) for verdict in verdicts]
        # The number belongs to the significant classes, not to a choice among them.
        lefschetz = findings.lefschetz_number() if count is None and scale is None else None
    else:
        bars = [ordinary_bars(findings, verdict) for verdict in verdicts]

    is_chosen = count is not None or scale is not None
    paragraphs = [_paragraph(findings, verdict, is_chosen) for verdict in ranked(verdicts)]
    rhythm = gather_rhythm(findings, choice)
    if rhythm.sentences:
        paragraphs.insert(0 if rhythm.leads else len(paragraphs), rhythm.sentences)
    if lefschetz is not None and _bears_on_fixed_points(findings, verdicts):
        paragraphs.append([sentences.describe_lefschetz(lefschetz)])
    return Answers(verdicts, bars, lefschetz, paragraphs, _remarks(findings), rhythm)


def ranked(verdicts: list[Verdict]) -> list[Verdict]:
    """Actions before their absence, loops and voids before clusters, and then by trust.

    That one cluster goes to one cluster is true of any map, so it comes last of all.
    """

    def rank(verdict: Verdict) -> tuple[bool, ...]:
        action, of_clusters = verdict.action, verdict.dim == 0
        is_trivial = of_clusters and action is not None and action.matrix.size == 1
        return is_trivial, action is None, of_clusters, action is None or not action.confirmed

    return sorted(verdicts, key=rank)


def explain_absence(findings: Findings, verdict: Verdict) -> list[str]:
    """Why there is no action, and what could help with this sample."""
    return sentences.describe_absence(verdict, advice(findings, verdict))


def _paragraph(findings: Findings, verdict: Verdict, is_chosen: bool) -> list[str]:
    action, sample = verdict.action, findings.sample
    if action is None:
        return explain_absence(findings, verdict)
    remedies = advice(findings, verdict)
    if is_contradicted(action, sample):
        return sentences.describe_contradiction(action, rows_asked(action, sample), remedies)
    significant = findings.verdict(verdict.dim).classes if is_chosen else verdict.classes
    overruling = sentences.describe_overruling(verdict.dim, verdict.classes, significant)
    preparation = [*describe_condensing(findings, verdict), *overruling]
    described = sentences.describe_action(action, preparation, remedies)
    # A time step of a flow moves no loop, so any growth would come from the delays.
    if overruling or is_flow_step(sample):
        return described
    return described + sentences.describe_entropy(action)


def _bears_on_fixed_points(findings: Findings, verdicts: list[Verdict]) -> bool:
    """Only a confirmed loop or void tests continuity, and one orbit need not fill its space."""
    actions = [verdict.action for verdict in verdicts if verdict.action is not None]
    return (
        all(action.confirmed for action in actions)
        and any(action.dim for action in actions)
        and "delays" not in findings.sample.origin
    )


def _remarks(findings: Findings) -> list[str]:
    remarks = [f"Warning: {warning}" for warning in findings.sample.warnings]
    trimmed = findings.sample.trimmed.tolist()
    if trimmed:
        remarks.append(
            f"Trimmed {counted(len(trimmed), 'row')} whose images disagree with their "
            f"neighbours': {joined(trimmed)} (counted from 0)."
        )
    return remarks + list(findings.sample.notes)
