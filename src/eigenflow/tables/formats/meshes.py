"""The vertices of OBJ, PLY and STL files, each once and in the order of the file."""

import io
import logging
import re
from dataclasses import replace
from typing import Any

import numpy as np

from eigenflow.errors import InputError
from eigenflow.tables.formats.off import grid_of_vertices
from eigenflow.tables.options import ReadOptions
from eigenflow.tables.phrases import counted, quoted
from eigenflow.tables.source import Source, blaming, damaged
from eigenflow.tables.table import Grid, Heading
from eigenflow.tables.text.decoding import first_lines, read_lines
from eigenflow.tables.vectors import vector_column

_OBJ_LINE = re.compile(r"\s*(?:#|$|(?:v[tnp]?|[fglops]|mtllib|usemtl)(?:\s|$))")
_OBJ_VERTEX = re.compile(r"\s*v\s+([^#]*)")
_OBJ_COORDINATES = re.compile(r"v(?: +[-+.\deE]+){3,7}\s*")
_STL_HEADER, _STL_TRIANGLE = 84, 50  # bytes

# Without any handler, trimesh prints a traceback for faults in parts of a mesh that go unused.
logging.getLogger("trimesh").addHandler(logging.NullHandler())


def is_obj(source: Source) -> bool:
    if source.suffix == ".obj":
        return True
    lines = first_lines(source)
    return all(map(_OBJ_LINE.match, lines)) and any(map(_OBJ_COORDINATES.fullmatch, lines))


def read_obj(source: Source, options: ReadOptions) -> Grid:
    # Libraries of meshes split and drop vertices to suit faces and textures, which would change
    # the numbers of the rows. The lines of the vertices are a plain table.
    lines, _ = read_lines(source, options)
    found = ((i + 1, _OBJ_VERTEX.match(line)) for i, line in enumerate(lines))
    vertices = [(number, match[1]) for number, match in found if match]
    if not vertices:
        raise InputError("the OBJ file has no vertices; if it is a table, rename it to .txt")
    for number, text in vertices:
        if len(text.split()) < 3:
            raise InputError(f"line {number}: {quoted(text)} is not 3 coordinates; correct it")
    return replace(grid_of_vertices(vertices, 3, options), part="its vertices")


def is_ply(source: Source) -> bool:
    return re.match(rb"ply\s+(?:format|comment)\s", source.head) is not None


def read_ply(source: Source, options: ReadOptions) -> Grid:
    from trimesh.exchange.ply import load_ply

    content = _content(source)
    declared = re.search(rb"\nelement\s+vertex\s+(\d{1,18})", content)
    count = int(declared[1]) if declared else 0
    if count > len(content):
        raise damaged("the PLY file", f"it promises {count:,} vertices")
    with blaming("the PLY file"):
        mesh = load_ply(io.BytesIO(content), fix_texture=False, skip_materials=True)
        vertices = np.asarray(mesh.get("vertices", ()), dtype=np.float64).reshape(-1, 3)
    if len(vertices) != count:
        raise damaged("the PLY file", f"it has {len(vertices):,} of {count:,} vertices")
    return _grid(vertices, options)


def is_stl(source: Source) -> bool:
    triangles = int.from_bytes(source.head[_STL_HEADER - 4 : _STL_HEADER], "little")
    binary = triangles > 0 and source.size == _STL_HEADER + _STL_TRIANGLE * triangles
    text = re.match(rb"\s*solid\b.*\s{1,200}facet\s", source.head, re.IGNORECASE) is not None
    return binary or text or source.suffix == ".stl"


def read_stl(source: Source, options: ReadOptions) -> Grid:
    from trimesh.exchange.stl import load_stl

    with blaming("the STL file"):
        loaded = load_stl(io.BytesIO(_content(source)))
        solids = loaded["geometry"].values() if "geometry" in loaded else [loaded]
        if not solids:
            raise ValueError("it has no whole solid")
        corners = np.concatenate([solid["vertices"] for solid in solids]).astype(np.float64)
    _, firsts = np.unique(corners + 0.0, axis=0, return_index=True)  # -0 is 0
    remark = f"merged the corners that its {counted(len(corners) // 3, 'triangle')} share"
    return replace(_grid(corners[np.sort(firsts)], options), remarks=(remark,))


def _content(source: Source) -> bytes:
    """With line ends that trimesh knows, if it is text."""
    only_returns = b"\n" not in source.head and source.head.isascii() and 0 not in source.head
    return source.content().replace(b"\r", b"\n") if only_returns else source.content()


def _grid(vertices: Any, options: ReadOptions) -> Grid:
    if not len(vertices):
        raise InputError("the mesh has no vertices; save or copy it again")
    part = options.row_slice(len(vertices))
    columns = [vector_column(i + 1, Heading("xyz"[i]), vertices[part, i]) for i in range(3)]
    return Grid(tuple(columns), np.arange(part.start, part.stop) + 1, "vertex", "its vertices")
