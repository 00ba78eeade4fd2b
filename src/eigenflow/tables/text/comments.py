"""Telling comments from cells that merely begin like one."""

import re

import numpy as np

from eigenflow.tables.options import WHITESPACE
from eigenflow.tables.text.cells import VALUE_KINDS, cell_kind, is_comment, split_cells, spread
from eigenflow.tables.text.lines import TextLines

_TRAILING_COMMENT = re.compile(r"(?<=\d)[ \t]++#(?: .*)?$")
_MARKED_WORD = re.compile(r"[#@%!][^\W_][^\s,;|\"]*")
_NUMBER_OR_COLOUR = re.compile(r"#(?:\d+|[\da-f]{3}|[\da-f]{6}|[\da-f]{8})", re.IGNORECASE)
# Nobody comments out so many rows, and leaves so many in.
_USUAL_SHARE = 0.2


def without_trailing_comments(texts: TextLines) -> TextLines:
    if b"#" not in texts.data or not (b" #" in texts.data or b"\t#" in texts.data):
        return texts
    rows = np.flatnonzero(texts.counts("#"))
    cut = zip(
        rows.tolist(), (_TRAILING_COMMENT.subn("", text) for text in texts[rows]), strict=True
    )
    return texts.changed({row: text for row, (text, count) in cut if count})


def is_marked_label(text: str) -> bool:
    """Whether a line may begin with a label such as #12, #ff0000 or @anna."""
    return _MARKED_WORD.match(text) is not None and is_comment(text)


def with_labels_quoted(texts: TextLines, delimiter: str) -> TextLines:
    """Quotes keep such labels from passing for comments, where the first column is one of text."""
    marks = [ord(mark) for mark in "#@%!" if mark.encode() in texts.data]
    rows = np.flatnonzero(np.isin(texts.initials(), marks)) if marks else np.empty(0, np.int64)
    if not len(rows):
        return texts

    def data_rows(lines: list[str]) -> list[list[str]]:
        split = (split_cells(line, delimiter) for line in lines)
        return [row for row in split if any(cell_kind(cell) in VALUE_KINDS for cell in row[1:50])]

    marked = data_rows([texts[i] for i in spread(rows.tolist(), 50) if is_marked_label(texts[i])])
    plain = data_rows([texts[i] for i in texts.sample() if not is_comment(texts[i])])
    if not marked or len(marked) + len(plain) < 2:
        return texts
    labels = {row[0] for row in plain}
    if sum(cell_kind(row[0]) == "text" for row in plain) < len(plain) / 2:
        return texts
    width = len((plain or marked)[-1])
    usual = len(rows) >= _USUAL_SHARE * len(texts) and len(rows) > 2

    def is_row(cells: list[str]) -> bool:
        if len(cells) != width or cells[0][1:] in labels:
            return False
        valued = any(cell_kind(cell) in VALUE_KINDS for cell in cells[1:50])
        return valued and bool(usual or _NUMBER_OR_COLOUR.fullmatch(cells[0]))

    changes = {}
    for row, text in zip(rows.tolist(), texts[rows], strict=True):
        if is_marked_label(text) and is_row(cells := split_cells(text, delimiter)):
            label = cells[0] if delimiter == WHITESPACE else text.partition(delimiter)[0]
            changes[row] = f'"{label}"{text[len(label) :]}'
    return texts.changed(changes)
