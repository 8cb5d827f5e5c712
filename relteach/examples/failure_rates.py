"""Failure rates as tests measure them and data sheets state them."""

import relteach as rt
from relteach.examples.example import Answers, Numbers, Topic

topic = Topic("failure-rates")


@topic.example("c-ten-unit-test", "Example 1")
def rate_from_a_test(
    failures: Numbers = (285, 467, 590, 630, 648, 882),
    suspensions: Numbers = (1000, 1000, 1000, 1000),
) -> Answers:
    """A failure rate from a test.

    On test, units failed at {failures} hours. The rest were taken off, still working, at
    {suspensions} hours. What constant failure rate does that suggest?
    """
    test = rt.failure_rate(rt.LifeData(failures=failures, suspensions=suspensions))
    rate = rt.ConstantRate(per_hour=test.rate)
    yield "total_time", "Hours run by all the units", test.total_time
    yield "failures", "Failures", test.failures
    yield "rate", "Failures per hour", rate.per_hour
    yield "rate_per_million", "Failures per million hours", rate.per_million_hours
    yield "fit", "Failures per 10⁹ hours (FIT)", rate.fit
    yield "mtbf", "MTBF (hours)", rate.mtbf


@topic.example("c-disk-full-time", "Example 3", mtbf=700_000)
@topic.example("c-disk-part-time", "Example 3", mtbf=700_000, hours_per_year=2400)
@topic.example("c-disk-always-on", "Example 2")
def disk_drives(mtbf: float = 1_200_000, hours_per_year: float = 8760) -> Answers:
    """Disks of MTBF {mtbf} hours, run {hours_per_year} hours a year.

    A data sheet gives an MTBF of {mtbf} hours. Your drives are powered for {hours_per_year} hours
    a year. How many in a hundred will you replace each year?
    """
    disk = rt.ConstantRate.from_mtbf(mtbf)
    yearly, risk = disk.annualised(hours_per_year), disk.life.unreliability(hours_per_year)
    yield "mtbf_years", "MTBF in years of such use", 1 / yearly
    yield "afr_percent", "Annualised failure rate (%)", 100 * yearly
    yield "fail_in_year_percent", "Chance that a drive fails within a year (%)", 100 * risk
