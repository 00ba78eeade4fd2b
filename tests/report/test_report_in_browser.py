"""The report in real Chromium. With EIGENFLOW_REQUIRE_BROWSER set, a missing browser fails."""

import os
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import eigenflow as ef
from eigenflow.result import findings_of
from eigenflow.views.report.page import write_report

_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")


def _absent(reason):
    if os.environ.get("EIGENFLOW_REQUIRE_BROWSER"):
        pytest.fail(f"{reason}, and EIGENFLOW_REQUIRE_BROWSER is set", pytrace=False)
    pytest.skip(f"{reason}, so the report was not tested in a browser")


@pytest.fixture(scope="module")
def browser():
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        _absent("Playwright is not installed")
    with sync_playwright() as playwright:
        paths = [playwright.chromium.executable_path, *filter(None, map(shutil.which, _NAMES))]
        found = next((path for path in paths if Path(path).is_file()), None)
        if found is None:
            _absent("there is no Chromium on PATH or from `playwright install chromium`")
        # Without a graphics card, WebGL needs the software renderer.
        launched = playwright.chromium.launch(
            executable_path=found, args=["--enable-unsafe-swiftshader"]
        )
        yield launched
        launched.close()


@pytest.fixture
def show(browser, tmp_path):
    """Opens the report of a result. Afterwards, there must have been no error and no request."""
    page = browser.new_page(viewport={"width": 1100, "height": 1250}, offline=True)
    # WebGL in software is slow on a busy machine, and no test here is about speed.
    page.set_default_timeout(120_000)
    path, errors, requests = tmp_path / "report.html", [], []
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("request", lambda request: requests.append(request.url))

    def open_report(result, sources=()):
        write_report(findings_of(result), path, sources)
        page.goto(path.as_uri())
        page.wait_for_selector("section[data-ready]")
        return page

    yield open_report
    page.close()
    assert errors == []
    assert requests == [path.as_uri()]


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def click_and_wait(page, mark):
    before = page.get_attribute("section[data-view]", "data-view")
    mark.scroll_into_view_if_needed()
    page.mouse.move(*centre(mark))
    page.wait_for_selector(".hovertext")
    page.mouse.click(*centre(mark))
    page.wait_for_selector(f"section[data-view]:not([data-view='{before}'])")


def drawn_lines(page):
    return page.locator(".panel .js-line").evaluate_all("all => all.map(a => a.getAttribute('d'))")


def test_a_click_on_a_bar_or_a_marker_shows_its_cycle(show, no_action):
    page = show(no_action)
    page.select_option("select", index=1)
    page.wait_for_selector("section[data-view^='ordinary']")
    first = drawn_lines(page)
    click_and_wait(page, page.locator(".chart .barlayer .trace").first.locator(".point").nth(2))
    birth = no_action.diagram(1)[2, 0]
    assert f"the bar [{birth:.3g}," in page.locator("h3").first.text_content()
    assert drawn_lines(page) != first

    click_and_wait(page, page.locator(".chart").last.locator(".scatterlayer .point").first)
    assert drawn_lines(page) == first


def test_a_drag_turns_the_cycle_and_its_image(show):
    page = show(ef.analyze(*ef.datasets.circle_map(150, dimension=3, noise=0.05)))
    eyes = "[...document.querySelectorAll('.panel')].map(panel => panel.layout.scene.camera.eye.x)"
    before = page.evaluate(eyes)
    x, y = centre(page.locator(".panel canvas").first)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 90, y + 20, steps=2)
    page.mouse.up()
    page.wait_for_function(f"{eyes}.every(x => Math.abs(x - {before[0]}) > 0.1)")
    left, right = page.evaluate(eyes)
    assert left == pytest.approx(right, abs=0.05)


def test_the_phases_are_drawn_under_their_titles(show, doubling):
    figures = show(doubling).locator("figure:has(.phase)")
    assert figures.locator("h3").all_text_contents() == ["The points, by phase", "Slope 2"]
    assert [each.locator(".point").count() for each in figures.all()] == [300, 300]


def test_file_and_column_names_stay_text(show, comparison):
    names = ['</script><script>document.title = "lost"</script>', "<!-- <b>$data</b> & co.csv"]
    page = show(comparison, [*names, "caf\udce9\x1b.csv"])
    assert page.locator("#input li").all_text_contents()[:3] == [*names, r"caf\udce9\x1b.csv"]
    assert page.title().startswith("eigenflow: Confirmed: the map winds")


def test_an_axis_shows_its_columns_name_as_it_is(show):
    names = ['<a href="x"><b>V</b></a> &amp;', "$x^2$ %{y}<br>"]
    result = ef.analyze(*ef.datasets.circle_map(100, noise=0.03))
    findings_of(result).sample.origin["names"] = {"source": names, "target": names}
    panel = show(result).locator(".panel").first
    assert panel.locator(".xtitle, .ytitle").all_text_contents() == names


def test_a_series_is_drawn_against_time_and_its_name_stays_text(show):
    wave = np.sin(np.arange(1500) / 4) + np.random.default_rng(0).normal(0, 0.1, 1500)
    page = show(ef.analyze_series(pd.DataFrame({"<b>pulse</b>": wave})))
    assert page.locator("#series .main-svg .scatterlayer").count() == 4
    assert page.locator("#series .ytitle").first.text_content() == "<b>pulse</b>"
