"""A series as its users would draw it: against time, one turn of its wave, and its loop."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.circular.chart import TURN, centred
from eigenflow.inference.action import Verdict
from eigenflow.options import Choice
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.phases import keeps_loops
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.signal import Rhythm, Signal
from eigenflow.views.scene import palette
from eigenflow.views.scene.backdrop import Shaded
from eigenflow.views.scene.names import SIDES, channel_name
from eigenflow.views.text.durations import TimeScale, time_scale

_TURNS_SHOWN = 10
_MOST_POINTS = 1500
_MOST_FOLDED = 200_000
_MOST_BINS, _FEWEST_IN_A_BIN = 200, 4
_SPREAD = (0.1, 0.5, 0.9)


@dataclass(frozen=True)
class Chart:
    title: str
    labels: tuple[str, str]
    line: Floats  # grey, with a row of NaN at each break
    dots: Shaded | None = None  # in the colours of their phases
    band: Floats | None = None  # an outline to shade
    is_square: bool = False


@dataclass(frozen=True)
class _Channel:
    name: str
    times: Floats  # in the unit of `scale`
    values: Floats
    breaks: Floats  # 0, or NaN at the first sample after a gap
    scale: TimeScale

    def trace(self, title: str, part: slice) -> Chart:
        places = np.column_stack([self.times, self.values])[part]
        if (stride := 2 * len(places) // _MOST_POINTS) > 2:
            line = _envelope(places, stride)
        else:
            line = np.insert(places, np.flatnonzero(np.isnan(self.breaks[part])), np.nan, axis=0)
        return Chart(title, (f"time from the start ({self.scale.unit})", self.name), line)


def shows_waves(findings: Findings, verdict: Verdict, choice: Choice) -> bool:
    """Whether these charts tell all. If the loop is one of delay vectors, it needs its own."""
    pairs, condensation = findings.sample.pairs, findings.sample.condensation
    if condensation is not None and any(condensation.pairs.waves):
        return True
    action = verdict.action
    if action is not None and (action.confirmed or not keeps_loops(findings, choice)):
        return False
    return all(pairs.chosen) and choice == Choice()


def series_charts(pairs: Pairs) -> list[list[Chart]]:
    """In rows. Of one series: the record, a few turns, and each rhythm's turn and loop. Of two: a
    few turns of each at the same times, and the mean turn of each."""
    found = [each.found for each in pairs.rhythms] or [()] * len(pairs.signals)
    longest = max((rhythm.period for own in found for rhythm in own), default=None)
    channels = [
        _channel(pairs, side, signal, own, longest)
        for side, signal, own in zip(SIDES, pairs.signals, found, strict=False)
    ]
    if longest is None:
        return [[each.trace("The whole record", slice(None))] for each in channels]
    if not pairs.is_self_map:
        part = _excerpt(next(own[0] for own in found if own), longest)
        sides = list(zip(SIDES, channels, found, strict=True))
        return [
            *([_turns(f"The {side}", each, own, part)] for side, each, own in sides),
            [_turn(f"The {side}'s turn", each, own[0]) for side, each, own in sides if own],
        ]
    channel, rows = channels[0], []
    for number, rhythm in enumerate(found[0], 1):
        of = f" of rhythm {number}" * (len(found[0]) > 1)
        part = _excerpt(rhythm, rhythm.period)
        if number == 1 and part != slice(None):
            whole = channel.trace("The whole record; the shaded part is shown below", slice(None))
            rows.append([replace(whole, band=_box(channel, part))])
        rows.append([_turns("The series", channel, [rhythm], part, of)])
        rows.append([_turn(f"One turn{of}", channel, rhythm), _loop(f"The loop{of}", rhythm)])
    return rows


def _channel(
    pairs: Pairs, side: str, signal: Signal, found: tuple[Rhythm, ...], period: float | None
) -> _Channel:
    """Of several channels, the one that swings most closely with the rhythm."""
    column = 0
    if found and signal.values.shape[1] > 1:
        some = slice(_MOST_FOLDED // 10)
        values = np.ma.masked_invalid(signal.values[some])
        swings = np.exp(-1j * np.nan_to_num(found[0].phase[some])) @ values.anom(axis=0).filled(0)
        column = int(np.argmax(abs(swings) / (values.std(axis=0) + np.finfo(float).tiny)))
    steps = np.where(signal.starts, 1, np.diff(signal.steps, prepend=0))
    scale = time_scale(pairs.origin, period or len(steps) / _TURNS_SHOWN)
    return _Channel(
        channel_name(pairs, side, column, signal.values.shape[1]),
        scale.step * (np.cumsum(steps) - steps[0]),
        signal.values[:, column],
        np.where(signal.starts | (steps > 1.5), np.nan, 0),
        scale,
    )


def _envelope(places: Floats, stride: int) -> Floats:
    """The least and the greatest of each block, so that no spike is lost."""
    starts = np.arange(0, len(places), stride)
    extremes = [each.reduceat(places[:, 1], starts) for each in (np.fmin, np.fmax)]
    return np.column_stack([np.repeat(places[starts, 0], 2), np.column_stack(extremes).ravel()])


def _excerpt(rhythm: Rhythm, period: float) -> slice:
    """From the middle of the samples that have a phase; or all of a short record."""
    length, known = round(_TURNS_SHOWN * period), np.flatnonzero(~np.isnan(rhythm.phase))
    if len(rhythm.phase) <= 2 * length:
        return slice(None)
    start = max(0, int(known[len(known) // 2]) - length // 2)
    return slice(start, start + length)


def _box(channel: _Channel, part: slice) -> Floats:
    start, end = channel.times[part][[0, -1]]
    low, high = np.nanmin(channel.values), np.nanmax(channel.values)
    return np.array([[start, low], [end, low], [end, high], [start, high]])


def _by_phase(places: Floats, phases: Floats) -> Shaded:
    known = np.flatnonzero(~np.isnan(places.sum(axis=1) + phases))
    if len(known) > 2 * _MOST_POINTS:  # at random, as a stride may keep to a few phases
        known = np.sort(np.random.default_rng(0).choice(known, 2 * _MOST_POINTS, replace=False))
    return Shaded(places[known], phases[known] % TURN / TURN, palette.WHEEL)


def _turns(
    name: str, channel: _Channel, found: Sequence[Rhythm], part: slice, of: str = ""
) -> Chart:
    if not found:
        return channel.trace(name, part)
    places = np.column_stack([channel.times[part], channel.values[part]])
    chart = channel.trace(f"{name}, coloured by phase{of}", part)
    return replace(chart, dots=_by_phase(places, found[0].phase[part]))


def _turn(title: str, channel: _Channel, rhythm: Rhythm) -> Chart:
    """The quantiles at each phase, once a line through the means of the turns is taken off."""
    known = np.flatnonzero(~np.isnan(rhythm.phase + channel.values))[:_MOST_FOLDED]
    phases, values = rhythm.phase[known], channel.values[known]
    turns = np.cumsum(np.diff(phases // TURN, prepend=phases[0] // TURN) != 0)
    counts = np.bincount(turns)
    whole = counts >= min(0.8 * rhythm.period, counts.max())
    middles, means = (np.bincount(turns, each)[whole] / counts[whole] for each in (known, values))
    values = values - np.interp(known, middles, means)

    bins = int(np.clip(min(rhythm.period, len(known) / _FEWEST_IN_A_BIN), 8, _MOST_BINS))
    places = np.floor(bins * (centred(phases) / TURN + 0.5))
    members = [places == place for place in np.unique(places)]
    angles = np.array([centred(phases[each]).mean() for each in members])
    low, median, high = np.array([np.quantile(values[each], _SPREAD) for each in members]).T
    times = angles / TURN * rhythm.period * channel.scale.step
    line = np.column_stack([times, median])
    return Chart(
        f"{title}: median and middle 80%",
        (f"time in the turn ({channel.scale.unit})", f"{channel.name}, about its level"),
        line,
        _by_phase(line, angles),
        np.r_[np.column_stack([times, low]), np.column_stack([times, high])[::-1]],
    )


def _loop(title: str, rhythm: Rhythm) -> Chart:
    """A rhythm that fades fills the hole."""
    places = rhythm.size[:, None] * np.column_stack([np.cos(rhythm.phase), np.sin(rhythm.phase)])
    labels = "amplitude × cos(phase)", "amplitude × sin(phase)"
    dots = _by_phase(places, rhythm.phase)
    return Chart(f"{title}, at a usual amplitude of 1", labels, places[:0], dots, is_square=True)
