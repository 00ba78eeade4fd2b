"""Samples whose angles, rotation or ratio are known, for the tests and the benchmark of phases."""

import itertools

import numpy as np
from scipy.ndimage import gaussian_filter1d

from measured_samples import OPEN, TURN, blur, ring

WITH_ANGLES = [name for name in OPEN if name not in ("Lorenz", "sphere")]
_CLUTTER = {"clutter 1%": 0.01, "clutter 20%": 0.2}


class _Overheard:
    """A generator that keeps the angles that a recipe draws from it."""

    def __init__(self, seed):
        self.rng, self.draws = np.random.default_rng(seed), []

    def __getattr__(self, name):
        def draw(*arguments, **keywords):
            values = getattr(self.rng, name)(*arguments, **keywords)
            self.draws += [values] * (name in ("uniform", "vonmises"))
            return values

        return draw


def open_sample(name, seed):
    """Points, images and the true angles (N, k), which are NaN for clutter."""
    rng = _Overheard(seed)
    points, images, *_ = OPEN[name](rng)
    angles = next(each for each in rng.draws if len(each) == len(points)).reshape(len(points), -1)
    angles = angles.copy()
    angles[: int(_CLUTTER.get(name, 0) * len(points))] = np.nan
    return points, images, angles


def resultant(errors):
    """Of each column: 1 if the angles are all the same, and near 0 if they are spread evenly."""
    return np.abs(np.nanmean(np.exp(1j * errors), axis=0))


def following(phases, angles):
    """The resultant of the worst angle's error, after the best integer change of basis."""
    angles = angles.reshape(len(angles), -1)
    count = angles.shape[1]
    if phases.shape[1] != count:
        return 0.0
    rows = np.array(list(itertools.product(range(-3, 4), repeat=count)))
    fits = np.array([resultant(phases @ rows.T - angle[:, None]) for angle in angles.T])
    is_basis = round(abs(np.linalg.det(rows[fits.argmax(axis=1)]))) == 1
    return float(fits.max(axis=1).min()) * is_basis


def arnold(turns, omega, coupling):
    return turns + omega - coupling / TURN * np.sin(TURN * turns)


def arnold_orbit(rng, steps, omega, coupling, kicks=0.0):
    """In turns, not wrapped. `kicks` is noise in the map itself."""
    turns = [rng.random()]
    for kick in rng.normal(0, kicks, steps):
        turns.append(arnold(turns[-1], omega, coupling) + kick)
    return np.array(turns)


def rotation_number(omega, coupling):
    return np.ptp(arnold_orbit(np.random.default_rng(0), 50_000, omega, coupling)) / 50_000


def seen(rng, turns, noise=0.05):
    """Through a tilted, noisy ellipse."""
    return blur(rng, ring(TURN * turns) @ [[1.3, 0.4], [-0.2, 0.7]], noise)


def turns_apart(found, true):
    """Up to whole turns, and to the direction of the phase."""
    return min(abs((found - sign * true + 0.5) % 1 - 0.5) for sign in (1, -1))


def wandering(rng, rows, period, spread=0.1, memory=100):
    """The angle of an oscillator whose frequency wanders by this share, over `memory` rows."""
    drift = gaussian_filter1d(rng.normal(size=rows), memory, mode="wrap")
    pace = TURN / period * (1 + spread * drift / drift.std())
    return rng.uniform(0, TURN) + np.cumsum(pace)


def oscillators(rng, ratio, is_locked, rows=4000, period=120, **wander):
    """Two angles whose mean frequencies are as n to m exactly, whether they are locked or not."""
    first = wandering(rng, rows, period, **wander)
    second = first if is_locked else wandering(rng, rows, period, **wander)
    return ratio[0] * first, ratio[1] * second + rng.uniform(0, TURN)
