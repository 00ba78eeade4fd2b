"""For each rule of the judge of rhythms, a sample that is misjudged without it."""

import numpy as np
from scipy.signal import butter, sosfilt

from eigenflow.judge.rhythms import judge_rhythms
from eigenflow.sample.signal import Signal
from rhythm_samples import TURN, clock, pulse, red, slow

STEPS = np.arange(4000)


def judged(values):
    rows = np.arange(len(values))
    table = np.reshape(values, (len(rows), -1))
    return judge_rhythms(Signal(table, np.zeros(table.shape[1]), 1.0 * rows, rows == 0, rows))


def answer(values):
    """The kind, and the periods to two figures."""
    found = judged(values)
    return found.kind, *(float(f"{each.period:.2g}") for each in found.found)


def logistic(rate):
    values = [0.3]
    for _ in range(1500):
        values.append(rate * values[-1] * (1 - values[-1]))
    return np.array(values[500:])


def wave(period, size=1):
    return size * np.sin(TURN * STEPS / period)


def noisy(rng, values, noise=0.1):
    return values + rng.normal(0, noise, len(values))


def in_bursts(rng):
    phase = clock(rng, 8000)
    return noisy(rng, (slow(rng, 8000, 150) > 0) * (np.sin(phase) + np.sin(2 * phase) / 2))


def spikes_on_a_swell(rng):
    spikes = np.gradient(np.gradient(pulse(clock(rng, period=100, wander=0.1), 200)))
    return spikes / spikes.max() + 0.05 * red(rng, 4000)


def weekly(rng):
    return noisy(rng, wave(24) + 0.5 * wave(168))


def in_two_bands(rng):
    return wave(40) * (1 + 0.3 * slow(rng, 4000, 20)) + wave(80, 0.15)


# The sample, its answer, and the name and value of the patch that takes the rule away.
RULES = {
    "a wave that fades has no hole": (
        in_bursts,
        ("fading", 50),
        "eigenflow.judge.rhythms.FADING",
        9,
    ),
    "a faint wave is no answer": (
        lambda r: red(r, 4000, 0.99) + wave(5.03, 0.06),
        ("none",),
        "eigenflow.judge.rhythms.FAINT",
        0,
    ),
    "a broad bump is no rhythm": (
        lambda r: sosfilt(butter(2, [0.02, 0.06], "band", output="sos"), r.normal(size=20000)),
        ("none",),
        "eigenflow.proposals.rhythm.peaks.BUMP",
        0.5,
    ),
    "the orbit of a map is no loop": (
        lambda r: logistic(3.83),
        ("none",),
        "eigenflow.judge.rhythms.is_orbit_of_a_map",
        lambda _: False,
    ),
    "a week is no repeat of its days": (
        weekly,
        ("loop", 24),
        "eigenflow.judge.rhythms.adds_little",
        lambda *_: False,
    ),
    "locked waves are one rhythm": (
        lambda r: noisy(r, wave(60) + wave(40)),
        ("loop", 120),
        "eigenflow.judge.repeats.are_unlocked",
        lambda *_: True,
    ),
    "a second rhythm is not slight": (
        lambda r: noisy(r, wave(50) + wave(21.3, 0.2), 0.02),
        ("loop", 50),
        "eigenflow.judge.repeats.SECOND",
        0,
    ),
    "a second rhythm is there throughout": (
        lambda r: noisy(r, wave(50) + wave(21.3) * np.where(STEPS // 500 == 3, 0.1, 0.9)),
        ("loop", 50),
        "eigenflow.judge.repeats.PRESENT",
        0,
    ),
    "bands that take turns are no repeat": (
        in_two_bands,
        ("loop", 40),
        "eigenflow.judge.repeats.own_share",
        lambda repeat, turns, least: float(turns == 2),
    ),
    "a swell that slides along the turns is no repeat": (
        lambda r: noisy(r, wave(100) * (1 + wave(412, 0.2)), 0.01),
        ("loop", 100),
        "eigenflow.judge.repeats.slides",
        lambda *_: False,
    ),
    "spikes have the rhythm of their bends": (
        spikes_on_a_swell,
        ("loop", 100),
        "eigenflow.proposals.rhythm.grid.SPIKY",
        99,
    ),
}
