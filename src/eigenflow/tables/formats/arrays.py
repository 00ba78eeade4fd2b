"""Tables held as arrays: .npy, .npz, and the variables of a .mat file."""

import io
import math
import zipfile
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from eigenflow.errors import InputError
from eigenflow.tables.dates import days_of
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.phrases import listed
from eigenflow.tables.table import Arrays, Column, Grid, Heading

Array = NDArray[np.generic]
_MOST_COLUMNS = 100_000
_OBJECTS: Array = np.empty(0, dtype=object)


def read_npy(content: bytes, options: ReadOptions) -> Grid:
    options.allow("a .npy file", "transpose")
    return _grid({"": _load(content)}, options)


def read_npz(content: bytes, options: ReadOptions) -> Grid:
    options.allow("a .npz file", "variable", "transpose")
    return read_variables(load_archive(content), options)


def load_archive(content: bytes) -> Arrays:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = [name for name in archive.namelist() if name.endswith(".npy")]
            return {name.removesuffix(".npy"): _load(archive.read(name)) for name in names}
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each decompressor has errors of its own
        raise InputError(f"the archive is damaged ({error}); save or copy it again") from None


def _load(content: bytes) -> Array:
    """Load one array, after checking that the bytes which its header promises are there."""
    stream = io.BytesIO(content)
    try:
        old = np.lib.format.read_magic(stream) == (1, 0)
        read = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
        shape, _, dtype = read(stream)
        if dtype.hasobject:
            return _OBJECTS
        if math.prod(shape) * max(dtype.itemsize, 1) > len(content) - stream.tell():
            raise ValueError(f"too few bytes for its shape {shape}")
        stream.seek(0)
        return np.lib.format.read_array(stream, allow_pickle=False)
    except MemoryError:
        raise
    except Exception as error:  # the header is a Python literal, and fails as one
        raise InputError(
            f"the array is cut short or damaged ({error}); save or copy it again"
        ) from None


def read_variables(arrays: Arrays, options: ReadOptions) -> Grid:
    """Read the variables that --variable names, side by side, or else the only array."""
    offer = listed([f"{name} {array.shape}" for name, array in arrays.items()], 20)
    if not arrays:
        raise InputError("the file holds no arrays of numbers; save a plain numeric matrix")
    if options.variable is None:
        names = [
            name
            for name, array in arrays.items()
            if len(arrays) == 1 or (array.size > 1 and array.dtype.kind not in "OSU")
        ]
        if len(names) != 1:
            raise InputError(f"choose with --variable among {offer}")
    else:
        names = [
            _variable_name(word.strip(), arrays, offer) for word in options.variable.split(",")
        ]
    grid = _grid({name: arrays[name] for name in names}, options)
    others = [name for name in arrays if name not in names]
    remarks = (f"skipped {listed(others, 4)} (--variable)",) if others else ()
    return replace(grid, part=f"variable {listed(names)}", remarks=grid.remarks + remarks)


def _variable_name(wanted: str, arrays: Arrays, offer: str) -> str:
    if wanted in arrays:
        return wanted
    matches = [name for name in arrays if name.casefold() == wanted.casefold()]
    if len(matches) != 1:
        raise InputError(f"there is no variable {wanted!r}; --variable takes one of {offer}")
    return matches[0]


def _grid(arrays: Arrays, options: ReadOptions) -> Grid:
    vectors = [pair for item in arrays.items() for pair in _vectors(*item, bool(options.transpose))]
    lengths = sorted({len(vector) for _, vector in vectors})
    if len(lengths) > 1:
        raise InputError(
            f"the variables have {listed(lengths)} rows; give --variable ones of equal length"
        )
    part = options.row_slice(lengths[0])
    columns = [_column(i + 1, name, vector[part]) for i, (name, vector) in enumerate(vectors)]
    wide = len(columns) > lengths[0]
    remarks = ("there are more columns than rows (--transpose)",) if wide else ()
    return Grid(tuple(columns), np.arange(part.start, part.stop) + 1, remarks=remarks)


def _vectors(name: str, array: Array, transpose: bool) -> list[tuple[Heading, Array]]:
    """The columns of an array, or of each field of a record array."""
    subject = f"the array {name}".strip()
    if array.dtype.hasobject:
        raise InputError(
            f"{subject} holds pickled Python objects, which are never loaded; "
            "save it with dtype=float"
        )
    if array.dtype.names:
        fields = [(field, array[field]) for field in array.dtype.names]  # type: ignore[call-overload]
        return [pair for field, values in fields for pair in _vectors(field, values, transpose)]
    if array.dtype.kind == "c":
        raise InputError(f"{subject} is complex; save its real and imaginary parts as two columns")
    if array.size == 0 or array.ndim == 0:
        raise InputError(f"{subject} has shape {array.shape}, so no rows; save one row per sample")
    squeezed = np.atleast_1d(array.squeeze())  # MATLAB saves a series as 1 by n
    if squeezed.ndim > 2:
        raise InputError(
            f"{subject} has shape {array.shape}; save a slice of it with one row per sample"
        )
    if squeezed.ndim == 1:
        return [(Heading(name), squeezed)]
    columns = squeezed if transpose else squeezed.T
    if len(columns) > _MOST_COLUMNS:
        raise InputError(f"{subject} gives {len(columns):,} columns; check --transpose")
    return [(Heading(group=name), column) for column in columns]


def _column(number: int, heading: Heading, vector: Array) -> Column:
    if vector.dtype.kind == "M":
        return Column(number, heading, "date", days_of(vector.astype("datetime64[us]")))
    if vector.dtype.kind not in "biuf":
        return Column(number, heading, "text", np.full(len(vector), np.nan))
    with np.errstate(over="ignore", invalid="ignore"):
        return Column(number, heading, "number", vector.astype(np.float64))
