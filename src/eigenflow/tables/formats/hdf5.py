"""HDF5 through h5py, and with it NWB. A data set is named by its path."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.formats import netcdf, nwb
from eigenflow.tables.formats.isolation import isolated
from eigenflow.tables.formats.variables import Variable, read_variables
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.source import Source
from eigenflow.tables.stored_times import (
    attribute_number,
    attribute_text,
    stated_time,
    time_at_stated_rate,
)
from eigenflow.tables.table import Grid, Time

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_TIMES = ("timestamps", "time", "times", "t")
_MOST_LINKS = 8
_NWB_METADATA = ("general/", "specifications/", "file_create_date")
_NETCDF_MARKS = {"_NCProperties", "_nc3_strict", "_Netcdf4Dimid", "_Netcdf4Coordinates"}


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

    with h5py.File(source.rewound(), "r") as file:
        catalogue, is_netcdf = _catalogue(file)
        if is_netcdf:
            with suppress(OSError):  # HDF5 may hold more than NetCDF knows
                return netcdf.read_netcdf(source, options)
        return read_variables(catalogue, options)


def _catalogue(file: Any) -> tuple[dict[str, Variable], bool]:
    """Also whether it is NetCDF with nothing in other files, which netCDF4 would open."""
    import h5py

    links: dict[str, Any] = {}
    file.visititems_links(links.__setitem__)
    catalogue: dict[str, Variable] = {}
    is_nwb, is_whole, marks, seen = "nwb_version" in file.attrs, True, set(file.attrs), set()
    for path, link in links.items():
        member = _inside(file, path)
        is_first = isinstance(link, h5py.HardLink) and member not in seen
        if member is None or (isinstance(member, h5py.Dataset) and not is_stored_here(member)):
            is_whole = False
            catalogue |= {path: Variable(fault="stored in another file")} if is_first else {}
        elif "pandas_type" in member.attrs:
            raise InputError("it is a store of pandas; save the frame with to_parquet or to_csv")
        elif is_first or (is_nwb and path.endswith("/data")):
            marks.update(member.attrs)
            seen.update([member] * is_first)
            if isinstance(member, h5py.Dataset):
                group = file[path.rpartition("/")[0] or "/"]
                catalogue[path] = _listed(path, member, group, is_nwb)
            elif is_nwb and "spike_times" in member and "spike_times_index" in member:
                catalogue[path] = Variable(spikes=partial(nwb.read_units, _data_sets(member)))
    return catalogue, is_whole and bool(marks & _NETCDF_MARKS)


def _inside(group: Any, path: str, links: int = 0) -> Any:
    """The member at a path, through links within the file. None where one leads elsewhere."""
    member = group.file if path.startswith("/") else group
    for step in filter(None, path.split("/")):
        link: Any = member.get(step, getlink=True) if hasattr(member, "get") else None
        if type(link).__name__ == "SoftLink" and links < _MOST_LINKS:
            member = _inside(member, link.path, links + 1)
        else:
            member = member[step] if type(link).__name__ == "HardLink" else None
    return member


def _data_sets(group: Any) -> dict[str, Any]:
    """NWB shares times and data between series by links."""
    members = {name: _inside(group, name) for name in group}
    return {name: each for name, each in members.items() if is_stored_here(each)}


def _listed(path: str, dataset: Any, group: Any, is_nwb: bool) -> Variable:
    shape, kind = tuple(dataset.shape or ()), dataset.dtype.kind
    leaf = path.rpartition("/")[2]
    minor = is_nwb and (leaf != "data" or path.startswith(_NWB_METADATA))
    if leaf in _TIMES and len(shape) == 1:
        others = (member for name, member in own_members(group) if name != leaf)
        minor = any(
            getattr(member, "shape", None) and member.shape[0] == shape[0] for member in others
        )

    def fetch() -> Any:
        each = _data_sets(group).get("channel_conversion") if leaf == "data" else None
        converted = is_nwb or "conversion" in dataset.attrs or each is not None
        return nwb.Converted(dataset, each) if converted else _Unpacked(dataset)

    return Variable(
        shape,
        "U" if kind == "O" else kind,
        fetch,
        clock=partial(_time, dataset, group),
        minor=minor,
        title=path.split("/")[-2] if is_nwb and path.endswith("/data") else "",
        unit=attribute_text(dataset.attrs.get("unit", dataset.attrs.get("units"))),
    )


class _Unpacked:
    """Plain HDF5 often borrows the commonest attributes of NetCDF."""

    def __init__(self, dataset: Any) -> None:
        self.dataset = dataset

    def __getitem__(self, index: Any) -> Any:
        values, attributes = self.dataset[index], self.dataset.attrs
        if values.dtype.kind not in "iuf":
            return values
        fill, missing, scale, offset = (
            attribute_number(attributes.get(name))
            for name in ("_FillValue", "missing_value", "scale_factor", "add_offset")
        )
        absent = np.isin(values, [code for code in (fill, missing) if code is not None])
        if scale or offset:
            values = values.astype(np.float64) * (scale or 1) + (offset or 0)
        return np.ma.array(values, mask=absent)


def _time(dataset: Any, group: Any, part: slice) -> Time | None:
    siblings = {name: each for name, each in _data_sets(group).items() if each != dataset}
    for name in _TIMES:
        times = siblings.get(name)
        if times is None or times.ndim != 1 or times.dtype.kind not in "iuf":
            continue
        if len(times) in dataset.shape and len(times) >= part.stop:
            return stated_time(times[part], name, times.attrs)
    start, holders = 0.0, [dataset.attrs]
    if "starting_time" in siblings:
        start = attribute_number(siblings["starting_time"][()]) or 0.0
        holders.insert(0, siblings["starting_time"].attrs)
    scalars = {name: each[()] for name, each in siblings.items() if each.size == 1}
    return time_at_stated_rate((*holders, group.attrs, scalars, dataset.file.attrs), part, start)
