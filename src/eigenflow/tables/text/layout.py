"""Finding where the data begin and end among titles, headings and footers."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.limits import MB, MOST_PROSE
from eigenflow.tables.table import Integers, Kind
from eigenflow.tables.text.cells import (
    VALUE_KINDS,
    cell_kind,
    may_hold_value,
)
from eigenflow.tables.text.numerals import is_number
from eigenflow.tables.text.rows import (
    Lines,
    agreement_of,
    commonest_kind,
    fits,
)
from eigenflow.tables.text.settings import (
    MOST_SETTINGS,
    after_settings,
    ends_settings,
    without_side_settings,
)

_SUMMARY = re.compile(r"(?:grand )?totals?:?|(?:sum|summe|gesamt|mean|average):?", re.IGNORECASE)
_NEAR = 200  # lines from an end, which are all looked at
_WHOLE = re.compile(r"[-+]?\d+")


@dataclass(frozen=True)
class Layout:
    """The data are the lines from `start` up to `stop`; `kinds` is what their cells hold."""

    kinds: tuple[Kind, ...]
    start: int
    stop: int
    remarks: tuple[str, ...] = ()
    aside: frozenset[int] = frozenset()  # columns in which settings stand beside the data


def find_layout(lines: Lines, header: bool | None) -> Layout:
    kinds, aside = without_side_settings(lines, _typical_row(lines))
    above = _margin(lines, np.arange(len(lines.texts)), "above")
    first = next((i for i, cells in above if fits(cells, kinds)), None)
    if first is None:
        raise InputError(
            f"no two {lines.place}s agree on where the numbers stand; check --delimiter and --skip"
        )
    first = after_settings(lines, kinds, first)
    stop = _find_stop(lines, kinds, first)
    start, remarks = _find_start(lines, kinds, first, stop, header)
    if start >= stop:
        raise InputError("there are no data below the header; try --no-header")
    return Layout(kinds, start, stop, remarks, aside)


def _margin(lines: Lines, rows: Integers, side: str) -> Iterator[tuple[int, list[str]]]:
    """The rows that may be data, with their cells, for as long as the caller rejects them."""

    def candidates() -> Iterator[int]:
        yield from rows[:_NEAR].tolist()
        yield from rows[_NEAR:][lines.texts.with_digits()[rows[_NEAR:]]].tolist()

    prose = 0
    for count, index in enumerate(candidates()):
        yield index, lines.cells(index)
        prose += len(lines.texts[index]) + 1
        if prose > MOST_PROSE and count > 3:
            raise InputError(
                f"more than the limit of {MOST_PROSE // MB} MB of other text stands {side} the "
                "data; delete it, or check --delimiter and --skip"
            )


def _kinds_of(lines: Lines, rows: Sequence[int]) -> list[list[Kind]]:
    """Of those of the rows that hold a value."""
    split = (lines.cells(i) for i in rows if may_hold_value(lines.texts[i]))
    kinds = ([cell_kind(cell) for cell in cells] for cells in split)
    return [row for row in kinds if any(kind in VALUE_KINDS for kind in row)]


def _typical_row(lines: Lines) -> tuple[Kind, ...]:
    rows = _kinds_of(lines, lines.texts.sample())
    if not rows:
        with_digits = np.flatnonzero(lines.texts.with_digits())
        rows = _kinds_of(lines, with_digits[lines.texts[with_digits].sample(2000)].tolist())
    if not rows:
        filled = np.flatnonzero(lines.texts.initials())
        if not len(filled):
            raise InputError("there is nothing to read; check the file and --skip")
        raise InputError(
            f"found no rows of numbers, up to {lines.cite(int(filled[-1]))}; "
            "check the file and --delimiter"
        )
    weights: Counter[int] = Counter()
    for row in reversed(rows):  # a tie goes to the later rows
        weights[len(row)] += len([kind for kind in row if kind in VALUE_KINDS])
    width = weights.most_common(1)[0][0]
    rows = [row for row in reversed(rows) if len(row) == width]
    kinds = tuple(commonest_kind(column) for column in zip(*rows, strict=True))
    return kinds if any(kind in VALUE_KINDS for kind in kinds) else tuple(rows[0])


def _is_all_missing(cells: Sequence[str], kinds: Sequence[Kind]) -> bool:
    """Whether a row spells its values as missing, as in NaN,NaN."""
    spelled = any(cell and kind in VALUE_KINDS for cell, kind in zip(cells, kinds, strict=False))
    return spelled and not agreement_of(cells, kinds)


def _is_doubtful(cells: Sequence[str], kinds: Sequence[Kind]) -> bool:
    """Whether a row that does not fit is still too much like data to be skipped."""
    words = re.findall(r"[^\s,;|]+", " ".join(cells))
    if len(words) > len(cells) and all(map(is_number, words)):
        return True  # numbers with another delimiter
    agreement = agreement_of(cells, kinds)
    named = len(agreement) == sum(kind in VALUE_KINDS for kind in kinds) > 1 and not any(agreement)
    if len(cells) == len(kinds) or named:
        return any(agreement)
    filled = [cell for cell in cells if cell]
    values = [cell for cell in filled if cell_kind(cell) in VALUE_KINDS]
    if len(filled) == 2 and len(values) == 1:  # "Channel 1" is a name
        return not _WHOLE.fullmatch(filled[1])
    return bool(values) and len(values) >= len(filled) / 2


def _find_stop(lines: Lines, kinds: Sequence[Kind], first: int) -> int:
    last = first
    for index, cells in _margin(lines, np.arange(len(lines.texts) - 1, first, -1), "below"):
        label = next(filter(None, cells), "")
        if _SUMMARY.fullmatch(label) and label not in lines.cells(first):
            continue
        if fits(cells, kinds) or _is_doubtful(cells, kinds) or _is_all_missing(cells, kinds):
            last = index
            break
    # Far from the end, only lines with digits were looked at.
    while last + 1 < len(lines.texts) and _is_all_missing(lines.cells(last + 1), kinds):
        last += 1
    return last + 1


def _find_start(
    lines: Lines, kinds: Sequence[Kind], start: int, stop: int, header: bool | None
) -> tuple[int, tuple[str, ...]]:
    first = start
    # In a single column, pandas writes a missing value as a pair of quotes.
    while start and (
        _is_all_missing(lines.cells(start - 1), kinds)
        or lines.texts[start - 1] == '""'
        or _has_only_labels(lines, start - 1, kinds, first)
    ):
        start -= 1
    if start == first - 1 and start and set("".join(lines.cells(start))) == {"-"}:
        start = first  # one row of dashes under the names says that there are no units
    above = lines.cells(start - 1) if start else []
    if _is_doubtful(above, kinds) and (header is not None or not ends_settings(lines, start - 1)):
        if header is False:
            return start - 1, ()
        if header or _counts_columns([cell for cell in above if is_number(cell)], least=2):
            return start, ()
        raise InputError(
            f"{lines.cite(start - 1)} is neither plain column names nor like the data below it; "
            f"correct it, or give --header if it names the columns, or "
            f"--skip {lines.numbers[start - 1]} to pass over it"
        )
    nearest = next(filter(any, map(lines.cells, range(start)[::-1][:_NEAR])), [])
    if header is None and _is_cut_at_decimal_commas(nearest, lines, start):
        raise InputError(
            f"{lines.cite(start)} has two cells for each name, as if commas were both delimiter "
            "and decimal mark; save it with semicolons, or give --no-header to ignore the names"
        )
    named = len(agreement_of(nearest, kinds)) == sum(kind in VALUE_KINDS for kind in kinds)
    if named or header is False:
        return start, ()
    return (start + 1, ()) if header else _settle_numbered_header(lines, start, stop)


def _has_only_labels(lines: Lines, index: int, kinds: Sequence[Kind], first: int) -> bool:
    """Whether a row lacks all its values, but has a label of the first rows that have them."""
    cells = lines.cells(index)
    if len(cells) != len(kinds) or not any(cells) or agreement_of(cells, kinds):
        return False
    following = range(first, min(first + MOST_SETTINGS, len(lines.texts)))
    return any(set(cells) - {""} <= set(lines.cells(row)) for row in following)


def _is_cut_at_decimal_commas(names: Sequence[str], lines: Lines, start: int) -> bool:
    cells = lines.cells(start)
    doubled = len(names) > 1 and len(cells) == 2 * len(names)
    return doubled and lines.delimiter == "," and all(map(_WHOLE.fullmatch, cells))


def _counts_columns(cells: Sequence[str], least: int) -> bool:
    return len(cells) >= least and list(cells) == [str(i) for i in range(len(cells))]


def _settle_numbered_header(lines: Lines, start: int, stop: int) -> tuple[int, tuple[str, ...]]:
    """Tell the 0,1,2 that pandas writes for unnamed columns from a first row of data."""
    cells = lines.cells(start)
    if start + 1 == stop:
        return start, ()
    if not cells[0] and _counts_columns(cells[1:], least=1):
        return start + 1, ()
    if not _counts_columns(cells, least=1):
        return start, ()
    where = f"{lines.place} {lines.numbers[start]}"
    below = (
        cell for i in lines.texts[start + 1 : stop].sample() for cell in lines.cells(start + 1 + i)
    )
    if len(cells) == 1 or any(map(_WHOLE.fullmatch, below)):
        return start, (f"{where} is taken as data (--header if it numbers the columns)",)
    if len(cells) > 2:
        return start + 1, (f"{where} is taken to number the columns (--no-header if it is data)",)
    raise InputError(
        f"{lines.cite(start)} may be a row of data or the column numbers that pandas writes; "
        "give --no-header for data or --header for column numbers"
    )
