"""What a whole result says, as text, as a page and as a record."""

import io
import json
import re
from contextlib import redirect_stdout
from dataclasses import replace

import numpy as np
import pytest

import eigenflow as ef
from eigenflow.datasets import circle_map, torus_map
from eigenflow.result import findings_of
from eigenflow.views.text.record import result_record
from eigenflow.views.text.summary import summary_text


@pytest.fixture(scope="module")
def doubling():
    return ef.analyze(*circle_map(n=160, degree=2, noise=0.03), dims=(0, 1))


@pytest.fixture(scope="module")
def square():
    points = np.random.default_rng(0).random((1000, 2))
    return ef.analyze(points, points)


def words(result, **overrides):
    return " ".join(summary_text(findings_of(result), details=True, **overrides).split())


def test_the_first_line_is_the_answer_with_its_verdict(doubling):
    first = "Confirmed: the map winds the loop twice (degree 2)."
    assert str(doubling).splitlines()[0] == doubling.to_dict()["sentences"][0] == first


def test_a_result_and_its_action_print_the_same_radii(doubling):
    action = doubling.action()
    for text in (words(doubling), str(action)):
        radii = re.search(r"Eigenvalue 2, confirmed on radii \[(.*?), (.*?)\)", text).groups()
        assert list(map(float, radii)) == pytest.approx([action.scale, action.end], rel=0.005)


def test_the_electrochemical_series_reads_as_eigenvalue_one_on_its_loop(shared_data):
    series = np.loadtxt(shared_data / "electrochemical_chaos.csv")
    text = words(ef.analyze_series(series, delays=(0, 6, 12)))
    assert "Confirmed: the map takes the loop to itself" in text
    assert re.search(r" 1 +0.00204 +0.0441 ", text)


def test_the_entropy_bound_and_the_lefschetz_number_come_with_their_assumptions(doubling):
    text = words(doubling)
    assert f"entropy is at least {np.log(2):.4f} nats, if the map is continuous" in text
    assert "Lefschetz number is -1, so the map has a fixed point. This assumes" in text


def test_residues_are_not_passed_off_as_the_eigenvalues_of_the_cat_map():
    text = words(ef.analyze(*torus_map(n=800), period=1))
    assert "Eigenvalues 2.618 and 0.3820" in text
    assert " 384 " in text
    assert " -381 " in text
    assert "residues modulo 1009" in text


def test_without_an_action_the_reason_and_a_remedy_are_given(square, doubling):
    assert square.action() is None
    assert "no loop stands out" in square.why_no_action()
    assert "even with nearby rows averaged" in square.why_no_action()
    assert words(square).startswith(square.why_no_action())
    assert doubling.why_no_action() is None
    assert "at that scale" in doubling.why_no_action(scale=50)


def test_a_count_overrides_the_rule_in_the_text_and_in_the_record(square):
    assert "You chose 1 loop, where none stands out" in words(square, count=1)
    assert result_record(findings_of(square), count=1)["actions"][0]["charpoly"] == [1, -1]


def test_noise_is_counted_and_not_listed(square):
    record = square.to_dict()
    assert len(record["bars"]) + record["unlisted_bars"][0]["count"] == len(square.diagram(1))
    assert len(square.summary(details=True).splitlines()) < 20


def test_bars_that_every_eigenvalue_has_take_one_line(doubling):
    count = len(doubling.generic_diagram(0))
    assert count > 1
    assert words(doubling).count(f"{count} bars that every eigenvalue has") == 1


def test_the_record_is_strict_json_with_only_the_actions_that_exist():
    points, images = circle_map(n=300, degree=-1, noise=0.02, dimension=3)
    record = ef.analyze(points, images, dims=(0, 1, 2)).to_dict()
    assert json.loads(json.dumps(record, allow_nan=False)) == record
    actions = {action["dim"]: action for action in record["actions"]}
    assert (actions[1]["charpoly"], actions[1]["confirmed"]) == ([1, 1], True)
    assert 2 not in actions
    assert record["no_action"][-1]["dim"] == 2
    assert record["no_action"][-1]["reason"] == "no class stands out from the noise"
    assert record["no_action"][-1]["code"] == "no_class"
    start = record["unlisted_bars"][0]["min_radius"]
    assert record["bars"][0] == {"dim": 0, "eigenvalue": 1, "birth": start, "death": None}


