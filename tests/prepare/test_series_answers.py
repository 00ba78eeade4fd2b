"""Signals whose maps are known."""

import numpy as np
import pytest
from scipy.integrate import odeint
from scipy.ndimage import gaussian_filter1d

import eigenflow as ef
from eigenflow.prepare.series.pairs import prepared_pairs
from eigenflow.series import compare_series
from known_entropies import lorenz


def noisy(series, noise=0.02):
    return series + np.random.default_rng(0).normal(0, noise, np.shape(series))


@pytest.mark.parametrize("period", [12.3, 37.7, 400])
@pytest.mark.parametrize("noise", [0, 0.1, 0.3])
def test_the_delay_chosen_for_a_sine_is_near_a_quarter_of_its_period(period, noise):
    pairs = prepared_pairs(noisy(np.sin(2 * np.pi * np.arange(3000) / period), noise))
    delays = pairs.origin["delays"]
    assert 0.18 * period <= delays[1] <= 0.3 * period
    assert f"{','.join(map(str, delays))} were chosen" in " ".join(pairs.notes)
    assert not pairs.warnings


def test_a_short_sine_gets_bins_wide_enough_to_find_its_quarter_period():
    rng = np.random.default_rng(0)
    sines = np.sin(2 * np.pi * np.arange(300) / 40) + rng.normal(0, 0.1, (40, 300))
    assert sum(8 <= prepared_pairs(each).origin["delays"][1] <= 12 for each in sines) >= 36


def test_a_steep_trend_does_not_change_the_delay():
    steps = np.arange(3000)
    assert (
        8 <= prepared_pairs(np.sin(2 * np.pi * steps / 40) + steps / 100).origin["delays"][1] <= 12
    )


@pytest.mark.parametrize(("count", "most"), [(1000, 4), (10_000, 3)])
def test_the_chosen_dimension_stays_affordable_for_noise(count, most):
    assert len(prepared_pairs(noisy(np.zeros(count))).origin["delays"]) == most


def test_the_lorenz_flow_keeps_its_two_loops():
    def field(u, _):
        return [10 * (u[1] - u[0]), u[0] * (28 - u[2]) - u[1], u[0] * u[1] - 8 / 3 * u[2]]

    result = ef.analyze_series(odeint(field, [1, 1, 20], np.arange(0, 110, 0.02))[500:, 0])
    assert result.action().matrix.tolist() == [[1, 0], [0, 1]]
    assert "can only give the identity" in " ".join(result.notes)


def test_most_runs_of_the_lorenz_flow_keep_them_though_the_rims_are_seldom_passed():
    actions = [ef.analyze_series(lorenz(10_000, 0.01, seed)[:, 0]).action() for seed in range(8)]
    assert sum(bool(each and each.confirmed and len(each.matrix) == 2) for each in actions) > 5


@pytest.mark.parametrize("seed", range(3))
def test_the_delay_for_the_lorenz_flow_is_the_published_sixth_of_a_unit_of_time(seed):
    assert 15 <= prepared_pairs(lorenz(10_000, 0.01, seed)[:, 0]).origin["delays"][1] <= 18


def test_a_long_path_that_wanders_is_refused_on_its_landmarks_alone():
    path = gaussian_filter1d(np.random.default_rng(0).normal(size=30_000), 100)
    result = ef.analyze_series(path)
    assert result.action() is None and result.condensed is not None


@pytest.mark.parametrize("degree", [-2, 3])
def test_the_orbit_of_a_circle_map_gives_its_degree(degree):
    angles = [10.0]
    for kick in noisy(np.zeros(600), 1):
        angles.append((degree * angles[-1] + kick) % 360)
    assert ef.analyze_series(angles, period=360).action().degree == degree
    assert ef.analyze_series(angles, step=2, period=360).action().degree == degree**2


