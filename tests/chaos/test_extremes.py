"""The successive extremes of a series, as a section."""

import numpy as np
import pytest

import eigenflow as ef
from eigenflow.prepare.series.extremes import find_maxima


def swelling(per_turn, turns=40):
    """A wave with crests at the whole turns, and its heights there."""
    time = np.arange(0.4, turns + 0.6, 1 / per_turn)
    heights = 1 + 0.4 * np.sin(1.7 * np.arange(turns + 2))
    return (1 + np.cos(2 * np.pi * time)) / 2 * heights[np.rint(time).astype(int)], heights[1:-1]


def test_maxima_are_found_between_samples():
    wave, heights = swelling(9.37)
    places, found = find_maxima(wave)
    assert found == pytest.approx(heights, abs=1e-3)
    assert 0.4 + places / 9.37 == pytest.approx(np.arange(1, 41), abs=3e-3)


@pytest.mark.parametrize(("per_turn", "noise"), [(20, 0.02), (60, 0.05), (600, 0.08)])
def test_noise_makes_no_extra_maxima(per_turn, noise):
    wave, heights = swelling(per_turn)
    _, found = find_maxima(wave + noise * np.random.default_rng(0).normal(size=len(wave)))
    assert len(found) == len(heights)
    assert np.std(found - heights) < noise


def test_a_smooth_ripple_makes_no_extra_maxima():
    wave, heights = swelling(600)
    assert len(find_maxima(wave + 0.01 * np.sin(0.3 * np.arange(len(wave))))[0]) == len(heights)


@pytest.mark.parametrize(("section", "sign"), [("maxima", 1), ("minima", -1)])
def test_the_points_of_the_section_are_the_extremes(section, sign):
    wave, heights = swelling(21.3)
    result = ef.analyze_series(sign * wave, section=section)
    points = result.points[np.isfinite(result.points[:, 0])]
    assert points[:, 0] == pytest.approx(sign * heights[:-1], abs=1e-3)
    assert result.to_dict()["origin"]["section"] == section


def test_no_pair_of_maxima_spans_a_gap():
    wave, _ = swelling(20)
    wave[400:410] = np.nan
    rows = np.flatnonzero(ef.analyze_series(wave, section="maxima").images >= 0)
    assert not ((rows > 380) & (rows < 410)).any()


@pytest.mark.parametrize(
    ("series", "period", "words"),
    [(np.arange(50.0), None, "fewer than two maxima"), (np.arange(50.0) % 7, 7, "An angle")],
)
def test_a_series_without_maxima_is_refused(series, period, words):
    with pytest.raises(ef.InputError, match=words):
        ef.analyze_series(series, section="maxima", period=period)
