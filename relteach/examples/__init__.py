"""The lectures' worked examples, computed by the library, with givens that you can change.

>>> round(get("d-compressor")["design_life"], 2)
100.25
>>> [example.id for example in catalogue("burn-in")]
['d-burn-in', 'e-burn-in', 'e-engine-warranty']
"""

from __future__ import annotations

from relteach.examples import (
    burn_in,
    estimates,
    exponential,
    failure_rates,
    fits,
    gamma,
    lifetimes,
    normal,
    other_models,
    systems,
    weibull,
    weibull_moments,
)
from relteach.examples.example import Example, html_table, suggestion

__all__ = ["Example", "catalogue", "get"]

_MODULES = (
    *(lifetimes, exponential, failure_rates, weibull, weibull_moments, burn_in),
    *(gamma, normal, other_models, systems, estimates, fits),
)
_TOPICS = {module.topic.name: module.topic.examples for module in _MODULES}
_EXAMPLES = {example.id: example for examples in _TOPICS.values() for example in examples}


class _Catalogue(tuple[Example, ...]):
    """Examples, which show as a list of their titles."""

    def __repr__(self) -> str:
        return "\n".join(f"{it.topic:16} {it.id:29} {it.title}" for it in self)

    def _repr_html_(self) -> str:
        return html_table(["Topic", "Id", "Title"], [(it.topic, it.id, it.title) for it in self])


def catalogue(topic: str | None = None) -> tuple[Example, ...]:
    """Every example, or those on one topic."""
    if topic is not None and topic not in _TOPICS:
        raise ValueError(f"there is no topic {topic!r}. The topics are {', '.join(_TOPICS)}")
    return _Catalogue(_TOPICS[topic] if topic else _EXAMPLES.values())


def get(id: str) -> Example:
    """The example with this id, as `catalogue` lists it."""
    if id not in _EXAMPLES:
        raise KeyError(f"there is no example {id!r} in catalogue(). {suggestion(id, _EXAMPLES)}")
    return _EXAMPLES[id]
