"""Single recordings as people bring them. Each rhythm's pace wanders, as a living thing's does.

A maker in RHYTHMS takes a NumPy generator and gives values and the true phase of each row. One in
NO_RHYTHM gives values.
"""

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import lfilter

TURN = 2 * np.pi


def slow(rng, n, width):
    x = gaussian_filter1d(rng.normal(size=n), width, mode="wrap")
    return (x - x.mean()) / x.std()


def clock(rng, n=4000, period=50, wander=0.04):
    return rng.uniform(0, TURN) + np.cumsum(TURN / period * (1 + wander * slow(rng, n, 2 * period)))


def red(rng, shape, memory=0.97):
    return lfilter([np.sqrt(1 - memory**2)], [1, -memory], rng.normal(size=shape), axis=0)


def power_law(rng, n, exponent):
    f = np.fft.rfftfreq(2 * n)[1:]
    x = np.fft.irfft(
        np.r_[0, f ** (-exponent / 2) * (rng.normal(size=n) + 1j * rng.normal(size=n))]
    )[:n]
    return x / x.std()


def rhythm(shape, noise=0.1, **pace):
    """`shape(rng, phase, t)` is the clean signal, where t runs from 0 to 1."""

    def make(rng):
        a = clock(rng, **pace)
        x = shape(rng, a, np.linspace(0, 1, len(a)))
        return x + rng.normal(0, noise, x.shape), a

    return make


def pulse(a, sharpness):
    return np.exp(sharpness * (np.cos(a) - 1))


def sine(rng, phase, t):
    return np.sin(phase)


RHYTHMS = {
    "sine": rhythm(sine, 0.3),
    "noise 1.5": rhythm(sine, 1.5),
    "trend": rhythm(lambda r, a, t: np.sin(a) + 12 * t),
    "wandering baseline": rhythm(lambda r, a, t: np.sin(a) + 2 * slow(r, len(a), 120)),
    "growing": rhythm(lambda r, a, t: np.exp(2 * t) * (4 + np.sin(a))),
    "damped": rhythm(lambda r, a, t: np.exp(-3 * t) * np.sin(a), 0.01),
    "square": rhythm(lambda r, a, t: np.sign(np.sin(a))),
    "sawtooth": rhythm(lambda r, a, t: a % TURN / np.pi),
    "pulses": rhythm(lambda r, a, t: pulse(a, 60), 0.03, period=100),
    "two humps": rhythm(lambda r, a, t: pulse(a, 8) + 0.7 * pulse(a - 2.6, 8), 0.05, period=80),
    "counts": rhythm(lambda r, a, t: r.poisson(1 + 0.9 * np.sin(a)).astype(float), 0),
    "outliers": rhythm(
        lambda r, a, t: np.sin(a) + 15 * r.normal(size=len(a)) * (r.random(len(a)) < 0.01)
    ),
    "eight channels, red noise": rhythm(
        lambda r, a, t: np.sin(a[:, None] + r.uniform(0, TURN, 8)) + 1.5 * red(r, (len(a), 8))
    ),
    "six samples a turn": rhythm(sine, 0.2, n=600, period=6.3),
    "five turns": rhythm(lambda r, a, t: np.sin(a) + 2 * t, 0.2, n=120, period=24),
    "speeding up": lambda r: (
        np.sin(a := np.cumsum(TURN / np.linspace(70, 35, 4000))) + r.normal(0, 0.2, 4000),
        a,
    ),
}

NO_RHYTHM = {
    "white": lambda r: r.normal(size=3000),
    "red": lambda r: red(r, 3000),
    "pink": lambda r: power_law(r, 3000, 1),
    "random walk": lambda r: np.cumsum(r.normal(size=3000)),
    "smoothed noise, short": lambda r: gaussian_filter1d(r.normal(size=600), 50),
    "smoothed noise": lambda r: gaussian_filter1d(r.normal(size=4000), 12),
    "moving average": lambda r: np.convolve(r.normal(size=2000), np.ones(30), "valid"),
    "random pulses": lambda r: (
        gaussian_filter1d((r.random(4000) < 0.02) * 1.0, 3) + r.normal(0, 0.003, 4000)
    ),
    "random switching": lambda r: np.cumsum(r.random(4000) < 0.02) % 2 + r.normal(0, 0.1, 4000),
    "growth": lambda r: np.exp(np.linspace(0, 3, 500) + 0.1 * red(r, 500, 0.9)),
    "eight red channels": lambda r: red(r, (3000, 8)),
    "sixty rows": lambda r: red(r, 60, 0.7),
}


def resonance(rng, n=8000, period=50, damping=0.98):
    """Noise through a resonator. It has a period but no loop, as it often falls to nothing."""
    return lfilter([1], [1, -2 * damping * np.cos(TURN / period), damping**2], rng.normal(size=n))


def dropout(rng):
    gate, start = np.ones(3000), rng.integers(200, 2400)
    gate[start : start + 400] = 0
    return gaussian_filter1d(gate, 15) * rng.normal(500, 5, 3000)


def events(rng, n, rate):
    return 1.0 * (rng.random(n) < rate)


def spikes(rng, n=3000):
    """Alike, and never so close that they overlap."""
    starts = np.cumsum(60 + rng.exponential(200, n)).astype(int)
    train = np.bincount(starts[starts < n], minlength=n) * 1.0
    return 250 * gaussian_filter1d(train, 8, order=1) + rng.normal(0, 0.02, n)


NO_RHYTHM |= {
    "spikes": spikes,
    "one dropout": dropout,
    "a few pulses": lambda r: (
        gaussian_filter1d(events(r, 1000, 0.008), 8) + r.normal(0, 1e-3, 1000)
    ),
    "slow responses": lambda r: (
        lfilter([1], [1, -1.9, 0.9016], events(r, 2000, 0.005)) + r.normal(0, 0.05, 2000)
    ),
    "changing variance": lambda r: r.normal(size=3000) * np.exp(red(r, 3000, 0.99)),
    "heavy tails": lambda r: r.standard_cauchy(1000),
    "differenced noise": lambda r: np.diff(r.normal(size=2000)),
    "thirty rows": lambda r: r.normal(size=30),
    "sixty channels": lambda r: red(r, (200, 60), 0.9),
}


def limit_cycle(rng, turns, noise, period=30):
    """A Stuart-Landau oscillator. In a turn, noise moves it by this share of its radius."""
    kicks = noise * (rng.normal(size=(turns * period, 2)) @ [1, 1j]) / np.sqrt(period)
    state, states = 1 + 0j, []
    for kick in kicks:
        state = state * np.exp(1j * TURN / period) * (1 + (1 - abs(state) ** 2) / period) + kick
        states.append(state)
    return np.real(states) + rng.normal(0, 0.1, len(states))


def closeness(found, true):
    """1 if two phases differ by a constant, and 0 if they are unrelated."""
    return abs(np.nanmean(np.exp(1j * (found - true))))


def mean_period(phase):
    return TURN * (len(phase) - 1) / (phase[-1] - phase[0])
