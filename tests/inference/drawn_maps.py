"""Random spaces, maps and options, with the truth about each.

A space has parts, each a blob, a loop or a torus: 0, 1 or 2 angles, in turns. A map takes each part
into one part, by an integer matrix on the angles and a bend that depends on the first of them.
"""

from dataclasses import dataclass

import numpy as np

import eigenflow as ef

TURN = 2 * np.pi
PARTS = [(1,)] * 5 + [(1, 1)] * 3 + [(1, 1, 1), (1, 0), (1, 1, 0), (2,), (2,), (2, 1), (2, 2)]
KINDS = ["smooth", "steep", "torn"] * 2 + ["three-valued", "constant"]


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def ring(turns):
    return np.column_stack([np.cos(TURN * turns), np.sin(TURN * turns)])


@dataclass(frozen=True)
class Places:
    parts: np.ndarray
    angles: np.ndarray  # (n, 2), with 0 for the angles that a part lacks


@dataclass(frozen=True)
class Space:
    ranks: tuple  # the number of angles of each part
    layout: str  # "apart", "touching" at the angle 0, or "periodic"
    sizes: tuple
    flattening: float
    columns: int | None  # into which it is turned
    noise: float

    @property
    def period(self):
        if self.layout == "periodic":
            return (TURN,) * self.ranks[0] + (None,) * (len(self.ranks) > 1 or bool(self.columns))
        return None

    def points(self, places, rng):
        points = self._shapes(places)
        if self.columns and not self.period:
            frame = np.linalg.qr(np.random.default_rng(0).normal(size=(self.columns,) * 2))[0]
            points = points @ frame[: points.shape[1]]
        return points + self.noise * rng.normal(size=points.shape)

    def _shapes(self, places):
        parts, (first, second) = places.parts, places.angles.T
        if self.period:
            columns = [*(TURN * places.angles.T[: self.ranks[0]]), 5.0 * parts]
            return np.column_stack(columns[: len(self.period)])
        ranks, sizes = np.take(self.ranks, parts)[:, None], np.take(self.sizes, parts)[:, None]
        loops = sizes * ring(first) * [1, self.flattening]
        if self.layout == "touching":
            return (loops - sizes * [1, 0]) * (-1) ** parts[:, None]
        flat = np.where(ranks == 2, (2.2 + ring(second)[:, :1]) * ring(first), loops * (ranks > 0))
        flat[:, 0] += (5 + 5 * (2 in self.ranks)) * parts
        return np.column_stack([flat, ring(second)[:, 1]]) if 2 in self.ranks else flat


@dataclass(frozen=True)
class Piece:
    """The map on one part."""

    kind: str
    into: int
    linear: np.ndarray  # (2, 2)
    offset: np.ndarray
    wobble: float
    extra: float  # turns that are added to the first angle within `width`
    start: float
    width: float

    @property
    def matrix(self):
        """Not whole if the map is torn."""
        return self.linear + np.diag([self.extra, 0])

    def ramp(self, first):
        if self.kind == "three-valued":
            return np.floor(1e6 * first) % 3
        return np.clip((first - self.start) / self.width, 0, 1)

    def __str__(self):
        bend = f" by {self.extra:.2f} within {self.width:.2f}" * bool(self.extra)
        return f"{self.linear.tolist()} into part {self.into}, {self.kind}{bend}"

    def __call__(self, angles):
        images = angles @ self.linear.T + self.offset
        images[:, 0] += self.wobble * np.sin(TURN * angles[:, 0])
        images[:, 0] += self.extra * self.ramp(angles[:, 0])
        return images


@dataclass(frozen=True)
class Case:
    source: Space
    target: Space
    pieces: tuple
    places: Places
    image_places: Places
    points: np.ndarray
    images: np.ndarray
    options: dict
    choice: dict

    def run(self):
        if self.source is self.target:
            return ef.analyze(self.points, self.images, period=self.source.period, **self.options)
        periods = {"source_period": self.source.period, "target_period": self.target.period}
        return ef.induced_map(self.points, self.images, **periods, **self.options)

    def __str__(self):
        target = "itself" if self.source is self.target else self.target
        pieces = "; ".join(map(str, self.pieces))
        settings = self.options | self.choice
        return (
            f"{len(self.points)} rows of {self.source}\nto {target}\nby {pieces}\nwith {settings}"
        )


