"""MATLAB files, decoded in a process of their own.

SciPy's reader can crash the interpreter on a damaged file, and no `except` catches that.
"""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from eigenflow.errors import InputError
from eigenflow.tables.formats.arrays import load_archive, read_variables
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.table import Grid

_DECODER = Path(__file__).with_name("matlab_decoder.py")
_SECONDS, _SECONDS_PER_BYTE = 60, 1e-6


def read_matlab(content: bytes, options: ReadOptions) -> Grid:
    options.allow("a .mat file", "variable", "transpose")
    hdf5 = content.startswith(b"MATLAB 7.3")
    if hdf5 and find_spec("h5py") is None:
        raise InputError(
            "a MATLAB 7.3 file needs h5py; run 'pip install h5py', or save it with save(..., '-v7')"
        )
    # -P keeps the decoder's neighbours from shadowing installed modules.
    command = [sys.executable, "-P", str(_DECODER), "hdf5" if hdf5 else "classic"]
    limit = _SECONDS + _SECONDS_PER_BYTE * len(content)
    try:
        result = subprocess.run(command, input=content, capture_output=True, timeout=limit)
    except subprocess.TimeoutExpired:
        cause = "decoding did not end"
    else:
        if result.returncode == 0:
            return read_variables(load_archive(result.stdout), options)
        complaint = result.stderr.decode(errors="replace").strip()
        cause = complaint.rpartition("\n")[2] or "decoding crashed"
    raise InputError(f"the MATLAB file is cut short or damaged ({cause}); save or copy it again")
