"""The report's diagrams and barcodes, as Plotly figures.

No text of the user's goes into a figure, since Plotly reads its labels as markup.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from eigenflow.drawing import palette
from eigenflow.drawing.bar_groups import BarGroup, finite_ticks, longest_of, radius_range
from eigenflow.text import notation

Json = dict[str, Any]
# The name of the view that a click on a bar of a group opens.
ViewName = Callable[[BarGroup, int], str]

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross")
_RADIUS = "radius, in the units of the data"
_LEAST_ROWS = 6
_NO_BARS = {
    "text": "no bars",
    "x": 0.4,
    "y": 0.7,
    "xref": "paper",
    "yref": "paper",
    "showarrow": False,
}
_CLEAR = "rgba(255, 255, 255, 0.7)"


def page_layout(title: str) -> Json:
    return {
        "title": {"text": title, "font": {"size": 15}, "y": 0.98, "yanchor": "top"},
        "font": {"family": "system-ui, sans-serif", "color": palette.INK},
        "margin": {"l": 60, "r": 15, "t": 45, "b": 55},
        "legend": {"x": 1, "xanchor": "right", "y": 0.01, "yanchor": "bottom", "bgcolor": _CLEAR},
        "hovermode": "closest",
    }


def describe_bar(group: BarGroup, place: int) -> str:
    birth, death = group.bars[place]
    text = notation.interval(birth, death).replace("inf", "∞")
    if group.confirmed_until is None:
        return text
    until = group.confirmed_until[place]
    if birth < until < death:
        return f"{text}, confirmed up to {notation.ends(birth, until)[1]}"
    return f"{text}, {'confirmed' if until > birth else 'tentative'}"


def diagram_chart(title: str, groups: list[BarGroup], least: float, name: ViewName) -> Json:
    edge, endless = radius_range(groups, least)
    traces = []
    for index, group in enumerate(groups):
        births, deaths = group.bars.T
        noise = group.colour == palette.GREY
        until = deaths if group.confirmed_until is None else group.confirmed_until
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
                **_pointing([(group, place) for place in places], name),
            }
        )
    rule = {"type": "line", "layer": "below", "line": {"color": palette.GREY, "width": 1}}
    layout: Json = page_layout(title) | {
        "xaxis": _axis(f"birth ({_RADIUS})", -0.03 * edge, edge),
        "yaxis": _axis("death", 0, 1.05 * edge),
        "shapes": [rule | {"x0": 0, "y0": 0, "x1": edge, "y1": edge}],
        "annotations": [] if groups else [_NO_BARS],
        "showlegend": True,
    }
    if endless:
        dashed = {"line": {"color": palette.GREY, "width": 1, "dash": "dash"}}
        layout["shapes"].append(rule | dashed | {"x0": 0, "y0": edge, "x1": edge, "y1": edge})
        ticks = finite_ticks(edge)
        labels = [*(f"{tick:g}" for tick in ticks), "∞"]
        layout["yaxis"] |= {"tickvals": [*ticks, edge], "ticktext": labels}
    # The last trace is on top, and takes the click.
    return {"data": traces[::-1], "layout": layout}


def barcode_chart(
    title: str, groups: list[BarGroup], most: int, least: float, name: ViewName
) -> Json:
    edge, _ = radius_range(groups, least)
    shown = longest_of(groups, most)
    births, deaths = np.array([group.bars[place] for group, place in shown]).reshape(-1, 2).T
    until = [
        group.bars[place, 0] if group.confirmed_until is None else group.confirmed_until[place]
        for group, place in shown
    ]
    rows, colours = list(range(len(shown))), [group.colour for group, _ in shown]
    common = {"type": "bar", "orientation": "h", "y": rows, "base": _rounded(births), "width": 0.6}
    pale = {"color": [_paler(each) for each in colours], "line": {"color": colours, "width": 1}}
    traces = [
        common | _pointing(shown, name) | {"x": _rounded(np.minimum(ends, edge) - births)} | look
        for ends, look in ((deaths, {"marker": pale}), (until, {"marker": {"color": colours}}))
    ]
    labels = [group.label_of(place) for group, place in shown]
    endless = {"text": "∞", "x": edge, "xanchor": "left", "showarrow": False}
    layout = page_layout(title) | {
        "xaxis": _axis(_RADIUS, 0, 1.08 * edge),
        "yaxis": _axis("", max(len(shown), _LEAST_ROWS) - 0.4, -0.6)
        | {"tickvals": rows, "ticktext": labels, "ticks": "", "automargin": True},
        "annotations": [endless | {"y": int(row)} for row in np.flatnonzero(np.isinf(deaths))]
        + ([] if shown else [_NO_BARS]),
        "barmode": "overlay",
        "showlegend": False,
    }
    return {"data": traces, "layout": layout}


def _pointing(bars: list[tuple[BarGroup, int]], name: ViewName) -> Json:
    return {
        "hovertext": [f"{group.label_of(k)}: {describe_bar(group, k)}" for group, k in bars],
        "hoverinfo": "text",
        "customdata": [name(group, place) for group, place in bars],
    }


def _axis(title: str, start: float, end: float) -> Json:
    look = {"showgrid": False, "zeroline": False, "showline": True, "ticks": "outside", "nticks": 6}
    return {"title": {"text": title}, "range": [start, end], "exponentformat": "e", **look}


def _paler(colour: str) -> str:
    return "rgba({}, {}, {}, 0.22)".format(*bytes.fromhex(colour[1:]))


def _rounded(values: Any) -> list[float]:
    return [float(f"{value:.6g}") for value in values]
