"""Running many jobs at once."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import Literal, Protocol, TypeVar

from relteach.grading.execution.driver import run_job
from relteach.grading.execution.job import Job, StepResult
from relteach.grading.execution.launchers import PlainLauncher

K = TypeVar("K")
Kind = Literal["auto", "warm", "kernel"]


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
    def __init__(self, kind: Kind, jobs: int, hidden: Sequence[Path]) -> None:
        self._launcher = PlainLauncher()
        self._workers = jobs
        self._pool = ThreadPoolExecutor(jobs, thread_name_prefix="relteach")
        self._cancelled = threading.Event()
        self.missing_protections = self._launcher.missing_protections
        self.description = f"{jobs} Jupyter kernels"

    def run(self, jobs: Iterable[tuple[K, Job]]) -> Iterator[tuple[K, list[StepResult]]]:
        pending: dict[Future[list[StepResult]], K] = {}
        remaining = iter(jobs)
        while True:
            for key, job in islice(remaining, 2 * self._workers - len(pending)):
                pending[self._pool.submit(run_job, job, self._launcher.launch, self._cancelled)] = (
                    key
                )
            if not pending:
                return
            for future in wait(pending, 0.5, FIRST_COMPLETED).done:
                yield pending.pop(future), future.result()

    def close(self) -> None:
        self._cancelled.set()
        self._pool.shutdown(cancel_futures=True)
        self._launcher.close()


@contextmanager
def open_executor(
    kind: Kind = "auto", *, jobs: int, hidden: Sequence[Path], cluster: str | None = None
) -> Iterator[Executor]:
    with closing(LocalExecutor(kind, jobs, hidden)) as executor:
        yield executor
