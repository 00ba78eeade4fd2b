"""Column names from the lines above the data."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from eigenflow.tables.options import WHITESPACE
from eigenflow.tables.table import Heading
from eigenflow.tables.text.cells import COMMENT_MARKS, is_comment, split_cells
from eigenflow.tables.text.layout import Layout
from eigenflow.tables.text.numerals import is_number
from eigenflow.tables.text.rows import Lines, cells_needed

_MOST_ROWS = 3
_MOST_LINES_ABOVE = 1000
_LONGEST_NAME = 300
_MOST_COMMENTS = 60
_UNIT = re.compile(
    r"[(\[].*[)\]]|[kmµμunc]?(?:s|m|g|V|A|N|Hz|Pa|W)(?:/\w+)?|sec|min|deg\w?|rad|ppm|°\w?|%|-|units?"
    r"|yr|mo|dy|hr|mn|hPa|seconds?|[vV]olts?|TS|RN"
)
_NAMES_KEY = re.compile(r"(?:fields|columns?|variables)\b\s*+[:=]?\s*+(?!\d)", re.IGNORECASE)
_NUMBERED_NAME = re.compile(r"\W+(?:col(?:umn)?\.?\s*)?(\d{1,6})\s*[:=.)]?\s+(\S.*)", re.IGNORECASE)
_GRACE_LABEL = re.compile(r'@\s*(?:(x)axis\s+label|yaxis\s+label|s(\d{1,6})\s+legend)\s+"(.*)"')


def without_unit(name: str) -> str:
    """Such as "t" for "t (ms)", "t [ms]" and "t / ms"."""
    return re.split(r"[(\[]| /", name, maxsplit=1)[0].strip() or name


def find_headings(lines: Lines, layout: Layout) -> tuple[list[Heading], list[int]]:
    """The heading of each column, and the indices of the lines that gave them."""
    width = len(layout.kinds)
    above = np.flatnonzero(lines.texts[: layout.start].lengths)[-_MOST_LINES_ABOVE:].tolist()
    filled = [
        i
        for i in reversed(above)
        if re.search(r"[^\s,;|=*_\"`#%-]", lines.texts[i])  # neither blank nor a rule
    ]
    block: list[int] = []
    for index in (i for i in filled if not is_comment(lines.texts[i])):
        if len(block) == _MOST_ROWS or (block and index != block[0] - 1):
            break
        block.insert(0, index)
    rows = _heading_rows([lines.texts[i] for i in block], lines, layout)
    comments = [i for i in filled[:_MOST_COMMENTS] if is_comment(lines.texts[i])]
    if rows and len(set(rows[-1])) < width / 2:
        # Names that repeat need the rows above them, even across a blank line.
        block = [i for i in filled if not is_comment(lines.texts[i])][_MOST_ROWS - 1 :: -1]
        rows = _heading_rows([lines.texts[i] for i in block], lines, layout) or rows
    if rows:
        return combine_rows(rows), block[-len(rows) :]
    if labels := _grace_labels([lines.texts[i] for i in above]):
        return [Heading(labels.get(i, "")) for i in range(width)], []
    if comments and comments[0] == filled[0]:
        return _commented_headings(lines, comments, width)
    return [Heading()] * width, []


def _commented_headings(
    lines: Lines, comments: list[int], width: int
) -> tuple[list[Heading], list[int]]:
    """From the comments above the data, the nearest first."""

    def cells(text: str) -> list[str] | None:
        for delimiter in (lines.delimiter, ",", WHITESPACE)[lines.delimiter == WHITESPACE :]:
            found = split_cells(text.replace("\xa0", " "), delimiter)
            if len(found) == width and not any(map(is_number, found)):
                return found
        return None

    texts = {i: lines.texts[i].strip().lstrip(COMMENT_MARKS).lstrip(" \xa0") for i in comments}
    for index, text in texts.items():
        # PLUMED writes "#! FIELDS time phi", and other settings below it.
        if (key := _NAMES_KEY.match(text)) and (names := cells(text[key.end() :])):
            return combine_rows([names]), [index]
    matches = {
        i: match for i in comments if (match := _NUMBERED_NAME.fullmatch(lines.texts[i][:200]))
    }
    listed = {int(match[1]): match[2] for match in matches.values()}
    if width > 1 and sorted(listed) == list(range(1, width + 1)):
        return combine_rows([[listed[k + 1] for k in range(width)]]), sorted(matches)
    # numpy.savetxt writes its header as a comment, and buoys their units in a second one.
    if not (last := cells(texts[comments[0]])):
        return [Heading()] * width, []
    names = cells(texts.get(comments[0] - 1, "")) if width > 1 else None
    if names and (_is_units(last) or len(set(last)) < len(set(names))):
        return combine_rows([names, last]), comments[1::-1]
    return combine_rows([last]), comments[:1]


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
        choices = (
            re.split(r"\s{2,}|\t", text.strip()),
            re.split(r"(?<!\s)\s++(?![(\[])", text.strip()),
        )
        cells = next((choice for choice in choices if len(choice) == width), cells)
    if len(cells) == width - 1 and text.startswith('"') and layout.kinds[-1] != "empty":
        cells = ["", *cells]  # R gives its row names no heading
    # Loggers name a last column, for remarks, that the rows leave out.
    surplus = any(cells[width:]) and (delimiter == WHITESPACE or not all(cells[1:width]))
    if len(cells) < cells_needed(layout.kinds) or surplus:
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
            after = bisect_left(spans, word.span())
            near = range(max(after - 1, 0), min(after + 2, width))
            gaps = [max(spans[k][0] - word.end(), word.start() - spans[k][1]) for k in near]
            row[near[gaps.index(min(gaps))]] += " " + word[0][:_LONGEST_NAME]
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
    cell = " ".join(cell.split())[:_LONGEST_NAME]
    printable = "".join(sign if sign.isprintable() else " " for sign in cell)
    return " ".join(re.sub(r'^\w+=(?=")', "", printable).replace('"', "").split())


def combine_rows(rows: list[list[str]]) -> list[Heading]:
    """The most varied row names the columns, and a sparser one above it groups them."""
    rows = [[_tidy(cell) for cell in row] for row in rows]
    variety = [len(set(filter(None, row))) for row in rows]
    main = max(range(len(rows)), key=lambda i: (not _is_units(rows[i]), variety[i], i))
    if variety[main] < len(rows[main]) and (nested := _nested_headings(rows)):
        return nested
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


def _own_or_last(last: str, cell: str) -> str:
    return cell or last


def _nested_headings(rows: list[list[str]]) -> list[Heading] | None:
    """Where names repeat in groups, as x and y do under each part of an animal."""
    levels = [
        row for row in rows if len(set(row[1 : max(len(row) - 1, 4)])) > 1 and not _is_units(row)
    ]
    if len(levels) < 2:
        return None
    # A merged cell is filled only on its left.
    upper = [list(accumulate(row, _own_or_last)) for row in levels[:-1]]
    paths = [list(filter(None, path)) for path in zip(*upper, levels[-1], strict=True)]
    names = [" ".join(path) for path in paths]
    inner = [cell for cell in levels[-1] if cell]
    if len(set(names)) < len(names) or len(set(inner)) == len(inner):
        return None
    headings = [
        Heading(name, (*path, " ".join(path[-2:])), " ".join(path[:-1]))
        for name, path in zip(names, paths, strict=True)
    ]
    # DeepLabCut labels its rows of names above the numbers of the frames.
    return [Heading(), *headings[1:]] if levels[-1][0] == "coords" else headings
