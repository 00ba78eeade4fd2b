"""What the results of `analyze` and `induced_map` have in common."""

import os
import warnings
from typing import Any, Protocol, Self, TypeVar

from numpy.typing import ArrayLike

from eigenflow.action import Action, handed_out
from eigenflow.angles import Phases
from eigenflow.arrays import Floats, Integers
from eigenflow.chain import Chain, as_chain
from eigenflow.errors import DataWarning, InputError
from eigenflow.options import Choice, Options, check_choice
from eigenflow.pipeline.findings import Findings
from eigenflow.pipeline.outcome import Outcome
from eigenflow.pipeline.phases import find_phases
from eigenflow.sample.cloud import period_of, points_of
from eigenflow.storage.export import write_diagrams
from eigenflow.storage.results import from_bytes, to_bytes, write_result
from eigenflow.views.report.page import write_report
from eigenflow.views.text.answers import explain_absence
from eigenflow.views.text.record import result_record
from eigenflow.views.text.summary import summary_html, summary_text


class Result:
    """Where `dim` may be left out, it is 1, or the lowest of `dims` if 1 is not among them."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome

    @property
    def options(self) -> Options:
        """dims, prime, method, trim, seed, max_radius, landmarks and denoise, as given."""
        return self._outcome.options

    @property
    def version(self) -> str:
        """The version of eigenflow that computed the result."""
        return self._findings.version

    @property
    def points(self) -> Floats | None:
        """The source's points by input row, wrapped into the period. None for a distance matrix."""
        return points_of(self._outcome.clouds[0])

    @property
    def period(self) -> tuple[float | None, ...] | None:
        """The source's period on each axis, or None if no axis wraps."""
        return period_of(self._outcome.clouds[0])

    @property
    def images(self) -> Integers:
        """For each input row, the row to which it is mapped; -1 if it takes no part."""
        return self._findings.sample.images.copy()

    @property
    def trimmed_rows(self) -> Integers:
        """The input rows that `trim` dropped."""
        return self._findings.sample.trimmed.copy()

    @property
    def conflicting_rows(self) -> Integers:
        """(m, 2): a repeated row, and the earlier row with the same point but another image."""
        return self._findings.sample.conflicts.copy()

    @property
    def warnings(self) -> tuple[str, ...]:
        """What is doubtful about the input, in sentences."""
        return self._outcome.remarked.sample.warnings

    @property
    def notes(self) -> tuple[str, ...]:
        """How the input was prepared, such as the delays that were chosen, in sentences."""
        return self._outcome.remarked.sample.notes

    @property
    def condensed(self) -> Self | None:
        """The result on the landmarks, where they give the answer; or else None.

        Its `points` are in the landmarks' coordinates, and NaN in the rows that name no landmark.
        """
        outcome = self._outcome.condensed()
        return None if outcome is None else type(self)(outcome)

    def cycle(self, bar: int = 0, dim: int | None = None) -> Chain:
        """A cycle that is born with a bar of `persistence(dim)`, and bounds when that dies.

        Parameters
        ----------
        bar : int
            A row of that diagram.
        dim : int, optional

        Returns
        -------
        Chain
            It has no boundary over the integers, unless its `modulus` is set: then it is a cycle
            only modulo that prime.
        """
        return self._findings.cycle(self._dim(dim), bar)

    def transport(self, chain: Chain | ArrayLike) -> Chain:
        """The image of a chain on the source's rows, flowed onto the target's triangulation.

        Parameters
        ----------
        chain : Chain, or (m, dim + 1) row numbers
            An array of simplices stands for their sum.

        Returns
        -------
        Chain
            The Rips method has no flow, and returns the simplices of the images.
        """
        return self._findings.transport(as_chain(chain))

    def why_no_action(
        self,
        dim: int | None = None,
        *,
        count: int | None = None,
        scale: float | None = None,
        target_count: int | None = None,
        target_scale: float | None = None,
    ) -> str | None:
        """Why `action` is None, and what to try.

        Parameters
        ----------
        dim, count, scale, target_count, target_scale : optional
            As for `action`.

        Returns
        -------
        str or None
            None if there is an action.
        """
        dim, choice = self._dim(dim), check_choice(count, scale, target_count, target_scale)
        findings = self._outcome.answer(choice)
        verdict = findings.verdict(dim, choice)
        if verdict.action is not None:
            return None
        return " ".join(explain_absence(findings, verdict))

    def phases(
        self,
        *,
        count: int | None = None,
        scale: float | None = None,
        target_count: int | None = None,
        target_scale: float | None = None,
    ) -> Phases | None:
        """An angle on each significant loop, for every row and its image.

        Parameters
        ----------
        count, scale, target_count, target_scale : optional
            Choose the loops, as for `action`.

        Returns
        -------
        Phases or None
            None if the source has no significant loop. An action is not needed.

        Examples
        --------
        >>> from eigenflow import analyze, datasets
        >>> found = analyze(*datasets.circle_map(500, noise=0.02)).phases()
        >>> found.source.shape, bool(found.locking[0] > 0.99)
        ((500, 1), True)
        """
        self._dim(1)
        choice = check_choice(count, scale, target_count, target_scale)
        data = find_phases(self._outcome.answer(choice), choice)
        return None if data is None else Phases(data)

    def summary(self, details: bool = False) -> str:
        """The answer in at most 80 words, and any warnings. It is what printing a result shows.

        Parameters
        ----------
        details : bool
            Give all that is known instead: how the answer was come by, the matrix, the longest
            bars, and the notes on the input.

        Returns
        -------
        str
            In lines of at most 100 columns.
        """
        return summary_text(self._outcome.answer(), details=details)

    def to_dict(self) -> dict[str, Any]:
        """The answers as JSON values, as the commands print them with --json.

        Returns
        -------
        dict
            The manual's page on keeping results lists the keys.
        """
        return result_record(self._outcome.answer())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result to one file, which `eigenflow.load` reads.

        Parameters
        ----------
        path : str or path
        """
        write_result(self._outcome, path)

    def to_csv(self, path: str | os.PathLike[str], *, min_radius: float = 0.0) -> None:
        """Write every bar as a row of a table.

        Parameters
        ----------
        path : str or path
        min_radius : float
            As for `diagram`.
        """
        write_diagrams(self._findings, path, min_radius)

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write an interactive page that needs no network.

        Parameters
        ----------
        path : str or path
            It should end in .html.
        """
        write_report(self._outcome.answer(), path)

    def __reduce__(self) -> tuple[Any, tuple[bytes]]:
        """A pickle or a copy holds the bytes of a saved file, and so outlasts this release."""
        return self._from_bytes, (to_bytes(self._outcome),)

    @classmethod
    def _from_bytes(cls, content: bytes) -> Self:
        """Pickles name this method, so it can be neither moved nor renamed."""
        return cls(from_bytes(content))

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        return summary_html(self._outcome.answer())

    @property
    def _findings(self) -> Findings:
        return self._outcome.described

    def _dim(self, dim: int | None) -> int:
        return self.options.dim(dim)

    def _action(self, dim: int | None, choice: Choice) -> Action | None:
        dim = self._dim(dim)
        action = self._outcome.answer(choice).verdict(dim, choice).action
        return None if action is None else handed_out(action)


def findings_of(result: object, choice: Choice | None = None) -> Findings:
    """Of the sample that gives the answer, which is what the adapters draw."""
    return outcome_of(result).answer(choice)


def outcome_of(result: object) -> Outcome:
    if not isinstance(result, Result):
        raise InputError(
            "The first argument must be a result of analyze, analyze_series or induced_map, "
            f"not a {type(result).__name__}."
        )
    return result._outcome  # noqa: SLF001


class _Doubtful(Protocol):
    @property
    def warnings(self) -> tuple[str, ...]: ...


Warned = TypeVar("Warned", bound=_Doubtful)


def warned(result: Warned) -> Warned:
    """Raises its warnings at the line that called the entry point."""
    for message in result.warnings:
        warnings.warn(message, DataWarning, stacklevel=3)
    return result
