"""The normal life with its negative part cut off.

R(t) = Φ(−z) / Φ(μ/σ) with z = (t − μ)/σ    MTTF = μ + σ φ(μ/σ) / Φ(μ/σ)
"""

from dataclasses import dataclass

from relteach.lifetime import Family, Lifetime
from relteach.lifetime.equivalent import Equivalent
from relteach.lifetime.family import Location, Scale
from relteach.models.normal import Normal


@dataclass(frozen=True, kw_only=True)
class TruncatedNormal(Equivalent, Family):
    """The positive part of a normal life that had `mean` μ and `sd` σ *before* the cut.

    For other bounds, use ``Normal(...).truncated(lower, upper)``.

    >>> round(TruncatedNormal(mean=100, sd=100).mttf(), 2)
    128.76
    """

    mean: Location
    sd: Scale

    formula = r"R(t) = \frac{\Phi((<mean> - t) / <sd>)}{\Phi(<mean> / <sd>)}"

    def _build(self) -> Lifetime:
        return Normal(mean=self.mean, sd=self.sd).aged(0)

    def mode(self) -> float:
        return max(self.mean, 0.0)
