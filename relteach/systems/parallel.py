"""Active redundancy: every part runs from the start, and the last failure ends the life.

F(t) = F₁(t) F₂(t) ⋯
"""

from dataclasses import dataclass

import numpy as np

from relteach.lifetime import Lifetime
from relteach.lifetime.checks import Array
from relteach.systems.parts import checked
from relteach.systems.structure import WORKS, Structure, pivot


@dataclass(frozen=True, init=False, repr=False)
class Parallel(Structure):
    """A system that works while any one of its parts does.

    >>> from relteach import Weibull
    >>> pump = Weibull(shape=0.5, scale=1000)
    >>> pair = Parallel(pump, pump)
    >>> round(pair.reliability(100), 4), round(pair.mttf(), 6)
    (0.9265, 3500.0)
    """

    parts: tuple[Lifetime, ...]

    formula = r"R(t) = 1 - \prod_i (1 - R_i(t))"

    def __init__(self, *parts: Lifetime) -> None:
        object.__setattr__(self, "parts", checked(parts, "Parallel(a, b)"))

    def __repr__(self) -> str:
        return f"Parallel({', '.join(map(repr, self.parts))})"

    @property
    def _lives(self) -> tuple[Lifetime, ...]:
        return self.parts

    def _combine(self, states: Array) -> Array:
        system = states[0]
        for part in states[1:]:
            system = pivot(part, np.full((len(part), 1), WORKS), system)
        return system

    def _fails_at(self, ages: Array) -> Array:
        return ages.max(axis=0)
