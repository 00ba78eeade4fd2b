"""A return map, and the intervals that bound its entropy."""

from matplotlib.axes import Axes

from eigenflow.plot.canvas import PLAIN
from eigenflow.views.scene import palette
from eigenflow.views.scene.return_map import TITLES, ReturnMap


def show_return_map(drawn: ReturnMap, axes: list[Axes]) -> None:
    graph, bars = axes
    graph.plot(drawn.limits, drawn.limits, color=palette.GREY, linewidth=1, linestyle="--")
    for outline, colour in drawn.bands:
        graph.fill(*outline.T, color=colour, alpha=0.45, linewidth=4, joinstyle="round")
    for cut in drawn.cuts:
        graph.axvline(cut, color=palette.PALE, linewidth=0.8, zorder=0)
        bars.axvline(cut, color=palette.PALE, linewidth=0.8, zorder=0)
    size = 10 if len(drawn.points) < 500 else 1.5
    graph.scatter(
        drawn.points[:, 0], drawn.points[:, 1], s=size, color=palette.INK, linewidths=0, zorder=3
    )
    graph.set(ylim=drawn.limits)
    graph.set_ylabel(drawn.labels[1], **PLAIN)

    for row, bar in enumerate(drawn.bars):
        bars.barh(row, bar.ends[1] - bar.ends[0], 0.34, bar.ends[0], color=bar.colour)
        starts, ends = bar.covered.T
        bars.barh(row + 0.3, ends - starts, 0.18, starts, color=palette.GREY, edgecolor="white")
    bars.set(yticks=[], ylim=(max(len(drawn.bars), 6) - 0.2, -0.7))
    bars.spines[["left", "top", "right"]].set_visible(False)
    titles = TITLES[0], TITLES[1] + f"\n({drawn.left_out})" * bool(drawn.left_out)
    for ax, title in zip(axes, titles, strict=True):
        ax.set(xlim=drawn.limits, title=title, box_aspect=1)
        ax.set_xlabel(drawn.labels[0], **PLAIN)
