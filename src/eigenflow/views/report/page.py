"""One self-contained page about a result: the answer, the diagrams, and the cycles behind them."""

import html
import itertools
import json
import os
from collections.abc import Iterable
from dataclasses import asdict
from importlib.resources import files
from string import Template
from typing import Any

from eigenflow.options import check_choice
from eigenflow.pipeline.findings import Findings
from eigenflow.sample.cloud import Cloud, PointCloud, period_of
from eigenflow.storage.writing import atomic_write
from eigenflow.views.report.charts import Json
from eigenflow.views.report.return_charts import return_charts
from eigenflow.views.report.scenes import backdrop_traces, near_origin
from eigenflow.views.report.sections import Section, section_of
from eigenflow.views.report.series_charts import series_chart
from eigenflow.views.scene.frame import Frame
from eigenflow.views.scene.names import printable
from eigenflow.views.scene.return_map import KEY, return_map_of
from eigenflow.views.scene.series_views import series_charts
from eigenflow.views.scene.sides import can_embed, frames_of
from eigenflow.views.text import notation
from eigenflow.views.text.answers import Answers, gather_answers, ranked

MOST_BYTES = 9_500_000
_MOST_LINES = 30
_LONGEST_LINE = 1000

_SELF_MAP_KEY = (
    "A bar of eigenvalue t is a range of radii in which the map takes a cycle to t times itself, "
    "modulo {prime}. Grey eigenspace bars belong to every t, and are noise."
)
_SOLID_KEY = (
    " The solid part of a bar holds under both shifts; a pale part or a hollow marker under the "
    "minimal shift only."
)
_PHASES_KEY = "A point's phase is its place on a loop, as an angle."
_CURVES_KEY = (
    " The slope of the image's phase against it is how often the map takes that loop round the "
    "image's."
)
_LANDMARKS_KEY = " All bars are those of the landmarks."
_TWO_SPACES_KEY = "Each diagram is in the units of its own space."


def write_report(
    findings: Findings, path: str | os.PathLike[str], sources: Iterable[str] = (), **choices: Any
) -> None:
    """`sources` are lines about the files that were read. `choices` are those of `summary_text`."""
    with atomic_write(path) as file:
        file.write(report_page(findings, sources, **choices).encode())


def report_page(findings: Findings, sources: Iterable[str] = (), **choices: Any) -> str:
    from plotly.offline import get_plotlyjs

    answers = gather_answers(findings, **choices)
    shift = choices.get("shift", "minimal")
    choice = check_choice(**{name: value for name, value in choices.items() if name != "shift"})
    verdicts = [each for each in ranked(answers.verdicts) if each.dim in answers.headlines]
    sections = [section_of(findings, verdict, shift, choice) for verdict in verdicts]
    drawn = return_map_of(findings)
    returns = [] if drawn is None else return_charts(drawn)
    series = [list(map(series_chart, row)) for row in series_charts(findings.sample.pairs)]
    fixed = [*itertools.chain(*series), *returns]
    parts = {
        "title": _text(answers.short[0][0]),
        "answer": _answer_html(answers),
        "details": _paragraphs_html(answers.paragraphs),
        "sections": _series_html(series)
        + _returns_html(returns)
        + "".join(_section_html(findings, section) for section in sections),
        "input": _list([*sources, *_input_lines(findings), *findings.sample.notes]),
        "options": "".join(
            f"<tr><th>{name}</th><td>{_text(str(value))}</td></tr>"
            for name, value in (asdict(findings.options) | choices).items()
            if value is not None
        ),
        "warnings": _list(findings.sample.warnings) if findings.sample.warnings else "<p>None.</p>",
        "version": _text(findings.version),
        "plotly": get_plotlyjs(),
        "script": _asset("report.js"),
    }
    template = Template(_asset("report.html"))
    room = MOST_BYTES - len(template.substitute(parts, data="").encode())
    return template.substitute(parts, data=_json(_data(findings, sections, fixed, room)))


def _data(findings: Findings, sections: list[Section], fixed: list[Json], room: int) -> Json:
    """The charts, and as many views as fit in `room` bytes."""
    shapes = {"flat": _frames(findings, embed=False)}
    if can_embed(findings.sample):
        shapes["rolled"] = _frames(findings, embed=True)
    data: Json = {
        "points": {name: list(map(backdrop_traces, frames)) for name, frames in shapes.items()},
        "fixed": fixed,
        "oneSpace": findings.is_self_map,
        "sections": [
            {"dim": each.dim, "charts": each.charts, "phases": each.phases, "views": []}
            for each in sections
        ],
    }
    room -= len(_json(data))
    # The dimensions take turns, so that none uses up the room of the others.
    for views in itertools.zip_longest(*(section.views for section in sections)):
        for view, entry in zip(views, data["sections"], strict=True):
            if view is None:
                continue
            panels = {name: view.panels(frames) for name, frames in shapes.items()}
            stored = {"name": view.name, "label": view.label, "panels": panels}
            if all(panels.values()) and (size := len(_json(stored)) + 1) <= room:
                entry["views"].append(stored)
                room -= size
    return data


