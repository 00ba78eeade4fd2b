"""The frames in which the two sides of a sample are drawn."""

from dataclasses import replace

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.sample.cloud import Cloud, PointCloud, period_of
from eigenflow.sample.condensation import image_points
from eigenflow.sample.sample import Sample
from eigenflow.views.scene.frame import Frame, Measured, frame_of, some_of
from eigenflow.views.scene.names import axis_names

# More points than these only darken the picture.
_MOST_MEASURED = 4000
# So many rows that were set aside are shown even where their share of the points would be none.
_LEAST_SET_ASIDE = 100


def can_embed(sample: Sample) -> bool:
    """Whether either space is a flat torus or a cylinder, which rolls up in three dimensions."""
    return _rolls_up(sample.cloud) or _rolls_up(sample.target)


def frames_of(
    sample: Sample, rooms: tuple[int | None, int | None] = (None, None), embed: bool = False
) -> tuple[Frame, Frame]:
    """Of two spaces, `embed` rolls up whichever can be."""
    rolled = [_rolls_up(cloud) or not can_embed(sample) for cloud in (sample.cloud, sample.target)]
    source = side_frame(sample, "source", rooms[0], embed and rolled[0])
    if sample.is_self_map and rooms[0] == rooms[1]:
        return source, source
    return source, side_frame(sample, "target", rooms[1], embed and rolled[1])


def side_frame(sample: Sample, side: str, room: int | None = None, embed: bool = False) -> Frame:
    is_source = side == "source" or sample.is_self_map
    cloud, rows = (sample.cloud, sample.rows) if is_source else (sample.target, sample.target_rows)
    if not isinstance(cloud, PointCloud):
        return frame_of(cloud, rows, room, embed)
    frame = frame_of(cloud, rows, room, embed, axis_names(sample, side, len(cloud.periods)))
    if sample.condensation is None:
        return frame
    assert frame.locate is not None
    points = sample.measured_pairs()[0 if is_source else 1]
    set_aside = sample.condensation.set_aside
    kept, aside = (frame.locate(points[each]) for each in _shown_rows(points, set_aside))
    return replace(frame, measured=Measured(kept, aside, len(set_aside)))


def with_every_row(sample: Sample, side: str, frame: Frame) -> Frame:
    """Rows that name no landmark get the places at which they were measured."""
    if sample.condensation is None or frame.locate is None:
        return frame
    measured = frame.locate(sample.measured_pairs()[side == "target" and not sample.is_self_map])
    own = frame.coordinates
    return replace(frame, coordinates=np.where(np.isnan(own), measured, own))


def measured_rows(sample: Sample, most: int) -> Integers:
    """Some rows that have a point and an image, be they landmarks or not."""
    return some_of(sample.rows if sample.condensation is None else sample.pairs.rows, most)


def measured_points(sample: Sample, frame: Frame, rows: Integers) -> Floats:
    """In the coordinates of the source's frame. A landmark lies only near the row that names it."""
    if sample.condensation is None or frame.locate is None:
        return frame.coordinates[rows]
    return frame.locate(sample.condensation.points[rows])


def measured_images(sample: Sample, frame: Frame, rows: Integers) -> Floats:
    """In the coordinates of the target's frame, and not yet moved to the nearest point."""
    if frame.locate is None:
        return frame.coordinates[sample.pairs.images[rows].astype(np.int64)]
    if sample.condensation is None:
        return frame.locate(image_points(sample.pairs, rows))
    return frame.locate(sample.condensation.image_points[rows])


def _shown_rows(points: Floats, set_aside: Integers) -> tuple[Integers, Integers]:
    """Some rows that were kept and some that were set aside, in about their true proportion."""
    kept = ~np.isnan(points[:, 0])
    aside = set_aside[kept[set_aside]]
    share = _MOST_MEASURED / max(int(np.count_nonzero(kept)), _MOST_MEASURED)
    kept[aside] = False
    return (
        some_of(np.flatnonzero(kept), round(share * np.count_nonzero(kept))),
        some_of(aside, max(round(share * len(aside)), _LEAST_SET_ASIDE)),
    )


def _rolls_up(cloud: Cloud) -> bool:
    return len(period_of(cloud) or ()) == 2
