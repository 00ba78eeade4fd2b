"""The report as a file."""

import itertools
import json
import re

import numpy as np
import pytest
from plotly.graph_objects import Figure

import eigenflow as ef
from eigenflow.result import findings_of
from eigenflow.views.report import page as report


def data_of(page):
    return json.loads(re.search(r'id="data">(.*?)</script>', page, re.DOTALL)[1])


def test_the_page_goes_from_the_answer_to_the_warnings(doubling):
    body = report.report_page(findings_of(doubling), ["Read circle.csv"]).partition("<body>")[2]
    marks = ["winds the loop twice", 'class="chart"', "Read circle.csv", "Options", "Warnings"]
    places = [body.index(mark) for mark in marks]
    assert places == sorted(places)


@pytest.mark.parametrize("case", ["cat_map", "comparison", "no_action", "condensed", "jump"])
def test_every_figure_is_valid_plotly(request, case):
    section = data_of(report.report_page(findings_of(request.getfixturevalue(case))))["sections"][0]
    views = section["views"][:2]
    panels = [panel for view in views for pair in view["panels"].values() for panel in pair]
    for figure in itertools.chain(section["charts"], panels, *section["phases"]):
        assert Figure(figure["data"], figure["layout"]).data


def test_a_loaded_result_gives_the_same_page(doubling, tmp_path):
    doubling.save(tmp_path / "saved")
    assert report.report_page(findings_of(ef.load(tmp_path / "saved"))) == report.report_page(
        findings_of(doubling)
    )


def test_the_view_of_a_bar_is_the_cycle_of_that_bar(no_action):
    section = data_of(report.report_page(findings_of(no_action)))["sections"][0]
    views = {view["name"]: view for view in section["views"]}
    for bar in (0, 3, 7):
        lines = views[section["charts"][1]["data"][0]["customdata"][bar]]["panels"]["flat"][0]
        drawn = np.array([lines["data"][0]["x"], lines["data"][0]["y"]], dtype=float).T
        corners = no_action.points[no_action.eigencycle(1, bar).cycle.simplices.ravel()]
        gaps = np.linalg.norm(drawn[~np.isnan(drawn[:, 0]), None] - corners, axis=2)
        assert gaps.min(axis=1).max() < 1e-3


def test_views_are_left_out_rather_than_pass_the_limit(no_action, monkeypatch):
    whole = report.report_page(findings_of(no_action), ["long " * 10_000] * 1000)
    assert len(whole.encode()) < 10_000_000
    monkeypatch.setattr(report, "MOST_BYTES", len(whole.encode()) - 10_000)
    cut = report.report_page(findings_of(no_action), ["long " * 10_000] * 1000)
    assert len(cut.encode()) <= report.MOST_BYTES
    kept, all_views = (data_of(page)["sections"][0]["views"] for page in (cut, whole))
    assert kept[0] == all_views[0] and len(kept) < len(all_views)


def test_a_far_origin_moves_into_the_axis_labels():
    points, images = ef.datasets.circle_map(noise=0.05)
    data = data_of(report.report_page(findings_of(ef.analyze(points + 1e7, images + 1e7))))
    views = {view["name"]: view["panels"]["flat"] for view in data["sections"][0]["views"]}
    assert views["pairs"][0]["layout"]["xaxis"]["title"]["text"] == "coordinate 1 − 10000000"
    assert sorted(views["pairs"][1]["data"][1]["x"]) == pytest.approx(
        sorted(images[:, 0]), abs=1e-3
    )
    assert data["points"]["flat"][0][0]["x"] == pytest.approx(points[:, 0], abs=1e-3)


def test_the_figures_claim_no_more_than_the_answer(tentative, cut_short):
    doubtful, cut = (
        data_of(report.report_page(findings_of(each))) for each in (tentative, cut_short)
    )
    assert "confirmed" not in str(doubtful).lower() and "tentative" in str(doubtful)
    assert "∞" not in str(cut) and ">0.5" in str(cut)


def test_a_torus_has_a_curve_of_phases_for_each_entry_of_its_matrix(cat_map):
    page = report.report_page(findings_of(cat_map))
    rows = data_of(page)["sections"][0]["phases"]
    assert [[each["title"] for each in row[1:]] for row in rows] == [
        ["Slope 2", "Slope 1"],
        ["Slope 1", "Slope 1"],
    ]
    assert page.count('<div class="phase">') == 6


def test_landmarks_lie_over_the_measured_points(condensed):
    traces = data_of(report.report_page(findings_of(condensed)))["points"]["flat"][0]
    names = [re.sub(r"^[\d,]+ ", "", trace["name"]) for trace in traces]
    assert names == ["measured points", "rows set aside", "landmarks"]


def test_with_no_answer_the_page_opens_on_the_rows_at_the_jump(jump):
    view = data_of(report.report_page(findings_of(jump)))["sections"][0]["views"][0]
    rings = view["panels"]["flat"][0]["data"][-1]
    assert "jump" in rings["name"]
    assert np.abs(np.arctan2(rings["y"], rings["x"])).max() < 0.5


def test_the_page_follows_the_choice_of_classes(no_action):
    assert "<strong>No answer" in report.report_page(findings_of(no_action))
    assert "<strong>Confirmed: the map takes" in report.report_page(findings_of(no_action), count=1)


def test_a_page_that_cannot_be_written_is_an_input_error(doubling, tmp_path):
    with pytest.raises(ef.InputError, match="is a folder"):
        doubling.report(tmp_path)
