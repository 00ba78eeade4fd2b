"""Subsamples and windows, on maps whose answer is known."""

import json
import os
import pickle
from dataclasses import replace

import joblib
import numpy as np
import pytest
from scipy.spatial.distance import cdist

import eigenflow as ef
from eigenflow.datasets import circle_map
from eigenflow.ensemble import bootstrap_pairs, runs, sliding_window_pairs
from eigenflow.machine import Machine
from eigenflow.pipeline.outcome import Outcome, given_findings
from eigenflow.prepare.series.pairs import prepared_pairs
from eigenflow.sample.pairs import self_map_pairs

DOUBLING, TRIPLING, IDENTITY = (1, -2), (1, -3), (1, -1)


def polygon(count):
    angles = 2 * np.pi * np.arange(count) / count
    return np.column_stack([np.cos(angles), np.sin(angles)])


def orbit(degrees):
    """Angles, as shares of a turn, of a noisy circle map whose degree varies in time."""
    kicks = np.random.default_rng(0).normal(0, 0.002, len(degrees))
    angles = [0.1]
    for degree, kick in zip(degrees[:-1], kicks, strict=False):
        angles.append((degree * angles[-1] + kick) % 1)
    return np.array(angles)


def charpolys(windows):
    return [action and action.charpoly for action in windows.actions(1)]


@pytest.fixture(scope="module")
def switching():
    return ef.sliding_window(orbit([2] * 1000 + [3] * 1000), 500, stride=500, delays=[0], period=1)


def test_every_subsample_of_a_clear_map_supports_it():
    result = ef.bootstrap(*circle_map(n=400, noise=0.05), n_resamples=6, dims=(1, 2))
    assert result.support(1) == result.support(confirmed=True) == {DOUBLING: 1.0}
    assert result.support(2) == {None: 1.0}
    assert "100% (6): eigenvalue 2: the map winds the loop twice" in result.summary(details=True)
    assert str(result).startswith("In 6 of 6 subsamples the map winds the loop twice (degree 2)")
    record = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert [(each["charpoly"], each["share"]) for each in record["support"]] == [
        ([1, -2], 1),
        (None, 1),
    ]
    assert pickle.loads(pickle.dumps(result)).to_dict() == record


def test_shuffled_images_are_never_confirmed():
    points, _ = circle_map(n=200, noise=0.002)
    shuffled = np.random.default_rng(0).permutation(200)
    assert ef.bootstrap(points, shuffled, n_resamples=8).support(confirmed=True) == {None: 1.0}


def test_images_that_are_rows_outside_the_subsample_move_to_the_nearest_inside():
    points, images = polygon(101), 2 * np.arange(101) % 101
    settings = {"n_resamples": 3, "fraction": 0.7}
    assert ef.bootstrap(points, images, **settings).support() == {DOUBLING: 1.0}
    distances = cdist(points, points)
    assert ef.bootstrap(distances, images, method="rips", **settings).support() == {DOUBLING: 1.0}


@pytest.mark.parametrize("as_rows", [False, True])
def test_a_run_on_an_excerpt_equals_one_on_the_same_rows_of_the_whole(as_rows):
    points, images = circle_map(n=400, noise=0.05)
    if as_rows:
        images = cdist(images, points).argmin(axis=1)
    pairs, plan = self_map_pairs(points, images, None, "delaunay-cech"), runs.make_plan()
    part = replace(pairs, rows=np.arange(150, 400))
    expected = given_findings(part, plan.options, Machine(1)).verdict(1).action
    found = sliding_window_pairs(pairs, 250, 150).actions()[1]
    assert (found.charpoly, found.scale, found.end) == (DOUBLING, expected.scale, expected.end)
    for chain, other in zip(
        found.cycles + found.images, [*expected.cycles, *expected.images], strict=True
    ):
        assert np.array_equal(chain.simplices, other.simplices)


def test_a_subsample_that_is_too_small_has_no_action():
    for settings in ({"fraction": 0.001}, {"fraction": 0.05}, {"count": 50}):
        result = ef.bootstrap(polygon(30), np.arange(30), n_resamples=2, **settings)
        assert result.support() == {None: 1.0}


def test_a_series_can_be_resampled():
    values = np.sin(0.37 * np.arange(300))
    values[100:110] = np.nan
    result = bootstrap_pairs(prepared_pairs(values, (0, 4)), n_resamples=3)
    assert result.support() == {IDENTITY: 1.0}
    assert result.to_dict()["origin"]["delays"] == [0, 4]


def test_a_doubt_about_the_sample_is_raised_once():
    with pytest.warns(ef.DataWarning, match="far from every point") as raised:
        ef.bootstrap(polygon(30), polygon(30) + 100, n_resamples=3)
    assert len(raised) == 1


