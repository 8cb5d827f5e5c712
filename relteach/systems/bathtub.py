"""The bathtub curve: early failures, chance failures and wear-out, as three competing modes.

h(t) = h_early(t) + h_chance(t) + h_wear-out(t)
"""

from relteach.lifetime import Lifetime, checks
from relteach.systems.series import Series


class Bathtub(checks.ByName, Series):
    """A life with a falling hazard `early`, a flat one `chance` and a rising one `wear_out`.

    `first_to_fail()` gives the share of units that each of the three claims.

    >>> from relteach import Exponential, Weibull
    >>> life = Bathtub(
    ...     early=Weibull(shape=0.5, scale=1e5),
    ...     chance=Exponential(rate=1e-4),
    ...     wear_out=Weibull(shape=5, scale=5000),
    ... )
    >>> (1e6 * life.hazard([10, 1000, 6000])).round()
    array([ 600.,  152., 2194.])
    """

    formula = r"h(t) = h_1(t) + h_2(t) + h_3(t)"

    def __init__(self, *, early: Lifetime, chance: Lifetime, wear_out: Lifetime) -> None:
        super().__init__(early, chance, wear_out)

    def __repr__(self) -> str:
        return "Bathtub(early={!r}, chance={!r}, wear_out={!r})".format(*self.parts)
