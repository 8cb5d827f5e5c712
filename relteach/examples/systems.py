"""Series and parallel systems, competing causes and mixed populations."""

import math

import relteach as rt
from relteach.examples.example import Answers, Numbers, Topic

topic = Topic("systems")

_AT_THE_SCALE = math.exp(-1)  # every Weibull has this reliability at its scale


@topic.example("a-first-to-fail", "Example 2.4")
def first_to_fail(rates: Numbers = (1, 3, 6)) -> Answers:
    """Which part fails first?

    Parts with the constant failure rates {rates} start together and fail independently. What is
    each one's chance of being the first to go?
    """
    parts = [rt.Exponential(rate=rate) for rate in rates]
    for j, chance in enumerate(rt.Series(*parts).first_to_fail(), start=1):
        yield f"first_{j}", f"Part {j} is first of all", chance
    yield "one_before_two", "Part 1 goes before part 2", rt.Series(*parts[:2]).first_to_fail()[0]


@topic.example("a-two-plant-mixture", "Example 2.5")
def two_plants(
    p: float = 0.4, rate1: float = 1, rate2: float = 3, t: float = 1, later: float = 5
) -> Answers:
    """Parts from two plants.

    One plant makes a share {p} of the parts, with the constant failure rate {rate1}. The other's
    rate is {rate2}. You cannot tell whose part you have. Is its hazard constant? Look at the ages
    0, {t} and {later}.
    """
    part = rt.Mixture([rt.Exponential(rate=rate1), rt.Exponential(rate=rate2)], weights=[p, 1 - p])
    yield "mttf", "Mean life", part.mttf()
    yield f"R_{t}", f"Reliability at {t}", part.reliability(t)
    for age in dict.fromkeys((0, t, later)):
        yield f"hazard_{age}", f"Hazard at {age}", part.hazard(age)


@topic.example("a-weibull-series", "Example 2.7")
def weibulls_in_series(
    shape: float = 2, rates: Numbers = (0.001, 0.002, 0.003), t: float = 100
) -> Answers:
    """Weibull parts in series.

    A system needs all its parts, which have the Weibull shape {shape} and the rates {rates}. Its
    life is then Weibull with that shape too. What is its rate, and will it last until {t}?
    """
    system = rt.Series(*(rt.Weibull.from_rate(shape=shape, rate=rate) for rate in rates))
    yield "system_rate", "The system's rate, 1/scale", 1 / system.design_life(_AT_THE_SCALE)
    yield f"R_{t}", f"Its reliability at {t}", system.reliability(t)
    yield "mttf", "Its mean life", system.mttf()


@topic.example("d-five-modules", "Example 4.3")
def engine_modules(shape: float = 1.5, scales: Numbers = (3600, 7200, 5850, 4780, 9300)) -> Answers:
    """An engine of several modules.

    An engine's modules have Weibull lives of shape {shape}, with scales of {scales} cycles. It
    runs only while they all do. How long is that?
    """
    engine = rt.Series(*(rt.Weibull(shape=shape, scale=scale) for scale in scales))
    yield "scale", "The engine's Weibull scale (cycles)", engine.design_life(_AT_THE_SCALE)
    yield "mttf", "Its mean life (cycles)", engine.mttf()
    yield "median", "Its median life (cycles)", engine.median()


@topic.example("d-four-connectors", "Example 4.4")
def connectors(n: int = 4, shape: float = 0.75, scale: float = 2000, t: float = 150) -> Answers:
    """Connectors in series.

    A circuit passes through {n} connectors of one design, whose Weibull shape is {shape} and scale
    {scale} hours. What is the chance that it is unbroken after {t} hours?
    """
    circuit = rt.Series(*[rt.Weibull(shape=shape, scale=scale)] * n)
    yield f"R_{t}", f"Reliability at {t} hours", circuit.reliability(t)
    yield "system_scale", "The circuit's Weibull scale (hours)", circuit.design_life(_AT_THE_SCALE)


@topic.example("d-parallel-pumps", "Example 4.6")
def parallel_pumps(n: int = 2, shape: float = 0.5, scale: float = 1000, t: float = 100) -> Answers:
    """Fuel pumps in parallel.

    {n} pumps run side by side, though one would do. A pump's life has the Weibull shape {shape}
    and scale {scale} hours. What does the redundancy gain, over {t} hours and in mean life?
    """
    pump = rt.Weibull(shape=shape, scale=scale)
    system = rt.Parallel(*[pump] * n)
    yield "R_single", "Reliability of one pump", pump.reliability(t)
    yield "R_system", "Reliability of the system", system.reliability(t)
    yield "mttf_single", "Mean life of one pump (hours)", pump.mttf()
    yield "mttf_system", "Mean life of the system (hours)", system.mttf()
    yield "hazard_system", f"The system's hazard at {t} hours (per hour)", system.hazard(t)
