"""Fleet forecasts, burn-in and warranty."""

import math

import numpy as np
import pytest

import relteach as rt
from tests.strictness import no_warnings

pytestmark = no_warnings

WEARS = rt.Weibull(shape=2, scale=10)


def exactly(value):
    return pytest.approx(value, rel=1e-11, abs=0)


def test_a_fleet_of_one_age_fails_binomially():
    fleet, p = rt.Fleet(WEARS, size=100), 1 - math.exp(-1)
    assert fleet.expected_failures([0, 10]) == exactly([0, 100 * p])
    assert fleet.std(10) == exactly(math.sqrt(100 * p * (1 - p)))


def test_each_group_runs_on_its_own_clock():
    fleet = rt.Fleet(WEARS, size=[3, 5, 7], start=[0, 5, 50], usage=[1, 4, 1])
    assert fleet.ages(10).tolist() == [10, 20, 0]
    assert fleet.expected_failures(10) == exactly(8 - 3 * math.exp(-1) - 5 * math.exp(-4))
    further = 8 - 3 * math.exp(-0.75) - 5 * math.exp(-4)
    assert fleet.expected_failures([5, 10], since=5) == exactly([0, further])


def test_units_not_yet_in_service_cannot_have_failed():
    assert rt.Fleet(rt.Normal(mean=1, sd=1), start=5).expected_failures(4) == 0


@pytest.mark.parametrize("s", [1e-9, 1, 1e12])
def test_burn_in_time_matches_the_closed_form_for_a_shape_of_one_half(s):
    c = -math.log(0.9)  # √(b + m) − √b = c
    found = rt.burn_in_time(rt.Weibull(shape=0.5, scale=s), mission=0.05 * s, reliability=0.9)
    assert found == exactly(s * ((0.05 - c * c) / (2 * c)) ** 2)


def test_no_burn_in_is_needed_when_new_units_are_good_enough():
    assert rt.burn_in_time(WEARS, mission=1, reliability=0.9) == 0


def test_on_a_bathtub_the_earlier_of_two_solutions_is_given():
    life = rt.FromHazard(lambda t: 0.01 * (1 + (t - 5) ** 2))
    # Over a mission of 2, the hazard gained is 0.01 (8/3 + 2 (b − 4)²).
    for margin in (1, 1e-3):
        target = math.exp(-0.01 * (8 / 3 + 2 * margin**2))
        assert rt.burn_in_time(life, mission=2, reliability=target) == pytest.approx(4 - margin)


@pytest.mark.parametrize(
    ("remedy", "claims"), [("refund", 1 - 1 / math.e), ("repair", 1), ("replace", math.e - 1)]
)
def test_warranty_claims_and_length_are_inverses(remedy, claims):
    assert rt.warranty_claims(WEARS, 10, remedy=remedy) == exactly(claims)
    assert rt.warranty_length(WEARS, [0, claims], remedy=remedy) == exactly(np.array([0, 10]))
