"""The delay and the dimension of an embedding, where the caller gives none.

The delay is the first minimum of the mutual information (Fraser and Swinney, 1986), but no later
than the first zero of the autocorrelation. The dimension is the least with few false nearest
neighbours (Kennel, Brown and Abarbanel, 1992).
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.prepare.series.embedding import check_delays, vectors_at
from eigenflow.prepare.series.recording import Recording
from eigenflow.sample.transform import Transform, unrolled

# Up to here one more dimension is affordable; each makes the triangulation many times larger.
_FEW_POINTS = 5_000
_MOST_SAMPLES = 20_000
_MOST_QUERIES = 2_000
_MOST_CHANNELS = 6
# Between these, twice the root of the samples. Coarse bins put the minimum too late, or miss it.
_BINS = 32, 128
_LAGS_TRIED = 64
# A minimum is an error of the estimate unless it holds until this multiple of its lag, and the
# autocorrelation has by then fallen to this share of its value at lag 1.
_MINIMUM_HOLDS = 1.5
_CORRELATION_FALLEN = 0.8
_WIDEST_EMPTY_ARC = 0.25  # turns
_FEW_FALSE = 0.02
_FALSE_STRETCH = 10
# Neighbours that part by less than this share of the spread are not false, but noisy.
_FALSE_GAP = 0.5
_NEIGHBOURS_TRIED = 16


@dataclass(frozen=True)
class Embedding:
    delays: tuple[int, ...]
    note: str

    def periods(self, recording: Recording) -> Floats:
        return np.tile(recording.periods, len(self.delays))

    def fitted(self, recording: Recording, cut: int = 0) -> tuple[Transform, ...]:
        """What was done to a vector of the input's values, less the first `cut` of them."""
        if (scaling := recording.scaling) is None:
            return ()
        centre, scale = np.tile([scaling.centre, scaling.scale], len(self.delays))[:, cut:]
        return (Transform(centre, scale),)

    def names(self, channels: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(
            f"{name} (+{lag})" if lag and name else name for lag in self.delays for name in channels
        )


def embedding_of(recording: Recording, delays: Any, name: str, count: int, cut: int) -> Embedding:
    """For `count` points, from each of which `cut` values will be dropped."""
    lags, how = (
        (check_delays(delays, name), "") if delays is not None else _chosen(recording, count, cut)
    )
    words, listed = name.replace("_", " "), ",".join(map(str, lags))
    return Embedding(
        lags, f"The {words} {listed} were chosen: {how}." if how else f"The {words} are {listed}."
    )


def _chosen(recording: Recording, points: int, cut: int) -> tuple[tuple[int, ...], str]:
    """With the reason."""
    few = points <= _FEW_POINTS
    least, most = 2 + cut, (4 if few else 3) + cut
    channels, wraps = len(recording.periods), recording.periods.any()
    # A section drops one value, so it needs more than the angle.
    if channels > cut and _goes_round(recording):
        return ((0,), "an angle that goes all the way round is a loop by itself")
    fewest = -(-least // channels)
    counts = range(fewest, max(fewest, min(most, 3 if wraps else most) // channels) + 1)
    if counts[-1] == 1:
        return ((0,), f"the {channels} channels are coordinates enough")
    recording = _opening(recording)
    lag, rule = _choose_lag(recording, int(recording.reach.max()) // (2 * counts[-1]))
    for count in counts:
        delays = tuple(range(0, count * lag, lag))
        share = _false_neighbours(recording, delays, lag)
        # In a plane, the few false neighbours where a curve crosses itself make a false loop.
        if unfolded := share <= (0 if few and count * channels == 2 else _FEW_FALSE):
            break
    found = "is the first to leave only" if unfolded else "is the most chosen unasked, and leaves"
    spacing = f"{lag} is {rule}; " if len(delays) > 1 else ""
    return (
        delays,
        f"{spacing}dimension {len(delays) * channels} {found} {share:.1%} false nearest neighbours",
    )


def _opening(recording: Recording) -> Recording:
    """The start of a long recording serves as well as all, if it crosses its mean often."""
    part = slice(4 * _MOST_SAMPLES)
    if len(recording) <= 2 * part.stop or not recording.present[part].all():
        return recording
    arrays = ("values", "times", "starts", "jumps", "rows")
    start = replace(recording, **{name: getattr(recording, name)[part] for name in arrays})
    signals = _scaled_signals(start)
    is_quick = signals.shape[1] and _autocorrelation(signals, part.stop // 100).min() < 0
    return start if is_quick else recording


def _goes_round(recording: Recording) -> bool:
    for channel in np.flatnonzero(recording.periods):
        turns = np.sort(
            recording.values[recording.present, channel] / recording.periods[channel] % 1
        )
        if np.diff(turns, append=turns[0] + 1).max() < _WIDEST_EMPTY_ARC:
            return True
    return False


def _choose_lag(recording: Recording, longest: int) -> tuple[int, str]:
    signals = _scaled_signals(recording)
    if longest <= 1 or not signals.shape[1]:
        return 1, "the shortest delay"
    correlation = _autocorrelation(signals, longest)
    # Zero, as far as this many samples can tell.
    zeros = np.flatnonzero(correlation <= min(2 / np.sqrt(len(signals)), 0.1))
    limit = int(zeros[0]) if len(zeros) else longest
    if len(zeros) and limit > 1 and correlation[limit - 1] < -correlation[limit]:
        limit -= 1
    lags = np.unique(np.rint(np.geomspace(1, limit, _LAGS_TRIED)).astype(np.int64))
    lags = lags[correlation[lags] <= _CORRELATION_FALLEN * correlation[1]]
    information = np.array([_mutual_information(recording, signals, lag) for lag in lags.tolist()])
    for index, lag in enumerate(lags[:-1].tolist()):
        until = max(index + 2, np.searchsorted(lags, _MINIMUM_HOLDS * lag + 1, "right"))
        if (information[index + 1 : until] > information[index]).all():
            return lag, "the first minimum of the mutual information"
    if len(zeros):
        return limit, "the first zero of the autocorrelation"
    return longest, "the longest delay that the series allows"


def _scaled_signals(recording: Recording) -> Floats:
    """The channels that vary, less a dominant trend, with an angle as its cosine and sine."""
    columns: list[Floats] = []
    for values, period in zip(recording.values.T[:_MOST_CHANNELS], recording.periods, strict=False):
        angles = 2 * np.pi * values / (period or 1)
        columns += [np.cos(angles), np.sin(angles)] if period else [values]
    signals = np.column_stack(columns)
    known = signals[recording.present]
    rest = known / np.maximum(np.abs(known).max(axis=0), 1e-300)
    rest -= rest.mean(axis=0)
    times = np.linspace(-1, 1, len(rest))
    trends = np.outer(times, times @ rest / (times @ times))
    rest -= trends * (2 * trends.var(axis=0) > rest.var(axis=0))
    varying = rest.std(axis=0) > 1e-14
    scaled = np.zeros((len(signals), np.count_nonzero(varying)))
    scaled[recording.present] = rest[:, varying] / rest.std(axis=0)[varying]
    return scaled


def _autocorrelation(signals: Floats, longest: int) -> Floats:
    size = 1 << (len(signals) + longest).bit_length()
    power = (np.abs(np.fft.rfft(signals, size, axis=0)) ** 2).sum(axis=1)
    covariance = np.fft.irfft(power, size)[: longest + 1]
    return np.asarray(covariance / covariance[0])


def _mutual_information(recording: Recording, signals: Floats, lag: int) -> float:
    """Summed over the channels. The histogram is smoothed, or its bins would make minima."""
    from scipy.ndimage import gaussian_filter

    places = _spread_out(np.flatnonzero(recording.reach >= lag), _MOST_SAMPLES)
    total, bins = 0.0, int(np.clip(2 * np.sqrt(len(places)), *_BINS))
    for signal in signals.T:
        counts = np.histogram2d(signal[places], signal[places + lag], bins)[0]
        joint = gaussian_filter(counts / len(places), 1.0)
        apart = np.outer(joint.sum(axis=1), joint.sum(axis=0))
        filled = joint > 0
        total += float(joint[filled] @ np.log(joint[filled] / apart[filled]))
    return total


def _false_neighbours(recording: Recording, delays: tuple[int, ...], lag: int) -> float:
    """The share of nearest neighbours that one more delay would pull apart."""
    from scipy.spatial import KDTree

    further = delays[-1] + lag
    places = _spread_out(np.flatnonzero(recording.reach >= further), _MOST_SAMPLES)
    if len(places) < 2:
        return 0.0
    vectors = unrolled(
        vectors_at(recording, places, delays), np.tile(recording.periods, len(delays))
    )
    added = unrolled(recording.values[places + further], recording.periods)
    queries = _spread_out(np.arange(len(places)), _MOST_QUERIES)
    ranks = range(1, min(_NEIGHBOURS_TRIED, len(places)) + 1)
    distances, found = KDTree(vectors).query(vectors[queries], ranks)
    # The next sample along the trajectory is a true neighbour in any dimension, and says nothing.
    elsewhere = np.abs(places[found] - places[queries, None]) > lag // 2
    nearest = np.arange(len(queries)), elsewhere.argmax(axis=1)
    gaps = np.linalg.norm(added[queries] - added[found[nearest]], axis=1)
    spread = np.sqrt(added.var(axis=0).sum())
    false = (gaps > _FALSE_STRETCH * distances[nearest]) & (gaps > _FALSE_GAP * spread)
    return float(np.mean(false | (gaps > 2 * spread)))


def _spread_out(places: Integers, most: int) -> Integers:
    """At random, since every k-th sample of a periodic signal may always have the same phase."""
    if len(places) <= most:
        return places
    return np.sort(np.random.default_rng(0).choice(places, most, replace=False))
