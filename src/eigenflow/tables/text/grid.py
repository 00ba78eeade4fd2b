"""Tables written as lines of text."""

import re
from dataclasses import replace

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.limits import MOST_COLUMNS
from eigenflow.tables.options import WHITESPACE, ReadOptions
from eigenflow.tables.phrases import counted, numbered
from eigenflow.tables.source import Source
from eigenflow.tables.table import Grid, Heading, Integers, Time, time_at_rate
from eigenflow.tables.text.body import read_body
from eigenflow.tables.text.cells import COMMENT_MARKS, VALUE_KINDS, is_comment, join_quoted_lines
from eigenflow.tables.text.comments import with_labels_quoted, without_trailing_comments
from eigenflow.tables.text.decoding import read_lines
from eigenflow.tables.text.delimiters import find_delimiter
from eigenflow.tables.text.headings import find_headings
from eigenflow.tables.text.layout import Layout, find_layout
from eigenflow.tables.text.lines import TextLines
from eigenflow.tables.text.numerals import parse_number
from eigenflow.tables.text.rows import Lines
from eigenflow.tables.text.settings import MOST_SETTINGS

_DECLARED_DELIMITER = re.compile(r'"?sep=([,;|\t])"?\s*', re.IGNORECASE)
_LABVIEW_STEP = re.compile(r"Delta_X[\t,]([\d.,eE+-]+)")
_SIGNS_BETWEEN_CELLS = str.maketrans(";|", "  ")
# So few lines of so many cells are a series that runs along them.
_FEW_LINES, _MANY_CELLS = 10, 10_000
# With the byte that stands for none, and those that begin the spaces beyond ASCII.
_NOT_PLAINLY_DATA = np.isin(
    np.arange(256), list(f"\0{COMMENT_MARKS}\xc2\xe2\xe3".encode("latin-1"))
)


def read_text_file(source: Source, options: ReadOptions) -> Grid:
    lines, remarks = read_lines(source, options)
    grid = read_text(lines, options)
    return replace(grid, remarks=grid.remarks + remarks)


def read_text(texts: TextLines, options: ReadOptions, place: str = "line") -> Grid:
    """Read a table from its lines. `place` is what the user calls a line."""
    lines = _prepare(texts, options, place)
    if options.transpose:
        return _read_transposed(lines, options)
    layout = find_layout(lines, options.header)
    headings, heading_lines = [Heading()] * len(layout.kinds), list[int]()
    if options.header is not False:
        headings, heading_lines = find_headings(lines, layout)
    body, part, body_remarks = _body(lines, layout, options)
    grid = read_body(body, layout, headings, options)
    margins = _margin_remarks(lines, layout, heading_lines, options)
    remarks = (*margins, *body_remarks, *grid.remarks, *layout.remarks)
    return replace(grid, remarks=remarks, time=_stated_time(lines, layout, part))


def _refuse_wide_rows(texts: TextLines, numbers: Integers, place: str) -> None:
    """Before the delimiter is known, whose search would take long."""
    lengths = texts.lengths
    most = MOST_COLUMNS if np.count_nonzero(lengths) > _FEW_LINES else _MANY_CELLS
    if lengths.max(initial=0) <= most:
        return
    index = int(lengths.argmax())
    text = texts[index]
    count = max(text.count(",") + 1, len(text.translate(_SIGNS_BETWEEN_CELLS).split()))
    # Commas between other delimiters may be decimal marks.
    if count > most + 1 and not is_comment(text):
        limit = f", and the limit is {most:,}" * (most == MOST_COLUMNS)
        raise InputError(
            f"{Lines(texts, numbers, WHITESPACE, place).cite(index)} has {count:,} cells{limit}; "
            "give --transpose if they are samples"
        )


def _read_transposed(lines: Lines, options: ReadOptions) -> Grid:
    filled = np.flatnonzero(lines.texts.lengths).tolist()
    if len(filled) > MOST_COLUMNS:
        raise InputError(
            f"--transpose would give {len(filled):,} columns, and the limit is {MOST_COLUMNS:,}; "
            "leave it out"
        )
    rows = {i: cells for i in filled if any(cells := lines.cells(i))}
    width = max(map(len, rows.values()), default=0)
    for index, cells in rows.items():
        if len(cells) < width:
            raise InputError(
                f"{lines.cite(index)} has {len(cells):,} of {width:,} cells, so --transpose "
                "cannot turn it into a column; correct it, or pass over a title with --skip"
            )
    turned = TextLines.of("\n".join(map("\t".join, zip(*rows.values(), strict=True))).encode())
    del rows
    plain = replace(options, transpose=None, skip=None, delimiter="\t")
    grid = read_text(turned, plain, "cell")
    return replace(grid, remarks=(*_skip_remarks(options, lines.place), *grid.remarks))


