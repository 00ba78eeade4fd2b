"""The actions of many runs: along a recording, and over subsamples."""

import textwrap
from collections import Counter

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from eigenflow.arrays import Flags
from eigenflow.ensemble import Bootstrap, SlidingWindow
from eigenflow.errors import InputError
from eigenflow.inference.action import ActionData
from eigenflow.plot.canvas import chart_axes, legend_below, pale_and_solid, shade_keys
from eigenflow.plot.scene import dot_key
from eigenflow.views.scene import palette
from eigenflow.views.text import notation

_MOST_KINDS = 8
_MOST_CHANGES = 40
_NONE = "no action"
_RARE = "other actions"


def sliding_window(
    result: SlidingWindow, *, dim: int | None = None, ax: Axes | None = None
) -> Axes:
    """The action along a recording: one row for each that occurs, and one dot for each window.

    A dot is at the middle of its window, on a band as long as the window. It is hollow if the
    action is tentative. Dotted lines mark the changes, if there are at most 40.

    Parameters
    ----------
    result : SlidingWindow
    dim : int, optional
    ax : Axes, optional

    Returns
    -------
    Axes
    """
    if not isinstance(result, SlidingWindow):
        raise InputError(f"Plot the result of sliding_window, not {type(result).__name__}.")
    actions = result.actions(dim)
    names = [_name(action) for action in actions]
    common = {name for name, _ in Counter(names).most_common(_MOST_KINDS)} | {_NONE}
    labels = np.array([name if name in common else _RARE for name in names])
    kinds = sorted(dict.fromkeys(labels.tolist()), key=lambda kind: (kind == _NONE, kind == _RARE))
    hollow = np.array([action is not None and not action.confirmed for action in actions])
    middles = (result.starts + result.stops) / 2

    ax = chart_axes(ax, width=9, height=2 + 0.4 * len(kinds))
    for row, kind in enumerate(kinds):
        own = labels == kind
        colour = palette.GREY if kind == _NONE else palette.SERIES[row % len(palette.SERIES)]
        spans = [(start, stop - start) for start, stop in _merged(result, own)]
        ax.broken_barh(spans, (row - 0.2, 0.4), color=colour, alpha=0.2, linewidth=0)
        for chosen, face in ((own & ~hollow, colour), (own & hollow, "white")):
            ax.plot(middles[chosen], [row] * chosen.sum(), "o", color=colour, markerfacecolor=face)
    keys: list[Artist] = [
        dot_key(palette.INK, "confirmed"),
        dot_key(palette.INK, "tentative", True),
    ]
    changes = result.changes(dim)
    if 0 < len(changes) <= _MOST_CHANGES:
        between = (middles[changes - 1] + middles[changes]) / 2
        ax.vlines(between, -0.6, len(kinds) - 0.4, palette.INK, "dotted", linewidth=1)
        keys.append(Line2D([], [], color=palette.INK, linestyle=":", linewidth=1, label="change"))
    ax.set_yticks(range(len(kinds)), [textwrap.fill(kind, 32) for kind in kinds])
    ax.set(xlim=(result.starts[0], result.stops[-1]), ylim=(len(kinds) - 0.4, -0.6))
    ax.set_xlabel(f"sample number (windows of {result.stops[0] - result.starts[0]:,} samples)")
    ax.set_title(f"The action along the recording, dimension {result.options.dim(dim)}")
    legend_below(ax, keys, 3)
    return ax


def bootstrap(result: Bootstrap, *, dim: int | None = None, ax: Axes | None = None) -> Axes:
    """The share of the subsamples that give each characteristic polynomial, and that confirm it.

    Parameters
    ----------
    result : Bootstrap
    dim : int, optional
    ax : Axes, optional

    Returns
    -------
    Axes
    """
    if not isinstance(result, Bootstrap):
        raise InputError(f"Plot the result of bootstrap, not {type(result).__name__}.")
    support, confirmed = result.support(dim), result.support(dim, confirmed=True)
    shares: dict[str, tuple[float, float]] = {}
    for rank, (charpoly, share) in enumerate(support.items()):
        label = _NONE if charpoly is None else _roots(charpoly) if rank < _MOST_KINDS else _RARE
        whole, solid = shares.get(label, (0, 0))
        shares[label] = whole + share, solid + (confirmed.get(charpoly, 0) if charpoly else 0)

    ax = chart_axes(ax, width=7, height=2 + 0.4 * len(shares))
    for row, (label, (whole, solid)) in enumerate(shares.items()):
        pale_and_solid(ax, row, 0, solid, whole, palette.GREY if label == _NONE else palette.BLUE)
        ax.text(whole, row, f" {100 * whole:.3g}%", va="center")
    ax.set_yticks(range(len(shares)), [textwrap.fill(label, 32) for label in shares])
    ax.set(xlim=(0, 1.12), ylim=(len(shares) - 0.4, -0.6), xticks=np.linspace(0, 1, 5))
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    ax.set_xlabel(f"share of {result.n_resamples:,} subsamples of {result.size:,} rows")
    ax.set_title(f"Support for each action, dimension {result.options.dim(dim)}")
    legend_below(ax, shade_keys("confirmed", "tentative"))
    return ax


def _name(action: ActionData | None) -> str:
    if action is None:
        return _NONE
    sizes = [size for _, size in action.jordan_blocks or () if size > 1]
    blocks = f", Jordan block of size {notation.joined(sizes)}" if sizes else ""
    return notation.eigenvalues(action.eigenvalues or ()) + blocks


def _roots(charpoly: tuple[int, ...]) -> str:
    if len(charpoly) == 2:
        return notation.eigenvalues([-charpoly[1]])
    return f"roots of {textwrap.shorten(notation.polynomial(charpoly), 80, placeholder=' …')}"


def _merged(result: SlidingWindow, chosen: Flags) -> list[tuple[int, int]]:
    """The stretches that some windows cover."""
    starts, stops = result.starts[chosen], result.stops[chosen]
    apart = starts[1:] > stops[:-1]
    return list(zip(starts[np.append(True, apart)], stops[np.append(apart, True)], strict=True))
