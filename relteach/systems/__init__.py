"""Lifetimes of systems and of populations, built from the lifetimes of independent parts."""

from relteach.systems.k_out_of_n import KOutOfN
from relteach.systems.mixture import Mixture
from relteach.systems.parallel import Parallel
from relteach.systems.series import Series
from relteach.systems.standby import Standby

__all__ = ["KOutOfN", "Mixture", "Parallel", "Series", "Standby"]
