"""Live demos: one declaration, shown with ipywidgets in a notebook and with no kernel on the site.

Each of the book's demos is a file in ``relteach/demos/gallery``, found by its name::

    from relteach import demos
    demos.show("weibull_explorer")
"""

from __future__ import annotations

import pkgutil
from importlib import import_module

from relteach.demos import gallery, marks
from relteach.demos.axes import Axis, Panel
from relteach.demos.controls import Choice, Slider, Toggle
from relteach.demos.demo import Demo, Scene
from relteach.demos.static_view import building_site, static_html

__all__ = [
    "Axis",
    "Choice",
    "Demo",
    "Panel",
    "Scene",
    "Slider",
    "Toggle",
    "building_site",
    "load",
    "marks",
    "names",
    "show",
]


def names() -> list[str]:
    """The demos that come with the book.

    >>> "weibull_explorer" in names()
    True
    """
    modules = pkgutil.iter_modules(gallery.__path__)
    return sorted(module.name for module in modules if not module.name.startswith("_"))


def load(name: str) -> Demo:
    """The declaration of one of the book's demos."""
    if name not in names():
        raise ValueError(f"there is no demo called {name!r}; choose from {', '.join(names())}")
    return import_module(f"{gallery.__name__}.{name}").demo


def show(demo: str | Demo) -> None:
    """Display one of the book's demos, by name, or a ``Demo`` of your own."""
    from IPython.display import HTML, display

    declared = load(demo) if isinstance(demo, str) else demo
    if building_site():
        display(HTML(static_html(declared)))
    else:
        # Not imported sooner: a page that so much as creates a widget loads scripts from a CDN.
        from relteach.demos.widget_view import widget

        display(widget(declared))
