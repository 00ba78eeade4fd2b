"""Numbers and missing values as people spell them."""

import math
import re
import unicodedata
from collections.abc import Iterable

_MISSING = re.compile(
    r"|[+-]?nan(?:\(ind\))?|n/?a|n\.a\.|<na>|nat|null|none|missing|-{1,3}|[—.?]|\\n"
    r"|#(?:n/?a|nv|div/0!|value!|num!|ref!|name\?|null!)",
    re.IGNORECASE,
)
_MINUS_SIGNS = str.maketrans("−–‐‑’", "----'")
_INFINITY = re.compile(r"[+-]?(?:inf|infinity|∞)", re.IGNORECASE)
# Fortran drops the letter from an exponent of three digits: 0.1234-105.
_BARE_EXPONENT = re.compile(r"([+-]?\d?\.\d{3,})([+-]\d{3})", re.ASCII)
_DECORATED = re.compile(
    r"[^\w#]{0,3}\d[\d.,]*(?:e[+-]?\d+)?[^\w]{0,3}"  # (12), <5, 7%, [1.5
    r"|\(?-?\d[\d.e+-]*[+-][\d.]+(?:e[+-]\d+)?[ij]\)?"  # complex
    r"|(?:[a-z.]{1,8} )?[^\w]{0,2}\d+[.,]\d[\d.,e+-]* ?[^\d]{0,6}",  # 1.5 mV, about 1.5
    re.IGNORECASE,
)
_LONGEST = 400  # signs; the digits of the largest float are 309


def _number_pattern(mark: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{thousands} ']\d{{3}})+)"
    return re.compile(rf"[+-]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eEdD][+-]?\d+)?", re.ASCII)


_NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_TO_PYTHON = {".": str.maketrans("dD", "ee", ", '"), ",": str.maketrans("dD,", "ee.", ". '")}


def _plain(cell: str) -> str:
    if not cell.isascii() and not any(unicodedata.category(sign) == "No" for sign in cell):
        # Folds wide digits and no-break spaces; 10² is kept out, as it would become 102.
        cell = unicodedata.normalize("NFKC", cell).translate(_MINUS_SIGNS)
    return cell.strip()


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(_plain(cell)) is not None


def parse_number(cell: str, decimal: str) -> float | None:
    """The value of a cell: NaN if it is missing, None if it is no number."""
    if len(cell) > 3 * _LONGEST:
        return None
    cell = _plain(cell)
    if _NUMBER[decimal].fullmatch(cell):
        return float(cell.translate(_TO_PYTHON[decimal]))
    if _MISSING.fullmatch(cell):
        return math.nan
    if _INFINITY.fullmatch(cell):
        return -math.inf if cell[0] == "-" else math.inf
    if match := _BARE_EXPONENT.fullmatch(cell):
        return float(f"{match[1]}e{match[2]}")
    return None


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    values = (parse_number(cell, mark) for mark in ".,")
    return any(value is not None and not math.isnan(value) for value in values)


def resembles_number(cell: str) -> bool:
    """Whether a cell is a number with something stuck to it, which must not pass as a label."""
    return len(cell) < _LONGEST and _DECORATED.fullmatch(_plain(cell)) is not None


def evident_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that most cells prove. 1,234 and 1.234 prove nothing."""
    balance = 0
    for cell in cells:
        balance += (parse_number(cell, ".") is not None) - (parse_number(cell, ",") is not None)
    return "." if balance > 0 else "," if balance < 0 else None
