"""How closely the phases follow angles that are known."""

import numpy as np

import eigenflow as ef
from known_phases import WITH_ANGLES, following, open_sample
from phases.peer import dreimac_phases, noisy_circle, peer_name
from section import Section

SEEDS = range(3)


def accuracy(section: Section) -> None:
    circles = [noisy_circle(10_000, seed) for seed in SEEDS]
    ways = {
        "eigenflow": lambda points: ef.phases(points).source,
        peer_name(): dreimac_phases,
        "the polar angle, which is the best possible": _polar,
    }
    scores = {
        name: np.array([following(way(points), angles) for points, angles in circles])
        for name, way in ways.items()
    }
    section.table(
        ["10,000 points on a circle, noise 0.2", *(f"seed {seed}" for seed in SEEDS)],
        [[name, *(f"{score:.4f}" for score in own)] for name, own in scores.items()],
    )
    ours, theirs, _ = scores.values()
    section.check("eigenflow is at least as close as DREiMac on each", bool((ours >= theirs).all()))

    rows, worst = [], 1.0
    for name in WITH_ANGLES:
        points, images, angles = open_sample(name, 0)
        found = ef.analyze(points, images).phases()
        score = 0.0 if found is None else following(found.source, angles)
        rows.append([name, f"{len(points):,} × {points.shape[1]}", angles.shape[1], f"{score:.3f}"])
        worst = min(worst, score)
    section.table(["Sample", "Rows × columns", "Loops", "Resultant"], rows)
    section.check("every sample reaches 0.9", worst >= 0.9)


def _polar(points: np.ndarray) -> np.ndarray:
    return np.arctan2(points[:, 1:], points[:, :1])
