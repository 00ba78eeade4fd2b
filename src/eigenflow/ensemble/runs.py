"""The actions on some rows of a sample, and what every collection of such runs has."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from eigenflow.arrays import Integers
from eigenflow.chain import Chain
from eigenflow.ensemble.jobs import check_jobs, run_tasks
from eigenflow.errors import InputError
from eigenflow.homology.delaunay_cech import check_dimension
from eigenflow.inference.action import ActionData
from eigenflow.inference.integral import PRIMES
from eigenflow.machine import Machine, Progress, use_machine
from eigenflow.options import Choice, Options, check_choice, options_among
from eigenflow.pipeline.need import takes_as_given
from eigenflow.pipeline.outcome import Outcome
from eigenflow.sample.cloud import Cloud, DistanceCloud, PointCloud
from eigenflow.sample.origin import Origin
from eigenflow.sample.pairs import Pairs
from eigenflow.sample.sample import make_sample
from eigenflow.storage.strict_json import strict_json
from eigenflow.version import VERSION
from eigenflow.views.text.provenance import short_notes
from eigenflow.views.text.short import Paragraph, fitted
from eigenflow.views.text.terminal import paragraphs_text

Value = TypeVar("Value")

MAX_RUNS = 1_000_000
_FEWEST_ROWS = 3


@dataclass(frozen=True)
class Plan:
    """What all runs share."""

    options: Options
    choice: Choice
    n_jobs: int | None
    machine: Machine  # the caller's; it never goes to a worker


def make_plan(
    *,
    count: int | None = None,
    scale: float | None = None,
    n_jobs: int | None = None,
    progress: Progress | None = None,
    **arguments: Any,
) -> Plan:
    """From the arguments of an entry point."""
    check_jobs(n_jobs)
    options, choice = options_among(arguments), check_choice(count, scale)
    return Plan(options, choice, n_jobs, use_machine(n_jobs, progress))


class Ensemble(ABC):
    """Where `dim` may be left out, it is 1, or the lowest of `dims` if 1 is not among them."""

    def __init__(self, pairs: Pairs, plan: Plan, doubts: tuple[str, ...]) -> None:
        self.options = plan.options
        self.notes = pairs.notes
        self.warnings = doubts
        self.version = VERSION
        self._choice = plan.choice
        self._origin = pairs.origin

    def summary(self, details: bool = False) -> str:
        """The answer in at most 80 words, and any warnings. It is what printing shows.

        Parameters
        ----------
        details : bool
            Give every action with its eigenvalues instead, and the notes on the input.

        Returns
        -------
        str
        """
        warnings, told = [f"Warning: {warning}" for warning in self.warnings], self._paragraphs()
        if details:
            return paragraphs_text([each.details for each in told], [*warnings, *self.notes])
        short = fitted([each.short for each in told], short_notes(self.notes))
        return paragraphs_text(short, warnings)

    def to_dict(self) -> dict[str, Any]:
        """The answers as JSON values, as the commands print them with --json.

        Returns
        -------
        dict
        """
        choices = {"count": self._choice.counts[0], "scale": self._choice.scales[0]}
        shared = {
            "sentences": [sentence for each in self._paragraphs() for sentence in each.details],
            "options": asdict(self.options) | choices,
            "origin": self._origin,
            "notes": self.notes,
            "warnings": self.warnings,
            "version": self.version,
        }
        return dict(strict_json(self._own_record() | shared))

    def __repr__(self) -> str:
        return self.summary()

    @abstractmethod
    def _paragraphs(self) -> list[Paragraph]: ...

    @abstractmethod
    def _own_record(self) -> dict[str, Any]: ...


def check_pairs(pairs: Pairs, plan: Plan) -> tuple[str, ...]:
    """Refuses what no run could use, and returns the warnings about the whole sample."""
    if pairs.target is not pairs.cloud:
        raise InputError("Many runs need a map from a space to itself, not two data sets.")
    if not len(pairs.rows) or not takes_as_given(pairs, plan.options):
        return pairs.warnings
    if plan.options.method == "delaunay-cech":
        check_dimension(pairs.cloud)
    return make_sample(pairs, plan.options.seed, plan.machine.threads)[0].warnings


def run_on_subsets(
    pairs: Pairs, subsets: Iterable[Integers], plan: Plan, digest: Callable[[ActionData], Value]
) -> Iterator[dict[int, Value | None]]:
    """For each subset of the rows and each dimension, the digest of its action, or None."""
    tasks = (
        partial(_run, *_excerpt(pairs, rows), plan.options, plan.choice, digest) for rows in subsets
    )
    return run_tasks(tasks, plan.n_jobs, all_cores=True)


def _excerpt(pairs: Pairs, rows: Integers) -> tuple[Pairs, Integers]:
    """Only what a run on some rows reads, and for each of its rows the caller's number.

    An image that is a row outside the subset keeps its place, to be moved to the nearest inside.
    """
    kept, images = rows, pairs.images[rows]
    if images.ndim == 1:
        kept = np.union1d(rows, images).astype(np.int64)
        images = np.zeros(len(kept), dtype=np.int64)
        images[np.searchsorted(kept, rows)] = np.searchsorted(kept, pairs.images[rows])
    cloud: Cloud
    if isinstance(pairs.cloud, PointCloud):
        cloud = PointCloud(pairs.cloud.points[kept], pairs.cloud.periods)
    else:
        cloud = DistanceCloud(pairs.cloud.distances[np.ix_(kept, kept)])
    # The judge must know of an order in time, which the excerpt may no longer show.
    origin: Origin = {"step": 1} | pairs.origin if pairs.is_series else {}
    reach = max(origin.get("delays", [0])) + origin.get("step", 0)
    signals = tuple(each.excerpt(kept, reach) for each in pairs.signals if len(kept))
    own = Pairs(cloud, cloud, images, np.searchsorted(kept, rows), origin=origin)
    return replace(own, signals=signals, chosen=pairs.chosen), kept


def _run(
    pairs: Pairs,
    row_numbers: Integers,
    options: Options,
    choice: Choice,
    digest: Callable[[ActionData], Value],
) -> dict[int, Value | None]:
    if len(pairs.rows) < _FEWEST_ROWS:
        return dict.fromkeys(options.dims)
    # No diagram is read, so the first matrices may as well be those that the action needs.
    outcome = Outcome(pairs, replace(options, prime=PRIMES[0]), Machine(threads=1))
    actions = {dim: _action(outcome, dim, choice) for dim in options.dims}
    return {
        dim: None if action is None else digest(_renumbered(action, row_numbers))
        for dim, action in actions.items()
    }


def _action(outcome: Outcome, dim: int, choice: Choice) -> ActionData | None:
    count = choice.counts[0]
    if count is not None and count > len(outcome.described.bars(dim)):
        return None
    return outcome.answer(choice).verdict(dim, choice).action


def _renumbered(action: ActionData, row_numbers: Integers) -> ActionData:
    def chains(given: Iterable[Chain]) -> tuple[Chain, ...]:
        return tuple(Chain(row_numbers[c.simplices], c.coefficients, c.offsets) for c in given)

    return replace(
        action,
        blocking_rows=row_numbers[action.blocking_rows],
        cycles=chains(action.cycles),
        images=chains(action.images),
    )
