"""Likelihoods written with scipy.stats and plain formulas, which share no code with relteach."""

from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

import relteach as rt
from relteach import models


class Formulas(NamedTuple):
    pdf: object
    sf: object


def scipy_law(law, *shapes, **place):
    return Formulas(lambda t: law.pdf(t, *shapes, **place), lambda t: law.sf(t, *shapes, **place))


def makeham(rate, growth, background=0.0):
    def sf(t):
        t = np.maximum(t, 0)
        return np.exp(-background * t - rate / growth * np.expm1(growth * t))

    return Formulas(lambda t: (background + rate * np.exp(growth * t)) * sf(t), sf)


def coxian(rate_1, rate_2, proceed):
    slow = proceed * rate_1 / (rate_1 - rate_2)
    rates, weights = np.array([rate_1, rate_2]), np.array([1 - slow, slow])

    def terms(t):
        return np.exp(-np.maximum(t, 0)[:, None] * rates)

    return Formulas(lambda t: terms(t) @ (weights * rates), lambda t: terms(t) @ weights)


# Each family: the values that its data are drawn from, and its law in other hands.
LAWS = {
    models.Weibull: (
        {"shape": 1.8, "scale": 900},
        lambda shape, scale: scipy_law(stats.weibull_min, shape, scale=scale),
    ),
    models.Exponential: ({"rate": 2e-3}, lambda rate: scipy_law(stats.expon, scale=1 / rate)),
    models.Gamma: (
        {"shape": 3, "rate": 4e-3},
        lambda shape, rate: scipy_law(stats.gamma, shape, scale=1 / rate),
    ),
    models.Normal: (
        {"mean": 900, "sd": 150},
        lambda mean, sd: scipy_law(stats.norm, loc=mean, scale=sd),
    ),
    models.Lognormal: (
        {"mu": 6, "sigma": 0.7},
        lambda mu, sigma: scipy_law(stats.lognorm, sigma, scale=np.exp(mu)),
    ),
    models.LogLogistic: (
        {"shape": 3, "scale": 700},
        lambda shape, scale: scipy_law(stats.fisk, shape, scale=scale),
    ),
    models.SmallestExtremeValue: (
        {"location": 900, "scale": 80},
        lambda location, scale: scipy_law(stats.gumbel_l, loc=location, scale=scale),
    ),
    models.LargestExtremeValue: (
        {"location": 900, "scale": 150},
        lambda location, scale: scipy_law(stats.gumbel_r, loc=location, scale=scale),
    ),
    models.Gompertz: ({"rate": 1e-4, "growth": 4e-3}, makeham),
    models.GompertzMakeham: ({"rate": 2e-6, "growth": 8e-3, "background": 5e-4}, makeham),
    models.InverseGaussian: (
        {"mean": 800, "shape": 2000},
        lambda mean, shape: scipy_law(stats.invgauss, mean / shape, scale=shape),
    ),
    models.BirnbaumSaunders: (
        {"shape": 0.6, "scale": 700},
        lambda shape, scale: scipy_law(stats.fatiguelife, shape, scale=scale),
    ),
    models.Pareto: (
        {"shape": 1.2, "scale": 500},
        lambda shape, scale: scipy_law(stats.lomax, shape, scale=scale),
    ),
    models.TruncatedNormal: (
        {"mean": 500, "sd": 400},
        lambda mean, sd: Formulas(
            lambda t: stats.norm.pdf(t, mean, sd) / stats.norm.sf(0, mean, sd),
            lambda t: stats.norm.sf(np.maximum(t, 0), mean, sd) / stats.norm.sf(0, mean, sd),
        ),
    ),
    models.Beta: (
        {"a": 3, "b": 2},
        lambda a, b: scipy_law(stats.beta, a, b, loc=100, scale=900),
    ),
    models.Coxian: ({"rate_1": 2e-2, "rate_2": 1e-3, "proceed": 0.55}, coxian),
}
FIXED = {models.Beta: {"lower": 100, "upper": 1000}}
CENSORING = ("complete", "right", "left", "interval", "mixed")


def sample(family, censoring, n=120):
    """Lives spread over the family's quantiles with some scatter, then censored."""
    truth = LAWS[family][0]
    if family is models.Coxian:
        life = family(rates=[truth["rate_1"], truth["rate_2"]], proceed=[truth["proceed"]])
    else:
        life = family(**truth, **FIXED.get(family, {}))
    rng = np.random.default_rng(7)
    lives = rng.permutation(life.quantile((np.arange(n) + rng.uniform(0.05, 0.95, n)) / n))
    edges = life.quantile([0.04, 0.15, 0.3, 0.5, 0.7, 0.85, 0.95])
    if censoring == "complete":
        return rt.LifeData(failures=lives)
    if censoring == "right":
        stops = rng.choice(edges[3:], n)
        return rt.LifeData.from_status(np.minimum(lives, stops), failed=lives <= stops)
    if censoring == "left":
        early = lives <= edges[1]
        return rt.LifeData(failures=lives[~early], intervals={(None, edges[1]): early.sum()})
    ends = [None, *edges, None]
    spans = [(ends[i], ends[i + 1]) for i in np.searchsorted(edges, lives)]
    if censoring == "interval":
        return rt.LifeData(intervals=spans)
    return rt.LifeData(failures=lives[: n // 2], intervals=spans[n // 2 :])


@np.errstate(all="ignore")
def log_likelihood(law, data, start=0.0):
    """Summed one unit at a time, so that counts are checked too."""
    after, by = data.intervals.T - start
    chances = np.concatenate(
        [
            law.pdf(data.failures - start) if data.failures.size else [],
            law.sf(data.suspensions - start) if data.suspensions.size else [],
            law.sf(after) - law.sf(by) if by.size else [],
        ]
    )
    return np.nan_to_num(np.log(chances).sum(), nan=-1e300, neginf=-1e300)


def maximise(function, start):
    """Nelder and Mead's search, over multiples of the starting values."""
    start = np.array(start, dtype=float)
    found = optimize.minimize(
        lambda x: -function(*(x * start)),
        np.ones(len(start)),
        method="Nelder-Mead",
        options={"xatol": 1e-7, "fatol": 1e-11, "maxfev": 3000},
    )
    return found.x * start, -found.fun


def rescaled(data, factor):
    return rt.LifeData(
        failures=data.failures * factor,
        suspensions=data.suspensions * factor,
        intervals=data.intervals * factor,
    )
