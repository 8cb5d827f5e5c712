"""Many integrals of positive functions at once, in logarithms so that none underflows.

SciPy's `quad` takes one point at a time and guesses where an infinite range matters, so its
answer depends on the unit of time. Here each panel's end points are sampled too, so a
falling function such as R cannot hide a drop between the nodes.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from relteach.lifetime.checks import Array

DEGREE = 20
_ANGLES = np.linspace(0, math.pi, DEGREE + 1)
NODES = np.sin(_ANGLES / 2) ** 2  # Chebyshev points on [0, 1]
TO_CHEBYSHEV = np.linalg.inv(np.cos(np.outer(_ANGLES[::-1], np.arange(DEGREE + 1))))
_WEIGHTS = 1 / (1 - np.arange(0, DEGREE + 1, 2) ** 2) @ TO_CHEBYSHEV[::2]  # Clenshaw-Curtis
_RULE = np.column_stack([_WEIGHTS, TO_CHEBYSHEV[-1], TO_CHEBYSHEV[-2]])

_TOLERANCE = 1e-12
_EVEN_CUTS = np.linspace(0, 1, 5)
_CUTS_NEAR_ZERO = np.array([0, 1 / 64, 1 / 16, 1 / 4, 1])
_MOST_ROUNDS = 400
_MOST_SPLITS = 600  # for one integral; past this its integrand is rounding noise


def log_integrals(
    log_integrand: Callable[[Array, Any], Array], edges: Array, noise: Any = 0.0
) -> Array:
    """Logarithm of one integral for each row of `edges`, whose entries cut its range into panels.

    ``log_integrand(x, row)`` gets one line of points for each panel, and a column that says
    which row the panel belongs to. Panels are split until each integral has 12 digits, or
    as many as the `noise`, the relative rounding error of its integrand, allows.

    >>> np.exp(log_integrals(lambda x, row: -x, np.array([[0.0, 1.0], [0.0, 50.0]]))).round(6)
    array([0.632121, 1.      ])
    """
    count = len(edges)
    splits = np.zeros(count)
    panels = _measure(log_integrand, edges, np.arange(count))
    for _ in range(_MOST_ROUNDS):
        start, end, owner, log_size, area, error = panels
        row = owner.astype(int)
        largest = np.full(count, -np.finfo(float).max)
        np.maximum.at(largest, row, log_size)
        size = np.exp(log_size - largest[row])
        total = np.bincount(row, size * area, count)
        tolerance = _TOLERANCE + noise + 1e-15 * np.abs(largest)  # a large log has few decimals
        rough = (size * error > (tolerance * total)[row]) & (splits[row] < _MOST_SPLITS)
        rough &= end - start > 1e-15 * np.abs(end)
        if not rough.any():
            break
        splits += np.bincount(row[rough], minlength=count)
        start, end = start[rough, None], end[rough, None]
        cuts = start + (end - start) * np.where(start == 0, _CUTS_NEAR_ZERO, _EVEN_CUTS)
        pieces = _measure(log_integrand, cuts, row[rough])
        if pieces.shape[1] == 4 * len(cuts):
            # A small error that is still there in all four pieces is rounding noise.
            before, after = (error / area)[rough], (pieces[5] / pieces[4]).reshape(-1, 4)
            stuck = (after.min(axis=1) > before / 100) & (after.max(axis=1) < 1e-7)
            pieces[5, np.repeat(stuck, 4)] = 0
        panels = np.hstack([panels[:, ~rough], pieces])
    return largest + np.log(total)


def _measure(log_integrand: Callable[[Array, Any], Array], edges: Array, rows: Any) -> Array:
    """Each panel's start, end, row, log of its size, and its area and error in that size."""
    start, end = edges[:, :-1].ravel(), edges[:, 1:].ravel()
    used = end > start
    start, end, row = start[used], end[used], np.repeat(rows, edges.shape[1] - 1)[used]
    logs = log_integrand(start[:, None] + (end - start)[:, None] * NODES, row[:, None])
    peak = logs.max(axis=1)
    area, last, next_to_last = (np.exp(np.fmax(logs - peak[:, None], -700)) @ _RULE).T
    error = np.abs(last) + np.abs(next_to_last)
    return np.array([start, end, row, peak + np.log(end - start), area, error])


def ladder(rising: Callable[[Array], Array], low: float, high: float) -> tuple[Array, Array]:
    """Powers of two across which a rising function climbs from `low` to `high`, and its values.

    This finds the time scale of a problem, whatever the unit. It stops at 2^±1000.
    """
    powers: Any = np.arange(-12, 25)
    values = rising(2.0**powers)
    while values[0] > low and powers[0] > -1000:
        more: Any = np.arange(max(powers[0] - len(powers), -1000), powers[0])
        powers, values = np.append(more, powers), np.append(rising(2.0**more), values)
    while values[-1] < high and powers[-1] < 1000:
        more = np.arange(powers[-1], min(powers[-1] + len(powers), 1000)) + 1
        powers, values = np.append(powers, more), np.append(values, rising(2.0**more))
    last = max(int(np.argmax(np.append(values[:-1] >= high, True))), 1)
    first = max(int(np.argmax(np.append(values[:last] > low, True))) - 1, 0)
    return 2.0 ** powers[first : last + 1], values[first : last + 1]


@np.errstate(all="ignore")
def tail_moment(decay: Callable[[Array], Array], order: int = 1) -> float:
    """∫₀^∞ k u^(k−1) exp(−decay(u)) du for k = `order` and a rising `decay`; inf if it diverges.

    >>> round(tail_moment(lambda u: u, order=3), 9)
    6.0
    """
    at_zero = float(decay(np.zeros(1))[0])
    if at_zero == math.inf:
        return 0.0
    steps, decays = ladder(decay, at_zero + 0.01, at_zero + 600)
    log_shares = order * np.log(steps) - decays
    matters = np.flatnonzero(log_shares >= log_shares.max() - 45)[-1]
    beyond = 0.0
    if matters == len(steps) - 1:  # still not negligible so far out: a power law, u^−power
        power = (decays[-1] - decays[len(steps) // 2]) / np.log(steps[-1] / steps[len(steps) // 2])
        if not power > order + 1e-9:
            return math.inf
        beyond = order * np.exp(log_shares[-1]) / (power - order)

    def log_integrand(u: Array, _: Any) -> Array:
        return (order - 1) * np.log(u) - decay(u) if order > 1 else -decay(u)

    edges = np.append(0.0, steps[: matters + 2])
    return float(order * np.exp(log_integrals(log_integrand, edges[None])[0]) + beyond)
