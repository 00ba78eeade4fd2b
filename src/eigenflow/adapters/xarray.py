"""The arrays and data sets of xarray. The names of their dimensions say what is time and trial."""

import math
import re
from itertools import product
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.dates import SECONDS_PER_DAY
from eigenflow.tables.frames import object_column
from eigenflow.tables.labelled import as_index, labelled_grid
from eigenflow.tables.limits import check_size
from eigenflow.tables.phrases import listed
from eigenflow.tables.roles import is_trial_name
from eigenflow.tables.stored_times import stated_time, states_time
from eigenflow.tables.table import Grid, Heading, Time, stored_time
from eigenflow.tables.vectors import vector_column

_ROWS = re.compile(r"(?:sample|frame|step|obs|observation|row|point|record|bin)s?")
_CHANNELS = re.compile(r"(?:chan|channel|sensor|electrode|neuron|unit|roi|gene|feature|variable)s?")
_TRIALS = re.compile(
    r"(?:epoch|segment|condition|batch|rep|repeat|repetition|member|reali[sz]ation)s?"
)


def read_array(array: Any) -> Grid:
    name = "" if array.name is None else str(array.name)
    return _grid(array, {name: array}, dict(array.coords))


def read_set(data: Any) -> Grid:
    bounds = {each.attrs.get("bounds") for each in data.variables.values()}
    arrays = {
        str(name): array
        for name, array in data.data_vars.items()
        if array.dtype.kind in "biufc" and array.ndim and name not in bounds
    }
    return _grid(data, arrays, {name: data[name] for name in data.variables})


def _grid(whole: Any, arrays: dict[str, Any], described: dict[Any, Any]) -> Grid:
    """`described` are the variables among which the time and other labels of the rows may be."""
    dims = list(dict.fromkeys(dim for array in arrays.values() for dim in array.dims))
    if not dims:
        raise InputError("it holds no array of numbers; pass one with a row for each sample")
    trial_dims = [dim for dim in dims if _counts_trials(str(dim).lower())]
    clock, along = _time_axis(whole, described, [d for d in dims if d not in trial_dims] or dims)
    # Without a time, a trial is a row like any other.
    if clock is None and len(dims) == 2 and trial_dims and not _is_named_for_rows(along):
        along = trial_dims[0]
    rows = {dim: whole.sizes[dim] for dim in (*(d for d in trial_dims if d != along), along)}
    kept = {
        name: array
        for name, array in arrays.items()
        if along in array.dims and (clock is None or name != clock.name or len(arrays) == 1)
    }
    count = math.prod(rows.values())
    names = [each for name, array in kept.items() for each in _names(name, array, rows)]
    if not count or not names:
        raise InputError("it is empty; pass at least one row and column")
    check_size(count, len(names), "it", "select a part of it")

    def by_row(array: Any) -> Any:
        own = {dim: size for dim, size in array.sizes.items() if dim not in rows}
        if getattr(array.dtype, "tz", None):  # xarray would hand these dates out as integers
            array = type(array)(np.asarray(array.data, "datetime64[us]"), dims=array.dims)
        return np.asarray(array.variable.set_dims(rows | own).values).reshape(count, -1)

    skipped = [name for name in arrays if name not in kept and along not in arrays[name].dims]
    remarks = [f"the rows run along {listed(list(rows))}"] * (len(dims) > 1)
    remarks += [f"skipped {listed(skipped)}, without that dimension"] * bool(skipped)
    return labelled_grid(
        np.hstack([by_row(array) for array in kept.values()]),
        names,
        None if clock is None else _time(clock, by_row(clock)[:, 0]),
        np.arange(count) // rows[along] if len(rows) > 1 else None,
        labels={
            str(name): by_row(each)[:, 0]
            for name, each in described.items()
            if name not in kept and each.dims and set(each.dims) <= set(rows)
        },
        unit=next(iter(kept.values())).attrs.get("units"),
        remarks=remarks,
    )


def _counts_trials(dim: str) -> bool:
    return is_trial_name(dim.removesuffix("s")) or _TRIALS.fullmatch(dim) is not None


def _is_named_for_rows(dim: Any) -> bool:
    return states_time(str(dim), {}) or _ROWS.fullmatch(str(dim).lower()) is not None


def _time_axis(whole: Any, described: dict[Any, Any], dims: list[Any]) -> tuple[Any, Any]:
    """The variable that gives the time, or None; and the dimension along which the rows run."""
    clocks = [
        (each, own[0])
        for name, each in described.items()
        if len(own := [dim for dim in each.dims if dim in dims]) == 1 and _is_time(name, each)
    ]
    named = [dim for dim in dims if states_time(str(dim), {})]
    if clocks := [pair for pair in clocks if pair[1] in named] if named else clocks:
        return max(clocks, key=lambda pair: (whole.sizes[pair[1]], pair[0].name == pair[1]))
    named += filter(_is_named_for_rows, dims)
    return None, (named or [d for d in dims if not _CHANNELS.fullmatch(str(d).lower())] or dims)[0]


def _is_time(name: Any, variable: Any) -> bool:
    kind = variable.dtype.kind
    if kind in "OU" and variable.size:
        first = variable.values.flat[0]
        is_date = states_time(str(name), {}) and object_column([first]).kind in ("date", "clock")
        return is_date or hasattr(first, "calendar")
    if kind not in "iuf" or not states_time(str(name), variable.attrs):
        return kind in "Mm"
    # A variable that is only called t may be a temperature.
    return name in variable.dims or bool(np.mean(np.diff(variable.values.ravel()) >= 0) > 0.9)


def _time(clock: Any, values: Any) -> Time:
    name, first = f"variable {clock.name}", values[0]
    if hasattr(first, "calendar"):  # of a model, in which a year may have 360 days
        start = first.replace(year=1970, month=1, day=1, hour=0, minute=0, second=0, microsecond=0)
        days = [(date - start).total_seconds() / SECONDS_PER_DAY for date in values]
        return as_index(stored_time(days, name, "days"))
    if (kind := values.dtype.kind) in "OUMm":
        column = vector_column(0, Heading(), values) if kind in "Mm" else object_column(values)
        if column.fault:
            raise InputError(f"its {clock.name} cannot be read: {column.fault}")
        unit = "days" if column.kind == "date" else "seconds"
        return as_index(stored_time(column.values, name, unit))
    return as_index(stated_time(values, str(clock.name), clock.attrs))


def _names(name: str, array: Any, rows: dict[Any, int]) -> list[str]:
    own = [dim for dim in array.dims if dim not in rows]
    check_size(1, math.prod(array.sizes[dim] for dim in own), "it", "select a part of it")
    labels = (
        map(str, array[dim].values)
        if array[dim].dtype.kind in "OU"
        else (f"{dim} {label}" for label in array[dim].values)
        for dim in own
    )
    return [" ".join(filter(None, (name, *each))) for each in product(*map(list, labels))]
