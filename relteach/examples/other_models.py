"""Beta and extreme-value lives, and the constants that come with the models."""

import math

from scipy.special import digamma

import relteach as rt
from relteach.examples.example import Answers, Topic

topic = Topic("other-models")


@topic.example("e-beta-bulb", "on the beta distribution")
def light_bulb(
    a: float = 3, b: float = 2, lower: float = 100, upper: float = 1000, t: float = 600
) -> Answers:
    """A bulb with a shortest and a longest life.

    Every bulb fails between {lower} and {upper} hours. The fraction X of that range which it lasts
    is Beta({a}, {b}). Describe X, and the life itself. What share is alight at {t} hours?
    """
    q1, q2, q3 = rt.Beta(a=a, b=b).quantile([0.25, 0.5, 0.75])
    yield "x_25", "Lower quartile of X", q1
    yield "x_50", "Median of X", q2
    yield "x_75", "Upper quartile of X", q3
    yield "x_iqr", "Interquartile range of X", q3 - q1
    bulb = rt.Beta(a=a, b=b, lower=lower, upper=upper)
    yield "mttf", "Mean life (hours)", bulb.mttf()
    yield "median", "Median life (hours)", bulb.median()
    yield "mode", "Most likely life (hours)", bulb.mode()
    yield f"F_{t}", f"Share failed by {t} hours", bulb.unreliability(t)
    yield f"R_{t}", "Share alight", bulb.reliability(t)


@topic.example("e-beta-compressor", "on mean residual life, from E. A. Elsayed's Example 1.20")
def bounded_compressor(
    a: float = 4, b: float = 2, lower: float = 0, upper: float = 1, age: float = 0.75
) -> Answers:
    """Residual life when life has a limit.

    Compressors fail between the ages {lower} and {upper}, in years, with a Beta({a}, {b})
    distribution. What share reaches {age}, and how much longer do those run?
    """
    life = rt.Beta(a=a, b=b, lower=lower, upper=upper)
    yield f"R_{age}", f"Reliability at {age} years", life.reliability(age)
    yield f"mrl_{age}", "Mean residual life (years)", life.mrl(age)


@topic.example(
    "e-smallest-extreme-value",
    "on extreme values",
    "The lecture's appendix gives the median's score for the mode too.",
)
def weakest_link(location: float = 5, scale: float = 0.4, percent: float = 25) -> Answers:
    """The smallest extreme value.

    The worst of many flaws sets a life: R(t) = exp(−exp(z)), with z = (t − {location})/{scale}
    and t in years. When have {percent}% failed? What shape has the distribution?
    """
    life = rt.SmallestExtremeValue(location=location, scale=scale)
    age = life.quantile(percent / 100)
    yield f"b{percent}_life", f"B{percent} life (years)", age
    yield f"z_{percent}", "z at that age", (age - location) / scale
    yield "z_median", "z at the median", (life.median() - location) / scale
    yield "z_mode", "z at the mode", (life.mode() - location) / scale
    yield "mttf", "Mean life (years)", life.mttf()
    yield "sd", "Standard deviation (years)", life.std()
    yield "sd_over_scale", "That over the scale", life.std() / scale
    yield "skewness", "Skewness", life.skewness()
    yield "excess_kurtosis", "Excess kurtosis", life.excess_kurtosis()


@topic.example(
    "e-largest-extreme-value",
    "Table 2",
    "The table's formula for R is that of F, and its hazard divides by F in place of R.",
)
def largest_extreme(location: float = 0, scale: float = 1, t: float = 1) -> Answers:
    """The largest extreme value.

    The largest of many values has F(t) = exp(−exp(−z)), with z = (t − {location})/{scale}. What
    shape has its density? What are R and h at {t}?
    """
    largest = rt.LargestExtremeValue(location=location, scale=scale)
    yield "mean", "Mean", largest.mttf()
    yield "skewness", "Skewness", largest.skewness()
    yield "excess_kurtosis", "Excess kurtosis", largest.excess_kurtosis()
    # With u = −ln F, the density's second derivative has the factor u² − 3u + 1.
    bend = largest.quantile(math.exp(-(3 - math.sqrt(5)) / 2))
    yield "inflection", "From the mode to either inflection of f", bend - largest.mode()
    yield f"R_{t}", f"R({t})", largest.reliability(t)
    yield f"hazard_{t}", f"h({t})", largest.hazard(t)


@topic.example("e-constants", "in several sections")
def constants(n_harmonic: int = 100_000) -> Answers:
    """Constants that the models supply.

    Γ(10), two normal scores and Euler's constant are each a moment or a quantile of a standard
    model. How close to Euler's constant is 1 + 1/2 + ... + 1/n − ln n, for n = {n_harmonic}?
    """
    normal, euler = rt.Normal(mean=0, sd=1), rt.LargestExtremeValue(location=0, scale=1).mttf()
    yield "gamma_10", "Γ(10), an exponential's ninth moment", rt.Exponential(rate=1).moment(9)
    yield "z_95", "The normal score with 95% below it", normal.quantile(0.95)
    yield "z_75", "The normal score with 75% below it", normal.quantile(0.75)
    yield "euler", "Euler's constant, the largest extreme value's mean", euler
    harmonic = digamma(n_harmonic + 1) + euler  # the sum, without adding it up
    yield "euler_partial", "The sum less the logarithm", harmonic - math.log(n_harmonic)
