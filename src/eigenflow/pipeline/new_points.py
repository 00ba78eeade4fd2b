"""The phases of points that were not in the sample, given as the input was."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from eigenflow.adapters.registry import is_labelled
from eigenflow.arrays import Floats
from eigenflow.circular.chart import TURN
from eigenflow.circular.protractor import Protractor
from eigenflow.circular.sides import Side
from eigenflow.circular.time_order import some_rows
from eigenflow.circular.waves import NearestChart
from eigenflow.errors import InputError
from eigenflow.judge.rhythms import FADING
from eigenflow.prepare.given import given_points
from eigenflow.prepare.series.embedding import vectors_at
from eigenflow.prepare.series.pairs import as_signal
from eigenflow.prepare.series.recording import Recording, make_recording
from eigenflow.prepare.series.trend import detrended
from eigenflow.prepare.series.trials import Trials, as_channels, join_trials
from eigenflow.proposals.rhythm.candidates import FEWEST_SAMPLES, tuned_phases
from eigenflow.sample.checks import as_floats
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.origin import has_returns
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.signal import Tuning
from eigenflow.sample.smoothing import smoothed, smoothing_width


@dataclass(frozen=True)
class Decoder:
    """It holds no rows of the sample, unless they are a distance matrix."""

    protractor: Protractor
    periods: Floats  # of each column of a point, before any projection
    noun: str  # for the rows, in messages
    names: tuple[str, ...] = ()  # of the input's columns
    # For a series whose rows are not points as they stand: how it became points.
    delays: tuple[int, ...] = ()
    fill: bool = False
    detrend: str | int | None = None
    bin_width: float | None = None  # in which spikes were counted
    smoothing: float = 0.0  # in time, for new rows that are in its order too
    # If the phases are those of rhythms. The protractor then serves points that come alone.
    tunings: tuple[Tuning, ...] = ()

    def __call__(self, given: Any) -> Floats:
        width = len(self.periods)
        channels = width // (len(self.delays) or 1)
        if self.delays and is_labelled(given):
            series = join_trials("points", given, False, None, bin_width=self.bin_width)
            values = self._by_name(series.values, series.names)
            if values.shape[1] == channels:
                return self._of_series(replace(series, values=values))
        points = self._as_points(given, channels)
        if self.delays and points.shape[1] == channels and len(points):
            return self._of_series(join_trials("points", points, False, None))
        if self.smoothing and smoothing_width(np.maximum(points, 0)):
            points = smoothed(points, self.smoothing)
        return self.protractor(points, done=0)

    def _as_points(self, given: Any, channels: int) -> Floats:
        width = len(self.periods)
        if is_labelled(given):
            # A few new rows must not be searched for a time column, if all columns are needed.
            table = given_points("points", given, [None] * width, self.bin_width)
            given = self._by_name(table.values, table.names)
        points = as_floats("points", given)
        shape = points.shape
        if points.ndim < 2:
            points = points.reshape((-1, 1) if channels == 1 else (1, -1))
        if points.ndim != 2 or points.shape[1] not in (width, channels):
            series = f", or a series of shape (n, {channels})" * (channels != width)
            raise InputError(
                f"points has shape {shape}; give {self.noun} of shape (n, {width}){series}, as "
                "the input was."
            )
        return as_channels("points", points) if len(points) else points

    def _by_name(self, values: Floats, names: tuple[str, ...]) -> Floats:
        """The input's columns in the input's order, if a frame has them all."""
        if self.names and len(set(names)) == len(names) and set(self.names) <= set(names):
            return values[:, [names.index(name) for name in self.names]]
        return values

    def _of_series(self, series: Trials) -> Floats:
        """By row, with NaN where no delay vector starts."""
        recording = make_recording(series, self.periods[: series.values.shape[1]], self.fill)
        recording = detrended(recording, self.detrend)
        span = max(self.delays)
        places = np.flatnonzero((recording.reach >= span) & (recording.rows >= 0))
        if not len(places):
            raise InputError(
                f"Delays up to {span} need at least {span + 1} values in a row; "
                "give a longer series."
            )
        phases = np.full((recording.row_count, len(self.protractor.basis)), np.nan)
        found = self._of_waves(recording)[places]
        alone = np.isnan(found).any(axis=1)
        found[alone] = self.protractor(vectors_at(recording, places[alone], self.delays), done=0)
        phases[recording.rows[places]] = found
        return phases

    def _of_waves(self, recording: Recording) -> Floats:
        """NaN where there are none. Rows that need no delays may have come in any order."""
        basis = self.protractor.basis
        if self.tunings and recording.present.sum() >= FEWEST_SAMPLES:
            waves = [tuned_phases(as_signal(recording), tuning) for tuning in self.tunings]
            if any(self.delays) or all(unsteadiness < FADING for _, unsteadiness in waves):
                return np.asarray(np.column_stack([phase for phase, _ in waves]) @ basis.T % TURN)
        return np.full((len(recording), len(basis)), np.nan)


def make_decoder(side: Side, pairs: Pairs) -> Decoder:
    protractor, width = side.protractor, pairs.origin.get("bin")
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
    names = tuple((origin.get("channels") or origin.get("names") or {}).get("source", ()))
    delays = tuple(origin.get("delays") or origin.get("source_delays") or ())
    fill, detrend = bool(origin.get("fill")), origin.get("detrend")
    # The points of a return map lie at instants that a new series does not tell.
    returns = has_returns(origin)
    smoothing = (side.proposed or pairs).smoothing[0]
    tunings: tuple[Tuning, ...] = ()
    if (own := side.proposed) and side.is_wave(0):
        assert isinstance(own.cloud, PointCloud)
        rows = some_rows(replace(own, rows=np.intersect1d(own.rows, pairs.rows, True)))
        tunings = tuple(each.tuning for each in pairs.rhythms[0].found)
        chart = NearestChart(PointCloud(cloud.points[rows], cloud.periods), own.cloud.points[rows])
        protractor = replace(protractor, chart=chart, fitted=fitted)
    if returns or not (any(delays) or fill or detrend or tunings):
        return Decoder(protractor, periods, "points", names, bin_width=width, smoothing=smoothing)
    noun = "delay vectors" if len(delays) > 1 else "a series"
    return Decoder(protractor, periods, noun, names, delays, fill, detrend, width, 0, tunings)
