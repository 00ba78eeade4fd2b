"""The input of a result, and what was fitted to it, to and from the arrays of a saved file."""

import math
from typing import Any, cast

import numpy as np

from eigenflow.options import one_of
from eigenflow.sample.checks import as_distances
from eigenflow.sample.cloud import Cloud, DistanceCloud, PointCloud, point_cloud
from eigenflow.sample.origin import Origin
from eigenflow.sample.pairs import Fitted, Pairs
from eigenflow.sample.transform import BENDS, Transform
from eigenflow.storage.archive import Archive, Arrays, expect, within
from eigenflow.storage.signals import pack_signal, unpack_signal

SIDES = ("source", "target")
_TRANSFORM_ARRAYS = {"centre": 1, "scale": 1, "axes": 2, "unrolls": 1, "anchors": 2, "falloff": 1}


def pack_pairs(pairs: Pairs, is_input: bool = True) -> tuple[dict[str, Any], Arrays]:
    bends, arrays = pack_fitted(pairs.fitted)
    arrays |= {"images": pairs.images, "row_steps": np.diff(pairs.rows, prepend=0)}
    if pairs.times is not None:
        arrays["times"] = pairs.times
    facts: dict[str, Any] = {
        "bends": bends,
        "warnings": pairs.warnings,
        "smoothing": pairs.smoothing,
    }
    facts |= {"waves": pairs.waves, "chosen": pairs.chosen, "series": []}
    # A proposal has the series of its input.
    for side, signal, rhythms in zip(SIDES, pairs.signals * is_input, pairs.rhythms, strict=False):
        about, own = pack_signal(signal, rhythms)
        facts["series"].append(about)
        arrays |= within(f"{side}_series", own)
    return facts, within("input", arrays)


def unpack_pairs(header: dict[str, Any], archive: Archive) -> Pairs:
    cloud, target = unpack_clouds(header, archive)
    count, own = len(cloud), archive.folder("input")
    rows = np.cumsum(own.integers("row_steps", (None,)))
    expect(len(rows) and 0 <= rows.min() <= rows.max() < count, "input/row_steps is out of range")
    images: Any
    if isinstance(cloud, PointCloud) and own.holds_floats("images"):
        images = own.floats("images", cloud.points.shape)
        expect(np.isfinite(images[rows]).all(), "an image is not finite")
    else:
        images = own.indices("images", (count,), count, least=-1)
    expect_finite(cloud, rows)
    if images.ndim == 1:
        expect_finite(target, images[rows])
    before, after = map(float, header["input"].get("smoothing", (0, 0)))
    expect(0 <= before <= count and 0 <= after <= count, "the smoothing is out of range")
    series = [
        unpack_signal(facts, own.folder(f"{side}_series"), count)
        for side, facts in zip(SIDES, header["input"].get("series", ()), strict=False)
    ]
    source_is_wave, target_is_wave = map(bool, header["input"].get("waves", (False, False)))
    return Pairs(
        cloud,
        target,
        images,
        rows,
        tuple(map(str, header["notes"])),
        cast(Origin, dict(header["origin"])),
        tuple(map(str, header["input"]["warnings"])),
        unpack_fitted(header["input"]["bends"], own),
        times=own.floats("times", (count,)) if "times" in own else None,
        smoothing=(before, after),
        signals=tuple(signal for signal, _ in series),
        chosen=tuple(map(bool, header["input"].get("chosen", ()))),
        rhythms=tuple(rhythms for _, rhythms in series),
        waves=(source_is_wave, target_is_wave),
    )


def pack_clouds(cloud: Cloud, target: Cloud) -> Arrays:
    arrays: Arrays = {}
    for side, each in zip(SIDES, [cloud] if target is cloud else [cloud, target], strict=False):
        if isinstance(each, PointCloud):
            arrays |= within(side, {"points": each.points, "periods": each.periods})
        else:
            arrays[f"{side}/distances"] = each.distances[~np.tri(len(each), dtype=bool)]
    return arrays


def unpack_clouds(header: dict[str, Any], archive: Archive) -> tuple[Cloud, Cloud]:
    one_of("kind", header["kind"], ("analysis", "comparison"))
    cloud = _cloud(archive, "source", None)
    return cloud, cloud if header["kind"] == "analysis" else _cloud(archive, "target", len(cloud))


def expect_finite(cloud: Cloud, rows: Any) -> None:
    if isinstance(cloud, PointCloud):
        expect(np.isfinite(cloud.points[rows]).all(), "a point is not finite")


def pack_fitted(fitted: Fitted) -> tuple[list[list[str]], Arrays]:
    arrays = {
        f"{side}_transform{place}/{name}": getattr(transform, name)
        for side, transforms in zip(SIDES, fitted, strict=True)
        for place, transform in enumerate(transforms)
        for name in _TRANSFORM_ARRAYS
        if getattr(transform, name) is not None
    }
    return [[transform.bend for transform in transforms] for transforms in fitted], arrays


def unpack_fitted(bends: list[list[str]], archive: Archive) -> Fitted:
    source, target = (
        tuple(
            _transform(archive.folder(f"{side}_transform{k}"), bend) for k, bend in enumerate(own)
        )
        for side, own in zip(SIDES, bends, strict=True)
    )
    return source, target


def _transform(archive: Archive, bend: str) -> Transform:
    one_of("bend", bend, BENDS)
    arrays = {
        name: archive.floats(name, (None,) * axes)
        for name, axes in _TRANSFORM_ARRAYS.items()
        if name in archive
    }
    return Transform(bend=bend, **arrays)


def _cloud(archive: Archive, side: str, count: int | None) -> Cloud:
    if f"{side}/distances" in archive:
        upper = archive.floats(f"{side}/distances", (None,))
        count = (1 + math.isqrt(1 + 8 * len(upper))) // 2
        distances = np.zeros((count, count))
        distances[~np.tri(count, dtype=bool)] = upper
        return DistanceCloud(as_distances(distances + distances.T))
    points = archive.floats(f"{side}/points", (count, None))
    periods = archive.floats(f"{side}/periods", (points.shape[1],))
    usable = np.asarray(~np.isnan(points).all(axis=1))
    return point_cloud(side, points, [period or None for period in periods.tolist()], usable)
