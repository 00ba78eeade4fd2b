"""The stages, from checked pairs to findings."""

from eigenflow.findings import Findings
from eigenflow.homology.delaunay_cech import check_dimension
from eigenflow.homology.maps import filtration_map
from eigenflow.machine import Machine
from eigenflow.options import Options
from eigenflow.prepare.thinning import thinned
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import make_sample
from eigenflow.version import VERSION


def compute_findings(pairs: Pairs, options: Options, machine: Machine) -> Findings:
    """As far as the matrices. Diagrams and actions are read from them on demand."""
    if options.method == "delaunay-cech":
        check_dimension(pairs.cloud)
        check_dimension(pairs.target)
    machine.begin("nearest images")
    pairs = thinned(pairs, options, machine.threads)
    sample, source, target = make_sample(pairs, options.seed, machine.threads)
    findings = Findings(VERSION, sample, options, machine)
    findings.mapping = filtration_map(sample, source, target, options, machine)
    for dim in options.dims:
        findings.matrices(dim)
    return findings
