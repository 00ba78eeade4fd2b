"""A chain as lines, triangles and dots in a frame, for any plotting library to draw."""

import itertools
from dataclasses import dataclass, field, replace

import numpy as np

from eigenflow.arrays import Floats, Integers
from eigenflow.chain import Chain, add_chains
from eigenflow.sample.principal_axes import principal_axes
from eigenflow.views.scene import routes
from eigenflow.views.scene.frame import Frame, some_of
from eigenflow.views.text import notation

# Multiplicities from here up look alike.
MANY = 4
_ARROW = 0.055
_CONE_SIDES = 8
_ZOOM = 4
# Arrows are lost on a walk that is so many times as long as its course.
_JAGGED = 1.8
# Points whose least spread is this share of the next look much alike from all sides.
_ROUND = 0.75
_MOST_PIECES = 32
_MOST_SEGMENTS = 12_000


@dataclass(frozen=True)
class Drawing:
    """All in the coordinates of the picture. A line is (n, k), with a row of NaN at each break."""

    lines: dict[int, Floats] = field(default_factory=dict)  # by multiplicity; 0 for small loops
    faces: dict[int, Floats] = field(default_factory=dict)  # (m, 3, k), by multiplicity
    dots: dict[int, Floats] = field(default_factory=dict)  # (m, k), by coefficient
    route: Floats | None = None  # a smooth line beside the edges, where those hide their course
    arrows: Floats | None = None  # (m, 3, k)
    remarks: tuple[str, ...] = ()

    def positions(self, dimension: int) -> Floats:
        parts = [*self.lines.values(), *self.faces.values(), *self.dots.values(), self.route]
        flat = [part.reshape(-1, dimension) for part in parts if part is not None]
        positions = np.concatenate([np.empty((0, dimension)), *flat])
        return np.asarray(positions[~np.isnan(positions[:, 0])])


def draw_chain(frame: Frame, chain: Chain, most: int, directed: bool = True) -> Drawing:
    """At most `most` simplices are drawn. Modulo 2, a chain is not `directed`."""
    if not len(chain):
        return Drawing(remarks=("nothing is left: the chain is zero",))
    shown = _coarsened(frame, _lifted(frame, chain), most)
    corners = _corners(frame, shown)
    counts = np.minimum(np.abs(shown.coefficients), MANY)
    if chain.dim == 0:
        places = frame.place(corners[:, 0])
        factors = shown.coefficients
        drawing = Drawing(dots={int(k): places[factors == k] for k in np.unique(factors)})
    elif chain.dim == 2:
        faces = {int(k): _faces(frame, corners[counts == k]) for k in np.unique(counts)}
        facing = _facing(frame, corners, shown.coefficients) if directed else ()
        drawing = Drawing(faces=faces, remarks=facing)
    elif chain.dim == 1:
        drawing = _edges(frame, shown, corners, directed)
    else:
        pairs = list(itertools.combinations(range(chain.dim + 1), 2))
        edges = corners[:, pairs].reshape(-1, 2, corners.shape[2])
        lines = {1: line_of(frame, edges[some_of(np.arange(len(edges)), most)])}
        drawing = Drawing(lines, remarks=(f"edges of its {chain.dim}-simplices",))

    remarks = drawing.remarks
    if (largest := int(np.abs(chain.coefficients).max())) >= MANY and chain.dim > 0:
        remarks += (f"coefficients up to {largest}",)
    if len(chain) > most:
        remarks += (f"simplified from {len(chain):,} simplices",)
    return replace(drawing, remarks=remarks)


def multiplicity_text(count: int) -> str:
    return notation.times(count) + " or more" * (count == MANY)


def limits_for(frame: Frame, drawings: list[Drawing]) -> Floats:
    """The whole frame and all that is drawn, or a close-up of what would be a speck in that."""
    positions = np.concatenate([drawing.positions(frame.dimension) for drawing in drawings])
    if not len(positions):
        return frame.limits
    box = np.array([positions.min(axis=0), positions.max(axis=0)])
    size = routes.extent(box)
    if 0 < 2 * _ZOOM * size < frame.size and not any(drawing.dots for drawing in drawings):
        return np.asarray(box.mean(axis=0) + np.array([[-1], [1]]) * _ZOOM * size / 2)
    box += np.array([[-1], [1]]) * _ARROW * frame.size / 2
    wider = [np.minimum(box[0], frame.limits[0]), np.maximum(box[1], frame.limits[1])]
    return frame.roomy(np.where(frame.walls > 0, frame.limits, wider))


