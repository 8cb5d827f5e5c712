"""Lifetimes of systems and of populations, and the forecasts and decisions that follow."""

from relteach.systems.bathtub import Bathtub
from relteach.systems.fleet import Fleet
from relteach.systems.k_out_of_n import KOutOfN
from relteach.systems.mixture import Mixture
from relteach.systems.network import Network
from relteach.systems.parallel import Parallel
from relteach.systems.policies import burn_in_time, warranty_claims, warranty_length
from relteach.systems.series import Series
from relteach.systems.standby import Standby

__all__ = [
    "Bathtub",
    "Fleet",
    "KOutOfN",
    "Mixture",
    "Network",
    "Parallel",
    "Series",
    "Standby",
    "burn_in_time",
    "warranty_claims",
    "warranty_length",
]
