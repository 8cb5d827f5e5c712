"""Weibull lives, in each of the ways that the lectures state them."""

import relteach as rt
from relteach.examples.example import Answers, Numbers, Topic

topic = Topic("weibull")


@topic.example(
    "b-battery",
    "the battery example",
    "The lecture prints 21.64 hours for the last answer, with two digits changed round.",
)
def battery(
    shape: float = 2, scale: float = 10, age: float = 10, t: float = 20, percent: float = 99
) -> Answers:
    """A battery.

    A battery's life has the Weibull shape {shape} and scale {scale} hours. Is {t} hours within
    reach of a new one, or of one that has given {age}? When have {percent}% run down?
    """
    cell = rt.Weibull(shape=shape, scale=scale)
    yield "mttf", "Mean life (hours)", cell.mttf()
    for hours in dict.fromkeys((age, t)):
        yield f"R_{hours}", f"Chance that a new one gives {hours} hours", cell.reliability(hours)
    yield "conditional_R", f"Chance of {t}, given {age}", cell.aged(age).reliability(t - age)
    yield f"quantile_{percent}", f"Hours until {percent}% are flat", cell.quantile(percent / 100)


@topic.example(
    "a-choke-valve",
    "Example 2.6",
    "The lecture's mean life (7,706 hours) and residual life (4,730) are those of shape 2.",
)
def choke_valve(shape: float = 2.25, rate: float = 1.15e-4, t: float = 4380) -> Answers:
    """A choke valve.

    A choke valve wears out with Weibull shape {shape} and rate {rate} per hour. How well does it
    stand a first run of {t} hours? If it comes through, what are its prospects for a second?
    """
    valve = rt.Weibull.from_rate(shape=shape, rate=rate)
    yield f"R_{t}", "Chance of surviving the first run", valve.reliability(t)
    yield "mttf", "Mean life (hours)", valve.mttf()
    yield "median", "Median life (hours)", valve.median()
    yield "conditional_R", "Chance that a survivor lasts the second", valve.aged(t).reliability(t)
    yield f"mrl_{t}", "A survivor's mean residual life (hours)", valve.mrl(t)
    yield f"scaled_mrl_{t}", "That as a share of a new valve's", valve.mrl(t) / valve.mttf()


@topic.example("a-weibull-shape-near-one", "the remark in Section 2.1.13")
def shapes_near_one(
    shapes: Numbers = (0.999, 1, 1.001), scale: float = 1, t: float = 1e-6
) -> Answers:
    """Shapes close to 1.

    At age 0 the Weibull hazard is infinite for any shape below 1, and zero for any above. Does it
    matter by age {t}? Take the scale {scale} and the shapes {shapes}.
    """
    for shape in map(float, shapes):
        life = rt.Weibull(shape=shape, scale=scale)
        yield f"hazard_shape_{shape}", f"Hazard with shape {shape:g}", life.hazard(t)


@topic.example("d-compressor", "Example 4.1")
def compressor(hazard_slope: float = 2e-6, reliability: float = 0.99) -> Answers:
    """A compressor with a straight-line hazard.

    At t hours, a compressor's hazard is {hazard_slope} × t per hour. Which Weibull is that? How
    long may it run if its reliability must stay above {reliability}?
    """
    life = rt.Weibull.from_hazard(coefficient=hazard_slope, power=1)
    yield "scale", "Scale (hours); the shape is 2", life.scale
    yield "design_life", "Design life (hours)", life.design_life(reliability)
    yield "gamma_1_5", "Mean over scale, which is Γ(1.5)", life.mttf() / life.scale
    yield "mttf", "Mean life (hours)", life.mttf()
    yield "median", "Median life (hours)", life.median()
    yield "mode", "Most likely life (hours)", life.mode()
    yield "variance", "Variance (hours²)", life.variance()
    yield "sd", "Standard deviation (hours)", life.std()


