"""Diagrams in scikit-learn, GUDHI and persim."""

import importlib
import sys

import numpy as np
import pytest

import eigenflow as ef
from eigenflow.datasets import circle_map

pytest.importorskip("sklearn")

from sklearn.base import clone
from sklearn.model_selection import cross_val_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline

from eigenflow.sklearn import EigenspacePersistence


def test_a_clone_gives_the_diagrams_of_analyze_in_the_order_of_dims():
    samples = [circle_map(n=80, degree=-1, seed=seed) for seed in range(2)]
    original = EigenspacePersistence(dims=[1, 0], shift="simplicial", prime=7)
    transformer = clone(original).set_params(eigenvalue=-1)
    for sample, diagrams in zip(samples, transformer.fit_transform(samples), strict=True):
        analysis = ef.analyze(*sample, dims=(0, 1), prime=7)
        expected = [analysis.diagram(-1, dim, "simplicial").tolist() for dim in (1, 0)]
        assert expected[0]
        assert [diagram.tolist() for diagram in diagrams] == expected


def test_with_delays_the_samples_are_series():
    series = np.sin(0.37 * np.arange(100))
    (diagram,) = EigenspacePersistence(eigenvalue=None, delays=(0, 4)).transform([series])
    assert np.array_equal(diagram, ef.analyze_series(series, delays=(0, 4)).persistence())


@pytest.mark.parametrize("name", ["Landscape", "BettiCurve"])
def test_a_pipeline_with_gudhi_tells_maps_of_the_same_points_apart(name):
    representations = pytest.importorskip("gudhi.representations")
    degrees = [2, -1] * 4
    samples = [circle_map(n=120, degree=k, noise=0.03, seed=s) for s, k in enumerate(degrees)]
    pipeline = make_pipeline(
        EigenspacePersistence(eigenvalue=2),
        representations.DiagramSelector(use=True),
        getattr(representations, name)(resolution=20, sample_range=[0, 1]),
        KNeighborsClassifier(1),
    )
    assert cross_val_score(pipeline, samples, degrees, cv=2, error_score="raise").min() == 1


def test_diagrams_go_into_persim_as_they_are():
    persim = pytest.importorskip("persim")
    analysis = ef.analyze(*circle_map(n=100, noise=0.03))
    diagram = analysis.diagram(2)
    birth, death = diagram[0]
    assert persim.bottleneck(diagram, diagram) == 0
    assert persim.bottleneck(diagram, analysis.diagram(5)) == pytest.approx((death - birth) / 2)


def test_a_bad_sample_is_named():
    with pytest.raises(ef.InputError, match=r"Sample 1: .*pair"):
        EigenspacePersistence().transform([circle_map(n=20), np.zeros((20, 2))])
    with pytest.raises(ef.InputError, match="prime"):
        EigenspacePersistence(prime=4).fit([])


def test_without_scikit_learn_the_import_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "sklearn.base", None)
    for name in [name for name in sys.modules if name.startswith("eigenflow.sklearn")]:
        monkeypatch.delitem(sys.modules, name)
    with pytest.raises(ImportError, match="pip install scikit-learn"):
        importlib.import_module("eigenflow.sklearn")
