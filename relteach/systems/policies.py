"""Two decisions that follow from a lifetime: how long to burn in, and how long to guarantee.

The life that a customer gets after a burn-in of length b is ``life.aged(b)``, and the share
scrapped is ``life.unreliability(b)``.
"""

import math
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from relteach.lifetime import Lifetime, checks
from relteach.lifetime.checks import Array
from relteach.lifetime.numerics import hazard_gained
from relteach.systems.parts import checked

Remedy = Literal["refund", "repair", "replace"]

# For each remedy, the claims per unit sold as a function of H, and the inverse of that.
_REMEDIES: dict[str, Any] = {
    "refund": (lambda total: -np.expm1(-total), lambda claims: -np.log1p(-claims)),
    "repair": (np.positive, np.positive),
    "replace": (np.expm1, np.log1p),
}


@np.errstate(all="ignore")
@checks.by_name
def burn_in_time(life: Lifetime, *, mission: float, reliability: float) -> float:
    """The shortest burn-in b after which a survivor lasts the `mission` with this `reliability`.

    Solves R(b + mission) / R(b) = reliability. It is 0 if new units are already good enough.

    >>> from relteach import Weibull
    >>> round(burn_in_time(Weibull(shape=0.5, scale=1000), mission=20, reliability=0.9), 3)
    1.784
    """
    checked([life], "burn_in_time(life, mission=100, reliability=0.9)")
    mission = checks.positive("mission", mission)
    allowed = -np.log(checks.probability("reliability", reliability))

    def risk(ages: Array) -> Array:
        return np.nan_to_num(hazard_gained(life, ages, np.full_like(ages, mission)), nan=math.inf)

    ages = life._inverse(np.geomspace(1e-12, math.log(1e6), 1000))
    ages = np.append(0.0, ages[(ages > 0) & (ages < math.inf)])
    risks = risk(ages)
    for _ in range(4):  # the target may lie in a dip between two of the ages tried
        best = int(risks.argmin())
        if risks[best] <= allowed:
            break
        ages = np.linspace(ages[max(best - 1, 0)], ages[min(best + 1, len(ages) - 1)], 101)
        risks = risk(ages)
    if risks.min() > allowed * (1 + 1e-12):
        raise ValueError(
            f"no burn-in that one unit in a million survives gives reliability={reliability:g} "
            f"over mission={mission:g}; the best is {math.exp(-risks.min()):.6g}. "
            "Burn-in helps only while the hazard is falling"
        )
    first = int(np.argmax(risks <= allowed * (1 + 1e-12)))
    low, high = ages[max(first - 1, 0)], ages[first]
    while low < (middle := (low + high) / 2) < high:
        low, high = (low, middle) if risk(np.array([middle]))[0] <= allowed else (middle, high)
    return float(high)


@np.errstate(all="ignore")
def warranty_claims(life: Lifetime, length: ArrayLike, *, remedy: Remedy = "refund") -> Any:
    """Expected claims per unit sold, under a warranty of this `length`. The `remedy` is one of:

    - "refund": the first failure ends the warranty, so the claims are F(length);
    - "repair": each failure is mended, and the unit is no younger for it: H(length);
    - "replace": each failure brings a new unit with a whole new warranty: F(length)/R(length).

    >>> from relteach import Weibull
    >>> warranty_claims(Weibull(shape=2, scale=10), 5, remedy="repair")
    0.25
    """
    checked([life], "warranty_claims(life, 12)")
    total = life.cumulative_hazard(checks.not_negative("length", length))
    return checks.like_input(_remedy(remedy)[0](total))


@np.errstate(all="ignore")
def warranty_length(life: Lifetime, claims: ArrayLike, *, remedy: Remedy = "refund") -> Any:
    """The warranty that brings this many `claims` per unit sold: `warranty_claims` inverted.

    >>> from relteach import Weibull
    >>> round(warranty_length(Weibull(shape=2.75, scale=35000).shifted(5000), claims=0.01))
    11570
    """
    checked([life], "warranty_length(life, claims=0.01)")
    check = checks.probabilities if remedy == "refund" else checks.not_negative
    total = _remedy(remedy)[1](check("claims", claims))
    if np.any(total < life.cumulative_hazard(0.0)):
        raise ValueError(
            f"a share {life.unreliability(0.0):.3g} has failed by age 0, so no warranty has so few "
            "claims; allow more, or remove the negative lives with .truncated(lower=0)"
        )
    return life._inverse(total)


def _remedy(name: str) -> Any:
    if name not in _REMEDIES:
        raise ValueError(f"remedy={name!r} must be 'refund', 'repair' or 'replace'")
    return _REMEDIES[name]
