"""Spike times become counts, and tell the heading that they were drawn from."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import eigenflow as ef
from eigenflow.cli import main
from eigenflow.prepare.given import cloud_pairs, map_pairs, side_pairs
from eigenflow.prepare.series.intake import Reading, read_series
from eigenflow.tables.reader import read_table
from eigenflow.tables.spikes import spike_grid
from spiking import closeness, nwb_file, session, write_nwb

nap = pytest.importorskip("pynapple")
TIMES, HEADING, TRAINS = session()
TURN = 2 * np.pi


def group(trains, start=0.0, end=600.0):
    support = nap.IntervalSet(start, end)
    return nap.TsGroup({3 * k: nap.Ts(t) for k, t in enumerate(trains)}, time_support=support)


def counted(units, **options):
    return cloud_pairs(units, None, "delaunay-cech", None, **options)


def test_thirty_cells_for_ten_minutes_give_the_heading_with_its_times():
    units = group(TRAINS)
    found = ef.phases(units)
    assert closeness(found.source[:, 0], np.interp(found.times, TIMES, HEADING)) > 0.9
    later = found.of(group(TRAINS, 0.0, 200.0))[:, 0]
    assert closeness(later, np.interp(found.times, TIMES, HEADING)[: len(later)]) > 0.85
    result = ef.induced_map(nap.Tsd(TIMES, HEADING % TURN), units, source_period=TURN)
    assert (abs(result.action().degree), result.action().confirmed) == (1, True)
    origin = result.to_dict()["origin"]
    assert f"bins of {origin['bin']:g} s" in " ".join(result.notes)
    assert origin["aligned"]["on"] == "target"


def test_the_counts_are_those_of_pynapple_and_its_epochs_are_trials():
    units = group(TRAINS[:4], [1.0, 20.0, 50.25], [11.0, 30.1, 60.25])
    expected = units.count(0.5)
    pairs = counted(units, bin_width=0.5)
    assert_array_equal(pairs.cloud.points, expected.values)
    assert_allclose(pairs.times, expected.t)
    assert pairs.origin["names"]["source"] == ["unit 0", "unit 3", "unit 6", "unit 9"]
    recording = read_series(units, None, Reading(bin_width=0.5)).recording
    assert np.flatnonzero(recording.starts).tolist() == [0, 20, 40]


def test_the_bin_is_shorter_for_a_population_that_fires_or_changes_faster():
    def width(**how):
        trains = session(seconds=1200, **how)[2]
        return spike_grid(trains, range(30), None, None).spikes.width

    assert width(peak=200) < width() < width(peak=3, speed=0.7)
    assert width(speed=6) < width(speed=0.4)


def test_a_slow_drift_of_the_rates_does_not_lengthen_the_bin():
    rng, trains = np.random.default_rng(0), session(cells=12, seconds=6000)[2]
    drifting = [t[rng.random(len(t)) < (1 + np.sin(t / 400 + k)) / 2] for k, t in enumerate(trains)]
    assert spike_grid(drifting, range(12), None, None).spikes.width <= 1


def test_two_populations_are_counted_in_the_same_bins():
    first, second = group(TRAINS[:20]), group(TRAINS[20:23], 100.03, 300)
    for pairs in (side_pairs(first, second, None, None), side_pairs(second, first, None, None)):
        half = pairs.origin["bin"] / 2
        edges = np.append(pairs.times - half, pairs.times[-1] + half)
        sides = sorted((pairs.cloud.points, pairs.target.points), key=lambda each: each.shape[1])
        assert_array_equal(sides[0][:, 0], np.histogram(TRAINS[20], edges)[0])
        assert_array_equal(sides[1][:, 0], np.histogram(TRAINS[0], edges)[0])
    assert map_pairs(first, first, None, "delaunay-cech", bin_width=2).images.shape == (300, 20)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda units: ef.phases(units, bin_width=0), "above 0"),
        (lambda units: ef.phases(units, bin_width="short"), "must be a number"),
        (lambda units: ef.phases(units, bin_width=1e-12), "longer bin_width"),
        (lambda units: ef.phases(units, bin_width=500), "no two bins"),
        (lambda units: ef.phases(HEADING, bin_width=1), "for spike times"),
        (lambda units: ef.phases(dict(enumerate(TRAINS))), "type dict.*TsGroup"),
        (lambda units: ef.phases(units.time_support), "type pynapple.IntervalSet"),
        (lambda units: ef.induced_map(HEADING, units), "30,000 rows without a time"),
        (lambda units: ef.induced_map(pd.Series(HEADING, TIMES + 700), units), "do not overlap"),
    ],
)
def test_what_cannot_be_counted_is_refused_with_its_remedy(call, message):
    with pytest.raises(ef.InputError, match=message):
        call(group(TRAINS[:3]))


def test_one_command_gives_a_confirmed_answer_and_a_picture_of_an_nwb_file(tmp_path, capsys):
    path = write_nwb(tmp_path / "session.nwb", nwb_file(TIMES, HEADING, TRAINS))
    with pytest.raises(SystemExit) as stop:
        main(["compare", str(path), "--json", "--plot", str(tmp_path / "ring.png")])
    assert stop.value.code == 0
    (action,) = json.loads(capsys.readouterr().out)["actions"]
    assert (abs(action["degree"]), action["confirmed"]) == (1, True)
    assert (tmp_path / "ring.png").stat().st_size > 10_000
    assert read_table(path, population=True, bin_width=2).values.shape == (299, 30)


def test_the_units_of_nwb_are_counted_where_all_were_observed(tmp_path):
    file = nwb_file(None, None, TRAINS[:2], [[0.0, 10.0], [20.0, 40.0]])
    file.add_unit(spike_times=[], obs_intervals=[[5.0, 30.0]])
    table = read_table(write_nwb(tmp_path / "units.nwb", file), bin_width=1)
    starts = np.r_[5:10, 20:30]
    expected = [np.histogram(train, np.arange(41))[0][starts] for train in (*TRAINS[:2], [])]
    assert_array_equal(table.values.T, expected)
    assert_allclose(table.time.values, starts + 0.5)
    assert_array_equal(counted(file.units, bin_width=1).cloud.points.T, expected)


def test_the_transformer_counts_new_spikes_in_the_bins_of_its_fit():
    fitted = pytest.importorskip("eigenflow.sklearn").PhaseTransformer(count=1).fit(group(TRAINS))
    assert len(fitted.transform(group(TRAINS, 0.0, 10.0))) == round(10 / fitted._bin_width)
