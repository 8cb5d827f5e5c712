"""Families of lifetimes, one to a file; counts of failures; units of failure rate."""

from relteach.models.beta import Beta
from relteach.models.birnbaum_saunders import BirnbaumSaunders
from relteach.models.counts import Binomial, Geometric, Multinomial, Poisson
from relteach.models.coxian import Coxian
from relteach.models.custom import FromHazard, FromReliability
from relteach.models.deterministic import Deterministic
from relteach.models.exponential import Exponential
from relteach.models.extreme_value import LargestExtremeValue, SmallestExtremeValue
from relteach.models.gamma import Gamma
from relteach.models.gompertz import Gompertz, GompertzMakeham
from relteach.models.inverse_gaussian import InverseGaussian
from relteach.models.log_logistic import LogLogistic
from relteach.models.lognormal import Lognormal
from relteach.models.normal import Normal
from relteach.models.pareto import Pareto
from relteach.models.rates import ConstantRate
from relteach.models.triangular import Triangular
from relteach.models.truncated_normal import TruncatedNormal
from relteach.models.weibull import Weibull

__all__ = [
    "Beta",
    "Binomial",
    "BirnbaumSaunders",
    "ConstantRate",
    "Coxian",
    "Deterministic",
    "Exponential",
    "FromHazard",
    "FromReliability",
    "Gamma",
    "Geometric",
    "Gompertz",
    "GompertzMakeham",
    "InverseGaussian",
    "LargestExtremeValue",
    "LogLogistic",
    "Lognormal",
    "Multinomial",
    "Normal",
    "Pareto",
    "Poisson",
    "SmallestExtremeValue",
    "Triangular",
    "TruncatedNormal",
    "Weibull",
]
