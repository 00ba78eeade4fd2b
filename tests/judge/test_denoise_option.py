"""What `denoise` decides, and what a condensed result tells of itself."""

import pickle

import numpy as np
import pytest

import eigenflow as ef
from eigenflow.datasets import circle_map, measured, tuned_cells
from eigenflow.sklearn import EigenspacePersistence
from measured_samples import CONTROLS, TURN, blur, loop, ring, spoiled

POINTS, IMAGES = loop(np.random.default_rng(0), 2500, 0.15)[:2]


@pytest.fixture(scope="module")
def noisy():
    return ef.analyze(POINTS, IMAGES)


def test_a_sample_that_is_confirmed_as_given_is_not_condensed():
    result = ef.analyze(*circle_map(500))
    assert result.action().confirmed
    assert result.condensed is None and result.action().agreement is None


def test_the_answer_is_of_the_landmarks_and_the_diagrams_are_of_the_rows(noisy):
    given = ef.analyze(POINTS, IMAGES, denoise=False)
    assert given.action() is None or not given.action().confirmed
    assert (noisy.action().degree, noisy.action().confirmed) == (2, True)
    assert np.array_equal(noisy.points, POINTS)
    assert np.array_equal(noisy.persistence(), given.persistence())
    assert np.array_equal(noisy.diagram(2), given.diagram(2))
    alone = ef.analyze(POINTS, IMAGES, denoise=True)
    assert np.array_equal(alone.persistence(), noisy.condensed.persistence())
    assert len(alone.persistence()) < len(given.persistence()) / 5


@pytest.mark.parametrize("count", [2500, 70_000])
def test_a_landmark_is_named_by_a_row_near_it_and_goes_near_its_true_image(count):
    points, images = loop(np.random.default_rng(1), count, 0.1)[:2]
    landmarks = ef.analyze(points, images, denoise=True).condensed
    rows = np.flatnonzero(landmarks.images >= 0)
    assert np.isin(landmarks.action().cycles[0].simplices, rows).all()
    assert np.linalg.norm(landmarks.points[rows] - points[rows], axis=1).max() < 0.3
    places = landmarks.points @ [1, 1j]
    assert np.abs(np.angle(places[landmarks.images[rows]] / places[rows] ** 2)).max() < 0.6


def test_agreement_counts_the_wrong_images_that_land_far_off():
    rng = np.random.default_rng(0)
    points, images, *_ = spoiled(rng, loop(rng, 4000, 0.03), wrong=0.2)
    # Half of all places on a circle are more than a quarter turn away.
    assert ef.analyze(points, images).action().agreement == pytest.approx(0.9, abs=0.025)


def test_the_summary_says_what_was_done():
    result = ef.analyze(*tuned_cells(1500, degree=-1))
    text, facts = " ".join(result.summary(details=True).split()), result.to_dict()["condensed"]
    assert text.startswith("Confirmed")
    assert f"{facts['landmarks']} landmarks in 4 principal components of the square roots" in text
    assert "set aside" in text and "radius below" in text
    assert f"{int(100 * result.action().agreement)}% bore it out" in text


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("shuffled", "unrelated", "unrelated to the points"),
        ("disc", "no_source_class", "no loop"),
        ("jump 2.5", "jump", "jumps near row"),
    ],
)
def test_where_there_is_no_answer_the_cause_is_named(name, code, words):
    points, images, *_ = CONTROLS[name](np.random.default_rng(0))
    result = ef.analyze(points, images)
    doubt = result.to_dict()["doubt"]
    assert doubt["code"] == code and words in " ".join(str(result).split())
    if code == "jump":
        assert np.abs(np.angle(points[doubt["rows"]] @ [1, 1j])).max() < 0.6


def test_threads_do_not_change_the_answer():
    sample = measured(*circle_map(1500, noise=0), channels=12, strays=0.05)
    one, many = (ef.analyze(*sample, n_jobs=jobs).to_dict() for jobs in (1, 3))
    assert one == many and one["actions"][0]["degree"] == 2


def test_a_pickle_keeps_both_samples(noisy):
    loaded = pickle.loads(pickle.dumps(noisy))
    assert loaded.to_dict() == noisy.to_dict()
    assert np.array_equal(loaded.persistence(), noisy.persistence())
    landmarks = pickle.loads(pickle.dumps(noisy.condensed))
    assert np.array_equal(landmarks.points, noisy.condensed.points, equal_nan=True)


def test_many_runs_and_the_transformer_condense_too():
    assert ef.bootstrap(POINTS, IMAGES, n_resamples=3, n_jobs=1).support() == {(1, -2): 1.0}
    channels = blur(np.random.default_rng(0), np.tile(ring(0.37 * np.arange(1600)), 5), 0.2)
    actions = ef.sliding_window(channels, window=800, stride=800, n_jobs=1).actions()
    assert [(action.degree, action.confirmed) for action in actions] == [(1, True)] * 2
    (bars,) = EigenspacePersistence(eigenvalue=2, denoise=True).fit_transform([(POINTS, IMAGES)])
    assert bars[0, 1] - bars[0, 0] > 0.2


def test_many_angles_are_condensed():
    rng = np.random.default_rng(0)
    angles = rng.uniform(0, TURN, (2000, 1))
    points, images = (blur(rng, k * angles + np.arange(5), 0.2) for k in (1, -1))
    action = ef.analyze(points, images, period=TURN).action()
    assert (action.degree, action.confirmed) == (-1, True)


@pytest.mark.parametrize("shape", [(1, 1), (2, 9), (5, 40), (30, 2), (30, 12)])
@pytest.mark.parametrize("value", [0.0, 3.0])
def test_the_smallest_and_the_flattest_samples_give_no_action(shape, value):
    points = np.full(shape, value)
    result = ef.analyze(points, points, denoise=True)
    assert result.action() is None and str(result).startswith("No answer")


@pytest.mark.parametrize("options", [{"denoise": "yes"}, {"denoise": True, "method": "rips"}])
def test_an_impossible_request_names_the_option(options):
    with pytest.raises(ef.InputError, match="denoise"):
        ef.analyze(POINTS, IMAGES, **options)
