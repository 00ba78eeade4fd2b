"""Lines as rows of cells, and whether a row has the shape of the data."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from eigenflow.tables.phrases import quoted
from eigenflow.tables.table import Integers, Kind
from eigenflow.tables.text.cells import (
    VALUE_KINDS,
    cell_kind,
    is_comment,
    split_cells,
)
from eigenflow.tables.text.lines import TextLines
from eigenflow.tables.text.numerals import is_number


@dataclass(frozen=True)
class Lines:
    """Lines of text with their numbers in the file and the sign that cuts them."""

    texts: TextLines
    numbers: Integers
    delimiter: str
    place: str

    def cells(self, index: int) -> list[str]:
        """The cells of a line; a comment has none."""
        text = self.texts[index]
        return [] if is_comment(text) else split_cells(text, self.delimiter)

    def cite(self, index: int) -> str:
        return f"{self.place} {self.numbers[index]}: {quoted(self.texts[index])}"


def cells_needed(kinds: Sequence[Kind]) -> int:
    """A row may leave out cells at its end only after its last value."""
    return max(i for i, kind in enumerate(kinds) if kind in VALUE_KINDS) + 1


def overflows(cells: Sequence[str], width: int) -> bool:
    """Whether a row has more numbers than fit. Those after a word belong to it: "Gain", 10."""
    return is_number(next(filter(None, cells[width:]), ""))


def commonest_kind(kinds: Sequence[Kind]) -> Kind:
    """The kind of a column. A third of its cells make it one of values, lest they be lost."""
    counts = Counter(kind for kind in kinds if kind != "empty")
    for kind, count in counts.most_common():
        if kind != "text" and count >= counts.total() / 3:
            return kind
    return "text" if counts else "empty"


def agreement_of(cells: Sequence[str], kinds: Sequence[Kind]) -> list[bool]:
    """For each filled cell that should be a value, whether it is one."""
    pairs = ((cell_kind(cell), kind) for cell, kind in zip(cells, kinds, strict=False))
    return [found == kind for found, kind in pairs if kind in VALUE_KINDS and found != "empty"]


def fits(cells: Sequence[str], kinds: Sequence[Kind]) -> bool:
    agreement = agreement_of(cells, kinds)
    whole = len(cells) >= cells_needed(kinds) and not overflows(cells, len(kinds))
    return whole and bool(agreement) and all(agreement)
