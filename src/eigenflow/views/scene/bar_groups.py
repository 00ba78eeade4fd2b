"""The bars that a picture of a diagram shows, in groups of one colour."""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers, longest_first
from eigenflow.inference.action import Verdict
from eigenflow.pipeline.findings import Findings
from eigenflow.views.scene import palette
from eigenflow.views.text import notation

_CANDIDATES = 20_000
_NO_BARS = np.empty((0, 2))
# A bar below this share of the axis is a mere tick, and gets no row of a barcode.
_VISIBLE = 0.03
SOLID, PALE = "under both shifts", "minimal shift only"


@dataclass(frozen=True)
class RadiusAxis:
    edge: float  # beyond every finite end, and where a bar with no known end is drawn to
    beyond: str  # what the edge stands for; empty if every bar ends
    max_radius: float | None


@dataclass(frozen=True)
class BarGroup:
    label: str
    colour: str
    bars: Floats  # the longest first
    count: int  # with those that are left out
    eigenvalues: Integers | None = None  # of each bar
    strict_until: Floats | None = None  # None unless there is a confirmed action

    @property
    def legend(self) -> str:
        if self.count == len(self.bars):
            return self.label
        return f"{self.label} ({len(self.bars):,} of {self.count:,})"

    def label_of(self, place: int) -> str:
        if self.eigenvalues is None:
            return self.label.removesuffix(": noise")
        return f"t = {signed_text(int(self.eigenvalues[place]))}"


def signed_text(number: int) -> str:
    return str(number).replace("-", "−")


def eigenspace_groups(
    findings: Findings, verdict: Verdict, shift: str, most: int
) -> list[BarGroup]:
    """The eigenvalues with the longest bars, then all others together, then the abundant bars."""
    dim = verdict.dim
    spaces = findings.eigenspaces(dim, shift)
    gained = {t: bars for t, (bars, _) in spaces.changes().items() if len(bars)}
    order = sorted(gained, key=lambda t: (gained[t][0, 0] - gained[t][0, 1], abs(t)))
    named, others = order[: len(palette.SERIES)], order[len(palette.SERIES) :]
    parts = [(f"t = {signed_text(t)}", [t]) for t in named]
    if others:
        parts.append(
            (f"{len(others)} other t" if others[1:] else f"t = {signed_text(others[0])}", others)
        )

    # Beside an action that is not confirmed, a solid part would promise what was not found.
    confirmed = verdict.action is not None and verdict.action.confirmed
    safe = findings.eigenspaces(dim, "simplicial").changes() if gained and confirmed else {}
    tolerance = findings.matrices(dim).tolerance
    groups = []
    for (label, values), colour in zip(parts, (*palette.SERIES, palette.SKY), strict=False):
        bars = np.concatenate([gained[t] for t in values])
        kept = longest_first(bars)[:most]
        eigenvalues = np.repeat(values, [len(gained[t]) for t in values])[kept]
        until = np.empty(len(kept))
        for t in np.unique(eigenvalues).tolist():
            own = eigenvalues == t
            until[own] = strict_ends(bars[kept[own]], safe.get(t, (_NO_BARS,))[0], tolerance)
        strict = until if confirmed else None
        groups.append(BarGroup(label, colour, bars[kept], len(bars), eigenvalues, strict))
    generic = spaces.generic_diagram()
    if len(generic):
        groups.append(BarGroup("every t: noise", palette.GREY, generic[:most], len(generic)))
    return groups


def strict_ends(bars: Floats, simplicial: Floats, tolerance: float) -> Floats:
    """How far each bar also holds under the simplicial shift. Both lists have the longest first.

    A larger shift makes a class an eigenvector no later, and kills it no later. Of the bars that
    fit that, each takes one: with its own birth if there is such, and else the last to die.
    """
    births, deaths = simplicial[:_CANDIDATES].T
    free = np.ones(len(births), dtype=bool)
    ends = bars[:, 0].copy()
    for index, (birth, death) in enumerate(bars):
        fitting = np.flatnonzero(
            free & (births <= birth + tolerance) & (deaths > birth) & (deaths <= death + tolerance)
        )
        if len(fitting):
            best = fitting[np.lexsort((deaths[fitting], births[fitting] >= birth - tolerance))[-1]]
            free[best], ends[index] = False, min(deaths[best], death)
    return ends


