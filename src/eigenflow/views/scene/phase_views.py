"""The points coloured by their phases, and the images' phases against those of their points."""

from dataclasses import dataclass

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.circular.chart import TURN
from eigenflow.circular.phase_data import PhaseData
from eigenflow.circular.sides import TooFine
from eigenflow.options import Choice
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.phases import find_phases
from eigenflow.views.scene import palette
from eigenflow.views.scene.backdrop import Dots, Layer, Scatter, Shaded, shaded
from eigenflow.views.scene.bar_groups import signed_text
from eigenflow.views.scene.chains import line_of
from eigenflow.views.scene.frame import Frame, some_of
from eigenflow.views.scene.names import quantity_name
from eigenflow.views.scene.sides import measured_points
from eigenflow.views.scene.suspects import Suspects, as_told, suspects_of

TICKS = {0.0: "0", np.pi: "π", TURN: "2π"}
# Of each side. Beyond that, the panels of all pairs would be too small to read.
_MOST_PHASES = 3
_MOST_TERMS = 2
_MOST_RINGS = 100
_SQUARE = Frame(np.zeros((1, 2)), np.arange(1), np.full(2, TURN), ("", ""))


@dataclass(frozen=True)
class PhaseStory:
    """Phases, and what a verdict lets a picture say of them."""

    data: PhaseData
    matrix: Integers | None = None
    tentative: bool = False
    suspects: Suspects | None = None

    @property
    def shape(self) -> tuple[int, int]:
        """How many phases of the source are drawn, and how many of the image."""
        source, image = (min(count, _MOST_PHASES) for count in self.data.counts)
        return source, image


@dataclass(frozen=True)
class PhaseCurve:
    title: str
    labels: tuple[str, str]
    layers: list[Layer]  # the source's phase across, and the image's up
    line: Floats | None  # of the slope in the title, with a row of NaN at each break


@dataclass(frozen=True)
class PhaseRow:
    name: str  # of the source's phase
    points: Scatter
    curves: list[PhaseCurve]


def phase_story(findings: Findings, choice: Choice | None = None) -> PhaseStory | None:
    """None if the source has no significant loop."""
    if (data := find_phases(findings, choice)) is None:
        return None
    verdict = as_told(findings, findings.verdict(1, choice))
    action, suspects = verdict.action, suspects_of(findings, verdict)
    if action is None:
        return PhaseStory(data, suspects=suspects)
    return PhaseStory(data, data.matrix, not action.confirmed, suspects)


def optional_story(findings: Findings, dim: int, choice: Choice | None) -> PhaseStory | None:
    """For pictures that do without phases where there are none."""
    try:
        return phase_story(findings, choice) if dim == 1 else None
    except TooFine:
        return None


def phase_rows(story: PhaseStory, frame: Frame, most: int) -> list[PhaseRow]:
    """`frame` is that of the source of the data's sample."""
    data = story.data
    rows = some_of(data.rows, most)
    ringed = rows[:0] if story.suspects is None else story.suspects.rows[:_MOST_RINGS]
    label = "" if story.suspects is None else story.suspects.label
    both = np.concatenate([rows, ringed])
    source, image = data.source_at(both), data.image_at(both)
    coordinates = measured_points(data.sample, frame, both)
    remark = f"only the first {_MOST_PHASES} phases are drawn" * (story.shape != data.counts)

    def rings(places: Floats, label: str = "") -> list[Layer]:
        return [Dots(places[len(rows) :], palette.INK, label, "ring")] if len(ringed) else []

    found = []
    for column in range(story.shape[0]):
        name, shades = _name(column, source.shape[1]), source[: len(rows), column] / TURN
        layers = [shaded(frame, coordinates[: len(rows)], shades, palette.WHEEL)]
        points = Scatter(
            f"The points, by {name}",
            [*layers, *rings(frame.place(coordinates), label)],
            [remark, frame.remark],
        )
        curves = []
        for row in range(story.shape[1]):
            up, up_name = _own_part(story, source, image, (row, column))
            places = np.column_stack([source[:, column], up])
            title, line = _slope(story, places[: len(rows)], (row, column))
            dots = Shaded(places[: len(rows)], shades, palette.WHEEL)
            labels = _of_quantities(data, (name, up_name))
            curves.append(PhaseCurve(title, labels, [dots, *rings(places)], line))
        found.append(PhaseRow(name, points, curves))
    return found


def _own_part(
    story: PhaseStory, source: Floats, image: Floats, entry: tuple[int, int]
) -> tuple[Floats, str]:
    """Other phases would smear the curve over the whole square, so their part is taken off."""
    row, column = entry
    name = f"image's {_name(row, image.shape[1])}"
    if story.matrix is None:
        return image[:, row], name
    others = np.where(np.arange(source.shape[1]) == column, 0, story.matrix[row])
    terms = [
        f" {'−' if factor > 0 else '+'} {f'{abs(factor)} × ' * (abs(factor) > 1)}"
        f"point's phase {index + 1}"
        for index, factor in enumerate(others.tolist())
        if factor
    ]
    name += "".join(terms) if len(terms) <= _MOST_TERMS else " − the other phases' part"
    return (image[:, row] - source @ others) % TURN, name


def _of_quantities(data: PhaseData, labels: tuple[str, str]) -> tuple[str, str]:
    """Such as "phase of ecg", where that tells the two axes apart."""
    across, up = (quantity_name(data.pairs, side) for side in ("source", "target"))
    if data.counts != (1, 1):
        return labels
    named = up and up != across and not data.pairs.is_self_map
    return f"phase of {across}" if across else labels[0], f"phase of {up}" if named else labels[1]


def _slope(story: PhaseStory, places: Floats, entry: tuple[int, int]) -> tuple[str, Floats | None]:
    if story.matrix is not None:
        slope = int(story.matrix[entry])
        title = f"Slope {signed_text(slope)}"
        # Each of two spaces orients its loop as it happens to.
        title += ", up to sign" * (
            slope < 0 and story.shape == (1, 1) and not story.data.pairs.is_self_map
        )
        title += " (tentative)" * story.tentative
        return title, _line(places, 1, [slope])
    locking = story.data.locking
    if locking is not None and locking.is_shown:
        across, up = locking.ratio
        return f"Locked {across}:{up}", _line(places, across, [up, -up])
    return "The image's phase against the point's", None


def _line(places: Floats, across: int, ups: list[int]) -> Floats:
    """The closed line that makes so many turns across, and fits best with one of `ups` upward."""
    fits = {up: np.exp(1j * places @ [-up, across]).sum() for up in ups}
    up = max(fits, key=lambda each: abs(fits[each]))
    start = np.angle(fits[up]) / across
    return line_of(_SQUARE, np.array([[[0, start], [across * TURN, start + up * TURN]]]))


def _name(index: int, count: int) -> str:
    return "phase" if count == 1 else f"phase {index + 1}"
