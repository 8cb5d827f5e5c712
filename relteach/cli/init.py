"""Make a new course: the book, the assignments, settings and a random seed of its own."""

from __future__ import annotations

import argparse
from pathlib import Path

from relteach.cli.terminal import say
from relteach.course import new_course


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="a new or an empty folder")


def run(args: argparse.Namespace) -> None:
    course = new_course(args.folder)
    say(f"Assignments: {', '.join(course.declared())}")
    say("Set the title in _config.yml. Then, in the folder: relteach release NAME; relteach book")
    say(f"Wrote a course to {course.root}")
