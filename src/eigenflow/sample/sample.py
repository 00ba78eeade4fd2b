"""A sample: a map from rows to rows, with all that was done to the input to get it."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.sample.cloud import Cloud, PointCloud
from eigenflow.sample.condensation import Condensation
from eigenflow.sample.origin import Origin
from eigenflow.sample.pairs import Fitted, Pairs
from eigenflow.sample.vertices import Vertices

_FAR_SHARE_OF_EXTENT = 0.25
_FEW_CONFLICTS = 10


@dataclass(frozen=True)
class Sample:
    cloud: Cloud
    target: Cloud
    images: Integers  # for each row, a row of the target; -1 for a row that takes no part
    target_rows: Integers  # the rows of the target that take part
    moved: float  # the farthest that an image was moved
    trimmed: Integers
    # Repeated rows whose image is not that of their first copy: (m, 2), the row and that copy.
    conflicts: Integers
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    origin: Origin
    pairs: Pairs  # the input, with the rows that were left out since
    fitted: Fitted = ((), ())
    # Where there is one, the rows that take part are landmarks, each named by a row near it.
    condensation: Condensation | None = None

    @property
    def is_self_map(self) -> bool:
        return self.target is self.cloud

    @property
    def rows(self) -> Integers:
        return np.flatnonzero(self.images >= 0)

    def measured_pairs(self) -> tuple[Floats, Floats]:
        """The point and the image of each input row in the sample's coordinates, or NaN."""
        if self.condensation is not None:
            return self.condensation.points, self.condensation.image_points
        assert isinstance(self.cloud, PointCloud) and isinstance(self.target, PointCloud)
        if not self.is_self_map:
            return self.cloud.points, self.target.points
        mapped = (self.images >= 0)[:, None]
        return self.cloud.points, np.where(mapped, self.cloud.points[self.images], np.nan)

    def conflict_radii(self) -> Floats:
        """Half the distance between the two images of each conflict."""
        images = self.images[self.conflicts]
        return self.target.between(images[:, 0], images[:, 1]) / 2


def vertices_of(sample: Sample, seed: int, threads: int) -> tuple[Vertices, Vertices]:
    source = Vertices(sample.cloud, sample.rows, seed, threads)
    if sample.is_self_map:
        return source, source
    return source, Vertices(sample.target, sample.target_rows, seed, threads)


def make_sample(pairs: Pairs, seed: int, threads: int) -> tuple[Sample, Vertices, Vertices]:
    """Moves each image to the nearest point. With the vertices of the source and the target."""
    rows = pairs.rows
    target_rows = rows if pairs.target_rows is None else pairs.target_rows
    source = target = Vertices(pairs.cloud, rows, seed, threads)
    if pairs.target is not pairs.cloud:
        target = Vertices(pairs.target, target_rows, seed, threads)
    repeats = rows[:0]
    if len(source) < len(rows):
        repeats = rows[source.rows[source.of_row[rows]] != rows]
    # Near points have near images, so this order keeps the search in the cache.
    ordered = np.concatenate([source.rows, repeats])
    if pairs.images.ndim == 2:
        nearest, moves = target.moves(pairs.images, ordered)
        snapped = np.take(target.rows, nearest)
    else:
        given: Any = pairs.images[ordered]
        snapped = target.rows[target.nearest(given)]
        moves = pairs.target.between(snapped, given)
    images = np.full(len(pairs.cloud), -1, dtype=np.int64)
    images[ordered] = snapped

    copies = np.column_stack([repeats, source.rows[source.of_row[repeats]]])
    conflicts = copies[images[copies[:, 0]] != images[copies[:, 1]]]
    sample = Sample(
        pairs.cloud,
        pairs.target,
        images,
        target_rows,
        float(moves.max()),
        pairs.trimmed,
        conflicts,
        (),
        pairs.notes,
        pairs.origin,
        pairs,
        pairs.fitted,
    )
    warnings = pairs.warnings + _conflict_warning(sample) + far_warning(pairs, moves, target.extent)
    return replace(sample, warnings=warnings), source, target


def _conflict_warning(sample: Sample) -> tuple[str, ...]:
    # Values that repeat in a series, or all over a sample, are rounded ones: nothing to mend.
    is_rounded = sample.pairs.is_series or len(sample.conflicts) > _FEW_CONFLICTS
    if not len(sample.conflicts) or is_rounded:
        return ()
    radii = sample.conflict_radii()
    worst = sample.conflicts[np.argsort(-radii, kind="stable")[:3]]
    named = "; ".join(f"rows {first} and {row}" for row, first in worst)
    more = f"; and {len(radii) - len(worst)} more" if len(radii) > len(worst) else ""
    return (
        f"Repeated points have images that disagree by up to {2 * radii.max():.3g} "
        f"({named}{more}). The first row's image is used.",
    )


def far_warning(pairs: Pairs, moves: Floats, extent: float) -> tuple[str, ...]:
    far = int(np.count_nonzero(moves > _FAR_SHARE_OF_EXTENT * extent))
    if 2 * far <= len(moves) or "step" in pairs.origin:  # one series has one unit
        return ()
    return (
        f"{far} of {len(moves)} images lie far from every point, up to {moves.max():.3g} away, "
        "and were moved to the nearest. Check that points and images share their units and space.",
    )
