"""The loops that run once per simplex. Not a public interface."""

from collections.abc import Callable
from typing import overload

import numpy as np
from numpy.typing import NDArray

from eigenflow.arrays import Floats, Integers, TermLists

_Indices = NDArray[np.uint32]
_Sites = NDArray[np.uint64]
_Watcher = Callable[[float], object]

MAX_DIMENSION: int
MAX_PERIODIC_AXES: int

class TooLarge(MemoryError): ...

class PointSet:
    size: int
    extent: float
    def __init__(
        self, points: Floats, periods: list[float], seed: int, threads: int, /
    ) -> None: ...
    def first_rows(self) -> _Indices: ...
    def vertex_of_row(self) -> _Indices: ...
    def priorities(self) -> NDArray[np.uint64]: ...

class KdTree:
    def __init__(self, points: PointSet, /) -> None: ...
    def nearest(
        self, places: Floats, rows: _Indices, threads: int, /
    ) -> tuple[_Indices, Floats]: ...

class Filtration:
    def radii(self, dim: int, /) -> Floats: ...
    def sites(self, dim: int, indices: _Indices, threads: int, /) -> _Sites: ...
    def lift(self, sites: _Sites, /) -> tuple[_Sites, Floats]: ...
    def carry(self, sites: _Sites, threads: int, /) -> TermLists: ...

class Triangulation(Filtration):
    def __init__(
        self, points: PointSet, tree: KdTree, top: int, max_bytes: int, threads: int, /
    ) -> None: ...
    def psi(self, sites: _Sites, threads: int, /) -> tuple[_Sites, Integers]: ...
    def enclosing_radii(self, sites: _Sites, /) -> Floats: ...

class Rips(Filtration):
    @overload
    def __init__(
        self,
        vertices: int,
        edges: _Indices,
        radii: Floats,
        top: int,
        max_simplices: int,
        threads: int,
        /,
    ) -> None: ...
    @overload
    def __init__(self, other: Rips, radii: Floats, threads: int, /) -> None: ...

class Persistence:
    def __init__(
        self, filtration: Filtration, dim: int, prime: int, tolerance: float, threads: int, /
    ) -> None: ...
    def bars(self) -> Floats: ...
    def is_integral(self) -> bool: ...
    def cycles(self, bars: _Indices, threads: int, /) -> TermLists: ...
    def bound_over_fillings(self, values: Floats, threads: int, /) -> Floats: ...

class ChainMap:
    def __init__(self, source: Filtration, target: Filtration, images: _Indices, /) -> None: ...
    def image_radii(self, dim: int, threads: int, /) -> Floats: ...
    def carried_radii(self, source: Persistence, fillers: _Indices, threads: int, /) -> Floats: ...
    def above(self, level: float, tolerance: float, /) -> ChainMap: ...
    def images(self, source: Persistence, bars: _Indices, threads: int, /) -> TermLists: ...
    def columns(
        self,
        source: Persistence,
        target: Persistence,
        bars: _Indices,
        floors: Floats,
        threads: int,
        /,
    ) -> tuple[TermLists, Floats, int]: ...
    def lasting_columns(
        self,
        source: Persistence,
        target: Persistence,
        bars: _Indices,
        floor: float,
        threads: int,
        /,
    ) -> tuple[TermLists, Floats, int]: ...

def watch(watcher: _Watcher | None, /) -> _Watcher | None: ...
def separating_sphere(
    points: Floats, enclosed: int, move_to_front: bool, seed: int, /
) -> tuple[Floats, float, _Indices] | None: ...
def separable_edges(points: Floats, edges: _Indices, move_to_front: bool, /) -> Integers: ...
def eigenspace_bars(
    entries: _Indices,
    births: Floats,
    expiries: Floats,
    prime: int,
    tolerance: float,
    t: int,
    with_combinations: bool,
    threads: int,
    /,
) -> tuple[Floats, TermLists]: ...
def all_eigenspace_bars(
    entries: _Indices,
    births: Floats,
    expiries: Floats,
    prime: int,
    tolerance: float,
    threads: int,
    /,
) -> tuple[Floats, Floats]: ...