def _frames(findings: Findings, embed: bool) -> tuple[Frame, Frame]:
    source, target = frames_of(findings.sample, embed=embed)
    moved = near_origin(source)
    return moved, moved if target is source else near_origin(target)


def _answer_html(answers: Answers) -> str:
    link = '<p><a href="#warnings">There are warnings about the input.</a></p>'
    return _paragraphs_html(answers.short) + link * bool(answers.warnings)


def _paragraphs_html(paragraphs: list[list[str]]) -> str:
    return "".join(
        f"<p>{'<br>'.join([f'<strong>{_text(first)}</strong>', *map(_text, rest)])}</p>"
        for first, *rest in paragraphs
    )


def _section_html(findings: Findings, section: Section) -> str:
    key = _SELF_MAP_KEY * (len(section.charts) > 1) + _SOLID_KEY * section.confirmed
    key = key if findings.is_self_map else _TWO_SPACES_KEY
    key += _LANDMARKS_KEY * (findings.sample.condensation is not None)
    roll = '<label><input type="checkbox" class="roll"> Roll up the periodic axes</label>'
    return f"""
<section id="dim-{section.dim}">
<h2>{notation.capitalised(notation.noun(section.dim))}s (dimension {section.dim})</h2>
<p class="controls"><label>Showing <select></select></label>{roll * can_embed(findings.sample)}</p>
<p class="status" role="status"></p>
<div class="row">{_figures("panel", 2)}</div>
{_phases_html(section.phases)}
<p>Click a bar to see its cycle and its image. {key.format(prime=findings.options.prime)}</p>
<div class="row">{_figures("chart", len(section.charts))}</div>
</section>"""


def _series_html(rows: list[list[Json]]) -> str:
    figures = "".join(
        f'<div class="row">{_figures("strip" if len(row) == 1 else "wave", len(row))}</div>'
        for row in rows
    )
    return f'<section id="series"><h2>Series</h2>{figures}</section>' * bool(rows)


def _returns_html(charts: list[Json]) -> str:
    if not charts:
        return ""
    return f"""
<section id="returns">
<h2>Return map</h2>
<p>{KEY}</p>
<div class="row">{_figures("panel", len(charts))}</div>
</section>"""


def _phases_html(rows: list[list[Json]]) -> str:
    if not rows:
        return ""
    figures = "".join(f'<div class="row">{_figures("phase", len(row))}</div>' for row in rows)
    return f"<p>{_PHASES_KEY}{_CURVES_KEY * (len(rows[0]) > 1)}</p>{figures}"


def _figures(kind: str, count: int) -> str:
    return f'<figure><h3></h3><div class="{kind}"></div><figcaption></figcaption></figure>' * count


def _input_lines(findings: Findings) -> list[str]:
    sample = findings.sample
    given = notation.counted(len(sample.cloud), "row")
    if sample.condensation is None:
        lines = [f"{given}, of which the analysis used {len(sample.rows):,}."]
    else:
        landmarks = notation.counted(len(sample.rows), "landmark")
        lines = [f"{given}, of which {sample.condensation.drawn:,} were condensed to {landmarks}."]
    if sample.is_self_map:
        lines.append(f"The points {_space(sample.pairs.cloud)}.")
    else:
        lines.append(f"The source's points {_space(sample.pairs.cloud)}.")
        lines.append(f"The target's points {_space(sample.pairs.target)}.")
    if sample.moved and sample.condensation is None:
        distance = notation.radius(sample.moved)
        lines.append(f"Each image was moved to its nearest point, by at most {distance}.")
    if len(sample.trimmed):
        lines.append(
            f"Trimmed rows, counted from 0: {notation.joined(sample.trimmed.tolist(), 40)}."
        )
    return lines


def _space(cloud: Cloud) -> str:
    if not isinstance(cloud, PointCloud):
        return "are given by their distances"
    text = f"have {notation.counted(cloud.points.shape[1], 'coordinate')}"
    if (periods := period_of(cloud)) is None:
        return text
    named = [f"{period:g}" if period else "none" for period in periods]
    return f"{text}, with period{'s' * (len(named) > 1)} {notation.joined(named)}"


def _list(lines: Iterable[str]) -> str:
    items = list(lines)
    if len(items) > _MOST_LINES:
        items[_MOST_LINES:] = [f"And {notation.counted(len(items) - _MOST_LINES, 'more line')}."]
    return f"<ul>{''.join(f'<li>{_text(item)}</li>' for item in items)}</ul>"


def _text(line: str) -> str:
    """As text in a page, with control codes and undecodable bytes spelt out."""
    short = line[:_LONGEST_LINE] + "…" * (len(line) > _LONGEST_LINE)
    return html.escape(printable(short))


def _json(value: Json) -> str:
    """ASCII in which nothing can end the script element."""
    return json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def _asset(name: str) -> str:
    return (files(__package__) / name).read_text(encoding="utf-8")
