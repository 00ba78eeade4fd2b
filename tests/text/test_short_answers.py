"""Printing a result answers the question in at most 80 words, none of them the method's."""

import re

import numpy as np
import pytest

import eigenflow as ef
from eigenflow.text.short import fitted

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