@topic.example("d-infant-mortality", "Example 4.2")
def early_failures(
    shape: float = 1 / 3, scale: float = 16_000, reliability: float = 0.9
) -> Answers:
    """Early failures and a long tail.

    With Weibull shape {shape} and scale {scale} hours, how far apart are the mean, the median and
    the mode? What life can be promised with reliability {reliability}?
    """
    life = rt.Weibull(shape=shape, scale=scale)
    yield "mttf", "Mean life (hours)", life.mttf()
    yield "median", "Median life (hours)", life.median()
    yield "mode", "Most likely life (hours)", life.mode()
    yield "variance", "Variance (hours²)", life.variance()
    yield "sd", "Standard deviation (hours)", life.std()
    yield "percent_failed_at_scale", "Failed by the scale (%)", 100 * life.unreliability(scale)
    yield "design_life", "Design life (hours)", life.design_life(reliability)
    yield "b1_life", "B1 life (hours)", life.quantile(0.01)


@topic.example(
    "d-three-parameter", "Example 4.5", "The lecture's variance, 39,384.6, has a miscopied digit."
)
def minimum_life(
    shape: float = 4, scale: float = 780, location: float = 100, t: float = 500
) -> Answers:
    """A minimum life.

    Add a minimum life of {location} hours to a Weibull of shape {shape} and scale {scale} hours.
    Where is the life centred, how widely does it spread, and what share reaches {t} hours?
    """
    life = rt.Weibull(shape=shape, scale=scale).shifted(location)
    yield "mttf", "Mean life (hours)", life.mttf()
    yield "median", "Median life (hours)", life.median()
    yield "variance", "Variance (hours²)", life.variance()
    yield "sd", "Standard deviation (hours)", life.std()
    yield f"R_{t}", f"Reliability at {t} hours", life.reliability(t)


@topic.example("e-water-pump", "Example 3")
def water_pump(
    shape: float = 4,
    location: float = 30_000,
    characteristic_life: float = 60_000,
    t: float = 50_000,
) -> Answers:
    """A car's water pump.

    No pump fails before {location} km. The Weibull shape is {shape}, and the characteristic life
    {characteristic_life} km. What share lasts {t} km? Would a normal life with the same mean and
    standard deviation say much the same?
    """
    pump = rt.Weibull.from_characteristic_life(
        shape=shape, characteristic_life=characteristic_life, minimum_life=location
    )
    yield f"H_{t}", f"Cumulative hazard at {t} km", pump.cumulative_hazard(t)
    yield f"R_{t}", f"Reliability at {t} km", pump.reliability(t)
    working = pump.reliability(characteristic_life)
    yield "R_characteristic", "Share working at the characteristic life", working
    yield "F_characteristic", "Share failed by then", 1 - working
    argument, factor = f"{1 + 1 / shape:g}", rt.Weibull(shape=shape, scale=1).mttf()
    yield f"gamma_{argument.replace('.', '_')}", f"Γ({argument}), for the mean", factor
    yield "mttf", "Mean life (km)", pump.mttf()
    yield "median", "Median life (km)", pump.median()
    yield "mode", "Most likely life (km)", pump.mode()
    q1, q3 = pump.quantile([0.25, 0.75])
    yield "q1", "Lower quartile (km)", q1
    yield "q3", "Upper quartile (km)", q3
    yield "iqr", "Interquartile range (km)", q3 - q1
    yield "sd", "Standard deviation (km)", pump.std()
    yield "iqr_over_sd", "The one over the other", (q3 - q1) / pump.std()
    yield "skewness", "Skewness", pump.skewness()
    yield "kurtosis", "Kurtosis (3 for a normal)", pump.excess_kurtosis() + 3
    normal = rt.Normal(mean=pump.mttf(), sd=pump.std())
    yield "z", f"Standard score of {t} km", (t - pump.mttf()) / pump.std()
    yield "R_normal", f"The normal's reliability at {t} km", normal.reliability(t)
