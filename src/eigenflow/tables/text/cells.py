"""Cutting lines into cells, and telling what a cell holds."""

import csv
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar

from eigenflow.tables.dates import is_clock, is_date
from eigenflow.tables.options import WHITESPACE
from eigenflow.tables.table import Kind
from eigenflow.tables.text.numerals import is_missing, is_number, resembles_number

T = TypeVar("T")
VALUE_KINDS = ("number", "date", "clock")
COMMENT_MARKS = "#%@!/`;"
_COMMENT = re.compile(r"\s*(?:#|%|@|!|//|```|;\s*[^\W\d_][^;]*$)")
_WORD = re.compile(r'"[^"]*"|[^ \t]+')
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"(?:[^"]|"")*$')
_CLOSE_QUOTE = re.compile(r'(?:[^"]|"")*"(?:$|[,;\t])')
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
    if is_missing(cell):
        return "empty"
    if is_number(cell):
        return "number"
    if is_date(cell):
        return "date"
    if is_clock(cell):
        return "clock"
    return "number" if resembles_number(cell) else "text"


def is_comment(line: str) -> bool:
    if not _COMMENT.match(line):
        return False
    first = re.split(r"[,;\s]", line.strip(), maxsplit=1)[0]
    return not (first and is_missing(first))  # #N/A is a cell


def join_quoted_lines(lines: list[str]) -> list[str | None]:
    """Join the lines of a quoted cell. None holds the place of each line that moved up."""
    joined: list[str | None] = list(lines)
    unbalanced = [i for i, line in enumerate(lines) if '"' in line and line.count('"') % 2]
    for first, last in pairwise(unbalanced):
        if (
            joined[first] is not None
            and last - first < _MOST_LINES_IN_A_CELL
            and not is_comment(lines[first])
            and _OPEN_QUOTE.search(lines[first])
            and _CLOSE_QUOTE.match(lines[last])
        ):
            joined[first] = " ".join(lines[first : last + 1])
            joined[first + 1 : last + 1] = [None] * (last - first)
    return joined
