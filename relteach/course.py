"""A course folder: where its parts are, and how a new one is made."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path


class CourseError(Exception):
    """Something the instructor can put right. The message names the cause and the cure."""


@dataclass(frozen=True)
class Course:
    """The folder that holds one course's book, assignments and settings."""

    root: Path

    @classmethod
    def at(cls, folder: Path) -> Course:
        """The course in ``folder``; an error if there is none."""
        for name in ("_config.yml", "nbgrader_config.py", "solutions"):
            if not (folder / name).exists():
                raise CourseError(
                    f"{folder.resolve()} is not a course folder (it has no {name}). "
                    "Change to your course's folder, or make one with: relteach init DIR"
                )
        return cls(folder.resolve())

    @property
    def site(self) -> Path:
        """The built book."""
        return self.root / "_build" / "html"

    def released(self) -> list[str]:
        """Names of the assignments that students may have."""
        frozen = sorted(path.stem for path in (self.root / "released").glob("*.json"))
        return [name for name in frozen if self.student_notebook(name).exists()]

    def student_notebook(self, name: str) -> Path:
        return self.root / "assignments" / name / f"{name}.ipynb"
