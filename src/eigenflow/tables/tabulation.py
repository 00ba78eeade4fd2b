"""From all the columns of a file or a data frame to those that are wanted."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.calendar_columns import running
from eigenflow.tables.codes import without_codes
from eigenflow.tables.date_order import with_date_order
from eigenflow.tables.options import ReadOptions, Wanted
from eigenflow.tables.phrases import counted, listed, numbered
from eigenflow.tables.roles import (
    assign_roles,
    counts_rows,
    find_time,
    is_flag,
    is_named_time,
    is_steady,
)
from eigenflow.tables.selection import choose_columns
from eigenflow.tables.table import Column, Floats, Grid, Table, Time

_PROBED = 1000
# Among whole numbers, so many columns of small ones are no triggers but counts, as of spikes.
_LEAST_COUNTS = 5


def tabulate(
    grid: Grid, source: str, wanted: Wanted | None, series: bool, options: ReadOptions
) -> Table:
    # The search for time meets infinite cells before they are refused.
    with np.errstate(invalid="ignore", over="ignore"):
        grid = _settle_empty_rows(_without_codes(grid, options), series)
        columns, time = grid.columns, grid.time
        if not grid.declared:
            columns = with_date_order(assign_roles(columns))
            time = time or _unless_mere_labels(find_time(columns))
        timing: list[Column] = []
        if wanted is None and grid.declared:
            chosen, remarks, doubts = _default_columns(columns, None, False)
        elif wanted is None:
            chosen, remarks, doubts = _default_columns(columns, time, series)
            if time and time.reason in ("date", "name") and not series:
                timing = _timing(chosen, time)
        else:
            chosen, remarks, doubts = choose_columns(columns, wanted), [], []
    values = _checked_values(chosen, grid)
    if series and time:
        _check(time.column, grid)
    absent = np.isnan(values)
    if missing := int(np.count_nonzero(absent)):
        first = grid.lines[absent.argmax() // len(chosen)]
        remarks.append(f"{counted(missing, 'missing value')}, the first in {grid.place} {first}")
    summary = (
        f"{', '.join(filter(None, (source, grid.part)))}: read {counted(len(values), 'row')}"
        f"{f' (--rows {options.rows})' if options.rows else ''} of "
        f"{numbered('column', [column.label for column in chosen], 6)}"
    )
    return Table(
        values=values,
        names=tuple(column.name for column in chosen),
        numbers=tuple(column.number for column in chosen),
        lines=grid.lines,
        place=grid.place,
        integer=_is_whole(values),
        source=source,
        note="; ".join([summary, *remarks, *grid.remarks]),
        columns=columns,
        time=time,
        trials=grid.trials,
        doubts=tuple(doubts),
        timing=tuple(column.number for column in timing),
        part=grid.part,
        declared=grid.declared,
        unit=grid.unit,
        spikes=grid.spikes,
        has_spikes=grid.has_spikes,
    )


def select_columns(table: Table, wanted: Wanted, flag: str = "--columns") -> Table:
    """Other columns of a file that was read. Messages name `flag` as the one that chose them."""
    chosen = find_columns(table, wanted, flag)
    numbers = tuple(column.number for column in chosen)
    if numbers == table.numbers:
        return table
    try:
        values = _checked_values(chosen, Grid(table.columns, table.lines, table.place))
    except InputError as error:
        raise _under_flag(error, table, flag) from None
    names = tuple(column.name for column in chosen)
    whole = _is_whole(values)
    return replace(table, values=values, names=names, numbers=numbers, integer=whole, timing=())


def find_columns(table: Table, wanted: Wanted, flag: str) -> list[Column]:
    """Whatever they hold."""
    try:
        return choose_columns(table.columns, wanted)
    except InputError as error:
        raise _under_flag(error, table, flag) from None


def _under_flag(error: InputError, table: Table, flag: str) -> InputError:
    return InputError(f"{table.source}: {str(error).replace('--columns', flag)}")


def _unless_mere_labels(time: Time | None) -> Time | None:
    """The index of a data frame may hold dates in no order, or none that can be read."""
    if time is None or not time.column.labels_rows:
        return time
    return None if time.column.fault else running(time)


def _is_whole(values: Floats) -> bool:
    return not any((part % 1 > 0).any() for part in (values[:1], values[:_PROBED], values))


def _without_codes(grid: Grid, options: ReadOptions) -> Grid:
    if not options.missing:
        return grid
    columns = tuple(
        replace(c, values=without_codes(c.values, options.missing)) if c.kind == "number" else c
        for c in grid.columns
    )
    return replace(grid, columns=columns)


def _settle_empty_rows(grid: Grid, series: bool) -> Grid:
    """An empty row is a missing sample where nothing else could mark one; otherwise it goes."""
    if not grid.empty_rows or len(grid.empty_rows) == len(grid.lines):
        return grid
    empty = list(grid.empty_rows)
    kept = np.delete(np.arange(len(grid.lines)), empty)
    columns = tuple(column.at(kept) for column in grid.columns)
    single = sum(column.kind != "empty" for column in columns) == 1
    if single or grid.time or (series and find_time(assign_roles(columns)) is None):
        return grid
    remark = f"skipped empty {numbered(grid.place, grid.lines[empty].tolist())}"
    return replace(grid, columns=columns, lines=grid.lines[kept], remarks=(*grid.remarks, remark))


def _default_columns(
    columns: Sequence[Column], time: Time | None, series: bool
) -> tuple[list[Column], list[str], list[str]]:
    """Every column of numbers, remarks on all the others, and those remarks that are guesses."""
    columns = [column for column in columns if not column.labels_rows and column.kind != "unread"]
    chosen = [column for column in columns if column.kind == "number"]
    if not chosen:
        found = listed([f"{column.label} is {column.kind}" for column in columns])
        raise InputError(f"no column holds numbers: {found}; check the file and --delimiter")
    # An empty column without a name is only a trailing separator.
    skipped: dict[str, list[Column]] = {}
    for column in columns:
        if column.kind != "number" and (column.kind != "empty" or _is_named(column)):
            skipped.setdefault(column.kind, []).append(column)
    remarks, doubts = [], []
    if time and (timing := _timing(chosen, time)):
        labels = numbered("column", [column.label for column in timing])
        if series:
            skipped["time"] = timing
            chosen = _without(chosen, timing)
            if time.reason == "increasing":
                doubts.append(f"{labels} is taken for the time, as it rises steadily")
        else:
            remarks.append(f"kept {labels}, which may be time or a counter (--columns)")
            if time.reason != "increasing":
                doubts.append(f"{labels} may be time, but is taken for a coordinate")
    flags = list(filter(is_flag, chosen)) if series else []
    counts = len(flags) >= _LEAST_COUNTS and all(_is_whole(column.values) for column in chosen)
    if 0 < len(flags) < len(chosen) and not counts:
        skipped["flag"] = flags
        chosen = _without(chosen, flags)
        labels = numbered("column", [column.label for column in flags])
        doubts.append(f"{labels} is left out, as it has only a few whole values, like a trigger")
    scores = [
        c
        for c in chosen
        if c.heading.name.casefold().endswith((" likelihood", "_likelihood", ".likelihood"))
    ]
    if series and 0 < len(scores) < len(chosen):
        skipped["likelihood"] = scores
        chosen = _without(chosen, scores)
    for kind, group in skipped.items():
        remarks.append(f"skipped {kind} {numbered('column', [c.label for c in group])}")
    return chosen, remarks, doubts


def _is_named(column: Column) -> bool:
    return bool(column.heading.name) and not column.heading.name.startswith("Unnamed: ")


def _timing(chosen: Sequence[Column], time: Time) -> list[Column]:
    """The columns that only tell the time, as long as a measurement remains."""
    own = {column.number for column in (time.column, *time.parts)}

    def repeats(column: Column) -> bool:
        if time.parts and is_steady(column):
            return True  # such as a decimal year
        same_start = column.values[-1] == time.values[-1] and column.values[0] == time.values[0]
        return bool(same_start and np.array_equal(column.values, time.values))

    timing = [
        c for c in chosen if c.number in own or is_named_time(c) or counts_rows(c) or repeats(c)
    ]
    return timing if len(timing) < len(chosen) else [c for c in timing if c.number in own]


def _without(columns: Sequence[Column], others: Sequence[Column]) -> list[Column]:
    numbers = {column.number for column in others}
    return [column for column in columns if column.number not in numbers]


def _checked_values(columns: Sequence[Column], grid: Grid) -> Floats:
    for column in columns:
        _check(column, grid)
    return np.array([column.values for column in columns]).T


def _check(column: Column, grid: Grid) -> None:
    prefix = f"{grid.part}, " if grid.part else ""
    if column.fault:
        raise InputError(prefix + column.fault)
    if np.isfinite(column.values).all():
        return
    if np.isnan(column.values).all():
        content = "text" if column.kind == "text" else "no values"
        raise InputError(f"{prefix}column {column.label} holds {content}; change --columns")
    if np.isinf(column.values).any():
        line = grid.lines[np.isinf(column.values).argmax()]
        raise InputError(
            f"{prefix}{grid.place} {line}, column {column.number}: the value is infinite; "
            "write NaN if it is missing, or avoid it with --rows or --columns"
        )
