"""The points of a cloud that has no map."""

from dataclasses import replace

from eigenflow.cli import values
from eigenflow.cli.input_flags import FileFlags, SpaceFlags
from eigenflow.cli.tables import Loaded, announce, check_cells, read
from eigenflow.prepare.coordinates import with_coordinates
from eigenflow.prepare.given import cloud_pairs, timed_tables


def load_cloud(
    path: str, reading: FileFlags, space: SpaceFlags, method: str, distance_matrix: bool | None
) -> Loaded:
    period = values.period("--period", space.period)
    table = read(path, reading, population=True)
    (found,) = timed_tables([table], [period])
    assert found is not None
    check_cells(found.table)
    origin = announce(found.table.note)
    pairs = cloud_pairs(table, period, method, distance_matrix)
    pairs = replace(pairs, origin=pairs.origin | origin)
    return Loaded(with_coordinates(pairs, space.standardize, space.project), [table])
