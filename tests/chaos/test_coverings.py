"""The bound against known entropies, and what each rule of the judge is there for."""

import numpy as np
import pytest

import known_entropies as known
from eigenflow.chaos.returns import readings
from eigenflow.judge import coverings, level
from eigenflow.judge.coverings import Shape, find_chaos
from eigenflow.sample.pairs import self_map_pairs
from known_entropies import NO_CHAOS, logistic, noisy, orbit, tent

rng = np.random.default_rng

MAPS = {
    **{f"logistic {r}": (logistic(r), known.kneading_entropy(logistic(r))) for r in (3.7, 3.9)},
    "tent": (tent(1.6), np.log(1.6)),
    "two humps": (known.two_humps(3.9), known.two_humps_entropy(3.9)),
}


def pairs_of(values, images):
    return self_map_pairs(values[:, None], images[:, None], None, "delaunay-cech")


def judged(series, in_order=True):
    """Out of order, the rows are no orbit, and only the curve can speak."""
    rows = np.arange(len(series) - 1) if in_order else rng(0).permutation(len(series) - 1)
    return find_chaos(pairs_of(series[rows], series[rows + 1]), 0)


def nats(series, in_order=True):
    found = judged(series, in_order).coverings
    return 0 if found is None else found.nats


def test_the_two_sources_of_true_entropies_agree():
    assert known.kneading_entropy(tent(1.7)) == pytest.approx(np.log(1.7), abs=1e-4)
    assert known.lap_entropy(logistic(3.9), [0.5]) == pytest.approx(MAPS["logistic 3.9"][1], 1e-3)


@pytest.mark.parametrize("name", MAPS)
def test_the_bound_is_just_below_the_true_entropy(name):
    f, true = MAPS[name]
    series = orbit(f, 4000, rng(1))
    assert true - 0.03 < nats(series) < true + 0.005
    assert true - 0.03 < nats(-np.exp(3 * series)) < true + 0.005
    assert true - 0.1 < nats(series + rng(2).normal(0, 0.003, 4000)) < true + 0.005


def test_chaos_in_two_bands_is_found_across_their_gap():
    true = known.kneading_entropy(logistic(3.6))
    assert true - 0.03 < nats(orbit(logistic(3.6), 4000, rng(1))) < true + 0.005


@pytest.mark.parametrize("r", [3.8, 3.9])
def test_a_hundred_noisy_steps_show_chaos(r):
    bounds = [nats(noisy(orbit(logistic(r), 100, rng(k)), 0.01, rng(k))) for k in range(10)]
    assert 0 < min(bounds) <= max(bounds) < known.kneading_entropy(logistic(r))


@pytest.mark.parametrize("name", MAPS)
def test_the_true_map_has_every_covering_that_is_claimed(name):
    f = MAPS[name][0]
    found = judged(noisy(orbit(f, 1000, rng(3)), 0.003, rng(4))).coverings
    for ends, row in zip(found.intervals, found.matrix, strict=True):
        images, covered = [f(x) for x in np.linspace(*ends, 500)], found.intervals[row > 0]
        assert min(images) <= covered.min() and covered.max() <= max(images)
        assert (covered[:-1, 1] <= covered[1:, 0]).all()
    assert found.nats == pytest.approx(np.log(np.abs(np.linalg.eigvals(found.matrix)).max()))


@pytest.mark.parametrize("name", NO_CHAOS)
def test_what_is_not_chaotic_gets_no_bound(name):
    for seed, steps in enumerate([60, 100, 100, 300, 1000]):
        assert not nats(NO_CHAOS[name](steps, rng(seed)))


@pytest.mark.parametrize("scale", [1e-90, 1e90])
def test_units_do_not_matter(scale):
    series = orbit(logistic(3.9), 300, rng(0))
    assert nats(scale * series) == pytest.approx(nats(series), abs=0.01)


@pytest.mark.parametrize("series", [np.ones(200), np.arange(200.0) % 2, np.arange(200.0)])
def test_degenerate_series_get_no_bound_and_no_warning(series, recwarn):
    assert not nats(series)
    assert not recwarn


