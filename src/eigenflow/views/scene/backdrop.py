"""The points behind a drawing: those of the sample, or landmarks over the measured points."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from eigenflow.arrays import Flags, Floats
from eigenflow.views.scene import palette
from eigenflow.views.scene.frame import Frame, some_of
from eigenflow.views.text import notation


@dataclass(frozen=True)
class Dots:
    places: Floats
    colour: str
    label: str = ""  # empty if they need no key
    mark: Literal["dot", "cross", "ring"] = "dot"


@dataclass(frozen=True)
class Shaded:
    """Dots with a colour each."""

    places: Floats
    shades: Floats  # from 0 to 1
    colours: tuple[str, ...]


Layer = Dots | Shaded


@dataclass(frozen=True)
class Scatter:
    """A panel of points alone, from the lowest layer up."""

    title: str
    layers: list[Layer]
    remarks: list[str]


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
        layers.append(Dots(aside, palette.PURPLE, label, "cross"))
    return [*layers, Dots(vertices, palette.SLATE, notation.counted(len(frame.rows), "landmark"))]


def shaded(frame: Frame, coordinates: Floats, shades: Floats, colours: tuple[str, ...]) -> Shaded:
    """Without those beyond the frame's limits, at which no scene in space is cut off."""
    places = frame.place(coordinates)
    inside = _are_inside(places, frame.limits)
    return Shaded(places[inside], shades[inside], colours)


def _within(places: Floats, limits: Floats, most: int) -> Floats:
    return places[some_of(np.flatnonzero(_are_inside(places, limits)), most)]


def _are_inside(places: Floats, limits: Floats) -> Flags:
    return np.asarray(((places >= limits[0]) & (places <= limits[1])).all(axis=1))
