"""Independent tasks through joblib, on whichever backend the caller has configured."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from typing import TypeVar

from eigenflow.errors import InputError
from eigenflow.limits import available_cores
from eigenflow.machine import watching
from eigenflow.options import whole_number

Value = TypeVar("Value")

_MOST_JOBS = 4096


def check_jobs(n_jobs: int | None) -> None:
    if n_jobs is not None and whole_number("n_jobs", n_jobs, most=_MOST_JOBS) == 0:
        raise InputError("n_jobs is 0; give a number of workers, or -1 for all cores.")


def run_tasks(
    tasks: Iterable[Callable[[], Value]], n_jobs: int | None, *, all_cores: bool = False
) -> Iterator[Value]:
    """The values, in the order of the tasks. Each task should keep to one thread.

    A task carries its own data. Joblib would scatter large arguments over a Dask cluster, and
    scattered data are gone for good when their worker is lost.

    With `all_cores`, n_jobs=None means a thread on each core unless joblib was told otherwise.
    """
    from joblib import Parallel, delayed
    from joblib.parallel import get_active_backend

    check_jobs(n_jobs)
    backend, configured_jobs = get_active_backend()
    settings: dict[str, object] = {"n_jobs": n_jobs}
    if all_cores and n_jobs is None and configured_jobs is None and not backend.nesting_level:
        settings = {"n_jobs": available_cores(), "prefer": "threads"}
    if backend.supports_return_generator:
        settings["return_as"] = "generator"
    batch = _Batch()
    try:
        yield from Parallel(**settings)(delayed(batch.run)(task) for task in tasks)
    finally:
        batch.is_over = True


class _Batch:
    """After an error or Ctrl-C joblib ends its processes, but threads must stop themselves."""

    is_over = False

    def run(self, task: Callable[[], Value]) -> Value:
        with watching(self._stop_if_over):
            return task()

    def _stop_if_over(self, _: float) -> None:
        if self.is_over:
            raise CancelledError
