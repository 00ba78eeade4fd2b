"""What a sampled map does to the loops and voids of its data.

Start with `analyze` for pairs (x, f(x)), `analyze_series` for a time series, or `induced_map` for
two data sets, and print the result. `phases` gives the points of a cloud their angles.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from eigenflow._compat import keep_old_names
from eigenflow.errors import DataWarning, InputError
from eigenflow.version import VERSION

if TYPE_CHECKING:
    from eigenflow import datasets, geometry, plot
    from eigenflow.action import Action
    from eigenflow.analysis import Analysis, analyze
    from eigenflow.angles import Phases
    from eigenflow.chain import Chain, Eigencycle
    from eigenflow.clouds import phases
    from eigenflow.comparison import InducedMap, induced_map
    from eigenflow.ensemble import Bootstrap, SlidingWindow, bootstrap, sliding_window
    from eigenflow.entropy import EntropyBound
    from eigenflow.inference.theorem import Inference
    from eigenflow.prepare.series.embedding import delay_embed
    from eigenflow.saving import load, save
    from eigenflow.series import analyze_series, compare_series

__version__ = VERSION

keep_old_names()

__all__ = [
    "Action",
    "Analysis",
    "Bootstrap",
    "Chain",
    "DataWarning",
    "Eigencycle",
    "EntropyBound",
    "InducedMap",
    "Inference",
    "InputError",
    "Phases",
    "SlidingWindow",
    "analyze",
    "analyze_series",
    "bootstrap",
    "compare_series",
    "datasets",
    "delay_embed",
    "geometry",
    "induced_map",
    "load",
    "phases",
    "plot",
    "save",
    "sliding_window",
]

# Loaded on first use, to keep the import quick.
_SUBMODULES = ("datasets", "geometry", "plot", "sklearn")
_HOMES = {
    "action": ("Action",),
    "analysis": ("Analysis", "analyze"),
    "angles": ("Phases",),
    "clouds": ("phases",),
    "chain": ("Chain", "Eigencycle"),
    "comparison": ("InducedMap", "induced_map"),
    "entropy": ("EntropyBound",),
    "inference.theorem": ("Inference",),
    "ensemble": ("Bootstrap", "SlidingWindow", "bootstrap", "sliding_window"),
    "saving": ("load", "save"),
    "series": ("analyze_series", "compare_series"),
    "prepare.series.embedding": ("delay_embed",),
}


def __getattr__(name: str) -> Any:
    if name in _SUBMODULES:
        return import_module(f"eigenflow.{name}")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"eigenflow.{home}"), name)
    raise AttributeError(f"module 'eigenflow' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
