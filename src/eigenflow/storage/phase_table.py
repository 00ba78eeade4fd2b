"""The phases of every input row as one CSV table. It holds numbers and fixed words only."""

import os
from collections.abc import Iterator

import numpy as np

from eigenflow.arrays import Floats
from eigenflow.storage.writing import atomic_write

_ROWS_AT_ONCE = 65536


def write_phases(
    source: Floats,
    image: Floats | None,
    path: str | os.PathLike[str],
    timed: Floats | None = None,
    times: Floats | None = None,
) -> None:
    with atomic_write(path) as file:
        for block in table_blocks(source, image, timed, times):
            file.write(block.encode())


def table_blocks(
    source: Floats, image: Floats | None, timed: Floats | None = None, times: Floats | None = None
) -> Iterator[str]:
    """Whole lines, in radians. NaN is spelled as NumPy, pandas, R and MATLAB all read it."""
    given = {"phase": source, "image_phase": image, "timed": timed}
    given["time"] = None if times is None else times[:, None]
    sides = {name: table for name, table in given.items() if table is not None}
    names = [
        name if table.shape[1] == 1 else f"{name}_{column + 1}"
        for name, table in sides.items()
        for column in range(table.shape[1])
    ]
    yield f"row,{','.join(names)}\n"
    # At six decimals, nothing below 2π rounds up to it.
    line = "%d" + "".join(",%.15g" if name == "time" else ",%.6f" for name in names) + "\n"
    for start in range(0, len(source), _ROWS_AT_ONCE):
        rows = np.arange(start, min(start + _ROWS_AT_ONCE, len(source)))
        cells = np.column_stack([rows, *(table[rows] for table in sides.values())])
        yield (line * len(rows) % tuple(cells.ravel().tolist())).replace("nan", "NaN")
