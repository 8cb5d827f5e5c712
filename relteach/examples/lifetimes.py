"""Reliability, density, hazard and mean life, and how each follows from the others."""

import math

from scipy.integrate import quad

import relteach as rt
from relteach.examples.example import Answers, Numbers, Topic
from relteach.lifetime import checks

topic = Topic("lifetimes")


@topic.example("c-q1-definitions", "Question 1")
def definitions(rate: float = 0.001, t: float = 500) -> Answers:
    """Four words and their values.

    Take a part with the constant failure rate {rate}. At age {t}, what are its distribution
    function, density and failure rate? What is its MTBF?
    """
    part = rt.Exponential(rate=rate)
    yield "cdf", f"Share of new parts failed by {t}", part.unreliability(t)
    yield "pdf", "Failures per unit time, for each part that started", part.density(t)
    yield "hazard", "Failures per unit time, for each part still working", part.hazard(t)
    yield "mtbf", "Mean running time from one failure to the next", part.mttf()


@topic.example("c-q2-cdf-and-density", "Question 2")
def area_and_slope(shape: float = 2, scale: float = 1000, t: float = 500) -> Answers:
    """From f to F and back.

    F is the area under f, and f is the slope of F. Check both numerically at age {t}, for a
    Weibull life of shape {shape} and scale {scale}.
    """
    life, step = rt.Weibull(shape=shape, scale=scale), checks.positive("t", t) / 1000
    area, _ = quad(life.density, 0, t, epsabs=0, epsrel=1e-11)
    yield "integral_of_pdf", f"Area under f up to {t}, which is F({t})", area
    f = life.unreliability
    slope = (8 * (f(t + step) - f(t - step)) - (f(t + 2 * step) - f(t - 2 * step))) / (12 * step)
    yield "slope_of_cdf", f"Slope of F at {t}, which is f({t})", slope


@topic.example("a-power-law-survivor", "Example 2.1")
def power_law(c: float = 0.2, power: float = 2, t: float = 5) -> Answers:
    """Starting from the reliability.

    All that is known of an item is R(t) = 1/(1 + {c} t)^{power}, with t in months. How long does
    it last, and how does its outlook at {t} months compare with a new one's?
    """
    item = rt.Pareto(shape=power, scale=1 / checks.positive("c", c))
    yield "mttf", "Mean life (months)", item.mttf()
    yield "median", "Median life (months)", item.median()
    for age in dict.fromkeys((0, t)):
        yield f"hazard_{age}", f"Hazard at {age} months (per month)", item.hazard(age)
    yield f"pdf_{t}", f"Density at {t} months (per month)", item.density(t)
    yield f"mrl_{t}", f"Mean residual life at {t} months (months)", item.mrl(t)


@topic.example("a-saturating-hazard", "Example 2.2")
def saturating_hazard(
    limit: float = 1, half_age: float = 1, age: float = 1, extra: float = 2, later: float = 4
) -> Answers:
    """Starting from the hazard.

    A hazard climbs from zero and levels off: h(t) = {limit} × t/({half_age} + t). What can be
    expected of a new unit, and of survivors aged {age} and {later}?
    """
    unit = rt.FromHazard(lambda t: limit * t / (half_age + t))
    yield "mttf", "Mean life", unit.mttf()
    yield f"R_{age}", f"Chance of reaching {age}", unit.reliability(age)
    more = unit.aged(age).reliability(extra)
    yield f"R_{extra}_more_at_age_{age}", f"Chance that it then lasts {extra} more", more
    for t in dict.fromkeys((age, later)):
        yield f"mrl_{t}", f"Mean residual life at {t}", unit.mrl(t)


@topic.example("e-constant-hazard-uniqueness", "Exercise 4")
def flat_hazard(
    rate: float = 0.002, shape: float = 2.5, scale: float = 1000, t: float = 400
) -> Answers:
    """The hazard and the reliability determine each other.

    Integrate a level hazard of {rate} to get the reliability at {t}. Then go the other way, to the
    hazard at that age of a Weibull life with shape {shape} and scale {scale}.
    """
    level, wearing = rt.FromHazard(lambda age: rate), rt.Weibull(shape=shape, scale=scale)
    yield "R_from_flat_hazard", f"R({t}), which is the exponential's", level.reliability(t)
    yield "weibull_hazard", f"The Weibull's h({t})", wearing.hazard(t)


@topic.example("e-bathtub-phases", "Example 4")
def bathtub_phases(
    shapes: Numbers = (0.5, 1, 1.5), scale: float = 1000, times: Numbers = (100, 2000)
) -> Answers:
    """The three parts of the bathtub.

    Weibull lives of scale {scale} have the shapes {shapes}. Compare each one's hazard at the ages
    {times}. Which suits early failures, which chance failures, and which wear?
    """
    for shape in map(float, shapes):
        life = rt.Weibull(shape=shape, scale=scale)
        for t in times:
            yield f"hazard_{t}_shape_{shape}", f"Shape {shape:g}: hazard at {t}", life.hazard(t)


@topic.example("e-rayleigh-survivors", "Example 5")
def hazard_in_steps(
    shape: float = 2,
    scale: float = math.sqrt(2),
    survivors: float = 27,
    t1: float = 1,
    t2: float = 1.1,
    steps: Numbers = (0.02, 0.01),
) -> Answers:
    """What a hazard does to the survivors.

    Lives are Weibull with shape {shape} and scale {scale} hours, and {survivors} units are still
    running at hour {t1}. How many will be lost by hour {t2}? Compare the exact number with a count
    in short steps ({steps} hours), where a step loses hazard × width of those left.
    """
    life = rt.Weibull(shape=shape, scale=scale)
    checks.in_order("t1", t1, "t2", t2)
    chance = life.aged(t1).unreliability(t2 - t1)
    yield "conditional_p", "Chance that a survivor fails in that time", chance
    yield "expected_exact", "Expected failures, exactly", survivors * chance
    for step in steps:
        count = round((t2 - t1) / checks.positive("steps", step))
        if not (1 <= count <= 10_000 and math.isclose(count * step, t2 - t1)):
            raise ValueError(f"from 1 to 10,000 steps of {step} must just fill t2 − t1")
        left = [survivors]
        for i in range(count):
            left.append(left[-1] * (1 - life.hazard(t1 + (i + 0.5) * step) * step))
        lost = survivors - left[-1]
        if step == steps[0]:
            for i in range(1, count + 1):
                yield f"step_{i}", f"Failures in step {i}", left[i - 1] - left[i]
                if i < count:
                    yield f"left_{i}", f"Units left after step {i}", left[i]
            yield f"error_step_{step}", "Excess over the exact number", lost - survivors * chance
        yield f"expected_step_{step}", f"Expected failures, in steps of {step}", lost


@topic.example("e-rayleigh-mrl", "Exercise 7")
def residual_life(shape: float = 2, scale: float = 50_000, age: float = 20_000) -> Answers:
    """The life left in a used device.

    A device has run for {age} hours. Its design has a Weibull life of shape {shape} and scale
    {scale} hours. How likely was that, how fast do such devices now fail, and what life remains?
    """
    device = rt.Weibull(shape=shape, scale=scale)
    yield f"R_{age}", f"Chance of reaching {age} hours", device.reliability(age)
    yield f"hazard_{age}", "Hazard now (per hour)", device.hazard(age)
    yield f"mrl_{age}", "Mean residual life (hours)", device.mrl(age)
