"""The vertices of a mesh or point cloud in the Object File Format."""

import re
from dataclasses import replace

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.options import WHITESPACE, ReadOptions
from eigenflow.tables.phrases import counted, quoted
from eigenflow.tables.source import Source
from eigenflow.tables.table import Grid, Heading
from eigenflow.tables.text.conversion import Context, convert_column
from eigenflow.tables.text.decoding import first_lines, read_lines

# The counts may follow the keyword on its line, even without a space.
_KEYWORD = re.compile(
    r"\s*(?P<extras>(?:ST)?C?N?)(?P<four>4?)(?P<n>n?)OFF(?P<rest>[\d\s]*|\s+BINARY)"
)


def _uncommented(line: str) -> str:
    return line.partition("#")[0].strip()


def is_off(source: Source) -> bool:
    first = next(filter(None, map(_uncommented, first_lines(source))), "")
    return source.suffix == ".off" or _KEYWORD.fullmatch(first) is not None


def read_off(source: Source, options: ReadOptions) -> Grid:
    lines, _ = read_lines(source, options)
    records = [(i + 1, text) for i, line in enumerate(lines) if (text := _uncommented(line))]
    keyword = _KEYWORD.fullmatch(records[0][1]) if records else None
    # The keyword is optional.
    counts, used = (keyword["rest"].split(), 1) if keyword else ([], 0)
    has_dimension = bool(keyword and keyword["n"])
    while len(counts) < 2 + has_dimension and used < len(records):
        counts += records[used][1].split()
        used += 1
    if not 2 <= len(counts) - has_dimension <= 3 or not all(map(_is_count, counts)):
        raise InputError(
            "an OFF file begins with OFF and the counts of its vertices, faces and edges, "
            f"not {quoted(' '.join(counts))}; correct it, or rename a plain table to .txt"
        )
    declared, faces = map(int, counts[has_dimension:][:2])
    vertices = records[used : used + declared]
    if not vertices or len(vertices) < declared or len(records) - used < declared + faces:
        raise InputError(
            f"the file promises {declared:,} vertices and {counted(faces, 'face')} but has "
            f"{counted(len(records) - used, 'line')} for them; copy it again or correct the counts"
        )
    rest = len(records) - used - declared
    if rest and not faces:
        raise InputError(
            f"line {records[used + declared][0]} comes after the {declared:,} vertices that the "
            "file promises, and it has no faces; correct the counts"
        )
    width = len(vertices[0][1].split())
    dimension = width  # point clouds of any dimension are commonly written under a plain OFF
    if keyword and (has_dimension or keyword["extras"] or keyword["four"]):
        dimension = (int(counts[0]) if has_dimension else 3) + bool(keyword["four"])
    for number, text in vertices[options.row_slice(declared)]:
        if len(text.split()) != width or not 0 < dimension <= width:
            raise InputError(
                f"line {number}: {quoted(text)} is not a vertex of {dimension} coordinates; "
                "correct it or the counts above"
            )
    remarks = [f"skipped {counted(faces, 'face')}"] if faces else []
    if width > dimension:
        remarks.append(f"skipped {counted(width - dimension, 'value')} after each vertex")
    return replace(grid_of_vertices(vertices, dimension, options), remarks=tuple(remarks))


def grid_of_vertices(vertices: list[tuple[int, str]], dimension: int, options: ReadOptions) -> Grid:
    """From numbered lines that begin with their coordinates."""
    vertices = vertices[options.row_slice(len(vertices))]
    rows = [text.split() for _, text in vertices]
    numbers = np.array([number for number, _ in vertices], dtype=np.int64)
    context = Context(options, numbers, "line", WHITESPACE, None)
    names = "xyz" if dimension <= 3 else [""] * dimension
    columns = [
        convert_column([row[i] for row in rows], i + 1, Heading(names[i]), context)
        for i in range(dimension)
    ]
    return Grid(tuple(columns), numbers, "line")


def _is_count(word: str) -> bool:
    return re.fullmatch(r"[0-9]{1,18}", word) is not None
