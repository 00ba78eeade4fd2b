"""Cutting lines into cells, and telling what a cell holds."""

import csv
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar

import numpy as np

from eigenflow.tables.dates import is_clock, is_date, is_long_stamp
from eigenflow.tables.options import WHITESPACE
from eigenflow.tables.table import Integers, Kind
from eigenflow.tables.text.lines import TextLines
from eigenflow.tables.text.numerals import is_missing, is_number, resembles_number

T = TypeVar("T")
VALUE_KINDS = ("number", "date", "clock")
COMMENT_MARKS = "#%@!/`;"
_COMMENT = re.compile(r"\s*(?:#|%|@|!|//|```|;\s*[^\W\d_][^;]*$)")
_WORD = re.compile(r'"[^"]*"|[^ \t]+')
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"(?:[^"]++|"")*+$')
_CLOSE_QUOTE = re.compile(r'(?:[^"]|"")*"(?:$|[,;\t])')
_PLAIN_NUMBER = re.compile(r"[-+]?\d{1,13}+(?:\.\d*+)?(?:[eE][-+]?\d++)?", re.ASCII)
_NAME = re.compile(r"(?!inf)[a-z_]\w*+", re.ASCII | re.IGNORECASE)
_DIGIT = re.compile(r"\d|inf|∞", re.IGNORECASE)
_MOST_LINES_IN_A_CELL = 20


def spread(items: Sequence[T], count: int = 200) -> list[T]:
    """About `count` items from all over a sequence."""
    # An odd stride does not fall into step with alternating blank lines.
    return list(items[:: len(items) // count | 1])


def split_cells(line: str, delimiter: str) -> list[str]:
    if delimiter == WHITESPACE:
        return [word.strip('"') for word in _WORD.findall(line)]
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    return list(map(str.strip, cells))


def cell_kind(cell: str) -> Kind:
    """A damaged number counts as a number, so that it is refused instead of skipped."""
    if _PLAIN_NUMBER.fullmatch(cell):
        return "number"
    if is_missing(cell):
        return "empty"
    if _NAME.fullmatch(cell) or not may_hold_value(cell):
        return "text"
    if is_number(cell):
        return "date" if is_long_stamp(cell) else "number"
    if is_date(cell):
        return "date"
    if is_clock(cell):
        return "clock"
    return "number" if resembles_number(cell) else "text"


def may_hold_value(text: str) -> bool:
    return _DIGIT.search(text) is not None


def is_comment(line: str) -> bool:
    if not _COMMENT.match(line):
        return False
    first = re.split(r"[,;\s]", line.strip(), maxsplit=1)[0]
    return not (first and is_missing(first))  # #N/A is a cell


def join_quoted_lines(lines: TextLines) -> tuple[TextLines, Integers | slice]:
    """Join the lines of a quoted cell. Also returns which lines did not move up."""
    unbalanced = np.flatnonzero(lines.counts('"') & 1).tolist() if b'"' in lines.data else []
    joined: dict[int, str] = {}
    moved: list[int] = []
    for first, last in pairwise(unbalanced):
        if (
            first not in moved[-1:]
            and last - first < _MOST_LINES_IN_A_CELL
            and not is_comment(lines[first])
            and _OPEN_QUOTE.search(lines[first])
            and _CLOSE_QUOTE.match(lines[last])
        ):
            joined[first] = " ".join(lines[i] for i in range(first, last + 1))
            moved += range(first + 1, last + 1)
    kept = np.delete(np.arange(len(lines)), moved) if moved else slice(None)
    return lines.changed(joined)[kept], kept
