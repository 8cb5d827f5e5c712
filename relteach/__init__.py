"""Lifetime models for reliability engineering."""

from relteach.data import (
    LifeData,
    NoEstimate,
    adjusted_ranks,
    datasets,
    failure_rate,
    kaplan_meier,
    life_table,
    median_ranks,
    rank_table,
    read_life_data,
)
from relteach.fitting import Fit, compare_models, fit, rank_regression
from relteach.lifetime import Lifetime
from relteach.models import Exponential, Gamma, Lognormal, Normal, Weibull
from relteach.systems import KOutOfN, Mixture, Parallel, Series, Standby

__all__ = [
    "Exponential",
    "Fit",
    "Gamma",
    "KOutOfN",
    "LifeData",
    "Lifetime",
    "Lognormal",
    "Mixture",
    "NoEstimate",
    "Normal",
    "Parallel",
    "Series",
    "Standby",
    "Weibull",
    "adjusted_ranks",
    "compare_models",
    "datasets",
    "failure_rate",
    "fit",
    "kaplan_meier",
    "life_table",
    "median_ranks",
    "rank_regression",
    "rank_table",
    "read_life_data",
]
