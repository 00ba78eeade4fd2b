"""Sound, through SciPy: a column for each channel, with the values as they are stored."""

import struct
import warnings
from dataclasses import replace
from functools import partial
from typing import Any

from eigenflow.errors import InputError
from eigenflow.tables.formats.variables import grid_of, held
from eigenflow.tables.limits import check_bytes
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.source import Source, blaming
from eigenflow.tables.table import Grid, time_at_rate


def is_wav(source: Source) -> bool:
    return source.head.startswith((b"RIFF", b"RIFX", b"RF64")) and source.head[8:12] == b"WAVE"


def read_wav(source: Source, options: ReadOptions) -> Grid:
    with blaming("the WAV file"), warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        rate, samples = _load(source)
        if not rate or not len(samples):
            raise ValueError("it has no samples" if rate else "its rate is 0")
        if spare := _spare_bits(source, samples):
            samples = samples >> spare
    grid = grid_of({"": replace(held(samples), clock=partial(time_at_rate, rate))}, options)
    short = any("EOF" in str(complaint.message) for complaint in complaints)
    remarks = ("the file ends before its header says",) * short
    return replace(grid, place="sample", remarks=grid.remarks + remarks)


def _spare_bits(source: Source, samples: Any) -> int:
    """SciPy fills a sample of 3, 5, 6 or 7 bytes up with zeros at its low end."""
    order = ">" if source.head.startswith(b"RIFX") else "<"
    stream = source.rewound()
    stream.seek(12)
    while (header := struct.unpack(f"{order}4sI", stream.read(8)))[0] != b"fmt ":
        stream.seek(header[1] + header[1] % 2, 1)
    _, channels, _, _, frame = struct.unpack(f"{order}HHIIH", stream.read(14))
    return int(8 * (samples.itemsize - frame // channels)) if samples.dtype.kind == "i" else 0


def _load(source: Source) -> Any:
    from scipy.io import wavfile

    try:
        if source.path is not None:
            return wavfile.read(source.path, mmap=True)
    except ValueError:  # samples of three bytes cannot be mapped, nor a file that is cut short
        pass
    check_bytes(source.size, "the file")
    try:
        return wavfile.read(source.rewound())
    except ValueError as error:
        if "Unknown wave file format" not in str(error):
            raise
        raise InputError("the sound is compressed; save it as PCM or floating-point WAV") from None
