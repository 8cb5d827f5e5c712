"""What the feedback and report pages share. They hold no script and fetch nothing."""

from __future__ import annotations

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from markupsafe import Markup, escape
from mdit_py_plugins.dollarmath import dollarmath_plugin

VERDICTS = {
    "correct": "Correct",
    "follow-through": "Correct from your earlier answer",
    "unit": "Right, in another unit",
    "rounded": "Rounded too far",
    "partly": "Partly right",
    "mistake": "Not right",
    "unexplained": "Not right",
    "unreadable": "Could not be marked",
    "blank": "No answer",
    "waiting": "Waiting for a marker",
}


def _maths(latex: str, options: dict[str, Any]) -> str:
    try:
        return convert(latex, display="block" if options["display_mode"] else "inline")
    except Exception:  # the converter's errors share no base class
        return str(escape(latex))


_MARKDOWN = MarkdownIt("commonmark", {"html": False}).use(dollarmath_plugin, renderer=_maths)


@cache
def prose(text: str) -> Markup:
    """The instructor's Markdown as HTML, with its maths as MathML."""
    return Markup(_MARKDOWN.render(text))


@cache
def page_template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader("relteach.grading"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["points"] = lambda number: f"{round(number, 2):g}"
    return environment.get_template(name)
