"""What every command does once it knows its input: compute, write the files, print the answer."""

import json
import re
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from functools import partial
from typing import Any

from eigenflow.angles import Phases
from eigenflow.circular.phase_data import PhaseData
from eigenflow.cli.console import answer, stages, tell
from eigenflow.cli.destinations import check_destinations, destinations
from eigenflow.cli.flags import (
    Classes,
    Method,
    Output,
    PhaseOutput,
    ResultOutput,
    Search,
    TargetClasses,
    given_flags,
)
from eigenflow.cli.tables import Loaded, describe_rows
from eigenflow.errors import InputError
from eigenflow.machine import Progress, use_machine
from eigenflow.options import SHIFTS, Choice, check_choice, check_radius, one_of, whole_number
from eigenflow.pipeline.computing import compute_outcome
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.outcome import Outcome
from eigenflow.pipeline.phases import cloud_phases, find_phases
from eigenflow.sample.origin import Origin
from eigenflow.saving import result_of
from eigenflow.storage.export import write_diagrams
from eigenflow.storage.phase_table import table_blocks
from eigenflow.storage.results import read_result, write_result
from eigenflow.tables.table import Table
from eigenflow.views.report.page import write_report
from eigenflow.views.text.clouds import cloud_record, describe_cloud
from eigenflow.views.text.record import result_record
from eigenflow.views.text.summary import summary_text
from eigenflow.views.text.terminal import wrapped

_NAMES_ROWS = re.compile(r"\b[Rr]ows?\s+\d|counted\s+from\s+0")


@dataclass(frozen=True)
class Question:
    """What to read from a result. It is checked before there is one."""

    classes: Classes
    shift: str = "minimal"
    target: TargetClasses = field(default_factory=TargetClasses)

    def __post_init__(self) -> None:
        one_of("--shift", self.shift, SHIFTS)
        for prefix, (count, scale) in (
            ("--", asdict(self.classes).values()),
            ("--target-", asdict(self.target).values()),
        ):
            if count is not None and scale is not None:
                raise InputError(f"Give {prefix}count or {prefix}scale, not both.")
            if count is not None:
                whole_number(f"{prefix}count", count, 1)
            if scale is not None:
                check_radius(f"{prefix}scale", scale)

    def choice(self) -> Choice:
        return check_choice(**asdict(self.classes), **asdict(self.target))

    def keywords(self) -> dict[str, Any]:
        return asdict(self.classes) | asdict(self.target) | {"shift": self.shift}


def run_analysis(
    load: Callable[[], Loaded],
    inputs: Sequence[str | None],
    method: Method,
    question: Question,
    output: ResultOutput,
    default_dim: int = 1,
) -> None:
    options = method.options(default_dim)
    if output.phases is not None and 1 not in options.dims:
        raise InputError("--phases needs the loops; add 1 to --dims.")
    use_machine(method.jobs)
    check_destinations(output, inputs)

    def compute(progress: Progress) -> tuple[Outcome, Sequence[Table]]:
        loaded = load()
        outcome = compute_outcome(loaded.pairs, options, use_machine(method.jobs, progress))
        return outcome, loaded.tables

    _present(compute, question, output)


def run_cloud(
    load: Callable[[], Loaded], path: str, search: Search, question: Question, output: PhaseOutput
) -> None:
    options = search.options()
    use_machine(search.jobs)
    check_destinations(output, [path])
    with stages() as progress:
        pairs = load().pairs
        data = cloud_phases(pairs, options, question.choice(), use_machine(search.jobs, progress))
        writers: dict[str, Callable[[str], None]] = {
            "phases": partial(_phase_table, data),
            "plot": lambda path: _plot(_needed(data, path), path),
        }
        failure = _write_files(output, writers, progress)
    text = "\n".join(
        wrapped(sentence, hang=4) for sentence in describe_cloud(data, pairs, output.details)
    )
    if output.json:
        text = _json(cloud_record(data, pairs, options, with_rows=output.phases is None))
    elif data is not None and output.phases is None:
        tell(text)
        text = "".join(table_blocks(data.source, None)).rstrip()
    _finish(text, failure)


