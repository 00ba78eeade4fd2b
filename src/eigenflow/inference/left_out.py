"""The witnesses of an action that was found on the sample as given, or on a part of its rows."""

import math

import numpy as np

from eigenflow.doubts import Doubt
from eigenflow.homology.maps import FiltrationMap
from eigenflow.inference.action import ActionData
from eigenflow.inference.witnesses import Forecast, examine, sizes_of
from eigenflow.options import Options

# Where no row was left out, only the passes of a recording are compared, and few rows show those.
_ROWS_FOR_PASSES = 20_000


def doubt_of_rows(mapping: FiltrationMap, action: ActionData, options: Options) -> Doubt | None:
    sample = mapping.sample
    pairs, source, target = sample.pairs, mapping.domain.vertices, mapping.target.vertices
    all_took_part = len(sample.rows) == len(pairs.rows)
    if all_took_part and options.denoise is False:
        return None
    count = min(len(pairs.rows), _ROWS_FOR_PASSES) if all_took_part else len(pairs.rows)
    rows = np.random.default_rng(options.seed).choice(pairs.rows, count, replace=False)
    images = foretold = sample.images[rows]
    if not all_took_part:
        foretold = np.where(images >= 0, images, sample.images[source.rows[source.nearest(rows)]])
        images = target.rows[target.nearest(pairs.images[rows])]
    source_size, target_size = (
        float(sizes_of(np.minimum(bars, options.max_radius or math.inf), cloud).min())
        for bars, cloud in ((action.bars, sample.cloud), (action.target_bars, sample.target))
    )
    forecast = Forecast(
        sample.cloud, rows, sample.target, target.rows, images, foretold, source_size, target_size
    )
    return examine(forecast, mapping.machine.threads).doubt
