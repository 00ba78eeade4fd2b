"""The two ways from checked pairs to findings: as given, and condensed."""

from dataclasses import replace

import numpy as np

from eigenflow.condensing.search import search
from eigenflow.examined import Examined
from eigenflow.homology.delaunay_cech import check_dimension
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.prepare.condensing.need import can_condense, is_small, takes_as_given
from eigenflow.prepare.thinning import thinned
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import make_sample
from eigenflow.version import VERSION


def given_findings(pairs: Pairs, options: Options, machine: Machine) -> Examined:
    """As far as the sample. Filtrations, diagrams and actions follow from it on demand."""
    if options.method == "delaunay-cech":
        check_dimension(pairs.cloud)
        check_dimension(pairs.target)
    machine.begin("nearest images")
    kept = thinned(pairs, options, machine.threads)
    sample, source, target = make_sample(kept, options.seed, machine.threads)
    sample = replace(sample, pairs=pairs)
    return Examined(VERSION, sample, options, machine, vertices=(source, target))


def condensed_findings(pairs: Pairs, options: Options, machine: Machine) -> Examined:
    """Of the landmarks that were confirmed, or else of those that came closest."""
    found = search(pairs, options, machine)
    findings = Examined(VERSION, found.sample, options, machine, doubt=found.doubt)
    if found.mapping is not None:
        findings.mapping = found.mapping
    return findings


def loops_of(pairs: Pairs, side: int, options: Options, machine: Machine) -> Examined | None:
    """The identity on side 0 or 1 alone, if it is confirmed on any loop."""
    cloud, fitted = (pairs.cloud, pairs.target)[side], pairs.fitted[side]
    origin = dict(pairs.origin)
    if names := origin.get("names"):
        origin["names"] = dict.fromkeys(names, names.get(("source", "target")[side]))
    alone = Pairs(
        cloud, cloud, np.arange(len(cloud)), pairs.rows, origin=origin, fitted=(fitted, fitted)
    )
    options = replace(options, dims=(1,), trim=0.0)
    ways = [condensed_findings] * can_condense(options)
    if takes_as_given(alone, options):
        ways.insert(0 if is_small(alone) else len(ways), given_findings)
    found = (way(alone, options, machine) for way in ways)
    return next((findings for findings in found if findings.confirmed_dims()), None)
