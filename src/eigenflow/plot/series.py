"""A series against time, one turn of its wave, and its loop."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from eigenflow.plot.canvas import PLAIN, chart_axes
from eigenflow.plot.points import paint_points
from eigenflow.views.scene import palette
from eigenflow.views.scene.series_views import Chart


def show_charts(charts: Sequence[Chart], axes: Sequence[Axes]) -> None:
    for chart, ax in zip(charts, map(chart_axes, axes), strict=True):
        if chart.band is not None:
            ax.fill(*chart.band.T, color=palette.SKY, alpha=0.3, linewidth=0, zorder=0)
        ax.plot(*chart.line.T, color=palette.GREY, linewidth=0.7, zorder=0.5)
        paint_points(ax, [chart.dots] if chart.dots else [])
        ax.set_title(chart.title, size=11)
        ax.set_xlabel(chart.labels[0], **PLAIN)
        ax.set_ylabel(chart.labels[1], **PLAIN)
        if chart.is_square:
            ax.plot(0, 0, "+", color=palette.INK)
            ax.set_aspect("equal", "datalim")
        else:
            ax.margins(x=0.01)
