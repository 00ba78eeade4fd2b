"""The source and the target of a comparison, from two files or from one."""

from dataclasses import replace

from eigenflow.cli import values
from eigenflow.cli.flags import given_flags
from eigenflow.cli.input_flags import FileFlags, Preparation, Sides, SpaceFlags
from eigenflow.cli.series_files import preparation, series_file
from eigenflow.cli.tables import Loaded, announce, check_cells, check_equal_rows, overridden, read
from eigenflow.errors import InputError
from eigenflow.prepare.coordinates import projected
from eigenflow.prepare.given import side_pairs
from eigenflow.prepare.series.pairs import prepared_sides
from eigenflow.tables.phrases import listed
from eigenflow.tables.recorded import recorded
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
    check_equal_rows(source, target)
    if series:
        # The source's file gives the time and the trials of both.
        file = series_file(source, flags, bool(sides.source_columns or reading.columns))
        notes[0] += file.table.note.removeprefix(source.note)
        other = recorded(target, "none", None, bool(sides.target_columns or reading.columns))
        check_cells(other.table, gaps=True)
        origin = announce(*notes)
        pairs = prepared_sides(
            file,
            replace(other, labels=None),
            *delays,
            source_period=periods[0],
            target_period=periods[1],
            project=space.project,
            standardize=space.standardize,
            **preparation(flags),
        )
        return Loaded(replace(pairs, origin=pairs.origin | origin), [source])

    steps: list[str] = []
    for side, table, period in zip(_SIDES, (source, target), periods, strict=True):
        check_cells(table)
        if min(table.values.shape[1], space.project or 2) == 1 and period is None:
            steps.append(
                f"The {side} is one column, so it has no loop. For a time series add "
                f"--{side}-delays auto, and for an angle --{side}-period."
            )
    origin = announce(*notes) | {"project": None}
    pairs = side_pairs(source, target, periods[0], periods[1])
    pairs = replace(pairs, notes=tuple(steps), origin=origin | pairs.origin)
    return Loaded(projected(pairs, space.project), [source])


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
    of_source = overridden(reading, columns=sides.source_columns)
    later = [flags.time, flags.trial_column]
    if target_path is not None:
        of_target = overridden(
            reading,
            columns=sides.target_columns,
            sheet=sides.target_sheet,
            variable=sides.target_variable,
        )
        source = read(path, of_source, among=[path, target_path], series=series, later=later)
        target = read(target_path, of_target, among=[path, target_path], series=series)
        return source, target, [source.note, target.note]

    source = read(path, of_source, series=series, later=[sides.target_columns, *later])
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
