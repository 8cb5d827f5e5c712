"""Bad input is refused with a message that names the cause."""

import inspect
import math

import numpy as np
import pytest

import relteach as rt
from tests.strictness import no_warnings

NAMES = {
    **vars(rt),
    "a": rt.Weibull(shape=2, scale=10),
    "nan": math.nan,
    "inf": math.inf,
    "np": np,
}

WRONG_TYPE = {
    "Weibull(2, 10)": r"(?s)by name.*from_rate.*from_hazard.*from_characteristic_life",
    "Weibull(alpha=2, beta=10)": "no parameter 'alpha'",
    "Weibull.from_rate(shape=2, scale=10)": r"no parameter 'scale'.*shape=..., rate=...",
    "Weibull.from_rate(shape=2, rate='0.1')": "without quotes",
    "LifeData([1, 2])": r"by name: LifeData\(failures=..., suspensions=...",
    "LifeData.from_status([1], [True])": r"from_status\(times, failed=...",
    "burn_in_time(a, 20, 0.9)": r"burn_in_time\(life, mission=..., reliability=...",
    "Series(a, fit(Weibull, datasets.carts.data))": "result.model",
    "Binomial(10, 0.1)": r"by name: Binomial\(trials=..., chance=...\)",
    "Coxian([1, 2])": "by name",
    "Weibull(shape=2)": "scale",
    "Weibull(shape='2', scale=10)": "without quotes",
    "Weibull(shape=[1, 2], scale=10)": "one number",
    "a.reliability('100 h')": "not a number",
    "a.reliability(None)": "not a number",
    "Series([a, a])": r"\* before a list",
    "Series(0.9, 0.8)": "not a rate or a reliability",
    "Parallel(Weibull, a)": "with its parameters",
    "KOutOfN(2, a)": "not a list of lifetimes",
    "Network(parts=[a], paths=[[0]])": "map each name",
    "Network(parts={'a': a}, paths=['a'])": "not a list of names",
    "FromHazard(0.01)": "not a function",
    "FromHazard(lambda t: None).mttf()": "real number",
    "Fleet(100)": "not a lifetime",
}

WRONG_VALUE = {
    "Weibull(shape=2, scale=-10)": "scale=-10 must be greater than 0; did you mean 10",
    "Exponential(rate=0)": "greater than 0",
    "Normal(mean=nan, sd=1)": "NaN",
    "Gamma(shape=inf, rate=1)": "finite",
    "Beta(a=1, b=1, lower=5)": "lower=5 must be less than upper=1",
    "Beta.from_moments(mean=0.5, variance=0.3)": "variance=0.3 must be less",
    "Triangular(lower=0, peak=3, upper=2)": "peak=3",
    "Weibull.from_hazard(coefficient=1, power=-1)": "above -1",
    "Weibull.from_quantiles({0.1: 800, 0.5: 300})": "later age",
    "Coxian(rates=[1, 2], proceed=[0.5, 0.5])": "needs 1",
    "Coxian(rates=[1] * 51)": "1 to 50 phases",
    "a.design_life(99)": "for 99% write 0.99",
    "a.quantile(-0.1)": "not a probability",
    "a.quantile(nan)": "NaN",
    "a.hazard(inf)": "not an age",
    "a.mrl([1, inf])": "not an age",
    "a.sample(2.5)": "whole number",
    "a.moment(0)": "1 or more",
    "a.aged(-1)": "shifted",
    "a.truncated(5, 1)": "less than",
    "a.average_failure_rate(5, 5)": "less than",
    "Beta(a=1, b=1).aged(2)": "survives",
    "Deterministic(age=1).skewness()": "no spread",
    "FromHazard(lambda t: 1 - t).mttf()": "never be negative",
    "FromHazard(lambda t: 1 / t).mttf()": "infinite from t=0",
    "FromHazard(lambda t: np.sqrt(1 - t)).mttf()": "not a finite number",
    "FromHazard(lambda t: np.sqrt(t - 1)).mttf()": "not a finite number",
    "FromReliability(lambda t: 1 - np.exp(-t))": "if this is F",
    "FromReliability(lambda t: (1 - t) ** 2)": "rises",
    "FromReliability(lambda t: 1 - t).mttf()": "upper=",
    "Series()": "at least one part",
    "KOutOfN(3, [a, a])": "more than the number of parts",
    "KOutOfN(0, [a, a])": "1 or more",
    "Standby(a, a, switch=98)": "for 98% write 0.98",
    "Standby(a, Series(a, Deterministic(age=5)))": "one exact age",
    "Mixture([a, a], weights=[0.5, 0.4])": "add up to 0.9",
    "Standby(*[a] * 51)": "limited to 50 units",
    "Mixture([a, a], weights=[1])": "one weight for each part",
    "Network(parts={'a': a}, paths=[['a', 'b']])": "'b' is not one of",
    "Network(parts={'a': a, 'b': a}, paths=[['a']])": "'b' is on no path",
    "Network(parts={'a': a}, paths=[['a'], []])": "no empty list",
    "Network(parts={'a': a, 'b': a}, paths=[['a', 'b']]).survival_signature([['a']])": "once",
    "Fleet(a, size=[1, 2], usage=[1, 2, 3])": "2, 1 and 3 entries",
    "Fleet(a, size=2.5)": "whole number",
    "Fleet(a).expected_failures(5, since=10)": "before since",
    "burn_in_time(a, mission=5, reliability=0.9)": "only while the hazard is falling",
    "warranty_claims(a, 1, remedy='fix')": "'refund', 'repair' or 'replace'",
    "warranty_length(a, claims=5)": "write 0.05",
    "warranty_length(Normal(mean=1, sd=1), claims=0.01)": "failed by age 0",
    "Binomial(trials=10, chance=10)": "write 0.1",
    "Geometric(chance=0)": "greater than 0",
    "Poisson(expected=2).exactly(1.5)": "whole number",
    "Multinomial(trials=2, chances=[0.5, 0.5]).exactly([2])": "2 numbers",
    "ConstantRate.from_mtbf(1e5).annualised(10000)": "more than a year",
}


@no_warnings
@pytest.mark.parametrize("typed", [*WRONG_TYPE, *WRONG_VALUE])
def test_the_error_names_the_cause(typed):
    kind = TypeError if typed in WRONG_TYPE else ValueError
    with pytest.raises(kind, match={**WRONG_TYPE, **WRONG_VALUE}[typed]):
        eval(typed, NAMES)


def test_every_other_way_to_state_a_model_names_its_keywords():
    checked = 0
    for kind in filter(inspect.isclass, vars(rt).values()):
        for form in (getattr(kind, name) for name in dir(kind) if name.startswith("from_")):
            parameters = inspect.signature(form).parameters
            for word in (w for w, it in parameters.items() if it.kind is it.KEYWORD_ONLY):
                with pytest.raises(TypeError, match=rf"by name: .*\b{word}=\.\.\."):
                    form(*[1] * len(parameters))
                checked += 1
    assert checked > 30
