"""Tables written as lines of text."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.options import WHITESPACE, ReadOptions
from eigenflow.tables.phrases import counted, numbered
from eigenflow.tables.table import Column, Floats, Grid, Heading
from eigenflow.tables.text.cells import (
    COMMENT_MARKS,
    is_comment,
    join_quoted_lines,
    split_cells,
    spread,
)
from eigenflow.tables.text.conversion import Context, convert_column
from eigenflow.tables.text.delimiters import find_delimiter
from eigenflow.tables.text.headings import find_headings
from eigenflow.tables.text.layout import Layout, Lines, cells_needed, find_layout
from eigenflow.tables.text.numerals import evident_mark, is_number

TABLE_OPTIONS = ("decimal", "header", "skip", "date_order", "transpose")
_DECLARED_DELIMITER = re.compile(r'"?sep=([,;|\t])"?\s*', re.IGNORECASE)
_TRAILING_COMMENT = re.compile(r"(?<=\d)[ \t]+#(?: .*)?$")
_MOST_COLUMNS = 10_000
_NOT_PLAINLY_DATA = ("", *COMMENT_MARKS)


def read_text(texts: list[str], options: ReadOptions, place: str = "line") -> Grid:
    """Read a table from its lines. `place` is what the user calls a line."""
    lines = _prepare(texts, options, place)
    if options.transpose:
        return _read_transposed(lines, options)
    if max(map(len, lines.texts), default=0) > _MOST_COLUMNS:
        _refuse_wide_rows(lines)
    layout = find_layout(lines, options.header)
    headings, heading_lines = [Heading()] * len(layout.kinds), list[int]()
    if options.header is not False:
        headings, heading_lines = find_headings(lines, layout)
    body, body_remarks = _body(lines, layout, options)
    context = Context(options, body.numbers, place, body.delimiter, _file_mark(body))
    values = _plain_values(body, layout, options.decimal or context.mark)
    empty_rows: tuple[int, ...] = ()
    if values is not None:
        columns = [Column(i + 1, name, "number", values[:, i]) for i, name in enumerate(headings)]
    else:
        rows = _rows(body, layout, body_remarks)
        empty_rows = tuple(i for i, row in enumerate(rows) if not any(row))
        columns = [
            convert_column([row[i] for row in rows], i + 1, heading, context)
            for i, heading in enumerate(headings)
        ]
    remarks = (*_margin_remarks(lines, layout, heading_lines, options), *body_remarks)
    numbers = np.fromiter(body.numbers, dtype=np.int64)
    return Grid(tuple(columns), numbers, place, "", (*remarks, *layout.remarks), empty_rows)


def _refuse_wide_rows(lines: Lines) -> None:
    index = max(range(len(lines.texts)), key=lambda i: len(lines.texts[i]))
    if (count := len(lines.cells(index))) > _MOST_COLUMNS:
        raise InputError(
            f"{lines.cite(index)} has {count:,} cells; give --transpose if they are samples"
        )


def _read_transposed(lines: Lines, options: ReadOptions) -> Grid:
    rows = {i: cells for i in range(len(lines.texts)) if any(cells := lines.cells(i))}
    width = max(map(len, rows.values()), default=0)
    for index, cells in rows.items():
        if len(cells) < width:
            raise InputError(
                f"{lines.cite(index)} has {len(cells):,} of {width:,} cells, so --transpose "
                "cannot turn it into a column; correct it, or pass over a title with --skip"
            )
    turned = ["\t".join(cells) for cells in zip(*rows.values(), strict=True)] or [""]
    grid = read_text(turned, replace(options, transpose=None, skip=None, delimiter="\t"), "cell")
    return replace(grid, remarks=(*_skip_remarks(options, lines.place), *grid.remarks))


def _skip_remarks(options: ReadOptions, place: str) -> list[str]:
    return [f"skipped the first {counted(options.skip, place)}"] if options.skip else []


def _prepare(texts: list[str], options: ReadOptions, place: str) -> Lines:
    skip = options.skip or 0
    declared = _DECLARED_DELIMITER.fullmatch(texts[0]) if texts else None
    texts = [""] * min(skip, len(texts)) + texts[skip:]
    if declared:
        texts[0] = ""
    joined = join_quoted_lines(texts)
    numbers: Sequence[int] = range(1, len(texts) + 1)
    if None in joined:
        numbers = [i + 1 for i, text in enumerate(joined) if text is not None]
        texts = [text for text in joined if text is not None]
    if place == "line":
        texts = [_TRAILING_COMMENT.sub("", text) if "#" in text else text for text in texts]
    delimiter = options.delimiter or (declared and declared[1])
    return Lines(
        texts, numbers, delimiter or find_delimiter(texts, numbers, options.decimal), place
    )


def _body(lines: Lines, layout: Layout, options: ReadOptions) -> tuple[Lines, list[str]]:
    """The data rows that --rows asks for, without comments and blank lines."""
    texts = lines.texts[layout.start : layout.stop]
    numbers = lines.numbers[layout.start : layout.stop]
    # Sorting out first characters in bulk spares a million rows the slower tests below.
    initials = np.array(list(map(str.lstrip, texts)), dtype="U1")
    odd = np.flatnonzero(np.isin(initials, _NOT_PLAINLY_DATA)).tolist()
    comments = [i for i in odd if is_comment(texts[i])]
    blanks = [i for i in odd if not texts[i].strip() and len(lines.cells(layout.start + i)) < 2]
    double_spaced = len(blanks) > 1 and blanks == list(range(1, len(texts), 2))
    if len(layout.kinds) == 1 and not double_spaced:
        blanks = []  # in a single column, this is how a missing value looks
    remarks = [
        f"skipped {kind} {numbered(lines.place, [numbers[i] for i in indices])}"
        for kind, indices in (("comment", comments), ("blank", blanks))
        if indices
    ]
    if dropped := {*comments, *blanks}:
        texts = [text for i, text in enumerate(texts) if i not in dropped]
        numbers = [number for i, number in enumerate(numbers) if i not in dropped]
    part = options.row_slice(len(texts))
    return replace(lines, texts=texts[part], numbers=numbers[part]), remarks


def _file_mark(body: Lines) -> str | None:
    sample = spread(body.texts, 50)
    return evident_mark(cell for text in sample for cell in split_cells(text, body.delimiter))


def _plain_values(body: Lines, layout: Layout, mark: str | None) -> Floats | None:
    """NumPy's quick reading of rows that hold only plain numbers; None for any others."""
    if set(layout.kinds) != {"number"} or not body.texts[0].strip():
        return None
    texts = body.texts
    if mark != "." and any("." in text for text in texts):
        return None
    if mark == "," and body.delimiter != ",":
        texts = [text.replace(",", ".") for text in texts]
    delimiter = None if body.delimiter == WHITESPACE else body.delimiter
    try:
        values = np.loadtxt(texts, delimiter=delimiter, comments=None, quotechar='"', ndmin=2)
    except ValueError:
        return None
    # NumPy also cuts at the no-break space in 1 234 and drops blank lines; the shape shows both.
    return values if values.shape == (len(body.texts), len(layout.kinds)) else None


