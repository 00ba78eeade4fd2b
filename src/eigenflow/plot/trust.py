"""Why an action is confirmed or tentative: the shifts, and the rows that stand in the way."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from eigenflow.algebra.shift import Shift
from eigenflow.arrays import Floats, Integers
from eigenflow.inference.action import Verdict
from eigenflow.options import whole_number
from eigenflow.pipeline.findings import Findings
from eigenflow.plot.canvas import chart_axes, legend_below, new_axes, room_of, say
from eigenflow.plot.scene import caption, dot_key, line_key, paint_triangles, set_scene
from eigenflow.result import Result, findings_of
from eigenflow.views.scene import palette
from eigenflow.views.scene.bar_groups import last_death
from eigenflow.views.scene.chains import arrowheads, line_of
from eigenflow.views.scene.frame import Frame
from eigenflow.views.scene.routes import shortest
from eigenflow.views.scene.sides import side_frame
from eigenflow.views.scene.suspects import suspect_images, suspect_points, suspects_of
from eigenflow.views.text import notation

LABELS = 8
_MOST_STEPS = 1500
_MOST_MARKED = 2000
_LABEL_GAP = 0.07


def shift(result: Result, *, dim: int | None = None, ax: Axes | None = None) -> Axes:
    """Both shifts against the radius: how far the map stretches what has radius r.

    A class can be read only until the shift reaches its death, which is the dotted line. The
    minimal shift ends where it has passed every death. An infinite shift is on the upper edge.

    Parameters
    ----------
    result : Analysis or InducedMap
    dim : int, optional
    ax : Axes, optional

    Returns
    -------
    Axes
    """
    findings = findings_of(result)
    return draw_shift(findings, findings.verdict(findings.options.dim(dim)), ax)


def draw_shift(findings: Findings, verdict: Verdict, ax: Axes | None) -> Axes:
    dim, action = verdict.dim, verdict.action
    matrices = findings.matrices(dim)
    one_space = findings.sample.is_self_map
    shifts = {name: findings.shift(dim, name) for name in ("simplicial", "minimal")}
    ends = matrices.column_bars[np.isfinite(matrices.column_bars)]
    right = 1.05 * float(max(ends.max(initial=0), action.scale if action else 0)) or 1.0
    radii = np.linspace(0, right, _MOST_STEPS)
    values = np.concatenate([[last_death(findings, dim)], *(s(radii) for s in shifts.values())])
    top = 1.15 * float(values[np.isfinite(values)].max()) or 1.0

    ax = chart_axes(ax, height=5)
    keys: list[Artist] = []
    for name, colour, style in (
        ("simplicial", palette.VERMILION, "--"),
        ("minimal", palette.BLUE, "-"),
    ):
        until = min(right, matrices.followed_until) if name == "minimal" else right
        xs, ys = _staircase(shifts[name], until)
        label = f"{name} shift" + " (∞ on the edge)" * bool(np.isinf(ys).any())
        keys += ax.plot(xs, np.minimum(ys, top), style, color=colour, label=label, clip_on=False)
    if one_space:
        keys += ax.plot(
            [0, right], [0, right], color=palette.GREY, lw=0.8, zorder=1, label="s(r) = r"
        )
    if action is not None:
        trust = "confirmed" if action.confirmed else "tentative"
        end = min(action.end, right)
        keys.append(ax.axvspan(action.scale, end, color=palette.PALE, alpha=0.4, linewidth=0))
        keys[-1].set_label(f"the action is read here ({trust})")
        if np.isfinite(death := action.target_bars[:, 1].min()):
            label = "first death of a class"
            keys.append(ax.axhline(death, color=palette.INK, linestyle=":", label=label))
    units = ("the data",) * 2 if one_space else ("the source", "the target")
    ax.set(xlim=(0, right), ylim=(0, top), title=f"The shift, dimension {dim}")
    ax.set_xlabel(f"radius r, in the units of {units[0]}")
    ax.set_ylabel(f"shift s(r), in the units of {units[1]}")
    ax.locator_params(nbins=5)
    if one_space and findings.options.method == "rips":
        say(ax, "the Rips method has no shift", 0.85)
    legend_below(ax, keys)
    return ax


def blocking_rows(
    result: Result, *, dim: int | None = None, max_labels: int = LABELS, ax: Axes | None = None
) -> Axes:
    """The rows that keep an action from being confirmed, among the other points.

    The worst are labelled with their numbers, counted from 0, and under a self-map have an arrow
    to their image. Rows that `trim` dropped are crosses. With no action, they are the rows
    at which the map jumps, if any were found.

    Parameters
    ----------
    result : Analysis or InducedMap
    dim : int, optional
    max_labels : int
        How many of the worst to label, up to 100. A label that would cover another is left out.
    ax : Axes, optional

    Returns
    -------
    Axes
    """
    findings = findings_of(result)
    most = whole_number("max_labels", max_labels, 0, 100)
    return draw_blocking_rows(findings, findings.verdict(findings.options.dim(dim)), most, ax)


def draw_blocking_rows(findings: Findings, verdict: Verdict, most: int, ax: Axes | None) -> Axes:
    sample, action, suspects = findings.sample, verdict.action, suspects_of(findings, verdict)
    frame = side_frame(sample, "source", room_of(ax))
    ax = new_axes([frame.dimension])[0] if ax is None else ax
    keys = set_scene(ax, frame, frame.limits)
    if len(trimmed := sample.trimmed):
        places = frame.place(frame.coordinates[trimmed[:_MOST_MARKED]])
        ax.plot(*places.T, "x", color=palette.INK, markersize=5, zorder=2)
        label = f"{notation.counted(len(trimmed), 'row')} trimmed"
        keys.append(Line2D([], [], linestyle="", marker="x", color=palette.INK, label=label))
    if suspects is not None:
        points = suspect_points(sample, frame, suspects.rows)
        ax.plot(*frame.place(points).T, "o", color=palette.VERMILION, markersize=5, zorder=4)
        keys.append(dot_key(palette.VERMILION, suspects.label))
        labelled = _label(ax, frame, suspects.rows, frame.place(points), most)
        if sample.is_self_map and labelled:
            images = suspect_images(sample, frame, suspects.rows[labelled])
            _point_at_images(ax, frame, points[labelled], images)
            keys.append(line_key(palette.BLUE, "to its image"))
        ax.set_title("Rows that block confirmation")
    elif action is None:
        ax.set_title("No action to confirm")
    else:
        ax.set_title(f"{'Confirmed:' if action.confirmed else 'Tentative, with'} no row in the way")
    caption(ax, keys, [frame.remark])
    return ax


def _staircase(steps: Shift, until: float) -> tuple[Floats, Floats]:
    """Both sides of each step, where there are few enough to see."""
    rises = steps.radii[steps.radii <= until]
    rises = rises[:: len(rises) // _MOST_STEPS + 1]
    sides = [np.linspace(0, until, _MOST_STEPS), rises, np.nextafter(rises, 0)]
    radii = np.unique(np.concatenate(sides))
    return radii, steps(radii)


def _label(ax: Any, frame: Frame, rows: Integers, places: Floats, most: int) -> list[int]:
    """Returns which of the rows got a label."""
    halo = withStroke(linewidth=3, foreground="white")
    labelled: list[int] = []
    free = np.ones(len(rows), dtype=bool)
    while free.any() and len(labelled) < most:
        index = int(free.argmax())
        labelled.append(index)
        ax.text(*places[index], f" {rows[index]}", va="bottom", zorder=6, path_effects=[halo])
        free &= np.linalg.norm(places - places[index], axis=1) > _LABEL_GAP * frame.size
    return labelled


def _point_at_images(ax: Axes, frame: Frame, starts: Floats, images: Floats) -> None:
    steps = shortest(images - starts, frame.periods)
    line = line_of(frame, np.stack([starts, starts + steps], axis=1))
    ax.plot(*line.T, color=palette.BLUE, linewidth=0.9, zorder=3)
    heads = arrowheads(frame, starts + steps, steps, 0.6 * frame.size)
    paint_triangles(ax, heads, facecolors=palette.BLUE, linewidths=0, zorder=3)
