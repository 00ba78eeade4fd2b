"""The view of a scene in three dimensions, in which the points fill their panel."""

from typing import Any

import numpy as np
from matplotlib.patheffects import withStroke
from mpl_toolkits.mplot3d.proj3d import proj_transform

from eigenflow.arrays import Floats
from eigenflow.plot.canvas import PLAIN
from eigenflow.views.scene import palette
from eigenflow.views.scene.backdrop import backdrop
from eigenflow.views.scene.frame import Frame

# These are shares of half the panel's side.
_FILLED = 0.9
_LONGEST_ARM = 0.24
_TRIPOD_AT = (-0.94, -0.8)
_LETTER, _LINE = 0.028, 0.07
_POINTS_TO_FIT = 4000


def set_camera(ax: Any, frame: Frame, limits: Floats, view: Floats) -> None:
    """A box with ticks would leave the points a quarter of the panel, so a tripod stands for it,
    unless its walls are glued."""
    # Matplotlib sorts whole artists by depth, which would bury the lines under the points.
    ax.computed_zorder = False
    ax.view_init(*np.degrees([np.arcsin(view[2]), np.arctan2(view[1], view[0])]))
    ax.grid(False)
    ax.set_facecolor("none")
    ax.tick_params(pad=-2)
    for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
        axis.set_pane_color("white")
        axis.labelpad = -4
    sides = np.ptp(limits, axis=0)
    if frame.walls.any():
        ax.set_box_aspect(sides, zoom=0.87)
        return
    ax.set_axis_off()
    ax.set_proj_type("ortho")
    ax.set_box_aspect(sides)
    layers = [dots.places for dots in backdrop(frame, limits, _POINTS_TO_FIT)]
    # What is drawn may reach beyond the points, but not beyond the middles of the box's faces.
    faces = limits.mean(axis=0) + np.concatenate([np.diag(sides), -np.diag(sides)]) * 0.43
    reach = np.abs(_on_panel(ax, np.concatenate([*layers, faces]))).max()
    ax.set_box_aspect(sides, zoom=_FILLED / reach)
    if any(frame.labels):
        _tripod(ax, frame, limits)


def _on_panel(ax: Any, places: Floats) -> Floats:
    """From -1 to 1, across and up."""
    across, up, _ = proj_transform(*places.T, ax.get_proj())
    return np.asarray(np.column_stack([across, up]) / (ax.viewLim.width / 2))


def _tripod(ax: Any, frame: Frame, limits: Floats) -> None:
    """In a corner: the direction and the name of each axis, on arms of one round length."""
    centre, side = limits.mean(axis=0), np.ptp(limits, axis=0).max()
    steps = _on_panel(ax, centre + side * np.eye(3)) / side
    longest = _LONGEST_ARM / np.linalg.norm(steps[:, 0])
    power = 10 ** np.floor(np.log10(longest))
    arm = max(factor * power for factor in (1, 2, 5) if factor * power <= longest or factor == 1)
    tips, to_space = arm * steps, np.linalg.pinv(steps.T)
    leftward = tips[:, 0] < -0.01
    letters = max(
        len(label) * int(left) for label, left in zip(frame.labels, leftward, strict=True)
    )
    foot = np.add(_TRIPOD_AT, [min(letters * _LETTER - tips[:, 0].min(), 1), 0])
    tips += foot
    style = {"fontsize": "x-small", "color": palette.SLATE, "zorder": 6, **PLAIN}
    style["path_effects"] = [withStroke(linewidth=2.5, foreground="white")]
    for label, tip, height, left in zip(
        frame.labels, tips, _apart(tips[:, 1]), leftward, strict=True
    ):
        if label:
            line = centre + np.array([foot, tip]) @ to_space.T
            ax.plot(*line.T, color=palette.SLATE, linewidth=1, zorder=2.4)
            place = centre + to_space @ [tip[0], height]
            ax.text(*place, f" {label} ", ha="right" if left else "left", va="center", **style)
    ax.text2D(0.02, 0, f"each arm is {arm:.3g} long", transform=ax.transAxes, **style)


def _apart(heights: Floats) -> Floats:
    """Raised, where need be, to a line of text above the one below."""
    order = np.argsort(heights)
    lines = _LINE * np.arange(len(heights))
    return np.asarray((np.maximum.accumulate(heights[order] - lines) + lines)[np.argsort(order)])
