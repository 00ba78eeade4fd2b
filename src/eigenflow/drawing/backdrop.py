"""The points behind a drawing: those of the sample, or landmarks over the measured points."""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.drawing import palette
from eigenflow.drawing.frame import Frame, some_of
from eigenflow.text import notation


@dataclass(frozen=True)
class Dots:
    places: Floats
    colour: str
    label: str = ""  # empty if they need no key
    crosses: bool = False


def backdrop(frame: Frame, limits: Floats, most: int) -> list[Dots]:
    """From the lowest layer up, with at most `most` points of each, all within the limits."""
    vertices = _within(frame.places, limits, most)
    if (measured := frame.measured) is None:
        return [Dots(vertices, palette.PALE)]
    kept, aside = (
        _within(frame.place(each), limits, most) for each in (measured.kept, measured.set_aside)
    )
    layers = [Dots(kept, palette.PALE, "measured points")]
    if measured.set_aside_count:
        label = f"{notation.counted(measured.set_aside_count, 'row')} set aside"
        layers.append(Dots(aside, palette.PURPLE, label, crosses=True))
    return [*layers, Dots(vertices, palette.SLATE, notation.counted(len(frame.rows), "landmark"))]


def _within(places: Floats, limits: Floats, most: int) -> Floats:
    inside = ((places >= limits[0]) & (places <= limits[1])).all(axis=1)
    return places[some_of(np.flatnonzero(inside), most)]
