"""Practice problems, which tell the reader at once what went wrong, with or without a kernel.

The book's are in ``relteach/practice/bank``, and are named by their file and their variable::

    from relteach import practice
    practice.show("weibull.gearbox_bearing")
"""

from __future__ import annotations

import pkgutil
from importlib import import_module
from typing import Any

from relteach.demos import building_site
from relteach.homework.givens import Given
from relteach.practice import bank
from relteach.practice.sheet import Sheet
from relteach.problems import Problem

__all__ = ["check", "given", "load", "names", "show"]

_sheets: dict[str | Problem, Sheet] = {}  # each problem as it was last shown


def names() -> list[str]:
    """The problems that come with the book.

    >>> "weibull.gearbox_bearing" in names()
    True
    """
    return [name for chapter in _chapters() for name in _problems_of(chapter)]


def load(name: str) -> Problem:
    """The declaration of one of the book's problems."""
    chapter = name.partition(".")[0]
    problems = _problems_of(chapter) if chapter in _chapters() else {}
    if name not in problems:
        choices = ", ".join(problems or names())
        raise ValueError(f"there is no practice problem called {name!r}; choose from {choices}")
    return problems[name]


def show(problem: str | Problem, *, title: str = "") -> None:
    """Display one of the book's problems, by name, or a ``Problem`` of your own."""
    from IPython.display import HTML, display

    from relteach.practice.page import element

    name = problem if isinstance(problem, str) else ""
    _sheets.pop(problem, None)  # it starts afresh, and may have gained a part since it was shown
    sheet = _sheet(problem)
    html = element(sheet, name, title)
    if building_site():
        display(HTML(html))
    else:
        # Not imported sooner: a page that so much as creates a widget loads scripts from a CDN.
        from relteach.practice.widget import widget

        display(widget(sheet, html, name))


def given(problem: str | Problem) -> Given:
    """The numbers that the problem is showing now, as attributes."""
    sheet = _sheet(problem)
    return Given(sheet.variants[sheet.showing], "this problem")


def check(problem: str | Problem, **answers: Any) -> None:
    """Say how answers fare on the numbers showing now. Name each by its letter: ``a=0.81``.

    >>> check("weibull.gearbox_bearing", a=-1)
    (a) Not right. A probability lies between 0 and 1.
    """
    print(_sheet(problem).report(answers))


def _sheet(problem: str | Problem) -> Sheet:
    if problem not in _sheets:
        _sheets[problem] = Sheet(load(problem) if isinstance(problem, str) else problem)
    return _sheets[problem]


def _chapters() -> list[str]:
    modules = pkgutil.iter_modules(bank.__path__)
    return sorted(module.name for module in modules if not module.name.startswith("_"))


def _problems_of(chapter: str) -> dict[str, Problem]:
    found = vars(import_module(f"{bank.__name__}.{chapter}")).items()
    return {f"{chapter}.{name}": value for name, value in found if isinstance(value, Problem)}
