"""The constant failure rate, and the Poisson counts that go with it."""

import relteach as rt
from relteach.examples.example import Answers, Topic

topic = Topic("exponential")


@topic.example("a-exponential-basics", "Section 2.1.11")
def mean_life(rate: float = 4) -> Answers:
    """Most units never reach the mean.

    The failure rate is {rate} a year at every age. What is the MTTF, and what share lasts so long?
    """
    life = rt.Exponential(rate=rate)
    yield "mttf", "Mean life (years)", life.mttf()
    yield "R_at_mttf", "Share that reaches it", life.reliability(life.mttf())


@topic.example("a-rotary-pump", "Example 2.3")
def rotary_pump(rate: float = 4.28e-4, t: float = 730, age: float = 1460) -> Answers:
    """A rotary pump.

    A pump's failure rate is {rate} per hour, and it runs {t} hours a month. Will a new one get
    through a month? Is the risk any greater for one that has already run {age} hours?
    """
    pump = rt.Exponential(rate=rate)
    yield f"R_{t}", "Chance that a new pump lasts a month", pump.reliability(t)
    yield "mttf", "Mean life (hours)", pump.mttf()
    yield "mttf_months", "Mean life (months)", pump.mttf() / t
    risk = pump.aged(age).unreliability(t)
    yield "fail_next_month", "Chance that the used pump fails within a month", risk


@topic.example("e-heater-switch", "Example 7")
def heater_switch(rate: float = 0.0005, age: float = 300, t: float = 1000) -> Answers:
    """A used switch is as good as new.

    Switches fail at {rate} per hour whatever their age. One has worked for {age} hours. Would a new
    one last longer? What is its chance of working until it is {t} hours old?
    """
    switch = rt.Exponential(rate=rate)
    yield "mttf", "Mean life of a new switch (hours)", switch.mttf()
    yield f"mrl_{age}", "Mean residual life of the used one (hours)", switch.mrl(age)
    yield "conditional_R", f"Its chance of reaching {t}", switch.aged(age).reliability(t - age)


@topic.example("e-delayed-constant-hazard", "Exercise 5")
def delayed_hazard(
    location: float = 50, rate: float = 2e-5, t: float = 1000, age: float = 100, extra: float = 500
) -> Answers:
    """A failure-free period.

    A part's hazard is zero until {location} hours and {rate} per hour from then on. Describe it at
    {t} hours. If it works at {age} hours, will it work {extra} hours later?
    """
    part = rt.Exponential(rate=rate).shifted(location)
    yield f"R_{t}", f"Reliability at {t} hours", part.reliability(t)
    yield f"pdf_{t}", f"Density at {t} hours (per hour)", part.density(t)
    yield "mttf", "Mean life (hours)", part.mttf()
    yield "conditional_R", f"Chance of {extra} hours more", part.aged(age).reliability(extra)


@topic.example("e-exponential-moments", "Exercise 1")
def moments(n: int = 200, rate: float = 0.00025, t: float = 1000) -> Answers:
    """The moments of an exponential life.

    What are the spread, skewness and kurtosis when the failure rate is {rate} per hour? If {n}
    such units start together and none is replaced, how many are lost in {t} hours?
    """
    life = rt.Exponential(rate=rate)
    for k in range(1, 5):
        yield f"raw_moment_{k}", f"Moment {k} of T/MTTF", life.moment(k) * rate**k
    yield "cv", "Standard deviation over mean", life.std() / life.mttf()
    yield "skewness", "Skewness", life.skewness()
    yield "kurtosis", "Kurtosis", life.excess_kurtosis() + 3
    yield "excess_kurtosis", "Excess kurtosis", life.excess_kurtosis()
    yield "expected_failures", "Expected failures", rt.Fleet(life, size=n).expected_failures(t)


@topic.example("e-exponential-from-poisson", "Example 1")
def from_counts(rate: float = 0.00025, t: float = 1000) -> Answers:
    """From counts to waiting times.

    Failures are a Poisson process of rate {rate}. To survive to {t} is to count none by then. Use
    that to find the reliability, and the mean wait for a failure.
    """
    count = rt.Poisson.from_rate(rate=rate, time=t)
    yield f"R_{t}", f"Chance of a count of 0 by {t}", count.exactly(0)
    yield "mttf", "Mean wait", rt.Exponential(rate=rate).mttf()


@topic.example("e-network-outages", "Example 2")
def outages(rate: float = 0.2) -> Answers:
    """Network outages.

    Outages are a Poisson process with a mean of {rate} a week. Some of these chances are about how
    many there are, and some about the gap from one to the next.
    """
    gap = rt.Exponential(rate=rate)
    one, three = (rt.Poisson.from_rate(rate=rate, time=weeks) for weeks in (1, 3))
    yield "two_in_1_week", "Just two outages in a week", one.exactly(2)
    yield "two_in_3_weeks", "Just two in three weeks", three.exactly(2)
    yield "gap_over_1", "A gap of over a week", gap.reliability(1)
    yield "gap_over_3", "A gap of over three weeks", gap.reliability(3)
    yield "gap_2_to_4", "A gap of two to four weeks", gap.reliability(2) - gap.reliability(4)


@topic.example("e-network-exercise", "Exercise 2")
def more_outages(rate: float = 0.2) -> Answers:
    """More network outages.

    With {rate} outages a week on average, decide for each event whether it needs the Poisson count
    or the exponential gap, and find its chance.
    """
    gap, count = rt.Exponential(rate=rate), rt.Poisson.from_rate(rate=rate, time=6)
    yield "four_in_6_weeks", "Just four outages in six weeks", count.exactly(4)
    yield "at_most_six_in_6_weeks", "Six or fewer in six weeks", count.at_most(6)
    yield "gap_under_2", "A gap of under two weeks", gap.unreliability(2)
    yield "gap_under_4", "A gap of under four weeks", gap.unreliability(4)
    yield "gap_3_to_5", "A gap of three to five weeks", gap.reliability(3) - gap.reliability(5)
