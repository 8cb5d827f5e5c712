"""Families of lifetimes, one to a file; counts of failures; units of failure rate."""

from relteach.models.exponential import Exponential
from relteach.models.gamma import Gamma
from relteach.models.lognormal import Lognormal
from relteach.models.normal import Normal
from relteach.models.weibull import Weibull

__all__ = ["Exponential", "Gamma", "Lognormal", "Normal", "Weibull"]
