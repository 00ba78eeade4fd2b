"""Each rule of the judge of rhythms has a sample that is misjudged without it."""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d
from scipy.signal import butter, sosfilt

from eigenflow.judge import holes_in_time, repeats, rhythms
from eigenflow.proposals.rhythm import grid, peaks
from eigenflow.sample.signal import Signal
from rhythm_samples import NO_RHYTHM, TURN, clock, limit_cycle, pulse, red, resonance, slow

STEPS = np.arange(4000)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def judged(values):
    rows = np.arange(len(values))
    table = np.reshape(values, (len(rows), -1))
    return rhythms.judge_rhythms(
        Signal(table, np.zeros(table.shape[1]), 1.0 * rows, rows == 0, rows)
    )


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


# The sample, its answer, and the change that takes the rule away.
RULES = {
    "a wave that fades has no hole": (in_bursts, ("fading", 50), rhythms, "FADING", 9),
    "a faint wave is no answer": (
        lambda r: red(r, 4000, 0.99) + wave(5.03, 0.06),
        ("none",),
        rhythms,
        "FAINT",
        0,
    ),
    "a broad bump is no rhythm": (
        lambda r: sosfilt(butter(2, [0.02, 0.06], "band", output="sos"), r.normal(size=20000)),
        ("none",),
        peaks,
        "BUMP",
        0.5,
    ),
    "the orbit of a map is no loop": (
        lambda r: logistic(3.83),
        ("none",),
        rhythms,
        "is_orbit_of_a_map",
        lambda _: False,
    ),
    "a week is no repeat of its days": (
        weekly,
        ("loop", 24),
        rhythms,
        "adds_little",
        lambda *_: False,
    ),
    "locked waves are one rhythm": (
        lambda r: noisy(r, wave(60) + wave(40)),
        ("loop", 120),
        repeats,
        "are_unlocked",
        lambda *_: True,
    ),
    "a second rhythm is not slight": (
        lambda r: noisy(r, wave(50) + wave(21.3, 0.2), 0.02),
        ("loop", 50),
        repeats,
        "SECOND",
        0,
    ),
    "a second rhythm is there throughout": (
        lambda r: noisy(r, wave(50) + wave(21.3) * np.where(STEPS // 500 == 3, 0.1, 0.9)),
        ("loop", 50),
        repeats,
        "PRESENT",
        0,
    ),
    "bands that take turns are no repeat": (
        in_two_bands,
        ("loop", 40),
        repeats,
        "own_share",
        lambda repeat, turns, least: float(turns == 2),
    ),
    "spikes have the rhythm of their bends": (spikes_on_a_swell, ("loop", 100), grid, "SPIKY", 99),
}


@pytest.mark.parametrize("name", RULES)
def test_a_sample_is_misjudged_without_the_rule(name, rng, monkeypatch):
    make, expected, *change = RULES[name]
    values = make(rng)
    assert answer(values) == expected
    monkeypatch.setattr(*change)
    assert answer(values) != expected


@pytest.mark.parametrize("name", NO_RHYTHM)
def test_noise_is_no_loop_and_seldom_has_a_period(name, rng):
    found = [judged(NO_RHYTHM[name](rng)) for _ in range(8)]
    assert not any(each.are_loops for each in found)
    assert sum(bool(each.found) for each in found) <= 1


@pytest.mark.parametrize("damping", [0.98, 0.995])
def test_a_noisy_limit_cycle_is_told_from_a_resonance(damping, rng):
    assert all(judged(limit_cycle(rng, 60, 0.2)).are_loops for _ in range(3))
    assert not any(judged(resonance(rng, 1800, 30, damping)).are_loops for _ in range(20))


def test_a_long_ringing_resonance_is_a_loop_if_the_null_must_forget_soon(rng, monkeypatch):
    records = [resonance(rng, 4000, 50, 0.999) for _ in range(10)]
    assert not any(judged(each).are_loops for each in records)
    monkeypatch.setattr(holes_in_time, "MEMORIES", 1000)
    assert any(judged(each).are_loops for each in records)


@pytest.mark.parametrize("rate", [3.2, 3.5, 3.56, 3.6, 3.74, 3.9, 3.961])
def test_the_logistic_map_has_no_rhythm(rate):
    assert answer(logistic(rate)) == ("none",)


@pytest.mark.parametrize("scale", [1e-150, 1, 1e150])
def test_the_units_change_nothing(scale, rng):
    assert answer(scale * noisy(rng, 7 + wave(50))) == ("loop", 50)


@pytest.mark.parametrize(
    "values",
    [
        np.zeros(100),
        0.1 * STEPS,
        STEPS[:3],
        1.0 * (STEPS == 7),
        gaussian_filter1d(1.0 * (STEPS > 2000), 30),
    ],
)
def test_a_line_a_step_or_a_blip_has_no_rhythm(values):
    assert answer(1.0 * values) == ("none",)
