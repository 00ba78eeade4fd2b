"""Phases: where on its loop each point lies, and where its image does."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize

from eigenflow.angles import Phases, data_of
from eigenflow.circular.chart import TURN
from eigenflow.errors import InputError
from eigenflow.plot.canvas import PLAIN, chart_axes, given_axes, new_axes, room_of
from eigenflow.plot.points import MOST_POINTS, colour_map, paint_points
from eigenflow.plot.scene import show_scatter
from eigenflow.result import Result, findings_of
from eigenflow.views.scene import palette
from eigenflow.views.scene.frame import Frame
from eigenflow.views.scene.phase_views import (
    TICKS,
    PhaseCurve,
    PhaseRow,
    PhaseStory,
    phase_rows,
    phase_story,
)
from eigenflow.views.scene.sides import side_frame


def phases(result: Result | Phases, *, ax: Axes | Sequence[Axes] | None = None) -> tuple[Axes, ...]:
    """The points coloured by their phase, and beside them the image's phase against the point's.

    That curve rises by as many turns as the degree, which is the slope of the dashed line. With
    several loops, each of the first three phases has a row, with a curve for each phase of the
    image. What the other phases add to the image's is taken off, so that each slope is an entry of
    the action's matrix.

    Parameters
    ----------
    result : Analysis, InducedMap or Phases
        A Phases has no verdict, so its curves get no slope. Those of a cloud have no curves.
    ax : Axes or sequence of Axes, optional
        One for each panel, row by row: two for a map of one loop, and six for one of a torus.

    Returns
    -------
    tuple of Axes
        Row by row.

    Raises
    ------
    InputError
        If there is no significant loop.

    Examples
    --------
    >>> import eigenflow as ef
    >>> points, curve = ef.plot.phases(ef.analyze(*ef.datasets.circle_map(degree=2)))
    >>> curve.get_title()
    'Slope 2'
    """
    story = _story(result)
    height, width = story.shape[0], 1 + story.shape[1]
    axes = None if ax is None else given_axes(ax, height * width)
    frame = side_frame(story.data.sample, "source", None if axes is None else room_of(axes[0]))
    axes = axes or new_axes(
        [frame.dimension, *[2] * (width - 1)] * height, height if width > 1 else 1
    )
    if any(room_of(each) != frame.dimension for each in axes[::width]):
        raise InputError("The axes for the points differ in projection; make all flat, or all 3d.")
    show_phases(frame, phase_rows(story, frame, MOST_POINTS), axes)
    return tuple(axes)


def show_phases(frame: Frame, rows: list[PhaseRow], axes: Sequence[Any]) -> None:
    """The curves have the colours of the points, and so serve as the key to them."""
    panels = iter(axes)
    for row in rows:
        show_scatter(ax := next(panels), frame, row.points)
        for curve in row.curves:
            _show_curve(chart_axes(next(panels)), curve)
        if not row.curves:
            wheel = ScalarMappable(Normalize(0, TURN), colour_map(palette.WHEEL))
            key = ax.figure.colorbar(wheel, ax=ax, shrink=0.6, label=f"{row.name} (radians)")
            key.set_ticks(list(TICKS), labels=list(TICKS.values()))


def _show_curve(ax: Axes, curve: PhaseCurve) -> None:
    paint_points(ax, curve.layers)
    ax.spines[:].set_visible(True)
    ax.set(xlim=(0, TURN), ylim=(0, TURN), aspect="equal", title=curve.title)
    for axis, label in zip((ax.xaxis, ax.yaxis), curve.labels, strict=True):
        axis.set_ticks(list(TICKS), list(TICKS.values()), fontsize="small")
        axis.set_label_text(label, fontsize="small", **PLAIN)
    if curve.line is not None:
        ax.plot(*curve.line.T, "--", color=palette.INK, linewidth=1)


def _story(result: Result | Phases | None) -> PhaseStory:
    if isinstance(result, Phases):
        return PhaseStory(data_of(result))
    if result is None or (story := phase_story(findings_of(result))) is None:
        raise InputError(
            "No loop stands out, so there are no phases; plot.persistence shows the loops that a "
            "result has."
        )
    return story
