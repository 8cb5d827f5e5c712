"""Public data with their published fits. "maximum" is the true maximum, computed with mpmath."""

import json
from pathlib import Path

import pytest
from pytest import approx

import relteach as rt

CASES = json.loads(
    (Path(__file__).parents[1] / "data" / "published_fits.json").read_text(encoding="utf-8")
)
RESULTS = [
    pytest.param(name, result, id=f"{name}-{result['model']}-{result['method']}")
    for name, case in CASES.items()
    for result in case["results"]
]
# This one was printed with more digits than its optimiser had found.
TRUE_DIGITS = {"three-parameter-weibull-days": 4}


def life_data(name):
    case = CASES[name]
    if "intervals" in case:
        spans = map(tuple, case["intervals"])
        return rt.LifeData(intervals=dict(zip(spans, case["counts"], strict=True)))
    return rt.LifeData.from_status(case["times"], failed=case["failed"], counts=case.get("counts"))


@pytest.mark.parametrize(("name", "expected"), RESULTS)
def test_the_published_figures_are_reproduced(name, expected):
    data, model = life_data(name), expected["model"]
    if expected["method"] == "kaplan_meier":
        curve = rt.kaplan_meier(data)
        found = {key: curve.reliability(float(key[2:-1])) for key in expected["parameters"]}
    else:
        family = getattr(rt, model.removesuffix("3").title())
        if expected["method"] == "rry":
            result = rt.rank_regression(family, data, ranks=expected["ranks"])
        else:
            result = rt.fit(family, data, threshold=model == "weibull3")
        found = {"mean": result.model.mttf(), **result.parameters}
        if family is rt.Gamma:
            found["scale"] = 1 / found["rate"]
    digits = TRUE_DIGITS.get(name, expected["digits"])
    for key, value in expected["parameters"].items():
        last_place = 10.0 ** (int(f"{value:e}".partition("e")[2]) - digits + 1)
        assert found[key] == approx(value, abs=last_place)
    if "maximum" in expected:
        assert result.parameters == approx(expected["maximum"], rel=1e-8)
        assert result.log_likelihood == approx(expected["log_likelihood"], rel=1e-10)


def test_berksons_mean_has_the_published_standard_error_and_bounds():
    result = rt.fit(rt.Exponential, life_data("berkson-200"))
    mean, (low, high) = result.model.mttf(), result.interval("rate")
    assert result.log_likelihood == approx(-379.3, abs=0.05)
    assert result.standard_errors["rate"] * mean**2 == approx(41.719536, rel=1e-5)
    assert (1 / high, 1 / low) == approx((496.0786, 660.1732), rel=1e-6)


def test_the_nist_fit_has_the_published_aic_and_moments():
    result = rt.fit(rt.Weibull, life_data("nist-weibull-censored"))
    assert result.aic == approx(154.27, abs=0.005)
    assert (result.model.mttf(), result.model.std()) == approx((540.737, 323.806), abs=0.001)


@pytest.mark.parametrize(
    ("shipped", "name"),
    [
        (rt.datasets.nist_test, "nist-weibull-censored"),
        (rt.datasets.bearing_cage, "bearing-cage"),
        (rt.datasets.ball_bearings, "ball-bearings"),
    ],
)
def test_the_shipped_data_are_the_published_data(shipped, name):
    assert shipped.data == life_data(name)
    assert CASES[name]["credit"][:4] in shipped.credit


@pytest.mark.parametrize(
    ("shipped", "shape", "scale"),
    [
        (rt.datasets.carts, 1.9887837601003968, 16.93606327588104),
        (rt.datasets.widgets, 0.7965159521429469, 1219857.8606272768),
        (rt.datasets.widgets_in_service, 7.419341025262061, 1134.6406319504517),
    ],
)
def test_the_lectures_data_give_the_maxima_found_with_mpmath(shipped, shape, scale):
    found = rt.fit(rt.Weibull, shipped.data).parameters
    assert found == approx({"shape": shape, "scale": scale}, rel=1e-11)
