"""What printing a result shows: the short answer; or in detail all answers and the longest bars."""

import html
import math
from dataclasses import dataclass

from eigenflow.inference.action import Verdict
from eigenflow.pipeline.findings import Findings
from eigenflow.views.text import notation
from eigenflow.views.text.answers import Answers, gather_answers
from eigenflow.views.text.bars import BarList, listed_bars
from eigenflow.views.text.notation import counted
from eigenflow.views.text.provenance import describe_provenance
from eigenflow.views.text.terminal import paragraphs_text, wrapped


@dataclass(frozen=True)
class _Table:
    title: str
    rows: list[tuple[str, ...]]  # with the headings first, unless there are none
    footnotes: list[str]


def summary_text(
    findings: Findings,
    *,
    count: int | None = None,
    scale: float | None = None,
    target_count: int | None = None,
    target_scale: float | None = None,
    shift: str = "minimal",
    details: bool = False,
) -> str:
    """Lines of at most 100 columns, which standard output can encode."""
    answers = gather_answers(findings, count, scale, target_count, target_scale, shift)
    if not details:
        return paragraphs_text(answers.short, answers.warnings)
    blocks = [paragraphs_text(answers.paragraphs, [])]
    for table in _tables(findings, answers, shift):
        footnotes = [wrapped(footnote, 2, 4) for footnote in table.footnotes]
        blocks.append("\n".join([table.title, *_aligned(table.rows), *footnotes]))
    blocks.append(paragraphs_text([], _remarks(findings, answers)))
    return "\n\n".join(blocks)


def summary_html(findings: Findings) -> str:
    """The same as a fragment of a page, with the details folded away and all text escaped."""
    answers = gather_answers(findings)
    parts = [*map(_paragraph_html, answers.short), *(_tag("p", w) for w in answers.warnings)]
    parts += ["<details><summary>Details</summary>", *map(_paragraph_html, answers.paragraphs)]
    for table in _tables(findings, answers, "minimal"):
        rows = "".join(
            f"<tr>{''.join(_tag('td' if place else 'th', cell) for cell in row)}</tr>"
            for place, row in enumerate(table.rows)
        )
        parts += [_tag("p", table.title), f"<table>{rows}</table>" if rows else ""]
        parts += [_tag("p", footnote) for footnote in table.footnotes]
    parts += [_tag("p", line) for line in _remarks(findings, answers)]
    return f'<div class="eigenflow">{"".join(parts)}</details></div>'


def _paragraph_html(sentences: list[str]) -> str:
    first, *rest = sentences
    return f"<p>{'<br>'.join([_tag('strong', first), *map(html.escape, rest)])}</p>"


def _remarks(findings: Findings, answers: Answers) -> list[str]:
    return [*answers.warnings, *answers.notes, describe_provenance(findings)]


def _tag(name: str, text: str) -> str:
    return f"<{name}>{html.escape(text)}</{name}>"


def _aligned(rows: list[tuple[str, ...]]) -> list[str]:
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
    return ["".join(map(str.rjust, row, widths)) for row in rows]


def _tables(findings: Findings, answers: Answers, shift: str) -> list[_Table]:
    if not answers.headlines:
        return []
    tables, limit = [], findings.options.max_radius
    for verdict in answers.verdicts:
        bars = listed_bars(findings, verdict, shift)
        if findings.is_self_map:
            label, title = "eigenvalue", f"Eigenspace bars in dimension {bars.dim} ({shift} shift)"
            footnotes = _residue_note(findings, verdict, bars) + _noise_note(bars, limit)
            if bars.min_radius:
                footnotes.append(f"Radii below {notation.radius(bars.min_radius)} are left out.")
        else:
            label, title = "space", f"Longest bars in dimension {bars.dim}, each in its own units"
            footnotes = [f"And {counted(bars.others, 'shorter bar')}."] if bars.others else []
        rows: list[tuple[str, ...]] = [
            (
                str(b.label),
                *notation.ends(b.birth, b.death, limit),
                notation.length(b.birth, b.death, limit),
            )
            for b in bars.listed
        ]
        if rows:
            rows.insert(0, (label, "birth", "death", "length"))
        tables.append(_Table(f"{title}:{'' if rows else ' none to list.'}", rows, footnotes))
    return tables


def _residue_note(findings: Findings, verdict: Verdict, bars: BarList) -> list[str]:
    action, prime = verdict.action, findings.options.prime
    true = action.eigenvalues or () if action is not None and action.confirmed else ()
    listed = {bar.label for bar in bars.listed}
    if listed - set(true):
        return [
            f"These eigenvalues are residues modulo {prime}"
            + ("; the true ones are in the answer above." if true else ", and may be chance.")
        ]
    if not all(isinstance(value, int) for value in true):
        return [f"An eigenvalue that is no whole number may have no bar modulo {prime}."]
    return []


def _noise_note(bars: BarList, limit: float | None) -> list[str]:
    def longest_of(length: float) -> str:
        if limit is not None and math.isinf(length):
            return f"some still alive at {notation.radius(limit)}"
        return f"longest {notation.radius(length)}"

    kinds = [
        f"{counted(count, name)}{whose} ({longest_of(longest)})"
        for count, longest, name, whose in (
            (bars.others, bars.longest_other, "other bar", ""),
            (bars.generic, bars.longest_generic, "bar", " that every eigenvalue has"),
        )
        if count
    ]
    is_noise = not bars.is_cut and math.isfinite(bars.longest_other + bars.longest_generic)
    return [f"{'Noise' if is_noise else 'Not listed'}: {' and '.join(kinds)}."] if kinds else []