def test_a_section_lies_where_the_series_rises_through_its_level():
    pairs = prepared_pairs(np.sin(0.05 * np.arange(1000)), (0, 10), section=0.5)
    crossings = (np.pi / 6 + 2 * np.pi * np.arange(7)) / 0.05
    assert pairs.rows.tolist() == np.floor(crossings).tolist()
    assert np.allclose(pairs.cloud.points[pairs.rows], np.sin(np.pi / 6 + 0.5), atol=1e-6)


def test_noise_adds_no_crossings_of_a_section():
    series = noisy(-np.cos(2 * np.pi * np.arange(10_000) / 1000), 0.03)
    assert len(prepared_pairs(series, (0, 100), section="mean").rows) == 9


@pytest.mark.parametrize("way", [1, -1])
def test_the_return_map_of_a_flow_on_the_torus_is_a_rotation(way):
    time = 0.07 * np.arange(3000)
    pairs = prepared_pairs(np.column_stack([way * time, 0.3 * time]) % 1, period=1, section=0.25)
    turns = (pairs.images - pairs.cloud.points)[pairs.rows] % 1
    assert turns.shape == (209, 1)
    assert np.allclose(turns, 0.3)


def test_the_return_map_of_the_roessler_flow_shows_its_orbit_of_period_three():
    def field(u, _):
        return [-u[1] - u[2], u[0] + 0.2 * u[1], 0.2 + u[2] * (u[0] - 5.3)]

    series = odeint(field, [1, 1, 0], np.arange(0, 600, 0.1))[2000:, 0]
    result = ef.analyze_series(series, section="mean", dims=0)
    assert result.action().charpoly == (1, 0, 0, -1)


@pytest.mark.parametrize("timed", [False, True])
def test_a_response_at_a_third_of_the_forcing_is_an_orbit_of_period_three(timed):
    k = np.arange(3000)
    series = noisy(np.sin(2 * np.pi * k / 17.3) + np.sin(2 * np.pi * k / 51.9))
    options = {"forcing_period": 17.3}
    if timed:
        # The phase must survive the jump.
        kept = np.delete(k, range(1000, 1011))
        series, options = series[kept], {"forcing_period": 1.73, "time": 5 + 0.1 * kept}
    result = ef.analyze_series(series, (0, 4, 8), dims=0, **options)
    assert result.action().charpoly == (1, 0, 0, -1)


@pytest.mark.parametrize("period", [9.7, 12.3, 20, 31.4159, 100.5])
@pytest.mark.parametrize("way", ["section", "forcing_period"])
def test_errors_of_interpolation_make_no_longer_orbit(period, way):
    phase = 2 * np.pi * np.arange(3000) / period
    options = {way: 0.1 if way == "section" else period}
    result = ef.analyze_series(np.sin(phase) + 0.3 * np.sin(phase / 2 + 1), dims=0, **options)
    assert result.action().charpoly == (1, 0, -1)


def test_a_forcing_period_of_whole_samples_takes_every_such_sample():
    pairs = prepared_pairs(
        noisy(np.zeros(100)), (0, 1), forcing_period=0.7, time=0.1 * np.arange(100)
    )
    assert pairs.rows.tolist() == list(range(0, 92, 7))


def test_a_channel_at_three_times_the_frequency_has_degree_3():
    phase = 0.05 * np.arange(900)
    source, target = noisy(np.sin(phase)), 1000 * noisy(np.cos(3 * phase))
    target[400] = np.nan
    result = compare_series(source, target, source_delays=(0, 31))
    assert (result.action().degree, result.action().confirmed) == (3, True)
    assert (result.images[369:401] == -1).all()
    assert compare_series(np.degrees(phase), target, source_period=360).action().degree == 3


def test_a_drift_is_warned_of_with_the_window_that_removes_it():
    k = np.arange(1500)
    series = noisy(np.sin(2 * np.pi * k / 30.1) + 0.05 * k)
    with pytest.warns(ef.DataWarning, match="--detrend 30"):
        ef.analyze_series(series, (0, 7))
    assert ef.analyze_series(series, (0, 7), detrend=30).action().degree == 1
