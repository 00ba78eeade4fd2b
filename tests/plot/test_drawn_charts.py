"""Diagrams, barcodes and the other charts show the numbers that the result gives."""

import os
import subprocess
import sys

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_hex
from matplotlib.text import Text

import eigenflow as ef
from eigenflow.views.scene import palette
from eigenflow.views.scene.bar_groups import strict_ends


def spans(ax, row):
    """The start and end of each horizontal bar in a row, the pale one first."""
    patches = [patch for patch in ax.patches if round(patch.get_center()[1]) == row]
    return np.array([[patch.get_x(), patch.get_x() + patch.get_width()] for patch in patches])


def texts(artist):
    return [text.get_text() for text in artist.findobj(Text)]


def tick_labels(ax):
    return [label.get_text() for label in ax.get_yticklabels()]


def test_the_solid_part_of_a_bar_is_its_bar_under_the_simplicial_shift(doubling):
    ax = ef.plot.barcode(doubling)
    assert tick_labels(ax)[0] == "t = 2"
    expected = [doubling.diagram(2)[0], doubling.diagram(2, shift="simplicial")[0]]
    assert spans(ax, 0) == pytest.approx(np.array(expected))


def test_a_long_bar_does_not_borrow_the_solid_part_of_a_later_one():
    bars, simplicial = np.array([[0.1, 0.9], [0.2, 0.4]]), np.array([[0.2, 0.3]])
    assert strict_ends(bars, simplicial, 0).tolist() == [0.1, 0.3]


def test_no_bar_is_solid_or_called_confirmed_beside_a_tentative_action(tentative):
    assert not tentative.action().confirmed and len(tentative.diagram(2, shift="simplicial"))
    ax = ef.plot.barcode(tentative)
    assert spans(ax, 0) == pytest.approx(tentative.diagram(2)[:1])
    figures = ax.figure, ef.plot.diagram(tentative).figure, ef.plot.overview(tentative)
    assert not [text for each in figures for text in texts(each) if "confirmed" in text.lower()]
    assert "Its image: 2 × the loop (tentative)" in texts(figures[2])


def test_bars_too_short_to_see_are_counted_and_not_drawn(doubling):
    ax = ef.plot.barcode(doubling)
    others = sum(map(len, doubling.diagrams().values())) - 1
    assert tick_labels(ax) == ["t = 2"] and others > 1
    assert f"{others} shorter bars left out" in texts(ax)


def test_a_bar_that_max_radius_cut_short_is_not_endless(cut_short):
    assert tick_labels(ef.plot.persistence(cut_short))[-1] == ">0.5"
    assert spans(ef.plot.barcode(cut_short), 0)[0, 1] == pytest.approx(0.5)
    cycle = ef.plot.cycle_and_image(cut_short, cut_short.eigencycle(2))[0]
    shown = texts(ef.plot.overview(cut_short)) + texts(ef.plot.diagram(cut_short)) + texts(cycle)
    assert not [text for text in shown if "∞" in text]


def test_infinite_bars_lie_on_the_edge_marked_as_infinity(cat_map):
    ax = ef.plot.diagram(cat_map)
    assert tick_labels(ax)[-1] == "∞"
    heights = np.concatenate([points.get_offsets()[:, 1] for points in ax.collections[:-1]])
    assert np.count_nonzero(heights == ax.get_yticks()[-1]) == 2


def test_abundant_bars_are_grey_and_drawn_once():
    # About one such contraction in two has an abundant bar.
    samples = np.random.default_rng(0).random((40, 300, 2))
    results = (ef.analyze(points, 0.8 * points) for points in samples)
    result = next(each for each in results if len(each.generic_diagram()))
    clouds = [each for each in ef.plot.diagram(result).collections if hasattr(each, "get_sizes")]
    for bar in result.generic_diagram():
        holders = [each for each in clouds if (each.get_offsets() == bar).all(axis=1).any()]
        assert [to_hex(each.get_edgecolor()[0]) for each in holders] == [palette.GREY.lower()]


def test_each_side_of_a_comparison_has_its_own_diagram(comparison):
    ax = ef.plot.persistence(comparison, side="target")
    expected = comparison.persistence(side="target")[:1]
    assert np.array_equal(ax.collections[0].get_offsets(), expected)


@pytest.mark.parametrize("name", ["minimal", "simplicial"])
def test_the_drawn_shift_is_the_results(doubling, name):
    lines = {line.get_label(): line for line in ef.plot.shift(doubling).lines}
    radii, values = lines[f"{name} shift"].get_data()
    assert values == pytest.approx(doubling.shift(radii, shift=name))


def test_the_row_with_a_wrong_image_is_labelled():
    points, images = ef.datasets.circle_map(400, noise=0.05)
    points[17], images[17] = (1.3, 0), (-1, 0)
    points[18], images[18] = (1.3, 0.001), (1, 0)
    ax = ef.plot.blocking_rows(ef.analyze(points, images, denoise=False))
    assert ax.get_title() == "Rows that block confirmation"
    assert ax.texts[0].get_text().strip() in ("17", "18")


