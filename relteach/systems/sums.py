"""The sum of two independent lives."""

from relteach.lifetime import Lifetime
from relteach.models import Exponential, Gamma


def add(first: Lifetime, second: Lifetime) -> Lifetime:
    """The life of one unit followed by another."""
    a, b = (
        Gamma(shape=1, rate=x.rate) if isinstance(x, Exponential) else x for x in (first, second)
    )
    if isinstance(a, Gamma) and isinstance(b, Gamma) and a.rate == b.rate:
        return Gamma(shape=a.shape + b.shape, rate=a.rate)
    raise NotImplementedError("standby of unlike units")
