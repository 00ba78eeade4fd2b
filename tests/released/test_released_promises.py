"""What was written against a release, or stored with it, still works."""

import json
import pickle

import numpy as np
import pytest
from released_objects import HERE, measured_inputs, surface

import eigenflow as ef

SURFACES = sorted(HERE.glob("surface-*.json"))
RELEASES = sorted((HERE / "pickles").iterdir())


@pytest.mark.parametrize("path", SURFACES, ids=lambda path: path.stem)
def test_released_names_keep_their_parameters_and_defaults(path):
    now = surface()["names"]
    for name, parameters in json.loads(path.read_text())["names"].items():
        assert name in now
        if parameters is None:
            continue
        positional = [each for each in parameters if each[1] == "POSITIONAL_OR_KEYWORD"]
        assert now[name][: len(positional)] == positional, name
        assert [each for each in parameters if each not in now[name]] == [], name
        added = [each for each in now[name] if each not in parameters]
        assert all(default != "required" or "VAR" in kind for _, kind, default in added), name


@pytest.mark.parametrize("path", SURFACES, ids=lambda path: path.stem)
def test_released_flags_keep_their_defaults(path):
    now = surface()["flags"]
    for command, flags in json.loads(path.read_text())["flags"].items():
        assert flags.items() <= now[command].items(), command


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def stored(request):
    return lambda kind: pickle.loads((request.param / f"{kind}.pickle").read_bytes())


def test_every_stored_object_prints_and_pickles_again(stored, request):
    for path in request.node.callspec.params["stored"].glob("*.pickle"):
        value = stored(path.stem)
        assert repr(pickle.loads(pickle.dumps(value))) == repr(value)


def test_stored_results_keep_their_answers(stored):
    analysis = stored("analysis")
    assert isinstance(analysis, ef.Analysis)
    assert analysis.action().confirmed and analysis.action().degree == 2
    assert analysis.options == stored("options")
    assert stored("induced_map").action().degree == 3
    assert "stands out" in stored("no_action").why_no_action()
    assert stored("no_action").to_dict()["no_action"][0]["reason"] == (
        "no class stands out from the noise"
    )
    assert stored("stretched").to_dict()["no_action"][0]["code"] == "stretched"


def test_stored_parts_of_results_are_whole(stored):
    action = stored("action")
    assert isinstance(action, ef.Action)
    assert (action.degree, action.confirmed, action.eigenvalues) == (2, True, (2,))
    assert stored("torus_action").matrix.tolist() == [[1, 1], [0, 1]]
    assert len(stored("chain")) > 0 and len(stored("chain").boundary()) == 0
    assert isinstance(stored("eigencycle"), ef.Eigencycle)
    assert len(stored("eigencycle").image.boundary(1009)) == 0
    assert isinstance(stored("inference"), ef.Inference)
    assert stored("inference").dimension(2) == 1
    assert stored("complex").simplices(1)[0].tolist() == [2, 3]
    assert stored("sphere").radius == pytest.approx(1)


def test_stored_runs_keep_their_answers(stored):
    resampled, windows = stored("bootstrap"), stored("sliding_window")
    assert resampled.support() == {(1, -2): 1.0}
    assert resampled.to_dict()["options"]["count"] == 1
    assert windows.starts[windows.changes()].tolist() == [300]
    assert windows.to_dict()["windows"][0]["actions"][0]["degree"] == 1


def test_a_stored_transformer_still_transforms(stored):
    transformer = stored("transformer")
    assert transformer.get_params()["prime"] == 257
    (bars,) = transformer.transform([ef.datasets.circle_map(200, degree=2, noise=0.02)])
    assert np.ptp(bars[0]) > 0.3


MEASURED = HERE / "pickles" / "afa8361"


def _measured(kind):
    return pickle.loads((MEASURED / f"{kind}.pickle").read_bytes())


def _close(found, angles):
    known = ~np.isnan(found[:, 0])
    return max(abs(np.exp(1j * (found[:, 0] - s * angles))[known].mean()) for s in (1, -1))


@pytest.mark.parametrize("path", sorted(MEASURED.glob("*.eigenflow")), ids=lambda path: path.stem)
def test_a_saved_result_gives_the_record_that_it_gave(path):
    then = json.loads(path.with_suffix(".json").read_text())
    for result in (ef.load(path), _measured(path.stem)):
        now = result.to_dict()
        assert then.keys() <= now.keys()
        for key in ("actions", "no_action"):
            for before, after in zip(then[key], now[key], strict=True):
                assert {**before, "description": 0}.items() <= {**after, "description": 0}.items()
        for key in ("bars", "doubt", "condensed", "rows_used", "options", "origin", "ratio"):
            assert now.get(key) == then.get(key), key
        assert now["period"] == pytest.approx(then["period"])


def test_stored_phases_and_a_fitted_transformer_decode_new_rows():
    given = measured_inputs()
    for kind, points in (
        ("cloud_phases", "ring"),
        ("map_phases", "ring"),
        ("cell_phases", "cells"),
    ):
        found = _measured(kind)
        assert _close(found.source, given["angle"]) > 0.95
        assert found.of(given[points]) == pytest.approx(found.source)
        assert found.timed is None and found.times is None
    assert _close(_measured("series_phases").of(given["wave"]), given["clock"]) > 0.95
    assert _close(_measured("compared_phases").image, given["clock"]) > 0.95
    assert _close(_measured("phase_transformer").transform(given["cells"]), given["angle"]) > 0.95
    assert _measured("noisy_bootstrap").support() == {(1, -2): 1.0}
    assert [action.degree for action in _measured("chosen_windows").actions()] == [1, 1, 1]
