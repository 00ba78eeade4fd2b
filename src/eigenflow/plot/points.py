"""Layers of points on Matplotlib axes of two or three dimensions."""

from collections.abc import Iterable
from typing import Any

from matplotlib.artist import Artist
from matplotlib.colors import Colormap, LinearSegmentedColormap
from matplotlib.lines import Line2D

from eigenflow.views.scene.backdrop import Dots, Layer, Shaded

MOST_POINTS = 4000
# More are stored as pixels, which keeps an SVG or a PDF small.
_MOST_SHAPES = 1000


def paint_points(ax: Any, layers: Iterable[Layer]) -> list[Artist]:
    """Returns a key to those that have a label."""
    keys: list[Artist] = []
    for height, layer in enumerate(layers):
        shared = {"zorder": 1 + height / 10, "rasterized": len(layer.places) > _MOST_SHAPES}
        if isinstance(layer, Shaded):
            ax.scatter(*layer.places.T, **_shaded_style(layer), **shared)
            continue
        style = _style(layer)
        ax.plot(*layer.places.T, **style, **shared)
        if layer.label:
            style["markersize"] = 9 if layer.mark == "dot" else 6
            keys.append(Line2D([], [], label=layer.label, **style))
    return keys


def colour_map(colours: tuple[str, ...]) -> Colormap:
    return LinearSegmentedColormap.from_list("shades", colours)


def _style(dots: Dots) -> dict[str, Any]:
    marker, size, rim = {
        "dot": (".", _size(len(dots.places)), 0),
        "cross": ("x", 3.2, 0.6),
        "ring": ("o", 7, 1.2),
    }[dots.mark]
    fill = "none" if dots.mark == "ring" else "full"
    look = {"marker": marker, "markersize": size, "markeredgewidth": rim, "fillstyle": fill}
    return {"linestyle": "", "color": dots.colour, **look}


def _shaded_style(layer: Shaded) -> dict[str, Any]:
    colours = colour_map(layer.colours)(layer.shades)
    style = {"c": colours, "s": (0.85 * _size(len(colours))) ** 2, "linewidths": 0}
    # Fading with depth would change the colours.
    return style | ({"depthshade": False} if layer.places.shape[1] == 3 else {})


def _size(count: int) -> float:
    return 5 if count < 600 else 3.5 if count < 2500 else 2.8
