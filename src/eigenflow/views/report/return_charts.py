"""The report's picture of a return map and its intervals, as Plotly figures."""

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.views.report.charts import Json
from eigenflow.views.report.scenes import flat_layout, scatter
from eigenflow.views.scene import palette
from eigenflow.views.scene.return_map import TITLES, ReturnMap


def return_charts(drawn: ReturnMap) -> list[Json]:
    low, high = drawn.limits
    limits = np.outer(drawn.limits, [1, 1])

    def line(
        places: Floats, colour: str, width: float, dash: str = "solid", **more: object
    ) -> Json:
        style = {"color": colour, "width": width, "dash": dash}
        return scatter(places, high - low, mode="lines", line=style, **more)

    cuts = [line(np.c_[[cut, cut], drawn.limits], palette.PALE, 1) for cut in drawn.cuts]
    dots = {"color": palette.INK, "size": 5 if len(drawn.points) < 500 else 2}
    graph = [
        line(limits, palette.GREY, 1, "dash"),
        *(line(edge, colour, 5, fill="toself", opacity=0.5) for edge, colour in drawn.bands),
        scatter(drawn.points, high - low, mode="markers", marker=dots),
    ]
    bars, pitch = [], (high - low) / (len(drawn.bars) + 1)
    for row, bar in enumerate(drawn.bars, 1):
        heights = np.full(2, high - row * pitch)
        bars.append(line(np.c_[bar.ends, heights], bar.colour, 7))
        below = heights - (high - low) / 55
        bars += [line(np.c_[ends, below], palette.GREY, 3) for ends in bar.covered]
    panels = (graph, drawn.labels, ""), (bars, (drawn.labels[0], ""), drawn.left_out)
    return [
        {"data": cuts + data, "layout": flat_layout(labels, limits), "title": title, "remarks": end}
        for title, (data, labels, end) in zip(TITLES, panels, strict=True)
    ]