def test_windows_find_where_the_degree_changes(switching):
    assert switching.starts.tolist() == [0, 500, 1000, 1500]
    assert switching.stops.tolist() == [500, 1000, 1500, 2000]
    assert charpolys(switching) == [DOUBLING, DOUBLING, TRIPLING, TRIPLING]
    assert switching.changes(1).tolist() == [2]
    assert "Samples 1000 to 1999 (2 windows): eigenvalue 3" in switching.summary(details=True)
    assert "Samples 1000 to 1999: the map winds the loop 3 times" in str(switching)
    record = json.loads(json.dumps(switching.to_dict(), allow_nan=False))
    assert record["changes"] == [{"dim": 1, "window": 2, "start": 1000}]


def test_the_cycles_of_a_window_name_samples_of_the_whole_series(switching):
    rows = switching.actions()[2].cycles[0].simplices
    assert 1000 <= rows.min() < rows.max() < 1500


def test_a_window_reads_no_sample_outside_itself():
    values = np.sin(0.37 * np.arange(200))
    (alone,) = ef.sliding_window(values, 200, delays=(0, 4)).actions()
    longer = np.concatenate([values, np.full(200, 0.01)])
    first = ef.sliding_window(longer, 200, delays=(0, 4)).actions()[0]
    assert np.array_equal(first.bars, alone.bars)


def test_a_window_in_a_gap_has_no_action_and_the_last_ends_with_the_series():
    values = np.sin(0.37 * np.arange(650))
    values[200:400] = np.nan
    windows = ef.sliding_window(values, 200, stride=200, delays=(0, 4))
    assert windows.stops.tolist() == [200, 400, 600, 650]
    assert charpolys(windows) == [IDENTITY, None, IDENTITY, IDENTITY]


def test_windows_follow_a_map_sampled_once_per_forcing_period():
    angles = np.repeat(orbit([2] * 400 + [3] * 400), 5)
    windows = ef.sliding_window(angles, 2000, stride=2000, delays=[0], period=1, forcing_period=5)
    assert charpolys(windows) == [DOUBLING, TRIPLING]


@pytest.mark.parametrize(
    "settings",
    [{"n_resamples": 0}, {"n_resamples": 10**12}, {"fraction": 0}, {"n_jobs": 0}, {"seed": -1}],
)
def test_bad_settings_of_a_bootstrap_are_refused(settings):
    with pytest.raises(ef.InputError, match=next(iter(settings))):
        ef.bootstrap(polygon(10), np.arange(10), **settings)


@pytest.mark.parametrize(("window", "stride"), [(101, None), (5, None), (2.5, None), (50, 0)])
def test_bad_windows_are_refused(window, stride):
    with pytest.raises(ef.InputError, match=r"window|stride"):
        ef.sliding_window(np.sin(np.arange(100)), window, stride=stride, delays=(0, 4))


def both_records(**settings):
    """On inputs so poor that the runs disagree, so that a mix-up would show."""
    points, images = circle_map(n=70, noise=0.2)
    resampled = ef.bootstrap(points, images, n_resamples=24, count=1, **settings)
    windows = ef.sliding_window(orbit([2] * 300 + [3] * 300), 100, delays=[0], period=1, **settings)
    assert len(resampled.support(confirmed=True)) > 1
    return resampled._votes, resampled.to_dict(), windows.to_dict()


@pytest.fixture(scope="module")
def sequential():
    return both_records(n_jobs=1)


@pytest.mark.parametrize("backend", ["threading", "loky"])
def test_the_backend_and_the_number_of_jobs_change_nothing(sequential, backend):
    with joblib.parallel_config(backend=backend):
        assert both_records(n_jobs=2) == sequential


def test_each_run_keeps_to_one_thread(monkeypatch):
    threads = []

    def watched(pairs, options, machine):
        threads.append(machine.threads)
        return Outcome(pairs, options, machine)

    monkeypatch.setattr(runs, "Outcome", watched)
    ef.bootstrap(polygon(30), np.arange(30), n_resamples=3)
    assert threads == [1, 1, 1]


def test_a_dask_cluster_that_loses_a_worker_gives_the_same_result(sequential, tmp_path):
    distributed = pytest.importorskip("distributed")
    grave = tmp_path / "lost"

    class Crash(distributed.WorkerPlugin):
        """Ends the first worker that starts a third task, without any goodbye."""

        started = 0

        def transition(self, key, start, finish, **details):
            self.started += finish == "executing"
            if self.started == 3 and not grave.exists():
                grave.touch()
                os._exit(1)

    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            local_directory=str(tmp_path),
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        before = set(client.nthreads())
        client.register_plugin(Crash())
        with joblib.parallel_config(backend="dask"):
            assert both_records() == sequential
        assert grave.exists()
        assert before - set(client.nthreads())
