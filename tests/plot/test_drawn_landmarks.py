"""Pictures of condensed answers, and of what failed where there is none."""

import pickle

import numpy as np
import pytest
from matplotlib.text import Text

import eigenflow as ef


def layers(ax):
    return [line.get_xydata() for line in ax.lines if line.get_linestyle() == "None"]


def words(figure):
    return " ".join(" ".join(text.get_text() for text in figure.findobj(Text)).split())


def test_the_landmarks_lie_over_the_rows_and_the_strays_are_apart(condensed):
    kept, aside, landmarks = layers(ef.plot.cycle_and_image(condensed)[0])
    rows = {tuple(point) for point in condensed.points}
    assert {tuple(point) for point in np.concatenate([kept, aside])} <= rows
    assert len(kept) + len(aside) > 0.99 * len(rows)
    assert {tuple(point) for point in condensed.points[:4]} <= {tuple(point) for point in aside}
    own = condensed.condensed.points
    assert np.array_equal(landmarks, own[~np.isnan(own[:, 0])])


@pytest.mark.parametrize("case", ["many_columns", "condensed_comparison", "condensed_jump"])
def test_every_plot_takes_a_condensed_result_that_was_loaded(request, case):
    result = pickle.loads(pickle.dumps(request.getfixturevalue(case)))
    for plot in (ef.plot.persistence, ef.plot.shift, ef.plot.blocking_rows):
        assert plot(result).has_data()
    if isinstance(result, ef.Analysis):
        for plot in (ef.plot.diagram, ef.plot.barcode):
            assert "of the landmarks" in plot(result).get_legend().get_title().get_text()
    assert all(ax.has_data() for ax in ef.plot.cycle_and_image(result, result.cycle(0)))
    assert "were condensed to" in words(ef.plot.overview(result))


def test_a_chain_may_join_rows_that_are_no_landmarks(many_columns):
    others = np.flatnonzero(many_columns.images < 0)[:2]
    edge = ef.plot.chain(many_columns, [others]).lines[-1].get_xydata()
    assert np.isfinite(edge[:2]).all()


def test_an_action_is_drawn_on_the_sample_that_it_was_read_on(condensed):
    exact = ef.analyze(*ef.datasets.circle_map(200, noise=0.03), denoise=False)
    with pytest.raises(ef.InputError, match="of another result"):
        ef.plot.cycle_and_image(condensed.condensed, exact.action())
    left, _ = ef.plot.cycle_and_image(condensed, condensed.action())
    assert len(layers(left)) == 3


@pytest.mark.parametrize("case", ["jump", "condensed_jump"])
def test_the_rows_at_a_jump_are_marked_there(request, case):
    result = request.getfixturevalue(case)
    marked = layers(ef.plot.blocking_rows(result))[-1]
    assert len(marked) and np.abs(np.angle(marked @ [1, 1j])).max() < 0.5
    assert "jumps" in words(ef.plot.overview(result))


def test_with_no_loop_each_image_has_the_colour_of_its_point():
    points = np.random.default_rng(0).normal(size=(200, 2))
    figure = ef.plot.overview(ef.analyze(points, -points))
    left, right = (ax.collections[0] for ax in figure.axes[:2])
    colours = dict(zip(map(tuple, -left.get_offsets()), left.get_facecolors(), strict=True))
    assert len(right.get_offsets()) > 190
    for place, colour in zip(right.get_offsets(), right.get_facecolors(), strict=True):
        assert np.array_equal(colours[tuple(place)], colour)


def test_an_action_that_many_rows_contradict_is_not_drawn_as_the_answer():
    angles = np.random.default_rng(0).uniform(0, 2 * np.pi, 1200)
    points, images = (np.column_stack([np.cos(k * angles), np.sin(k * angles)]) for k in (1, 30))
    result = ef.analyze(points, images, method="rips", landmarks=32)
    shown = words(ef.plot.overview(result))
    assert result.action() is not None and "contradict" in shown
    assert "Its image" not in shown and "Slope" not in shown
