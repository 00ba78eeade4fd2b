"""The bands of a spectrum that rise above what lies just below them.

The null is noise whose spectrum never rises with frequency, as with white, pink, red and smoothed
noise and random walks. Then the mean power of a band, over that of a slower one, is at most an F.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.proposals.rhythm.grid import Grid

SHORTEST_PERIOD = 2.5  # in steps: a faster wave cannot be told from its mirror image
FEWEST_TURNS = 3  # in the record: one window of the wave
WORTH_A_LOOK = 0.5  # the chance of a rise up to which the wave is followed
FAINTEST = 1e-4  # the share of the variance below which leakage makes peaks of its own
MOST_PEAKS = 12
BUMP = 2  # a peak stands this far above its sides if its phase lasts for two turns
LOUD = 3  # in power, over the median: louder parts of a record, such as artefacts, are turned down
_PARTS = 16
_TAPERED = 0.25  # of each stretch
_FLANKS = (2, 8)  # in widths of the band: one fits between two peaks, and one is precise


@dataclass(frozen=True)
class Peak:
    """Frequencies are in turns a step."""

    frequency: float
    width: float
    chance: float  # of such a rise anywhere in the spectrum
    share: float  # of the variance, above the flanks


@dataclass(frozen=True)
class Spectrum:
    sums: Floats  # of the power in the bins before each, as a share of all
    length: float  # bin k has k turns in this many steps
    count: float  # independent values in a bin

    def mean(self, low: Integers | int, high: Integers | int) -> Floats:
        return np.asarray((self.sums[high] - self.sums[low]) / (high - low) + 1e-15)

    def broadness(self, frequency: float) -> float:
        """The chance of so much power within an eighth of a frequency, against that on its stronger
        side, if the peak is only a bump: one whose phase lasts for less than two turns."""
        from scipy.special import betainc

        edges = np.array([0.4, 0.7, 0.875, 1.125, 1.3, 1.6]) * frequency * self.length + 0.5
        edges = np.minimum(edges, len(self.sums) - 1)
        sums = np.diff(np.interp(edges, np.arange(len(self.sums)), self.sums))[::2] + 1e-15
        counts = np.maximum(np.diff(edges)[::2] * self.count, 1)
        sides = BUMP * sums[::2]
        return float(betainc(counts[::2], counts[1], sides / (sides + sums[1])).max())


def spectrum(grid: Grid) -> Spectrum:
    """The sum of the periodograms of all signals and stretches."""
    from scipy.fft import next_fast_len, rfft

    lengths = np.diff(grid.bounds)
    typical = int(lengths @ lengths / len(grid))
    length = next_fast_len(typical, real=True)
    power = np.zeros(length // 2 + 1)
    for whole in np.split(_levelled(grid.values), grid.bounds[1:-1]):
        for part in np.array_split(whole, -(-len(whole) // length)) if len(whole) else ():
            taper = _taper(len(part))
            for signal in part.T:
                power += np.abs(rfft(signal * taper, length)) ** 2
    # Signals may be copies of each other, so they add no independent values. The taper costs some.
    count = grid.weights.sum() / length / (1 + _TAPERED / 2)
    sums = np.concatenate([[0], np.cumsum(power / max(power.sum(), 1e-300))])
    return Spectrum(sums, length * grid.spacing, count)


def _taper(count: int) -> Floats:
    """Tukey's. To import that of scipy.signal takes longer than most records do."""
    rising = np.arange(1, _TAPERED / 2 * (count + 1)) / (_TAPERED / 2 * (count + 1))
    taper = np.ones(count)
    taper[: len(rising)] = taper[::-1][: len(rising)] = np.sin(np.pi / 2 * rising) ** 2
    return taper


def _levelled(values: Floats) -> Floats:
    """A spectrum that is made by a small part of the record has fewer independent values."""
    parts = np.array_split(values, np.clip(len(values) // 32, 1, _PARTS))
    powers = np.array([np.mean(np.diff(part, axis=0) ** 2) for part in parts])
    most = LOUD * np.median(powers)
    if not 0 < most < powers.max():
        return values
    gains = np.sqrt(most / np.maximum(powers, most))
    gains = np.minimum(np.append(gains, 1), np.append(1, gains))
    return np.asarray(
        values
        * np.interp(np.linspace(0, len(parts), len(values)), np.arange(len(gains)), gains)[:, None]
    )


def find_peaks(power: Spectrum, near: Sequence[float] = ()) -> list[Peak]:
    """The strongest first. Bands that hold one of the periods `near` were named in advance, so
    their chance is not raised for the search, and they are kept however many others there are."""
    peaks: list[Peak] = []
    for peak in _rises(power, near):
        inside = [p for p in peaks if abs(p.frequency - peak.frequency) < peak.width]
        core = max(inside, key=lambda p: p.share, default=None)
        if core is not None and core.share >= peak.share / 2:
            peaks[peaks.index(core)] = replace(core, chance=min(core.chance, peak.chance))
        elif core is not None and abs(core.frequency - peak.frequency) < core.width / 2:
            peaks[peaks.index(core)] = replace(peak, chance=min(core.chance, peak.chance))
        else:
            peaks.append(peak)
    peaks.sort(key=lambda peak: -peak.share)
    asked = [p for p in peaks[MOST_PEAKS:] if any(abs(p.frequency - 1 / n) < p.width for n in near)]
    return peaks[:MOST_PEAKS] + asked


def _rises(power: Spectrum, near: Sequence[float]) -> Iterator[Peak]:
    """The narrowest first, and of one width the strongest."""
    from scipy.special import betainc

    bins = len(power.sums) - 1
    # Many short stretches show a rhythm with fewer turns in each.
    first = max(2, round(FEWEST_TURNS / max(power.count, 1)))
    last = int(2 * (bins - 1) / SHORTEST_PERIOD)
    for width in (2 ** np.arange(max(last, 1).bit_length())).tolist():
        low = np.arange(max(first, width), min(last - width // 2, bins - width), max(width // 4, 1))
        low = low[power.sums[low + width] - power.sums[low] > FAINTEST]
        high = low + width
        level = power.mean(low, high)
        chance, floor = np.ones(len(low)), level
        for flank in _FLANKS:
            reach = flank * max(width, 3)
            # A line spills into the next bin. The first bin lost power with the trend.
            end = np.maximum(low - 1 - np.minimum(flank * width // 8, low // 4), 2)
            start = np.maximum(end - reach, np.maximum(end // flank, 1))
            below = power.mean(start, end)
            own, other = max(width * power.count, 1), (end - start) * power.count
            rise = betainc(other, own, other * below / (other * below + own * level))
            after = np.minimum(high + 1, bins - 1)
            above = power.mean(after, np.minimum(after + np.minimum(reach, low // 2), bins))
            is_better = (rise < chance) & (level > 2 * above)
            chance = np.where(is_better, rise, chance)
            floor = np.where(is_better, np.maximum(below, above), floor)
        # The bands of one octave share a chance, which falls slowly from octave to octave.
        searched = low / width * np.log(low + width)
        for period in near:
            searched[abs(low + (width - 1) / 2 - power.length / period) <= width / 2] = len(near)
        chance = chance * searched
        shares = (level - floor) * width
        kept = np.flatnonzero((chance < WORTH_A_LOOK) & (shares > FAINTEST))
        for k in kept[np.argsort(-level[kept])].tolist():
            band = np.arange(low[k] - 1, high[k] + 1)
            excess = np.maximum(power.mean(band, band + 1) - floor[k], 0)
            centre = float(np.average(band, weights=excess))
            yield Peak(centre / power.length, (width + 1) / power.length, chance[k], shares[k])
