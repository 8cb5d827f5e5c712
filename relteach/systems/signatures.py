"""How likely a structure is to work, given only how many parts of each type are working.

The reliability is a polynomial in one p for each type, with whole coefficients. If l of n
parts work, j named ones are all among them with chance C(l, j) / C(n, j). Putting that chance
in place of p^j gives the survival signature. The arithmetic is in exact integers.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relteach.systems.diagram import Diagram

MOST_ENTRIES = 5_000_000


def survival_signature(
    diagram: Diagram, type_of: Sequence[int], sizes: Sequence[int]
) -> NDArray[Any]:
    """A table of fractions with one axis for each type. `type_of` gives each part's axis."""
    shape = [size + 1 for size in sizes]
    if math.prod(shape) * (len(diagram.nodes) + sum(shape)) > MOST_ENTRIES:
        raise ValueError(
            f"a signature of {math.prod(shape):,} entries for this network takes over "
            f"{MOST_ENTRIES:,} steps; group the parts into fewer types"
        )
    never = np.zeros(shape, dtype=object)
    always = never.copy()
    always.flat[0] = 1
    table = diagram.fold(  # rolling an axis multiplies by that type's p
        never, always, lambda part, high, low: low + np.roll(high - low, 1, type_of[part] + 1)
    )
    for n in sizes:  # each pass converts the first axis and moves it to the end
        orders = [
            [math.perm(working, j) * math.factorial(n - j) for working in range(n + 1)]
            for j in range(n + 1)
        ]
        table = np.tensordot(table, np.array(orders, dtype=object), axes=(0, 0))
    return table * Fraction(1, math.prod(map(math.factorial, sizes)))
