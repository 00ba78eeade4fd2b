"""The report's pictures of phases, as Plotly figures."""

import numpy as np

from eigenflow.circular.chart import TURN
from eigenflow.views.report.charts import Json
from eigenflow.views.report.scenes import (
    flat_layout,
    layer_trace,
    near_origin,
    scatter,
    scatter_panel,
)
from eigenflow.views.scene import palette
from eigenflow.views.scene.phase_views import TICKS, PhaseCurve, PhaseStory, phase_rows
from eigenflow.views.scene.sides import side_frame

# Each point of a flat figure is an element of the page, and a torus has six figures.
_MOST_POINTS = 1500


def phase_charts(story: PhaseStory) -> list[list[Json]]:
    """For each phase: the points in its colours, then the image's phases against it."""
    frame = near_origin(side_frame(story.data.sample, "source"))
    return [
        [scatter_panel(frame, row.points), *map(_curve_chart, row.curves)]
        for row in phase_rows(story, frame, _MOST_POINTS)
    ]


def _curve_chart(curve: PhaseCurve) -> Json:
    traces = [layer_trace(layer, TURN) for layer in curve.layers]
    if curve.line is not None:
        style = {"color": palette.INK, "width": 1, "dash": "dash"}
        traces.append(scatter(curve.line, TURN, mode="lines", line=style))
    layout = flat_layout(curve.labels, np.outer([0, TURN], [1, 1]))
    for name in ("xaxis", "yaxis"):
        layout[name] |= {"tickvals": list(TICKS), "ticktext": list(TICKS.values())}
    return {"data": traces, "layout": layout, "title": curve.title}
