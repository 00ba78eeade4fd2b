"""Telling the format of a file from its bytes."""

from dataclasses import replace

from eigenflow.errors import InputError
from eigenflow.tables.formats.arrays import read_npy, read_npz
from eigenflow.tables.formats.matlab import read_matlab
from eigenflow.tables.formats.off import is_off, read_off
from eigenflow.tables.formats.workbook import read_workbook
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.table import Grid
from eigenflow.tables.text.decoding import decode_lines
from eigenflow.tables.text.grid import TABLE_OPTIONS, read_text

_UNPACK = "compressed; unpack it first"
_FOREIGN = {
    b"\x1f\x8b": _UNPACK,
    b"BZh9": _UNPACK,
    b"\xfd7zXZ": _UNPACK,
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as plain .xlsx or CSV",
    b"\x89HDF": "HDF5; export the dataset as .npy or CSV",
    b"PAR1\x15": "Parquet; export it as CSV",
    b"%PDF": "a PDF; export the table as CSV",
    **{
        bytes([0x80, protocol]): "a pickle, which is never loaded; save it as .npy or CSV"
        for protocol in range(2, 6)
    },
}


def read_grid(content: bytes, suffix: str, options: ReadOptions) -> Grid:
    """The suffix only settles what the content leaves open, so piped files read as well."""
    if not content:
        raise InputError("there is nothing to read: it is empty; save or copy it again")
    if content.startswith(b"\x93NUMPY"):
        return read_npy(content, options)
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_zip(content, options)
    # Version 4 has no signature, while Octave and others write text under the same suffix.
    signed = content.startswith(b"MATLAB") and b"MAT-file" in content[:24]
    if signed or (suffix == ".mat" and 0 in content[:4]):
        return read_matlab(content, options)
    for signature, description in _FOREIGN.items():
        if content.startswith(signature):
            raise InputError(f"the file is {description}")
    lines, remarks = decode_lines(content, options.encoding)
    if suffix == ".off" or is_off(lines):
        return read_off(lines, options)
    options.allow("a text file", "delimiter", "encoding", *TABLE_OPTIONS)
    grid = read_text(lines, options)
    return replace(grid, remarks=grid.remarks + remarks)


def _read_zip(content: bytes, options: ReadOptions) -> Grid:
    # Member names stand uncompressed in an archive, even in a damaged one.
    if b"xl/workbook" in content or b"[Content_Types].xml" in content:
        return read_workbook(content, options)
    if b".npy" in content:
        return read_npz(content, options)
    raise InputError(
        "the file is a zip archive but neither .xlsx nor .npz; unpack it, or save it as one of them"
    )
