"""Containers of named arrays: which to read, and how they become columns.

A container is first listed, and only the rows and arrays that are wanted are then read.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.limits import check_size
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.phrases import counted, listed
from eigenflow.tables.roles import is_time_name
from eigenflow.tables.table import Grid, Time, stored_time
from eigenflow.tables.vectors import Array, Vectors, named_vectors, vector_column

_FEWER_ROWS = "take a part of it with --rows"
_MOST_OFFERED = 20


@dataclass(frozen=True)
class Variable:
    """An array, or one array for each trial, or something that `fault` says cannot be read."""

    shape: tuple[int, ...] = ()
    kind: str = "f"  # of its dtype
    fetch: Callable[[], Any] = list  # gives what can be sliced like an array
    trials: Sequence["Variable"] = ()
    fault: str = ""
    clock: Callable[[slice], Time | None] | None = None  # the time that is stored for these rows
    gathered: bool = False  # from the elements of a cell or struct array
    minor: bool = False  # it describes another variable, or the file
    rows_axis: int | None = None  # where the container says which axis is time
    unit: str = ""
    title: str = ""  # for its columns, if its name is a long path
    spikes: Callable[[float | None], Grid] | None = None  # counts them, in bins of that width

    @property
    def is_candidate(self) -> bool:
        filled = bool(self.trials) or math.prod(self.shape) > 1
        return filled and self.kind not in "OSU" and not self.fault and not self.minor

    def describe(self, name: str) -> str:
        if self.spikes:
            return f"{name} (spike times)"
        size = (
            "(text)"
            if self.kind in "SU"
            else f"({counted(len(self.trials), 'trial')})"
            if self.trials
            else self.shape
        )
        return f"{name} (not readable: {self.fault})" if self.fault else f"{name} {size}"


Catalogue = Mapping[str, Variable]


def held(array: Array) -> Variable:
    return Variable(array.shape, array.dtype.kind, lambda: array)


def read_variables(catalogue: Catalogue, options: ReadOptions) -> Grid:
    """Read the variables that --variable names, side by side, or else the only one."""
    if not catalogue:
        raise InputError("the file holds no arrays of numbers; save a plain numeric matrix")
    units = [name for name, variable in catalogue.items() if variable.spikes]
    if options.bin_width is not None and not units:
        raise InputError("--bin-width is for spike times, and the file has none; leave it out")
    if options.variable is None:
        names = [_default_spikes(catalogue, units, options) or _default(catalogue)]
    else:
        words = [options.variable] if options.variable in catalogue else options.variable.split(",")
        names = [name for word in words for name in _named(word.strip(), catalogue)]
    chosen = {name: catalogue[name] for name in names}
    for name, variable in chosen.items():
        if variable.fault:
            raise InputError(
                f"{name} is {variable.fault}, which cannot be read; save its numbers as a matrix"
            )
    if any(variable.spikes for variable in chosen.values()):
        grid, timer = _grid_of_spikes(chosen, options), None
    elif any(variable.trials for variable in chosen.values()):
        grid, timer = _grid_of_trials(chosen, catalogue, options)
    else:
        grid, timer = grid_of(chosen, options), None
    others = {n: v for n, v in catalogue.items() if n not in (*names, timer) and not v.minor}
    skipped = [name for name, variable in others.items() if not variable.fault]
    faulty = [f"{name} ({variable.fault})" for name, variable in others.items() if variable.fault]
    remarks = (f"skipped {listed(skipped, 4)} (--variable)",) * bool(skipped)
    remarks += (f"cannot read {listed(faulty, _MOST_OFFERED)}",) * bool(faulty)
    part = f"variable {listed(names)}"
    return replace(grid, part=part, remarks=grid.remarks + remarks, has_spikes=bool(units))


def _default_spikes(catalogue: Catalogue, units: list[str], options: ReadOptions) -> str | None:
    """The units table, unless the file's only series would do as well."""
    shapes = [variable.shape for variable in catalogue.values() if variable.is_candidate]
    is_cloud = len(shapes) == 1 and math.prod(shapes[0][1:]) > 1
    wanted = not shapes or (options.population and not is_cloud)
    return units[0] if wanted and len(units) == 1 else None


