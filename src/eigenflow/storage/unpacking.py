"""The result in a saved file, checked so that nothing later indexes out of range."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from eigenflow.algebra.matrices import Entries, Matrices
from eigenflow.algebra.shift import Shift
from eigenflow.chain import Chain, ChainList
from eigenflow.inference.action import ActionData, Verdict
from eigenflow.machine import Machine
from eigenflow.options import options_among
from eigenflow.pipeline.findings import DimensionSnapshot, Findings
from eigenflow.pipeline.outcome import Outcome
from eigenflow.reasons import Doubt, Reason
from eigenflow.sample.condensation import Condensation
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import Sample
from eigenflow.storage import format_1
from eigenflow.storage.archive import Archive, expect
from eigenflow.storage.input_pairs import expect_finite, unpack_clouds, unpack_fitted, unpack_pairs


def unpack(header: dict[str, Any], archive: Archive, machine: Machine) -> Outcome:
    # Some arrays are optional, so a lost one would otherwise change the meaning.
    for name in header["arrays"]:
        expect(name in archive, f"{name} is missing")
    if header["format"] == 1:
        header, pairs = format_1.upgraded(header), format_1.pairs_in(header, archive)
    else:
        pairs = unpack_pairs(header, archive)
    options = options_among(header["options"])
    sample = _sample(header, archive, pairs)
    # Format 2 has one agreement for all dimensions.
    shared = {"agreement": (header["condensed"] or {}).get("agreement")}
    dimensions = {
        dim: _Dimension(archive, sample, dim).read(
            shared | header["dimensions"][str(dim)], options.prime
        )
        for dim in options.dims
    }
    doubt = _doubt(header, archive, len(pairs.cloud))
    findings = Findings(str(header["version"]), sample, options, machine, dimensions, doubt=doubt)
    return Outcome(pairs, options, machine, findings, bool(header["on_landmarks"]))


def _sample(header: dict[str, Any], archive: Archive, pairs: Pairs) -> Sample:
    count, cloud, target = len(pairs.cloud), pairs.cloud, pairs.target
    fitted, condensation = pairs.fitted, None
    if header["condensed"] is not None:
        cloud, target = unpack_clouds(header, archive.folder("condensed"))
        condensation = _condensation(header, archive.folder("condensed"), pairs)
        fitted = condensation.pairs.fitted
        fitted = fitted[0] + condensation.frames[0], fitted[1] + condensation.frames[1]
    sample = Sample(
        cloud=cloud,
        target=target,
        images=archive.indices("images", (count,), count, least=-1),
        target_rows=np.cumsum(archive.integers("target_row_steps", (None,))),
        moved=float(header["largest_move"]),
        trimmed=archive.indices("trimmed_rows", (None,), count),
        conflicts=archive.indices("conflicting_rows", (None, 2), count),
        warnings=tuple(map(str, header["warnings"])),
        notes=pairs.notes,
        origin=pairs.origin,
        pairs=pairs,
        fitted=fitted,
        condensation=condensation,
    )
    rows = sample.rows
    target_rows = rows if sample.is_self_map else sample.target_rows
    expect(len(rows) and np.isin(sample.images[rows], target_rows).all(), "an image is no point")
    expect_finite(cloud, rows)
    expect_finite(target, target_rows)
    return sample


def _condensation(header: dict[str, Any], archive: Archive, pairs: Pairs) -> Condensation:
    facts = header["condensed"]
    if facts.get("proposed") is not None:
        own = unpack_pairs(header | {"input": facts["proposed"]}, archive.folder("proposed"))
        expect(len(own.cloud) == len(pairs.cloud), "the proposed rows are not those of the input")
        pairs = replace(own, signals=pairs.signals, rhythms=pairs.rhythms)
    source, target = map(_radius, facts["resolutions"])
    return Condensation(
        pairs=pairs,
        frames=unpack_fitted(facts["bends"], archive),
        drawn=int(facts["drawn"]),
        set_aside=archive.indices("set_aside", (None,), len(pairs.cloud)),
        resolutions=(source, target),
        of_mean_images=bool(facts["of_mean_images"]),
        tried=int(facts.get("tried", 1)),
        averaged=max(1, int(facts.get("averaged", 1))),
    )


class _Dimension:
    def __init__(self, archive: Archive, sample: Sample, dim: int) -> None:
        self._archive = archive
        self._sample = sample
        self._dim = dim
        self._folder = f"dim{dim}"

    def read(self, facts: dict[str, Any], prime: int) -> DimensionSnapshot:
        archive, folder = self._archive, self._folder
        row_bars = column_bars = archive.radii(f"{folder}/row_bars")
        if f"{folder}/column_bars" in archive:
            column_bars = archive.radii(f"{folder}/column_bars")
        limits = len(row_bars), len(column_bars), prime
        matrices = Matrices(
            prime=prime,
            tolerance=float(facts["tolerance"]),
            column_bars=column_bars,
            row_bars=row_bars,
            iota=self._entries("iota", limits) if f"{folder}/iota" in archive else None,
            kappa=self._entries("kappa", limits),
            minimal=self._shift("minimal_shift"),
            followed_until=_radius(facts["followed_until"]),
        )
        action = None if facts["action"] is None else self._action(facts["action"])
        reason = None if action else Reason(facts["reason"])
        columns = archive.indices(f"{folder}/live_columns", (None,), len(column_bars))
        source_bars = row_bars if self._sample.is_self_map else column_bars
        doubt = _doubt(facts, archive.folder(folder), len(self._sample.images))
        judged = doubt, _share(facts["agreement"]), _share(facts.get("unseen_jump"))
        return DimensionSnapshot(
            matrices=matrices,
            simplicial=self._shift("simplicial_shift"),
            verdict=Verdict(self._dim, int(facts["classes"]), action, reason, (), *judged),
            cycles=self._chains("cycles", len(source_bars)),
            columns=columns,
            column_cycles=self._chains("live_cycles", len(columns)),
            column_images=self._chains("live_images", len(columns)),
        )

    def _action(self, facts: dict[str, Any]) -> ActionData:
        archive, folder = self._archive, f"{self._folder}/action"
        bars, target_bars = archive.radii(f"{folder}/bars"), archive.radii(f"{folder}/target_bars")
        cycles, images = (self._chains(f"action/{k}", len(bars)) for k in ("cycles", "images"))
        return ActionData(
            dim=self._dim,
            matrix=archive.integers(f"{folder}/matrix", (len(target_bars), len(bars))),
            charpoly=tuple(map(int, facts["charpoly"])) if self._sample.is_self_map else None,
            confirmed=bool(facts["confirmed"]),
            scale=float(facts["scale"]),
            end=_radius(facts["end"]),
            bars=bars,
            target_bars=target_bars,
            blocking_rows=archive.indices(
                f"{folder}/blocking_rows", (None,), len(self._sample.images)
            ),
            cycles=tuple(cycles[k] for k in range(len(bars))),
            images=tuple(images[k] for k in range(len(bars))),
            agreement=_share(facts.get("agreement")),
        )

    def _entries(self, name: str, limits: tuple[int, int, int]) -> Entries:
        triples = self._archive.integers(f"{self._folder}/{name}", (None, 3))
        expect(((triples >= 0) & (triples < limits)).all(), f"{name} is out of range")
        return Entries(*triples.T.copy())

    def _shift(self, name: str) -> Shift:
        radii, values = self._archive.radii(f"{self._folder}/{name}").T.copy()
        return Shift(self._sample.is_self_map, radii, values)

    def _chains(self, name: str, count: int) -> ChainList:
        archive, folder = self._archive, f"{self._folder}/{name}"
        coefficients = archive.integers(f"{folder}/coefficients", (None,))
        shape = len(coefficients), self._dim + 1
        lengths = archive.indices(f"{folder}/lengths", (count,), shape[0] + 1)
        expect(lengths.sum() == shape[0], f"{folder}/lengths does not add up")
        simplices = archive.indices(f"{folder}/simplices", shape, len(self._sample.images))
        offsets = None
        if f"{folder}/offsets" in archive:
            offsets = archive.integers(f"{folder}/offsets", (*shape, None))
        starts = np.concatenate([[0], np.cumsum(lengths)])
        return ChainList(starts, Chain(simplices, coefficients, offsets))


def _doubt(facts: dict[str, Any], archive: Archive, count: int) -> Doubt | None:
    if facts.get("doubt") is None:
        return None
    return Doubt(Reason(facts["doubt"]), archive.indices("doubt_rows", (None,), count))


def _radius(value: float | None) -> float:
    return math.inf if value is None else float(value)


def _share(value: float | None) -> float | None:
    return None if value is None else float(value)
