"""Whether values and their images lie along one curve, which an orbit follows without repeating.

Rows come in increasing order of their values.
"""

import numpy as np

from eigenflow.arrays import Flags, Floats
from eigenflow.chaos import curve as curves
from eigenflow.chaos.curve import Curve, windows

# Near values have images this much nearer than a step is long. For noise, and for a short step of
# a flow, the two are alike.
RELATED = 0.5
# Four rows in five lie this near the curve, as a share of its extent. Noise of 2% leaves them
# within 0.026; a map of the plane can fold within a wider band, where no interval follows it.
WIDEST = 0.03
# A row strays if it is this many times as far from its neighbours as they are from each other.
STRAY = 6.0
# A kick grows on the steep parts of a stable orbit, before it dies away: by up to this factor.
KICK_GROWTH = 20.0
# These are each tried, since the covariance tells lags apart poorly in a short orbit.
_SHORT_LAGS = 64


def is_related(values: Floats, images: Floats) -> bool:
    """The cheap question, which comes first."""
    return bool(np.abs(np.diff(images)).mean() < RELATED * np.abs(images - values).mean())


def stray_rows(images: Floats) -> Flags:
    """Single rows far from their neighbours, such as a missed turn leaves."""
    rows = np.arange(len(images))
    apart = np.abs(images - np.median(images[windows(len(rows), rows, 5)], axis=1))
    steps = np.abs(np.diff(images))
    usual = np.median(steps[windows(len(steps), rows, curves.SCATTER_ROWS)], axis=1)
    return np.asarray((apart > STRAY * usual) & (apart > WIDEST * np.ptp(images)))


def is_thin(fits: list[Curve], rows: int) -> bool:
    """Of `rows`, those that are on no piece count as far."""
    if not fits:
        return False
    return bool(np.count_nonzero(_distances(fits) <= WIDEST * _extent(fits)) >= 0.8 * rows)


def is_repeating(orbit: Floats, fits: list[Curve]) -> bool:
    """Whether after some lag the orbit is mostly back where it was, but for noise.

    Chaos forgets. A periodic orbit or a rotation does not, though its noise may join up to a curve.
    """
    if np.isfinite(orbit).sum() < 4:
        return False
    miss = float(np.median(np.abs(np.concatenate([fit.misses for fit in fits]))))
    # Two measurements differ by the root of 2 times the error of one.
    near = max(2 * miss, min(KICK_GROWTH * miss, WIDEST * _extent(fits)))
    lags = {*range(1, min(_SHORT_LAGS, len(orbit) // 2)), _best_lag(orbit)}
    distances = (np.abs(orbit[lag:] - orbit[:-lag]) for lag in lags)
    return any(2 * np.count_nonzero(each <= near) > np.isfinite(each).sum() for each in distances)


def _best_lag(orbit: Floats) -> int:
    """That of the largest covariance, up to half of the orbit."""
    known = np.isfinite(orbit)
    covariances, counts = (
        np.fft.irfft(np.abs(np.fft.rfft(each, 2 * len(orbit))) ** 2)[1 : len(orbit) // 2]
        for each in (np.where(known, orbit - orbit[known].mean(), 0), known)
    )
    return 1 + int(np.argmax(covariances / np.maximum(counts, known.sum() / 2)))


def _distances(fits: list[Curve]) -> Floats:
    """Across the curve, since noise in a value moves a row sideways."""
    return np.concatenate([np.abs(fit.misses) / np.hypot(1, fit.slopes) for fit in fits])


def _extent(fits: list[Curve]) -> float:
    return float(fits[-1].values[-1] - fits[0].values[0])
