"""The object behind an assignment's locked cells."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Mapping
from typing import Any, NamedTuple

from relteach import answers
from relteach.answers import Kind, Unreadable
from relteach.homework.givens import NO_LOGIN, Given
from relteach.homework.login import normal_login, variant_index

NOTEBOOK_FORMAT = 1
REHEARSAL = "RELTEACH_REHEARSAL"  # set in the fresh kernel that `Homework.ready` starts


class Form(NamedTuple):
    """Whether an answer can be marked, and what to tell the student about it."""

    usable: bool
    text: str


def kind_from(form: Mapping[str, Any]) -> Kind:
    """The reverse of `Kind.form`."""
    fields = dict(form)
    return getattr(answers, fields.pop("kind"))(**fields)


class Homework:
    """An assignment as released: every set of numbers and the form of each answer, as JSON."""

    def __init__(self, released: str) -> None:
        self._released = json.loads(released)
        if self._released["format"] > NOTEBOOK_FORMAT:
            raise RuntimeError(
                "This notebook needs a newer relteach. Install the one on your course's site."
            )
        self._kinds = {name: kind_from(form) for name, form in self._released["parts"].items()}
        self._login = ""
        self._checked: dict[str, Form] = {}

    def given(self, student: str) -> Given:
        """The numbers that belong to a login."""
        self._login = "" if student in (None, ...) else normal_login(str(student))
        if not self._login:
            return Given({}, "")
        rows = self._released["rows"]
        row = rows[variant_index(self._login, self._released["salt"], len(rows))]
        return Given(dict(zip(self._released["names"], row, strict=True)), self._login)

    def check(self, name: str) -> float | None:
        """Say whether the answer called ``name`` can be read. It cannot say whether it is right."""
        mode = os.environ.get("NBGRADER_EXECUTION")
        if mode == "autograde":
            return 0.0  # nbgrader gives full marks to a cell with no result
        form = self._checked[name] = self._form(name, sys._getframe(1).f_globals)
        if mode == "validate" and not (form.usable and self._login):
            raise AssertionError(f"{name}: {form.text}" if self._login else NO_LOGIN)
        print(f"{'✓' if form.usable else '✗'} {name}: {form.text}")
        return None

    def ready(self) -> None:
        """Run the saved notebook from the top in a fresh kernel, as the grader will, and report."""
        if os.environ.get("NBGRADER_EXECUTION") or os.environ.get(REHEARSAL):
            return
        from relteach.homework.rehearsal import readiness  # nbclient is slow to import

        namespace = sys._getframe(1).f_globals
        print(readiness(self._released["assignment"], self._summary(namespace), namespace))

    def _summary(self, namespace: Mapping[str, Any]) -> dict[str, Any]:
        """Each answer as it counts: as its check cell saw it or, failing that, as it is now."""
        forms = {}
        for name, kind in self._kinds.items():
            checked = self._checked.get(name)
            if not kind.by_hand:
                forms[name] = checked if checked and checked.usable else self._form(name, namespace)
        written = [name for name, kind in self._kinds.items() if kind.by_hand]
        return {"login": self._login, "forms": forms, "written": written}

    def _form(self, name: str, namespace: Mapping[str, Any]) -> Form:
        kind = self._kinds[name]
        try:
            answer = kind.read(kind.capture(namespace.get(name)))
        except Unreadable as error:
            return Form(False, str(error))
        except Exception as error:  # the student's object may do anything
            return Form(False, f"Reading it failed with {type(error).__name__}: {error}")
        if doubt := kind.doubt(answer):
            return Form(False, f"You gave {kind.show(answer)}. {doubt}")
        return Form(True, f"read as {kind.show(answer)}. {kind.advice(answer)}".strip())
