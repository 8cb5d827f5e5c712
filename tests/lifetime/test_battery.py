"""One battery for every model and system, against mpmath, with warnings as errors.

Parameters and time scales are drawn from fixed seeds. RELTEACH_DRAWS=20 runs a longer search.
"""

import copy
import dataclasses
import functools
import math
import os
import pickle
import zlib

import mpmath as mp
import numpy as np
import pandas as pd
import pytest

import relteach as rt
from tests.lifetime.cases import CASES
from tests.strictness import no_warnings

pytestmark = [no_warnings, pytest.mark.parametrize("name", CASES)]

TOLERANCE = 1e-11
DRAWS = int(os.environ.get("RELTEACH_DRAWS", "1"))
LEVELS = np.array([1e-18, 1e-9, 1e-3, 0.3, 1.1, 7, 46, 690, 2300])  # of H: F = 1e-18 to R = 1e-1000
FUNCTIONS = ["reliability", "unreliability", "density", "hazard", "cumulative_hazard", "mrl"]
NODES, WEIGHTS = np.polynomial.legendre.leggauss(20)


@functools.cache
def drawn(name, number):
    """A lifetime, its true R, and the ages where R has a corner. The first two are the extremes."""
    rng = np.random.default_rng([zlib.crc32(name.encode()), number])

    def draw(low, high):
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    return CASES[name]({0: 1e-9, 1: 1e12}.get(number) or draw(1e-9, 1e12), draw)


def everywhere(name):
    return [drawn(name, number) for number in range(2 + DRAWS)]


def somewhere(name):
    return [drawn(name, number) for number in range(2, 2 + DRAWS)]


def ages_of(life, levels=LEVELS):
    ages = life._inverse(levels)
    lower, upper = life.support
    if isinstance(life, rt.Standby):  # the last sliver of a bounded sum: see test_standby.py
        upper *= 1 - 1e-4
    return np.unique(ages[(lower < ages) & (ages < upper) & (np.abs(ages) < 1e150)])


def close(got, true, floor=0.0):
    return got == pytest.approx(float(true), rel=TOLERANCE, abs=max(TOLERANCE * floor, 1e-300))


def quadrature(life, corners, start):
    """Gauss-Legendre points and weights from `start` on. The lifetime only places the panels."""
    spent = life.cumulative_hazard(start)
    gained = np.concatenate([np.geomspace(1e-17, 0.1, 13), [0.3, 1, 2, 4, 8, 14, 22, 32, 50, 80]])
    edges = np.concatenate([[start], life._inverse(spent + gained), life._inverse([spent + 200])])
    beside = np.outer(corners, 1 + np.outer([-1, 0, 1], [1.5, 1, 0.5, *8.0 ** -np.arange(1, 9)]))
    edges = np.unique(np.clip([*edges, *beside.flat], start, edges[-1]))
    edges = edges[np.isfinite(edges)]
    origin = max(life.support[0], min(edges[0], 0))
    fine = [edges[0]]
    for edge in edges[1:]:  # no panel may span more than a factor of 4 in age
        while 0 < 4 * (fine[-1] - origin) < edge - origin:
            fine.append(origin + 4 * (fine[-1] - origin))
        fine.append(edge)
    return [
        (low + (mp.mpf(high) - low) * (1 + node) / 2, (high - low) * weight / 2)
        for low, high in zip(fine[:-1], fine[1:], strict=True)  # noqa: RUF007
        for node, weight in zip(NODES, WEIGHTS, strict=True)
    ]


@mp.workdps(90)
def test_functions_of_age_are_right_into_both_tails(name):
    for life, reliability, *_ in everywhere(name):
        ages = ages_of(life)
        got = {method: getattr(life, method)(ages) for method in [*FUNCTIONS[:5], "log_density"]}
        for i, t in enumerate(map(mp.mpf, ages)):
            r, step = reliability(t), abs(t) * mp.mpf("1e-35")
            f = (r - reliability(t + step)) / step
            for method, true in zip(FUNCTIONS, [r, 1 - r, f, f / r, -mp.log(r)], strict=False):
                assert close(got[method][i], true), (life, method, ages[i])
            assert close(got["log_density"][i], mp.log(f), floor=1), (life, ages[i])


@mp.workdps(50)
def test_quantiles_and_design_lives_invert_the_reliability(name):
    for life, reliability, *_ in everywhere(name):
        shares = [1e-18, 1e-6, 0.1, 0.5]
        found = [*life.quantile(shares), *life.design_life([0.1, 1e-20, 1e-300])]
        floor = life.std() if life.support[0] == -math.inf else 0
        for t, target in zip(found, [*(1 - mp.mpf(p) for p in shares), 0.1, 1e-20, 1e-300]):  # noqa: B905
            slack = mp.mpf(TOLERANCE * max(abs(t), floor))
            assert reliability(t + slack) <= target <= reliability(t - slack), (life, t)


@mp.workdps(22)
def test_mean_residual_life_is_the_area_under_the_rest_of_the_curve(name):
    for life, reliability, *corners in somewhere(name):
        ages = ages_of(life, np.array([0.01, 0.4, 9, 800]))
        ages = ages[life.support[1] - ages > 1e-3 * np.abs(ages)]
        for t, got in list(zip(ages, life.mrl(ages), strict=True))[::-2]:
            area = mp.fsum(w * reliability(x) for x, w in quadrature(life, corners, t))
            assert close(got, area / reliability(mp.mpf(t))), (life, t)


