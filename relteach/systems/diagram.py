"""A structure function as a binary decision diagram: yes-or-no questions, one part at a time.

Parts are numbered from 0. A node asks whether one part works, and each answer leads to
another node. Nodes 0 and 1 are the verdicts "failed" and "works". Equal questions are stored
once, which is why a network of n parts seldom needs anything like 2ⁿ nodes.
"""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

MOST_STEPS = 200_000
MOST_SETS = 100_000


class Diagram:
    """The function that is true when every part of at least one path works.

    >>> Diagram([(0, 1), (0, 2)]).minimal_sets(working=False)
    [(0,), (1, 2)]
    """

    def __init__(self, paths: Iterable[Iterable[int]]) -> None:
        nodes = [(-1, 0, 0), (-1, 1, 1)]  # each is (part, if it works, if it has failed)
        numbers: dict[tuple[int, int, int], int] = {}

        def node(part: int, high: int, low: int) -> int:
            if high == low:
                return low
            if (part, high, low) not in numbers:
                numbers[part, high, low] = len(nodes)
                nodes.append((part, high, low))
            return numbers[part, high, low]

        @cache
        def either(a: int, b: int) -> int:
            if a == b or min(a, b) <= 1:
                return 1 if 1 in (a, b) else max(a, b)
            if either.cache_info().misses > MOST_STEPS:
                raise ValueError(
                    f"this network takes over {MOST_STEPS:,} steps to solve exactly; "
                    "make each block that shares no part with the rest into one part, "
                    "with Series, Parallel, KOutOfN or a Network of its own"
                )
            part = min(nodes[a][0], nodes[b][0])
            (a1, a0), (b1, b0) = (nodes[x][1:] if nodes[x][0] == part else (x, x) for x in (a, b))
            return node(part, either(a1, b1), either(a0, b0))

        def build(rest: list[tuple[int, ...]]) -> int:
            if not rest or not rest[0]:  # in sorted order, a finished path comes first
                return int(bool(rest))
            part = rest[0][0]
            low = build([path for path in rest if path[0] != part])
            high = build([path[1:] for path in rest if path[0] == part])
            return node(part, either(high, low), low)

        root = build(sorted({tuple(sorted(set(path))) for path in paths}))
        used = {0, 1, root}
        for number in range(root, 1, -1):  # a node's children are always older than it is
            if number in used:
                used.update(nodes[number][1:])
        kept = sorted(used)
        self.nodes = np.array(nodes)[kept]
        self.nodes[:, 1:] = np.searchsorted(kept, self.nodes[:, 1:])
        parts = self.nodes[:, 0]
        self._levels = [(p, np.flatnonzero(parts == p)) for p in np.unique(parts[2:])[::-1]]

    def fold(self, failed: Any, works: Any, step: Callable[[int, Any, Any], Any]) -> NDArray[Any]:
        """Work up from the two verdicts to the first question, all nodes of one part at a time.

        ``step(part, if_working, if_failed)`` gets and gives arrays with one entry for each node.
        """
        values = np.empty((len(self.nodes), *failed.shape), dtype=failed.dtype)
        values[0], values[1] = failed, works
        for part, rows in self._levels:
            values[rows] = step(part, values[self.nodes[rows, 1]], values[self.nodes[rows, 2]])
        return values[-1]

    def minimal_sets(self, working: bool) -> list[tuple[int, ...]]:
        """The minimal path sets if `working`, and otherwise the minimal cut sets."""
        sets: list[set[tuple[int, ...]]] = [set(), {()}] if working else [{()}, set()]
        stored = 0
        for part, high, low in self.nodes[2:].tolist():
            helped, unhelped = (sets[high], sets[low]) if working else (sets[low], sets[high])
            sets.append(unhelped | {(part, *rest) for rest in helped - unhelped})
            stored += len(sets[-1])
            if len(sets[-1]) > MOST_SETS or stored > 100 * MOST_SETS:
                raise ValueError(
                    f"this network has too many minimal sets to list (the limit is {MOST_SETS:,}); "
                    "its reliability and its signature do not need them"
                )
        return sorted(sets[-1], key=lambda members: (len(members), members))
