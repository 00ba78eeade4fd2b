"""Printing a result answers the question in at most 80 words, none of them the method's."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import eigenflow as ef
from eigenflow.views.text.durations import time_scale
from eigenflow.views.text.short import fitted

METHOD = re.compile(r"\b(bars?|shift|radi|eigenspace|residue|modulo|landmark|class|delay|condens)")
RANDOM = np.random.default_rng(0)
ANGLES = RANDOM.uniform(0, 2 * np.pi, 600)


def ring(angles):
    return np.column_stack([np.cos(angles), np.sin(angles)])


def wave(count=1500, period=25.7):
    noise = np.random.default_rng(1).normal(0, 0.1, count)
    return np.sin(2 * np.pi * np.arange(count) / period) + noise


def printed(result):
    return " ".join(str(result).split())


@pytest.mark.parametrize(
    ("make", "start", "words"),
    [
        (lambda: ef.analyze(ring(ANGLES), ring(2 * ANGLES)), "Confirmed: ", "(degree 2)"),
        (lambda: ef.analyze(ring(ANGLES), ring(2.4 * ANGLES)), "Tentative", "jumps near row"),
        (lambda: ef.analyze(ring(ANGLES), ring(ANGLES[::-1])), "No ", "unrelated"),
        (lambda: ef.induced_map(ring(ANGLES), ring(3 * ANGLES)), "Confirmed: ", "(degree 3)"),
        (lambda: ef.analyze(*ef.datasets.logistic_map(1000)), "Chaotic: ", "bits a step"),
        (
            lambda: ef.analyze(*ef.datasets.torus_map(500), period=1, dims=(0, 1, 2)),
            "Confirmed: ",
            "[[2, 1], [1, 1]]",
        ),
    ],
)
def test_the_answer_is_short_and_plain_and_the_details_begin_with_it(make, start, words):
    result = make()
    text = printed(result)
    assert text.startswith(start)
    assert words in text
    assert len(text.split()) <= 80
    assert not METHOD.search(text)
    assert text == result.to_dict()["answer"]
    assert result.summary(details=True).splitlines()[0] == str(result).splitlines()[0]


def test_a_dropout_and_a_gap_are_named_in_the_short_answer():
    series = 500 + 20 * wave(3000)
    series[1000:1400] = 0
    assert re.search(
        r"Rows [\d,]+ to [\d,]+ are taken for a dropout", printed(ef.analyze_series(series))
    )
    series[1000:1400] = np.nan
    assert "Gaps are left out" in printed(ef.analyze_series(series))
    assert "Gaps are filled" in printed(ef.analyze_series(series, fill=True))


def test_the_details_and_the_record_say_how_large_a_jump_could_have_gone_unseen():
    points, images = (ring(each) + RANDOM.normal(0, 0.1, (600, 2)) for each in (ANGLES, ANGLES))
    result = ef.analyze(points, images)
    unseen = result.to_dict()["actions"][0]["unseen_jump"]
    assert 0 < unseen < 0.5
    assert f"A jump of up to {unseen:.2f} of a turn" in result.summary(details=True)
    assert "jump" not in str(result)


def test_what_was_set_aside_comes_before_the_rest_and_no_remedy_outlives_its_cause():
    cause, remedy, aside = "cause " * 60, "Remedy.", "aside " * 30
    assert fitted([["No.", cause, remedy], ["Other."]], [aside]) == [["No.", aside], ["Other."]]


def resonance():
    noise = np.random.default_rng(2).normal(size=3000)
    return lfilter([1], [1, -2 * 0.97 * np.cos(0.3), 0.97**2], noise)


@pytest.mark.parametrize(
    ("series", "start"),
    [
        (wave(), "Confirmed: the series oscillates, with a period of 25.7"),
        (wave(3000) + wave(3000, 88.1), "Confirmed: the series has two rhythms"),
        (resonance(), "A rhythm, but no loop: the series has a period of 2"),
        (np.cumsum(np.random.default_rng(3).normal(size=2000)), "No rhythm"),
        (np.ones(200), "No rhythm: the series is constant."),
        (
            np.tile([0.2, 0.9, 0.5], 99),
            "No rhythm: the series is no wave, but nearly repeats every 3",
        ),
    ],
    ids=["one", "two", "fading", "none", "constant", "orbit"],
)
def test_a_series_is_told_whether_it_oscillates(series, start):
    result = ef.analyze_series(series)
    assert printed(result).startswith(start)
    assert len(printed(result).split()) <= 80
    assert not METHOD.search(printed(result))
    assert result.summary(details=True).startswith(start)


def test_a_quick_rhythm_with_dates_is_told_in_seconds_and_recorded_in_days():
    times = pd.date_range("2021-01-01", periods=1500, freq="10ms")
    result = ef.analyze_series(pd.DataFrame({"time": times, "ecg": wave(period=64.5)}))
    seconds = re.search(r"a period of ([\d.]+) s ", printed(result))[1]
    assert float(seconds) == pytest.approx(0.645, rel=0.002)
    record = result.to_dict()
    assert record["time_unit"] == "days"
    assert record["period"][0] == pytest.approx(0.645 / 86400, rel=0.002)


def test_two_steady_rhythms_that_keep_step_are_not_headed_as_locked():
    text = printed(
        ef.compare_series(*(np.sin(2 * np.pi * np.arange(190) / p) for p in (25.7, 24.8)))
    )
    assert text.startswith("The two keep step 1:1, but this does not show that they are locked.")
    periods = list(map(float, re.findall(r"a period of ([\d.]+)", text)))
    assert periods == pytest.approx([25.7, 24.8], rel=0.005)


def test_a_ratio_with_no_map_is_the_whole_answer():
    pace = 0.1 + 0.02 * np.convolve(
        np.random.default_rng(4).normal(size=3000), np.ones(50) / 7, "same"
    )
    text = printed(ef.compare_series(*(np.sin(k * np.cumsum(pace)) for k in (2, 3))))
    assert text.startswith("The two are locked 2:3.")
    assert "jump" not in text and "No answer" not in text


def test_the_section_of_a_plain_wave_is_told_its_cause_and_the_remedy_works():
    series = wave(3000, 62.8)
    text = printed(ef.analyze_series(series, section="mean"))
    assert "the returns enclose no loop" in text and "dims=0" in text
    assert ef.analyze_series(series, section="mean", dims=0).action().confirmed


def test_an_interval_has_the_digits_that_tell_its_ends_apart():
    hours = time_scale({"time_step": 1, "time_unit": "h"})
    assert hours.estimate(23.991, 23.87, 24.12) == "23.99 h (23.9 to 24.1)"
    assert hours.estimate(24.0004, 23.993, 24.008) == "24 h (23.99 to 24.01)"
    assert hours.estimate(1444.2, 1421, 1468) == "1,444 h (1,420 to 1,470)"
    assert hours.estimate(12, 12, 12) == "12 h"
