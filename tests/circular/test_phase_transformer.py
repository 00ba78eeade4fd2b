"""The transformer gives the phases, and behaves as scikit-learn expects."""

import numpy as np
import pandas as pd
import pytest
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils import estimator_checks

import eigenflow as ef
from eigenflow.sklearn import PhaseTransformer
from known_phases import following
from measured_samples import TURN, blur, lifted, ring


@pytest.mark.filterwarnings("ignore::eigenflow.DataWarning")
def test_it_passes_the_estimator_checks():
    outcomes = estimator_checks.check_estimator(PhaseTransformer(), on_skip=None)
    assert sum(outcome["status"] == "passed" for outcome in outcomes) > 40


def test_it_decodes_unseen_rows_within_a_pipeline():
    rng = np.random.default_rng(0)
    angles = rng.uniform(0, TURN, 900)
    rows = blur(rng, lifted(rng, 20)(angles), 0.03)
    pipeline = make_pipeline(StandardScaler(), PhaseTransformer()).fit(rows[:600])
    assert following(pipeline.transform(rows[600:]), angles[600:]) > 0.98


def test_it_takes_and_gives_data_frames():
    frame = pd.DataFrame(ring(np.radians(np.arange(360))), columns=["x", "y"])
    table = PhaseTransformer().set_output(transform="pandas").fit_transform(frame)
    assert list(table) == ["phasetransformer0"]
    assert table.iloc[90, 0] == pytest.approx(TURN / 4, abs=0.01)


def test_without_a_loop_it_warns_and_gives_no_column():
    blob = np.random.default_rng(0).normal(size=(100, 2))
    with pytest.warns(ef.DataWarning, match="No loop"):
        assert PhaseTransformer().fit_transform(blob).shape == (100, 0)
