"""Separate against MoveToFront, and both against the local search that the flow uses."""

import time

import numpy as np

import eigenflow as ef
from eigenflow import _core
from paper.edge_flow import random_edges
from section import BLUE, GREEN, RED, Section, new_figure

SIZES = (100, 300, 1000, 3000, 10_000, 30_000)
EDGES = 10_000
SCANNED_POINTS = 30_000_000  # in one batch, as edges times points
KINDS = ("Čech", "Delaunay")
ALGORITHMS = {"Separate": BLUE, "MoveToFront": RED, "local search": GREEN}


def spheres(section: Section) -> None:
    generator = np.random.default_rng(0)
    clouds = [generator.random((n, 2)) for n in SIZES]
    measured = np.array([measure(points, generator) for points in clouds])
    microseconds = measured[:, :, :3] * 1e6
    section.table(
        ["N", *(f"{kind} edge, {name}" for kind in KINDS for name in ALGORITHMS)],
        [
            [f"{n:,}", *(f"{value:,.1f}" for value in row.flat)]
            for n, row in zip(SIZES, microseconds, strict=True)
        ],
    )
    section.name_machine()
    figure = new_figure(9, 3.8)
    axes = figure.subplots(1, 2, sharey=True)
    for ax, kind, panel in zip(axes, KINDS, microseconds.transpose(1, 2, 0), strict=True):
        for (name, colour), values in zip(ALGORITHMS.items(), panel, strict=True):
            ax.loglog(SIZES, values, ".-", color=colour, label=name)
        ax.set(title=f"{kind} edges", xlabel="points")
    axes[0].set_ylabel("microseconds for one edge")
    axes[0].legend(fontsize="small")
    section.picture(figure, "spheres", "The time to decide whether an edge has a separating sphere")
    gains = microseconds[-1, :, 0] / microseconds[-1, :, 1]
    section.say(
        f"At N = {SIZES[-1]:,}, `Separate` takes {gains[0]:.2f} times as long as `MoveToFront` on "
        f"Čech edges, and {gains[1]:.2f} times on Delaunay edges."
    )
    section.check("all three agree on which edges have a sphere", measured[:, :, 3].all())


def measure(points: np.ndarray, generator: np.random.Generator) -> list[tuple]:
    """For each kind of edge: the seconds of each algorithm for one edge, and whether they agree."""
    complex_ = ef.geometry.DelaunayCech(points, n_jobs=1)
    delaunay = generator.choice(complex_.simplices(1), EDGES)
    found = []
    for edges in (random_edges(len(points), EDGES, generator), delaunay):
        start = time.perf_counter()
        has_sphere = complex_.psi(edges) < 0
        local = (time.perf_counter() - start) / EDGES
        batch = edges[: SCANNED_POINTS // len(points)]
        seconds, outcomes = zip(*(scan(points, batch, way) for way in (False, True)), strict=True)
        found.append((*seconds, local, (np.array(outcomes) == has_sphere[: len(batch)]).all()))
    return found


def scan(points: np.ndarray, edges: np.ndarray, move_to_front: bool) -> tuple[float, np.ndarray]:
    """The seconds for one edge of a batch, and which edges have a sphere."""
    start = time.perf_counter()
    separable = _core.separable_edges(points, edges.astype(np.uint32), move_to_front)
    return (time.perf_counter() - start) / len(edges), separable
