"""HDF5 through h5py, and with it NWB and NetCDF-4. A data set is named by its path."""

import math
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
from eigenflow.tables.table import Grid, Time, stored_time, time_at_rate

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_RATE = re.compile(r"(?:sampl(?:e|ing)_?|frame_?)?(?:rate|freq(?:uency)?)(?:_?hz)?|fs|sfreq|fps|sr")
_NOT_A_RATE = ("freq", "frequency")  # which may be that of a stimulus
_TIMES = ("timestamps", "time", "times", "t")
_NWB_METADATA = ("general/", "specifications/", "file_create_date")


def is_hdf5(source: Source) -> bool:
    # A block of the user's own may come first.
    places = (0, *(512 << power for power in range(7)))
    return any(source.head.startswith(_SIGNATURE, place) for place in places)


def read_hdf5(source: Source, options: ReadOptions) -> Grid:
    return isolated(_read, source, options, "the HDF5 file")


def own_members(group: Any) -> Iterator[tuple[str, Any]]:
    """A link could lead to another file, and no other file is ever opened."""
    for name in group:
        if type(group.get(name, getlink=True)).__name__ == "HardLink":
            yield name, group[name]


def is_stored_here(dataset: Any) -> bool:
    return hasattr(dataset, "shape") and not (dataset.external or dataset.is_virtual)


def _read(source: Source, options: ReadOptions) -> Grid:
    import h5py

    catalogue: dict[str, Variable] = {}

    def visit(path: str, member: Any) -> None:
        if isinstance(member, h5py.Dataset):
            catalogue[path] = _listed(path, member, nwb)
        elif "pandas_type" in member.attrs:
            raise InputError("it is a store of pandas; save the frame with to_parquet or to_csv")

    with h5py.File(source.rewound(), "r") as file:
        nwb = "nwb_version" in file.attrs
        file.visititems(visit)
        return read_variables(catalogue, options)


def _listed(path: str, dataset: Any, nwb: bool) -> Variable:
    if not is_stored_here(dataset):
        return Variable(fault="stored in another file")
    shape, kind = tuple(dataset.shape or ()), dataset.dtype.kind
    leaf = path.rpartition("/")[2]
    minor = nwb and (leaf != "data" or path.startswith(_NWB_METADATA))
    if leaf in _TIMES and len(shape) == 1:
        others = (member for name, member in own_members(dataset.parent) if name != leaf)
        minor = any(
            getattr(member, "shape", None) and member.shape[0] == shape[0] for member in others
        )
    return Variable(
        shape,
        "U" if kind == "O" else kind,
        partial(_Calibrated, dataset),
        clock=partial(_time, dataset),
        minor=minor,
    )


class _Calibrated:
    """A data set in its physical units, by the conventions of NWB and of NetCDF."""

    def __init__(self, dataset: Any) -> None:
        self.dataset = dataset

    def __getitem__(self, index: Any) -> Any:
        values, attributes = self.dataset[index], self.dataset.attrs
        if values.dtype.kind not in "iuf":
            return values
        for name in ("_FillValue", "missing_value"):
            if (code := _number(attributes.get(name))) is not None:
                values = np.where(values == code, np.nan, values)
        for factor, offset in (("conversion", "offset"), ("scale_factor", "add_offset")):
            if scale := _number(attributes.get(factor)):
                values = values.astype(np.float64) * scale + (_number(attributes.get(offset)) or 0)
        each = _siblings(self.dataset).get("channel_conversion")
        if each is not None and each.shape == values.shape[1:]:
            values = values * each[()]
        return values


def _siblings(dataset: Any) -> dict[str, Any]:
    members = dict(own_members(dataset.parent))
    # NWB shares times between series by a link within the file.
    link = dataset.parent.get("timestamps", getlink=True)
    if type(link).__name__ == "SoftLink":
        target = dataset.file if link.path.startswith("/") else dataset.parent
        for step in filter(None, link.path.split("/")):
            target = dict(own_members(target)).get(step, {})
        members["timestamps"] = target
    return {
        name: each for name, each in members.items() if is_stored_here(each) and each != dataset
    }


def _number(value: Any) -> float | None:
    if np.size(value) != 1 or np.asarray(value).dtype.kind not in "iuf":
        return None
    return float(np.asarray(value).item())


def _time(dataset: Any, part: slice) -> Time | None:
    siblings = _siblings(dataset)
    for name in _TIMES:
        times = siblings.get(name)
        fits = times is not None and times.ndim == 1 and times.dtype.kind in "iuf"
        if fits and len(siblings[name]) in dataset.shape and len(siblings[name]) >= part.stop:
            stated = siblings[name].attrs.get("unit") in ("seconds", b"seconds")
            return stored_time(
                siblings[name][part], f"data set {name}", "seconds" if stated else None
            )
    start, holders = 0.0, [dataset.attrs]
    if "starting_time" in siblings:
        start = _number(siblings["starting_time"][()]) or 0.0
        holders.append(siblings["starting_time"].attrs)
    scalars = {name: each[()] for name, each in siblings.items() if each.size == 1}
    for holder in (*holders, dataset.parent.attrs, scalars, dataset.file.attrs):
        for name in holder:
            key = name.lower().replace(" ", "_")
            named = _RATE.fullmatch(key) and key not in _NOT_A_RATE
            if named and 0 < (rate := _number(holder[name]) or 0) < math.inf:
                return time_at_rate(rate, part, start)
    return None
