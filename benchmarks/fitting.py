"""Censored Weibull fits, timed beside the peers in one run, and the memory that a fit takes.

Install benchmarks/requirements.txt, then: OPENBLAS_NUM_THREADS=1 python -m benchmarks.fitting
Each call starts from two plain arrays. All but SciPy's also compute the covariance.
"""

import tracemalloc
from collections.abc import Callable
from functools import partial

import lifelines
import numpy as np
import surpyval
from reliability.Fitters import Fit_Weibull_2P
from scipy import stats

import relteach as rt
from benchmarks.timing import cpu_time, print_header, print_row

Estimate = tuple[float, float]  # shape and scale


def sample(n: int) -> tuple[np.ndarray, np.ndarray]:
    """Ages and whether each ended in failure; about a third are suspensions."""
    rng = np.random.default_rng(n)
    lives, stops = 1000 * rng.weibull(2.5, n), rng.uniform(0, 2500, n)
    return np.minimum(lives, stops), lives <= stops


def by_relteach(times: np.ndarray, failed: np.ndarray) -> Estimate:
    result = rt.fit(rt.Weibull, rt.LifeData.from_status(times, failed=failed))
    assert result.covariance[0, 0] > 0
    return result.parameters["shape"], result.parameters["scale"]


def by_surpyval(times: np.ndarray, failed: np.ndarray) -> Estimate:
    scale, shape = surpyval.Weibull.fit(times, (~failed).astype(int)).params
    return shape, scale


def by_reliability(times: np.ndarray, failed: np.ndarray) -> Estimate:
    found = Fit_Weibull_2P(
        times[failed], times[~failed], show_probability_plot=False, print_results=False
    )
    return found.beta, found.alpha


def by_lifelines(times: np.ndarray, failed: np.ndarray) -> Estimate:
    found = lifelines.WeibullFitter().fit(times, failed)
    return found.rho_, found.lambda_


def by_scipy(times: np.ndarray, failed: np.ndarray) -> Estimate:
    data = stats.CensoredData.right_censored(times, ~failed)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    return shape, scale


PEERS: dict[str, Callable[[np.ndarray, np.ndarray], Estimate]] = {
    "surpyval": by_surpyval,
    "reliability": by_reliability,
    "lifelines": by_lifelines,
    "SciPy": by_scipy,
}


def peak_bytes(n: int) -> int:
    """The most memory held at once by a fit to n units, beyond the two arrays it is given."""
    columns = sample(n)
    tracemalloc.start()
    by_relteach(*columns)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    print_header()
    for n, target in ((20, 50), (1000, 50), (100_000, 15)):
        columns = sample(n)
        for peer in PEERS.values():
            np.testing.assert_allclose(by_relteach(*columns), peer(*columns), rtol=1e-4)
        peers = {name: cpu_time(partial(peer, *columns)) for name, peer in PEERS.items()}
        ours = cpu_time(partial(by_relteach, *columns))
        print_row(f"Censored Weibull fit, {n:,} units", ours, peers, target)
    print()
    for n in (10_000, 100_000, 1_000_000):
        print(f"Peak memory at {n:,} units: {peak_bytes(n) / n:.0f} bytes a unit")


if __name__ == "__main__":
    main()
