"""What is drawn winds as the known map does. Turns are counted on the lines of the picture."""

import numpy as np
import pytest
from matplotlib import pyplot
from mpl_toolkits.mplot3d.proj3d import proj_transform
from scipy.spatial.distance import cdist, pdist

import eigenflow as ef
from eigenflow.result import findings_of
from eigenflow.views.scene.chains import draw_chain, line_of
from eigenflow.views.scene.frame import Frame
from eigenflow.views.scene.sides import side_frame


def steps_of(line):
    """(m, 2, k): the segments of a line with breaks."""
    segments = np.stack([line[:-1], line[1:]], axis=1)
    return segments[~np.isnan(segments).any(axis=(1, 2))]


def turns(line):
    start, end = (steps_of(line)[..., :2] @ [1, 1j]).T
    return np.angle(end / start).sum() / (2 * np.pi)


def route_on(ax):
    line = max((line for line in ax.lines if line.get_linestyle() == "-"), key=lambda a: a.zorder)
    return np.column_stack(line.get_data_3d()) if ax.name == "3d" else line.get_xydata()


def arrow_senses(ax):
    """For each arrowhead, 1 if it points anticlockwise round the origin, else -1."""
    heads = np.array([path.vertices[:3] for path in ax.collections[0].get_paths()]) @ [1, 1j]
    return np.sign(np.angle(heads[:, 0] / heads[:, 1:].mean(axis=1)))


@pytest.mark.parametrize("degree", [2, -2, 3, 5])
def test_an_image_is_one_line_that_goes_round_as_often_as_the_degree(degree):
    result = ef.analyze(*ef.datasets.circle_map(900, degree=degree, noise=0.02))
    left, right = ef.plot.cycle_and_image(result)
    sense = np.sign(arrow_senses(left).sum())
    assert turns(route_on(right)) == pytest.approx(degree * sense)
    assert (arrow_senses(right) == np.sign(degree) * sense).all()
    assert right.get_title() == f"Its image: {degree} × the loop".replace("-", "−")


def test_passes_over_the_same_edges_are_drawn_apart():
    circle = np.exp(2j * np.pi * np.arange(64) / 64)
    result = ef.analyze(np.column_stack([circle.real, circle.imag]), 2 * np.arange(64) % 64)
    route = route_on(ef.plot.cycle_and_image(result)[1]) @ [1, 1j]
    angles = np.abs(np.unwrap(np.angle(route)) - np.angle(route[0]))
    first = np.linspace(0, 2 * np.pi, 100)
    inner, outer = (np.interp(first + lap, angles, np.abs(route)) for lap in (0, 2 * np.pi))
    assert np.median(np.abs(inner - outer)) > 0.15


def test_a_single_pass_is_drawn_on_its_own_edges(doubling):
    cycle = doubling.action().cycles[0]
    drawing = draw_chain(side_frame(findings_of(doubling).sample, "source"), cycle, 4000)
    assert drawing.route is None
    drawn = np.concatenate([steps_of(line) for line in drawing.lines.values()])
    assert sorted(drawn.tolist()) == sorted(doubling.points[cycle.simplices].tolist())


def test_a_periodic_line_is_a_circle():
    phases = np.random.default_rng(0).random(150)
    result = ef.analyze(phases, 3 * phases % 1, period=1)
    assert turns(route_on(ef.plot.cycle_and_image(result)[1])) == pytest.approx(3)


def test_a_comparison_draws_each_side_in_its_own_space(comparison):
    left, right = ef.plot.cycle_and_image(comparison)
    assert (left.name, right.name) == ("rectilinear", "3d")
    assert abs(turns(route_on(right))) == pytest.approx(2)


def test_a_projection_keeps_the_winding():
    result = ef.analyze(*ef.datasets.circle_map(120, dimension=5, noise=0.03))
    right = ef.plot.cycle_and_image(result)[1]
    assert right.get_xlabel() == "principal axis 1"
    assert abs(turns(route_on(right))) == pytest.approx(2)


def test_a_distance_matrix_of_plane_points_is_drawn_with_those_distances():
    points, images = ef.datasets.circle_map(70, noise=0.03)
    result = ef.analyze(cdist(points, points), cdist(images, points).argmin(1), method="rips")
    left, right = ef.plot.cycle_and_image(result)
    assert pdist(left.lines[0].get_xydata()) == pytest.approx(pdist(points))
    assert abs(turns(route_on(right))) == pytest.approx(2)


@pytest.mark.parametrize("periods", [(1.0, 2.5), (1.0, 0.0), (1.0, 1.0, 3.0)])
def test_wrapped_edges_stay_in_the_period_and_keep_their_displacement(periods):
    periods, random = np.array(periods), np.random.default_rng(0)
    frame = Frame(np.zeros((1, len(periods))), np.arange(1), periods, ("",) * len(periods))
    for segment in random.uniform(-4, 4, (30, 2, len(periods))):
        pieces = steps_of(line_of(frame, segment[None]))
        wrapped = pieces[..., periods > 0] / periods[periods > 0]
        assert (np.abs(wrapped - 0.5) <= 0.5 + 1e-12).all()
        steps = pieces[:, 1] - pieces[:, 0]
        assert steps.sum(axis=0) == pytest.approx(segment[1] - segment[0])
        assert np.linalg.norm(steps, axis=1).sum() == pytest.approx(np.linalg.norm(steps.sum(0)))


