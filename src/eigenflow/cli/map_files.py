"""The points and images of a self-map, from one file or two."""

from dataclasses import replace

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.cli import values
from eigenflow.cli.input_flags import FileFlags, Images, SpaceFlags
from eigenflow.cli.tables import Loaded, announce, check_cells, check_equal_rows, overridden, read
from eigenflow.errors import InputError
from eigenflow.prepare.coordinates import with_coordinates
from eigenflow.prepare.given import map_pairs
from eigenflow.tables.phrases import counted, listed
from eigenflow.tables.table import Table
from eigenflow.tables.tabulation import select_columns


def load_map(
    path: str,
    images_path: str | None,
    reading: FileFlags,
    flags: Images,
    space: SpaceFlags,
    method: str,
) -> Loaded:
    period = values.period("--period", space.period)
    if flags.row_base not in (None, "0", "1", "none"):
        raise InputError(f"--row-base takes 0, 1 or none; not {flags.row_base!r}.")
    if images_path is None and (flags.image_sheet or flags.image_variable):
        images_path = path
    if flags.reflect is not None and (images_path or flags.image_columns or flags.row_base):
        raise InputError("--reflect makes the images; leave out those that are read, or --reflect.")

    paths = [path] if images_path is None else [path, images_path]
    table = read(path, reading, among=paths, later=[flags.image_columns])
    images: Table | Floats | Integers
    if flags.reflect is not None:
        images, how = _reflection(table, flags.reflect)
        notes = [f"{table.note}; {how}"]
    else:
        if images_path is None:
            table, other = _split(table, flags, reading.columns is not None)
            notes = [f"{table.note}; the images are in {listed(other.names, 6)}"]
        else:
            other = _read_images(paths, reading, flags)
            notes = [table.note, other.note]
        check_equal_rows(table, other)
        check_cells(other)
        images, how = _as_images(table, other, flags.row_base, reading.rows)
        notes[-1] += how
    check_cells(table)
    origin = announce(*notes)

    pairs = map_pairs(table, images, period, method, flags.distance_matrix, settled=True)
    pairs = replace(pairs, origin=origin | pairs.origin)
    return Loaded(with_coordinates(pairs, space.standardize, space.project), [table])


def _reflection(table: Table, wanted: str) -> tuple[Floats, str]:
    negated = select_columns(table, wanted, "--reflect")
    if not set(negated.numbers) <= set(table.numbers):
        raise InputError(
            f"--reflect {wanted} names a column that is no coordinate; "
            f"choose among columns {listed(table.numbers)}."
        )
    signs = np.where(np.isin(table.numbers, negated.numbers), -1, 1)
    return table.values * signs, f"the images have {listed(negated.names, 6)} negated"


def _split(table: Table, flags: Images, chosen: bool) -> tuple[Table, Table]:
    """The points and the images in one table."""
    numbers = table.numbers
    if flags.image_columns is not None:
        images = select_columns(table, flags.image_columns, "--image-columns")
        rest = numbers if chosen else [n for n in numbers if n not in images.numbers]
        if not rest:
            raise InputError("--image-columns leaves no column for the points; add --columns.")
    else:
        last_is_rows = flags.row_base in ("0", "1")
        half = len(numbers) - 1 if last_is_rows else len(numbers) // 2
        if flags.distance_matrix and not last_is_rows:
            raise InputError("A distance matrix needs its images: add a file of row numbers.")
        if not half or (len(numbers) % 2 and not last_is_rows):
            raise InputError(
                f"{table.source} has {counted(len(numbers), 'column')} of numbers "
                f"({listed(table.names)}), but alone it must hold the points and then as many "
                "columns of images. Add a file of images, or choose with --columns and "
                "--image-columns. For a time series, use `eigenflow series`."
            )
        rest, images = numbers[:half], select_columns(table, numbers[half:])
    return select_columns(table, rest), images


def _read_images(paths: list[str], reading: FileFlags, flags: Images) -> Table:
    own = overridden(
        reading, columns=flags.image_columns, sheet=flags.image_sheet, variable=flags.image_variable
    )
    try:
        return read(paths[1], own, among=paths)
    except InputError as error:
        if reading.columns is None or flags.image_columns is not None or paths[1] == "-":
            raise
        # --columns is for both files, but a list of row numbers has only its one.
        table = read(paths[1], replace(own, columns=None), among=paths)
        if len(table.numbers) > 1 or not table.integer:
            raise InputError(f"{error}; or give this file its own, with --image-columns") from None
        return table


def _as_images(
    points: Table, images: Table, base: str | None, rows: str | None
) -> tuple[Table | Integers, str]:
    """Coordinates or row numbers, and what to say of it."""
    (count, width), given = points.values.shape, images.values
    if base in ("0", "1") and given.shape[1] > 1:
        raise InputError(
            f"--row-base is for one column of row numbers, but {images.source} gives "
            f"{given.shape[1]}; choose it with --image-columns."
        )
    could_be_rows = given.shape[1] == 1 and images.integer and base != "none"
    if base is None and could_be_rows and width == 1:
        if given.min() >= 0 and given.max() <= count:
            raise InputError(
                f"{images.source}: the images are whole numbers, which may be row numbers or "
                "coordinates; add --row-base 0 or --row-base 1 for rows, or --row-base none."
            )
        could_be_rows = False
    if not could_be_rows and base not in ("0", "1"):
        if given.shape[1] != width:
            raise InputError(
                f"The points have {counted(width, 'column')} and the images have {given.shape[1]}; "
                "images are as many coordinates, or one column of whole row numbers. Choose with "
                "--columns and --image-columns. For two different spaces, use `eigenflow compare`."
            )
        return images, ""
    if rows is not None:
        raise InputError("--rows would change what the row numbers mean; leave it out.")
    first, reason = (int(base), "") if base else _evident_base(images, count)
    numbers = given[:, 0] - first
    wrong = (numbers < 0) | (numbers >= count) | (numbers % 1 != 0)
    if wrong.any():
        row = int(wrong.argmax())
        raise InputError(
            f"{images.locate(row)}: {given[row, 0]:.15g} is no row number; counted from {first}"
            f"{reason}, the rows of the points are {first} to {first + count - 1}."
        )
    return numbers.astype(np.int64), f"; taken as row numbers from {first}{reason}"


def _evident_base(images: Table, count: int) -> tuple[int, str]:
    if images.values.min() <= 0:
        return 0, " (as one is 0)" if (images.values == 0).any() else ""
    if images.values.max() >= count:
        return 1, f" (as one is {count})" if (images.values == count).any() else ""
    raise InputError(
        f"{images.source}: the row numbers run from {images.values.min():.0f} to "
        f"{images.values.max():.0f}, so the first of the {count} points may be number 0 or 1; "
        "add --row-base 0 (as in Python) or --row-base 1 (as in MATLAB, R and Julia)."
    )
