"""The answers as strict JSON values, for programs. An infinite radius is null."""

from dataclasses import asdict
from typing import Any

from eigenflow.inference.action import ActionData
from eigenflow.pipeline.findings import Findings
from eigenflow.sample.cloud import period_of
from eigenflow.storage.strict_json import strict_json
from eigenflow.views.text.answers import gather_answers
from eigenflow.views.text.bars import BarList, listed_bars
from eigenflow.views.text.chaos import entropy_record
from eigenflow.views.text.condensing import condensing_record
from eigenflow.views.text.kinds import kind
from eigenflow.views.text.provenance import rows_used
from eigenflow.views.text.sentences import CAUSES


def result_record(
    findings: Findings,
    *,
    count: int | None = None,
    scale: float | None = None,
    target_count: int | None = None,
    target_scale: float | None = None,
    shift: str = "minimal",
) -> dict[str, Any]:
    """docs/saved-results.md lists the keys."""
    answers = gather_answers(findings, count, scale, target_count, target_scale, shift)
    sample, self_map = findings.sample, findings.is_self_map
    choices = {
        "count": count,
        "scale": scale,
        "shift": shift,
        "period": period_of(findings.sample.cloud),
    }
    if not findings.is_self_map:
        choices |= {
            "target_count": target_count,
            "target_scale": target_scale,
            "target_period": period_of(findings.sample.target),
        }
    bar_lists = [listed_bars(findings, verdict, shift) for verdict in answers.verdicts]
    label = "eigenvalue" if self_map else "space"
    record = {
        "kind": "analysis" if self_map else "comparison",
        "actions": [
            action_record(verdict.action) | {"unseen_jump": verdict.unseen_jump}
            for verdict in answers.verdicts
            if verdict.action is not None
        ],
        "no_action": [
            {
                "dim": verdict.dim,
                "classes": verdict.classes,
                "reason": CAUSES[verdict.reason],
                "code": verdict.reason,
            }
            for verdict in answers.verdicts
            if verdict.reason is not None
        ],
        "lefschetz_number": answers.lefschetz_number,
        "entropy": entropy_record(findings),
        **answers.timing.record,
        "answer": " ".join(sentence for paragraph in answers.short for sentence in paragraph),
        "sentences": [sentence for paragraph in answers.paragraphs for sentence in paragraph],
        "bars": [
            {"dim": bars.dim, label: bar.label, "birth": bar.birth, "death": bar.death}
            for bars in bar_lists
            for bar in bars.listed
        ],
        "unlisted_bars": [_unlisted(bars, self_map) for bars in bar_lists],
        "rows": len(sample.images),
        "rows_used": rows_used(sample),
        "trimmed_rows": sample.trimmed,
        "conflicting_rows": sample.conflicts,
        "options": asdict(findings.options) | choices,
        "origin": sample.origin,
        "notes": findings.sample.notes,
        "warnings": findings.sample.warnings,
        "version": findings.version,
    }
    return dict(strict_json(record | condensing_record(findings)))


def action_record(action: ActionData) -> dict[str, Any]:
    values, blocks = action.eigenvalues, action.jordan_blocks
    record = {
        "dim": action.dim,
        "charpoly": action.charpoly,
        "confirmed": action.confirmed,
        "description": f"{'The' if action.confirmed else 'Tentatively, the'} map {kind(action)}.",
        "matrix": action.matrix,
        "degree": action.degree,
        "rank": action.rank,
        "eigenvalues": values,
        "jordan_blocks": blocks and [{"eigenvalue": value, "size": size} for value, size in blocks],
        "entropy_bound": action.entropy_bound,
        "scale": action.scale,
        "end": action.end,
        "bars": action.bars,
        "target_bars": action.target_bars,
        "blocking_rows": action.blocking_rows,
        "agreement": action.agreement,
    }
    return dict(strict_json(record))


def _unlisted(bars: BarList, self_map: bool) -> dict[str, Any]:
    if not self_map:
        return {"dim": bars.dim, "count": bars.others}
    return {
        "dim": bars.dim,
        "count": bars.others,
        "longest": bars.longest_other,
        "generic_count": bars.generic,
        "generic_longest": bars.longest_generic,
        "min_radius": bars.min_radius,
    }
