"""The axes on which a plot is drawn, and the look that all plots share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from eigenflow.errors import InputError
from eigenflow.views.scene import palette

PANEL = 4.4  # inches
RADIUS = "radius"
# For any text that may hold a column's name, in which "$" or "_" must not start a formula.
PLAIN: dict[str, Any] = {"parse_math": False, "usetex": False}
_PALENESS = 0.22


def new_figure(width: float, height: float) -> Figure:
    # Importing pyplot chooses a backend, which a caller with axes of its own does not need.
    from matplotlib import pyplot

    return pyplot.figure(figsize=(width, height), layout="constrained")


def new_axes(dimensions: Sequence[int], rows: int = 1) -> list[Axes]:
    """Panels of two or three dimensions each, row by row."""
    columns = len(dimensions) // rows
    figure = new_figure(PANEL * columns, PANEL * rows + 1)
    return [
        figure.add_subplot(rows, columns, place + 1, projection=projection_for(dimension))
        for place, dimension in enumerate(dimensions)
    ]


def projection_for(dimension: int) -> str | None:
    return "3d" if dimension == 3 else None


def room_of(ax: Axes | None) -> int | None:
    """The dimension of the caller's axes."""
    if ax is None:
        return None
    if not isinstance(ax, Axes):
        raise InputError(f"ax must be one Matplotlib Axes, not {type(ax).__name__}.")
    return 3 if ax.name == "3d" else 2


def given_axes(ax: Any, count: int | None) -> list[Axes]:
    """The caller's panels: `count` of them, or any number."""
    axes = list(np.asarray(ax, dtype=object).ravel())
    if len(axes) != (count or max(len(axes), 1)) or not all(isinstance(a, Axes) for a in axes):
        raise InputError(
            f"ax must hold {count or 'some'} axes, one for each panel, such as those of "
            f"plt.subplots(1, {count or 4})."
        )
    return axes


def chart_axes(ax: Axes | None, width: float = PANEL + 0.6, height: float = PANEL) -> Axes:
    if room_of(ax) == 3:
        raise InputError('This plot is flat; give axes made without projection="3d".')
    if ax is None:
        ax = new_figure(width, height).add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def pale_and_solid(ax: Axes, row: int, start: float, solid: float, end: float, colour: str) -> None:
    """A horizontal bar that is pale beyond `solid`."""
    ax.barh(row, end - start, 0.62, start, color=to_rgba(colour, _PALENESS), edgecolor=colour)
    if solid > start:
        ax.barh(row, solid - start, 0.62, start, color=colour)


def shade_keys(solid_label: str, pale_label: str) -> list[Artist]:
    pale = to_rgba(palette.INK, _PALENESS)
    return [
        Patch(color=palette.INK, label=solid_label),
        Patch(facecolor=pale, edgecolor=palette.INK, label=pale_label),
    ]


def say(ax: Axes, text: str, height: float = 0.5) -> None:
    """Words in place of what there is none of."""
    place = (0.5, height)
    box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8}
    ax.annotate(text, place, xycoords="axes fraction", ha="center", color=palette.INK, bbox=box)


def legend_below(ax: Axes, handles: Sequence[Artist], columns: int = 2, title: str = "") -> None:
    """Under the axis label, where it hides nothing."""
    if not handles and not title:
        return
    handles = handles or [Patch(visible=False, label=" ")]
    drop = 0.3 if not ax.axison else 1.8 if room_of(ax) == 3 else 4.2 if ax.get_xlabel() else 0.6
    legend = ax.legend(
        handles=handles,
        title=title or None,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        borderaxespad=drop,
        ncols=columns,
        fontsize="small",
        title_fontsize="small",
        frameon=False,
        columnspacing=1.0,
        handlelength=1.6,
        handletextpad=0.4,
    )
    legend.get_title().set(multialignment="center", **PLAIN)
