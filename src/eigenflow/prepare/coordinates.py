"""The steps that change coordinates: scaling each axis, and projecting."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.errors import InputError
from eigenflow.options import true_or_false, whole_number
from eigenflow.sample.cloud import Cloud, PointCloud
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.principal_axes import principal_axes
from eigenflow.sample.transform import Transform

STANDARDIZED = "Each {} that does not wrap is scaled to mean 0 and standard deviation 1."

# From the usable points of a side, its periods and its name: a transform and a sentence, or None.
Fit = Callable[[Floats, Floats, str], tuple[Transform, str] | None]


def with_coordinates(pairs: Pairs, standardize: bool, project: int | None) -> Pairs:
    """The pairs in the coordinates that the caller asked for."""
    if true_or_false("standardize", standardize):
        pairs = standardized(pairs)
    return projected(pairs, project)


def standardized(pairs: Pairs) -> Pairs:
    def fit(points: Floats, periods: Floats, what: str) -> tuple[Transform, str] | None:
        if periods.all() and not pairs.is_self_map:
            return None
        return unit_spread(points, periods), STANDARDIZED.format(f"column of the {what}")

    changed = _refitted(pairs, fit, "standardized", "points")
    return replace(changed, origin=pairs.origin | {"standardize": True})


def projected(pairs: Pairs, count: int | None, what: str = "points") -> Pairs:
    """On `count` principal components. Of two spaces, only a side that has more is projected."""
    if count is None:
        return pairs
    whole_number("project", count, 1)

    def fit(points: Floats, periods: Floats, what: str) -> tuple[Transform, str] | None:
        width = points.shape[1]
        if width <= count and not pairs.is_self_map:
            return None
        if periods.any():
            raise InputError(
                "Angles cannot be projected; leave out project (--project) or the period."
            )
        if count > width:
            raise InputError(
                f"project is {count}, but there are only {width} dimensions to project from; "
                "ask for fewer."
            )
        spreads, axes = principal_axes(points)
        variances = (spreads / spreads[0]) ** 2 if spreads[0] else np.ones(1)
        return Transform(points.mean(axis=0), np.ones(width), axes[:count].T), (
            f"The {what} are projected from {width} dimensions on {len(axes[:count])} principal "
            f"component{'s' * (count > 1)}, with "
            f"{variances[:count].sum() / variances.sum():.1%} of the variance."
        )

    changed = _refitted(pairs, fit, "projected", what)
    return replace(changed, origin=pairs.origin | {"project": int(count)})


def unit_spread(points: Floats, periods: Floats) -> Transform:
    """To mean 0 and standard deviation 1, on each axis that does not wrap."""
    if periods.all():
        raise InputError(
            "standardize does not apply to angles; leave out standardize or the period."
        )
    straight = periods == 0
    # A constant column has a deviation of rounding errors, which must not be blown up.
    varies = straight & (np.ptp(points, axis=0) > 0)
    return Transform(
        np.where(straight, points.mean(axis=0), 0), np.where(varies, points.std(axis=0), 1)
    )


def _refitted(pairs: Pairs, fit: Fit, verb: str, what: str) -> Pairs:
    sides = [what] if pairs.is_self_map else ["source's points", "target's points"]
    clouds: list[Cloud] = [pairs.cloud, pairs.target]
    fitted, notes, images = list(pairs.fitted), pairs.notes, pairs.images
    for side, name in enumerate(sides):
        cloud = clouds[side]
        if not isinstance(cloud, PointCloud):
            raise InputError(f"A distance matrix cannot be {verb}; leave that option out.")
        if found := fit(cloud.points[pairs.rows], cloud.periods, name):
            transform, note = found
            clouds[side] = cloud.transformed(transform)
            fitted[side] += (transform,)
            notes += (note,)
            if images.ndim == 2:
                images = transform(np.asarray(images, dtype=np.float64))
    last = len(sides) - 1
    return replace(
        pairs,
        cloud=clouds[0],
        target=clouds[last],
        images=images,
        fitted=(fitted[0], fitted[last]),
        notes=notes,
    )
