"""Normal and lognormal lives."""

from scipy.optimize import brentq

import relteach as rt
from relteach.examples.example import Answers, Topic

topic = Topic("normal-lognormal")


@topic.example(
    "a-tyre-wear",
    "Example 2.8",
    "The lecture prints 0.883 for the first score, and so 0.188 for the reliability.",
)
def tyres(
    mean: float = 50_000, t_tail: float = 70_000, p_tail: float = 0.05, t: float = 60_000
) -> Answers:
    """Tyre wear.

    Tyres wear out at a normally distributed distance. The mean is {mean} km, and a share {p_tail}
    outlasts {t_tail} km. What share outlasts {t} km? Does it matter that the model allows a
    negative distance?
    """
    tyre = rt.Normal.from_quantiles({0.5: mean, 1 - p_tail: t_tail})
    yield "sd", "Standard deviation (km)", tyre.std()
    for distance in dict.fromkeys((t, 0)):
        yield f"z_{distance}", f"Standard score of {distance} km", (distance - mean) / tyre.std()
    yield f"R_{t}", f"Share that outlasts {t} km", tyre.reliability(t)
    yield "p_negative", "Share given a negative life", tyre.unreliability(0)
    cut = tyre.truncated(lower=0)
    yield f"R_{t}_truncated", f"Share that outlasts {t} km, without those", cut.reliability(t)


@topic.example("d-normal-design-life", "Example 4.7")
def design_life(
    mean: float = 120, sd: float = 14, reliability: float = 0.95, hours_per_day: float = 12
) -> Answers:
    """When to replace a wearing part.

    A part works {hours_per_day} hours a day. Its life is normal: {mean} hours on average, with a
    standard deviation of {sd}. When must it be changed, to keep a reliability of {reliability}?
    """
    hours = rt.Normal(mean=mean, sd=sd).design_life(reliability)
    yield "z", "Standard score of the design life", (hours - mean) / sd
    yield "design_life", "Design life (hours)", hours
    yield "days", "Design life (days)", hours / hours_per_day


@topic.example(
    "d-normal-from-interval",
    "Example 4.8",
    "The lecture opens with a share of 0.905, but works with 0.90.",
)
def from_an_interval(
    lower: float = 25_000, upper: float = 35_000, coverage: float = 0.9, t: float = 24_000
) -> Answers:
    """A normal from its middle range.

    The middle {coverage} of a normal population fails between the ages {lower} and {upper}. Which
    normal is it, and what share is still working at {t}?
    """
    tail = (1 - coverage) / 2
    life = rt.Normal.from_quantiles({tail: lower, 1 - tail: upper})
    yield "mean", "Mean", life.mttf()
    yield "sd", "Standard deviation", life.std()
    between = life.reliability(lower) - life.reliability(upper)
    yield "coverage", "Share between the two ages, as a check", between
    yield "z", f"Standard score of {t}", (t - life.mttf()) / life.std()
    yield f"R_{t}", f"Reliability at {t}", life.reliability(t)


@topic.example(
    "e-fan-belt",
    "on the normal distribution",
    "The lecture takes the density at z = −3, 0.0044, for the share failed, and then counts 4,400.",
)
def fan_belts(
    mean: float = 45_000, sd: float = 5000, t: float = 30_000, fleet: int = 100_000
) -> Answers:
    """Fan belts.

    Each of {fleet} cars has a fan belt whose life is normal, with mean {mean} miles and standard
    deviation {sd}. How many break by {t} miles? When should belts be changed if 5% may break?
    """
    belt = rt.Normal(mean=mean, sd=sd)
    yield f"F_{t}", f"Share broken by {t} miles", belt.unreliability(t)
    yield f"R_{t}", "Share unbroken", belt.reliability(t)
    yield "fleet_failures", "Expected breaks", rt.Fleet(belt, size=fleet).expected_failures(t)
    yield f"pdf_{t}", "Density there (per mile)", belt.density(t)
    yield f"hazard_{t}", "Hazard there (per mile)", belt.hazard(t)
    yield "b5_life", "B5 life (miles)", belt.quantile(0.05)


@topic.example("e-lognormal-skewness", "Equations 22b and 22c")
def lognormal_skewness(skewness: float = 2) -> Answers:
    """A lognormal of given skewness.

    Which σ gives a lognormal life the skewness {skewness}? How heavy is its tail? An exponential
    life has skewness 2 and excess kurtosis 6.
    """
    if not 1e-4 <= skewness <= 1e9:
        raise ValueError("a lognormal leans to the right: take a skewness from 0.0001 to 10⁹")
    sigma = brentq(lambda s: rt.Lognormal(mu=0, sigma=s).skewness() - skewness, 1e-5, 4)
    yield "sigma", "σ, the standard deviation of ln T", sigma
    yield "sigma_squared", "σ²", sigma**2
    yield "excess_kurtosis", "Excess kurtosis", rt.Lognormal(mu=0, sigma=sigma).excess_kurtosis()
