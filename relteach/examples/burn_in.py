"""Burn-in before delivery, and the warranty after it."""

import relteach as rt
from relteach.examples.example import Answers, Topic

topic = Topic("burn-in")


@topic.example("d-burn-in", "Section 4.1.2")
def burn_in_hours(
    shape: float = 1 / 3, scale: float = 16_000, burn_in: float = 10, reliability: float = 0.9
) -> Answers:
    """A few hours of burn-in.

    The factory runs each unit for {burn_in} hours and ships those that still work. Life from new
    has the Weibull shape {shape} and scale {scale} hours. What design life, at reliability
    {reliability}, does the customer get, and what does it cost in scrap?
    """
    new = rt.Weibull(shape=shape, scale=scale)
    shipped = new.aged(burn_in)
    yield "design_life", "Design life after delivery (hours)", shipped.design_life(reliability)
    yield "lost_in_burn_in", "Share scrapped", new.unreliability(burn_in)


@topic.example("e-burn-in", "on conditional reliability")
def two_clocks(
    shape: float = 0.5, scale: float = 1000, burn_in: float = 0.5, reliability: float = 0.9
) -> Answers:
    """Burn-in on two clocks.

    What does a burn-in of {burn_in} years do to the design life, at reliability {reliability}, of
    a part with Weibull shape {shape} and scale {scale} years? Say which clock each answer is on.
    """
    new = rt.Weibull(shape=shape, scale=scale)
    service, b = new.aged(burn_in).design_life(reliability), f"b{100 * (1 - reliability):g}"
    yield f"{b}_new", "Design life with no burn-in (years)", new.design_life(reliability)
    yield "H_burn_in", "Cumulative hazard spent in burn-in", new.cumulative_hazard(burn_in)
    spent = new.cumulative_hazard(burn_in + service)
    yield "H_target", "Cumulative hazard at the end of the design life", spent
    yield f"{b}_total_age", "Age then, since it was made (years)", burn_in + service
    yield f"{b}_service", "Design life after delivery (years)", service


@topic.example("e-engine-warranty", "Exercise 6")
def engine_warranty(
    shape: float = 2.75,
    location: float = 5000,
    characteristic_life: float = 40_000,
    p: float = 0.01,
) -> Answers:
    """An engine's warranty.

    A maker can afford claims on a share {p} of its engines. Their life is Weibull, with shape
    {shape}, a minimum of {location} miles and a characteristic life of {characteristic_life}
    miles. What warranty can it offer?
    """
    engine = rt.Weibull.from_characteristic_life(
        shape=shape, characteristic_life=characteristic_life, minimum_life=location
    )
    yield "warranty", "Longest warranty (miles)", rt.warranty_length(engine, claims=p)
