"""Cycles and their images, drawn among the points."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from eigenflow.chain import Chain, Eigencycle, as_chain
from eigenflow.errors import InputError
from eigenflow.inference.action import ActionData
from eigenflow.options import one_of, whole_number
from eigenflow.pipeline.findings import Findings
from eigenflow.plot.canvas import given_axes, new_axes, room_of
from eigenflow.plot.scene import MOST_SIMPLICES, caption, dot_key, line_key, paint, set_scene
from eigenflow.result import Result, outcome_of
from eigenflow.views.scene import palette
from eigenflow.views.scene.chains import Drawing, draw_chain, limits_for, viewpoint
from eigenflow.views.scene.exhibits import (
    Exhibit,
    bar_cycle_name,
    class_exhibits,
    class_noun,
    image_title,
)
from eigenflow.views.scene.frame import Frame
from eigenflow.views.scene.phase_views import PhaseStory, optional_story
from eigenflow.views.scene.sides import frames_of, side_frame, with_every_row
from eigenflow.views.text import notation
from eigenflow.views.text.sentences import describe_absence

# One for each class that shares a panel. Dashes let an edge that two of them have show both.
_DASHES = ("-", (0, (2.5, 1)), (0, (1, 1)))

Subject = int | ActionData | Eigencycle | Chain | None


def cycle_and_image(
    result: Result,
    which: Subject = None,
    *,
    dim: int | None = None,
    embed: bool = False,
    ax: Sequence[Axes] | None = None,
) -> tuple[Axes, Axes]:
    """A cycle on the left, and its image on the right.

    Arrows show the direction, and the width of an edge or the colour of a triangle shows how
    often it counts. A cycle that zigzags or goes round several times is faint, and is traced by a
    smooth line whose passes are drawn apart. Above three dimensions, the points are projected on
    their principal axes.

    Parameters
    ----------
    result : Analysis or InducedMap
    which : int, Action, Eigencycle or Chain, optional
        The class of that column of the action's matrix; the very cycles that an action holds; a
        cycle from `eigencycle`; or any chain, which is transported. By default, up to three loops
        or 0-cycles of the action, or its first void. A class of loops is shown by a short loop in
        it, and by the images of that loop's points.
    dim : int, optional
        Of the action.
    embed : bool
        Roll a flat torus or a cylinder up in three dimensions.
    ax : two Axes, optional
        Flat axes get a projection of points that have three dimensions.

    Returns
    -------
    left, right : Axes

    Raises
    ------
    InputError
        If there is no action, and no cycle is given.
    """
    findings = _owner(result, which)
    exhibits = _exhibits(findings, which, dim)
    axes = None if ax is None else given_axes(ax, 2)
    rooms = (None, None) if axes is None else (room_of(axes[0]), room_of(axes[1]))
    frames = frames_of(findings.sample, rooms, embed)
    left, right = axes or new_axes([frame.dimension for frame in frames])
    show_exhibits(exhibits, frames, (left, right))
    return left, right


def chain(
    result: Result,
    chain: Chain | ArrayLike,
    *,
    side: str = "source",
    embed: bool = False,
    color: str = palette.BLUE,
    ax: Axes | None = None,
) -> Axes:
    """One chain among the points, drawn as in `cycle_and_image`.

    Parameters
    ----------
    result : Analysis or InducedMap
    chain : Chain, or (m, dim + 1) row numbers
    side : "source" or "target"
        The space of an InducedMap in which the chain lies.
    embed : bool
        Roll a flat torus or a cylinder up in three dimensions.
    color : Matplotlib colour
        Of edges and vertices. Triangles are coloured by how often they count.
    ax : Axes, optional

    Returns
    -------
    Axes
    """
    sample = outcome_of(result).described.sample
    one_of("side", side, ("source", "target"))
    frame = with_every_row(sample, side, side_frame(sample, side, room_of(ax), embed))
    drawing = draw_chain(frame, checked_chain(frame, chain), MOST_SIMPLICES)
    ax = new_axes([frame.dimension])[0] if ax is None else ax
    points = set_scene(ax, frame, limits_for(frame, [drawing]), viewpoint(frame, [drawing]))
    caption(ax, paint(ax, drawing, color) + points, [*drawing.remarks, frame.remark])
    return ax


def checked_chain(frame: Frame, given: Chain | ArrayLike) -> Chain:
    found = as_chain(given)
    rows, count = found.simplices, len(frame.coordinates)
    absent = (rows < 0) | (rows >= count) | np.isnan(frame.coordinates[rows % count, 0])
    if absent.any():
        raise InputError(
            f"Row {rows[absent][0]} of the chain is no point; use rows from 0 to {count - 1} "
            "that have no missing value."
        )
    if len(found) and found.dim < 0:
        raise InputError("The simplices have no vertices; give rows such as [[0, 1], [1, 2]].")
    if found.offsets is not None and frame.periods.any():
        axes = found.offsets.shape[2]
        if axes > len(frame.periods) or np.abs(found.offsets).max(initial=0) > 60:
            raise InputError("offsets need one entry for each axis, each within 60 periods.")
    return found


def action_exhibits(action: ActionData, story: PhaseStory | None = None) -> list[Exhibit]:
    count = min(len(action.cycles), len(_DASHES) if action.dim < 2 else 1)
    return class_exhibits(action, range(count), story)


def show_exhibits(
    exhibits: list[Exhibit], frames: tuple[Frame, Frame], axes: Sequence[Axes]
) -> None:
    cycles = [draw_chain(frames[0], e.cycle, MOST_SIMPLICES, e.directed) for e in exhibits]
    images = [draw_chain(frames[1], e.image, MOST_SIMPLICES, e.directed) for e in exhibits]
    # In one space, both panels get the same limits and view, so that the eye can compare them.
    seen = (cycles + images,) * 2 if frames[0] is frames[1] else (cycles, images)
    keys: tuple[list[Artist], list[Artist]] = [], []
    if len(exhibits) == 1:
        colours = [palette.BLUE], [palette.VERMILION]
        titles = notation.capitalised(exhibits[0].name), image_title(exhibits[0])
    else:
        colours = list(palette.SERIES), list(palette.SERIES)
        noun, doubt = class_noun(exhibits[0].cycle.dim), " (tentative)" * exhibits[0].tentative
        some = f"first {len(exhibits)} of {exhibits[0].among} " * (
            exhibits[0].among > len(exhibits)
        )
        titles = f"The {some}{noun}s", f"Their images{doubt}"
        for place, (exhibit, colour) in enumerate(zip(exhibits, palette.SERIES, strict=False)):
            key = partial(line_key, style=_DASHES[place]) if exhibit.cycle.dim else dot_key
            keys[0].append(key(colour, exhibit.name))
            keys[1].append(key(colour, " → ".join(filter(None, [exhibit.name, exhibit.equals]))))
    for side, drawings in enumerate((cycles, images)):
        _panel(axes[side], frames[side], drawings, seen[side], colours[side], keys[side])
        axes[side].set_title(titles[side])


def _panel(
    ax: Axes,
    frame: Frame,
    drawings: list[Drawing],
    seen: list[Drawing],
    colours: list[str],
    keys: list[Artist],
) -> None:
    points = set_scene(ax, frame, limits_for(frame, seen), viewpoint(frame, seen))
    for drawing, colour, dashes in zip(drawings, colours, _DASHES, strict=False):
        keys = keys + paint(ax, drawing, colour, dashes)
    remarks = [remark for each in drawings for remark in each.remarks]
    caption(ax, keys + points, [*remarks, frame.remark])


def _owner(result: Result, which: Subject) -> Findings:
    """Of the sample on which a cycle was found."""
    outcome = outcome_of(result)
    if isinstance(which, Chain | Eigencycle):
        return outcome.described
    # An action that was read with a count or a scale may be of the sample as given.
    if isinstance(which, ActionData) and which.agreement is None:
        return outcome.described
    return outcome.answer()


def _exhibits(findings: Findings, which: Subject, dim: int | None) -> list[Exhibit]:
    directed = findings.options.prime > 2
    if isinstance(which, Chain):
        return [Exhibit(which, findings.transport(which), "the cycle", directed=directed)]
    if isinstance(which, Eigencycle | ActionData):
        _check_owner(findings, which)
    if isinstance(which, Eigencycle):
        name = bar_cycle_name(findings, which.birth, which.death)
        return [Exhibit(which.cycle, which.image, name, directed=directed)]
    if isinstance(which, ActionData):
        return action_exhibits(which)
    if which is not None and not isinstance(which, int | np.integer):
        raise InputError(
            f"which must be a number, an Action, an Eigencycle or a Chain, not "
            f"{type(which).__name__}; wrap an array of simplices in eigenflow.Chain."
        )
    verdict = findings.verdict(findings.options.dim(dim))
    if verdict.action is None:
        raise InputError(
            f"{describe_absence(verdict)} Give a cycle to draw, such as result.cycle(0) for the "
            "longest bar."
        )
    story = optional_story(findings, verdict.dim, None)
    if which is None:
        return action_exhibits(verdict.action, story)
    last = len(verdict.action.cycles) - 1
    return class_exhibits(verdict.action, [whole_number("which", which, 0, last)], story)


def _check_owner(findings: Findings, which: Eigencycle | ActionData) -> None:
    sample = findings.sample
    if isinstance(which, ActionData):
        cycles, images = which.cycles, which.images
    else:
        cycles, images = (which.cycle,), (which.image,)
    for chains, rows in ((cycles, sample.rows), (images, sample.target_rows)):
        if not all(np.isin(chain.simplices, rows).all() for chain in chains):
            kind = type(which).__name__
            raise InputError(f"That {kind} is of another result; plot it with its own.")
