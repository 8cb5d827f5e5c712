"""Running one job to its end, so that a fatal step costs only itself."""

from __future__ import annotations

import threading
import time
from contextlib import closing

from relteach.grading.execution.job import ExecutionError, Job, StepResult
from relteach.grading.execution.protocol import Order
from relteach.grading.execution.session import Launch, Session
from relteach.grading.execution.transcript import Transcript, one_line

START_SECONDS = 180
#: How long an interrupted step has to stop before its process is killed.
GRACE_SECONDS = 2.0
#: A step that was interrupted is replayed this long, for what it defined before it hung.
REPLAY_SECONDS = 2.0


def run_job(job: Job, launch: Launch, cancelled: threading.Event) -> list[StepResult]:
    """One result for each step.

    When a step kills its process, or has to be killed, a new process replays the earlier steps
    without it and carries on. A step keeps the result of its first run.
    """
    progress = _Progress(job)
    while len(progress.results) < len(job.steps) and progress.seconds_left > 0:
        order = progress.order()
        with closing(Session(launch, order, cancelled)) as session:
            _await_start(session)
            progress.follow(session, order)
    skipped = f"This cell was not run: {_notebook_limit(job)}."
    missing = len(job.steps) - len(progress.results)
    return progress.results + [StepResult("not run", problem=skipped) for _ in range(missing)]


def _await_start(session: Session) -> None:
    event = session.next_event(time.monotonic() + START_SECONDS)
    if event is None or "ready" not in event:
        reason = "it took too long" if event is None else event.get("failed") or event.get("ended")
        raise start_failure(reason or "it died")


def start_failure(reason: object) -> ExecutionError:
    return ExecutionError(
        f"Python could not be started to run the notebooks ({one_line(reason)}). "
        "Check that memory and temporary space are free, or reinstall relteach."
    )


def _notebook_limit(job: Job) -> str:
    return f"the notebook had used up its {job.limits.notebook_seconds:g} seconds"


class _Progress:
    """How far a job has come, over all the processes that it has needed."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.results: list[StepResult] = []
        self.seconds_left = job.limits.notebook_seconds
        self._output_left = job.limits.output_kb * 1024
        self._fatal: set[int] = set()

    def order(self) -> Order:
        steps = []
        for index, source in enumerate(self.job.steps):
            seconds = self.job.limits.cell_seconds
            if index < len(self.results) and self.results[index].status == "timeout":
                seconds = min(seconds, REPLAY_SECONDS)
            steps.append(("pass" if index in self._fatal else source, seconds))
        return Order(steps, self.job.limits)

    def follow(self, session: Session, order: Order) -> None:
        """Record steps until the job is done or the process is lost."""
        for index, (_, seconds) in enumerate(order.steps):
            # Half of what is left, so that a flood leaves room for the cells after it.
            transcript = Transcript(self._output_left // 2)
            result, alive = self._step(session, index, seconds, transcript)
            replayed = index < len(self.results)
            if not replayed:
                self.results.append(result)
                self._output_left -= transcript.size
            if not alive:
                self._blame(index)
                return

    def _blame(self, index: int) -> None:
        """Leave a step out of replays; if it already was, something before it is the cause."""
        while index > 0 and index in self._fatal:
            index -= 1
        self._fatal.add(index)

    def _step(
        self, session: Session, index: int, seconds: float, transcript: Transcript
    ) -> tuple[StepResult, bool]:
        """The step's result, and whether its process can go on."""
        too_long = f"This cell was stopped after {seconds:g} seconds. Is there an endless loop?"
        started = time.monotonic()
        allowed = min(seconds + GRACE_SECONDS, self.seconds_left)
        while (event := session.next_event(started + allowed)) is not None:
            if "ended" in event or event.get("done") == index:
                break
            transcript.add(event)
        self.seconds_left -= time.monotonic() - started
        if event is None:
            if allowed < seconds:
                too_long = f"This cell was stopped: {_notebook_limit(self.job)}."
            return transcript.result("timeout", too_long), False
        if "ended" in event:
            problem = one_line(event["ended"]) or "Python stopped while running this cell."
            return transcript.result("crashed", problem), False
        if event.get("status") == "ok":
            return transcript.result("ok", ""), True
        if event.get("status") == "timeout":
            return transcript.result("timeout", too_long), True
        problem = one_line(event.get("problem") or "") or "This cell failed."
        return transcript.result("error", problem), True
