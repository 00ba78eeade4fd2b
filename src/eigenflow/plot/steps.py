"""The steps by which a chain flows onto the Delaunay triangulation."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from eigenflow.arrays import Flags
from eigenflow.chain import Chain, as_chain
from eigenflow.errors import InputError
from eigenflow.geometry import DelaunayCech
from eigenflow.options import whole_number
from eigenflow.plot.canvas import given_axes, new_axes, room_of
from eigenflow.plot.scene import MOST_SIMPLICES, caption, line_key, paint, set_scene
from eigenflow.sample.cloud import point_cloud
from eigenflow.views.scene import palette
from eigenflow.views.scene.chains import Drawing, draw_chain, limits_for, viewpoint
from eigenflow.views.scene.frame import Frame, frame_of
from eigenflow.views.text import notation

_PANELS = 4
_MOST_PANELS = 12
_MOST_POINTS_WITH_EDGES = 1200


def flow(
    complex: DelaunayCech,
    chain: Chain | ArrayLike,
    *,
    steps: Iterable[int] | None = None,
    ax: Sequence[Axes] | None = None,
) -> tuple[Axes, ...]:
    """A chain after some steps of the flow, one panel for each.

    Edges that are not yet Delaunay are dashed. The triangulation of up to 1,200 points in the
    plane is drawn behind.

    Parameters
    ----------
    complex : eigenflow.geometry.DelaunayCech
    chain : Chain, or (m, dim + 1) row numbers
    steps : ints, optional
        Up to 12 numbers of steps; 0 is the chain itself. By default four, or one for each of
        `ax`, from 0 to the step at which the chain comes to rest.
    ax : sequence of Axes, optional
        One for each panel.

    Returns
    -------
    tuple of Axes
    """
    if not isinstance(complex, DelaunayCech):
        raise InputError(
            f"complex must be an eigenflow.geometry.DelaunayCech, not {type(complex).__name__}; "
            "make one from the points."
        )
    numbers = None if steps is None else _checked(steps)
    axes = None if ax is None else given_axes(ax, None if numbers is None else len(numbers))
    states = [as_chain(chain)]
    while (complex.psi(states[-1]) >= 0).any():
        states.append(complex.step(states[-1]))
    last = len(states) - 1
    if numbers is None:
        count = min(_PANELS, len(states)) if axes is None else len(axes)
        # The first steps change the most.
        shares = np.linspace(0, 1, count) ** 1.5 if count > 1 else np.ones(1)
        numbers = np.maximum(np.rint(shares * last), np.arange(count)).astype(int).tolist()

    cloud = point_cloud("points", complex.points, complex.period)
    frame = frame_of(cloud, np.arange(len(cloud)), None if axes is None else room_of(axes[0]))
    axes = axes or new_axes([frame.dimension] * len(numbers))
    if any(room_of(each) != frame.dimension for each in axes):
        raise InputError("The axes differ in their projection; make all flat, or all 3d.")
    shown = [states[min(number, last)] for number in numbers]
    drawings = [draw_chain(frame, state, MOST_SIMPLICES) for state in shown]
    limits, view = limits_for(frame, drawings), viewpoint(frame, drawings)
    behind = _triangulation(complex, frame)
    for each, number, state, drawing in zip(axes, numbers, shown, drawings, strict=True):
        set_scene(each, frame, limits, view)
        for line in behind.lines.values():
            each.plot(*line.T, color=palette.PALE, linewidth=0.5, zorder=1)
        _show(each, frame, state, drawing, complex.psi(state) >= 0)
        each.set_title(f"Step {number}" + ", at rest" * (number >= last))
    return tuple(axes)


def _checked(steps: Iterable[int]) -> list[int]:
    listed = list(steps) if isinstance(steps, Iterable) else [steps]
    if not 1 <= len(listed) <= _MOST_PANELS:
        raise InputError(f"steps has {len(listed)} numbers; give 1 to {_MOST_PANELS}.")
    return [whole_number("each of steps", step, 0) for step in listed]


def _triangulation(complex: DelaunayCech, frame: Frame) -> Drawing:
    count, dimension = complex.points.shape
    if count > _MOST_POINTS_WITH_EDGES or dimension != 2 or complex.max_dim < 1:
        return Drawing()
    edges = Chain(complex.simplices(1), None, complex.offsets(1))
    return draw_chain(frame, edges, len(edges), directed=False)


def _show(ax: Axes, frame: Frame, state: Chain, drawing: Drawing, moving: Flags) -> None:
    keys = paint(ax, drawing, palette.BLUE)
    if state.dim == 1 and moving.any():
        offsets = None if state.offsets is None else state.offsets[moving]
        edges = Chain(state.simplices[moving], state.coefficients[moving], offsets)
        for count, line in draw_chain(frame, edges, MOST_SIMPLICES, directed=False).lines.items():
            style: dict[str, Any] = {
                "linewidth": 1.9 * count,
                "linestyle": "--",
                "gapcolor": "white",
            }
            ax.plot(*line.T, color=palette.VERMILION, zorder=3.5, **style)
        keys.append(line_key(palette.VERMILION, "not Delaunay", "--"))
    size = notation.counted(len(state), {1: "edge", 2: "triangle"}.get(state.dim, "term"))
    caption(ax, keys, [f"{size}, {moving.sum():,} not Delaunay", *drawing.remarks, frame.remark])
