"""The container of a saved result: a zip file of one JSON header and some .npy arrays."""

import io
import json
import zipfile
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from eigenflow.arrays import Floats, Integers
from eigenflow.storage.strict_json import strict_json

HEADER = "eigenflow.json"

Arrays = dict[str, NDArray[Any]]
Shape = tuple[int | None, ...]  # None for any length


def write_archive(file: BinaryIO, header: dict[str, Any], arrays: Arrays) -> None:
    """Members opened by name carry no date, so equal results give equal bytes."""
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        with archive.open(HEADER, "w") as member:
            member.write(json.dumps(strict_json(header), indent=1).encode())
        for name, array in arrays.items():
            stored = _narrowed(array)
            with archive.open(f"{name}.npy", "w", force_zip64=stored.nbytes > 2**30) as member:
                np.save(member, stored, allow_pickle=False)


def within(folder: str, arrays: Arrays) -> Arrays:
    return {f"{folder}/{name}": array for name, array in arrays.items()}


def _narrowed(array: NDArray[Any]) -> NDArray[Any]:
    if array.dtype.kind == "f":
        return np.ascontiguousarray(array, dtype="<f8")
    reach = max(int(array.max(initial=0)), -int(array.min(initial=0)))
    size = next(size for size in (1, 2, 4, 8) if reach < 2 ** (8 * size - 1))
    return np.ascontiguousarray(array, dtype=f"<i{size}")


class Archive:
    """Whatever is not as its reader expects raises ValueError."""

    def __init__(self, members: zipfile.ZipFile, prefix: str = "") -> None:
        self._members = members
        self._prefix = prefix

    def __contains__(self, name: str) -> bool:
        return f"{self._prefix}{name}.npy" in self._members.namelist()

    def folder(self, name: str) -> "Archive":
        return Archive(self._members, f"{self._prefix}{name}/")

    def holds_floats(self, name: str) -> bool:
        return self._read(name).dtype.kind == "f"

    def floats(self, name: str, shape: Shape) -> Floats:
        return self._array(name, "f", shape).astype(np.float64, order="C", copy=False)

    def radii(self, name: str) -> Floats:
        pairs = self.floats(name, (None, 2))
        expect((pairs >= 0).all(), f"{name} holds something other than radii")
        return pairs

    def integers(self, name: str, shape: Shape) -> Integers:
        return self._array(name, "i", shape).astype(np.int64, order="C")

    def indices(self, name: str, shape: Shape, count: int, least: int = 0) -> Integers:
        values = self.integers(name, shape)
        expect(((least <= values) & (values < count)).all(), f"{name} is out of range")
        return values

    def _read(self, name: str) -> NDArray[Any]:
        expect(name in self, f"{name} is missing")
        # Reading a member to its end checks its CRC, before anything in it is believed.
        content = io.BytesIO(self._members.read(f"{self._prefix}{name}.npy"))
        array: NDArray[Any] = np.lib.format.read_array(content, allow_pickle=False)
        return array

    def _array(self, name: str, kind: str, shape: Shape) -> NDArray[Any]:
        array = self._read(name)
        fits = array.ndim == len(shape) and all(
            wanted in (None, length) for wanted, length in zip(shape, array.shape, strict=True)
        )
        expect(fits and array.dtype.kind == kind, f"{name} has the wrong shape or type")
        return array


def expect(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)