def run_saved(path: str, question: Question, output: ResultOutput) -> None:
    check_destinations(output, [path])

    def restore(progress: Progress) -> tuple[Outcome, Sequence[Table]]:
        outcome = read_result(path)
        if outcome.is_self_map and (misplaced := given_flags(question.target)):
            raise InputError(f"{misplaced[0]} is for a comparison, and {path} holds a self-map.")
        for source in _sources(outcome.origin):
            tell(f"Saved from {source}")
        return outcome, ()

    _present(restore, question, output)


def run_ensemble(
    load: Callable[[], Loaded],
    inputs: Sequence[str | None],
    method: Method,
    classes: Classes,
    output: Output,
    compute: Callable[..., Any],
) -> None:
    """`compute` takes the pairs, and the options as keywords."""
    options = method.options()
    use_machine(method.jobs)
    check_destinations(output, inputs)
    with stages() as progress:
        pairs = load().pairs
        runs = compute(
            pairs, **asdict(options), **asdict(classes), n_jobs=method.jobs, progress=progress
        )
        text = _json(runs.to_dict()) if output.json else runs.summary(output.details)
        failure = _write_files(output, {"plot": partial(_plot, runs)}, progress)
    _finish(text, failure)


def _present(
    obtain: Callable[[Progress], tuple[Outcome, Sequence[Table]]],
    question: Question,
    output: ResultOutput,
) -> None:
    with stages() as progress:
        outcome, tables = obtain(progress)
        progress("actions")
        findings = outcome.answer(question.choice())
        if output.json:
            text = _json(result_record(findings, **question.keywords()))
        else:
            text = summary_text(findings, **question.keywords(), details=output.details)
            if tables and _NAMES_ROWS.search(text):
                text += "\n" + wrapped(describe_rows(tables), hang=2)
        writers: dict[str, Callable[[str], None]] = {
            "save": partial(write_result, outcome),
            "csv": partial(_table, outcome, output.min_radius),
            "phases": lambda path: _phase_table(find_phases(findings, question.choice()), path),
            "plot": partial(_plot, result_of(outcome), **question.keywords()),
            "report": partial(_report, findings, **question.keywords()),
        }
        failure = _write_files(output, writers, progress)
    _finish(text, failure)


def _write_files(
    output: Output, writers: dict[str, Callable[[str], None]], progress: Progress
) -> InputError | None:
    """One that fails must cost neither the others nor the answer, so its error is returned."""
    paths, failures = destinations(output), []
    for name in (name for name in writers if name in paths):
        progress(f"writing the file of --{name}")
        try:
            writers[name](paths[name])
        except InputError as error:
            failures.append(str(error))
        else:
            tell(f"Wrote {paths[name]}")
    return InputError(" ".join(failures)) if failures else None


def _finish(text: str, failure: InputError | None) -> None:
    answer(text)
    if failure:
        raise failure


def _json(record: dict[str, Any]) -> str:
    return json.dumps(record, allow_nan=False)


def _sources(origin: Origin) -> list[str]:
    lines = origin.get("read")
    return [str(line) for line in lines] if isinstance(lines, list) else []


def _table(outcome: Outcome, min_radius: float, path: str) -> None:
    write_diagrams(outcome.described, path, min_radius)


def _phase_table(data: PhaseData | None, path: str) -> None:
    _needed(data, path).to_csv(path)


def _needed(data: PhaseData | None, path: str) -> Phases:
    if data is None:
        raise InputError(
            f"{path} was not written: no loop stands out, so there are no phases. "
            "--count 1 takes the longest loop anyway."
        )
    return Phases(data)


def _plot(shown: Any, path: str, **choices: Any) -> None:
    from eigenflow.plot import save_overview

    save_overview(shown, path, **choices)


def _report(findings: Findings, path: str, **choices: Any) -> None:
    write_report(findings, path, sources=_sources(findings.sample.origin), **choices)
