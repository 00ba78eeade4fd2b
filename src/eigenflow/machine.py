"""How a computation uses the machine: threads, memory and reports of progress."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from eigenflow import _core
from eigenflow.errors import InputError
from eigenflow.limits import available_cores, available_memory
from eigenflow.options import whole_number

Progress = Callable[[str], object]

_MOST_THREADS = 256
_SECONDS_BETWEEN_REPORTS = 1.0


@dataclass(frozen=True)
class Machine:
    """Nothing here affects a result."""

    threads: int
    progress: Progress | None = None

    def begin(self, stage: str) -> None:
        if self.progress is not None:
            self.progress(stage)

    @contextmanager
    def stage(self, name: str) -> Iterator["Stage"]:
        """Begins a stage that can be long. If it is, reports such as "flow, 40%" follow."""
        self.begin(name)
        stage = Stage(name, self)
        try:
            with watching(stage.report):
                yield stage
        except MemoryError:
            raise InputError(
                f"The memory ran out in the stage {name!r}. Take fewer "
                "rows (--rows), dimensions (--project) or landmarks (--landmarks)."
            ) from None


class Stage:
    """Tells how far a stage is, at most once a second."""

    def __init__(self, name: str, machine: Machine) -> None:
        self.threads = machine.threads
        self._name, self._machine = name, machine
        self._part = 0.0, 1.0
        self._done = 0.0
        self._told_at = time.monotonic()

    def enter_part(self, start: float, end: float) -> None:
        """The calls that follow do this part of the whole, which goes from 0 to 1."""
        self._part = start, end
        self.report(0)

    def report(self, share: float) -> None:
        start, end = self._part
        self._done = max(self._done, start + share * (end - start))
        if time.monotonic() - self._told_at >= _SECONDS_BETWEEN_REPORTS:
            self._told_at = time.monotonic()
            self._machine.begin(f"{self._name}, {min(math.floor(100 * self._done), 99)}%")


@contextmanager
def watching(watcher: Callable[[float], object]) -> Iterator[None]:
    """While this thread waits for the core, it calls `watcher` with the share of that call that is
    done. An exception stops the core."""

    def with_outer(share: float) -> None:
        if outer is not None:
            outer(share)
        watcher(share)

    outer = _core.watch(None)
    try:
        _core.watch(with_outer)
        yield
    finally:
        _core.watch(outer)


def use_machine(n_jobs: int | None = None, progress: Progress | None = None) -> Machine:
    """None means all cores. Negative numbers count back from them, as in joblib."""
    if progress is not None and not callable(progress):
        raise InputError("progress must be a function that takes the name of a stage, like print.")
    cores = available_cores()
    wanted = cores if n_jobs is None else whole_number("n_jobs", n_jobs)
    if wanted == 0:
        raise InputError("n_jobs is 0; give a number of threads, or -1 for all cores.")
    threads = wanted if wanted > 0 else max(1, cores + 1 + wanted)
    return Machine(min(threads, _MOST_THREADS), progress)


@contextmanager
def memory_budget(what: str, estimate: float, remedy: str) -> Iterator[int]:
    """Refuses work that is not expected to fit, or that outgrows the bytes yielded to it."""
    budget = available_memory()
    if estimate > budget:
        raise InputError(
            f"{what} would need about {estimate / 1e9:,.1f} GB of memory, "
            f"and {budget / 1e9:,.1f} GB are free. {remedy}"
        )
    try:
        yield budget
    except MemoryError:
        raise InputError(
            f"{what} outgrew the {budget / 1e9:,.1f} GB of memory that are free. {remedy}"
        ) from None
