"""A result as the header and the arrays of the file format in docs/saved-results.md.

The names here are the format's. Changing one takes a new format number, and a reader for both.
"""

from dataclasses import asdict
from typing import Any

import numpy as np

from eigenflow.algebra.matrices import Entries
from eigenflow.algebra.shift import Shift
from eigenflow.chain import ChainList, concatenated
from eigenflow.inference.action import ActionData
from eigenflow.pipeline.findings import DimensionSnapshot
from eigenflow.pipeline.outcome import Outcome
from eigenflow.sample.condensation import Condensation
from eigenflow.sample.pairs import Pairs
from eigenflow.storage.archive import Arrays, within
from eigenflow.storage.input_pairs import pack_clouds, pack_fitted, pack_pairs

FORMAT = 3


def pack(outcome: Outcome) -> tuple[dict[str, Any], Arrays]:
    """The input, and the findings that gave the answer. Any others can be computed again."""
    findings = outcome.answer()
    pairs = findings.sample.pairs
    snapshot = findings.snapshot()
    sample, doubt = snapshot.sample, findings.doubt
    about_input, arrays = pack_pairs(pairs)
    arrays |= pack_clouds(pairs.cloud, pairs.target) | {
        "images": sample.images,
        "trimmed_rows": sample.trimmed,
        "conflicting_rows": sample.conflicts,
        "target_row_steps": np.diff(sample.target_rows, prepend=0),
    }
    about_condensing = None
    if sample.condensation is not None:
        about_condensing, own = _condensation(sample.condensation, pairs)
        arrays |= within("condensed", own | pack_clouds(sample.cloud, sample.target))
    if doubt is not None:
        arrays["doubt_rows"] = doubt.rows
    for dim, part in snapshot.dimensions.items():
        arrays |= within(f"dim{dim}", _dimension(part))
    header = {
        "format": FORMAT,
        "version": snapshot.version,
        "kind": "analysis" if sample.is_self_map else "comparison",
        "options": asdict(snapshot.options),
        "largest_move": sample.moved,
        "warnings": sample.warnings,
        "notes": sample.notes,
        "origin": sample.origin,
        "input": about_input,
        "condensed": about_condensing,
        "on_landmarks": outcome.on_landmarks,
        "doubt": doubt and doubt.reason,
        "dimensions": {str(dim): _facts(part) for dim, part in snapshot.dimensions.items()},
        "arrays": list(arrays),
    }
    return header, arrays


def _condensation(condensation: Condensation, given: Pairs) -> tuple[dict[str, Any], Arrays]:
    bends, arrays = pack_fitted(condensation.frames)
    facts: dict[str, Any] = {
        "bends": bends,
        "drawn": condensation.drawn,
        "resolutions": condensation.resolutions,
        "of_mean_images": condensation.of_mean_images,
        "tried": condensation.tried,
        "averaged": condensation.averaged,
        "proposed": None,
    }
    if (pairs := condensation.pairs) is not given:
        facts["proposed"], own = pack_pairs(pairs, is_input=False)
        arrays |= within("proposed", own | pack_clouds(pairs.cloud, pairs.target))
    return facts, arrays | {"set_aside": condensation.set_aside}


def _facts(part: DimensionSnapshot) -> dict[str, Any]:
    action = part.verdict.action
    return {
        "tolerance": part.matrices.tolerance,
        "followed_until": part.matrices.followed_until,
        "classes": part.verdict.classes,
        "reason": part.verdict.reason,
        "doubt": part.verdict.doubt and part.verdict.doubt.reason,
        "agreement": part.verdict.agreement,
        "unseen_jump": part.verdict.unseen_jump,
        "action": action
        and {
            "charpoly": action.charpoly,
            "confirmed": action.confirmed,
            "scale": action.scale,
            "end": action.end,
            "agreement": action.agreement,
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
    arrays |= within("cycles", _chain_list(part.cycles))
    arrays |= within("live_cycles", _chain_list(part.column_cycles))
    arrays |= within("live_images", _chain_list(part.column_images))
    if part.verdict.doubt is not None:
        arrays["doubt_rows"] = part.verdict.doubt.rows
    if part.verdict.action is not None:
        arrays |= within("action", _action(part.verdict.action))
    return arrays


def _action(action: ActionData) -> Arrays:
    arrays: Arrays = {
        "matrix": action.matrix,
        "bars": action.bars,
        "target_bars": action.target_bars,
        "blocking_rows": action.blocking_rows,
    }
    for name, chains in (("cycles", action.cycles), ("images", action.images)):
        arrays |= within(name, _chain_list(concatenated(chains)))
    return arrays


def _entries(entries: Entries) -> Any:
    return np.stack([entries.rows, entries.columns, entries.values], axis=1, dtype=np.int64)


def _steps(shift: Shift) -> Any:
    return np.column_stack([shift.radii, shift.values])


def _chain_list(chains: ChainList) -> Arrays:
    terms = chains.terms
    arrays: Arrays = {
        "lengths": np.diff(chains.starts),
        "simplices": terms.simplices,
        "coefficients": terms.coefficients,
    }
    return arrays if terms.offsets is None else arrays | {"offsets": terms.offsets}
