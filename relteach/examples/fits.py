"""Fitting a Weibull by rank regression and by maximum likelihood, and checking the fit."""

import numpy as np

import relteach as rt
from relteach.examples.example import Answers, Numbers, Topic
from relteach.fitting import probability_paper

topic = Topic("fits")

_CARTS = tuple(rt.datasets.carts.data.failures.tolist())


def _line_and_rivals(data: rt.LifeData) -> Answers:
    """The points and the line of the lecture's convention; then what the other methods give."""
    line = rt.rank_regression(rt.Weibull, data)
    for j, (x, y) in enumerate(zip(line.x, line.y, strict=True), start=1):
        yield f"x_{j}", f"Failure {j}: x = ln t", x
        yield f"y_{j}", f"Failure {j}: y = ln(−ln(1 − F))", y
    for name, value in line.parameters.items():
        yield name, f"The {name}, from Benard ranks and y on x", value
    for ranks, regress in (("benard", "x_on_y"), ("exact", "y_on_x"), ("exact", "x_on_y")):
        rival = rt.rank_regression(rt.Weibull, data, ranks=ranks, regress=regress)
        how = f"{ranks.replace('benard', 'Benard')} ranks and {regress.replace('_', ' ')}"
        for name, value in rival.parameters.items():
            yield f"{name}_{ranks}_{regress}", f"The {name}, from {how}", value
    for name, value in rt.fit(rt.Weibull, data).parameters.items():
        yield f"{name}_mle", f"The {name}, by maximum likelihood", value


@topic.example("c-widgets-regression", "Example 5")
def first_failures(
    n: int = 100, failure_times: Numbers = (1216, 5029, 13125, 15987, 29301)
) -> Answers:
    """A line through the first few failures.

    {n} widgets went into service on one day. The only failures yet came at {failure_times} hours.
    What shape and scale does Weibull paper give, and how much does the method matter?
    """
    if n < len(failure_times):
        raise ValueError("n counts every widget, so it cannot be less than the number of failures")
    running = {max(failure_times): n - len(failure_times)}
    yield from _line_and_rivals(rt.LifeData(failures=failure_times, suspensions=running))


@topic.example("c-widgets-forecast", "Example 6")
def forecast(
    n: int = 100,
    shape: float = 0.6093264856525107,
    scale: float = 4139785.2605710016,
    horizons: Numbers = (10_000, 30_000, 100_000, 1_000_000),
) -> Answers:
    """A forecast from that line.

    The line for the widgets has shape {shape} and scale {scale} hours. If it holds, how many of
    {n} will have failed after {horizons} hours? None is replaced.
    """
    fleet = rt.Fleet(rt.Weibull(shape=shape, scale=scale), size=n)
    for t in horizons:
        yield f"failures_by_{t}", f"Expected failures by {t:,} hours", fleet.expected_failures(t)


@topic.example(
    "c-suspensions",
    "Example 7",
    "The lecture takes the first rank as 10/6 for 11/6, and ends with shape 4.995 and scale 1,169.",
)
def with_suspensions(
    failures: Numbers = (812, 922, 1208),
    suspensions: Numbers = (105, 217, 255, 598, 641, 1030, 1059),
    horizons: Numbers = (500, 1000),
) -> Answers:
    """Ranks with suspensions.

    Widgets have failed at {failures} hours. Others, aged {suspensions} hours, are still running,
    and might yet have failed earlier than some of those. Allow for that in the ranks, fit a Weibull
    line, and see what it says of the ages {horizons}.
    """
    data = rt.LifeData(failures=failures, suspensions=suspensions)
    n, ranks = data.n_units, rt.adjusted_ranks(data)
    for j, rank in enumerate(ranks, start=1):
        yield f"rank_{j}", f"Failure {j}: adjusted rank", rank
    yield from _line_and_rivals(data)
    line = rt.rank_regression(rt.Weibull, data)
    for t in horizons:
        expected = rt.Fleet(line.model, size=n).expected_failures(t)
        yield f"failures_by_{t}", f"Expected failures among {n} by {t} hours", expected
        yield f"hazard_{t}", f"Hazard at {t} hours (per hour)", line.model.hazard(t)

    # A slip: n for n + 1 in the first rank. Each later rank takes its usual share of what is left.
    first = max(ranks[0] * n / (n + 1), 1)
    wrong = n + 1 - (n + 1 - ranks) * (n + 1 - first) / (n + 1 - ranks[0])
    paper = probability_paper(rt.Weibull)
    slope, intercept = np.polyfit(line.x, paper.y(rt.median_ranks(wrong, n)), 1)
    for name, value in paper.parameters(slope, -intercept / slope).items():
        yield f"{name}_from_wrong_ranks", f"The {name}, if the first rank is {first:.4g}", value


@topic.example("b-carts-mle", "the cart example")
def carts(times: Numbers = _CARTS, t: float = 20, percent: float = 90) -> Answers:
    """Maximum likelihood for electric carts.

    Carts first broke down after {times} months. Which Weibull makes those times most likely? By
    that model, what share runs for {t} months, and when have {percent}% broken down?
    """
    result = rt.fit(rt.Weibull, rt.LifeData(failures=times))
    shape, scale = result.parameters["shape"], result.parameters["scale"]
    yield "shape", "Shape", shape
    yield "scale", "Scale (months)", scale
    yield "loglik", "Log-likelihood", result.log_likelihood
    rounded = rt.Weibull(shape=float(f"{shape:.3g}"), scale=float(f"{scale:.4g}"))
    briefly = f", from shape {rounded.shape:g} and scale {rounded.scale:g}"
    for life, tag, how in ((result.model, "", ""), (rounded, "_rounded_fit", briefly)):
        yield f"R_{t}{tag}", f"Reliability at {t} months{how}", life.reliability(t)
        age = life.quantile(percent / 100)
        yield f"quantile_{percent}{tag}", f"B{percent} life in months{how}", age


@topic.example("b-carts-qq", "Figure 3")
def carts_qq(times: Numbers = _CARTS, shape: float = 1.99, scale: float = 16.94) -> Answers:
    """A Q-Q plot by hand.

    Do the carts' lives look like a Weibull of shape {shape} and scale {scale} months? Pair the
    i-th of the n lives with the model's quantile at (i − 0.5)/n. The pairs should lie near the
    line that joins the quartiles.
    """
    model = rt.Weibull(shape=shape, scale=scale)
    for i, life in enumerate(sorted(times), start=1):
        expected = model.quantile((i - 0.5) / len(times))
        yield f"model_quantile_{i}", f"Model's partner for the life of {life:g} months", expected
    (x1, x3), (y1, y3) = model.quantile([0.25, 0.75]), np.quantile(times, [0.25, 0.75])
    slope = (y3 - y1) / (x3 - x1)
    yield "sample_q1", "The sample's lower quartile (months)", y1
    yield "sample_q3", "Its upper quartile (months)", y3
    yield "line_slope", "Slope of the line", slope
    yield "line_intercept", "Its intercept (months)", y1 - slope * x1
