"""With no cycle to follow, colours show whether near points have near images."""

from collections.abc import Sequence
from typing import Any

from eigenflow.drawing.frame import Frame, some_of
from eigenflow.plot.scene import caption, set_scene
from eigenflow.sample.sample import Sample

_MOST_PAIRS = 3000


def show_pairing(sample: Sample, frames: tuple[Frame, Frame], axes: Sequence[Any]) -> None:
    rows = some_of(sample.rows, _MOST_PAIRS)
    shades = frames[0].place(frames[0].coordinates[rows])[:, 0]
    noun = "points" if sample.condensation is None else "landmarks"
    panels = (
        (f"The {noun}", rows, "coloured by their place on the first axis"),
        ("Their images", sample.images[rows], f"coloured as their {noun}"),
    )
    for ax, frame, (title, shown, remark) in zip(axes, frames, panels, strict=True):
        set_scene(ax, frame, frame.limits)
        places = frame.place(frame.coordinates[shown])
        ax.scatter(*places.T, c=shades, s=9, cmap="viridis", linewidths=0, zorder=2)
        caption(ax, [], [remark, frame.remark])
        ax.set_title(title)
