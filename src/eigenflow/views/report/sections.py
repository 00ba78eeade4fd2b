"""What the report shows of one dimension: its charts, and the views that their bars open."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from eigenflow.errors import InputError
from eigenflow.inference.action import ActionData, Verdict
from eigenflow.options import Choice
from eigenflow.pipeline.findings import Findings
from eigenflow.views.report.charts import Json, barcode_chart, describe_bar, diagram_chart
from eigenflow.views.report.phase_charts import phase_charts
from eigenflow.views.report.scenes import MOST_POINTS, exhibit_panels, scatter_panel
from eigenflow.views.scene import bar_groups
from eigenflow.views.scene.bar_groups import BarGroup
from eigenflow.views.scene.exhibits import (
    Exhibit,
    bar_cycle_name,
    class_exhibits,
    eigenvector_text,
)
from eigenflow.views.scene.frame import Frame
from eigenflow.views.scene.pairing import pairing
from eigenflow.views.scene.phase_views import PhaseStory, optional_story
from eigenflow.views.scene.suspects import as_told, suspects_of

_MOST_POINTS = 300
_MOST_CLASSES = 12
_MOST_EIGENCYCLES = 16
_MOST_ORDINARY = 6


@dataclass(frozen=True)
class View:
    name: str
    label: str
    # From the frames to its two panels, which are worked out only if the page has room for them.
    panels: Callable[[tuple[Frame, Frame]], list[Json] | None]


@dataclass(frozen=True)
class Section:
    dim: int
    confirmed: bool
    charts: list[Json]
    views: list[View]  # the most telling first
    phases: list[list[Json]]  # in rows


def section_of(findings: Findings, verdict: Verdict, shift: str, choice: Choice) -> Section:
    verdict = as_told(findings, verdict)
    dim, limit = verdict.dim, findings.options.max_radius
    ordinary = bar_groups.ordinary_groups(findings, verdict, "source", _MOST_POINTS)
    name = partial(_name, "ordinary")
    axis = bar_groups.radius_axis(ordinary, 0, limit)
    story = optional_story(findings, dim, choice)
    views = _class_views(verdict.action, story)
    if findings.is_self_map:
        groups = bar_groups.eigenspace_groups(findings, verdict, shift, _MOST_POINTS)
        radii, eigenname = (
            bar_groups.eigenspace_axis(findings, dim, groups),
            partial(_name, "eigenspace"),
        )
        charts = [
            diagram_chart(f"Eigenspace diagram ({shift} shift)", groups, radii, eigenname),
            barcode_chart("Longest eigenspace bars", groups, _MOST_EIGENCYCLES, radii, eigenname),
        ] * bool(groups) + [diagram_chart("Ordinary diagram", ordinary, axis, name)]
        eigenviews = [
            View(
                eigenname(group, place),
                f"Eigenspace bar, {group.label_of(place)}: {describe_bar(group, place, limit)}",
                _drawn(partial(_eigencycle, findings, dim, shift, group, place)),
            )
            for group, place in bar_groups.barcode_rows(groups, _MOST_EIGENCYCLES, radii)
        ]
    else:
        target = bar_groups.ordinary_groups(findings, verdict, "target", _MOST_POINTS)
        charts = [
            diagram_chart("Diagram of the source", ordinary, axis, name),
            diagram_chart(
                "Diagram of the target",
                target,
                bar_groups.radius_axis(target, 0, limit),
                lambda group, place: "target",
            ),
        ]
        eigenviews = []
    # A bar's rank by length is its number in the ordinary diagram.
    cycles = [
        View(
            name(group, place),
            f"Ordinary bar {describe_bar(group, place, limit)}",
            _drawn(partial(_ordinary_cycle, findings, dim, bar)),
        )
        for bar, (group, place) in enumerate(bar_groups.longest_of(ordinary, _MOST_ORDINARY))
    ]
    # With no action, the longest class tells more than eigenspace bars, which may all be noise.
    bars = eigenviews + cycles if views else cycles + eigenviews
    views += [
        View("pairs", "The points and their images", partial(_pairs, findings, verdict)),
        *bars,
    ]
    confirmed = verdict.action is not None and verdict.action.confirmed
    return Section(dim, confirmed, charts, views, [] if story is None else phase_charts(story))


def _name(kind: str, group: BarGroup, place: int) -> str:
    return f"{kind} {group.colour} {place}"


def _drawn(
    find: Callable[[], Exhibit | None],
) -> Callable[[tuple[Frame, Frame]], list[Json] | None]:
    found = cache(find)
    return lambda frames: None if (exhibit := found()) is None else exhibit_panels(frames, exhibit)


def _pairs(findings: Findings, verdict: Verdict, frames: tuple[Frame, Frame]) -> list[Json]:
    panels = pairing(findings.sample, frames, suspects_of(findings, verdict), MOST_POINTS)
    return list(map(scatter_panel, frames, panels))


def _class_views(action: ActionData | None, story: PhaseStory | None) -> list[View]:
    if action is None:
        return []
    exhibits = class_exhibits(action, range(min(len(action.cycles), _MOST_CLASSES)), story)
    lead = "The action" if action.confirmed else "The tentative action"
    return [
        View(
            f"class {index}",
            f"{lead}: {each.name} goes to {each.equals or 'its image'}",
            partial(exhibit_panels, exhibit=each),
        )
        for index, each in enumerate(exhibits)
    ]


def _eigencycle(
    findings: Findings, dim: int, shift: str, group: BarGroup, place: int
) -> Exhibit | None:
    spaces = findings.eigenspaces(dim, shift)
    prime, bar = findings.options.prime, group.bars[place]
    twins = (group.bars[:place] == bar).all(axis=1)
    if group.eigenvalues is None:
        special = {t % prime for t in spaces.changes()}
        t = next((t for t in range(prime) if t not in special), 0)
    else:
        t = int(group.eigenvalues[place])
        twins &= group.eigenvalues[:place] == t
    rows = np.flatnonzero((spaces.diagram(t) == bar).all(axis=1))[np.count_nonzero(twins) :]
    if not len(rows):
        return None
    found = findings.eigencycle(dim, spaces, t, int(rows[0]))
    return Exhibit(
        found.cycle,
        found.image,
        bar_cycle_name(findings, *bar),
        eigenvector_text(t, prime),
        prime > 2,
    )


def _ordinary_cycle(findings: Findings, dim: int, bar: int) -> Exhibit | None:
    cycle = findings.cycle(dim, bar)
    try:
        image = findings.transport(cycle)
    except InputError:
        # The image reaches round the torus or out of the complex; the page says that it has none.
        return None
    name = bar_cycle_name(findings, *findings.persistence(dim)[bar])
    return Exhibit(cycle, image, name, directed=findings.options.prime > 2)
