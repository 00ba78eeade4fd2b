"""Each rule of the judge of rhythms has a sample that is misjudged without it."""

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from eigenflow.judge import holes_in_time, rhythms
from eigenflow.proposals.rhythm import grid
from known_entropies import lorenz
from rhythm_rules import RULES, STEPS, answer, judged, logistic, noisy, wave
from rhythm_samples import NO_RHYTHM, limit_cycle, resonance


@pytest.fixture
def rng():
    return np.random.default_rng(0)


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


def test_a_resonance_of_four_memories_is_a_loop_more_often_if_the_null_has_five(rng, monkeypatch):
    records = [resonance(rng, 800, 20, 0.995) for _ in range(300)]
    loops = sum(judged(each).are_loops for each in records)
    assert 100 * loops <= len(records)
    monkeypatch.setattr(holes_in_time, "MEMORIES", 5)
    assert sum(judged(each).are_loops for each in records) > loops


def test_a_steady_slice_of_the_broad_spectrum_of_lorenz_is_no_rhythm(monkeypatch):
    records = [lorenz(10_000, seed=seed, rho=25)[:, 0] for seed in range(10)]
    assert not any(judged(each).found for each in records)
    monkeypatch.setattr(rhythms, "stands_out", lambda _: True)
    assert any(judged(each).are_loops for each in records)


def test_a_few_spikes_that_fall_evenly_by_chance_are_spared_nothing(monkeypatch):
    values = NO_RHYTHM["spikes"](np.random.default_rng(50_025))
    assert not judged(values).are_loops
    monkeypatch.setattr(rhythms.Evidence, "is_spared", True)
    assert judged(values).are_loops


def test_a_spell_of_artefacts_does_not_make_a_wave_spiky(rng, monkeypatch):
    values = noisy(rng, wave(50))
    values[1000:1100] += rng.normal(0, 2, 100)
    even = grid.Grid(values[:, None], np.ones(len(values)), np.zeros(len(values), dtype=int))
    assert not grid.spikiest_scale(even)
    monkeypatch.setattr(grid, "_PARTS_FOR_SPIKES", 1)
    assert grid.spikiest_scale(even)


@pytest.mark.parametrize("rate", [3.04, 3.1, 3.2, 3.5, 3.56, 3.6, 3.74, 3.9, 3.961])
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
