"""AnnData: its X, dense or sparse, with the names of its variables."""

from dataclasses import replace
from typing import Any

from eigenflow.errors import InputError
from eigenflow.tables.labelled import labelled_grid
from eigenflow.tables.limits import check_size
from eigenflow.tables.roles import is_named_time
from eigenflow.tables.table import Grid, Time


def read_annotated(data: Any) -> Grid:
    matrix = data.X
    if matrix is None:
        raise InputError("its X is empty; pass one of its layers, or an array from obsm")
    check_size(data.n_obs, data.n_vars, "its X", "pass fewer genes, or an array from obsm")
    if hasattr(matrix, "to_memory"):
        matrix = matrix.to_memory()
    if hasattr(matrix, "compute"):
        matrix = matrix.compute()
    names = list(data.var_names)
    grid = labelled_grid(
        matrix.toarray() if hasattr(matrix, "toarray") else matrix,
        None if names == list(map(str, range(len(names)))) else names,
        labels=dict(data.obs.items()),
    )
    labels = [c for c in grid.columns if c.labels_rows and c.kind == "number"]
    column = next(filter(is_named_time, labels), None)
    return replace(grid, time=Time(column, column.values, "name") if column else None)
