"""Running a problem's file."""

from __future__ import annotations

import linecache
import sys
from pathlib import Path
from types import ModuleType

from relteach.problems.problem import Problem, ProblemError, line_of


def load_problem(path: Path) -> tuple[str, Problem]:
    """The title (the first line of the file's docstring) and the one problem that it declares."""
    module = ModuleType(f"relteach_problem_{path.stem}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    linecache.checkcache(str(path))
    try:
        exec(compile(path.read_bytes(), str(path), "exec", dont_inherit=True), vars(module))
    except ProblemError:
        raise
    except SyntaxError as error:
        raise ProblemError(f"{path}:{error.lineno}: SyntaxError: {error.msg}") from error
    except Exception as error:  # the instructor's code
        line = line_of(error, str(path))
        raise ProblemError(f"{path}:{line}: {type(error).__name__}: {error}") from error
    problems = {value for value in vars(module).values() if isinstance(value, Problem)}
    if len(problems) != 1:
        raise ProblemError(f"{path}:1: it declares {len(problems)} problems, and must declare one")
    (problem,) = problems
    if not problem.parts:
        raise ProblemError(f"{path}:1: the problem has no parts. Add one with @problem.part(...)")
    problem.validate()
    title = (module.__doc__ or "").strip().partition("\n")[0].rstrip(".")
    return title or path.stem, problem
