"""The curves of phases against the known maps, and the short loops that phases give."""

import pickle

import numpy as np
import pytest
from matplotlib import pyplot

import eigenflow as ef
from eigenflow.result import findings_of
from eigenflow.views.scene.exhibits import class_exhibits
from eigenflow.views.scene.phase_views import phase_story


def dots_on(ax):
    return np.asarray(ax.collections[0].get_offsets())


def fit(places, across, up):
    """1 if the places lie on a line that makes so many turns across and up, and 0 by chance."""
    return abs(np.exp(1j * places @ [-up, across]).mean())


def shown_loops(result):
    """The (m, 2, k) edges of each loop that is drawn, in its direction, and those of its image."""
    story = phase_story(findings_of(result))
    for exhibit in class_exhibits(result.action(), range(2), story):
        chains = exhibit.cycle, exhibit.image
        assert all((np.abs(chain.coefficients) == 1).all() for chain in chains)
        yield [
            result.points[np.where(c.coefficients[:, None] > 0, c.simplices, c.simplices[:, ::-1])]
            for c in chains
        ]


@pytest.mark.parametrize(
    ("case", "degree"), [("doubling", 2), ("condensed", 2), ("many_columns", -1)]
)
def test_the_curve_and_its_line_have_the_degree_as_their_slope(request, case, degree):
    _, curve = ef.plot.phases(pickle.loads(pickle.dumps(request.getfixturevalue(case))))
    assert curve.get_title() == f"Slope {degree}".replace("-", "−")
    line = curve.lines[-1].get_xydata()
    line = line[~np.isnan(line[:, 0])]
    assert fit(line, 1, degree) == pytest.approx(1)
    assert fit(np.concatenate([dots_on(curve), np.tile(line, (400, 1))]), 1, degree) > 0.95


def test_a_point_has_the_colour_of_its_place_on_the_curve(doubling):
    points, curve = ef.plot.phases(doubling)
    angles = np.angle(dots_on(points) @ [1, 1j])
    assert max(fit(np.column_stack([angles, dots_on(curve)[:, 0]]), 1, up) for up in (1, -1)) > 0.98
    assert np.array_equal(*(ax.collections[0].get_facecolors() for ax in (points, curve)))


def test_a_torus_has_a_curve_for_each_entry_of_the_matrix():
    matrix = np.array([[1, 2], [0, 1]])
    axes = ef.plot.phases(ef.analyze(*ef.datasets.torus_map(900, matrix=matrix), period=1))
    curves = np.reshape(axes, (2, 3))[:, 1:].T
    for entry, curve in zip(matrix.ravel(), curves.ravel(), strict=True):
        assert curve.get_title() == f"Slope {entry}"
        assert fit(dots_on(curve), 1, entry) > 0.99


def test_a_cloud_has_colours_and_no_curve(doubling, tmp_path):
    found = ef.phases(doubling.points)
    (ax,) = ef.plot.phases(found, ax=pyplot.subplots()[1])
    assert np.array_equal(dots_on(ax), doubling.points)
    assert ax.figure.axes[1].get_ylabel() == "phase (radians)"
    ef.plot.save_overview(found, tmp_path / "cloud.svg")
    assert "The points, by phase" in (tmp_path / "cloud.svg").read_text(encoding="utf-8")


def test_a_curve_claims_no_more_than_the_answer(tentative, jump):
    assert ef.plot.phases(tentative)[1].get_title() == "Slope 2 (tentative)"
    curve = ef.plot.phases(jump)[1]
    assert "Slope" not in curve.get_title()
    assert [line.get_linestyle() for line in curve.lines] == ["None"]


def test_locked_rhythms_get_the_line_of_their_ratio():
    random = np.random.default_rng(0)
    clock = np.cumsum(random.normal(0.08, 0.04, 3000))
    fast, slow = (
        np.column_stack([np.cos(n * clock), np.sin(n * clock)]) + random.normal(0, 0.03, (3000, 2))
        for n in (3, 2)
    )
    curve = ef.plot.phases(ef.induced_map(fast, slow))[1]
    line = curve.lines[-1].get_xydata()
    both = np.concatenate([dots_on(curve), np.tile(line[~np.isnan(line[:, 0])], (300, 1))])
    assert curve.get_title() == "Locked 3:2"
    assert max(fit(both, 3, up) for up in (2, -2)) > 0.95


def test_what_cannot_be_drawn_is_an_input_error(no_action, doubling):
    for nothing in (no_action, None):
        with pytest.raises(ef.InputError, match="no phases"):
            ef.plot.phases(nothing)
    with pytest.raises(ef.InputError, match="must hold 2 axes"):
        ef.plot.phases(doubling, ax=pyplot.subplots()[1])


def test_the_loops_of_a_flat_torus_are_nearly_straight(cat_map):
    windings = [[(1, 0), (2, 1)], [(0, 1), (1, 1)]]
    for pair, expected in zip(shown_loops(cat_map), windings, strict=True):
        for edges, winding in zip(pair, expected, strict=True):
            steps = (edges[:, 1] - edges[:, 0] + 0.5) % 1 - 0.5
            assert steps.sum(axis=0) == pytest.approx(winding, abs=1e-9)
            assert np.linalg.norm(steps, axis=1).sum() < 1.25 * np.linalg.norm(winding)


def test_the_loops_of_a_torus_in_space_are_short_and_change_places():
    def windings(edges):
        """Round the hole, and round the tube, whose middle has radius 2."""
        flat = edges[..., :2] @ [1, 1j]
        places = np.stack([flat, np.abs(flat) - 2 + 1j * edges[..., 2]], axis=2)
        return np.angle(places[:, 1] / places[:, 0]).sum(axis=0) / (2 * np.pi)

    result = ef.analyze(*ef.datasets.torus_map(2500, matrix=((0, 1), (1, 0)), embedding="r3"))
    for loop, image in shown_loops(result):
        assert sorted(np.abs(windings(loop))) == pytest.approx([0, 1], abs=1e-9)
        assert windings(image) == pytest.approx(windings(loop)[::-1], abs=1e-9)
        # The shortest way round either is a circle of radius 1.
        assert np.linalg.norm(loop[:, 1] - loop[:, 0], axis=1).sum() < 1.3 * 2 * np.pi
