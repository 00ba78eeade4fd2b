"""A snapshot as the header and the arrays of the file format in docs/saved-results.md.

The names here are the format's. Changing one takes a new format number, and a reader for both.
"""

from dataclasses import asdict
from typing import Any

import numpy as np

from eigenflow.algebra.matrices import Entries
from eigenflow.algebra.shift import Shift
from eigenflow.chain import Chain, ChainList
from eigenflow.findings import DimensionSnapshot, Snapshot
from eigenflow.inference.action import ActionData
from eigenflow.sample.cloud import Cloud, PointCloud
from eigenflow.storage import format_1
from eigenflow.storage.archive import Arrays

FORMAT = 1


def pack(snapshot: Snapshot) -> tuple[dict[str, Any], Arrays]:
    sample, options = snapshot.sample, snapshot.options
    arrays = _within("source", _cloud(sample.cloud)) | {
        "images": sample.images,
        "trimmed_rows": sample.trimmed,
        "conflicting_rows": sample.conflicts,
        "target_row_steps": np.diff(sample.target_rows, prepend=0),
    }
    if not sample.is_self_map:
        arrays |= _within("target", _cloud(sample.target))
    for dim, part in snapshot.dimensions.items():
        arrays |= _within(f"dim{dim}", _dimension(part))
    header = {
        "format": FORMAT,
        "version": snapshot.version,
        "kind": "analysis" if sample.is_self_map else "comparison",
        "options": asdict(options),
        "largest_move": sample.moved,
        "warnings": sample.warnings,
        "notes": sample.notes,
        "origin": sample.origin,
        "dimensions": {str(dim): _facts(part) for dim, part in snapshot.dimensions.items()},
        "arrays": list(arrays),
    }
    return header, arrays


def _within(folder: str, arrays: Arrays) -> Arrays:
    return {f"{folder}/{name}": array for name, array in arrays.items()}


def _cloud(cloud: Cloud) -> Arrays:
    if isinstance(cloud, PointCloud):
        return {"points": cloud.points, "periods": cloud.periods}
    return {"distances": cloud.distances[~np.tri(len(cloud), dtype=bool)]}


def _facts(part: DimensionSnapshot) -> dict[str, Any]:
    action = part.verdict.action
    return {
        "tolerance": part.matrices.tolerance,
        "followed_until": part.matrices.followed_until,
        "classes": part.verdict.classes,
        "reason": next(
            (k for k, code in format_1.REASONS.items() if code == part.verdict.reason), None
        ),
        "action": action
        and {
            "charpoly": action.charpoly,
            "confirmed": action.confirmed,
            "scale": action.scale,
            "end": action.end,
        },
    }


def _dimension(part: DimensionSnapshot) -> Arrays:
    matrices = part.matrices
    arrays: Arrays = {
        "row_bars": matrices.row_bars,
        "kappa": _entries(matrices.kappa),
        "minimal_shift": _steps(matrices.minimal),
        "simplicial_shift": _steps(part.simplicial),
        "live_columns": part.columns,
    }
    if not np.array_equal(matrices.column_bars, matrices.row_bars):
        arrays["column_bars"] = matrices.column_bars
    if matrices.iota is not None:
        arrays["iota"] = _entries(matrices.iota)
    arrays |= _within("cycles", _chain_list(part.cycles))
    arrays |= _within("live_cycles", _chain_list(part.column_cycles))
    arrays |= _within("live_images", _chain_list(part.column_images))
    if part.verdict.action is not None:
        arrays |= _within("action", _action(part.verdict.action))
    return arrays


def _action(action: ActionData) -> Arrays:
    arrays: Arrays = {
        "matrix": action.matrix,
        "bars": action.bars,
        "target_bars": action.target_bars,
        "blocking_rows": action.blocking_rows,
    }
    for name, chains in (("cycles", action.cycles), ("images", action.images)):
        arrays |= _within(name, _chain_list(_concatenated(chains)))
    return arrays


def _entries(entries: Entries) -> Any:
    return np.stack([entries.rows, entries.columns, entries.values], axis=1, dtype=np.int64)


def _steps(shift: Shift) -> Any:
    return np.column_stack([shift.radii, shift.values])


def _concatenated(chains: tuple[Chain, ...]) -> ChainList:
    offsets = [chain.offsets for chain in chains if chain.offsets is not None]
    terms = Chain(
        np.concatenate([chain.simplices for chain in chains]),
        np.concatenate([chain.coefficients for chain in chains]),
        np.concatenate(offsets) if offsets else None,
    )
    return ChainList(np.cumsum([0, *map(len, chains)]), terms)


def _chain_list(chains: ChainList) -> Arrays:
    terms = chains.terms
    arrays: Arrays = {
        "lengths": np.diff(chains.starts),
        "simplices": terms.simplices,
        "coefficients": terms.coefficients,
    }
    return arrays if terms.offsets is None else arrays | {"offsets": terms.offsets}