@mp.workdps(30)
def test_moments_are_right(name):
    for life, reliability, *corners in somewhere(name):
        start = life.support[0] if life.support[0] > -math.inf else life.quantile(1e-30)
        points = [(x - start, w * reliability(x)) for x, w in quadrature(life, corners, start)]
        m1, m2, m3, m4 = (mp.fsum(k * x ** (k - 1) * w for x, w in points) for k in (1, 2, 3, 4))
        variance = m2 - m1**2
        assert close(life.mttf(), start + m1, floor=life.std()), life
        assert close(life.variance(), variance), life
        assert close(life.moment(2), variance + (start + m1) ** 2), life
        # The reference subtracts raw moments, so it keeps fewer digits of these two.
        skewness = (m3 - 3 * m2 * m1 + 2 * m1**3) / variance**1.5
        kurtosis = (m4 - 4 * m3 * m1 + 6 * m2 * m1**2 - 3 * m1**4) / variance**2 - 3
        assert life.skewness() == pytest.approx(float(skewness), rel=1e-8, abs=1e-8), life
        assert life.excess_kurtosis() == pytest.approx(float(kurtosis), rel=1e-8, abs=1e-8), life


def test_no_age_has_a_higher_density_than_the_mode(name):
    for life, *_ in somewhere(name):
        mode, spread = life.mode(), life.quantile(0.75) - life.quantile(0.25)
        rivals = [
            *life.quantile(np.linspace(0.01, 0.99, 15)),
            *(mode + spread * np.array([-1e-4, 1e-4])),
        ]
        beside = mode + np.array([-2, 0, 2]) * math.ulp(mode)
        assert life.log_density(beside).max() >= life.log_density(rivals).max() - 1e-12, life


def test_samples_fall_evenly_among_the_quartiles_and_repeat_with_the_seed(name):
    life = drawn(name, 2)[0]
    lives = life.sample(2000, 7)
    counts = np.bincount(np.searchsorted(life.quantile([0.25, 0.5, 0.75]), lives))
    assert np.abs(counts - 500).max() < 4 * math.sqrt(2000 * 3 / 16)
    assert np.array_equal(life.sample(3, 1), life.sample(3, np.random.default_rng(1)))
    assert life.sample(0).shape == (0,)


def test_the_ends_of_life_have_their_limits(name):
    life = drawn(name, 2)[0]
    lower, upper = life.support
    assert life.reliability([-math.inf, lower, upper, math.inf]).tolist() == [1, 1, 0, 0]
    assert life.density([-math.inf, math.inf]).tolist() == [0, 0]
    assert life.quantile([0, 1]).tolist() == life.design_life([1, 0]).tolist() == [lower, upper]
    if lower >= 0:
        t = -life.mttf()
        assert (life.reliability(t), life.hazard(t), life.density(t)) == (1, 0, 0)
        assert life.mrl([t, 0]) == pytest.approx([-2 * t, -t], rel=TOLERANCE, abs=0)
        assert close(life.laplace(0), -t)


def test_absurd_ages_give_no_nan_and_no_warning(name):
    life = drawn(name, 0)[0]
    ages = [-1e300, -1.0, 0.0, 5e-324, 1e-300, 1e-100, 1.0, 1e100, 1e300]
    for method in FUNCTIONS:
        assert (getattr(life, method)(ages) >= 0).all(), method
    assert (np.diff(life.reliability(ages)) <= 0).all()


def test_a_number_gives_a_float_and_any_sequence_gives_an_array(name):
    life = drawn(name, 2)[0]
    a, b = life.quantile([0.6, 0.2]).tolist()
    for method in map(life.__getattribute__, FUNCTIONS):
        singles = [method(a), method(np.array(b))]
        assert [type(value) for value in singles] == [float, float]
        series = method(pd.Series([a, b], index=[5, 3]))
        assert type(series) is np.ndarray
        assert series == pytest.approx(singles, rel=TOLERANCE, abs=0)
        assert method([[a], [b]]).shape == (2, 1)
        assert method([]).shape == (0,)
        with pytest.raises(ValueError, match="NaN"):
            method([a, math.nan])


def test_a_lifetime_is_an_unchanging_value(name):
    life = drawn(name, 2)[0]
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(life, dataclasses.fields(life)[0].name, 1.0)
    twins = [copy.deepcopy(life)]
    if not isinstance(life, rt.FromHazard):  # a lambda has no source text and cannot be pickled
        twins += [pickle.loads(pickle.dumps(life)), eval(repr(life), vars(rt).copy())]
    for twin in twins:
        assert twin == life and hash(twin) == hash(life)
        assert twin.mttf() == life.mttf()
    assert life != drawn(name, 1)[0]


def test_a_notebook_is_given_a_formula_with_every_number_filled_in(name):
    latex = drawn(name, 2)[0]._repr_latex_()
    assert latex.count("$") == 2 and latex.count("{") == latex.count("}")
    assert "<" not in latex and ("=" in latex or "propto" in latex)
