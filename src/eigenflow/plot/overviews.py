"""The main pictures of a result on one figure."""

import os
from typing import Any

from matplotlib.figure import Figure

from eigenflow.angles import Phases, data_of
from eigenflow.ensemble import Bootstrap, SlidingWindow
from eigenflow.errors import InputError
from eigenflow.options import check_choice
from eigenflow.plot.canvas import PANEL, new_figure
from eigenflow.plot.ensembles import bootstrap, sliding_window
from eigenflow.plot.sheets import fill_sheets, phases_sheet, result_sheets
from eigenflow.result import Result, findings_of
from eigenflow.storage.writing import as_path, atomic_write

FORMATS = ("png", "svg", "pdf")

Subject = Result | Phases | SlidingWindow | Bootstrap


def overview(result: Subject, **choices: Any) -> Figure:
    """The answer in words above the main pictures, on a new pyplot figure.

    Each dimension gets the cycles of its action with their images, and loops their phases. Beside
    these stand the diagrams, and any rows that block confirmation.

    Parameters
    ----------
    result : Analysis, InducedMap, Phases, SlidingWindow or Bootstrap
    **choices
        `count`, `scale`, `target_count` and `target_scale` choose the classes as for `action`, and
        `shift` the eigenspace diagram. Only an Analysis and an InducedMap take them.

    Returns
    -------
    Figure
    """
    return _filled(new_figure(PANEL, PANEL), result, choices)


def save_overview(result: Subject, path: str | os.PathLike[str], **choices: Any) -> None:
    """Write `overview` to a file. It needs no display, and leaves pyplot and its backend alone.

    Parameters
    ----------
    result : Analysis, InducedMap, Phases, SlidingWindow or Bootstrap
    path : str or path
        It ends in .png, .svg or .pdf.
    **choices
        As for `overview`.
    """
    kind = as_path(path).suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(
            f"Cannot tell the format of {os.fspath(path)!r}; end the name in .png, .svg or .pdf."
        )
    with atomic_write(path) as file:
        _filled(Figure(), result, choices).savefig(file, format=kind, dpi=110)


def _filled(figure: Figure, result: Subject, choices: dict[str, Any]) -> Figure:
    figure.set_layout_engine("constrained", h_pad=0.08, w_pad=0.08)
    if not isinstance(result, Bootstrap | SlidingWindow | Phases):
        choice = check_choice(**{name: value for name, value in choices.items() if name != "shift"})
        fill_sheets(figure, result_sheets(findings_of(result, choice), choice, choices))
        return figure
    if choices:
        made = "phases are found" if isinstance(result, Phases) else "runs are made"
        raise InputError(f"Give {next(iter(choices))} when the {made}, not to the plot.")
    if isinstance(result, Phases):
        fill_sheets(figure, [phases_sheet(data_of(result))])
        return figure
    dims = result.options.dims
    figure.set_size_inches(2 * PANEL, 0.8 * PANEL * len(dims))
    for dim, part in zip(dims, figure.subfigures(len(dims), 1, squeeze=False)[:, 0], strict=True):
        if isinstance(result, Bootstrap):
            bootstrap(result, dim=dim, ax=part.add_subplot())
        else:
            sliding_window(result, dim=dim, ax=part.add_subplot())
    return figure
