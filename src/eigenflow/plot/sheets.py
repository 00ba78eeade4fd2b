"""The layout of an overview: a sheet for each dimension, with most room for the answer."""

import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from eigenflow.circular.phase_data import PhaseData
from eigenflow.inference.action import ActionData, Verdict
from eigenflow.options import Choice
from eigenflow.pipeline.findings import Findings
from eigenflow.plot.angles import show_phases
from eigenflow.plot.bars import draw_barcode, draw_persistence
from eigenflow.plot.canvas import PLAIN, projection_for
from eigenflow.plot.cycles import action_exhibits, show_exhibits
from eigenflow.plot.points import MOST_POINTS
from eigenflow.plot.returns import show_return_map
from eigenflow.plot.scene import show_scatter
from eigenflow.plot.series import show_charts
from eigenflow.plot.trust import LABELS, draw_blocking_rows
from eigenflow.views.scene.frame import Frame
from eigenflow.views.scene.names import printable
from eigenflow.views.scene.pairing import pairing
from eigenflow.views.scene.palette import SLATE
from eigenflow.views.scene.phase_views import PhaseStory, optional_story, phase_rows
from eigenflow.views.scene.return_map import KEY, return_map_of
from eigenflow.views.scene.series_views import series_charts, shows_waves
from eigenflow.views.scene.sides import frames_of, side_frame
from eigenflow.views.scene.suspects import as_told, suspects_of
from eigenflow.views.text.advice import advice
from eigenflow.views.text.answers import gather_answers, ranked
from eigenflow.views.text.chaos import chaos_leads, describe_chaos
from eigenflow.views.text.condensing import describe_condensing
from eigenflow.views.text.rhythm import describe_phases

# In inches. A row is as high as its panels are wide, and then has a title and a caption.
_ANSWER_WIDTH, _EVIDENCE_WIDTH = 9.6, 3.7
_CAPTIONS, _HEADLINE, _NOTE = 0.7, 0.6, 0.3
_CHART_HEIGHT, _BARCODE_HEIGHT, _STRIP_HEIGHT = 4.2, 2.6, 2.3
_HEADLINE_LETTERS, _NOTE_LETTERS = 115, 150
_MOST_BARS = 6


@dataclass(frozen=True)
class Row:
    dimensions: tuple[int, ...]  # of each of its panels
    draw: Callable[[list[Axes]], object]
    height: float


@dataclass(frozen=True)
class Sheet:
    headline: str
    note: str  # what was done to the rows, or what failed
    answer: list[Row]
    evidence: list[Row]  # in a narrow column beside the answer

    @property
    def body_height(self) -> float:
        return max(sum(row.height for row in rows) for rows in (self.answer, self.evidence))

    @property
    def height(self) -> float:
        return _HEADLINE + _NOTE * bool(self.note) + self.body_height


def result_sheets(findings: Findings, choice: Choice, choices: dict[str, Any]) -> list[Sheet]:
    answers = gather_answers(findings, **choices)
    shift = choices.get("shift", "minimal")
    sheets = [
        _sheet(findings, as_told(findings, verdict), answers.headlines[verdict.dim], choice, shift)
        for verdict in ranked(answers.verdicts)
        if verdict.dim in answers.headlines
    ]
    if (drawn := return_map_of(findings)) and (told := describe_chaos(findings)):
        row = _wide_row((2, 2), partial(show_return_map, drawn))
        sheet = Sheet(told.details[0], KEY, [row], [])
        sheets.insert(0 if chaos_leads(findings) else 1, sheet)
    return sheets


def _sheet(
    findings: Findings, verdict: Verdict, headline: str, choice: Choice, shift: str
) -> Sheet:
    series = [
        Row(
            (2,) * len(row),
            partial(show_charts, row),
            _STRIP_HEIGHT if len(row) == 1 else _CHART_HEIGHT,
        )
        for row in (series_charts(findings.sample.pairs) if verdict.dim == 1 else ())
    ]
    if series and findings.is_self_map and shows_waves(findings, verdict, choice):
        return Sheet(headline, "", series, [])
    story = optional_story(findings, verdict.dim, choice)
    if series and shows_waves(findings, verdict, choice):
        return Sheet(headline, "", series + (_phase_rows(story) if story else []), [])
    frames = frames_of(findings.sample)
    return Sheet(
        headline,
        _note(findings, verdict, headline),
        series + _answer(findings, verdict, frames, story),
        _evidence(findings, verdict, frames, shift),
    )


def phases_sheet(data: PhaseData) -> Sheet:
    return Sheet(describe_phases(data).splitlines()[0], "", _phase_rows(PhaseStory(data)), [])


