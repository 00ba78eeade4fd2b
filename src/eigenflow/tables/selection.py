"""Choosing columns by name or number."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress

from eigenflow.errors import InputError
from eigenflow.tables.options import Wanted
from eigenflow.tables.phrases import counted, listed
from eigenflow.tables.table import Column, Heading, unread_column
from eigenflow.tables.text.headings import without_unit

_NUMBERS = re.compile(r"(-?\d{1,18})(?:\s*[-:]\s*(\d{1,18}))?")


def choose_columns(columns: Sequence[Column], wanted: Wanted) -> list[Column]:
    """The columns that --columns names, in the order given."""
    if isinstance(wanted, str):
        whole = any(_folded(wanted) == _folded(column.heading.name) for column in columns)
        wanted = [wanted] if whole else wanted.split(",")  # a name may hold a comma
    elif not isinstance(wanted, Sequence):
        wanted = [wanted]
    words = [str(word).strip() for word in wanted]
    if not words or not all(words):
        raise InputError(f"--columns has an empty entry; choose among {_offer(columns)}")
    return [
        column for word in words for column in _by_number(columns, word) or _by_name(columns, word)
    ]


def needed_columns(headings: Sequence[Heading], choices: Sequence[Wanted]) -> set[int] | None:
    """The places, from 0, that any of the choices names; None if there is no choice."""
    if not choices:
        return None
    columns = [unread_column(i + 1, heading, 0) for i, heading in enumerate(headings)]
    chosen = choose_columns(columns, choices[0])
    for wanted in choices[1:]:
        with suppress(InputError):  # it is raised later, under the flag that it came from
            chosen += choose_columns(columns, wanted)
    return {column.number - 1 for column in chosen}


def _offer(columns: Sequence[Column]) -> str:
    return listed([column.label for column in columns], 20)


def _by_number(columns: Sequence[Column], word: str) -> list[Column]:
    match = _NUMBERS.fullmatch(word)
    if not match:
        return []
    first, last = int(match[1]), int(match[2] or match[1])
    if 1 <= first <= last <= len(columns):
        return list(columns[first - 1 : last])
    if first > len(columns) and (named := [c for c in columns if c.heading.name == word]):
        return named
    raise InputError(
        f"--columns {word} is not within the {counted(len(columns), 'column')}, "
        f"which count from 1: {_offer(columns)}"
    )


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _spaced(name: str) -> str:
    """A name as words between spaces, so that R.GTR.X finds "R.GTR X"."""
    return " " + " ".join(re.findall(r"[^\W_]+", _folded(name))) + " "


def _by_name(columns: Sequence[Column], word: str) -> list[Column]:
    key = _folded(word)

    def names(column: Column) -> tuple[str, ...]:
        return (column.heading.name, *column.heading.aliases)

    def in_group(column: Column) -> bool:
        return _folded(column.heading.group) == key

    # From the strictest reading to the loosest; the first that finds anything decides.
    tests: tuple[Callable[[Column], bool], ...] = (
        lambda column: column.heading.name == word,
        lambda column: _folded(column.heading.name) == key,
        in_group,
        lambda column: key in map(_folded, names(column)),
        lambda column: key in (_folded(without_unit(name)) for name in names(column)),
        lambda column: _spaced(word).strip() != "" and _spaced(word) in map(_spaced, names(column)),
        lambda column: _spaced(column.heading.group) == _spaced(word) != "  ",
        lambda column: key in _folded(without_unit(column.heading.name)).split(),
    )
    for test in tests:
        found = list(filter(test, columns))
        if len(found) > 1 and test not in (in_group, tests[-2]):
            raise InputError(f"{word!r} fits columns {_offer(found)}; give --columns its number")
        if found:
            return found
    raise InputError(f"no column is named {word!r}; --columns takes {_offer(columns)}")
