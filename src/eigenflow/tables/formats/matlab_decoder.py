"""A script that turns a .mat file on standard input into a .npz file on standard output.

It keeps numeric arrays, and names those inside a struct by their path, as in `trial.angle`.
"""

import io
import sys
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import numpy as np

Variables = Iterator[tuple[str, Any]]
_NUMERIC_CLASSES = (b"double", b"single", b"int", b"uint", b"logical")


def _classic_variables(name: str, value: Any) -> Variables:
    if not isinstance(value, np.ndarray):
        return
    if value.dtype.kind in "biufc":
        yield name, value
    elif value.dtype.names and value.size == 1 and type(value) is np.ndarray:
        for field in value.dtype.names:
            yield from _classic_variables(f"{name}.{field}", value[field].item())


def _hdf5_variables(group: Any, prefix: str = "") -> Variables:
    for name in group:
        # Names with # are MATLAB's bookkeeping; only plain members stay within the file.
        if name.startswith("#") or type(group.get(name, getlink=True)).__name__ != "HardLink":
            continue
        member = group[name]
        declared = member.attrs.get("MATLAB_class", b"")
        declared = declared.encode() if isinstance(declared, str) else declared
        if declared == b"struct" and hasattr(member, "keys"):
            yield from _hdf5_variables(member, f"{prefix}{name}.")
        elif declared.startswith(_NUMERIC_CLASSES) and hasattr(member, "dtype"):
            if member.attrs.get("MATLAB_empty", 0) or member.external:
                continue
            array = np.asarray(member).T  # MATLAB stores columns first
            yield prefix + name, array["real"] + 1j * array["imag"] if array.dtype.names else array


def _variables(stream: io.BytesIO, hdf5: bool) -> Variables:
    if hdf5:
        import h5py

        with h5py.File(stream) as file:
            yield from _hdf5_variables(file)
    else:
        from scipy.io import loadmat

        for name, value in loadmat(stream).items():
            if not name.startswith("__"):
                yield from _classic_variables(name, value)


def main() -> None:
    warnings.simplefilter("ignore")
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for name, array in _variables(io.BytesIO(sys.stdin.buffer.read()), sys.argv[1] == "hdf5"):
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)
    sys.stdout.buffer.write(output.getbuffer())


if __name__ == "__main__":
    main()
