"""Frames and drawings on Matplotlib axes of two or three dimensions."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from mpl_toolkits.mplot3d.art3d import Poly3DCollection

from eigenflow.arrays import Floats
from eigenflow.plot.camera import set_camera
from eigenflow.plot.canvas import PLAIN, legend_below
from eigenflow.plot.points import MOST_POINTS, paint_points
from eigenflow.views.scene import palette
from eigenflow.views.scene.backdrop import Scatter, backdrop
from eigenflow.views.scene.bar_groups import signed_text
from eigenflow.views.scene.chains import Drawing, multiplicity_text, viewpoint
from eigenflow.views.scene.frame import Frame

MOST_SIMPLICES = 4000
_MOST_LABELS = 12


def set_scene(ax: Any, frame: Frame, limits: Floats, view: Floats | None = None) -> list[Artist]:
    """The points and the axes. Returns a key to the points, if there are several kinds."""
    keys = paint_points(ax, backdrop(frame, limits, MOST_POINTS))
    set_axes(ax, frame, limits, view)
    return keys


def show_scatter(ax: Any, frame: Frame, scatter: Scatter) -> None:
    keys = paint_points(ax, scatter.layers)
    set_axes(ax, frame, frame.limits)
    ax.set_title(scatter.title)
    caption(ax, keys, scatter.remarks)


def set_axes(ax: Any, frame: Frame, limits: Floats, view: Floats | None = None) -> None:
    """In three dimensions, `view` is the direction from which they are seen."""
    for name, label, bounds in zip("xyz", frame.labels, limits.T, strict=False):
        ax.set(**{f"{name}lim": bounds})
        getattr(ax, f"set_{name}label")(label, fontsize="small", **PLAIN)
        if not label:
            ax.set(**{f"{name}ticks": []})
    ax.tick_params(labelsize="small")
    if any(frame.labels):
        ax.locator_params(nbins=6 - frame.dimension)
    else:
        ax.set_axis_off()
    if frame.dimension == 3:
        set_camera(ax, frame, limits, viewpoint(frame, []) if view is None else view)
        return
    ax.set_aspect("equal")
    walls = {"left": 0, "right": 0, "bottom": 1, "top": 1}
    for name, axis in walls.items():
        if frame.walls[axis] and limits[0, axis] == 0:
            ax.spines[name].set_linestyle((0, (4, 3)))


def paint(ax: Any, drawing: Drawing, colour: str, dashes: Any = "-") -> list[Artist]:
    """Returns a key to the multiplicities, if there are any to tell apart."""
    keys: list[Artist] = []
    behind = drawing.route is not None
    for count, line in drawing.lines.items():
        faint = behind or count == 0
        width = (0.9 if faint else 1.7) * max(count, 1)
        style = {"alpha": 0.4} if faint else {"linestyle": dashes}
        ax.plot(*line.T, color=colour, linewidth=width, zorder=3, **style)
        if max(drawing.lines) > 1 and not faint:
            label = multiplicity_text(count)
            keys.append(Line2D([], [], color=palette.INK, linewidth=width, label=label))
    if drawing.route is not None:
        ax.plot(*drawing.route.T, color=colour, linewidth=2.2, linestyle=dashes, zorder=4)
    if drawing.arrows is not None:
        rim = {"edgecolors": "white" if drawing.arrows.shape[2] == 2 else colour, "linewidths": 0.7}
        paint_triangles(ax, drawing.arrows, facecolors=colour, zorder=5, **rim)
    if drawing.faces:
        # One collection, so that all its triangles are sorted by depth together.
        shades = [palette.SHEETS[count - 1] for count in drawing.faces]
        sizes = [len(faces) for faces in drawing.faces.values()]
        fills = np.repeat([to_rgba(shade, 0.7) for shade in shades], sizes, axis=0)
        triangles = np.concatenate(list(drawing.faces.values()))
        edges = to_rgba(palette.INK, 0.35)
        paint_triangles(ax, triangles, facecolors=fills, edgecolors=edges, linewidths=0.3, zorder=3)
        keys += [
            Patch(color=shade, alpha=0.7, label=f"counted {multiplicity_text(count)}")
            for count, shade in zip(drawing.faces, shades, strict=True)
        ]
    for coefficient, places in drawing.dots.items():
        face = colour if coefficient > 0 else "white"
        ax.plot(*places.T, "o", color=colour, markerfacecolor=face, markersize=9, zorder=4)
        sign = "positive" if coefficient > 0 else "negative"
        keys.append(dot_key(palette.INK, sign, coefficient < 0))
        for place in places[: _MOST_LABELS * (abs(coefficient) > 1)]:
            ax.text(*place, f"  {signed_text(coefficient)}", va="bottom", zorder=6)
    return keys


def paint_triangles(ax: Any, triangles: Floats, **style: Any) -> None:
    if triangles.shape[2] == 3:
        ax.add_collection3d(Poly3DCollection(triangles, **style))
    else:
        ax.add_collection(PolyCollection(list(triangles), **style), autolim=False)


def dot_key(colour: str, label: str, hollow: bool = False) -> Line2D:
    face = "white" if hollow else colour
    return Line2D([], [], linestyle="", marker="o", color=colour, mfc=face, label=label)


def line_key(colour: str, label: str, style: Any = "-") -> Line2D:
    return Line2D([], [], color=colour, linewidth=2, linestyle=style, label=label)


def caption(ax: Axes, keys: list[Artist], remarks: list[str]) -> None:
    """The keys and the remarks, each once, under the picture."""
    distinct = list({key.get_label(): key for key in keys}.values())
    title = "\n".join(textwrap.fill(each, 52) for each in dict.fromkeys(filter(None, remarks)))
    longest = max((len(str(key.get_label())) for key in distinct), default=0)
    legend_below(ax, distinct, 3 if longest <= 17 else 2 if longest <= 26 else 1, title)