def viewpoint(frame: Frame, drawings: list[Drawing]) -> Floats:
    """In three dimensions, a direction from which the lines, or else the points, are seen open."""
    usual = routes.unit(np.array([1.0, -1.6, 1.0 if any(frame.labels) else 2.6]))
    lines = [drawing for drawing in drawings if drawing.lines]
    if frame.dimension == 2 or frame.bend is not None or frame.walls.any():
        return usual
    shapes = [principal_axes(drawing.positions(3)) for drawing in lines]
    if not shapes:
        spreads, axes = principal_axes(frame.coordinates[some_of(frame.rows, _MOST_SEGMENTS)])
        if spreads[2] >= _ROUND * spreads[1]:
            return usual
        shapes = [(spreads, axes)]
    normals = [axes[2] for _, axes in shapes]
    # Never along an axis, whose labels would then pile up.
    turns = np.radians([-60, -30, 30, 60, 120, 150, 210, 240])
    views = [usual] + [
        np.array([np.cos(turn) * np.cos(rise), np.sin(turn) * np.cos(rise), np.sin(rise)])
        for rise in np.radians([20, 35, 45])
        for turn in turns
    ]
    openness = np.abs(np.array(views) @ np.array(normals).T).min(axis=1)
    # From the usual quarter both level axes point right, so it is left only for a clear gain.
    familiar = np.array([view[0] > 0 > view[1] for view in views])
    return views[int((openness * np.where(familiar, 1.5, 1)).argmax())]


