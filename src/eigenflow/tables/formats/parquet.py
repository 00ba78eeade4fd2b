"""Parquet, through PyArrow. Only the groups of rows and the columns that are wanted are read."""

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.frames import frame_columns
from eigenflow.tables.limits import check_bytes, check_size
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.roles import may_order_rows
from eigenflow.tables.selection import needed_columns
from eigenflow.tables.source import Source, blaming
from eigenflow.tables.table import Grid, Heading, unread_column

_UNNAMED_INDEX = "__index_level_"  # as pandas stores one
_FEWER = "give --rows or --columns"


def read_parquet(source: Source, options: ReadOptions) -> Grid:
    import pyarrow as pa
    import pyarrow.parquet as pq

    with blaming("the Parquet file"):
        plain = pq.ParquetFile(source.rewound())
        fields, layout = list(plain.schema_arrow), plain.metadata
        if not layout.num_rows or not fields:
            raise InputError("the table has no rows; save one row per sample")
        headings = [
            Heading(f"Unnamed: {i}" if field.name.startswith(_UNNAMED_INDEX) else field.name)
            for i, field in enumerate(fields)
        ]
        # The columns within a nested one are known only once it is read.
        nested = any(pa.types.is_nested(field.type) for field in fields)
        needed = None if nested else needed_columns(headings, options.needed)
        texts = [f.name for f in fields if f.type in (pa.string(), pa.large_string())]
        wanted = [
            i
            for i, field in enumerate(fields)
            if needed is None
            or i in needed
            or i == 0
            or field.name in texts
            or pa.types.is_temporal(field.type)
            or may_order_rows(headings[i].name)
        ]
        part = options.row_slice(layout.num_rows)
        count = part.stop - part.start
        sizes = [layout.row_group(k).num_rows for k in range(layout.num_row_groups)]
        bounds = np.cumsum([0, *sizes])
        groups = np.flatnonzero((bounds[1:] > part.start) & (bounds[:-1] < part.stop)).tolist()
        check_size(sum(sizes[k] for k in groups), len(wanted), "the table", _FEWER)
        if len(wanted) == len(fields):
            check_bytes(sum(layout.row_group(k).total_byte_size for k in groups), "the table")
        # As a dictionary, a text that many rows repeat is held once.
        file = pq.ParquetFile(source.rewound(), metadata=layout, read_dictionary=texts)
        table = file.read_row_groups(groups, [fields[i].name for i in wanted])
        table = table.slice(part.start - bounds[groups[0]], count)
        lines = np.arange(part.start, part.stop) + 1
        found = frame_columns(table, options, lines, wanted, [headings[i] for i in wanted])
    unread = [unread_column(i + 1, each, count) for i, each in enumerate(headings)]
    columns = {column.number: column for column in (*unread, *found)}
    return Grid(tuple(columns.values()), lines)