def test_an_oscillation_that_stops_changes_row_there():
    series = np.sin(0.3 * np.arange(800)) * (np.arange(800) < 400)
    ax = ef.plot.sliding_window(ef.sliding_window(series, 200, stride=200, delays=(0, 5), n_jobs=1))
    assert tick_labels(ax) == ["eigenvalue 1", "no action"]
    dots = np.concatenate([line.get_xydata() for line in ax.lines])
    assert dots.tolist() == [[100, 0], [300, 0], [500, 1], [700, 1]]


def test_bootstrap_bars_are_as_long_as_the_support():
    runs = ef.bootstrap(*ef.datasets.circle_map(100, noise=0.2), n_resamples=8, n_jobs=1)
    ax = ef.plot.bootstrap(runs)
    shares = list(runs.support().values())
    assert [spans(ax, row)[0, 1] for row in range(len(shares))] == pytest.approx(shares)


@pytest.mark.parametrize("name", ["diagram", "barcode", "persistence", "shift", "blocking_rows"])
def test_a_plot_uses_the_given_axes_and_opens_no_figure(doubling, name):
    ax = pyplot.subplots()[1]
    assert getattr(ef.plot, name)(doubling, ax=ax) is ax
    assert ax.has_data() and len(pyplot.get_fignums()) == 1


@pytest.mark.parametrize(
    ("case", "name", "start"),
    [
        ("doubling", "a.PNG", b"\x89PNG"),
        ("no_action", "a.svg", b"<?xml"),
        ("comparison", "a.pdf", b"%PDF"),
    ],
)
def test_an_overview_is_written_in_the_format_of_its_name(request, tmp_path, case, name, start):
    ef.plot.save_overview(request.getfixturevalue(case), tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)
    assert not pyplot.get_fignums()


def test_an_overview_follows_the_choice_of_classes(no_action):
    assert ef.plot.overview(no_action).subfigs[0].get_suptitle().startswith("No answer")
    assert ef.plot.overview(no_action, count=1).subfigs[0].get_suptitle().startswith("Confirmed")


def test_saving_needs_no_display_and_leaves_the_backend_alone(tmp_path):
    script = (
        "import sys, matplotlib, eigenflow as ef;"
        "ef.plot.save_overview(ef.analyze([[0.0, 0.0]], [0]), 'one_point.png');"
        "print('matplotlib.pyplot' in sys.modules, matplotlib.get_backend())"
    )
    hidden = ("DISPLAY", "WAYLAND_DISPLAY")
    environment = {k: v for k, v in os.environ.items() if k not in hidden} | {"MPLBACKEND": "tkagg"}
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment)
    assert printed.split() == [b"False", b"tkagg"]
    assert (tmp_path / "one_point.png").stat().st_size > 0


@pytest.mark.parametrize(
    ("case", "call", "remedy"),
    [
        ("doubling", lambda r: ef.plot.save_overview(r, "a.jpg"), ".png, .svg or .pdf"),
        ("doubling", lambda r: ef.plot.save_overview(r, "absent/a.png"), "create it first"),
        ("doubling", lambda r: ef.plot.diagram(r.diagram(2)), "result of analyze"),
        ("doubling", lambda r: ef.plot.diagram(r, dim=2), "add it to dims"),
        ("doubling", lambda r: ef.plot.barcode(r, shift="least"), "'minimal' or 'simplicial'"),
        ("doubling", lambda r: ef.plot.cycle_and_image(r, 1), "from 0 to 0"),
        ("doubling", lambda r: ef.plot.cycle_and_image(r, [[0, 1]]), "eigenflow.Chain"),
        ("doubling", lambda r: ef.plot.cycle_and_image(r, embed=True), "leave it out"),
        ("doubling", lambda r: ef.plot.cycle_and_image(r, ax=pyplot.gca()), "2 axes"),
        ("doubling", lambda r: ef.plot.chain(r, [[0, 300]]), "from 0 to 299"),
        ("doubling", lambda r: ef.plot.flow(r, [[0, 1]]), "DelaunayCech"),
        ("doubling", lambda r: ef.plot.sliding_window(r), "result of sliding_window"),
        ("cat_map", lambda r: ef.plot.chain(r, [[0, 1]], embed=True, ax=pyplot.gca()), "3d"),
        ("no_action", lambda r: ef.plot.cycle_and_image(r), r"result.cycle\(0\)"),
        ("comparison", lambda r: ef.plot.diagram(r), "plot.persistence"),
    ],
)
def test_a_bad_argument_names_its_remedy(request, monkeypatch, tmp_path, case, call, remedy):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ef.InputError, match=remedy):
        call(request.getfixturevalue(case))
    assert not list(tmp_path.iterdir())
