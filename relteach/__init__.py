"""Lifetime models for reliability engineering."""

from relteach.lifetime import Lifetime
from relteach.models import Exponential, Gamma, Lognormal, Normal, Weibull

__all__ = ["Exponential", "Gamma", "Lifetime", "Lognormal", "Normal", "Weibull"]
