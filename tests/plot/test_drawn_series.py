"""A series is drawn against time, as one turn with its spread, and as its loop."""

import numpy as np
import pandas as pd
import pytest

import eigenflow as ef
from eigenflow.result import findings_of
from eigenflow.views.report.page import report_page
from eigenflow.views.scene.series_views import series_charts

STEPS = np.arange(6000)
WAVE = 3 * np.cos(2 * np.pi * STEPS / 50.3)
NOISE = np.random.default_rng(0).normal(0, 0.2, (3, len(STEPS)))


@pytest.fixture(scope="module")
def drifting():
    """Only the second channel has the rhythm."""
    columns = {"flat": NOISE[0], "$a_<b>": WAVE + 0.002 * STEPS + NOISE[1]}
    return ef.analyze_series(pd.DataFrame({"time (s)": STEPS / 100, **columns}))


def test_one_turn_is_the_wave_without_its_trend_and_the_band_is_its_noise(drifting):
    (_, _, (turn, loop)) = series_charts(findings_of(drifting).sample.pairs)
    times, medians = turn.line.T
    assert np.ptp(times) == pytest.approx(0.503, rel=0.05)
    assert np.ptp(medians) == pytest.approx(6, rel=0.05)
    low, high = np.split(turn.band[:, 1], 2)
    assert 2 * 1.28 * 0.2 * 0.8 < np.median(high[::-1] - low) < 2 * 1.28 * 0.2 * 1.4
    assert np.hypot(*loop.dots.places.T).min() > 0.5
    assert turn.labels == ("time in the turn (s)", "$a_<b>, about its level")


def test_the_whole_record_keeps_a_lone_spike():
    series = NOISE[2].copy()
    series[4321] = 9
    ((whole,),) = series_charts(findings_of(ef.analyze_series(series)).sample.pairs)
    assert len(whole.line) < len(series) / 2
    assert whole.line[:, 1].max() == 9


def test_the_overview_of_a_loaded_series_has_every_title_inside_the_picture(drifting, tmp_path):
    drifting.save(tmp_path / "kept")
    figure = ef.plot.overview(ef.load(tmp_path / "kept"))
    figure.draw_without_rendering()
    assert figure.subfigs[0].get_suptitle().startswith("Confirmed: the series oscillates")
    assert len(figure.axes) == 4
    for title in [*figure.subfigs[0].texts, *(ax.title for ax in figure.axes)]:
        assert all(figure.bbox.contains(*corner) for corner in title.get_window_extent().corners())


def test_the_report_has_the_same_charts_and_keeps_a_name_as_text(drifting):
    page = report_page(findings_of(drifting))
    assert (page.count('class="strip"'), page.count('class="wave"')) == (2, 2)
    assert "a_<b>" not in page