def test_the_work_is_bounded_on_many_rows():
    values = rng(0).random(100_000)
    (returns,) = readings(pairs_of(values, 4 * values * (1 - values)), 0)
    assert len(returns.values) < 10_000


def test_the_band_takes_no_row_that_proposed_a_turning_point(monkeypatch):
    proposed, tested = set(), set()
    propose, band = coverings.turning_points, coverings._band
    monkeypatch.setattr(
        coverings, "turning_points", lambda x, y: proposed.update(x) or propose(x, y)
    )
    monkeypatch.setattr(coverings, "_band", lambda c, x: tested.update(c.values) or band(c, x))
    assert nats(orbit(logistic(3.9), 300, rng(0)))
    assert proposed and tested and not proposed & tested


def no_cuts(heights):
    return np.zeros(len(heights) - 1, dtype=bool)


# The rule, what stands in for it, a series without chaos along one curve, and whether in order.
REFUSALS = [
    ("_gaps", no_cuts, lambda: NO_CHAOS["exchange of intervals"](600, rng(2)), True),
    ("_leaps", lambda _: False, lambda: NO_CHAOS["pulses"](400, rng(56)), False),
    ("_is_crossed", lambda *_: True, lambda: NO_CHAOS["sawtooth"](300, rng(0)), False),
    ("is_repeating", lambda *_: False, lambda: orbit(logistic(3.835), 2000, rng(0), 1e-3), True),
]


@pytest.mark.parametrize(("rule", "stub", "make", "in_order"), REFUSALS)
def test_each_refusal_is_needed(rule, stub, make, in_order, monkeypatch):
    assert not nats(make(), in_order)
    monkeypatch.setattr(coverings, rule, stub)
    assert nats(make(), in_order)


def test_without_a_margin_kicks_would_pass_for_chaos(monkeypatch):
    orbits = [orbit(logistic(3.56), 300, rng(seed), 0.01) for seed in range(5)]
    assert not any(nats(each, False) for each in orbits)
    monkeypatch.setattr(coverings, "_is_monotone", len)
    monkeypatch.setattr(level, "LEVEL", 0.5)
    monkeypatch.setattr(coverings, "_gaps", no_cuts)
    assert any(nats(each, False) for each in orbits)


def test_no_lap_spans_a_stretch_without_rows():
    values = rng(0).random(1000)
    values = values[np.abs(values - 0.5) > 0.1]
    laps = find_chaos(pairs_of(values, 4 * values * (1 - values)), 0).laps
    assert laps and all((np.abs(lap.places - 0.5) > 0.099).all() for lap in laps)


def test_no_lap_spans_a_stretch_where_the_images_scatter():
    values = rng(0).random(400)
    is_lost = np.abs(values - 0.75) < 0.03
    images = np.where(is_lost, rng(1).random(400), 4 * values * (1 - values))
    laps = find_chaos(pairs_of(values, images), 0).laps
    assert laps and not any(lap.places[0] < 0.72 and lap.places[-1] > 0.78 for lap in laps)


def test_a_lap_that_the_unused_rows_do_not_follow_is_dropped(monkeypatch):
    monkeypatch.setattr(coverings, "turning_points", lambda *_: np.empty(0))
    values = rng(0).random(400)
    assert not find_chaos(pairs_of(values, 4 * values * (1 - values)), 0).laps


def test_a_band_as_wide_as_that_of_henon_is_no_curve():
    assert judged(known.henon(100, rng(0))).shape is Shape.THICK


def test_a_few_wild_values_cost_little():
    series = orbit(logistic(3.9), 1000, rng(0))
    series[50::100] = rng(1).random(10)
    assert 0.45 < nats(series) < 0.545  # half of that, were they kept


def test_rounding_to_six_bits_costs_little():
    assert 0.45 < nats(np.round(64 * orbit(logistic(3.9), 4000, rng(0)))) < 0.545


@pytest.mark.parametrize("series", [rng(0).normal(size=500), np.sin(0.1 * np.arange(500))])
def test_noise_and_the_step_of_a_flow_are_refused_before_any_fit(series):
    assert judged(series).shape is Shape.SCATTERED


def test_a_short_orbit_is_not_judged():
    assert judged(orbit(logistic(3.99), 45, rng(0))).shape is Shape.FEW_ROWS
