"""The diagrams of a result as one CSV table. It holds numbers and fixed words only."""

import os
from collections.abc import Iterator

from eigenflow.arrays import Floats
from eigenflow.options import SHIFTS
from eigenflow.pipeline.findings import Findings
from eigenflow.storage.writing import atomic_write

_HEADINGS = b"dim,diagram,shift,eigenvalue,prime,birth,death\n"
_ROWS_AT_ONCE = 65536


def write_diagrams(findings: Findings, path: str | os.PathLike[str], min_radius: float) -> None:
    """One row for each bar, with the digits that give back the same float."""
    with atomic_write(path) as file:
        file.write(_HEADINGS)
        for dim in findings.options.dims:
            for name, shift, t, bars in _diagrams(findings, dim, min_radius):
                labels = f"{dim},{name},{shift},{t},{findings.options.prime}"
                for start in range(0, len(bars), _ROWS_AT_ONCE):
                    rows = bars[start : start + _ROWS_AT_ONCE].tolist()
                    file.write("".join(f"{labels},{b!r},{d!r}\n" for b, d in rows).encode())


def _diagrams(
    findings: Findings, dim: int, min_radius: float
) -> Iterator[tuple[str, str, int | str, Floats]]:
    if not findings.is_self_map:
        for side in ("source", "target"):
            yield side, "", "", findings.persistence(dim, side)
    else:
        yield "ordinary", "", "", findings.persistence(dim)
        for shift in SHIFTS:
            spaces = findings.eigenspaces(dim, shift, min_radius)
            for t, bars in spaces.diagrams().items():
                yield "eigenspace", shift, t, bars
            yield "generic", shift, "", spaces.generic_diagram()
