"""With no cycle to follow, colours show whether near points have near images."""

import numpy as np

from eigenflow.sample.sample import Sample
from eigenflow.views.scene import palette
from eigenflow.views.scene.backdrop import Dots, Layer, Scatter, backdrop, shaded
from eigenflow.views.scene.frame import Frame
from eigenflow.views.scene.sides import measured_images, measured_points, measured_rows
from eigenflow.views.scene.suspects import Suspects, suspect_images, suspect_points


def pairing(
    sample: Sample, frames: tuple[Frame, Frame], suspects: Suspects | None, most: int
) -> list[Scatter]:
    """The points, and their images as they were measured."""
    # In random order, or the end of a recording would cover its beginning.
    rows = np.random.default_rng(0).permutation(measured_rows(sample, most))
    first = frames[0].place(measured_points(sample, frames[0], rows))[:, 0]
    shades = np.argsort(np.argsort(first, kind="stable")) / len(rows)
    sides = (
        ("The points", "coloured in order along the first axis", measured_points, suspect_points),
        ("Their images", "coloured as their points", measured_images, suspect_images),
    )
    panels = []
    for frame, (title, remark, measured, suspect) in zip(frames, sides, strict=True):
        lowest = backdrop(frame, frame.limits, most)[0]
        coloured = shaded(frame, measured(sample, frame, rows), shades, palette.RAMP)
        layers: list[Layer] = [Dots(lowest.places, lowest.colour), coloured]
        if suspects is not None:
            places = frame.place(suspect(sample, frame, suspects.rows))
            layers.append(Dots(places, palette.VERMILION, suspects.label, "ring"))
        panels.append(Scatter(title, layers, [remark, frame.remark]))
    return panels
