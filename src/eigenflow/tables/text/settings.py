"""The settings that instruments write above or beside their data."""

import re
from collections.abc import Sequence

from eigenflow.tables.table import Kind
from eigenflow.tables.text.cells import (
    VALUE_KINDS,
    cell_kind,
    spread,
)
from eigenflow.tables.text.rows import (
    Lines,
    agreement_of,
    fits,
)

_SETTING = re.compile(
    r".*[:=]|.*\b(?:rate|interval|frequency|length|points|samples|increment|delta)\b.*",
    re.IGNORECASE,
)
MOST_SETTINGS = 60  # lines, above the names or beside the data


def without_side_settings(
    lines: Lines, kinds: tuple[Kind, ...]
) -> tuple[tuple[Kind, ...], frozenset[int]]:
    """Oscilloscopes put their settings beside the first rows, in columns that are empty below."""
    count = len(lines.texts)
    if len(kinds) < 3 or len(kinds) > MOST_SETTINGS or count < 8:
        return kinds, frozenset()
    top = min(MOST_SETTINGS, count // 2)
    later = [lines.cells(i) for i in spread(range(top, count))]
    unused = {k for k in range(len(kinds)) if not any(any(row[k : k + 1]) for row in later)}
    used: tuple[Kind, ...] = tuple("empty" if k in unused else kind for k, kind in enumerate(kinds))
    if not unused or not any(kind in VALUE_KINDS for kind in used):
        return kinds, frozenset()
    early = [cells for i in range(top) if fits(cells := lines.cells(i), used)]
    found = [(k, cell) for cells in early for k, cell in enumerate(cells) if cell and k in unused]
    if not any(cell_kind(cell) == "text" for _, cell in found):
        return kinds, frozenset()
    return used, frozenset(k for k, _ in found)


def after_settings(lines: Lines, kinds: Sequence[Kind], first: int) -> int:
    """A setting such as "Samples 600 600" can pass for a row, but the names come after it."""
    keys: list[str] = []
    start = first
    for index in range(first, min(first + MOST_SETTINGS, len(lines.texts) - 1)):
        cells = lines.cells(index)
        if fits(cells, kinds):
            if cell_kind(cells[0]) != "text":
                break
            keys.append(cells[0])
        elif any(agreement := agreement_of(cells, kinds)) or not agreement:
            continue
        elif fits(lines.cells(index + 1), kinds):
            following = range(index + 1, min(index + MOST_SETTINGS, len(lines.texts)))
            labels = [row[0] for i in following if fits(row := lines.cells(i), kinds)]
            # Labels of rows repeat, or are absent; the keys of settings are all different.
            labelled = 2 * len(set(labels)) <= len(labels)
            if labelled and len(set(keys)) == len(keys) and not set(keys) & set(labels):
                start = index + 1
    return start


def ends_settings(lines: Lines, index: int) -> bool:
    """Whether a line is a key and its value: by its wording, or as the line above is one too."""

    def key(row: int) -> str:
        cells = list(filter(None, lines.cells(row))) if row >= 0 else []
        valued = any(cell_kind(cell) in VALUE_KINDS for cell in cells[1:4])
        return cells[0] if valued and cell_kind(cells[0]) == "text" else ""

    own = key(index)
    return bool(own and (_SETTING.fullmatch(own[:80]) or key(index - 1) not in ("", own)))
