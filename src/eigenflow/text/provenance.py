"""Which rows and columns an answer comes from, and what its sizes mean."""

from eigenflow.pipeline.findings import Findings
from eigenflow.sample.sample import Sample
from eigenflow.text.notation import counted

_MOST_NAMES = 4
_LONGEST_NAME = 24


def rows_used(sample: Sample) -> int:
    """The input rows that took part in the answer, which landmarks may stand for."""
    if sample.condensation is None:
        return len(sample.rows)
    return sample.condensation.drawn - len(sample.condensation.set_aside)


def describe_provenance(findings: Findings) -> str:
    sample = findings.sample
    used, total = rows_used(sample), len(sample.images)
    rows = counted(used, "row") if used == total else f"{used:,} of {total:,} rows"
    units = ""
    if sample.condensation is not None:
        rows += f", condensed to {counted(len(sample.rows), 'landmark')}"
        units = ", in the landmarks' coordinates"
    return (
        f"From {rows}, by the {findings.options.method} method. {_columns(sample)}"
        f"All sizes are radii{units}."
    )


def _columns(sample: Sample) -> str:
    names = sample.origin.get("channels") or sample.origin.get("names") or {}
    source, target = (_listed(names.get(side) or []) for side in ("source", "target"))
    if source and target and names["source"] != names["target"]:
        return f"The map takes {source} to {target}. "
    if source:
        return f"The {'points are' if sample.is_self_map or target else 'source is'} in {source}. "
    return f"The {'images are' if sample.is_self_map else 'target is'} in {target}. " * bool(target)


def _listed(names: list[str]) -> str:
    short = [
        name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 3]}..."
        for name in map(str, names)
    ]
    return short[0] if len(short) == 1 else f"({_commas(short)})" if short else ""


def _commas(names: list[str]) -> str:
    more = len(names) - _MOST_NAMES
    return ", ".join(names[:_MOST_NAMES]) + f" and {more:,} more" * (more > 0)
