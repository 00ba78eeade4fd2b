"""Matplotlib pictures of a result.

Each function draws on `ax`, or on a new pyplot figure, and returns the axes. `overview` puts the
main pictures on one figure, and `save_overview` writes that without a display.

Examples
--------
>>> import eigenflow as ef
>>> result = ef.analyze(*ef.datasets.circle_map(degree=2))
>>> left, right = ef.plot.cycle_and_image(result)
>>> right.get_title()
'Its image: 2 × the loop'
"""

from eigenflow.plot.angles import phases
from eigenflow.plot.bars import barcode, diagram, persistence
from eigenflow.plot.cycles import chain, cycle_and_image
from eigenflow.plot.ensembles import bootstrap, sliding_window
from eigenflow.plot.overviews import overview, save_overview
from eigenflow.plot.steps import flow
from eigenflow.plot.trust import blocking_rows, shift

__all__ = [
    "barcode",
    "blocking_rows",
    "bootstrap",
    "chain",
    "cycle_and_image",
    "diagram",
    "flow",
    "overview",
    "persistence",
    "phases",
    "save_overview",
    "shift",
    "sliding_window",
]
