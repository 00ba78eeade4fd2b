"""A result into a file, and out of it again."""

import io
import json
import os
import zipfile
import zlib
from typing import BinaryIO

from eigenflow.errors import InputError
from eigenflow.machine import memory_budget, use_machine
from eigenflow.options import whole_number
from eigenflow.pipeline.outcome import Outcome
from eigenflow.storage.archive import HEADER, Archive, write_archive
from eigenflow.storage.packing import FORMAT, pack
from eigenflow.storage.unpacking import unpack
from eigenflow.storage.writing import as_path, atomic_write

_ZIP_SIGNATURE = b"PK\x03\x04"
# What zipfile, json, NumPy and the checks of `unpack` raise on bytes that were altered.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ArithmeticError,
    EOFError,
    LookupError,
    OSError,
    RuntimeError,
    TypeError,
    ValueError,
)


def write_result(outcome: Outcome, path: str | os.PathLike[str]) -> None:
    with atomic_write(path) as file:
        write_archive(file, *pack(outcome))


def read_result(path: str | os.PathLike[str]) -> Outcome:
    location = as_path(path)
    name = repr(str(location))
    try:
        with location.open("rb") as file:
            return _restore(file if file.seekable() else io.BytesIO(file.read()), name)
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror}; check the path.") from None


def to_bytes(outcome: Outcome) -> bytes:
    file = io.BytesIO()
    write_archive(file, *pack(outcome))
    return file.getvalue()


def from_bytes(content: bytes) -> Outcome:
    return _restore(io.BytesIO(content), "The pickled result")


def _restore(file: BinaryIO, name: str) -> Outcome:
    foreign = InputError(
        f"{name} is not a saved result; load reads only what save (--save) wrote. "
        "Data go to analyze, analyze_series or induced_map."
    )
    if file.read(len(_ZIP_SIGNATURE)) != _ZIP_SIGNATURE:
        raise foreign
    try:
        members = zipfile.ZipFile(file)
    except _DAMAGE:
        raise _damaged(name, "it is cut short, or its index is unreadable") from None
    if HEADER not in members.namelist():
        raise foreign
    size = sum(member.file_size for member in members.infolist())
    with members, memory_budget(f"Loading {name}", size, "Use a larger machine."):
        try:
            header = json.loads(members.read(HEADER))
            number = whole_number("format", header["format"], 1)
            if number <= FORMAT:
                return unpack(header, Archive(members), use_machine())
        except KeyError as error:
            raise _damaged(name, f"{error} is missing") from None
        except _DAMAGE as error:
            raise _damaged(name, str(error).rstrip(".")) from None
    raise InputError(
        f"{name} has format {number}, and this release reads formats up to {FORMAT}; "
        "upgrade eigenflow."
    )


def _damaged(name: str, fault: str) -> InputError:
    return InputError(f"{name} is damaged ({fault:.100}); copy it again, or repeat the analysis.")
