"""Start an assignment of your own, from a small file that already works."""

from __future__ import annotations

import argparse
import re
from importlib import resources
from pathlib import Path

from relteach.cli.terminal import say
from relteach.course import Course, CourseError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="letters, digits and underscores")


def run(args: argparse.Namespace) -> None:
    course, name = Course.at(Path()), args.name
    if not re.fullmatch(r"[A-Za-z][\w-]{0,59}", name, re.ASCII):
        raise CourseError(
            f"{name!r} cannot name an assignment. Use up to 60 plain letters, digits and "
            "underscores, starting with a letter, as in bearing_wear."
        )
    path = course.problem_file(name)
    for taken in (path, course.source_notebook(name).parent, course.frozen_file(name)):
        if taken.exists():
            raise CourseError(
                f"{taken.relative_to(course.root)} already exists. Pick another name."
            )
    path.write_bytes((resources.files("relteach.problems") / "starter.py.txt").read_bytes())
    say(f"Wrote solutions/{name}.py. Edit it, then run: relteach check {name}")
