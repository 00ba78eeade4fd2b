"""The bound as callers get it: from a result, in words, in JSON, in pictures and from a file."""

import json
import pickle
import re

import numpy as np
import pytest
from matplotlib import pyplot

import eigenflow as ef
import known_entropies as known
from eigenflow.cli import main

rng = np.random.default_rng


@pytest.fixture(scope="module")
def series():
    return known.orbit(known.logistic(3.9), 4000, rng(0))


@pytest.fixture(scope="module")
def result(series):
    return ef.analyze_series(series[:1000])


def printed(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(list(arguments))
    assert stop.value.code == 0
    return capsys.readouterr()


def test_the_command_bounds_the_logistic_map_with_no_option(series, tmp_path, capsys):
    np.savetxt(path := tmp_path / "orbit.csv", series)
    record = json.loads(printed(capsys, "series", str(path), "--json").out)
    assert 0.51 < record["entropy"]["nats"] < 0.545
    assert record["sentences"][0].startswith("Chaotic")
    assert not record["warnings"]


def test_the_demo_is_chaotic(capsys):
    assert "at least 0.77 bits a step" in printed(capsys, "demo", "logistic").out


def test_the_summary_leads_with_the_bound_and_says_what_it_does_not_mean(result):
    text = " ".join(str(result).split())
    bits = float(re.match(r"Chaotic: .* at least ([\d.]+) bits a step", text)[1])
    assert bits <= result.entropy().bits < bits + 0.01
    assert "continuous map" in text and "attracts" in text
    assert "No answer" not in text and "continuous flow" not in text


def test_the_bound_is_the_same_after_saving(result, tmp_path):
    result.save(tmp_path / "saved.npz")
    for other in ef.load(tmp_path / "saved.npz"), pickle.loads(pickle.dumps(result)):
        assert other.to_dict()["entropy"] == result.to_dict()["entropy"]
        assert str(other) == str(result)


def test_a_caller_cannot_change_the_bound(result):
    result.entropy().matrix[:] = 0
    assert result.entropy().matrix.any()


def test_the_overview_and_the_report_show_the_return_map(result, tmp_path):
    graph, bars = ef.plot.overview(result).axes
    assert graph.get_title() == "The return map" and len(graph.patches) == 2
    assert bars.patches
    pyplot.close("all")
    result.report(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<strong>Chaotic" in page and '"title":"The return map"' in page


def test_a_confirmed_action_on_loops_gives_its_own_bound():
    bound = ef.analyze(*ef.datasets.circle_map(300, degree=-3, noise=0.01)).entropy()
    assert (bound.nats, bound.intervals, bound.matrix) == (pytest.approx(np.log(3)), None, None)
    assert ef.analyze(*ef.datasets.circle_map(300, degree=1)).entropy() is None


def test_points_along_an_arc_in_the_plane_have_a_bound(series):
    arc = np.c_[np.cos(2 * series[:800] - 1), np.sin(2 * series[:800] - 1)]
    assert 0.51 < ef.analyze(arc[:-1], arc[1:]).entropy().nats < 0.545


def test_images_may_be_row_numbers(series):
    rows = np.minimum(np.arange(800) + 1, 799)
    assert 0.51 < ef.analyze(series[:800, None], rows).entropy().nats < 0.545


def test_two_steps_have_twice_the_entropy(series):
    twice = ef.analyze_series(series[:2000], step=2)
    assert 1.05 < twice.entropy().nats < 1.085
    assert "bits in 2 steps" in str(twice)


def test_trials_and_gaps_are_not_joined(series):
    parts = [series[k : k + 30] for k in range(0, 4000, 100)]
    assert 0.51 < ef.analyze_series(parts, trials=True).entropy().nats < 0.545


@pytest.mark.parametrize(
    ("flow", "column", "section", "least", "most"),
    [
        (known.lorenz, 2, "maxima", 0.6, np.log(2)),
        (known.rossler, 0, "maxima", 0.4, 0.55),
        (known.rossler, 0, "minima", 0.4, 0.55),
        (known.rossler, 0, "mean", 0.4, 0.55),
    ],
)
def test_the_returns_of_a_flow_are_chaotic(flow, column, section, least, most):
    bound = ef.analyze_series(flow(12_000)[:, column], section=section).entropy()
    assert least <= bound.nats <= most
    assert bound.step == "return"


def test_a_forced_response_is_looked_at_once_in_a_period(series):
    signal = np.interp(np.arange(4000) / 8, np.arange(501), series[:501])
    assert 0.5 < ef.analyze_series(signal, forcing_period=8).entropy().nats < 0.545


@pytest.mark.parametrize("way", [1, -1])
def test_an_oscillation_is_asked_about_its_maxima(way):
    signal, times = known.rossler(12_000)[::3, 0], np.arange(4000.0)
    result = ef.analyze_series(signal[::way], time=times[::way])
    assert "Chaotic: the successive maxima" in str(result)
    assert result.entropy().nats > 0.4 and result.entropy().step == "turn"


def test_a_periodic_oscillation_is_not_called_chaotic():
    signal = known.noisy(known.rossler(12_000, c=4.0)[::3, 0], 0.003, rng(0))
    assert ef.analyze_series(signal, section="maxima").entropy() is None
    assert "Chaotic" not in str(ef.analyze_series(signal))


def test_henon_is_said_not_to_be_one_curve():
    values = known.henon(1000, rng(0))
    states = np.c_[values[1:], 0.3 * values[:-1]]
    for result in ef.analyze_series(values), ef.analyze(states[:-1], states[1:]):
        assert result.entropy() is None and result.to_dict()["entropy"] is None
        assert "do not fill one curve" in " ".join(str(result).split())


def test_the_logistic_sample_checks_its_parameter():
    with pytest.raises(ef.InputError, match="from 0 to 4"):
        ef.datasets.logistic_map(r=4.1)