def line_of(frame: Frame, segments: Floats) -> Floats:
    """(m, 2, k) straight segments as a line: bent with the frame, or cut where they leave it."""
    if frame.bend is None:
        segments = _cut(segments, frame.periods)
    else:
        longest = np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1).max(initial=0)
        pieces = int(np.clip(np.ceil(50 * longest / frame.size), 1, _MOST_PIECES))
        pieces = max(1, min(pieces, _MOST_SEGMENTS // max(len(segments), 1)))
        stops = np.linspace(segments[:, 0], segments[:, 1], pieces + 1, axis=1)
        segments = np.stack([stops[:, :-1], stops[:, 1:]], axis=2).reshape(-1, 2, stops.shape[2])
        segments = frame.place(segments)
    line = np.concatenate([segments, np.full_like(segments[:, :1], np.nan)], axis=1)
    kept = np.ones(line.shape[:2], dtype=bool)
    kept[:-1, 1:] = (segments[:-1, 1] != segments[1:, 0]).any(axis=1, keepdims=True)
    return np.asarray(line[kept])


def arrowheads(frame: Frame, positions: Floats, headings: Floats, size: float) -> Floats:
    """Triangles; in three dimensions those of cones, to be seen from any side."""
    ahead = frame.place(positions + routes.unit(headings) * 1e-3 * size)
    places = frame.place(positions)
    along = routes.unit(ahead - places)
    places = _home(places, places, frame.walls)
    if frame.dimension == 2:
        side = along[:, ::-1] * [1, -1]
        rim = [side, -side]
    else:
        side = routes.unit(np.cross(along, np.eye(3)[np.abs(along).argmin(axis=1)]))
        turns = np.linspace(0, 2 * np.pi, _CONE_SIDES + 1)
        rim = [0.6 * (np.cos(t) * side + np.sin(t) * np.cross(along, side)) for t in turns]
    outlines = [
        [0.6 * along, 0.4 * (one - along), 0.4 * (other - along)]
        for one, other in itertools.pairwise(rim)
    ]
    reach = _ARROW * size * (1 if frame.dimension == 2 else 1.3)
    return np.concatenate([places[:, None] + reach * np.stack(each, axis=1) for each in outlines])


def _edges(frame: Frame, chain: Chain, ends: Floats, directed: bool) -> Drawing:
    walks, specks = routes.closed_walks(chain.simplices, ends, chain.coefficients * directed)
    counts = np.where(specks, 0, np.minimum(np.abs(chain.coefficients), MANY))
    lines = {int(k): line_of(frame, ends[counts == k]) for k in np.unique(counts)}
    if not directed or not len(ends):
        return Drawing(lines)
    # Arrows keep their size on the page in a close-up.
    scale = _ZOOM * routes.extent(ends.reshape(-1, ends.shape[2]))
    scale = scale if 0 < 2 * scale < frame.size else frame.size
    if not walks:
        steps = (ends[:, 1] - ends[:, 0]) * np.sign(chain.coefficients)[:, None]
        some = some_of(np.arange(len(ends)), 16)
        return Drawing(lines, arrows=arrowheads(frame, ends[some].mean(1), steps[some], scale))

    size = min(routes.extent(walks[0]), frame.size)
    courses = [routes.smoothed(walk, size) for walk in walks]
    hidden = [routes.retraces_itself(course, size, frame.periods) for course in courses]
    drawing = Drawing(lines)
    if any(hidden) or routes.length(walks[0]) > _JAGGED * routes.length(courses[0]):
        walks = [
            routes.coiled(course, size, frame.periods) if apart else course
            for course, apart in zip(courses, hidden, strict=True)
        ]
        segments = np.concatenate([np.stack([walk[:-1], walk[1:]], axis=1) for walk in walks])
        remark = "smoothed, with its passes drawn apart" if any(hidden) else "smoothed"
        drawing = Drawing(lines, route=line_of(frame, segments), remarks=(remark,))
    marks = (routes.waymarks(walk, 0.45 * scale, _ARROW * scale / 2) for walk in walks)
    arrows = [arrowheads(frame, positions, headings, scale) for positions, headings in marks]
    return replace(drawing, arrows=np.concatenate(arrows))


def _lifted(frame: Frame, chain: Chain) -> Chain:
    """The chain with an offset for each axis of the frame, or with none if no axis wraps."""
    wraps = frame.periods > 0
    if not wraps.any():
        return Chain(chain.simplices, chain.coefficients)
    offsets = np.zeros((*chain.simplices.shape, len(wraps)), dtype=np.int64)
    if chain.offsets is None:
        corners = frame.coordinates[chain.simplices][..., wraps]
        offsets[..., wraps] = np.round((corners[:, :1] - corners) / frame.periods[wraps])
    else:
        offsets[..., : chain.offsets.shape[2]] = chain.offsets
    return Chain(chain.simplices, chain.coefficients, offsets)


def _corners(frame: Frame, chain: Chain) -> Floats:
    corners = frame.coordinates[chain.simplices]
    return corners if chain.offsets is None else corners + chain.offsets * frame.periods


def _coarsened(frame: Frame, chain: Chain, most: int) -> Chain:
    """Merges the vertices in each cell of a grid. That is a chain map, so a cycle stays one."""
    cells = min(400, most) if chain.dim == 1 else int(most**0.5)
    while len(chain) > most:
        rows = np.flatnonzero(np.bincount(chain.simplices.ravel()))
        coordinates = frame.coordinates[rows] - frame.coordinates[rows].min(axis=0)
        indices = (coordinates / (coordinates.max() or 1) * cells).astype(np.int64)
        keys = np.ravel_multi_index(tuple(indices.T), (cells + 1,) * indices.shape[1])
        _, firsts, cell = np.unique(keys, return_index=True, return_inverse=True)
        merged = np.zeros(rows[-1] + 1, dtype=np.int64)
        merged[rows] = rows[firsts][cell]
        simplices, offsets = merged[chain.simplices], chain.offsets
        # Most simplices collapse, and are quicker to drop here than to sort.
        kept = (simplices[:, 0] != simplices[:, -1]) | (chain.dim == 0)
        if offsets is not None:
            kept |= (offsets[:, 0] != offsets[:, -1]).any(axis=1)
            offsets = offsets[kept]
        chain = add_chains([Chain(simplices[kept], chain.coefficients[kept], offsets)])
        if not cells:
            break
        cells = cells * 3 // 4
    return chain


def _home(positions: Floats, anchors: Floats, periods: Floats) -> Floats:
    """Moves the positions by the whole periods that bring their anchors into the frame."""
    return positions - periods * np.floor(anchors / np.where(periods > 0, periods, np.inf))


def _cut(segments: Floats, periods: Floats) -> Floats:
    """Splits the segments at every wall that they cross, in order, and moves the pieces home."""
    if not periods.any():
        return segments
    for axis in np.flatnonzero(periods):
        start, end = (segments[:, :, axis] / periods[axis]).T
        first, last = np.floor(np.minimum(start, end)) + 1, np.ceil(np.maximum(start, end)) - 1
        walls = np.maximum(last - first + 1, 0).astype(np.int64)
        owner = np.repeat(np.arange(len(segments)), walls + 1)
        piece = np.arange(len(owner)) - (np.cumsum(walls + 1) - walls - 1)[owner]
        wall = np.where((start < end)[owner], first[owner] + piece, last[owner] - piece)
        crosses = piece < walls[owner]
        segments = segments[owner]
        shares = (wall - start[owner])[crosses] / (end - start)[owner][crosses]
        tails, heads = segments[crosses, 0], segments[crosses, 1]
        crossings = tails + shares[:, None] * (heads - tails)
        segments[crosses, 1] = segments[np.flatnonzero(crosses) + 1, 0] = crossings
    return _home(segments, segments.mean(axis=1, keepdims=True), periods)


def _faces(frame: Frame, corners: Floats) -> Floats:
    """In the plane, a triangle across a wall is drawn on both sides, and the axes clip it."""
    if frame.bend is not None:
        return frame.place(corners)
    corners = _home(corners, corners.mean(axis=1, keepdims=True), frame.periods)
    for axis in np.flatnonzero(frame.periods) if frame.dimension == 2 else ():
        step = np.eye(2)[axis] * frame.periods[axis]
        below = corners[corners[:, :, axis].min(axis=1) < 0]
        above = corners[corners[:, :, axis].max(axis=1) > frame.periods[axis]]
        corners = np.concatenate([corners, below + step, above - step])
    return corners


def _facing(frame: Frame, corners: Floats, coefficients: Integers) -> tuple[str, ...]:
    """The orientation of a surface, from the sign of its area or of the volume inside it."""
    if not len(corners) or (frame.dimension == 3 and frame.walls.any()):
        return ()
    places = (frame.place(corners) - frame.box.mean(axis=0)) / frame.size
    if frame.dimension == 2:
        signed, words = np.linalg.det(places[:, 1:] - places[:, :1]), ("anticlockwise", "clockwise")
    else:
        signed, words = np.linalg.det(places), ("facing outward", "facing inward")
    total = coefficients @ signed
    if abs(total) <= 0.1 * (np.abs(coefficients) @ np.abs(signed)):
        return ()
    return (words[int(total < 0)],)
