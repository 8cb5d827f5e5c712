import math

import pytest

import relteach as rt
from tests.strictness import no_warnings

pytestmark = no_warnings


def exactly(value):
    return pytest.approx(value, rel=1e-12, abs=0)


def test_binomial_counts():
    failures = rt.Binomial(trials=3, chance=0.25)
    assert failures.exactly([-1, 0, 1, 2, 3, 4]) * 64 == exactly([0, 27, 27, 9, 1, 0])
    assert [failures.at_most(1), failures.at_least(2)] == exactly([54 / 64, 10 / 64])
    assert [failures.mean(), failures.std()] == exactly([0.75, 0.75])
    assert failures.quantile([0, 0.5, 0.9, 1]).tolist() == [0, 1, 2, 3]
    assert rt.Binomial(trials=3, chance=1e-9).at_least(3) == exactly(1e-27)


def test_a_geometric_count_includes_the_last_trial():
    trials = rt.Geometric(chance=0.2)
    assert trials.exactly([0, 1, 2]) == exactly([0, 0.2, 0.16])
    assert [trials.at_least(3), trials.mean(), trials.variance()] == exactly([0.64, 5, 20])
    assert rt.Geometric(chance=1).sample(3, 0).tolist() == [1, 1, 1]


def test_fewer_than_k_poisson_events_means_the_kth_is_still_to_come():
    events = rt.Poisson.from_rate(rate=0.5, time=4)
    assert events.at_most(2) == exactly(5 * math.exp(-2))
    assert events.at_most(2) == exactly(rt.Gamma(shape=3, rate=0.5).reliability(4))
    assert rt.Poisson.from_rate(rate=0.5, time=0).exactly([0, 1]).tolist() == [1, 0]
    assert r"e^{-2}" in events._repr_latex_()


def test_multinomial_counts():
    outcomes = rt.Multinomial(trials=3, chances=[0.5, 0.25, 0.25])
    assert outcomes.exactly([[1, 1, 1], [3, 0, 0], [1, 0, 0]]) == exactly([6 / 32, 1 / 8, 0])
    assert outcomes.mean() == exactly([1.5, 0.75, 0.75])


@pytest.mark.parametrize(
    "rate",
    [
        rt.ConstantRate(per_hour=2e-6),
        rt.ConstantRate.from_fit(2000),
        rt.ConstantRate.from_per_million_hours(2),
        rt.ConstantRate.from_mtbf(5e5),
        rt.ConstantRate.from_annualised(0.004, hours_per_year=2000),
        sum([rt.ConstantRate.from_fit(500), 3 * rt.ConstantRate.from_fit(500)]),
    ],
)
def test_every_unit_of_rate_converts_to_every_other(rate):
    found = [rate.fit, rate.per_million_hours, rate.mtbf, rate.annualised(), rate.life.mttf()]
    assert found == exactly([2000, 2, 5e5, 0.01752, 5e5])
