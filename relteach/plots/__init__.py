"""Plots of lifetimes, data and fits. Each draws on ``ax``, or on a new figure, and returns it."""

from relteach.plots.contours import likelihood_contours
from relteach.plots.curves import curve, overview
from relteach.plots.paper import probability
from relteach.plots.quantiles import qq
from relteach.plots.staircase import kaplan_meier
from relteach.plots.units import timelines

__all__ = [
    "curve",
    "kaplan_meier",
    "likelihood_contours",
    "overview",
    "probability",
    "qq",
    "timelines",
]
