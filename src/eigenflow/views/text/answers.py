"""All that is said about a result, once, for the text, the page and the record alike."""

from dataclasses import dataclass

from eigenflow.inference.action import Verdict
from eigenflow.inference.objections import is_contradicted, rows_asked
from eigenflow.options import SHIFTS, check_choice, one_of
from eigenflow.pipeline.findings import Findings
from eigenflow.prepare.series.pairs import FLOW_NOTE, ORBIT_NOTE
from eigenflow.sample.origin import is_flow_step
from eigenflow.views.text import sentences
from eigenflow.views.text.advice import advice
from eigenflow.views.text.chaos import chaos_leads, describe_chaos, shows_chaos
from eigenflow.views.text.condensing import describe_condensing
from eigenflow.views.text.locking import describe_comparison
from eigenflow.views.text.notation import counted, joined
from eigenflow.views.text.provenance import describe_columns, describe_evidence, describe_set_aside
from eigenflow.views.text.rhythm import Timing, describe_series
from eigenflow.views.text.short import Paragraph, fitted


@dataclass(frozen=True)
class Answers:
    verdicts: list[Verdict]  # in order of dimension
    headlines: dict[int, str]  # by dimension; none where chaos is the whole answer
    lefschetz_number: int | None
    short: list[list[str]]  # what printing shows, but for the warnings
    paragraphs: list[list[str]]  # the details, the most telling first
    warnings: list[str]
    notes: list[str]  # on the input
    timing: Timing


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
    verdicts, is_chosen = findings.verdicts(choice), count is not None or scale is not None
    # The number belongs to the significant classes, not to a choice among them.
    lefschetz = findings.lefschetz_number() if findings.is_self_map and not is_chosen else None
    timing = (describe_series if findings.is_self_map else describe_comparison)(findings, choice)
    by_dim = {
        each.dim: _paragraph(findings, each, is_chosen, each.dim == 1 and timing.is_whole)
        for each in ranked(verdicts)
    }
    if shows_chaos(findings) and all(each.action is None for each in verdicts):
        # That an interval has no loop is then no news.
        by_dim = {1: _timed(Paragraph([]), timing)} if timing.record["period"] else {}
    elif 1 in by_dim:
        by_dim[1] = _timed(by_dim[1], timing)
        has_no_turn = timing.is_whole and not (timing.record["period"] or findings.confirmed_dims())
        if shows_chaos(findings) and has_no_turn:
            by_dim[1] = Paragraph(by_dim[1].details)

    told = list(by_dim.values())
    if lefschetz is not None and _bears_on_fixed_points(findings, verdicts):
        told.append(Paragraph([sentences.describe_lefschetz(lefschetz)]))
    if chaos := describe_chaos(findings):
        place = (0 if chaos_leads(findings) else 1) if shows_chaos(findings) else len(told)
        told.insert(place, chaos)
    return Answers(
        verdicts,
        {dim: paragraph.details[0] for dim, paragraph in by_dim.items()},
        lefschetz,
        fitted([each.short for each in told], describe_set_aside(findings.sample)),
        [each.details for each in told],
        [f"Warning: {warning}" for warning in findings.sample.warnings],
        _notes(findings),
        timing,
    )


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
    told = advice(findings, verdict)
    return [sentences.describe_absence(verdict, told.cause), *told.remedy]


def _timed(verdict: Paragraph, timing: Timing) -> Paragraph:
    short = [] if timing.is_whole else [*verdict.short[:1], *timing.follow, *verdict.short[1:]]
    return Paragraph([*timing.lead, *verdict.details, *timing.follow], [*timing.lead, *short])


def _paragraph(
    findings: Findings, verdict: Verdict, is_chosen: bool, is_explained: bool
) -> Paragraph:
    """Where time has explained a "no", a second cause would only tell another story."""
    action, sample = verdict.action, findings.sample
    if action is None:
        absence = [sentences.describe_absence(verdict)]
        absence = absence if is_explained else explain_absence(findings, verdict)
        return Paragraph(absence, absence)
    remedies = [] if is_explained else advice(findings, verdict).sentences
    if is_contradicted(action, sample):
        told = sentences.describe_contradiction(action, rows_asked(action, sample), remedies)
        return Paragraph(told, told[:-1])
    significant = findings.verdict(verdict.dim).classes if is_chosen else verdict.classes
    overruling = sentences.describe_overruling(verdict.dim, verdict.classes, significant)
    preparation = [*describe_condensing(findings, verdict), *overruling]
    details = sentences.describe_action(action, preparation, remedies)
    short = [details[0], *overruling, *remedies, *sentences.describe_matrix(action)]
    is_of_waves = sample.condensation is not None and any(sample.condensation.pairs.waves)
    if action.confirmed and verdict.dim and not is_of_waves:
        short.append(describe_evidence(sample, verdict.agreement))
    # A time step of a flow moves no loop, so any growth would come from the delays.
    entropy = (
        [] if overruling or is_flow_step(sample.origin) else sentences.describe_entropy(action)
    )
    columns = [] if sample.pairs.is_series else describe_columns(sample)
    return Paragraph(details + entropy, short + entropy + columns)


def _bears_on_fixed_points(findings: Findings, verdicts: list[Verdict]) -> bool:
    """Only a confirmed loop or void tests continuity, and one orbit need not fill its space."""
    actions = [verdict.action for verdict in verdicts if verdict.action is not None]
    return (
        all(action.confirmed for action in actions)
        and any(action.dim for action in actions)
        and "delays" not in findings.sample.origin
    )


def _notes(findings: Findings) -> list[str]:
    notes, trimmed = list(findings.sample.notes), findings.sample.trimmed.tolist()
    if shows_chaos(findings):
        # Their advice is for those who have no answer yet.
        notes = [note.removesuffix(f" {ORBIT_NOTE}") for note in notes if note != FLOW_NOTE]
    if not trimmed:
        return notes
    return [
        f"Trimmed {counted(len(trimmed), 'row')} whose images disagree with their "
        f"neighbours': {joined(trimmed)} (counted from 0).",
        *notes,
    ]
