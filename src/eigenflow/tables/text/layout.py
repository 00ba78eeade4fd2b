"""Finding where the data begin and end among titles, headings and footers."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from eigenflow.errors import InputError
from eigenflow.tables.phrases import quoted
from eigenflow.tables.table import Kind
from eigenflow.tables.text.cells import VALUE_KINDS, cell_kind, is_comment, split_cells, spread
from eigenflow.tables.text.numerals import is_number

_SUMMARY = re.compile(r"(?:grand )?totals?:?|(?:sum|summe|gesamt|mean|average):?", re.IGNORECASE)
_WHOLE = re.compile(r"[-+]?\d+")


@dataclass(frozen=True)
class Lines:
    """Lines of text with their numbers in the file and the sign that cuts them."""

    texts: Sequence[str]
    numbers: Sequence[int]
    delimiter: str
    place: str

    def cells(self, index: int) -> list[str]:
        """The cells of a line; a comment has none."""
        text = self.texts[index]
        return [] if is_comment(text) else split_cells(text, self.delimiter)

    def cite(self, index: int) -> str:
        return f"{self.place} {self.numbers[index]}: {quoted(self.texts[index])}"


@dataclass(frozen=True)
class Layout:
    """The data are the lines from `start` up to `stop`; `kinds` is what their cells hold."""

    kinds: tuple[Kind, ...]
    start: int
    stop: int
    remarks: tuple[str, ...] = ()


def cells_needed(kinds: Sequence[Kind]) -> int:
    """A row may leave out cells at its end only after its last value."""
    return max(i for i, kind in enumerate(kinds) if kind in VALUE_KINDS) + 1


def find_layout(lines: Lines, header: bool | None) -> Layout:
    kinds = _typical_row(lines)
    indices = range(len(lines.texts))
    first = next((i for i in indices if _fits(lines.cells(i), kinds)), None)
    if first is None:
        raise InputError(
            f"no two {lines.place}s agree on where the numbers stand; check --delimiter and --skip"
        )
    stop = _find_stop(lines, kinds, first)
    start, remarks = _find_start(lines, kinds, first, stop, header)
    if start >= stop:
        raise InputError("there are no data below the header; try --no-header")
    return Layout(kinds, start, stop, remarks)


def _typical_row(lines: Lines) -> tuple[Kind, ...]:
    count = len(lines.texts)
    for indices in (spread(range(count)), range(count)):
        rows = [[cell_kind(cell) for cell in lines.cells(i)] for i in indices]
        rows = [row for row in rows if any(kind in VALUE_KINDS for kind in row)]
        if rows:
            break
    else:
        last = next((i for i in reversed(range(count)) if lines.texts[i].strip()), None)
        if last is None:
            raise InputError("there is nothing to read; check the file and --skip")
        raise InputError(
            f"found no rows of numbers, up to {lines.cite(last)}; check the file and --delimiter"
        )
    weights: Counter[int] = Counter()
    for row in reversed(rows):  # a tie goes to the later rows
        weights[len(row)] += len([kind for kind in row if kind in VALUE_KINDS])
    width = weights.most_common(1)[0][0]
    rows = [row for row in reversed(rows) if len(row) == width]
    kinds = tuple(commonest_kind(column) for column in zip(*rows, strict=True))
    return kinds if any(kind in VALUE_KINDS for kind in kinds) else tuple(rows[0])


def commonest_kind(kinds: Sequence[Kind]) -> Kind:
    """The kind of a column. A third of its cells make it one of values, lest they be lost."""
    counts = Counter(kind for kind in kinds if kind != "empty")
    for kind, count in counts.most_common():
        if kind != "text" and count >= counts.total() / 3:
            return kind
    return "text" if counts else "empty"


def _agreement(cells: Sequence[str], kinds: Sequence[Kind]) -> list[bool]:
    """For each filled cell that should be a value, whether it is one."""
    pairs = ((cell_kind(cell), kind) for cell, kind in zip(cells, kinds, strict=False))
    return [found == kind for found, kind in pairs if kind in VALUE_KINDS and found != "empty"]


def _fits(cells: Sequence[str], kinds: Sequence[Kind]) -> bool:
    agreement = _agreement(cells, kinds)
    whole = len(cells) >= cells_needed(kinds) and not any(map(is_number, cells[len(kinds) :]))
    return whole and bool(agreement) and all(agreement)


def _is_all_missing(cells: Sequence[str], kinds: Sequence[Kind]) -> bool:
    """Whether a row spells its values as missing, as in NaN,NaN."""
    spelled = any(cell and kind in VALUE_KINDS for cell, kind in zip(cells, kinds, strict=False))
    return spelled and not _agreement(cells, kinds)


def _is_doubtful(cells: Sequence[str], kinds: Sequence[Kind]) -> bool:
    """Whether a row that does not fit is still too much like data to be skipped."""
    words = re.findall(r"[^\s,;|]+", " ".join(cells))
    if len(words) > len(cells) and all(map(is_number, words)):
        return True  # numbers with another delimiter
    if len(cells) == len(kinds):
        return any(_agreement(cells, kinds))
    filled = [cell for cell in cells if cell]
    values = [cell for cell in filled if cell_kind(cell) in VALUE_KINDS]
    if len(filled) == 2 and len(values) == 1:  # "Channel 1" is a name
        return not _WHOLE.fullmatch(filled[1])
    return bool(values) and len(values) >= len(filled) / 2


def _find_stop(lines: Lines, kinds: Sequence[Kind], first: int) -> int:
    for index in range(len(lines.texts) - 1, first, -1):
        cells = lines.cells(index)
        label = next(filter(None, cells), "")
        if _SUMMARY.fullmatch(label) and label not in lines.cells(first):
            continue
        if _fits(cells, kinds) or _is_doubtful(cells, kinds) or _is_all_missing(cells, kinds):
            return index + 1
    return first + 1


def _find_start(
    lines: Lines, kinds: Sequence[Kind], start: int, stop: int, header: bool | None
) -> tuple[int, tuple[str, ...]]:
    first = start
    # In a single column, pandas writes a missing value as a pair of quotes.
    while start and (
        _is_all_missing(lines.cells(start - 1), kinds) or lines.texts[start - 1] == '""'
    ):
        start -= 1
    if start == first - 1 and start and set("".join(lines.cells(start))) == {"-"}:
        start = first  # one row of dashes under the names says that there are no units
    above = lines.cells(start - 1) if start else []
    if _is_doubtful(above, kinds):
        if header is False:
            return start - 1, ()
        if header or _counts_columns([cell for cell in above if is_number(cell)], least=2):
            return start, ()
        raise InputError(
            f"{lines.cite(start - 1)} is neither plain column names nor like the data below it; "
            f"correct it, or give --header if it names the columns, or "
            f"--skip {lines.numbers[start - 1]} to pass over it"
        )
    nearest = next(filter(any, map(lines.cells, reversed(range(start)))), [])
    if header is None and _is_cut_at_decimal_commas(nearest, lines, start):
        raise InputError(
            f"{lines.cite(start)} has two cells for each name, as if commas were both delimiter "
            "and decimal mark; save it with semicolons, or give --no-header to ignore the names"
        )
    named = len(_agreement(nearest, kinds)) == sum(kind in VALUE_KINDS for kind in kinds)
    if named or header is False:
        return start, ()
    return (start + 1, ()) if header else _settle_numbered_header(lines, start, stop)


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
    below = (cell for i in spread(range(start + 1, stop)) for cell in lines.cells(i))
    if len(cells) == 1 or any(map(_WHOLE.fullmatch, below)):
        return start, (f"{where} is taken as data (--header if it numbers the columns)",)
    if len(cells) > 2:
        return start + 1, (f"{where} is taken to number the columns (--no-header if it is data)",)
    raise InputError(
        f"{lines.cite(start)} may be a row of data or the column numbers that pandas writes; "
        "give --no-header for data or --header for column numbers"
    )
