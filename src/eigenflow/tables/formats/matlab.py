"""MATLAB files, through SciPy, and version 7.3 through h5py.

A field of a struct is named by its path, as in `trial.angle`. The elements of a cell array or a
struct array are trials.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from eigenflow.tables.formats.hdf5 import is_stored_here, own_members
from eigenflow.tables.formats.isolation import isolated
from eigenflow.tables.formats.variables import Variable, held, read_variables
from eigenflow.tables.limits import MB, MOST_EXPANSION, check_size
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.roles import is_time_name
from eigenflow.tables.source import Source
from eigenflow.tables.table import Grid

Found = Iterator[tuple[str, Variable]]
_SUBJECT = "the MATLAB file"
_NUMERIC_CLASSES = ("double", "single", "int", "uint", "logical")
_TEXT = Variable(kind="U")
_OBJECT = Variable(fault="a table, a function or another MATLAB object")
_MEMORY = 500 * MB
_DEEPEST = 16
_SAVE_PART = "save a part of it"


def is_matlab(source: Source) -> bool:
    # Version 4 has no signature, while Octave and others write text under the same suffix.
    signed = source.head.startswith(b"MATLAB") and b"MAT-file" in source.head[:24]
    return signed or (source.suffix == ".mat" and 0 in source.head[:4])


def read_matlab(source: Source, options: ReadOptions) -> Grid:
    excess = (
        f"it needs more memory than the limit of {_MEMORY // MB} MB plus {MOST_EXPANSION} times "
        "its size; save what is wanted by itself, or with save(..., '-v7.3')"
    )
    memory = _MEMORY + MOST_EXPANSION * source.size, excess
    return isolated(_read_classic, source, options, _SUBJECT, memory)


def read_7_3(source: Source, options: ReadOptions) -> Grid:
    return isolated(_read_7_3, source, options, _SUBJECT)


def _read_classic(source: Source, options: ReadOptions) -> Grid:
    from scipy.io import loadmat, whosmat

    def load(name: str) -> Any:
        return loadmat(source.rewound(), variable_names=[name])[name]

    def load_matrix(name: str, shape: tuple[int, ...]) -> Any:
        check_size(math.prod(shape), 1, f"the array {name}", _SAVE_PART)
        return load(name)

    try:
        contents = whosmat(source.rewound())
    except TypeError:  # it cannot list an object, such as a table
        loaded = loadmat(source.rewound()).items()
        found = (_classic(name, value) for name, value in loaded if not name.startswith("__"))
        return read_variables({name: v for each in found for name, v in each}, options)
    wanted = {
        word.strip().partition(".")[0].lower() for word in (options.variable or "").split(",")
    }
    among_contents = wanted <= {name.lower() for name, _, _ in contents}
    catalogue: dict[str, Variable] = {}
    for name, shape, declared in contents:
        if name.startswith("__"):
            continue
        if declared.startswith(_NUMERIC_CLASSES):
            catalogue[name] = Variable(
                shape, "f", partial(_dense, partial(load_matrix, name, shape))
            )
        elif among_contents and name.lower() not in wanted and not is_time_name(name):
            catalogue[name] = Variable(shape, "U")  # only its name is needed
        else:
            catalogue.update(_classic(name, load(name)))
    return read_variables(catalogue, options)


def _dense(load: Any) -> Any:
    matrix = load()
    if isinstance(matrix, np.ndarray):
        return matrix
    check_size(math.prod(matrix.shape), 1, "the sparse matrix", _SAVE_PART)
    return matrix.toarray()


def _classic(name: str, value: Any) -> Found:
    if hasattr(value, "toarray"):
        yield name, Variable(value.shape, value.dtype.kind, partial(_dense, lambda: value))
    elif type(value) is not np.ndarray:
        # Older versions of SciPy call every object "None", and keep its name in a field.
        named = name == "None" and "s0" in (value.dtype.names or ())
        yield value["s0"][0].decode() if named else name, _OBJECT
    elif value.dtype.names:
        for field in value.dtype.names:
            yield from _gathered(_classic(f"{name}.{field}", v) for v in value[field].ravel("F"))
    elif value.dtype.kind == "O":
        yield from _gathered(_classic(name, element) for element in value.ravel("F"))
    else:
        yield name, _TEXT if value.dtype.kind in "SU" else held(value)


def _gathered(elements: Iterable[Found]) -> Found:
    """What the elements of a cell or struct array hold under each name, as one variable."""
    by_name: dict[str, list[Variable]] = {}
    for element in elements:
        for name, variable in element:
            by_name.setdefault(name, []).append(variable)
    for name, parts in by_name.items():
        filled = [part for part in parts if 0 not in part.shape]
        if len(parts) == 1 or not filled:
            yield name, parts[0]
        elif all(part.kind == "U" for part in filled):
            yield name, _TEXT
        elif any(part.fault or part.kind == "U" for part in filled):
            yield name, Variable(fault="an array of cells that are not all numbers")
        elif all(math.prod(part.shape) == 1 and not part.trials for part in filled):
            yield name, Variable((len(parts),), "f", partial(_scalars, parts), gathered=True)
        else:
            trials = [trial for part in filled for trial in part.trials or [part]]
            yield name, Variable(trials=trials, gathered=True)


def _scalars(parts: list[Variable]) -> Any:
    return np.array([np.nan if 0 in part.shape else part.fetch()[...].item() for part in parts])


def _read_7_3(source: Source, options: ReadOptions) -> Grid:
    import h5py

    with h5py.File(source.rewound(), "r") as file:
        # Names with # are MATLAB's bookkeeping.
        found = (_stored(name, member) for name, member in own_members(file) if name[0] != "#")
        return read_variables({name: v for each in found for name, v in each}, options)


def _stored(name: str, member: Any, depth: int = 0) -> Found:
    declared = member.attrs.get("MATLAB_class", b"")
    declared = declared.decode() if isinstance(declared, bytes) else declared
    is_group = hasattr(member, "keys")
    if depth > _DEEPEST or not (is_group or is_stored_here(member)):
        yield name, _OBJECT
    elif member.attrs.get("MATLAB_empty", 0):
        yield name, Variable((0, 0))
    elif is_group and declared == "struct":
        for field, inner in own_members(member):
            yield from _stored(f"{name}.{field}", inner, depth + 1)
    elif is_group:
        sparse = "MATLAB_sparse" in member.attrs
        yield name, replace(_OBJECT, fault="a sparse matrix") if sparse else _OBJECT
    elif member.dtype.kind == "O" and declared in ("cell", ""):
        check_size(member.size, 1, f"the array {name}", _SAVE_PART)
        elements = (member.file[reference] for reference in member[()].ravel())
        yield from _gathered(_stored(name, element, depth + 1) for element in elements)
    elif declared.startswith(_NUMERIC_CLASSES):
        yield name, Variable(member.shape[::-1], "f", partial(_ColumnsFirst, member))
    else:
        yield name, _TEXT if declared == "char" else _OBJECT


@dataclass(frozen=True)
class _ColumnsFirst:
    """A data set of MATLAB's, with its axes as MATLAB shows them."""

    stored: Any

    def __getitem__(self, index: Any) -> Any:
        array = np.asarray(self.stored[index[::-1] if isinstance(index, tuple) else index]).T
        return array["real"] + 1j * array["imag"] if array.dtype.names else array
