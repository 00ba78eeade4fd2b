"""The report's cycles and images, as Plotly figures. The page adds each frame's points to them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.views.report.charts import Json, page_layout, plain
from eigenflow.views.scene import palette
from eigenflow.views.scene.backdrop import Layer, Scatter, Shaded, backdrop
from eigenflow.views.scene.bar_groups import signed_text
from eigenflow.views.scene.chains import (
    Drawing,
    draw_chain,
    limits_for,
    multiplicity_text,
    viewpoint,
)
from eigenflow.views.scene.exhibits import Exhibit, image_title
from eigenflow.views.scene.frame import Frame
from eigenflow.views.text import notation

_MOST_SIMPLICES = 3000
MOST_POINTS = 3000
_FAR = 1000
# Under the picture, where it hides no point.
_LEGEND = {
    "orientation": "h",
    "x": 0.5,
    "xanchor": "center",
    "y": 0,
    "yref": "container",
    "yanchor": "bottom",
    "itemsizing": "constant",
}
_SHARED: Json = {"showlegend": True, "hovermode": False, "legend": _LEGEND}


def near_origin(frame: Frame) -> Frame:
    """WebGL has single precision, so a far origin moves out of the points and into the labels."""
    far = np.abs(frame.box[0]) > _FAR * frame.size
    if frame.bend is not None or not far.any():
        return frame
    origin = np.round(frame.box[0], -int(np.ceil(np.log10(frame.size))) - 1) * far
    labels = tuple(
        f"{label} {'−' if moved > 0 else '+'} {abs(moved):.15g}" if moved else label
        for label, moved in zip(frame.labels, origin, strict=True)
    )
    if (measured := frame.measured) is not None:
        kept, set_aside = measured.kept - origin, measured.set_aside - origin
        measured = replace(measured, kept=kept, set_aside=set_aside)
    locate = frame.locate
    return replace(
        frame,
        coordinates=frame.coordinates - origin,
        labels=labels,
        measured=measured,
        locate=locate and (lambda points: locate(points) - origin),
    )


def backdrop_traces(frame: Frame) -> list[Json]:
    return [layer_trace(dots, frame.size) for dots in backdrop(frame, frame.limits, MOST_POINTS)]


def scatter_panel(frame: Frame, panel: Scatter) -> Json:
    """It has points of its own, so the page puts none behind it."""
    return {
        "data": [layer_trace(layer, frame.size) for layer in panel.layers],
        "layout": scene_layout(frame, [Drawing()]),
        "title": panel.title,
        "remarks": "; ".join(filter(None, panel.remarks)),
        "whole": True,
    }


def layer_trace(layer: Layer, size: float) -> Json:
    # WebGL draws a marker at over twice its stated size, and a cross larger still.
    is_flat = layer.places.shape[1] == 2
    marker: Json = {"size": 4 if is_flat else 1.8}
    if isinstance(layer, Shaded):
        scale = list(
            zip(np.linspace(0, 1, len(layer.colours)).tolist(), layer.colours, strict=True)
        )
        marker |= {
            "color": layer.shades.round(2).tolist(),
            "colorscale": scale,
            "cmin": 0,
            "cmax": 1,
        }
        return scatter(layer.places, size, mode="markers", marker=marker)
    if layer.colour == palette.PALE and not is_flat:
        # Or the points in front would hide the cycle.
        marker = {"size": 1.1, "opacity": 0.7}
    elif layer.mark == "cross":
        marker = {"symbol": "x", "size": 5 if is_flat else 1.2}
    elif layer.mark == "ring":
        marker = {"symbol": "circle-open", "size": 10 if is_flat else 6, "line": {"width": 1.5}}
    trace = scatter(layer.places, size, mode="markers", marker=marker | {"color": layer.colour})
    return trace | {"name": layer.label, "showlegend": bool(layer.label)}


def exhibit_panels(frames: tuple[Frame, Frame], exhibit: Exhibit) -> list[Json]:
    cycle = draw_chain(frames[0], exhibit.cycle, _MOST_SIMPLICES, exhibit.directed)
    image = draw_chain(frames[1], exhibit.image, _MOST_SIMPLICES, exhibit.directed)
    seen = ([cycle, image],) * 2 if frames[0] is frames[1] else ([cycle], [image])
    return [
        _panel(frames[0], notation.capitalised(exhibit.name), cycle, seen[0], palette.BLUE),
        _panel(frames[1], image_title(exhibit), image, seen[1], palette.VERMILION),
    ]


def _panel(frame: Frame, title: str, drawing: Drawing, seen: list[Drawing], colour: str) -> Json:
    return {
        "data": _traces(drawing, float(np.ptp(limits_for(frame, seen), axis=0).max()), colour),
        "layout": scene_layout(frame, seen),
        "title": title,
        "remarks": "; ".join(filter(None, [*drawing.remarks, frame.remark])),
    }


def scene_layout(frame: Frame, seen: list[Drawing]) -> Json:
    limits = limits_for(frame, seen)
    if frame.dimension == 2:
        return flat_layout(frame.labels, limits)
    sides = np.ptp(limits, axis=0)
    eye = viewpoint(frame, seen) * (1.75 if any(frame.labels) else 1.15)
    # Looking a little down leaves room for the labels of the lower axes.
    centre = {"x": 0, "y": 0, "z": -0.12 * any(frame.labels)}
    axes = {
        name: axis | {"showspikes": False} for name, axis in _axes(frame.labels, limits).items()
    }
    scene = axes | {
        "aspectmode": "manual",
        "aspectratio": dict(zip("xyz", (sides / sides.max()).tolist(), strict=True)),
        "camera": {"eye": dict(zip("xyz", eye.tolist(), strict=True)), "center": centre},
        "hovermode": False,
    }
    return page_layout() | _SHARED | {"margin": {"l": 0, "r": 0, "t": 0, "b": 0}, "scene": scene}


def flat_layout(labels: Sequence[str], limits: Floats) -> Json:
    box = {"constrain": "domain", "showgrid": False, "showline": True, "mirror": True}
    axes = {name: axis | box | {"ticks": "outside"} for name, axis in _axes(labels, limits).items()}
    axes["yaxis"]["scaleanchor"] = "x"
    axes["xaxis"]["title"]["standoff"] = 4
    # The legend stands under the label of the axis.
    return page_layout() | _SHARED | axes | {"margin": {"l": 60, "r": 15, "t": 30, "b": 80}}


def _axes(labels: Sequence[str], limits: Floats) -> Json:
    return {
        f"{name}axis": {
            "title": {"text": plain(label)},
            "range": bounds,
            "visible": bool(label),
            "zeroline": False,
            "nticks": 5,
            "exponentformat": "e",
        }
        for name, label, bounds in zip("xyz", labels, limits.T.tolist(), strict=False)
    }


def _traces(drawing: Drawing, size: float, colour: str) -> list[Json]:
    traces = []
    for count, line in drawing.lines.items():
        faint = drawing.route is not None or count == 0
        style = {"color": colour, "width": (0.6 if faint else 1) * max(count, 1) * _width(line)}
        traces.append(scatter(line, size, mode="lines", line=style, opacity=0.4 if faint else 1))
        if max(drawing.lines) > 1 and not faint:
            traces[-1] |= {"name": multiplicity_text(count), "showlegend": True}
    if drawing.route is not None:
        style = {"color": colour, "width": 1.3 * _width(drawing.route)}
        traces.append(scatter(drawing.route, size, mode="lines", line=style))
    if drawing.arrows is not None:
        traces.append(_triangles(drawing.arrows, size, colour, "white"))
    for count, faces in drawing.faces.items():
        key = {"name": f"counted {multiplicity_text(count)}", "showlegend": True}
        traces.append(_triangles(faces, size, palette.SHEETS[count - 1], palette.GREY) | key)
    for coefficient, places in drawing.dots.items():
        marker = {"color": colour, "size": 12, "symbol": "circle" + "-open" * (coefficient < 0)}
        key = {"name": f"coefficient {signed_text(coefficient)}", "showlegend": True}
        traces.append(scatter(places, size, mode="markers", marker=marker) | key)
    return traces


def _width(line: Floats) -> float:
    # WebGL draws a line at about half its stated width.
    return 2 if line.shape[1] == 2 else 7


def _triangles(triangles: Floats, size: float, colour: str, rim: str) -> Json:
    if triangles.shape[2] == 2:
        breaks = np.full_like(triangles[:, :1], np.nan)
        outlines = np.concatenate([triangles, triangles[:, :1], breaks], axis=1).reshape(-1, 2)
        line = {"color": rim, "width": 0.5}
        return scatter(outlines, size, mode="lines", fill="toself", fillcolor=colour, line=line)
    corners, indices = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
    mesh = dict(zip("ijk", indices.reshape(-1, 3).T.tolist(), strict=True))
    return scatter(corners, size, type="mesh3d", color=colour, flatshading=True, **mesh)


def scatter(positions: Floats, size: float, **style: Any) -> Json:
    """Positions keep four digits of the picture's size, and a break is null."""
    digits = 3 - int(np.floor(np.log10(size)))
    rounded = np.round(positions.T, digits).astype(object)
    rounded[np.isnan(positions.T)] = None
    columns = rounded.tolist()
    kind = "scatter" if len(columns) == 2 else "scatter3d"
    plain = {"type": kind, "hoverinfo": "skip", "showlegend": False}
    return plain | dict(zip("xyz", columns, strict=False)) | style
