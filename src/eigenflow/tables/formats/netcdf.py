"""NetCDF, through netCDF4, which unpacks the values and masks the missing ones."""

import mmap
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.formats.isolation import isolated
from eigenflow.tables.formats.variables import Variable, read_variables
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.source import Source
from eigenflow.tables.stored_times import stated_time, states_time, time_at_stated_rate
from eigenflow.tables.table import Grid, Time


def is_classic(source: Source) -> bool:
    return re.match(rb"CDF[\x01\x02\x05]", source.head) is not None


def read_classic(source: Source, options: ReadOptions) -> Grid:
    return isolated(read_netcdf, source, options, "the NetCDF file")


def read_netcdf(source: Source, options: ReadOptions) -> Grid:
    try:
        import netCDF4
    except ImportError:
        raise InputError("NetCDF needs netCDF4; run: pip install 'eigenflow[formats]'") from None

    content = mmap.mmap(source.stream.fileno(), 0, access=mmap.ACCESS_READ)
    with netCDF4.Dataset("memory", memory=content) as file:
        return read_variables(_catalogue(dict(_variables(file))), options)


def _catalogue(variables: dict[str, Any]) -> dict[str, Variable]:
    bounds = {
        vars(each).get(key) for each in variables.values() for key in ("bounds", "climatology")
    }
    labels = {n for each in variables.values() for n in str(vars(each).get("coordinates")).split()}
    described = {name for each in variables.values() for name in each.dimensions} | bounds | labels
    catalogue = {}
    for path, variable in variables.items():
        clock, axis = _clock(variable)
        is_plain = (
            isinstance(variable.dtype, np.dtype) and "VL" not in type(variable.datatype).__name__
        )
        catalogue[path] = Variable(
            variable.shape,
            variable.dtype.kind if is_plain else "U",
            partial(lambda variable: variable, variable),
            clock=partial(_time, variable, clock),
            minor=variable.name in described or (clock is None and _is_time(variable)),
            rows_axis=axis,
            unit=str(vars(variable).get("units", "")),
        )
    return catalogue


def _variables(group: Any) -> Iterator[tuple[str, Any]]:
    for name, variable in group.variables.items():
        yield f"{group.path}/{name}".lstrip("/"), variable
    for inner in group.groups.values():
        yield from _variables(inner)


def _is_time(variable: Any) -> bool:
    if variable.ndim != 1 or getattr(variable.dtype, "kind", "U") not in "iuf":
        return False
    if not states_time(variable.name, vars(variable)):
        return False
    # One that was never written tells no time, and one called t may be a temperature.
    steps = np.diff(np.ma.compressed(variable[:1000]).astype(np.float64))
    fewer, more = sorted((np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)))
    return bool(more > 4 * fewer)


def _clock(variable: Any) -> tuple[Any, int | None]:
    """The variable that times this one, and the axis that is time, as far as they are known."""
    group, clocks = variable.group(), []
    while group is not None:
        clocks += [
            each
            for each in group.variables.values()
            if each is not variable and each.ndim == 1 and each.dimensions[0] in variable.dimensions
            if _is_time(each)
        ]
        group = group.parent
    if clocks:
        clock = max(clocks, key=lambda each: (each.name in each.dimensions, len(each)))
        return clock, variable.dimensions.index(clock.dimensions[0])
    named = (k for k, name in enumerate(variable.dimensions) if states_time(name, {}))
    return None, next(named, None)


def _time(variable: Any, clock: Any, part: slice) -> Time | None:
    if clock is None:
        group = variable.group()
        scalars = {name: each[...] for name, each in group.variables.items() if each.size == 1}
        holders = [vars(variable), vars(group), scalars, vars(group.parent or group)]
        return time_at_stated_rate(holders, part)
    if len(clock) < part.stop:
        return None
    times = np.ma.filled(clock[part].astype(np.float64), np.nan)
    return stated_time(times, clock.name, vars(clock))
