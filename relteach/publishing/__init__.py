"""The book as a static site and a PDF, with notebooks and a wheel for students.

A page's kernel imports this package too, so Sphinx is not loaded until a build begins.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path

from relteach.course import Course

__all__ = ["build_pdf", "build_site"]


def _say(line: str) -> None:
    sys.stdout.write(f"{line}\n")  # in one piece, because pages report from several threads
    sys.stdout.flush()


def build_site(course: Course, progress: Callable[[str], None] = _say) -> Path:
    """Build the book into ``course.site``, with warnings as errors, and give that folder."""
    from relteach.publishing import site

    return site.build_site(course, progress)


def build_pdf(course: Course, progress: Callable[[str], None] = _say) -> Path:
    """Print the whole book with Chromium, and give the PDF's path."""
    from relteach.publishing import pdf

    return pdf.build_pdf(course, progress)
