"""Running untrusted notebook cells. Knows nothing of marks, keys or nbgrader.

In the grader: ``local`` or ``cluster`` (the pool), ``driver`` (time limits, restart and replay),
``session`` (the pipes to one run) and ``transcript`` (checking what comes back).
In between: ``server``, which forks; ``confinement``; and a ``keeper`` for each run, which ends it.
With the student's code: ``shell`` and ``reporter``, under ``kernel`` or ``warm``.
"""

from relteach.grading.execution.executor import Executor, open_executor
from relteach.grading.execution.job import VALUE_TYPE, ExecutionError, Job, Limits, StepResult

__all__ = [
    "VALUE_TYPE",
    "ExecutionError",
    "Executor",
    "Job",
    "Limits",
    "StepResult",
    "open_executor",
]
