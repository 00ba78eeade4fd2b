"""Axes carry the names of the columns, as text."""

import io

import numpy as np
import pytest
from matplotlib.text import Text

import eigenflow as ef
from eigenflow.result import findings_of
from eigenflow.views.scene.sides import frames_of


def named(result, source, target=None):
    sample = findings_of(result).sample
    sample.origin["names"] = {"source": source, "target": target or source}
    return result


def labels(result):
    return [frame.labels for frame in frames_of(findings_of(result).sample)]


def circle(dimension=2, **options):
    return ef.analyze(*ef.datasets.circle_map(100, noise=0.03, dimension=dimension), **options)


def test_each_side_has_its_own_names():
    points, images = ef.datasets.circle_map(100, noise=0.03)
    left, right = ef.plot.cycle_and_image(named(ef.induced_map(points, images), "xy", "uv"))
    assert [(ax.get_xlabel(), ax.get_ylabel()) for ax in (left, right)] == [("x", "y"), ("u", "v")]


def test_scaling_keeps_the_names_and_projecting_does_not():
    assert labels(named(circle(standardize=True), "xy"))[0] == ("x (scaled)", "y (scaled)")
    assert labels(named(circle(3, project=2), "xyz"))[0] == ("component 1", "component 2")


def test_an_angle_is_not_called_scaled():
    points = np.random.default_rng(0).random((100, 2))
    result = ef.analyze(points, points, period=(1, None), standardize=True, denoise=False)
    assert labels(named(result, ["phi", "z"]))[0] == ("phi (period 1)", "z (scaled)")


@pytest.mark.parametrize("dimension", [2, 3])
def test_a_name_is_never_read_as_a_formula(dimension):
    names = [r"$\frac$ per $", "a\x1b\udce9", "long" * 50 + " (+6)"][:dimension]
    figure = ef.plot.overview(named(circle(dimension), names))
    figure.savefig(io.BytesIO(), format="svg")
    shown = {text.get_text().strip() for text in figure.findobj(Text)}
    assert {names[0], r"a\x1b\udce9"} <= shown
    assert dimension == 2 or any(len(text) < 40 and text.endswith("long (+6)") for text in shown)


def test_the_phases_of_a_comparison_carry_the_names_of_a_frames_columns():
    pandas = pytest.importorskip("pandas")
    hours = np.arange(0, 24, 0.25)
    ring = np.column_stack([np.cos(hours * np.pi / 6), np.sin(hours * np.pi / 6)])
    source, target = pandas.DataFrame({"$h_$": hours}), pandas.DataFrame(ring, columns=["u", "v"])
    curve = ef.plot.phases(ef.induced_map(source, target, source_period=24))[1]
    curve.figure.savefig(io.BytesIO(), format="svg")
    assert (curve.get_xlabel(), curve.get_ylabel()) == ("phase of $h_$", "image's phase")
