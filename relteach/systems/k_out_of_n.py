"""Voting redundancy: the system works while at least k of its n parts do.

For parts alike, R(t) = Σ C(n, j) R₁(t)^j F₁(t)^(n−j) over j from k to n.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from relteach.lifetime import Lifetime, checks
from relteach.lifetime.checks import Array
from relteach.systems.parts import checked
from relteach.systems.structure import FAILED, WORKS, Structure, pivot


@dataclass(frozen=True, init=False, repr=False)
class KOutOfN(Structure):
    """A system that needs `k` of its `parts` working. They need not be alike.

    The work grows as k × (n − k + 1), so 50 out of 100 is no trouble.

    >>> from relteach import Exponential
    >>> round(KOutOfN(2, [Exponential(rate=0.001)] * 3).mttf(), 2)
    833.33
    """

    k: int
    parts: tuple[Lifetime, ...]

    formula = r"R(t) = P(\text{at least } <k> \text{ of the parts work at } t)"

    def __init__(self, k: int, parts: Iterable[Lifetime]) -> None:
        object.__setattr__(self, "k", checks.count("k", k, least=1))
        object.__setattr__(self, "parts", checked(parts, "KOutOfN(2, [a, b, c])"))
        if self.k > len(self.parts):
            raise ValueError(
                f"k={self.k} is more than the number of parts, {len(self.parts)}; "
                "list every part, as in KOutOfN(2, [part] * 3)"
            )

    def __repr__(self) -> str:
        return f"KOutOfN({self.k}, {list(self.parts)!r})"

    @property
    def _lives(self) -> tuple[Lifetime, ...]:
        return self.parts

    def _combine(self, states: Array) -> Array:
        n, rows, points = states.shape
        # needing[:, j] is the state of "at least j of the parts so far are working".
        needing = np.full((rows, self.k + 1, points), FAILED)
        needing[:, 0] = WORKS
        for seen, part in enumerate(states, start=1):
            low, high = max(1, self.k - (n - seen)), min(seen, self.k)
            needing[:, low : high + 1] = pivot(
                part, needing[:, low - 1 : high], needing[:, low : high + 1]
            )
        return needing[:, self.k]

    def _fails_at(self, ages: Array) -> Array:
        return np.sort(ages, axis=0)[-self.k]
