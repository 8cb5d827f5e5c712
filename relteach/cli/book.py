"""Build the book as a static site, in _build/html.

Only the chapters whose code has changed are run again. Any warning stops the build, and the
site that was there before is kept.
"""

from __future__ import annotations

import argparse
from pathlib import Path

from relteach.course import Course


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--pdf",
        action="store_true",
        help="also print the whole book to _build/book.pdf (needs Chromium, Chrome or Edge)",
    )


def run(args: argparse.Namespace) -> None:
    from relteach.publishing import build_pdf, build_site

    course = Course.at(Path.cwd())
    site = build_site(course)
    print(f"Wrote the site: open {site / 'index.html'}")
    if args.pdf:
        print(f"Wrote {build_pdf(course)}")
