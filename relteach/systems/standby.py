"""Cold standby: one unit runs at a time, and the spares do not age while they wait.

With a perfect switch, T = T₁ + T₂ + ⋯. For n exponential units alike, and a switch that
works with chance s each time, R(t) = exp(−λt) Σ (sλt)^j / j! over j from 0 to n − 1.
"""

from dataclasses import dataclass
from itertools import accumulate

from relteach.lifetime import Lifetime, checks
from relteach.lifetime.equivalent import Equivalent
from relteach.systems.mixture import Mixture
from relteach.systems.parts import checked
from relteach.systems.sums import add


@dataclass(frozen=True, init=False, repr=False)
class Standby(Equivalent):
    """Units of any kind, used one after another in the order given.

    `switch` is the chance that each changeover succeeds. If one fails, so does the system.

    >>> from relteach import Exponential
    >>> units = [Exponential(rate=2.5e-4)] * 4
    >>> f"{Standby(*units).unreliability(500):.3g}", round(Standby(*units, switch=0.98).mttf())
    ('9.21e-06', 15526)
    """

    parts: tuple[Lifetime, ...]
    switch: float

    formula = r"T = T_1 + T_2 + \cdots,\quad P(\text{a changeover succeeds}) = <switch>"

    def __init__(self, *parts: Lifetime, switch: float = 1.0) -> None:
        object.__setattr__(self, "parts", checked(parts, "Standby(a, b, switch=0.98)"))
        object.__setattr__(self, "switch", checks.probability("switch", switch))
        _ = self._same  # units that cannot be added are refused now, not at the first question

    def __repr__(self) -> str:
        switch = f", switch={self.switch!r}" if self.switch < 1 else ""
        return f"Standby({', '.join(map(repr, self.parts))}{switch})"

    def _build(self) -> Lifetime:
        """A mixture over how many units get their turn."""
        totals = list(accumulate(self.parts, add))
        if self.switch == 1:
            return totals[-1]
        reached = [self.switch**spares for spares in range(len(totals))]
        return Mixture(totals, [*(p * (1 - self.switch) for p in reached[:-1]), reached[-1]])
