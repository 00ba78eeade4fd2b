"""Diagrams that were computed in the full Čech complex, with no flow."""

import json
from pathlib import Path

import numpy as np
import pytest

import eigenflow as ef
from samples import same_diagram

CASES = sorted((Path(__file__).parent / "cases").glob("*.json"))


def bars(listed):
    return [[birth, np.inf if death is None else death] for birth, death in listed]


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_every_eigenvalue_has_the_known_diagram(path):
    case = json.loads(path.read_text())
    prime = case["prime"]
    analysis = ef.analyze(case["points"], case["images"], dims=(case["dim"],), prime=prime)
    assert same_diagram(analysis.persistence(), bars(case["persistence"]))
    listed = {t % prime: found for t, found in analysis.diagrams(shift="simplicial").items()}
    generic = analysis.generic_diagram(shift="simplicial")
    assert len(generic) == (path.stem == "two-loops-folded")
    for t, expected in case["diagrams"].items():
        assert same_diagram(analysis.diagram(int(t), shift="simplicial"), bars(expected))
        assert same_diagram(listed.get(int(t), generic), bars(expected))