def draw_case(seed):
    rng = np.random.default_rng(seed)
    source = target = _space(rng, pick(rng, *PARTS))
    if source.layout != "touching" and rng.random() < 0.35:
        target = _space(rng, pick(rng, source.ranks, (1,), (max(source.ranks),)))
    faulty = rng.integers(len(source.ranks))
    kind = pick(rng, *KINDS)
    goals = rng.permutation(3) if rng.random() < 0.7 else rng.integers(3, size=3)
    based = source.layout == "touching"
    pieces = tuple(
        _piece(rng, kind if part == faulty else "smooth", rank, target, goals[part], based)
        for part, rank in enumerate(source.ranks)
    )

    density = pick(rng, 1, 3, 8)
    counts = [(20, 200, 350)[rank] * density // len(source.ranks) ** 0.5 for rank in source.ranks]
    parts = rng.permutation(np.repeat(range(len(counts)), np.int64(counts)))
    angles = rng.random((len(parts), 2))
    angles += pick(rng, 0, 0.5, 0.85) * np.sin(TURN * (angles - rng.random(2))) / TURN
    places = _places(source, parts, angles % 1)
    moved = np.empty_like(angles)
    for part, piece in enumerate(pieces):
        moved[parts == part] = piece(places.angles[parts == part])
    image_places = _places(target, np.take([piece.into for piece in pieces], parts), moved)
    points, images = source.points(places, rng), target.points(image_places, rng)
    options, choice = _options(rng, source, target)
    return Case(source, target, pieces, places, image_places, points, images, options, choice)


def _places(space, parts, angles):
    return Places(parts, angles * (np.arange(2) < np.take(space.ranks, parts)[:, None]))


def _space(rng, ranks):
    layouts = (
        ["apart"] * 2 + ["periodic"] * (len(set(ranks)) == 1) + ["touching"] * (ranks == (1, 1))
    )
    return Space(
        ranks=ranks,
        layout=pick(rng, *layouts),
        sizes=tuple(pick(rng, 1, 1, 0.7) for _ in ranks),
        flattening=pick(rng, 1, 1, 0.7),
        columns=pick(rng, None, None, None, 3, 12),
        noise=pick(rng, 0, 0.01, 0.04, 0.12),
    )


def _piece(rng, kind, rank, target, goal, based):
    into = int(goal % len(target.ranks))
    if not rank or not target.ranks[into]:
        kind = "constant"
    linear = rng.integers(-1, 2, (2, 2))
    if rank == 1 or rng.random() < 0.5:
        linear[0, 0] = pick(rng, -2, -1, 1, 1, 2, 3, pick(rng, 0, 7, 30) if rank == 1 else 1)
    linear[:, rank:] = linear[target.ranks[into] :] = 0
    extra = {"steep": pick(rng, -1, 1), "torn": rng.uniform(0.35, 0.65), "three-valued": 1 / 3}
    return Piece(
        kind=kind,
        into=into,
        linear=linear * (kind != "constant"),
        offset=rng.random(2) * (not based),
        wobble=0 if kind == "constant" else pick(rng, 0, 0.1),
        extra=extra.get(kind, 0),
        start=rng.uniform(0.1, 0.7),
        width=pick(rng, 0.02, 0.06, 0.2) if kind == "steep" else 1e-12,
    )


def _options(rng, source, target):
    options = {"n_jobs": 1, "trim": pick(rng, 0, 0, 0.03, 0.1), "dims": (1,)}
    if len(source.ranks) > 1 and "touching" not in (source.layout, target.layout):
        options["dims"] = pick(rng, (1,), (0, 1))
    if rng.random() < 0.3:
        options |= {"method": "rips", "landmarks": pick(rng, 32, 60, 100)}
        if source is target:
            options["max_radius"] = pick(rng, None, None, 0.5, 0.85)
    else:
        wide = any(each.columns == 12 and not each.period for each in (source, target))
        options["denoise"] = pick(rng, "auto", "auto", True, "auto" if wide else False)
        if source.ranks == (2,):
            options["dims"] = pick(rng, (1,), (1, 2))
    counted = options["dims"] == (1,) and rng.random() < 0.25
    return options, {"count": sum(source.ranks)} if counted else {}
