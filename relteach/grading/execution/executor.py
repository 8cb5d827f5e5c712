"""Running many jobs at once."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import Literal, Protocol, TypeVar, get_args

from relteach.grading.execution.driver import run_job
from relteach.grading.execution.job import ExecutionError, Job, StepResult
from relteach.grading.execution.launchers import ForkLauncher, PlainLauncher
from relteach.grading.execution.protections import LAYERS, describe_workers

K = TypeVar("K")
Kind = Literal["auto", "warm", "kernel"]
CAN_FORK = sys.platform == "linux"


class Executor(Protocol):
    """Runs jobs. ``missing_protections`` are plain sentences, known before any job runs."""

    description: str
    missing_protections: list[str]

    def run(self, jobs: Iterable[tuple[K, Job]]) -> Iterator[tuple[K, list[StepResult]]]:
        """Yield each job's key with one result for each step, in the order they finish.

        Only a few jobs are taken from ``jobs`` ahead of their results. Nothing that student
        code does raises here.
        """


class LocalExecutor:
    """A thread for each worker, which only waits on that worker's pipes."""

    def __init__(
        self, kind: Kind, jobs: int, hidden: Sequence[Path], layers: Sequence[str] = LAYERS
    ) -> None:
        self._launcher: ForkLauncher | PlainLauncher
        warm = kind != "kernel" and CAN_FORK
        if CAN_FORK:
            self._launcher = ForkLauncher(warm=warm, hidden=hidden, layers=layers)
        elif kind == "warm":
            raise ExecutionError("Warm workers need Linux. Use the ordinary kernel here.")
        else:
            self._launcher = PlainLauncher()
        self._workers = jobs
        self._pool = ThreadPoolExecutor(jobs, thread_name_prefix="relteach")
        self._cancelled = threading.Event()
        self.missing_protections = self._launcher.missing_protections
        self.description = describe_workers(
            jobs, "worker" if warm else "Jupyter kernel", self.missing_protections
        )

    def submit(self, job: Job) -> Future[list[StepResult]]:
        return self._pool.submit(run_job, job, self._launcher.launch, self._cancelled)

    def run(self, jobs: Iterable[tuple[K, Job]]) -> Iterator[tuple[K, list[StepResult]]]:
        pending: dict[Future[list[StepResult]], K] = {}
        remaining = iter(jobs)
        try:
            while True:
                for key, job in islice(remaining, 2 * self._workers - len(pending)):
                    pending[self.submit(job)] = key
                if not pending:
                    return
                # Windows delivers Ctrl-C only between waits.
                for future in wait(pending, 0.5, FIRST_COMPLETED).done:
                    yield pending.pop(future), future.result()
        finally:
            for future in pending:
                future.cancel()

    def close(self) -> None:
        self._cancelled.set()
        self._pool.shutdown(cancel_futures=True)
        self._launcher.close()


@contextmanager
def open_executor(
    kind: Kind = "auto", *, jobs: int, hidden: Sequence[Path], cluster: str | None = None
) -> Iterator[Executor]:
    """Start ``jobs`` workers here, or use those of the Dask scheduler at ``cluster``.

    "warm" forks each job from a loaded interpreter and needs Linux; "kernel" starts a Jupyter
    kernel for each; "auto" is warm where it can be. Confined code never reads ``hidden``, apart
    from Python's own folders and the relteach package where they lie inside it.
    """
    if kind not in get_args(Kind):
        raise ExecutionError(f"There is no executor {kind!r}. Choose auto, warm or kernel.")
    if jobs < 1:
        raise ExecutionError(f"Cannot run {jobs} jobs at once. Give 1 or more.")
    with closing(LocalExecutor(kind, jobs, hidden)) as executor:
        yield executor