def _grid_of_spikes(chosen: Catalogue, options: ReadOptions) -> Grid:
    variable, *others = chosen.values()
    if others or not variable.spikes or options.transpose:
        raise InputError(
            "spike times have no rows, to transpose or to stand beside others; name the units "
            "table alone, or compare it with --target-variable"
        )
    grid = variable.spikes(options.bin_width)
    part = options.row_slice(len(grid.lines))
    assert grid.time is not None
    return replace(
        grid,
        columns=tuple(replace(column, values=column.values[part]) for column in grid.columns),
        lines=grid.lines[part],
        time=stored_time(grid.time.values[part], grid.time.column.name, grid.time.unit),
        trials=None if grid.trials is None else grid.trials[part],
    )


def _offer(catalogue: Catalogue) -> str:
    ranked = sorted(catalogue, key=lambda name: not catalogue[name].is_candidate)
    shown = [name for name in ranked if not catalogue[name].minor] or ranked
    return listed([catalogue[name].describe(name) for name in shown], _MOST_OFFERED)


def _leaf(name: str) -> str:
    return name.replace("/", ".").rpartition(".")[2]


def _default(catalogue: Catalogue) -> str:
    if len(catalogue) == 1:
        return next(iter(catalogue))
    names = [name for name, variable in catalogue.items() if variable.is_candidate]
    if any(variable.trials or variable.fault for variable in catalogue.values()):
        # What a time belongs to is wanted, and not the time alone.
        names = [name for name in names if not is_time_name(_leaf(name))]
    plain = [name for name in names if not catalogue[name].gathered]
    sizes = {math.prod(trial.shape) for name in names for trial in catalogue[name].trials}
    # Cells beside one matrix tend to describe it, unless it is as long as one of them.
    if len(plain) == 1 and not any(n % math.prod(catalogue[plain[0]].shape) == 0 for n in sizes):
        names = plain
    if len(names) != 1:
        raise InputError(f"choose with --variable among {_offer(catalogue)}")
    return names[0]


def _named(wanted: str, catalogue: Catalogue) -> list[str]:
    """A whole name or path, or else the end of one. A group stands for its `data`."""
    table = wanted.strip("/").removesuffix("spike_times").rstrip("/").casefold()
    units = [n for n, v in catalogue.items() if v.spikes and table in ("", n.casefold())]
    if wanted in catalogue or (units and wanted):
        return units[:1] or [wanted]
    key = wanted.strip("/").casefold()
    tests: tuple[Callable[[str], bool], ...] = (
        lambda name: name in (key, f"{key}/data"),
        lambda name: name.endswith((f"/{key}", f".{key}", f"/{key}/data")),
        lambda name: name.startswith(f"{key}/"),
    )
    for test in tests:
        found = [name for name in catalogue if test(name.casefold())]
        found = [name for name in found if catalogue[name].is_candidate] or found
        if len(found) == 1:
            return found
        if found:
            among = _offer({name: catalogue[name] for name in found})
            raise InputError(f"{wanted!r} fits several; give --variable one of {among}")
    raise InputError(
        f"there is no variable {wanted!r}; --variable takes one of {_offer(catalogue)}"
    )


def grid_of(chosen: Catalogue, options: ReadOptions) -> Grid:
    turned = bool(options.transpose)
    sizes = [_size(name, variable, turned) for name, variable in chosen.items()]
    count = _common_length([rows for rows, _ in sizes])
    part = options.row_slice(count)
    check_size(part.stop - part.start, sum(width for _, width in sizes), "the array", _FEWER_ROWS)
    vectors = [pair for item in chosen.items() for pair in _read(*item, turned, part)]
    clocks = (variable.clock(part) for variable in chosen.values() if variable.clock)
    time, unit = next(filter(None, clocks), None), next(iter(chosen.values())).unit
    return replace(_grid(vectors, part, count), time=time, unit=unit if len(chosen) == 1 else "")


def _grid(vectors: Vectors, part: slice, count: int) -> Grid:
    columns = [vector_column(i + 1, *pair) for i, pair in enumerate(vectors)]
    remarks = ("there are more columns than rows (--transpose)",) * (len(columns) > count)
    return Grid(tuple(columns), np.arange(part.start, part.stop) + 1, remarks=remarks)


