"""NumPy's files, .npy and .npz."""

import math
import zipfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import IO, Any

import numpy as np

from eigenflow.tables.formats.packing import zip_members
from eigenflow.tables.formats.variables import Variable, grid_of, read_variables
from eigenflow.tables.limits import MB, check_bytes, check_size
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.source import Source, blaming
from eigenflow.tables.table import Grid

# NumPy's own limit is passed by a record array of some 500 fields.
_LONGEST_HEADER = 2 * MB


def is_npz(source: Source) -> bool:
    return any(member.filename.endswith(".npy") for member in zip_members(source))


def read_npy(source: Source, options: ReadOptions) -> Grid:
    def fetch() -> Any:
        if source.path is None:
            return _load(source.rewound())
        return np.lib.format.open_memmap(source.path, "r", max_header_size=_LONGEST_HEADER)

    with blaming("the array"):
        return grid_of({"": _listed(source.rewound(), source.size, fetch)}, options)


def read_npz(source: Source, options: ReadOptions) -> Grid:
    def fetch(member: zipfile.ZipInfo) -> Any:
        # A member is unpacked whole, whichever rows are wanted.
        subject = f"the array {member.filename.removesuffix('.npy')}"
        check_bytes(member.file_size, subject)
        check_size(member.file_size // 8, 1, subject, "save it as .npy, and give --rows")
        with archive.open(member) as stream:
            return _load(stream)

    catalogue = {}
    with blaming("the archive"), zipfile.ZipFile(source.rewound()) as archive:
        for member in archive.infolist():
            if member.filename.endswith(".npy"):
                with archive.open(member) as stream:
                    variable = _listed(stream, member.file_size, partial(fetch, member))
                catalogue[member.filename.removesuffix(".npy")] = variable
        if len(catalogue) > 1:
            pickled = "pickled Python objects, which are never loaded"
            for name in [name for name, variable in catalogue.items() if variable.kind == "O"]:
                catalogue[name] = replace(catalogue[name], fault=pickled)
        return read_variables(catalogue, options)


def _listed(stream: IO[bytes], size: int, fetch: Callable[[], Any]) -> Variable:
    """From its header, after checking that the bytes which it promises are there."""
    old = np.lib.format.read_magic(stream) == (1, 0)
    read = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
    shape, _, dtype = read(stream, max_header_size=_LONGEST_HEADER)
    if dtype.hasobject:
        return Variable(shape, "O")
    if math.prod(shape) * max(dtype.itemsize, 1) > size - stream.tell():
        raise ValueError(f"too few bytes for its shape {shape}")
    return Variable(shape, dtype.kind, fetch)


def _load(stream: IO[bytes]) -> Any:
    return np.lib.format.read_array(stream, allow_pickle=False, max_header_size=_LONGEST_HEADER)
