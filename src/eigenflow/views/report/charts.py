"""The report's diagrams and barcodes, as Plotly figures."""

import html
from collections.abc import Callable
from typing import Any

import numpy as np

from eigenflow.views.scene import palette
from eigenflow.views.scene.bar_groups import (
    PALE,
    SOLID,
    BarGroup,
    RadiusAxis,
    barcode_rows,
    finite_ticks,
    left_out_text,
    span_text,
)
from eigenflow.views.text import notation

Json = dict[str, Any]
# The name of the view that a click on a bar of a group opens.
ViewName = Callable[[BarGroup, int], str]

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross")
_LEAST_ROWS = 5
_NO_BARS = {
    "text": "no bars",
    "x": 0.4,
    "y": 0.7,
    "xref": "paper",
    "yref": "paper",
    "showarrow": False,
}
_CLEAR = "rgba(255, 255, 255, 0.7)"


def plain(text: str) -> str:
    """Plotly reads its labels as markup, so any that may hold a column's name passes here."""
    return html.escape(text, quote=False)


def page_layout() -> Json:
    """With no title: the page sets that above the figure, where no toolbar can cover it."""
    return {
        "font": {"family": "system-ui, sans-serif", "color": palette.INK},
        "margin": {"l": 60, "r": 15, "t": 30, "b": 55},
        "legend": {"x": 1, "xanchor": "right", "y": 0.01, "yanchor": "bottom", "bgcolor": _CLEAR},
        "hovermode": "closest",
    }


def describe_bar(group: BarGroup, place: int, max_radius: float | None) -> str:
    birth, death = group.bars[place]
    text = span_text(birth, death, max_radius)
    if group.strict_until is None:
        return text
    until = group.strict_until[place]
    if birth < until < death:
        return f"{text}, {SOLID} up to {notation.ends(birth, until)[1]}"
    return f"{text}, {SOLID if until > birth else PALE}"


def diagram_chart(title: str, groups: list[BarGroup], axis: RadiusAxis, name: ViewName) -> Json:
    edge = axis.edge
    traces = []
    for index, group in enumerate(groups):
        births, deaths = group.bars.T
        noise = group.colour == palette.GREY
        until = deaths if group.strict_until is None else group.strict_until
        places = range(len(births))
        marker = {
            "symbol": "circle" if noise else _SYMBOLS[index],
            "size": np.where(noise | (deaths - births < 0.05 * edge), 6, 11 + 2 * index).tolist(),
            "color": np.where(until > births, group.colour, "white").tolist(),
            "line": {"color": group.colour, "width": 0 if noise else 1.5},
            "opacity": 1,
        }
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": group.legend,
                "legendrank": index,
                "x": _rounded(births),
                "y": _rounded(np.minimum(deaths, edge)),
                "marker": marker,
                "cliponaxis": False,
                **_pointing([(group, place) for place in places], axis, name),
            }
        )
    rule = {"type": "line", "layer": "below", "line": {"color": palette.GREY, "width": 1}}
    layout: Json = page_layout() | {
        "xaxis": chart_axis("radius at birth", -0.03 * edge, edge),
        "yaxis": chart_axis("radius at death", 0, 1.05 * edge),
        "shapes": [rule | {"x0": 0, "y0": 0, "x1": edge, "y1": edge}],
        "annotations": [] if groups else [_NO_BARS],
        "showlegend": True,
    }
    if axis.beyond:
        dashed = {"line": {"color": palette.GREY, "width": 1, "dash": "dash"}}
        layout["shapes"].append(rule | dashed | {"x0": 0, "y0": edge, "x1": edge, "y1": edge})
        ticks = finite_ticks(edge)
        labels = [*(f"{tick:g}" for tick in ticks), plain(axis.beyond)]
        layout["yaxis"] |= {"tickvals": [*ticks, edge], "ticktext": labels}
    # The last trace is on top, and takes the click.
    return {"data": traces[::-1], "layout": layout, "title": title}


def barcode_chart(
    title: str, groups: list[BarGroup], most: int, axis: RadiusAxis, name: ViewName
) -> Json:
    shown, edge = barcode_rows(groups, most, axis), axis.edge
    births, deaths = np.array([group.bars[place] for group, place in shown]).reshape(-1, 2).T
    until = [
        group.bars[place, 0] if group.strict_until is None else group.strict_until[place]
        for group, place in shown
    ]
    rows, colours = list(range(len(shown))), [group.colour for group, _ in shown]
    common = {"type": "bar", "orientation": "h", "y": rows, "base": _rounded(births), "width": 0.6}
    pale = {"color": [_paler(each) for each in colours], "line": {"color": colours, "width": 1}}
    traces = [
        common
        | _pointing(shown, axis, name)
        | {"x": _rounded(np.minimum(ends, edge) - births)}
        | look
        for ends, look in ((deaths, {"marker": pale}), (until, {"marker": {"color": colours}}))
    ]
    labels = [group.label_of(place) for group, place in shown]
    endless = {"text": plain(axis.beyond), "x": edge, "xanchor": "left", "showarrow": False}
    others = left_out_text(groups, len(shown))
    layout = page_layout() | {
        "xaxis": chart_axis("radius", 0, 1.15 * edge),
        "yaxis": chart_axis("", max(len(shown), _LEAST_ROWS) - 0.4, -0.6)
        | {"tickvals": rows, "ticktext": labels, "ticks": "", "automargin": True},
        "annotations": [endless | {"y": int(row)} for row in np.flatnonzero(np.isinf(deaths))]
        + ([] if shown else [_NO_BARS]),
        "barmode": "overlay",
        "showlegend": False,
    }
    return {"data": traces, "layout": layout, "title": title, "remarks": others}


def _pointing(bars: list[tuple[BarGroup, int]], axis: RadiusAxis, name: ViewName) -> Json:
    return {
        "hovertext": [
            plain(f"{group.label_of(k)}: {describe_bar(group, k, axis.max_radius)}")
            for group, k in bars
        ],
        "hoverinfo": "text",
        "customdata": [name(group, place) for group, place in bars],
    }


def chart_axis(title: str, start: float, end: float) -> Json:
    look = {"showgrid": False, "zeroline": False, "showline": True, "ticks": "outside", "nticks": 6}
    return {"title": {"text": title}, "range": [start, end], "exponentformat": "e", **look}


def _paler(colour: str) -> str:
    return "rgba({}, {}, {}, 0.22)".format(*bytes.fromhex(colour[1:]))


def _rounded(values: Any) -> list[float]:
    return [float(f"{value:.6g}") for value in values]
