"""What is said of the phases of a cloud that has no map."""

from dataclasses import asdict
from typing import Any

from eigenflow.circular.phase_data import PhaseData
from eigenflow.options import Options
from eigenflow.sample.cloud import PointCloud
from eigenflow.sample.pairs import Pairs
from eigenflow.storage.strict_json import strict_json
from eigenflow.version import VERSION
from eigenflow.views.text.provenance import short_notes
from eigenflow.views.text.rhythm import describe_phases

_ONE_COLUMN = (
    " One column has none by itself: for a time series use `eigenflow series FILE --phases OUT`, "
    "and for an angle add --period."
)


def describe_cloud(data: PhaseData | None, pairs: Pairs, details: bool = False) -> list[str]:
    found = "No loop stands out, so there are no phases." if data is None else describe_phases(data)
    if data is None and isinstance(pairs.cloud, PointCloud) and pairs.cloud.period is None:
        found += _ONE_COLUMN * (len(pairs.cloud.periods) == 1)
    notes = pairs.notes if details else short_notes(pairs.notes)
    return [found, *(f"Warning: {warning}" for warning in pairs.warnings), *notes]


def cloud_record(
    data: PhaseData | None, pairs: Pairs, options: Options, with_rows: bool
) -> dict[str, Any]:
    record = {
        "kind": "phases",
        "loops": 0 if data is None else data.counts[0],
        "phases": data.source if data is not None and with_rows else None,
        "sentences": describe_cloud(data, pairs)[:1],
        "rows": len(pairs.cloud),
        "options": asdict(options),
        "origin": pairs.origin,
        "notes": pairs.notes,
        "warnings": pairs.warnings,
        "version": VERSION,
    }
    return dict(strict_json(record))
