"""What the picture of a return map shows, for Matplotlib and Plotly alike."""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.entropy import chaos_of
from eigenflow.pipeline.findings import Findings
from eigenflow.views.scene.names import quantity_name
from eigenflow.views.scene.palette import SERIES

KEY = (
    "The map lies within the band, which has a colour for each stretch between turning points. "
    "The map stretches each interval over the grey bars beneath it."
)
TITLES = ("The return map", "The intervals, and what each covers")
_EXTREMES = {"maxima": "maximum", "minima": "minimum"}
_MOST_POINTS = 2000
_MOST_INTERVALS = 16


@dataclass(frozen=True)
class Bar:
    ends: Floats
    covered: Floats  # (m, 2)
    colour: str


@dataclass(frozen=True)
class ReturnMap:
    points: Floats
    limits: tuple[float, float]
    labels: tuple[str, str]
    bands: list[tuple[Floats, str]]  # the outline of each lap's, and its colour
    cuts: Floats  # where the intervals of one lap end
    bars: list[Bar]  # the longest first
    left_out: str


def return_map_of(findings: Findings) -> ReturnMap | None:
    """None without a bound from intervals."""
    chaos = chaos_of(findings)
    if chaos is None or chaos.coverings is None:
        return None
    returns, intervals, matrix = chaos.returns, chaos.coverings.intervals, chaos.coverings.matrix
    points = np.c_[returns.values, returns.images]
    low, high, margin = points.min(), points.max(), 0.04 * np.ptp(points)
    colours = [SERIES[index % len(SERIES)] for index in range(len(chaos.laps))]
    outlines = [np.r_[np.c_[b.places, b.lower], np.c_[b.places, b.upper][::-1]] for b in chaos.laps]
    laps = np.searchsorted([lap.places[0] for lap in chaos.laps], intervals.mean(axis=1)) - 1
    longest = np.argsort(intervals[:, 0] - intervals[:, 1], kind="stable")[:_MOST_INTERVALS]
    name = returns.coordinate or quantity_name(findings.sample.pairs, "source") or "value"
    section = "maxima" if returns.step == "turn" else findings.sample.origin.get("section")
    if extreme := _EXTREMES.get(str(section)):
        name = extreme if name == "value" else f"{extreme} of {name}"
    others = len(intervals) - len(longest)
    return ReturnMap(
        points[:: len(points) // _MOST_POINTS + 1],
        (float(low - margin), float(high + margin)),
        (name, f"next {name}"),
        list(zip(outlines, colours, strict=True)),
        np.unique([[intervals[laps == k].min(), intervals[laps == k].max()] for k in set(laps)]),
        [Bar(intervals[k], intervals[matrix[k] > 0], colours[laps[k]]) for k in longest],
        f"and {others} shorter" * bool(others),
    )