def _common_length(lengths: Sequence[int]) -> int:
    if len(distinct := sorted(set(lengths))) > 1:
        raise InputError(
            f"the variables have {listed(distinct)} rows; give --variable ones of equal length"
        )
    return distinct[0]


def _long_axes(variable: Variable, turned: bool) -> list[int]:
    """That of the rows first. MATLAB saves a series as 1 by n."""
    axes = [axis for axis, length in enumerate(variable.shape) if length != 1] or [0]
    if turned or variable.rows_axis not in axes:
        return axes[::-1] if turned else axes
    return sorted(axes, key=lambda axis: axis != variable.rows_axis)


def _size(name: str, variable: Variable, turned: bool) -> tuple[int, int]:
    subject, shape = f"the array {name}".strip(), variable.shape
    if variable.kind == "O":
        raise InputError(
            f"{subject} holds pickled Python objects, which are never loaded; "
            "save it with dtype=float"
        )
    if variable.kind == "U" and not shape:
        raise InputError(f"{subject} holds text; choose numbers with --variable")
    if not shape or 0 in shape:
        raise InputError(f"{subject} has shape {shape}, so no rows; save one row per sample")
    axes = _long_axes(variable, turned)
    if len(axes) > 2:
        raise InputError(f"{subject} has shape {shape}; save a slice of it with one row per sample")
    return shape[axes[0]], math.prod(shape) // shape[axes[0]]


def _read(name: str, variable: Variable, turned: bool, part: slice = slice(None)) -> Vectors:
    axes = _long_axes(variable, turned)
    index = [slice(None) if axis in axes else 0 for axis in range(len(variable.shape))]
    index[axes[0]] = part
    array = np.asanyarray(variable.fetch()[tuple(index)])
    return named_vectors(variable.title or name, array if axes == sorted(axes) else array.T)


def _grid_of_trials(
    chosen: Catalogue, catalogue: Catalogue, options: ReadOptions
) -> tuple[Grid, str | None]:
    """The trials one after the other, and the name of the variable that times them, if one does."""
    count = max(len(variable.trials) for variable in chosen.values())
    if any(len(variable.trials) not in (0, count) for variable in chosen.values()):
        raise InputError("the variables differ in their trials; give --variable ones that agree")
    timers = {
        name: [math.prod(each.shape) for each in _each_trial(variable, count)]
        for name, variable in catalogue.items()
        if is_time_name(_leaf(name)) and name not in chosen and variable.is_candidate
    }
    # The trials lie the way in which they have equally many columns, and a time fits them.
    ways = [True] if options.transpose else [False, True]
    sizes = {
        turned: [
            [_size(n, each, turned) for each in _each_trial(v, count)] for n, v in chosen.items()
        ]
        for turned in ways
    }
    ways = [way for way in ways if all(len({w for _, w in each}) == 1 for each in sizes[way])]
    if not ways:
        raise InputError(
            f"the trials of {listed(list(chosen))} differ in their columns; give each the same ones"
        )
    lengths = {way: [rows for rows, _ in sizes[way][0]] for way in ways}
    turned = next((way for way in ways if lengths[way] in timers.values()), ways[0])
    timer = next((name for name, each in timers.items() if each == lengths[turned]), None)
    for trial in zip(*sizes[turned], strict=True):
        _common_length([rows for rows, _ in trial])
    total = sum(lengths[turned])
    check_size(total, sum(each[0][1] for each in sizes[turned]), "the array", "save fewer trials")
    part = options.row_slice(total)

    def joined(name: str) -> Vectors:
        each = [_read(name, trial, turned) for trial in _each_trial(catalogue[name], count)]
        return [
            (same[0][0], np.concatenate([vector for _, vector in same])[part])
            for same in zip(*each, strict=True)
        ]

    grid = _grid([pair for name in chosen for pair in joined(name)], part, total)
    time = None if timer is None else stored_time(joined(timer)[0][1], f"variable {timer}")
    remark = f"its {counted(count, 'trial')} follow each other"
    trials = np.repeat(np.arange(count), lengths[turned])[part]
    return replace(grid, time=time, trials=trials, remarks=(*grid.remarks, remark)), timer


def _each_trial(variable: Variable, count: int) -> Sequence[Variable]:
    """A plain array is shared by all trials."""
    return variable.trials or [variable] * count
