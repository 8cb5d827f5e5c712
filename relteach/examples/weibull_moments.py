"""How the Weibull's spread and lean depend on its shape."""

from collections.abc import Callable

from scipy.optimize import brentq

import relteach as rt
from relteach.examples.example import Answers, Numbers, Topic

topic = Topic("weibull-moments")

_TABLE = (
    0.2,
    0.4,
    0.5,
    0.6,
    0.8,
    1,
    1.5,
    2,
    2.5,
    3,
    3.5,
    4,
    4.5,
    5,
    10,
    15,
    20,
    25,
    30,
    40,
    50,
    60,
    100,
)


def _iqr_over_sd(life: rt.Lifetime) -> float:
    return (life.quantile(0.75) - life.quantile(0.25)) / life.std()


@topic.example(
    "e-weibull-cv-table",
    "Table 1",
    "The lecture has the second ratio tending to 0. Only the first one does.",
)
def spread_table(shapes: Numbers = _TABLE) -> Answers:
    """Spread against shape.

    Two ratios of a Weibull life depend on its shape alone: standard deviation over mean, and
    interquartile range over standard deviation. Follow them as the shape grows.
    """
    for shape in shapes:
        life = rt.Weibull(shape=shape, scale=1)
        yield f"cv_{shape}", f"Shape {shape}: sd/mean", life.std() / life.mttf()
        yield f"iqr_over_sd_{shape}", f"Shape {shape}: IQR/sd", _iqr_over_sd(life)
    limit = rt.SmallestExtremeValue(location=0, scale=1)  # what a very steep Weibull looks like
    yield "iqr_over_sd_limit", "IQR/sd in the limit", _iqr_over_sd(limit)


@topic.example("e-weibull-special-shapes", "Exercise 3")
def shapes_like_a_normal(kurtosis: float = 3) -> Answers:
    """When does a Weibull look normal?

    No one shape matches a normal in every way. Which shape has no skewness, which have the
    kurtosis {kurtosis}, and which bring two of the mean, median and mode together?
    """

    def shape_where(zero: Callable[[rt.Weibull], float], low: float = 3, high: float = 4) -> float:
        return brentq(lambda shape: zero(rt.Weibull(shape=shape, scale=1)), low, high, xtol=1e-12)

    def too_peaked(life: rt.Weibull) -> float:
        return life.excess_kurtosis() + 3 - kurtosis

    if not 2.72 <= kurtosis <= 5.3:
        raise ValueError("kurtosis must be from 2.72 to 5.3, where two shapes share each value")
    yield "zero_skew", "No skewness", shape_where(lambda w: w.skewness())
    yield f"kurtosis_{kurtosis}_lower", f"Kurtosis {kurtosis}", shape_where(too_peaked, 1, 3.36)
    yield f"kurtosis_{kurtosis}_upper", "The same again", shape_where(too_peaked, 3.36, 500)
    yield "mean_equals_median", "Mean = median", shape_where(lambda w: w.mttf() - w.median())
    yield "mean_equals_mode", "Mean = mode", shape_where(lambda w: w.mttf() - w.mode())
    yield "median_equals_mode", "Median = mode", shape_where(lambda w: w.median() - w.mode())
    normal = rt.Normal(mean=0, sd=1)
    first, third = normal.cumulative_hazard(normal.quantile([0.25, 0.75]))
    yield "H_at_q1", "H at the lower quartile of any life", first
    yield "H_at_q3", "H at the upper quartile", third
    yield "normal_iqr_over_sd", "A normal's IQR/sd", _iqr_over_sd(normal)
