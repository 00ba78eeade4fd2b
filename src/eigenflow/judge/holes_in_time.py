"""Whether a wave keeps clear of nothing, as filtered noise does not. Chances are logarithms.

The null is Gaussian noise with the wave's own memory, such as noise through a resonator. One that
rings for much of the record cannot be told from a loop, so the null's memory is bounded.
"""

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.proposals.rhythm.candidates import Candidate
from eigenflow.proposals.rhythm.wave import Track

MEMORIES = 3  # the null forgets its amplitude at least this often within the record,
RINGING = 2  # or after this many turns, however short the record is
APART = 2.3  # spreads of a window, after which the powers of white noise correlate by under 0.1


def together(*log_chances: float) -> float:
    """Fisher's combination of independent tests."""
    from scipy.special import gammaincc

    total = -sum(log_chances)
    return float(np.log(gammaincc(len(log_chances), total))) if total < 600 else -total


def steadiness(candidate: Candidate) -> tuple[float, float]:
    """That the amplitude changes so little from one memory to the next; and that the phase does."""
    from scipy.special import gammaln

    track = candidate.track
    lag = _memory(track)
    restored = _restoring(track, max(lag / 4, 3 * track.spread))
    while 6 * track.smoothed().spread < lag:
        track = track.smoothed()
    changes = _changes(track, lag)
    count = len(changes) * track.grid.spacing / (APART * track.spread)
    if count < 0.5:
        return 0, 0
    bound = max(track.duration / MEMORIES, RINGING * track.period)
    kept = min(_correlation(track, lag), np.exp(-(lag - 2 * track.spread) / bound))
    means = (np.abs(changes) / np.sqrt(1 - kept**2 * (1 - changes**2))).mean(axis=0)[:2]
    # For the null these are means of uniform numbers. A simplex bounds the chance of a small sum.
    amplitude, phase = np.minimum(count * np.log(count * means + 1e-9) - gammaln(count + 1), 0)
    return min(amplitude, restored + np.log(2)), phase


def _restoring(track: Track, lag: float) -> float:
    """That the amplitude changes so much less than the phase. The null changes both alike."""
    from scipy.special import betainc

    changes = _changes(track, lag)
    count = len(changes) * track.grid.spacing / lag - 1
    if count < 1:
        return 0
    amplitude, phase = np.abs(changes[:, :2]).mean(axis=0) ** 2 + 1e-18
    return float(np.log(betainc(count / 2, count / 2, amplitude / (amplitude + phase)) + 1e-300))


def _changes(track: Track, lag: float) -> Floats:
    """For values one lag apart: the difference in power, and twice the parts of their product that
    are out of phase and in phase, all over their power. Growth and the mean pace are fitted."""
    steps = max(round(lag / track.grid.spacing), 1)
    both = track.known[steps:] & track.known[:-steps]
    if not both.any():
        return np.zeros((0, 3))
    early, late = track.wave[:-steps][both], track.wave[steps:][both]
    late = late / np.median(np.abs(late / early))
    product, power = late * early.conj(), np.abs(early) ** 2 + np.abs(late) ** 2
    product *= np.exp(-1j * np.angle((product / power).sum())) * 2 / power
    return np.stack([1 - 2 * np.abs(late) ** 2 / power, product.imag, product.real], axis=1)


def _correlation(track: Track, lag: float) -> float:
    steps = max(round(lag / track.grid.spacing), 1)
    wave = track.wave * track.known
    early, late = wave[:-steps] * track.known[steps:], wave[steps:] * track.known[:-steps]
    return float(abs(np.vdot(early, late)) / (np.linalg.norm(early) * np.linalg.norm(late)))


def _memory(track: Track) -> float:
    """The lag, in steps, at which the wave's correlation with itself has halved."""
    from scipy.fft import fft, ifft, next_fast_len

    wave = np.zeros_like(track.wave)
    wave[track.known] = track.wave[track.known]
    length = next_fast_len(2 * len(wave))
    sums = np.abs(ifft(np.abs(fft(wave, length)) ** 2)[: len(wave)])
    lag = np.argmax(np.append(sums < sums[0] / 2, True)) * track.grid.spacing
    return float(max(min(lag, track.duration / (MEMORIES + 1)), 3 * track.spread))


def waveform(candidate: Candidate) -> float:
    """That the next three harmonics keep so well to the phase; the null's are independent of it.

    Events at random times have a waveform too. One in e of their waits is about a turn long, and
    so no turn counts for more than that.
    """
    chances = candidate.fold.log_chances[1:4]
    return max(together(*chances), -candidate.track.turns) if len(chances) else 0
