"""The sum of two independent lives: in closed form where there is one."""

import math

from relteach.lifetime import Lifetime
from relteach.lifetime.derived import Shifted
from relteach.lifetime.equivalent import Equivalent
from relteach.models import Coxian, Deterministic, Exponential, Gamma, Normal, Weibull
from relteach.models.coxian import MOST_PHASES
from relteach.systems.convolution import Convolution
from relteach.systems.mixture import Mixture
from relteach.systems.parts import holds


def add(first: Lifetime, second: Lifetime) -> Lifetime:
    """The life of one unit followed by another.

    >>> add(Exponential(rate=2), Exponential(rate=2).shifted(5))
    Gamma(shape=2.0, rate=2.0).shifted(5.0)
    """
    first, second = _plain(first), _plain(second)
    for a, b in (first, second), (second, first):
        if isinstance(a, Deterministic):
            return b.shifted(a.age)
        if isinstance(a, Shifted):
            return add(a.life, b).shifted(a.location)
    match first, second:
        case Gamma(), Gamma() if first.rate == second.rate:
            return Gamma(shape=first.shape + second.shape, rate=first.rate)
        case Normal(), Normal():
            return Normal(mean=first.mean + second.mean, sd=math.hypot(first.sd, second.sd))
        case _, Convolution():
            return add(add(first, second.first), second.second)
    stages = _stages(first), _stages(second)
    if all(stages) and len(stages[0] + stages[1]) <= MOST_PHASES:
        return Coxian(rates=stages[0] + stages[1])
    for a, b in (first, second), (second, first):
        if isinstance(a, Mixture) and holds(a, (Deterministic, Convolution)):
            return Mixture([add(kind, b) for kind in a.parts], a.weights)
    for life in first, second:
        if holds(life, Deterministic):
            raise ValueError(
                f"{life!r} can fail at one exact age, so it has no density to add in standby; "
                "replace the Deterministic inside it by a narrow Normal"
            )
    if _length(first) >= MOST_PHASES:
        raise ValueError(
            f"standby is limited to {MOST_PHASES} units, unless they are exponential with one "
            "rate; the sum of so many lives is close to a Normal with the summed mean and variance"
        )
    return Convolution(first, second)


def _length(life: Lifetime) -> int:
    """How many lives have been added without a closed form."""
    if isinstance(life, Convolution):
        return _length(life.first) + 1
    return len(life.rates) if isinstance(life, Coxian) else 1


def _plain(life: Lifetime) -> Lifetime:
    """The same life, in the form that the rules above know."""
    match life:
        case Equivalent():
            return _plain(life._same)
        case Exponential():
            return Gamma(shape=1, rate=life.rate)
        case Weibull(shape=1):
            return Gamma(shape=1, rate=1 / life.scale)
    return life


def _stages(life: Lifetime) -> tuple[float, ...]:
    """The rates of the exponential lives that this one is the sum of, if it is such a sum."""
    match life:
        case Gamma() if life.shape.is_integer() and life.shape <= MOST_PHASES:
            return (life.rate,) * int(life.shape)
        case Coxian() if all(chance == 1 for chance in life.proceed):
            return life.rates
    return ()
