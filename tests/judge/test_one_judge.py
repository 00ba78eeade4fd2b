"""The verdict depends neither on the way in, nor on the order of the questions."""

import pickle

import numpy as np
import pytest

import eigenflow as ef
from eigenflow.sklearn import PhaseTransformer
from judge_controls import smoothed_noise
from judge_samples import with_chord
from measured_samples import jump, loop

pytestmark = pytest.mark.filterwarnings("ignore::eigenflow.DataWarning")
DELAYS = (0, 60)


def confirmations(series):
    vectors = ef.delay_embed(series, DELAYS)
    chosen = ef.analyze_series(series)
    printed = chosen.to_dict()["origin"]["delays"]
    actions = {
        "chosen delays": chosen.action(),
        "the same, given": ef.analyze_series(series, printed).action(),
        "other delays": ef.analyze_series(series, DELAYS).action(),
        "pairs": ef.analyze(vectors[:-1], vectors[1:]).action(),
        "a window": ef.sliding_window(series, len(series), n_jobs=1).actions()[0],
        "with delays": ef.sliding_window(series, len(series), delays=DELAYS, n_jobs=1).actions()[0],
    }
    resampled = ef.bootstrap(vectors[:-1], vectors[1:], n_resamples=2, n_jobs=1)
    return {name: bool(each and each.confirmed) for name, each in actions.items()} | {
        "resampled": any(each["confirmed_share"] for each in resampled.to_dict()["support"]),
        "phases": ef.phases(vectors) is not None,
        "the transformer": PhaseTransformer().fit(vectors).n_loops_ > 0,
    }


@pytest.mark.parametrize("seed", range(3))
def test_smoothed_noise_is_confirmed_by_no_way_in(seed):
    found = confirmations(smoothed_noise(np.random.default_rng(seed)))
    assert found == dict.fromkeys(found, False)


def test_a_wave_is_confirmed_by_every_way_in():
    found = confirmations(np.random.default_rng(0).normal(np.sin(np.arange(2400) / 37), 0.02))
    assert found == dict.fromkeys(found, True)


QUESTIONS = {
    "action": lambda result: repr(result.action()),
    "one loop": lambda result: repr(result.action(count=1)),
    "two loops": lambda result: repr(result.action(count=2)),
    "why": lambda result: result.why_no_action(),
    "record": lambda result: result.to_dict(),
    "phases": lambda result: (found := result.phases()) and found.source.round(9).tobytes(),
    "bars": lambda result: result.persistence().tobytes(),
}
INPUTS = {
    "noisy": lambda rng: loop(rng, 600, 0.15)[:2],
    "a small jump": lambda rng: jump(rng, 600, 0.02, 1.2)[:2],
    "a large jump": lambda rng: jump(rng, 600, 0.1, 2.5)[:2],
    "a chord": lambda rng: (with_chord(rng),) * 2,
    "a path": lambda rng: (
        (vectors := ef.delay_embed(smoothed_noise(rng), DELAYS))[:-1],
        vectors[1:],
    ),
}


@pytest.mark.parametrize("name", INPUTS)
def test_answers_are_the_same_in_any_order_and_after_saving(name):
    pairs = INPUTS[name](np.random.default_rng(0))

    def answers(result, names):
        return {each: QUESTIONS[each](result) for each in names}

    first = ef.analyze(*pairs)
    expected = answers(first, QUESTIONS)
    assert answers(ef.analyze(*pairs), [*QUESTIONS][::-1]) == expected
    assert answers(ef.analyze(*pairs), [*QUESTIONS][2:] + [*QUESTIONS][:2]) == expected
    for saved in (first, ef.analyze(*pairs)):
        assert answers(pickle.loads(pickle.dumps(saved)), [*QUESTIONS][::-1]) == expected
