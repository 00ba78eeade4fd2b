"""Column names from the lines above the data."""

import re
from collections.abc import Sequence

from eigenflow.tables.options import WHITESPACE
from eigenflow.tables.table import Heading
from eigenflow.tables.text.cells import COMMENT_MARKS, is_comment, split_cells
from eigenflow.tables.text.layout import Layout, Lines, cells_needed
from eigenflow.tables.text.numerals import is_number

_MOST_ROWS = 3
_UNIT = re.compile(
    r"[(\[].*[)\]]|[kmµμunc]?(?:s|m|g|V|A|N|Hz|Pa|W)(?:/\w+)?|sec|min|deg|rad|ppm|°\w?|%|-|units?"
)
_GRACE_LABEL = re.compile(r'@\s*(?:(x)axis\s+label|yaxis\s+label|s(\d{1,6})\s+legend)\s+"(.*)"')


def without_unit(name: str) -> str:
    """Such as "t" for "t (ms)", "t [ms]" and "t / ms"."""
    return re.split(r"[(\[]| /", name, maxsplit=1)[0].strip() or name


def find_headings(lines: Lines, layout: Layout) -> tuple[list[Heading], list[int]]:
    """The heading of each column, and the indices of the lines that gave them."""
    width = len(layout.kinds)
    filled = [
        i
        for i in reversed(range(layout.start))
        if re.search(r"[^\s,;|=*_\"`#%-]", lines.texts[i])  # neither blank nor a rule
    ]
    block: list[int] = []
    for index in (i for i in filled if not is_comment(lines.texts[i])):
        if len(block) == _MOST_ROWS or (block and index != block[0] - 1):
            break
        block.insert(0, index)
    rows = _heading_rows([lines.texts[i] for i in block], lines, layout)
    if rows:
        return _combine(rows), block[-len(rows) :]
    if labels := _grace_labels(lines.texts[: layout.start]):
        return [Heading(labels.get(i, "")) for i in range(width)], []
    if filled and is_comment(lines.texts[filled[0]]):
        # numpy.savetxt writes its header as a comment.
        text = lines.texts[filled[0]].strip().lstrip(COMMENT_MARKS)
        for delimiter in (lines.delimiter, ",", WHITESPACE):
            cells = split_cells(text, delimiter)
            if len(cells) == width and not any(map(is_number, cells)):
                return _combine([cells]), filled[:1]
    return [Heading()] * width, []


def _grace_labels(texts: Sequence[str]) -> dict[int, str]:
    """The axis labels and legends of an .xvg file, by column."""
    matches = filter(None, map(_GRACE_LABEL.match, texts))
    return {0 if match[1] else int(match[2] or 0) + 1: match[3] for match in matches}


def _heading_rows(texts: list[str], lines: Lines, layout: Layout) -> list[list[str]]:
    """The last few of `texts` that have the shape of the table, with one cell for each column."""
    width = len(layout.kinds)
    rows: list[list[str]] = []
    for text in reversed(texts):
        cells = _heading_cells(text, lines.delimiter, layout)
        if cells is None and lines.delimiter == WHITESPACE and not rows:
            return _aligned_rows(texts, lines.texts[layout.start], width)
        if cells is None or (rows and any(map(is_number, cells))):
            break
        if width > 1 and not any(cells[1:]) and (rows or width > 2):
            break  # a title, padded by a spreadsheet
        if width == 1 and rows and not _is_units(rows[0]):
            break  # a title has the shape of a single column
        rows.insert(0, cells)
    return rows


def _heading_cells(text: str, delimiter: str, layout: Layout) -> list[str] | None:
    width = len(layout.kinds)
    if width == 1:
        return [text.strip().strip(",;")]
    cells = split_cells(text, delimiter)
    if delimiter == WHITESPACE and len(cells) != width:
        choices = (re.split(r"\s{2,}|\t", text.strip()), re.split(r"\s+(?![(\[\s])", text.strip()))
        cells = next((choice for choice in choices if len(choice) == width), cells)
    if len(cells) == width - 1 and text.startswith('"') and layout.kinds[-1] != "empty":
        cells = ["", *cells]  # R gives its row names no heading
    if len(cells) < cells_needed(layout.kinds) or any(cells[width:]):
        return None
    return (cells + [""] * width)[:width]


def _aligned_rows(texts: list[str], data: str, width: int) -> list[list[str]]:
    """Give each word of a fixed-width heading to the column that it stands over."""
    spans = [word.span() for word in re.finditer(r"\S+", data.expandtabs())]
    if len(spans) != width or "  " not in data:
        return []
    rows: list[list[str]] = []
    for text in reversed(texts):
        row = [""] * width
        for word in re.finditer(r"\S+", text.expandtabs()):
            gaps = [max(left - word.end(), word.start() - right) for left, right in spans]
            row[gaps.index(min(gaps))] += " " + word[0]
        rows.insert(0, row)
        if all(map(any, zip(*rows, strict=True))):
            names = ["".join(parts) for parts in zip(*rows, strict=True)]
            return [names] * len(rows)
    return []


def _is_units(row: Sequence[str]) -> bool:
    filled = [cell for cell in row if cell]
    return sum(bool(_UNIT.fullmatch(cell)) for cell in filled) > len(filled) / 2


def _tidy(cell: str) -> str:
    """Drop quotes, line breaks, and the KEY= with which instruments begin a row."""
    printable = "".join(sign if sign.isprintable() else " " for sign in cell)
    return " ".join(re.sub(r'^\w+=(?=")', "", printable).replace('"', "").split())


def _combine(rows: list[list[str]]) -> list[Heading]:
    """The most varied row names the columns, and a sparser one above it groups them."""
    rows = [[_tidy(cell) for cell in row] for row in rows]
    variety = [len(set(filter(None, row))) for row in rows]
    main = max(range(len(rows)), key=lambda i: (not _is_units(rows[i]), variety[i], i))
    groups = [""] * len(rows[main])
    if main and variety[main - 1] < variety[main]:
        for i, cell in enumerate(rows[main - 1]):
            groups[i] = cell or groups[i - 1]  # a merged cell is filled only on its left
    headings = []
    for cells, group in zip(zip(*rows, strict=True), groups, strict=True):
        aliases = tuple(dict.fromkeys(filter(None, cells)))
        if group and cells[main]:
            # The axis alone also serves: "Knee X" for "Knee X8".
            short = f"{group} {cells[main].rstrip('0123456789')}"
            headings.append(Heading(f"{group} {cells[main]}", (*aliases, short), group))
        else:
            headings.append(Heading(cells[main] or next(iter(aliases), ""), aliases))
    return headings
