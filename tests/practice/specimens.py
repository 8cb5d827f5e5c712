"""Problems that between them use every kind of number, at its awkward places."""

import math

import numpy as np

from relteach.problems import Count, Number, OneOf, Probability, Problem, Rate, Steps, Time

seal = Problem(
    "A seal <b>leaks</b> at {rate} per hour, so $\\lambda = {rate}$. </script><!--",
    rate=Steps(1.1e-6, 1.9e-6, by=1e-7),
)


@seal.part(Probability(), see="here")
def survives(rate):
    """Will it last 7 hours?"""
    exposure = 7 * rate  # λt
    return math.exp(-exposure)


@survives.mistake(see="there")
def in_days(rate):
    r"""Is $\lambda$ per day?"""
    yield math.exp(-7 * 24 * rate)
    yield 0.0


@seal.part(Rate("h"), see="dropped")
def pair(rate):
    """What is the rate for two?"""
    return 2 * rate


@pair.mistake()
def halved(rate):
    """Is 1 < 2?"""
    return rate / 2


@seal.part(Time("months"))
def life(rate):
    """What is its mean life?"""
    return 1 / rate / 730


@life.mistake()
def median(life):
    """The median?"""
    return life * math.log(2)


fleet = Problem("Lives: {lives}.", lives=[120, 340.5], share=OneOf(0.0123, 0.1549, 0.8076))


@fleet.part(Probability())
def chance(share):
    """What share?"""
    return share


@chance.mistake()
def doubled(share):
    """Twice?"""
    return 2 * share


@fleet.part(Count())
def spares(share):
    """How many spares?"""
    return math.ceil(400 * share)


@spares.mistake()
def rounded_down(spares):
    """Enough?"""
    return spares - 1


@fleet.part(Number(signed=True, tolerance=0.001))
def logarithm(lives, share):
    """What is the logarithm?"""
    return np.log(share / lives.sum())


@logarithm.mistake()
def sign_lost(logarithm):
    """Which sign?"""
    return -logarithm


tyre = Problem("A tyre lasts {distance} km.", distance=OneOf(10_490, 44_490))


@tyre.part(Time("km"))
def reach(distance):
    """How far?"""
    return distance


@tyre.part(Rate("cycles"))
def wear(distance):
    """How fast?"""
    return 1 / distance


@tyre.part(Time("h"))
def hours(distance):
    """How long?"""
    return distance / 10


@hours.alternative
def slowly(distance):
    return distance / 9
