"""The report's pictures of a series, as Plotly figures."""

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.views.report.charts import Json
from eigenflow.views.report.scenes import flat_layout, layer_trace, scatter
from eigenflow.views.scene import palette
from eigenflow.views.scene.series_views import Chart


def series_chart(chart: Chart) -> Json:
    places = np.concatenate([chart.line, *(each for each in _others(chart) if each is not None)])
    low, high = np.nanmin(places, axis=0), np.nanmax(places, axis=0)
    sizes = np.where(high > low, high - low, 1)
    size = float(sizes.min()) / 10  # the axes differ in their units
    line = {"color": palette.GREY, "width": 1}
    traces = [scatter(chart.line, size, mode="lines", line=line)]
    if chart.band is not None:
        look = {"fill": "toself", "fillcolor": palette.SKY, "opacity": 0.3}
        traces.insert(0, scatter(chart.band, size, mode="none", **look))
    if chart.dots is not None:
        traces.append(layer_trace(chart.dots, size))
    margins = sizes * (0.04 if chart.is_square else np.array([0.01, 0.04]))
    layout = flat_layout(chart.labels, np.array([low - margins, high + margins]))
    if not chart.is_square:
        del layout["yaxis"]["scaleanchor"]
    layout["xaxis"]["minexponent"] = 7
    layout["margin"] |= {"t": 10, "b": 50}
    return {"data": traces, "layout": layout, "title": chart.title}


def _others(chart: Chart) -> tuple[Floats | None, Floats | None]:
    return chart.band, None if chart.dots is None else chart.dots.places
