"""One object of every public kind, and the public surface as plain values.

Run as a script under a release, it writes that release's pickles and surface. They are the
evidence that later code keeps its promises, so an old file is never replaced.
"""

import dataclasses
import inspect
import json
import pickle
import sys
from pathlib import Path

import numpy as np
import typer

import eigenflow as ef
from eigenflow.cli.commands import app
from eigenflow.sklearn import EigenspacePersistence, PhaseTransformer

HERE = Path(__file__).parent


def objects():
    circle = ef.datasets.circle_map(200, degree=2, noise=0.02)
    analysis = ef.analyze(*circle)
    torus = ef.analyze(*ef.datasets.torus_map(200, matrix=((1, 1), (0, 1))), period=1)
    angles = np.linspace(0, 360, 100, endpoint=False)
    fading = np.sin(0.3 * np.arange(600)) * (np.arange(600) < 300)
    blob = np.random.default_rng(0).normal(size=(60, 2))
    return {
        "analysis": analysis,
        "no_action": ef.analyze(blob, blob),
        "stretched": ef.analyze(circle[0], np.random.default_rng(0).permutation(200)),
        "induced_map": ef.induced_map(angles, 3 * angles % 360, period=360),
        "action": analysis.action(),
        "torus_action": torus.action(),
        "chain": torus.cycle(0),
        "eigencycle": analysis.eigencycle(2),
        "options": analysis.options,
        "inference": analysis.inference(0.1, lipschitz=3),
        "bootstrap": ef.bootstrap(*circle, n_resamples=4, count=1),
        "sliding_window": ef.sliding_window(fading, 150, stride=150, delays=(0, 5)),
        "sphere": ef.geometry.smallest_enclosing_sphere([[0, 0], [2, 0], [1, 0.5]]),
        "complex": ef.geometry.DelaunayCech([[-2, 0], [2, 0], [0, 1], [0, -1]]),
        "transformer": EigenspacePersistence(eigenvalue=2, prime=257),
        "input_error": ef.InputError("a cause; a remedy"),
        "data_warning": ef.DataWarning("a doubt"),
    } | _measured_objects()


def measured_inputs():
    """Inputs that take each way to an answer, with the true angle of each row."""
    rng = np.random.default_rng(0)
    a = rng.uniform(0, 2 * np.pi, 400)

    def ring(angles, noise):
        return np.c_[np.cos(angles), np.sin(angles)] + rng.normal(0, noise, (len(angles), 2))

    best = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    clock = 2 * np.pi * np.arange(500) / 31.3
    return {
        "angle": a,
        "ring": ring(a, 0.15),
        "doubled": ring(2 * a, 0.15),
        "jumping": ring(1.5 * a, 0.1),
        "cells": rng.poisson(0.5 + 12 * np.exp(2 * (np.cos(a[:, None] - best) - 1))).astype(float),
        "clock": clock,
        "wave": np.sin(clock) + rng.normal(0, 0.05, 500),
        "subharmonic": np.sin(clock) + 0.3 * np.sin(clock / 2),
    }


def _measured_objects():
    given = measured_inputs()
    ring, wave = given["ring"], given["wave"]
    condensed, series = ef.analyze(ring, given["doubled"]), ef.analyze_series(wave)
    compared = ef.compare_series(given["subharmonic"], wave)
    cells = ef.induced_map(given["angle"], given["cells"], source_period=2 * np.pi)
    jump = ef.analyze(ring, given["jumping"])
    return {
        "condensed": condensed,
        "landmarks": condensed.condensed,
        "condensed_action": condensed.action(),
        "jump": jump,
        "series": series,
        "compared": compared,
        "cells": cells,
        "cloud_phases": ef.phases(ring),
        "cell_phases": ef.phases(given["cells"]),
        "map_phases": condensed.phases(),
        "series_phases": series.phases(),
        "compared_phases": compared.phases(),
        "phase_transformer": PhaseTransformer().fit(given["cells"]),
        "fitted_transformer": EigenspacePersistence(eigenvalue=2).fit([(ring, given["doubled"])]),
        "noisy_bootstrap": ef.bootstrap(ring, given["doubled"], n_resamples=3),
        "chosen_windows": ef.sliding_window(wave, 250),
    }


def _parameters(function):
    return [
        [
            each.name,
            each.kind.name,
            "required" if each.default is each.empty else repr(each.default),
        ]
        for each in inspect.signature(function).parameters.values()
    ]


def _described(name, value):
    if inspect.isfunction(value):
        return {name: _parameters(value)}
    found = {name: None}
    if inspect.isclass(value) and not issubclass(value, Exception):
        if dataclasses.is_dataclass(value):
            found |= {f"{name}.{field.name}": None for field in dataclasses.fields(value)}
        if value.__name__ in ("Chain", "DelaunayCech", "EigenspacePersistence"):
            found[name] = _parameters(value)
        for base in value.__mro__:
            if base.__module__.startswith("eigenflow"):
                for member in (each for each in vars(base) if not each.startswith("_")):
                    found |= _described(f"{name}.{member}", getattr(value, member))
    return found


def surface():
    """The parameters of each public name, and the flags of each command."""
    names = {}
    for module in (ef, ef.datasets, ef.geometry, ef.plot, ef.sklearn):
        for name in module.__all__:
            names |= _described(f"{module.__name__}.{name}", getattr(module, name))
    flags = {
        name: {
            spelling: repr(each.default)
            for each in command.params
            for spelling in (*each.opts, *each.secondary_opts)
        }
        for name, command in typer.main.get_command(app).commands.items()
    }
    return {"names": names, "flags": flags}


if __name__ == "__main__":
    release = sys.argv[1]
    with (HERE / f"surface-{release}.json").open("x") as file:
        print(json.dumps(surface(), sort_keys=True), file=file)
    (HERE / "pickles" / release).mkdir()
    for kind, value in objects().items():
        (HERE / "pickles" / release / f"{kind}.pickle").write_bytes(pickle.dumps(value))
        if hasattr(value, "save") and hasattr(value, "action"):
            value.save(HERE / "pickles" / release / f"{kind}.eigenflow")
            record = json.dumps(value.to_dict(), sort_keys=True)
            (HERE / "pickles" / release / f"{kind}.json").write_text(record + "\n")
