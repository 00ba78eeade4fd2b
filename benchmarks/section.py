"""The part of a page of docs/ that one experiment writes, between its two marker comments."""

import io
import os
import platform
import re
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

import eigenflow as ef

DOCS = Path(__file__).resolve().parents[1] / "docs"
BLUE, RED, GREEN, GREY = "#0072B2", "#D55E00", "#009E73", "#777777"


class Section:
    def __init__(self, page: str, name: str, rows: str | None = None, quick: bool = False) -> None:
        self.page = page
        self.name = name
        self.rows = rows or ""  # what the name of a row must contain, where rows can be chosen
        self.quick = quick  # a trial on small samples, which leaves docs/ alone
        self.failures = 0
        self._blocks: list[str] = []
        self._checks: list[str] = []

    def table(self, headings: Iterable[object], rows: Iterable[Iterable[object]]) -> None:
        cells = [list(map(str, row)) for row in (headings, *rows)]
        cells.insert(1, ["---"] + ["---:"] * (len(cells[0]) - 1))
        self._blocks.append("\n".join(f"| {' | '.join(row)} |" for row in cells))

    def picture(self, figure: Figure, name: str, description: str) -> None:
        path = f"images/{self.page}-{name}.png"
        figure.savefig(drawn := io.BytesIO(), dpi=90, bbox_inches="tight")
        # A palette takes a third of the space.
        small = Image.open(drawn).convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE)
        if not self.quick:
            small.save(DOCS / path)
        self._blocks.append(f"![{description}]({path})")

    def say(self, sentence: str) -> None:
        self._blocks.append(sentence)

    def name_machine(self, threads: str = ", one thread used") -> None:
        cpuinfo = Path("/proc/cpuinfo")
        model = cpuinfo.exists() and re.search(r"model name\s*: (.*)", cpuinfo.read_text())
        self.say(
            f"Measured on {model[1] if model else platform.machine()} ({os.cpu_count()} cores"
            f"{threads}), {platform.system()}, Python {platform.python_version()}, "
            f"eigenflow {ef.__version__}, GUDHI {version('gudhi')}."
        )

    def check(self, fact: str, holds: bool) -> None:
        self.failures += not holds
        self._checks.append(f"- {'Checked' if holds else '**FAILED**'}: {fact}.")

    def text(self) -> str:
        return "\n\n".join(filter(None, [*self._blocks, "\n".join(self._checks)]))

    def write(self) -> None:
        page = DOCS / f"{self.page}.md"
        begin, end = f"<!-- begin {self.name} -->", f"<!-- end {self.name} -->"
        before, rest = page.read_text(encoding="utf-8").split(begin)
        _, after = rest.split(end)
        page.write_text(f"{before}{begin}\n\n{self.text()}\n\n{end}{after}", encoding="utf-8")


def new_figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def lengths(bars: np.ndarray) -> np.ndarray:
    return bars[:, 1] - bars[:, 0]
