"""The phases of points that were not in the sample, given as the input was."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.circular.protractor import Protractor
from eigenflow.errors import InputError
from eigenflow.prepare.series.embedding import vectors_at
from eigenflow.prepare.series.recording import make_recording
from eigenflow.prepare.series.trend import detrended
from eigenflow.prepare.series.trials import join_trials
from eigenflow.sample.checks import LARGEST_COORDINATE, as_floats
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.pairs import Pairs


@dataclass(frozen=True)
class Decoder:
    """It holds no rows of the sample, unless they are a distance matrix."""

    protractor: Protractor
    periods: Floats  # of each column of a point, before any projection
    noun: str  # for the columns, in messages
    # For a series that was mapped to its later self or to another: how it became points.
    delays: tuple[int, ...] = ()
    fill: bool = False
    detrend: str | int | None = None

    def __call__(self, given: Any) -> Floats:
        points, width = as_floats("points", given), len(self.periods)
        channels = width // (len(self.delays) or 1)
        if points.ndim == 1:
            points = points[:, None] if channels == 1 else points[None]
        if points.ndim != 2 or points.shape[1] not in (width, channels):
            series = f", or a series of shape (n, {channels})" * (channels != width)
            raise InputError(
                f"points has shape {np.shape(given)}; give {self.noun} of shape (n, {width})"
                f"{series}, as the input was."
            )
        if (wrong := np.abs(points) > LARGEST_COORDINATE).any():
            row, column = np.argwhere(wrong)[0]
            raise InputError(
                f"Row {row} of points holds {points[row, column]} in column {column}; "
                "write NaN for a missing value, and rescale the rest to below 1e100."
            )
        is_series = len(self.delays) > 1 or self.detrend or self.fill
        if self.delays and is_series and points.shape[1] == channels and len(points):
            points = self._delay_vectors(points)
        return self.protractor(points, done=0)

    def _delay_vectors(self, series: Floats) -> Floats:
        """By row, with NaN where none starts."""
        periods = self.periods[: series.shape[1]]
        recording = make_recording(join_trials("points", series, False, None), periods, self.fill)
        recording = detrended(recording, self.detrend)
        places = np.flatnonzero(recording.reach >= max(self.delays))
        if not len(places):
            raise InputError(
                f"Delays up to {max(self.delays)} need at least {max(self.delays) + 1} values in a "
                "row; give a longer series."
            )
        vectors = np.full((len(series), len(self.periods)), np.nan)
        vectors[recording.rows[places]] = vectors_at(recording, places, self.delays)
        return vectors


def make_decoder(protractor: Protractor, pairs: Pairs) -> Decoder:
    cloud, origin, fitted = pairs.cloud, pairs.origin, pairs.fitted[0]
    if not isinstance(cloud, PointCloud):
        return Decoder(protractor, np.zeros(len(cloud)), "distances to the sample's rows")
    was_changed = origin.get("standardize") or (origin.get("project") and pairs.is_self_map)
    if was_changed and not any(pairs.fitted) and not cloud.periods.all():
        raise InputError(
            "This result was saved without its scaling or projection, which new points need; "
            "repeat the analysis."
        )
    periods = cloud.periods
    if fitted and fitted[0].unrolls is not None:
        periods = fitted[0].unrolls
    elif fitted and len(fitted[0].centre) != len(periods):
        periods = np.zeros(len(fitted[0].centre))
    delays = origin.get("delays") or origin.get("source_delays")
    # The points of a return map lie at instants that a new series does not tell.
    if not delays or origin.get("section") is not None or origin.get("forcing_period") is not None:
        return Decoder(protractor, periods, "points")
    noun = "delay vectors" if len(delays) > 1 else "a series"
    return Decoder(
        protractor, periods, noun, tuple(delays), bool(origin.get("fill")), origin.get("detrend")
    )
