"""Where along a recording the action changes."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eigenflow.action import Action, handed_out
from eigenflow.arrays import Integers
from eigenflow.ensemble.runs import MAX_RUNS, Ensemble, Plan, check_pairs, make_plan, run_on_subsets
from eigenflow.ensemble.summaries import windows_paragraph
from eigenflow.errors import InputError
from eigenflow.machine import Progress
from eigenflow.options import Denoise, whole_number
from eigenflow.prepare.series.pairs import prepared_pairs
from eigenflow.result import warned
from eigenflow.sample.origin import Origin, has_returns
from eigenflow.sample.pairs import Pairs
from eigenflow.views.text.record import action_record
from eigenflow.views.text.short import Paragraph


def sliding_window(
    series: ArrayLike,
    window: int,
    *,
    stride: int | None = None,
    delays: Sequence[int] | None = None,
    step: int = 1,
    n_jobs: int | None = None,
    dims: int | Iterable[int] = (1,),
    prime: int = 1009,
    method: str = "delaunay-cech",
    denoise: Denoise = "auto",
    trim: float = 0.0,
    seed: int = 0,
    max_radius: float | None = None,
    landmarks: int | None = None,
    count: int | None = None,
    scale: float | None = None,
    progress: Progress | None = None,
    **preparation: Any,
) -> "SlidingWindow":
    """Find the action in each of many windows along a time series.

    Parameters
    ----------
    series, delays, step, **preparation
        As for `analyze_series`. The series is prepared, and its delays chosen, once for all.
    window : int
        The number of samples in a window. A pair counts if all of its samples lie inside.
    stride : int, optional
        The samples from the start of one window to the next; half a window by default. A last
        window ends with the series, so that no sample at its end is left out.
    n_jobs : int, optional
        As for `bootstrap`.
    count, scale : optional
        As for `Analysis.action`.
    dims, prime, method, denoise, trim, seed, max_radius, landmarks, progress
        As for `analyze`.

    Returns
    -------
    SlidingWindow

    Examples
    --------
    An oscillation that stops after 400 samples:

    >>> series = np.sin(0.3 * np.arange(800)) * (np.arange(800) < 400)
    >>> windows = sliding_window(series, 200, stride=200, delays=(0, 5))
    >>> windows.starts[windows.changes()].tolist()
    [400]
    """
    plan = make_plan(**locals())
    pairs = prepared_pairs(series, delays, step, fixed_delays=delays is not None, **preparation)
    return warned(_slide(pairs, window, stride, plan))


def sliding_window_pairs(
    pairs: Pairs, window: int, stride: int | None = None, **shared: Any
) -> "SlidingWindow":
    """`sliding_window` on prepared pairs. `shared` are the arguments of `make_plan`."""
    return _slide(pairs, window, stride, make_plan(**shared))


class SlidingWindow(Ensemble):
    """The result of `sliding_window`. Printing it tells the stretches with one action.

    Attributes
    ----------
    starts, stops : int arrays
        Window k is the samples from `starts[k]` up to, but without, `stops[k]`.
    options, notes, warnings, version
        As for an `Analysis`.
    """

    def __init__(
        self,
        pairs: Pairs,
        plan: Plan,
        doubts: tuple[str, ...],
        starts: Integers,
        window: int,
        actions: list[dict[int, Action | None]],
    ) -> None:
        super().__init__(pairs, plan, doubts)
        # Under the names that pickles of the first release have.
        self.__dict__.update(starts=starts, stops=starts + window)
        self._actions = actions

    @property
    def starts(self) -> Integers:
        return np.array(self.__dict__["starts"])

    @property
    def stops(self) -> Integers:
        return np.array(self.__dict__["stops"])

    def actions(self, dim: int | None = None) -> list[Action | None]:
        """The action in each window, or None. Its rows are those of the whole series.

        Parameters
        ----------
        dim : int, optional

        Returns
        -------
        list of Action or None
        """
        dim = self.options.dim(dim)
        return [(action := actions[dim]) and handed_out(action) for actions in self._actions]

    def changes(self, dim: int | None = None) -> Integers:
        """The numbers of the windows whose action differs from that of the window before.

        Actions differ if their eigenvalues or Jordan blocks do, or if just one is None.

        Parameters
        ----------
        dim : int, optional

        Returns
        -------
        int array
        """
        kinds = [action and (action.charpoly, action.jordan_blocks) for action in self.actions(dim)]
        changed = [k for k in range(1, len(kinds)) if kinds[k] != kinds[k - 1]]
        return np.array(changed, dtype=np.int64)

    def _paragraphs(self) -> list[Paragraph]:
        return [
            windows_paragraph(
                dim,
                self.starts,
                self.stops,
                self.actions(dim),
                self.changes(dim).tolist(),
            )
            for dim in self.options.dims
        ]

    def _own_record(self) -> dict[str, Any]:
        dims = self.options.dims
        windows = [
            {"start": start, "stop": stop, "actions": [action_record(a) for a in actions if a]}
            for start, stop, *actions in zip(
                self.starts, self.stops, *map(self.actions, dims), strict=True
            )
        ]
        changes = [
            {"dim": dim, "window": k, "start": self.starts[k]}
            for dim in dims
            for k in self.changes(dim)
        ]
        return {"kind": "sliding window", "windows": windows, "changes": changes}


def _slide(pairs: Pairs, window: int, stride: int | None, plan: Plan) -> SlidingWindow:
    length, (reach, later_rows) = len(pairs.cloud), _reach(pairs.origin)
    window = whole_number("window", window, 1)
    if window > length:
        raise InputError(f"window is {window}, and the series has {length} samples; give fewer.")
    if window <= reach:
        raise InputError(
            f"window is {window}, and one pair already spans {reach + 1} samples; give a window "
            "that holds a few cycles of the signal."
        )
    starts = _starts(length, window, stride)
    doubts = check_pairs(pairs, plan)
    bounds = np.searchsorted(pairs.rows, np.column_stack([starts, starts + window - reach]))
    subsets = (pairs.rows[first : max(first, last - later_rows)] for first, last in bounds)
    actions: list[dict[int, Action | None]] = []
    for found in run_on_subsets(pairs, subsets, plan, handed_out):
        actions.append(found)
        plan.machine.begin(f"window {len(actions)} of {len(starts)}")
    return SlidingWindow(pairs, plan, doubts, starts, window, actions)


def _reach(origin: Origin) -> tuple[int, int]:
    """How far beyond a row its pair reads: so many samples after so many further usable rows."""
    span, step = max(origin.get("delays", [0])), origin.get("step", 0)
    if not has_returns(origin):
        return span + step, 0
    # The step counts crossings or forcing periods, which fall between two samples.
    return span + 1, step


def _starts(length: int, window: int, stride: int | None) -> Integers:
    stride = max(1, window // 2) if stride is None else whole_number("stride", stride, 1)
    last = length - window
    if last // stride >= MAX_RUNS:
        raise InputError(f"That is more than {MAX_RUNS:,} windows; give a longer stride.")
    return np.array([*range(0, last, stride), last], dtype=np.int64)
