"""The main pictures of a result on one figure."""

import os
import textwrap
from typing import Any

from matplotlib.figure import Figure, SubFigure

from eigenflow.drawing.exhibits import frames_of
from eigenflow.drawing.frame import Frame, some_of
from eigenflow.ensemble import Bootstrap, SlidingWindow
from eigenflow.errors import InputError
from eigenflow.findings import Findings
from eigenflow.inference.action import Verdict
from eigenflow.plot.bars import draw_barcode, draw_diagram, draw_persistence
from eigenflow.plot.canvas import PANEL, new_figure, projection_for
from eigenflow.plot.cycles import action_exhibits, show_exhibits
from eigenflow.plot.ensembles import bootstrap, sliding_window
from eigenflow.plot.scene import caption, set_scene
from eigenflow.plot.trust import LABELS, draw_blocking_rows, draw_shift
from eigenflow.result import Result, findings_of
from eigenflow.storage.writing import as_path, atomic_write
from eigenflow.text.answers import gather_answers, ranked

FORMATS = ("png", "svg", "pdf")
_MOST_PAIRS = 3000

Subject = Result | SlidingWindow | Bootstrap


def overview(result: Subject, **choices: Any) -> Figure:
    """The answer in words above the main pictures, on a new pyplot figure.

    Each dimension gets its diagrams, the cycles of its action with their images, and the shift or
    the rows that block confirmation.

    Parameters
    ----------
    result : Analysis, InducedMap, SlidingWindow or Bootstrap
    **choices
        `count`, `scale`, `target_count` and `target_scale` choose the classes as for `action`, and
        `shift` the eigenspace diagram. A SlidingWindow or a Bootstrap takes none.
    """
    return _fill(new_figure(*_size(result, choices)), result, choices)


def save_overview(result: Subject, path: str | os.PathLike[str], **choices: Any) -> None:
    """Write `overview` to a file. It needs no display, and leaves pyplot and its backend alone.

    Parameters
    ----------
    result : Analysis, InducedMap, SlidingWindow or Bootstrap
    path : str or path
        It ends in .png, .svg or .pdf.
    **choices
        As for `overview`.
    """
    kind = as_path(path).suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(
            f"Cannot tell the format of {os.fspath(path)!r}; end the name in .png, .svg or .pdf."
        )
    figure = Figure(figsize=_size(result, choices), layout="constrained")
    with atomic_write(path) as file:
        _fill(figure, result, choices).savefig(file, format=kind, dpi=110)


def _size(result: Subject, choices: dict[str, Any]) -> tuple[float, float]:
    if isinstance(result, Bootstrap | SlidingWindow):
        if choices:
            raise InputError(f"Give {next(iter(choices))} when the runs are made, not to the plot.")
        return 2 * PANEL, 0.8 * PANEL * len(result.options.dims)
    findings_of(result)
    return 3 * PANEL, (2 * PANEL + 2.4) * len(result.options.dims)


def _fill(figure: Figure, result: Subject, choices: dict[str, Any]) -> Figure:
    figure.set_layout_engine("constrained", h_pad=0.1, w_pad=0.08)
    dims = result.options.dims
    parts = figure.subfigures(len(dims), 1, squeeze=False)[:, 0]
    if isinstance(result, Result):
        findings = findings_of(result)
        answers = gather_answers(findings, **choices)
        frames = frames_of(findings, (None, None), False)
        for verdict, lines, part in zip(
            ranked(answers.verdicts), answers.paragraphs, parts, strict=False
        ):
            part.suptitle("\n".join(textwrap.fill(line, 150) for line in lines[:2]), size=11)
            _fill_dimension(part, findings, verdict, choices.get("shift", "minimal"), frames)
        return figure
    for dim, part in zip(dims, parts, strict=True):
        if isinstance(result, Bootstrap):
            bootstrap(result, dim=dim, ax=part.add_subplot())
        else:
            sliding_window(result, dim=dim, ax=part.add_subplot())
    return figure


def _fill_dimension(
    part: SubFigure, findings: Findings, verdict: Verdict, shift: str, frames: tuple[Frame, Frame]
) -> None:
    dim, action = verdict.dim, verdict.action
    grid = part.add_gridspec(2, 3)
    draw_persistence(findings, verdict, "source", part.add_subplot(grid[1, 0]))
    if findings.is_self_map:
        draw_diagram(findings, dim, shift, part.add_subplot(grid[1, 1]))
        draw_barcode(findings, dim, shift, part.add_subplot(grid[1, 2]))
    else:
        draw_persistence(findings, verdict, "target", part.add_subplot(grid[1, 1]))

    left, right = (
        part.add_subplot(grid[0, side], projection=projection_for(frame.dimension))
        for side, frame in enumerate(frames)
    )
    if action is not None:
        show_exhibits((left, right), frames, action_exhibits(action))
    else:
        _show_pairing(findings, (left, right), frames)

    tentative = action is not None and not action.confirmed
    if tentative:
        ax = part.add_subplot(grid[0, 2], projection=projection_for(frames[0].dimension))
        draw_blocking_rows(findings, action, LABELS, ax)
    if not tentative or not findings.is_self_map:
        draw_shift(findings, verdict, part.add_subplot(grid[int(tentative), 2]))


def _show_pairing(findings: Findings, axes: tuple[Any, Any], frames: tuple[Frame, Frame]) -> None:
    """With no cycle to follow, colours show whether near points have near images."""
    sample = findings.sample
    rows = some_of(sample.rows, _MOST_PAIRS)
    shades = frames[0].place(frames[0].coordinates[rows])[:, 0]
    panels = (
        ("The points", rows, "coloured by their first coordinate"),
        ("Their images", sample.images[rows], "coloured as their points"),
    )
    for ax, frame, (title, shown, remark) in zip(axes, frames, panels, strict=True):
        set_scene(ax, frame, frame.limits)
        places = frame.place(frame.coordinates[shown])
        ax.scatter(*places.T, c=shades, s=9, cmap="viridis", linewidths=0, zorder=2)
        caption(ax, [], [remark, frame.remark])
        ax.set_title(title)