def ordinary_groups(findings: Findings, verdict: Verdict, side: str, most: int) -> list[BarGroup]:
    """The classes on which the action was read, or would have been, then the other bars."""
    bars = findings.persistence(verdict.dim, side)
    chosen = np.zeros(len(bars), dtype=bool)
    if verdict.action is None:
        chosen[: verdict.classes * (side == "source" or findings.is_self_map)] = True
    else:
        for birth, death in verdict.action.bars if side == "source" else verdict.action.target_bars:
            chosen[np.flatnonzero((bars[:, 0] == birth) & (bars[:, 1] == death) & ~chosen)[:1]] = (
                True
            )
    classes, rest = bars[chosen], bars[~chosen]
    groups = [
        BarGroup("significant", palette.INK, classes, len(classes)),
        BarGroup("other bars" if len(classes) else "bars", palette.GREY, rest[:most], len(rest)),
    ]
    return [group for group in groups if group.count]


def longest_of(groups: list[BarGroup], most: int) -> list[tuple[BarGroup, int]]:
    """The longest bars of all groups, each as its group and its place in that."""
    members = [(group, place) for group in groups for place in range(min(most, len(group.bars)))]
    bars = np.array([group.bars[place] for group, place in members]).reshape(-1, 2)
    return [members[index] for index in longest_first(bars)[:most]]


def barcode_rows(groups: list[BarGroup], most: int, axis: RadiusAxis) -> list[tuple[BarGroup, int]]:
    """The longest bar, and those after it that are long enough to be seen."""
    longest = longest_of(groups, most)
    return longest[:1] + [
        (group, place)
        for group, place in longest[1:]
        if np.ptp(group.bars[place]) >= _VISIBLE * axis.edge
    ]


def left_out_text(groups: list[BarGroup], shown: int) -> str:
    others = sum(group.count for group in groups) - shown
    return f"{notation.counted(others, 'shorter bar')} left out" if others else ""


def whose_text(findings: Findings) -> str:
    """A result's own `diagram` may be of the rows, where the pictures are of the landmarks."""
    return "" if findings.sample.condensation is None else "of the landmarks"


def radius_axis(groups: list[BarGroup], least: float, max_radius: float | None) -> RadiusAxis:
    """It reaches past `least`. Where `max_radius` stopped the search, no bar is called endless."""
    ends = [group.bars.ravel() for group in groups]
    ends += [group.strict_until for group in groups if group.strict_until is not None]
    radii = np.concatenate([np.empty(0), *ends])
    largest = float(radii[np.isfinite(radii)].max(initial=least)) or 1.0
    if not np.isinf(radii).any():
        return RadiusAxis(1.08 * largest, "", max_radius)
    if max_radius is None:
        return RadiusAxis(1.25 * largest, "∞", None)
    return RadiusAxis(max_radius, f">{notation.radius(max_radius)}", max_radius)


def eigenspace_axis(findings: Findings, dim: int, groups: list[BarGroup]) -> RadiusAxis:
    return radius_axis(groups, last_death(findings, dim), findings.options.max_radius)


def span_text(birth: float, death: float, max_radius: float | None) -> str:
    return notation.interval(birth, death, max_radius).replace("inf", "∞")


def finite_ticks(edge: float) -> list[float]:
    """Round radii that stay clear of the edge, which has a label of its own."""
    power = 10 ** np.floor(np.log10(edge / 5))
    step = next(factor * power for factor in (1, 2, 5, 10) if 6 * factor * power >= edge)
    return [float(f"{tick:.3g}") for tick in np.arange(0, 0.93 * edge, step)]


def last_death(findings: Findings, dim: int) -> float:
    """The last finite end of a bar in the target. On this scale, noise looks like noise."""
    radii = findings.matrices(dim).row_bars
    return float(radii[np.isfinite(radii)].max(initial=0))
