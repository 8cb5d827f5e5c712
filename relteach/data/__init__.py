"""Life data, reading them from files, and the estimates that need no model."""

from relteach.data.constant_rate import failure_rate
from relteach.data.life_data import LifeData, NoEstimate
from relteach.data.life_tables import life_table, rank_table
from relteach.data.product_limit import kaplan_meier
from relteach.data.ranks import adjusted_ranks, median_ranks, plotting_positions
from relteach.data.reader import read_life_data

__all__ = [
    "LifeData",
    "NoEstimate",
    "adjusted_ranks",
    "failure_rate",
    "kaplan_meier",
    "life_table",
    "median_ranks",
    "plotting_positions",
    "rank_table",
    "read_life_data",
]
