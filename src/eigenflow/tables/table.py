"""The values that pass through the reader."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Kind = Literal["number", "date", "clock", "index", "text", "empty"]


@dataclass(frozen=True)
class Heading:
    """What a column is called. A group, such as a marker, spans several columns."""

    name: str = ""
    aliases: tuple[str, ...] = ()
    group: str = ""


@dataclass(frozen=True, eq=False)
class Column:
    """One column of a file, chosen or not.

    A date counts days from 1970-01-01, a clock counts seconds from midnight, and text is NaN.
    `fault` says why the column cannot be used; it is raised only when the column is needed.
    """

    number: int
    heading: Heading
    kind: Kind
    values: Floats = field(repr=False)
    fault: str | None = None

    @property
    def name(self) -> str:
        return self.heading.name or f"column {self.number}"

    @property
    def label(self) -> str:
        """The number and, if there is one, the name: for messages."""
        return f"{self.number} ({self.heading.name})" if self.heading.name else str(self.number)


@dataclass(frozen=True, eq=False)
class Time:
    """The column that looks like time, and why. `unit` is None where the file does not fix it."""

    column: Column
    values: Floats = field(repr=False)
    reason: Literal["date", "name", "increasing"]
    unit: Literal["days", "seconds"] | None = None


@dataclass(frozen=True, eq=False)
class Grid:
    """All columns of a file, before any is chosen: what the reader of each format returns."""

    columns: tuple[Column, ...]
    lines: Integers
    place: str = "row"
    part: str = ""
    remarks: tuple[str, ...] = ()
    empty_rows: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Table:
    """The chosen columns of a file.

    Attributes
    ----------
    values
        float64, (n, k), with NaN for missing cells.
    names, numbers
        The name of each chosen column, and its place in the file, from 1.
    lines
        Where each row stands in the file, from 1. `place` is "line", "row" or "cell".
    integer
        Whether every value present is a whole number.
    note
        One line on what was read and what was skipped.
    columns
        Every column of the file, over the same rows.
    time
        The column that looks like time, chosen or not.
    """

    values: Floats = field(repr=False)
    names: tuple[str, ...]
    numbers: tuple[int, ...]
    lines: Integers = field(repr=False)
    place: str
    integer: bool
    source: str
    note: str
    columns: tuple[Column, ...] = field(repr=False)
    time: Time | None

    def locate(self, row: int) -> str:
        """Name a row of `values` as the user knows it, such as "walk.csv, line 12"."""
        return f"{self.source}, {self.place} {self.lines[row]}"


Arrays = Mapping[str, NDArray[np.generic]]