def fill_sheets(figure: Figure, sheets: list[Sheet]) -> None:
    heights = [sheet.height for sheet in sheets]
    widths = [_ANSWER_WIDTH, _EVIDENCE_WIDTH][: 1 + any(sheet.evidence for sheet in sheets)]
    figure.set_size_inches(sum(widths), sum(heights))
    share = sum(widths) / (_ANSWER_WIDTH + _EVIDENCE_WIDTH)
    parts = figure.subfigures(len(sheets), 1, squeeze=False, height_ratios=heights)[:, 0]
    for part, sheet in zip(parts, sheets, strict=True):
        part.suptitle(
            textwrap.fill(printable(sheet.headline), round(_HEADLINE_LETTERS * share)),
            size=13,
            **PLAIN,
        )
        body = part.add_subfigure(part.add_gridspec()[0])
        if sheet.note:
            body.suptitle(
                textwrap.fill(sheet.note, round(_NOTE_LETTERS * share)), size=10, color=SLATE
            )
        own = widths[: 1 + bool(sheet.evidence)]
        columns = body.subfigures(1, len(own), squeeze=False, width_ratios=own)[0]
        for column, rows in zip(columns, (sheet.answer, sheet.evidence), strict=False):
            _fill_column(column, rows, sheet.body_height)


def _fill_column(column: SubFigure, rows: list[Row], height: float) -> None:
    """From the top. A short column is not stretched, which would make evidence look large."""
    heights = [row.height for row in rows]
    if (rest := height - sum(heights)) > _CHART_HEIGHT / 2:
        heights.append(rest)
    parts = column.subfigures(len(heights), 1, squeeze=False, height_ratios=heights)[:, 0]
    for part, row in zip(parts, rows, strict=False):
        count = len(row.dimensions)
        row.draw(
            [
                part.add_subplot(1, count, place + 1, projection=projection_for(dimension))
                for place, dimension in enumerate(row.dimensions)
            ]
        )


def _wide_row(dimensions: tuple[int, ...], draw: Callable[[list[Axes]], object]) -> Row:
    return Row(dimensions, draw, _ANSWER_WIDTH / max(len(dimensions), 2) + _CAPTIONS)


def _note(findings: Findings, verdict: Verdict, headline: str) -> str:
    failure = advice(findings, verdict).sentences[:1] if findings.doubt else []
    condensing = describe_condensing(findings, verdict) if findings.sample.condensation else []
    sentences = [*failure, *condensing[:1]]
    return " ".join(each for each in sentences if each[1:] not in headline)


def _show_pairing(
    findings: Findings, verdict: Verdict, frames: tuple[Frame, Frame], axes: list[Axes]
) -> None:
    panels = pairing(findings.sample, frames, suspects_of(findings, verdict), MOST_POINTS)
    for ax, frame, panel in zip(axes, frames, panels, strict=True):
        show_scatter(ax, frame, panel)


def _answer(
    findings: Findings, verdict: Verdict, frames: tuple[Frame, Frame], story: PhaseStory | None
) -> list[Row]:
    dimensions, action = tuple(frame.dimension for frame in frames), verdict.action
    phases = [] if story is None else _phase_rows(story)
    if action is not None:
        exhibits = action_exhibits(action, story)
        return [_wide_row(dimensions, partial(show_exhibits, exhibits, frames)), *phases]
    if story is not None and story.shape[1]:
        return phases
    return [_wide_row(dimensions, partial(_show_pairing, findings, verdict, frames))]


def _phase_rows(story: PhaseStory) -> list[Row]:
    frame = side_frame(story.data.sample, "source")
    rows, curves = phase_rows(story, frame, MOST_POINTS), (2,) * story.shape[1]
    if not curves:
        return [_wide_row((frame.dimension,) * len(rows), partial(show_phases, frame, rows))]
    return [
        _wide_row((frame.dimension, *curves), partial(show_phases, frame, [row])) for row in rows
    ]


def _has_whole_eigenvalues(action: ActionData) -> bool:
    """Others show in a barcode as residues, such as 384 for 2.618, which tell a reader nothing."""
    return all(isinstance(value, int) for value in action.eigenvalues or ())


def _evidence(
    findings: Findings, verdict: Verdict, frames: tuple[Frame, Frame], shift: str
) -> list[Row]:
    def row(
        draw: Callable[[Axes], object], height: float = _CHART_HEIGHT, dimension: int = 2
    ) -> Row:
        return Row((dimension,), lambda axes: draw(axes[0]), height)

    action = verdict.action
    rows = [row(partial(draw_persistence, findings, verdict, "source"))]
    if not findings.is_self_map:
        rows.append(row(partial(draw_persistence, findings, verdict, "target")))
    elif action is not None and action.confirmed and _has_whole_eigenvalues(action):
        bars = partial(
            draw_barcode, findings, verdict, shift, most=min(verdict.classes, _MOST_BARS)
        )
        rows.append(row(bars, _BARCODE_HEIGHT))
    if action is not None and suspects_of(findings, verdict) is not None:
        blocking = partial(draw_blocking_rows, findings, verdict, LABELS)
        rows.insert(0, row(blocking, _EVIDENCE_WIDTH + _CAPTIONS, frames[0].dimension))
    return rows