def test_complex_eigenvalues_are_objects_in_the_record():
    record = ef.analyze(*torus_map(n=500, matrix=((0, -1), (1, 0))), period=1).to_dict()
    assert record["actions"][0]["eigenvalues"] == [{"real": 0, "imag": 1}, {"real": 0, "imag": -1}]


def test_a_comparison_prints_its_degree_and_takes_overrides_for_its_target():
    points, images = circle_map(n=300, degree=-3, noise=0.01)
    result = ef.induced_map(points, 1000 * images)
    assert "Degree 3 (up to sign)" in words(result)
    assert result.to_dict()["actions"][0]["charpoly"] is None
    assert result_record(findings_of(result), target_count=1)["options"]["target_count"] == 1
    assert "target" in result.why_no_action(target_scale=1e9)


def test_trimmed_rows_are_named():
    points, images = circle_map(n=300, degree=2, noise=0.02)
    images[17] *= -1
    assert "Trimmed 1 row whose images disagree with their neighbours': 17 " in words(
        ef.analyze(points, images, trim=0.004)
    )


@pytest.fixture
def annotated():
    result = ef.analyze(*circle_map(n=100))
    note = "Column <script>θ→µ</script> \x1b[2J " + "long" * 60
    result._findings.sample = replace(result._findings.sample, notes=(note,), warnings=(note,))
    return result


@pytest.mark.parametrize("encoding", ["ascii", "cp1252", "utf-8"])
def test_any_terminal_can_print_a_result_within_100_columns(annotated, encoding):
    terminal = io.TextIOWrapper(io.BytesIO(), encoding=encoding)
    with redirect_stdout(terminal):
        print(annotated)
    terminal.seek(0)
    text = terminal.read()
    assert max(map(len, text.splitlines())) <= 100
    assert "\x1b" not in text
    assert ("θ" in text) == (encoding == "utf-8")


def test_the_notebook_view_escapes_text(annotated):
    page = annotated._repr_html_()
    assert "<script>" not in page
    assert page.count("&lt;script&gt;θ") == 3


@pytest.mark.parametrize("overrides", [{"shift": "least"}, {"count": 0}, {"target_count": 1}])
def test_a_bad_override_is_refused(doubling, overrides):
    with pytest.raises(ef.InputError):
        summary_text(findings_of(doubling), **overrides)


def test_many_points_in_dimension_0_are_summed_up_from_a_stated_radius(tmp_path):
    orbit = np.array([[0, 0], [2, 0], [1, 2]])[np.arange(6001) % 3]
    orbit = np.random.default_rng(0).normal(orbit, 0.05)
    result = ef.analyze(orbit[:-1], orbit[1:], dims=0)
    assert "permutes the 3 clusters in a cycle" in " ".join(result.summary(details=True).split())
    assert "Radii below" in words(result)
    result.report(tmp_path / "orbit.html")
    result.to_csv(tmp_path / "orbit.csv", min_radius=0.3)
    # The cube roots of 1 modulo 1009.
    assert list(result.diagrams(min_radius=0.3)) == [-375, 1, 374]
    assert "0,eigenspace,minimal,374,1009,0.3," in (tmp_path / "orbit.csv").read_text()


def test_clusters_that_never_merge_are_summed_up_within_the_largest_radius():
    result = ef.analyze(*circle_map(400), dims=0, method="rips", max_radius=0.01)
    assert np.isinf(result.persistence()[:, 1]).sum() > 100
    record = result.to_dict()
    assert 0 < record["unlisted_bars"][0]["min_radius"] <= 0.01
    assert max(bar["birth"] for bar in record["bars"]) <= 0.01
