"""Which rows and columns an answer comes from, and what its sizes mean."""

import re
from collections.abc import Sequence

from eigenflow.pipeline.findings import Findings
from eigenflow.sample.sample import Sample
from eigenflow.views.text.notation import counted, named_rows, percent

_MOST_NAMES = 4
_LONGEST_NAME = 24
# The notes that change what an answer means, and their short forms.
_SET_ASIDE = {
    r"The (\w+) is flat, .* in rows (.*), unlike .*": r"Rows \2 are taken for a dropout.",
    r"(The spikes are counted in bins of \S+ s).*": r"\1.",
    r"The \w+ and the \w+ (are aligned by their times, [^:]*): .*": r"The two \1.",
    r"(Rows (in a gap|without a time).*|The \w+ is in .*, and is taken for an angle.)": r"\1",
    r"The \w+ is one column, so it has no loop. .*": r"\g<0>",
    r"No delay vector spans a gap: .*": "Gaps are left out.",
    r"Gaps are filled .*": "Gaps are filled in.",
}


def rows_used(sample: Sample) -> int:
    """The input rows that took part in the answer, which landmarks may stand for."""
    if sample.condensation is None:
        return len(sample.rows)
    return sample.condensation.drawn - len(sample.condensation.set_aside)


def describe_evidence(sample: Sample, agreement: float | None) -> str:
    """How many rows an answer rests on."""
    used, total = rows_used(sample), len(sample.pairs.rows)
    strays = len(sample.condensation.set_aside) if sample.condensation else 0
    looked_at = used + strays + len(sample.trimmed)
    rows = counted(total, "row") if looked_at >= total else f"{looked_at:,} of the {total:,} rows"
    aside = f", less {counted(strays, 'stray')}" * bool(strays)
    if agreement is None:
        return f"It rests on {rows}{aside}."
    return f"It rests on {rows}{aside}; {percent(agreement)} of those kept for a check agree."


def describe_set_aside(sample: Sample) -> list[str]:
    """In few words, what was done to the input that changes the meaning of an answer."""
    trimmed = sample.trimmed.tolist()
    return [f"Trimmed {named_rows(trimmed)}."] * bool(trimmed) + short_notes(sample.notes)


def short_notes(notes: Sequence[str]) -> list[str]:
    found = (
        match.expand(short)
        for pattern, short in _SET_ASIDE.items()
        for note in notes
        if (match := re.fullmatch(pattern, note))
    )
    return list(dict.fromkeys(found))


def describe_provenance(findings: Findings) -> str:
    sample = findings.sample
    used, total = rows_used(sample), len(sample.images)
    rows = counted(used, "row") if used == total else f"{used:,} of {total:,} rows"
    units = ""
    if sample.condensation is not None:
        rows += f", condensed to {counted(len(sample.rows), 'landmark')}"
        units = ", in the landmarks' coordinates"
    method = f"From {rows}, by the {findings.options.method} method."
    return " ".join([method, *describe_columns(sample), f"All sizes are radii{units}."])


def describe_columns(sample: Sample) -> list[str]:
    names = sample.origin.get("channels") or sample.origin.get("names") or {}
    source, target = (_listed(names.get(side) or []) for side in ("source", "target"))
    if source and target and names["source"] != names["target"]:
        return [f"The map takes {source} to {target}."]
    if source:
        return [f"The {'points are' if sample.is_self_map or target else 'source is'} in {source}."]
    return [f"The {'images are' if sample.is_self_map else 'target is'} in {target}."] * bool(
        target
    )


def _listed(names: list[str]) -> str:
    short = [
        name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 3]}..."
        for name in map(str, names)
    ]
    return short[0] if len(short) == 1 else f"({_commas(short)})" if short else ""


def _commas(names: list[str]) -> str:
    more = len(names) - _MOST_NAMES
    return ", ".join(names[:_MOST_NAMES]) + f" and {more:,} more" * (more > 0)
