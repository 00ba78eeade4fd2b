"""Changing a returned array, or the input, leaves a result as it was."""

import dataclasses
import inspect
import pickle
from copy import deepcopy

import numpy as np
import pytest

import eigenflow as ef
from samples import circle, torus

ARGUMENTS = {
    "diagram": (2,),
    "eigencycle": (2,),
    "shift": ([0.1, 0.2],),
    "simplices": (1,),
    "radii": (1,),
    "offsets": (1,),
}


def answers(subject):
    """Every public attribute, and what each method returns that needs no more than ARGUMENTS."""
    found = {}
    for name in (each for each in dir(subject) if not each.startswith("_")):
        value, arguments = getattr(subject, name), ARGUMENTS.get(name, ())
        if inspect.ismethod(value):
            try:
                inspect.signature(value).bind(*arguments)
            except TypeError:
                continue
            value = value(*arguments)
        found[name] = value
    return found


def leaves(value):
    if dataclasses.is_dataclass(value):
        value = [getattr(value, field.name) for field in dataclasses.fields(value)]
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return [leaf for each in value for leaf in leaves(each)]
    return [value if isinstance(value, np.ndarray) else repr(value)]


def spoil(values):
    arrays = [leaf for leaf in leaves(values) if isinstance(leaf, np.ndarray)]
    for array in (each for each in arrays if each.flags.writeable):
        array[...] = 7


def series():
    return [np.sin(0.3 * np.arange(400))]


KINDS = {
    "complex": (ef.geometry.DelaunayCech, lambda: torus([[1, 0], [0, 1]], 50)[:1], {"period": 1}),
    "analysis": (ef.analyze, circle, {}),
    "trimmed": (ef.analyze, circle, {"trim": 0.03}),
    "rips": (ef.analyze, circle, {"method": "rips", "landmarks": 40}),
    "condensed": (ef.analyze, lambda: circle(1500, noise=0.05), {"denoise": True}),
    "torus": (ef.analyze, lambda: torus([[2, 0], [0, 1]], 600), {"period": 1}),
    "comparison": (ef.induced_map, lambda: circle(noise=0.02), {}),
    "series": (ef.analyze_series, series, {}),
    "bootstrap": (ef.bootstrap, circle, {"n_resamples": 2, "n_jobs": 1}),
    "windows": (ef.sliding_window, series, {"window": 200, "n_jobs": 1}),
}


@pytest.mark.parametrize("loaded", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_no_array_leads_back_into_a_result(kind, loaded, monkeypatch):
    function, make_input, options = KINDS[kind]
    if kind == "series":
        monkeypatch.setitem(ARGUMENTS, "eigencycle", (1,))
    given = make_input()
    subject = function(*given, **options)
    spoil(given)
    untouched = function(*make_input(), **options)
    if loaded:
        subject, untouched = pickle.loads(pickle.dumps((subject, untouched)))
    expected = deepcopy({name: leaves(value) for name, value in answers(untouched).items()})
    spoil(answers(subject))
    np.testing.assert_equal({name: leaves(v) for name, v in answers(subject).items()}, expected)
