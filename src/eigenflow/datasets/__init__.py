"""Seeded samples of maps whose action is known, and one measured record.

Each map comes as ``(points, images)``, ready for `eigenflow.analyze`.
"""

from eigenflow.datasets.instruments import measured, tuned_cells
from eigenflow.datasets.maps import circle_map, figure_eight, logistic_map, sphere_map, torus_map
from eigenflow.datasets.records import mauna_loa

__all__ = [
    "circle_map",
    "figure_eight",
    "logistic_map",
    "mauna_loa",
    "measured",
    "sphere_map",
    "torus_map",
    "tuned_cells",
]
