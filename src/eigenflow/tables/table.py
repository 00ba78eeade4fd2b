"""The values that pass through the reader."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Kind = Literal["number", "date", "clock", "index", "text", "empty", "unread"]


@dataclass(frozen=True)
class Heading:
    """What a column is called. A group, such as a marker, spans several columns."""

    name: str = ""
    aliases: tuple[str, ...] = ()
    group: str = ""

    @property
    def own_name(self) -> str:
        """Without its group."""
        return self.name.removeprefix(f"{self.group} ")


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
    # The cells of a column of text. Few are ever asked for, so they are fetched on demand.
    texts: Callable[[], Sequence[Any]] | None = field(default=None, repr=False)
    labels_rows: bool = False  # it is the index of a data frame
    # Dates that leave it open whether the day comes first: their values if so, and if not.
    readings: tuple[Floats, ...] = field(default=(), repr=False)

    def at(self, rows: Integers) -> "Column":
        texts = self.texts
        some = texts and (lambda: np.array(texts(), dtype=object)[rows].tolist())
        readings = tuple(each[rows] for each in self.readings)
        return replace(self, values=self.values[rows], texts=some, readings=readings)

    @property
    def name(self) -> str:
        return self.heading.name or f"column {self.number}"

    @property
    def label(self) -> str:
        """The number and, if there is one, the name: for messages."""
        return f"{self.number} ({self.heading.name})" if self.heading.name else str(self.number)


def no_values(count: int) -> Floats:
    return np.broadcast_to(np.nan, count)


def unread_column(number: int, heading: Heading, count: int) -> Column:
    """One of a large container that nobody asked for."""
    return Column(number, heading, "unread", no_values(count))


@dataclass(frozen=True, eq=False)
class Time:
    """The column that looks like time, and why. `unit` is None where the file does not fix it."""

    column: Column
    values: Floats = field(repr=False)
    reason: Literal["date", "name", "increasing", "stored"]
    unit: str | None = None
    parts: tuple[Column, ...] = ()  # all columns that it is made of, if there are several
    epoch: float = 0.0  # when it is 0, in seconds from 1970-01-01, if the file says

    @property
    def description(self) -> str:
        labels = ", ".join(part.label for part in self.parts)
        origin = f"columns {labels}" if self.parts else f"column {self.column.label}"
        origin = self.column.name if self.reason == "stored" else origin
        return f"{origin}, in {self.unit}" if self.unit else origin


def stored_time(values: Any, name: str, unit: str | None = None) -> Time:
    """A time that a container keeps apart from its columns."""
    times = np.asarray(values, dtype=np.float64)
    return Time(Column(0, Heading(name), "number", times), times, "stored", unit)


def time_at_rate(rate: float, rows: slice, start: float = 0.0) -> Time:
    times = start + np.arange(rows.start, rows.stop) / rate
    return stored_time(times, f"from the stored rate of {rate:g} Hz", "seconds")


@dataclass(frozen=True, eq=False)
class Spikes:
    """The sorted spike times of each unit, and the width of a bin, in seconds."""

    trains: tuple[Floats, ...] = field(repr=False)
    width: float
    is_chosen: bool = False  # the width, from the data

    def counts(self, centres: Floats) -> Floats:
        """(bins, units). A spike on an edge is in the later bin, however the edge was rounded."""
        slack = 1e-6 * self.width
        starts, ends = centres - self.width / 2 - slack, centres + self.width / 2 - slack
        counts = np.empty((len(self.trains), len(centres)))
        for row, train in zip(counts, self.trains, strict=True):
            row[:] = np.searchsorted(train, ends) - np.searchsorted(train, starts)
        return counts.T


@dataclass(frozen=True, eq=False)
class Grid:
    """All columns of a file, before any is chosen: what the reader of each format returns."""

    columns: tuple[Column, ...]
    lines: Integers
    place: str = "row"
    part: str = ""
    remarks: tuple[str, ...] = ()
    empty_rows: tuple[int, ...] = ()
    time: Time | None = None
    trials: Integers | None = None  # the trial of each row, where the container keeps them apart
    declared: bool = False  # it says which columns are measurements, so nothing is guessed
    unit: str = ""  # of the values, where it is stated
    spikes: Spikes | None = None  # that the columns count
    has_spikes: bool = False  # the file has spike times, whether or not they were read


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
    trials
        The trial of each row, where the container keeps them apart.
    doubts
        What was done with a column that could also be meant otherwise.
    timing
        The numbers of those default columns of points that look like time.
    part, declared, unit, spikes, has_spikes
        As in the `Grid`.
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
    trials: Integers | None = field(default=None, repr=False)
    doubts: tuple[str, ...] = ()
    timing: tuple[int, ...] = ()
    part: str = ""
    declared: bool = False
    unit: str = ""
    spikes: Spikes | None = None
    has_spikes: bool = False

    def locate(self, row: int) -> str:
        """Name a row of `values` as the user knows it, such as "walk.csv, line 12"."""
        return f"{self.source}, {self.place} {self.lines[row]}"

    @property
    def given_names(self) -> list[str]:
        """Of the chosen columns; empty for one that has none."""
        headings = [self.columns[number - 1].heading for number in self.numbers]
        return [
            heading.name or (heading.group and f"{heading.group} {number}")
            for heading, number in zip(headings, self.numbers, strict=True)
        ]
