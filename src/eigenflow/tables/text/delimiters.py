"""Finding the sign that separates the cells."""

import re

from eigenflow.errors import InputError
from eigenflow.tables.dates import is_clock, is_date
from eigenflow.tables.options import WHITESPACE
from eigenflow.tables.phrases import quoted
from eigenflow.tables.table import Integers
from eigenflow.tables.text.cells import VALUE_KINDS, cell_kind, is_comment, split_cells
from eigenflow.tables.text.comments import is_marked_label
from eigenflow.tables.text.lines import TextLines
from eigenflow.tables.text.numerals import is_number

_ENOUGH = 5000  # signs of a line
_NUMERIC_SIGNS = re.compile(r"[-+.,;\deE \t]+")
_ONE_COMMA = re.compile(r"([-+−]?\d+(?:[\xa0\u202f]\d{3})*)(?:,(\d+))?([eE][-+]?\d+)?")


def find_delimiter(lines: TextLines, numbers: Integers, decimal: str | None) -> str:
    """The delimiter of `lines`, whose line numbers are `numbers`."""
    some = [line for i in lines.sample() if _has_value(line := lines[i][:_ENOUGH])]
    sample = [line for line in some if not is_comment(line)] or list(filter(is_marked_label, some))
    for delimiter in "\t;|,":
        # Titles stand above the data, so the later lines have the say.
        votes = [_separates(line, delimiter) for line in sample[len(sample) // 2 :]]
        if delimiter == "," and any(votes) and _comma_is_decimal(lines, numbers, sample, decimal):
            break
        if votes and sum(votes) >= len(votes) / 2:
            return delimiter
    return WHITESPACE


def _has_value(line: str) -> bool:
    return any(
        cell_kind(word) in VALUE_KINDS for word in re.split(r'[\s,;|"]+', line, maxsplit=50)[:50]
    )


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell) or is_clock(cell)


def _separates(line: str, delimiter: str) -> bool:
    if delimiter not in line:
        return False
    cells = split_cells(line, delimiter)[:50]
    others = [cell for cell in cells if cell and not _is_value(cell)]
    if len(cells) < 2 or all(cell_kind(cell) not in VALUE_KINDS for cell in cells):
        return False
    if any(
        _NUMERIC_SIGNS.fullmatch(cell) and re.search(r"\d[,;\s]+\W?\d", cell) for cell in others
    ):
        return False  # numbers are still run together
    if delimiter == ",":
        words = split_cells(line, WHITESPACE)
        spaced = len(words) > 1 and not any(is_date(cell) for cell in cells)
        if spaced and all(is_number(word) and word[-1] != "," for word in words if "," in word):
            return False
    return True


def _comma_is_decimal(
    lines: TextLines, numbers: Integers, sample: list[str], decimal: str | None
) -> bool:
    """Whether lines such as 3,14 hold one number each instead of two."""
    matches = [_ONE_COMMA.fullmatch(line.strip()) for line in sample]
    pairs = [match for match in matches if match and match[2]]
    if not pairs or not all(matches[len(matches) // 2 :]):
        return False
    if decimal:
        return decimal == ","
    first = next(i for i, line in enumerate(lines) if _ONE_COMMA.fullmatch(line.strip()))
    above = next((line for line in lines[:first][::-1] if line.strip()), "")
    if len(split_cells(above, ",")) == 2:
        return False
    if any(re.search(r"\s", pair[1]) for pair in pairs):
        return True  # spaces between thousands go with a decimal comma
    # No integer is written 05 or -0.
    if any(re.match(r"0\d", pair[2]) or pair[1] in ("-0", "−0") or pair[3] for pair in pairs):
        return True
    # Fractions are either padded to one length or free of trailing zeros; and where the whole
    # part varies, about one in ten starts with a zero.
    long = [pair[2] for pair in pairs if len(pair[2]) > 1]
    if len({len(pair[2]) for pair in pairs}) > 1 and any(part[-1] == "0" for part in long):
        return False
    if len(set(long)) >= 60 and len({pair[1] for pair in pairs}) >= 10:
        return False
    index = next(i for i, line in enumerate(lines[first:], first) if "," in line)
    raise InputError(
        f"line {numbers[index]}: {quoted(lines[index])} may be two integers or one number with a "
        "decimal comma; give --delimiter ',' for two or --decimal ',' for one"
    )
