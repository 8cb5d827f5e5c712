"""The gamma life: the wait for several events, or for the last of several spares."""

import relteach as rt
from relteach.examples.example import Answers, Topic

topic = Topic("gamma")


@topic.example("e-message-packets", "on the gamma distribution")
def packets(rate: float = 0.75, shape: int = 5, t: float = 10, sooner: float = 5) -> Answers:
    """Filling a packet.

    A node sends a packet once it holds {shape} messages. They come as a Poisson process, {rate}
    per second. How far has it got after {t} seconds? Is it still waiting after {sooner}?
    """
    for k in sorted({1, 2, shape}):
        come = rt.Gamma(shape=k, rate=rate).unreliability(t)
        yield f"arrival_{k}_by_{t}", f"Chance that message {k} comes within {t} s", come
    for wait in dict.fromkeys((t, sooner)):
        too_few = rt.Poisson.from_rate(rate=rate, time=wait).at_most(shape - 1)
        yield f"packet_over_{wait}", f"Chance that a packet takes over {wait} s", too_few


@topic.example("e-cold-standby", "on the gamma distribution")
def cold_standby(n: int = 4, rate: float = 0.00025, t: float = 500) -> Answers:
    """Cold spares.

    There are {n} units, used one after another. The one in use fails at {rate} per hour; those
    that wait do not age, and changeover never fails. How safe is a mission of {t} hours?
    """
    system = rt.Standby(*[rt.Exponential(rate=rate)] * n)
    yield f"R_{t}", "Chance of completing it", system.reliability(t)
    yield f"hazard_{t}", "Hazard at its end (per hour)", system.hazard(t)
    yield "mttf", "Mean life of the system (hours)", system.mttf()


@topic.example("e-gamma-from-moments", "Example 6")
def from_moments(mean: float = 600, variance: float = 12_000, t: float = 400) -> Answers:
    """A gamma from its mean and variance.

    Which gamma distribution has the mean {mean} hours and the variance {variance} hours²?
    Describe a unit with that life at {t} hours.
    """
    life = rt.Gamma.from_moments(mean=mean, variance=variance)
    yield "shape", "Shape", life.shape
    yield "rate", "Rate (per hour)", life.rate
    yield f"R_{t}", f"Reliability at {t} hours", life.reliability(t)
    yield f"pdf_{t}", "Density there (per hour)", life.density(t)
    yield f"hazard_{t}", "Hazard there (per hour)", life.hazard(t)
