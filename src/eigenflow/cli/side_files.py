"""The source and the target of a comparison, from two files or from one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from eigenflow.cli import values
from eigenflow.cli.flags import given_flags
from eigenflow.cli.input_flags import FileFlags, Preparation, Sides, SpaceFlags
from eigenflow.cli.series_files import preparation, series_file
from eigenflow.cli.tables import Loaded, announce, check_cells, check_equal_rows, overridden, read
from eigenflow.errors import InputError
from eigenflow.prepare.coordinates import projected
from eigenflow.prepare.given import side_pairs, stated_period, timed_tables
from eigenflow.prepare.series.pairs import prepared_sides
from eigenflow.sample.origin import Origin
from eigenflow.sample.pairs import Pairs
from eigenflow.tables.phrases import listed
from eigenflow.tables.recorded import Recorded
from eigenflow.tables.table import Table
from eigenflow.tables.tabulation import select_columns

_SIDES = ("source", "target")


def load_sides(
    path: str,
    target_path: str | None,
    reading: FileFlags,
    sides: Sides,
    flags: Preparation,
    space: SpaceFlags,
) -> Loaded:
    periods = [
        values.period(*_own_or_shared("period", side, sides, space.period)) for side in _SIDES
    ]
    texts = [_own_or_shared("delays", side, sides, sides.delays) for side in _SIDES]
    delays = [[0] if text is None else values.delays(flag, text) for flag, text in texts]
    series = any(text is not None for _, text in texts) or bool(given_flags(flags))
    # Standardized columns have always been read as a series, whose time column is no channel.
    series = series or space.standardize

    source, target, notes = _read_sides(path, target_path, reading, sides, flags, series)
    if series:
        file = series_file(source, flags, bool(sides.source_columns or reading.columns))
        other = _target_file(target, file, flags, bool(sides.target_columns or reading.columns))
        origin = _announced((source, target), (file, other), notes)
        pairs = prepared_sides(
            file,
            other,
            *delays,
            source_period=periods[0],
            target_period=periods[1],
            project=space.project,
            standardize=space.standardize,
            fixed_delays=None not in delays,
            **preparation(flags),
        )
        return _loaded(replace(pairs, origin=pairs.origin | origin), source)

    first, second = timed_tables([source, target], list(periods))
    assert first is not None and second is not None
    steps: list[str] = []
    for side, table, period in zip(_SIDES, (first.table, second.table), periods, strict=True):
        check_cells(table, gaps=bool(first.time and second.time))
        if min(table.values.shape[1], space.project or 2) == 1 and not stated_period(table, period):
            steps.append(
                f"The {side} is one column, so it has no loop. For a time series add "
                f"--{side}-delays auto, and for an angle --{side}-period."
            )
    origin = _announced((source, target), (first, second), notes) | {"project": None}
    pairs = side_pairs(source, target, periods[0], periods[1])
    pairs = replace(pairs, notes=(*pairs.notes, *steps), origin=origin | pairs.origin)
    return _loaded(projected(pairs, space.project), source)


def _target_file(target: Table, source: Recorded, flags: Preparation, chosen: bool) -> Recorded:
    """Its own time and trials count where the source has a time. --time need not be in it."""
    if source.time is not None and target.columns is not source.table.columns:
        for own in (flags, replace(flags, trial_column=None), Preparation()):
            with suppress(InputError):
                return series_file(target, own, chosen)
    return replace(series_file(target, Preparation(time="none"), chosen), labels=None)


def _announced(tables: Sequence[Table], files: Sequence[Recorded], notes: list[str]) -> Origin:
    if not all(file.time for file in files):
        check_equal_rows(*tables)
    told = zip(notes, tables, files, strict=False)  # one table may hold both sides
    return announce(*(note.replace(table.note, file.table.note) for note, table, file in told))


def _loaded(pairs: Pairs, source: Table) -> Loaded:
    """Aligned rows are no longer those of the file."""
    same = "aligned" not in pairs.origin and len(pairs.cloud) == len(source.values)
    return Loaded(pairs, [source] * same)


def _own_or_shared(
    name: str, side: str, sides: Sides, shared: str | None
) -> tuple[str, str | None]:
    own = getattr(sides, f"{side}_{name}")
    return (f"--{name}", shared) if own is None else (f"--{side}-{name}", own)


def _read_sides(
    path: str,
    target_path: str | None,
    reading: FileFlags,
    sides: Sides,
    flags: Preparation,
    series: bool,
) -> tuple[Table, Table, list[str]]:
    if target_path is None and (sides.target_sheet or sides.target_variable):
        target_path = path
    of_source = overridden(reading, columns=sides.source_columns, variable=sides.source_variable)
    of_target = overridden(
        reading,
        columns=sides.target_columns,
        sheet=sides.target_sheet,
        variable=sides.target_variable,
    )
    paths, later = [path, *filter(None, [target_path])], [flags.time, flags.trial_column]
    wanted = later if target_path else [sides.target_columns, *later]
    source = read(path, of_source, among=paths, series=series, later=wanted)
    both_here = sides.target_columns or (len(source.numbers) == 2 and not sides.source_columns)
    if target_path is None and source.has_spikes and not source.spikes and not both_here:
        target_path, of_target = path, replace(of_target, variable="spike_times")
    if target_path is not None:
        target = read(target_path, of_target, among=paths, series=series, population=True)
        return source, target, [source.note, target.note]

    note = source.note
    if sides.target_columns is not None and of_source.columns is not None:
        target = select_columns(source, sides.target_columns, "--target-columns")
    elif len(source.numbers) == 2 and not (sides.source_columns or sides.target_columns):
        source, target = [select_columns(source, number) for number in source.numbers]
    else:
        raise InputError(
            f"{source.source} holds both sides, so say which is which: give --source-columns and "
            f"--target-columns, among {listed([column.label for column in source.columns])}."
        )
    return source, target, [f"{note}; the target is {listed(target.names, 6)}"]
