"""Diagrams and barcodes."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D

from eigenflow.analysis import Analysis
from eigenflow.errors import InputError
from eigenflow.inference.action import Verdict
from eigenflow.options import one_of, whole_number
from eigenflow.pipeline.findings import Findings
from eigenflow.plot.canvas import (
    RADIUS,
    chart_axes,
    legend_below,
    pale_and_solid,
    say,
    shade_keys,
)
from eigenflow.plot.scene import dot_key, line_key
from eigenflow.result import Result, findings_of
from eigenflow.views.scene import bar_groups, palette
from eigenflow.views.scene.bar_groups import BarGroup, RadiusAxis

_MOST_POINTS = 1000
_STEMS = 20
_LEAST_ROWS = 3
_MARKERS = "osD^vP"


def diagram(
    result: Analysis, *, dim: int | None = None, shift: str = "minimal", ax: Axes | None = None
) -> Axes:
    """The eigenspace diagrams of all eigenvalues together, one colour and marker for each.

    If the action is confirmed, a stem rises from the diagonal as far as its bar also holds under
    the simplicial shift, and a bar with no such part is hollow. Bars with no known end lie on the
    upper edge. Bars that every eigenvalue has are grey, and drawn once. Of each colour, the longest
    1,000 are drawn.

    Parameters
    ----------
    result : Analysis
    dim : int, optional
    shift : "minimal" or "simplicial"
    ax : Axes, optional

    Returns
    -------
    Axes
    """
    findings = findings_of(result)
    verdict = _self_map_verdict(findings, dim)
    groups = bar_groups.eigenspace_groups(findings, verdict, shift, _MOST_POINTS)
    ax = chart_axes(ax, height=5.4)
    axis = bar_groups.eigenspace_axis(findings, verdict.dim, groups)
    handles, edge = _scatter(ax, groups, axis), axis.edge
    stems = [
        (group.bars[place, 0], min(group.strict_until[place], edge), group.colour)
        for group, place in bar_groups.longest_of(groups, _STEMS)
        if group.strict_until is not None
    ]
    if stems:
        births, ends, colours = zip(*stems, strict=True)
        ax.vlines(births, births, ends, colors=colours, linewidth=2, zorder=2)
        handles.append(line_key(palette.INK, bar_groups.SOLID))
    if any(np.any(group.strict_until == group.bars[:, 0]) for group in groups):
        handles.append(dot_key(palette.INK, bar_groups.PALE, hollow=True))
    ax.set_title(_title("Eigenspace diagram", verdict.dim, shift))
    remarks = bar_groups.whose_text(findings), f"eigenvalue t modulo {findings.options.prime}"
    legend_below(ax, handles, title="; ".join(filter(None, remarks)))
    return ax


def barcode(
    result: Analysis,
    *,
    dim: int | None = None,
    shift: str = "minimal",
    max_bars: int = 12,
    ax: Axes | None = None,
) -> Axes:
    """The longest eigenspace bars, each labelled with its eigenvalue.

    Bars are pale. If the action is confirmed, the part that also holds under the simplicial shift
    is solid. An infinite bar ends in an arrow, and one that `max_radius` cut short in ">". Bars
    that every eigenvalue has are grey, and drawn once. Bars too short to be seen are left out.

    Parameters
    ----------
    result : Analysis
    dim : int, optional
    shift : "minimal" or "simplicial"
    max_bars : int
        The most to draw, up to 200.
    ax : Axes, optional

    Returns
    -------
    Axes
    """
    findings = findings_of(result)
    verdict, most = _self_map_verdict(findings, dim), whole_number("max_bars", max_bars, 1, 200)
    return draw_barcode(findings, verdict, shift, ax, most)


def draw_barcode(
    findings: Findings, verdict: Verdict, shift: str, ax: Axes | None, most: int
) -> Axes:
    groups = bar_groups.eigenspace_groups(findings, verdict, shift, most)
    axis = bar_groups.eigenspace_axis(findings, verdict.dim, groups)
    shown, edge = bar_groups.barcode_rows(groups, most, axis), axis.edge
    rows = max(len(shown), _LEAST_ROWS)
    ax = chart_axes(ax, width=6, height=2 + 0.2 * rows)
    for row, (group, place) in enumerate(shown):
        birth, death = group.bars[place]
        solid = birth if group.strict_until is None else group.strict_until[place]
        pale_and_solid(ax, row, birth, min(solid, edge), min(death, edge), group.colour)
        if np.isinf(death) and findings.options.max_radius is None:
            ax.plot(edge, row, ">", color=group.colour, markersize=11, clip_on=False)
        elif np.isinf(death):
            ax.text(edge, row, f" {axis.beyond}", va="center", fontsize="small")

    labels = [group.label_of(place) for group, place in shown]
    ax.set_yticks(range(len(shown)), labels, fontsize="small")
    ax.tick_params(axis="y", length=0)
    ax.set(xlim=(0, edge), ylim=(rows - 0.4, -0.6), xlabel=RADIUS)
    ax.locator_params(axis="x", nbins=5)
    ax.set_ylabel(f"eigenvalue mod {findings.options.prime}")
    ax.set_title(_title("Eigenspace bars", verdict.dim, shift))
    if not shown:
        say(ax, "no bars")
    has_solid = any(group.strict_until is not None for group, _ in shown)
    keys = shade_keys(bar_groups.SOLID, bar_groups.PALE) if has_solid else []
    remarks = bar_groups.whose_text(findings), bar_groups.left_out_text(groups, len(shown))
    legend_below(ax, keys, title="; ".join(filter(None, remarks)))
    return ax


def persistence(
    result: Result, *, dim: int | None = None, side: str = "source", ax: Axes | None = None
) -> Axes:
    """The ordinary diagram, with the significant classes marked.

    Parameters
    ----------
    result : Analysis or InducedMap
    dim : int, optional
    side : "source" or "target"
        Which of the two spaces of an InducedMap.
    ax : Axes, optional

    Returns
    -------
    Axes
    """
    findings = findings_of(result)
    one_of("side", side, ("source", "target"))
    return draw_persistence(findings, findings.verdict(findings.options.dim(dim)), side, ax)


def draw_persistence(findings: Findings, verdict: Verdict, side: str, ax: Axes | None) -> Axes:
    groups = bar_groups.ordinary_groups(findings, verdict, side, _MOST_POINTS)
    ax = chart_axes(ax, height=5)
    handles = _scatter(ax, groups, bar_groups.radius_axis(groups, 0, findings.options.max_radius))
    whose = "Ordinary diagram" if findings.is_self_map else f"Diagram of the {side}"
    ax.set_title(f"{whose}, dimension {verdict.dim}")
    legend_below(ax, handles, title=bar_groups.whose_text(findings))
    return ax


def _self_map_verdict(findings: Findings, dim: int | None) -> Verdict:
    if not findings.is_self_map:
        raise InputError(
            "A map between two spaces has no eigenvalues; plot each side with "
            'plot.persistence(result, side="source") or side="target".'
        )
    return findings.verdict(findings.options.dim(dim))


def _title(what: str, dim: int, shift: str) -> str:
    return f"{what}, dimension {dim}" + f"\n{shift} shift" * (shift != "minimal")


def _scatter(ax: Axes, groups: list[BarGroup], axis: RadiusAxis) -> list[Artist]:
    """Draws bars as points, and returns their legend."""
    edge = axis.edge
    handles: list[Artist] = []
    for index, group in enumerate(groups):
        births, deaths = group.bars.T
        noise = group.colour == palette.GREY
        marker = "." if noise else _MARKERS[index]
        solid = np.ones(len(births), dtype=bool)
        if group.strict_until is not None:
            solid = group.strict_until > births
        ax.scatter(
            births,
            np.minimum(deaths, edge),
            # Short bars crowd the diagonal. Later groups are larger, to show behind equal bars.
            s=np.where(noise | (deaths - births < 0.05 * edge), 16, 44 + 22 * index),
            marker=marker,
            facecolors=np.where(solid[:, None], to_rgba(group.colour), 1.0),
            edgecolors=group.colour,
            zorder=2.5 if noise else 4 - index / 10,
            clip_on=False,
        )
        key = Line2D([], [], linestyle="", marker=marker, color=group.colour, label=group.legend)
        handles.append(key)

    ax.fill([0, edge, edge], [0, 0, edge], color=palette.PALE, alpha=0.25, linewidth=0)
    ax.plot([0, edge], [0, edge], color=palette.GREY, linewidth=0.8)
    if axis.beyond:
        ax.axhline(edge, color=palette.GREY, linewidth=0.8, linestyle="--", clip_on=False)
        ticks = bar_groups.finite_ticks(edge)
        ax.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        ax.set_yticks([*ticks, edge], [*(f"{tick:g}" for tick in ticks), axis.beyond])
    else:
        ax.locator_params(nbins=5)
    ax.set(xlim=(-0.03 * edge, edge), ylim=(0, 1.04 * edge))
    ax.set(xlabel="radius at birth", ylabel="radius at death")
    ax.set_aspect("equal")
    if not groups:
        say(ax, "no bars", 0.7)
    return handles