def test_offsets_decide_the_way_round_the_torus(cat_map):
    chain = ef.Chain([[5, 5]], offsets=[[[0, 0], [2, -1]]])
    pieces = steps_of(
        draw_chain(side_frame(findings_of(cat_map).sample, "source"), chain, 100).lines[1]
    )
    assert (pieces[:, 1] - pieces[:, 0]).sum(axis=0) == pytest.approx([2, -1])


def test_on_the_rolled_torus_a_chain_goes_round_the_hole_as_its_offsets_say(cat_map):
    chain = ef.Chain([[5, 5]], offsets=[[[0, 0], [2, 1]]])
    ax = ef.plot.chain(cat_map, chain, embed=True)
    assert turns(route_on(ax)) == pytest.approx(2)


@pytest.mark.parametrize(("kind", "flips"), [("longitude", False), ("antipodal", True)])
def test_a_void_and_its_image_face_as_the_degree_says(kind, flips):
    result = ef.analyze(*ef.datasets.sphere_map(250, kind=kind), dims=2)
    facings = [ax.get_legend().get_title().get_text() for ax in ef.plot.cycle_and_image(result)]
    assert set(facings) <= {"facing outward", "facing inward"}
    assert (facings[0] != facings[1]) == flips


def test_triangles_of_the_flat_torus_cover_the_whole_square():
    points, images = ef.datasets.torus_map(400, matrix=((2, 0), (0, 1)))
    right = ef.plot.cycle_and_image(ef.analyze(points, images, period=1, dims=2))[1]
    # The centres of a grid's cells, none of which is a vertex.
    probes = (np.indices((20, 20)).T.reshape(-1, 1, 1, 2) + 0.5) / 20 @ [1, 1j]
    corners = np.array([path.vertices[:4] for path in right.collections[0].get_paths()]) @ [1, 1j]
    sides = np.sign(np.angle((corners[:, 1:] - probes) / (corners[:, :-1] - probes)))
    cover = (np.abs(sides.sum(axis=2)) == 3).sum(axis=1)
    assert (cover == 1).all()
    assert [text.get_text() for text in right.get_legend().texts] == ["counted twice"]


def test_a_torus_in_space_fills_its_panel():
    points, _ = ef.datasets.torus_map(300, embedding="r3")
    ax = ef.plot.chain(ef.analyze(points, points, denoise=False), [[0, 1]])
    ax.figure.canvas.draw()
    pixels = ax.transData.transform(np.column_stack(proj_transform(*points.T, ax.get_proj())[:2]))
    assert all(ax.bbox.contains(*pixel) for pixel in pixels)
    assert np.ptp(pixels[:, 0]) > 0.8 * ax.bbox.width


def test_a_zero_cycle_has_a_filled_and_a_hollow_end(doubling):
    ax = ef.plot.chain(doubling, ef.Chain([[3], [9]], [1, -1]))
    dots = {line.get_markerfacecolor() == "white": line.get_xydata() for line in ax.lines[1:]}
    assert np.array_equal(dots[False], doubling.points[[3]])
    assert np.array_equal(dots[True], doubling.points[[9]])


def test_a_long_cycle_is_simplified_and_still_goes_round_twice():
    circle = np.exp(2j * np.pi * np.arange(50_000) / 50_000)
    rows = np.arange(len(circle))
    frame = Frame(np.column_stack([circle.real, circle.imag]), rows, np.zeros(2), ("x", "y"))
    twice = ef.Chain(np.column_stack([rows, np.roll(rows, -1)]), np.full(len(rows), 2))
    drawing = draw_chain(frame, twice, 500)
    assert len(steps_of(drawing.lines[2])) <= 500
    assert turns(drawing.route) == pytest.approx(2)
    assert "simplified from 50,000 simplices" in drawing.remarks


def test_modulo_two_a_cycle_has_no_arrows():
    result = ef.analyze(*ef.datasets.circle_map(degree=3, noise=0.03), prime=2)
    left, right = ef.plot.cycle_and_image(result, result.eigencycle(1))
    assert len(left.lines) > 1 and not left.collections and not right.collections


def test_the_flow_ends_on_the_delaunay_edges_of_the_kite():
    kite = np.array([[-2, 0], [2, 0], [0, 1], [0, -1.0]])
    axes = pyplot.subplots(1, 2)[1]
    first, last = ef.plot.flow(ef.geometry.DelaunayCech(kite), [[0, 1]], ax=axes)
    assert first is axes[0] and last.get_title() == "Step 1, at rest"
    assert steps_of(first.lines[-1].get_xydata()).tolist() == [kite[:2].tolist()]
    assert first.lines[-1].get_linestyle() == "--"
    lengths = np.linalg.norm(np.diff(steps_of(route_on(last)), axis=1), axis=2)
    assert lengths.ravel() == pytest.approx([5**0.5] * 2)
