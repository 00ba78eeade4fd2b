"""Every format, declared once: how it is told, what reads it, and which options it takes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path

from eigenflow.errors import InputError
from eigenflow.tables.formats import (
    arrays,
    edf,
    hdf5,
    matlab,
    meshes,
    netcdf,
    off,
    packing,
    parquet,
    wav,
    workbook,
)
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.source import Source
from eigenflow.tables.table import Grid
from eigenflow.tables.text.grid import read_text_file


@dataclass(frozen=True)
class Format:
    name: str
    suffixes: str
    recognises: Callable[[Source], bool]
    read: Callable[[Source, ReadOptions], Grid]
    options: tuple[str, ...] = ()
    needs: str | None = None  # a library of the extra named formats


def _begins(*signatures: bytes) -> Callable[[Source], bool]:
    return lambda source: source.head.startswith(signatures)


_OF_TABLES = ("decimal", "header", "skip", "date_order", "transpose")
_OF_ARRAYS = ("variable", "transpose")
_TEXT = Format(
    "a text file", "", lambda _: True, read_text_file, ("delimiter", "encoding", *_OF_TABLES)
)
# The first that recognises a file reads it. A suffix only settles what the content leaves open,
# so that piped files read as well.
FORMATS = (
    Format("a .npy file", ".npy", _begins(b"\x93NUMPY"), arrays.read_npy, ("transpose",)),
    Format(
        "a workbook",
        ".xlsx .xlsm .xlsb .xls .ods",
        workbook.is_workbook,
        workbook.read_workbook,
        ("sheet", *_OF_TABLES),
    ),
    Format("a .npz file", ".npz", arrays.is_npz, arrays.read_npz, _OF_ARRAYS),
    Format("a MATLAB 7.3 file", "", _begins(b"MATLAB 7.3"), matlab.read_7_3, _OF_ARRAYS, "h5py"),
    Format("a .mat file", ".mat", matlab.is_matlab, matlab.read_matlab, _OF_ARRAYS),
    Format(
        "an HDF5 file",
        ".h5 .hdf5 .nwb .nc",
        hdf5.is_hdf5,
        hdf5.read_hdf5,
        (*_OF_ARRAYS, "bin_width"),
        "h5py",
    ),
    Format("a NetCDF file", ".cdf", netcdf.is_classic, netcdf.read_classic, _OF_ARRAYS, "netCDF4"),
    Format(
        "a Parquet file",
        ".parquet .pq",
        _begins(b"PAR1\x15"),
        parquet.read_parquet,
        ("date_order", "decimal"),
        "pyarrow",
    ),
    Format("an EDF file", ".edf .bdf", edf.is_edf, edf.read_edf, (), "edfio"),
    Format("a WAV file", ".wav", wav.is_wav, wav.read_wav),
    Format("a PLY file", ".ply", meshes.is_ply, meshes.read_ply),
    Format("an STL file", ".stl", meshes.is_stl, meshes.read_stl),
    Format("an OBJ file", ".obj", meshes.is_obj, meshes.read_obj, ("encoding", "decimal")),
    Format("an OFF file", ".off", off.is_off, off.read_off, ("encoding", "decimal")),
    _TEXT,
)
_UNPACK = "; unpack it first"
_FOREIGN = {
    b"\x28\xb5\x2f\xfd": f"compressed with Zstandard{_UNPACK}",
    b"7z\xbc\xaf": f"a 7z archive{_UNPACK}",
    b"Rar!\x1a": f"a RAR archive{_UNPACK}",
    b"ARROW1\0": "Feather; save it as Parquet or CSV",
    b"%PDF": "a PDF; export the table as CSV",
    **{
        bytes([0x80, protocol]): "a pickle, which is never loaded; save it as .npy or CSV"
        for protocol in range(2, 6)
    },
}
_MOST_LAYERS = 2  # as in .tar.gz


def read_grid(source: Source, options: ReadOptions, layers: int = 0) -> Grid:
    if not source.head:
        raise InputError("there is nothing to read: it is empty; save or copy it again")
    form = next(form for form in FORMATS if form.recognises(source))
    if form is _TEXT and packing.is_packed(source):
        if layers == _MOST_LAYERS:
            raise InputError(f"it is an archive within an archive{_UNPACK}")
        with packing.unpacked(source) as (inner, member):
            grid = read_grid(inner, options, layers + 1)
        return replace(grid, part=", ".join(filter(None, (member, grid.part))))
    for signature, description in _FOREIGN.items():
        if form is _TEXT and source.head.startswith(signature):
            raise InputError(f"the file is {description}")
    if form.needs and find_spec(form.needs) is None:
        raise InputError(f"{form.name} needs {form.needs}; run: pip install 'eigenflow[formats]'")
    options.allow(form.name, *form.options)
    return form.read(source, options)


def options_of(name: str) -> set[str]:
    """The options that a file of this name is likely to take."""
    if name == "-":
        return {option for form in FORMATS for option in form.options}
    suffix = Path(packing.inner_name(name)).suffix.lower()
    return set(next((form for form in FORMATS if suffix in form.suffixes.split()), _TEXT).options)
