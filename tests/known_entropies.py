"""Maps of an interval with their true entropy, flows, and series that have none."""

from functools import cache
from itertools import pairwise

import numpy as np


def logistic(r):
    return lambda x: r * x * (1 - x)


def tent(slope):
    return lambda x: slope * min(x, 1 - x)


def two_humps(a):
    """The cubic a x^3 + (1 - a) x, moved from [-1, 1] to [0, 1]. It turns twice."""
    return lambda x: (a * (2 * x - 1) ** 3 + (1 - a) * (2 * x - 1) + 1) / 2


def twice(f):
    return lambda x: f(f(x))


def orbit(f, steps, rng, kick=0.0):
    x, values = rng.uniform(0.1, 0.9), []
    for push in (kick * rng.normal(size=steps + 300)).tolist():
        x = min(max(f(x) + push, 1e-9), 1 - 1e-9)
        values.append(x)
    return np.array(values[300:])


def noisy(values, share, rng):
    """With noise of this share of the range."""
    return values + share * np.ptp(values) * rng.normal(size=len(values))


def kneading_entropy(f, terms=400):
    """Of a map with one hump at 1/2: from the least root of its kneading series."""
    x, signs = 0.5, [1.0]
    for _ in range(terms):
        x = f(x)
        signs.append(signs[-1] * (1 if x < 0.5 else -1))
    places = np.linspace(0.49, 0.97, 48001)
    below = np.polyval(signs[::-1], places) <= 0
    return float(-np.log(places[below.argmax()])) if below.any() else 0.0


def lap_entropy(f, turning_points, steps=300):
    """The growth of the number of laps of the iterates, counted by their images."""
    images, totals = {(0.0, 1.0): 1}, []
    for _ in range(steps):
        later = {}
        for (low, high), count in images.items():
            ends = [low, *(c for c in turning_points if low < c < high), high]
            for a, b in pairwise(ends):
                image = tuple(sorted((f(a), f(b))))
                later[image] = later.get(image, 0) + count
        images = later
        totals.append(sum(images.values()))
    return float(np.log(totals[-1] / totals[-61]) / 60)


def two_humps_entropy(a):
    turn = np.sqrt((a - 1) / (3 * a)) / 2
    return lap_entropy(two_humps(a), (0.5 - turn, 0.5 + turn))


def henon(steps, rng, a=1.4, b=0.3):
    x, y, values = *rng.uniform(0, 0.1, 2), []
    for _ in range(steps + 300):
        x, y = 1 - a * x * x + y, b * x
        values.append(x)
    return np.array(values[300:])


def _flow(field, start, step, samples):
    from scipy.integrate import odeint

    return odeint(field, start, step * np.arange(samples + 2000), rtol=1e-8, atol=1e-8)[2000:]


@cache
def lorenz(samples=40_000, step=0.02, seed=0, rho=28):
    def field(p, _):
        return 10 * (p[1] - p[0]), p[0] * (rho - p[2]) - p[1], p[0] * p[1] - 8 / 3 * p[2]

    return _flow(field, np.random.default_rng(seed).uniform(1, 2, 3), step, samples)


@cache
def rossler(samples=30_000, step=0.1, seed=0, c=5.7):
    def field(p, _):
        return -p[1] - p[2], p[0] + 0.2 * p[1], 0.2 + p[2] * (p[0] - c)

    return _flow(field, np.random.default_rng(seed).uniform(1, 2, 3), step, samples)


def between(rng, low, high):
    """Evenly on a logarithmic scale."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def _exchange(steps, rng):
    """Four intervals change places, so the map jumps three times and stretches nothing."""
    lengths, order = rng.dirichlet([3] * 4), [3, 1, 0, 2]
    starts, lands = np.r_[0, lengths.cumsum()[:3]], np.zeros(4)
    lands[order] = np.r_[0, lengths[order].cumsum()[:3]]
    return orbit(lambda x: x + (lands - starts)[starts.searchsorted(x) - 1], steps, rng)


def _turning(steps, rng, most_kick):
    return np.cumsum(rng.random() + between(rng, 1e-4, most_kick) * rng.normal(size=steps)) % 1


def _sawtooth(steps, rng):
    phase, back = _turning(steps, rng, 0.01), between(rng, 0.005, 0.2)
    return np.minimum(phase / (1 - back), (1 - phase) / back)


def _periodic(steps, rng, kick=0.0):
    """Of period 2 to 8, in the cascade and in the windows."""
    return orbit(logistic(rng.choice([3.2, 3.5, 3.56, 3.63, 3.74, 3.835, 3.845])), steps, rng, kick)


def _two_rhythms(steps, rng):
    first, second = np.sin(np.outer(rng.uniform(0.2, np.pi, 2), np.arange(steps)))
    return first + between(rng, 0.01, 1) * second


def _smooth_noise(steps, rng):
    return np.convolve(rng.normal(size=steps + 11), np.hanning(rng.integers(3, 12)))[
        11 : steps + 11
    ]


# Each makes a series from a number of steps and a generator.
NO_CHAOS = {
    "periodic": _periodic,
    "periodic, with noise": lambda n, g: noisy(_periodic(n, g), between(g, 1e-3, 0.1), g),
    "periodic, with small kicks": lambda n, g: _periodic(n, g, between(g, 1e-6, 1e-4)),
    "period doubling, with kicks": lambda n, g: orbit(
        logistic(g.uniform(3, 3.565)), n, g, between(g, 1e-4, 0.03)
    ),
    "rotation": lambda n, g: noisy(g.random() * np.arange(n) % 1, between(g, 1e-5, 0.1), g),
    "rotation, with kicks": lambda n, g: _turning(n, g, 0.1),
    "exchange of intervals": _exchange,
    "sawtooth": _sawtooth,
    "pulses": lambda n, g: np.exp(-_turning(n, g, 0.01) / between(g, 0.02, 0.4)),
    "two rhythms": _two_rhythms,
    "noise, white or smooth": _smooth_noise,
    "shuffled orbit": lambda n, g: g.permutation(orbit(logistic(3.9), n, g)),
    "Hénon": lambda n, g: noisy(henon(n, g), between(g, 1e-5, 0.02), g),
}
