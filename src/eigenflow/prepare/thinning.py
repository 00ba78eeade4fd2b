"""The steps that keep fewer rows: drop those with outlying images, or keep only landmarks."""

from dataclasses import replace

import numpy as np

from eigenflow.arrays import Integers
from eigenflow.options import Options
from eigenflow.sample.choosing import spread_out
from eigenflow.sample.cloud import Cloud
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import make_sample
from eigenflow.sample.vertices import Vertices

_NEIGHBOURS = 8
_TIMES_THE_MEDIAN = 2


def thinned(pairs: Pairs, options: Options, threads: int) -> Pairs:
    if options.trim > 0:
        pairs = trimmed(pairs, options.trim, options.seed, threads)
    if options.landmarks is not None:
        pairs = on_landmarks(pairs, options.landmarks, options.seed, threads)
    return pairs


def trimmed(pairs: Pairs, share: float, seed: int, threads: int) -> Pairs:
    sample, source, _ = make_sample(pairs, seed, threads)
    # In the order of the vertices, so that ties do not depend on the order of the rows.
    rows = pairs.rows[np.argsort(source.of_row[pairs.rows], kind="stable")]
    dropped = outlying_rows(pairs.cloud, pairs.target, rows, sample.images[rows], share, threads)
    return replace(pairs, rows=np.setdiff1d(pairs.rows, dropped), trimmed=dropped)


def on_landmarks(pairs: Pairs, count: int, seed: int, threads: int) -> Pairs:
    clouds = [pairs.cloud] if pairs.is_self_map else [pairs.cloud, pairs.target]
    sides = [Vertices(cloud, pairs.rows, seed, threads) for cloud in clouds]
    if count >= max(map(len, sides)):
        return pairs
    kept = [np.sort(spread_out(side.cloud, side.rows, count)) for side in sides]
    return replace(pairs, rows=kept[0], target_rows=kept[-1])


def outlying_rows(
    cloud: Cloud, target: Cloud, rows: Integers, images: Integers, share: float, threads: int
) -> Integers:
    """Up to `share` of the rows: those whose images are farthest from their neighbours' images.

    The median over the neighbours keeps a good point beside a bad one from being blamed.
    """
    most = int(share * len(rows) + 1e-9)
    if most == 0:
        return rows[:0]
    near = cloud.neighbours(rows, min(_NEIGHBOURS + 1, len(rows)), threads)
    gaps = np.column_stack([target.between(images, images[column]) for column in near.T])
    # One gap in each row is that of the point to itself.
    disagreement = np.median(np.sort(gaps, axis=1)[:, 1:], axis=1)
    worst = np.argsort(-disagreement, kind="stable")[:most]
    return np.sort(rows[worst[disagreement[worst] > _TIMES_THE_MEDIAN * np.median(disagreement)]])
