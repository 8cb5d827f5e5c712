"""What the key, the other valid methods and the mistakes come to for one set of numbers."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from relteach.answers.kind import Cases
from relteach.problems.problem import Method, Part, Problem

Givens = Mapping[str, Any]


class Wrong(NamedTuple):
    """One result of a wrong method."""

    name: str
    hint: str
    see: str
    result: Any


def as_arguments(givens: Givens) -> dict[str, Any]:
    """Givens as keys receive them: a list becomes an array."""
    return {name: np.array(v) if isinstance(v, list) else v for name, v in givens.items()}


class Key:
    """The expected results of a problem for one set of givens, worked out when first needed.

    ``own`` holds the student's earlier values, which then stand in for the key's.
    """

    def __init__(
        self, problem: Problem, givens: Givens, probes: Mapping[str, Cases] | None = None
    ) -> None:
        self.problem = problem
        self.givens = as_arguments(givens)
        self.probes = probes or {}
        self._results: dict[tuple[str, Method], list[Any]] = {}

    def cases(self, part: Part) -> Cases:
        return self.probes.get(part.name, {})

    def value(self, part: Part) -> Any:
        """The key itself."""
        return self._from_key(part, part.key)[0]

    def right(self, part: Part, own: Givens | None = None) -> list[Any]:
        """Every result that earns full marks."""
        methods = (part.key, *part.alternatives)
        return [result for method in methods for result in self._results_of(part, method, own)]

    def wrong(self, part: Part, own: Givens | None = None) -> list[Wrong]:
        """The result of each named mistake."""
        return [
            Wrong(method.name, " ".join(method.text.split()), method.see, result)
            for method in part.mistakes
            for result in self._results_of(part, method, own)
        ]

    def usual(self, part: Part) -> list[Wrong]:
        """The result of each mistake that goes with the part's kind of answer."""
        mistakes = part.kind.usual_mistakes(self.value(part))
        return [Wrong(name, hint, part.key.see, result) for name, hint, result in mistakes]

    def _results_of(self, part: Part, method: Method, own: Givens | None) -> list[Any]:
        if own is None:
            return self._from_key(part, method)
        if part.kind.probed or not any(name in own for name in method.arguments):
            return []
        values = {**self._inputs(part, method), **own}
        try:
            return self._run(part, method, values)
        except Exception:  # it works on the key's values, so the student's lie outside its domain
            return []

    def _from_key(self, part: Part, method: Method) -> list[Any]:
        if (part.name, method) not in self._results:
            values = self._inputs(part, method)
            try:
                self._results[part.name, method] = self._run(part, method, values)
            except Exception as error:  # the instructor's code
                raise method.failure(error, values) from error
        return self._results[part.name, method]

    def _inputs(self, part: Part, method: Method) -> dict[str, Any]:
        names = () if part.kind.probed else method.arguments
        return {
            name: self.givens[name] if name in self.givens else self.value(self.problem.parts[name])
            for name in names
        }

    def _run(self, part: Part, method: Method, values: Givens) -> list[Any]:
        arguments = [] if part.kind.probed else [values[name] for name in method.arguments]
        with np.errstate(all="ignore"):
            return part.kind.expect(method.function, arguments, self.cases(part))