def _rows(body: Lines, layout: Layout, remarks: list[str]) -> list[tuple[str, ...]]:
    """Cut every row to the width of the table, or refuse one whose cells may have shifted."""
    width, needed = len(layout.kinds), cells_needed(layout.kinds)
    # Tuples of strings escape the garbage collector, which would otherwise take half the time.
    rows = [tuple(split_cells(text, body.delimiter)) for text in body.texts]
    annotated = []
    for index in [i for i, row in enumerate(rows) if len(row) != width]:
        row = rows[index]
        shifted = len(row) > width and body.delimiter == WHITESPACE and not is_number(row[0])
        if (any(row) and len(row) < needed) or any(map(is_number, row[width:])) or shifted:
            raise InputError(
                f"{body.cite(index)} has {counted(len(row), 'cell')} where the others have "
                f"{width}; correct it, avoid it with --rows or --skip, or check --delimiter"
            )
        if any(row[width:]):
            annotated.append(body.numbers[index])
        rows[index] = (row + ("",) * width)[:width]
    if annotated:
        remarks.append(f"skipped text at the end of {numbered(body.place, annotated)}")
    return rows


def _margin_remarks(
    lines: Lines, layout: Layout, heading_lines: list[int], options: ReadOptions
) -> list[str]:
    """Say what became of the lines above and below the data."""
    maybe_missing = [layout.start - 1] if len(layout.kinds) == 1 else []

    def filled(indices: range) -> list[int]:
        unused = (i for i in indices if i not in heading_lines)
        return [lines.numbers[i] for i in unused if lines.texts[i].strip() or i in maybe_missing]

    remarks = _skip_remarks(options, lines.place)
    if heading_lines:
        named = [lines.numbers[i] for i in heading_lines]
        remarks.append(f"names from {numbered(lines.place, named)}")
    if above := filled(range(layout.start)):
        remarks.append(f"skipped {numbered(lines.place, above, 3)} above the data")
    if below := filled(range(layout.stop, len(lines.texts))):
        remarks.append(f"skipped {numbered(lines.place, below, 3)} below the data")
    return remarks