def _skip_remarks(options: ReadOptions, place: str) -> list[str]:
    return [f"skipped the first {counted(options.skip, place)}"] if options.skip else []


def _prepare(texts: TextLines, options: ReadOptions, place: str) -> Lines:
    declared = _DECLARED_DELIMITER.fullmatch(texts[0])
    first = min(max(options.skip or 0, bool(declared)), len(texts))
    texts, numbers = texts[first:], np.arange(first + 1, len(texts) + 1)
    if not options.transpose:
        _refuse_wide_rows(texts, numbers, place)
    if place == "line":
        texts, kept = join_quoted_lines(texts)
        texts, numbers = without_trailing_comments(texts), numbers[kept]
    if words := [code for code in options.missing if isinstance(code, str)]:
        texts = _without_words(texts, words)
    delimiter = options.delimiter or (declared and declared[1])
    delimiter = delimiter or find_delimiter(texts, numbers, options.decimal)
    if place == "line":
        texts = with_labels_quoted(texts, delimiter)
    return Lines(texts, numbers, delimiter, place)


def _without_words(texts: TextLines, words: list[str]) -> TextLines:
    """With NaN for the cells that are declared to be missing."""
    spelt = "|".join(map(re.escape, words))
    cell = re.compile(rf'(?<![^\s,;|"])(?:{spelt})(?![^\s,;|"])')
    changed = ((i, cell.subn("NaN", text)) for i, text in enumerate(texts))
    return texts.changed({i: text for i, (text, count) in changed if count})


def _body(lines: Lines, layout: Layout, options: ReadOptions) -> tuple[Lines, slice, list[str]]:
    """The data rows that --rows asks for, without comments and blank lines."""
    texts = lines.texts[layout.start : layout.stop]
    numbers = lines.numbers[layout.start : layout.stop]
    # Sorting out first characters in bulk spares a million rows the slower tests below.
    empty = texts.starts == texts.ends
    odd = np.flatnonzero(_NOT_PLAINLY_DATA[texts.initials()] & ~empty)
    comments = []
    for i, text in zip(odd.tolist(), texts[odd], strict=True):
        if is_comment(text):
            comments.append(i)
        elif not text.strip() and len(lines.cells(layout.start + i)) < 2:
            empty[i] = True
    blanks = np.flatnonzero(empty)
    double_spaced = len(blanks) > 1 and np.array_equal(blanks, np.arange(1, len(texts), 2))
    if len(layout.kinds) == 1 and not double_spaced:
        blanks = blanks[:0]  # in a single column, this is how a missing value looks
    dropped = {"comment": np.array(comments, dtype=np.int64), "blank": blanks}
    remarks = [
        f"skipped {kind} {numbered(lines.place, numbers[rows])}"
        for kind, rows in dropped.items()
        if len(rows)
    ]
    if remarks:
        kept = np.delete(np.arange(len(texts)), np.concatenate(list(dropped.values())))
        texts, numbers = texts[kept], numbers[kept]
    part = options.row_slice(len(texts))
    return replace(lines, texts=texts[part], numbers=numbers[part]), part, remarks


def _stated_time(lines: Lines, layout: Layout, part: slice) -> Time | None:
    """LabVIEW may leave its column of times empty, and state their step above it."""
    if layout.kinds[0] in VALUE_KINDS:
        return None
    for text in lines.texts[: min(layout.start, MOST_SETTINGS)]:
        if match := _LABVIEW_STEP.match(text):
            cell = match[1].partition(lines.delimiter)[0]
            step = parse_number(cell, ".") or parse_number(cell, ",")
            return time_at_rate(1 / step, part) if step and step > 0 else None
    return None


def _margin_remarks(
    lines: Lines, layout: Layout, heading_lines: list[int], options: ReadOptions
) -> list[str]:
    """Say what became of the lines above and below the data."""

    def filled(start: int, stop: int) -> Integers:
        rows = np.flatnonzero(lines.texts[start:stop].initials()) + start
        if len(layout.kinds) == 1 and start < stop == layout.start:
            rows = np.union1d(rows, [stop - 1])  # which may be a missing value
        return lines.numbers[np.setdiff1d(rows, heading_lines, assume_unique=True)]

    remarks = _skip_remarks(options, lines.place)
    if heading_lines:
        remarks.append(f"names from {numbered(lines.place, lines.numbers[heading_lines])}")
    if len(above := filled(0, layout.start)):
        remarks.append(f"skipped {numbered(lines.place, above, 3)} above the data")
    if len(below := filled(layout.stop, len(lines.texts))):
        remarks.append(f"skipped {numbered(lines.place, below, 3)} below the data")
    return remarks
