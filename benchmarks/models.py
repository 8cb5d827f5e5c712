"""Models and systems beside their peers, in CPU time: ``python -m benchmarks.models``.

Needs the packages in benchmarks/requirements.txt. Each peer must give our answer to three digits,
which shows that it is doing the same task.
"""

import math
import random
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import lifelines
import numpy as np
import surpyval
from reliability import Distributions
from scipy import integrate, stats

import relteach as rt
from benchmarks.timing import cpu_time, import_time, print_header, print_row, seconds

SHAPE, SCALE, MU, SIGMA = 2.5, 1000.0, 6.5, 0.6
MILLION, AGES = np.linspace(1, 4000, 1_000_000), np.linspace(10, 3000, 200)


def race(task: str, target: float, ours: Callable[[], Any], **peers: Callable[[], Any]) -> None:
    for name, peer in peers.items():
        np.testing.assert_allclose(np.ravel(peer()), np.ravel(ours()), rtol=1e-3, err_msg=name)
    print_row(task, cpu_time(ours), {name: cpu_time(peer) for name, peer in peers.items()}, target)


def family(name: str, ours: Any, scipy: Any, reliability: Any, surpy: Any, target: float) -> None:
    others = {}
    if name == "Weibull":
        fitter = lifelines.WeibullFitter().fit(ours.sample(20, 0))
        fitter._fitted_parameters_ = np.array([SCALE, SHAPE])  # it has no public way to set them
        others["lifelines"] = lambda: fitter.hazard_at_times(MILLION)
        race(
            "One scalar R(t), Weibull",
            1,
            lambda: ours.reliability(500.0),
            scipy=lambda: scipy.sf(500.0),
            reliability=lambda: reliability.SF(500.0, show_plot=False),
            surpyval=lambda: surpy.sf(500.0),
            lifelines=lambda: fitter.survival_function_at_times(500.0),
        )
    race(
        f"Hazard on a million points, {name}",
        1,
        lambda: ours.hazard(MILLION),
        scipy=lambda: scipy.pdf(MILLION) / scipy.sf(MILLION),
        reliability=lambda: reliability.HF(MILLION, show_plot=False),
        surpyval=lambda: surpy.hf(MILLION),
        **others,
    )
    race(
        f"Mean residual life on 200 points, {name}",
        target,
        lambda: ours.mrl(AGES),
        scipy=lambda: [scipy.expect(lb=t, conditional=True) - t for t in AGES],
        reliability=lambda: [reliability.mean_residual_life(t) for t in AGES],
        surpyval=lambda: surpy.mrl(AGES),
    )


def ten_parts() -> None:
    """Five redundant pairs of unlike Weibull parts, in series."""
    shapes, scales = np.linspace(0.8, 3.5, 10), np.linspace(6000, 2000, 10)
    parts = [rt.Weibull(shape=b, scale=eta) for b, eta in zip(shapes, scales, strict=True)]
    system = rt.Series(*(rt.Parallel(*parts[i : i + 2]) for i in range(0, 10, 2)))

    def by_hand(t: float) -> float:
        r = np.exp(-((t / scales) ** shapes))
        return np.prod(r[::2] + r[1::2] - r[::2] * r[1::2])

    def per_point(r: Callable[[float], float]) -> Callable[[], list[float]]:
        return lambda: [integrate.quad(r, t, math.inf, epsabs=0)[0] / r(t) for t in AGES]

    task = "Mean residual life on 200 points, 10-part system"
    race(task, 50, lambda: system.mrl(AGES), **{"`quad` on R in plain NumPy": per_point(by_hand)})


def large_systems() -> None:
    print("\n| Task | relteach |\n|---|---|")
    for n in (100, 200, 400):
        parts = [rt.Weibull(shape=2, scale=1000 + 10 * i) for i in range(n)]
        voting = rt.KOutOfN(n // 2, parts)
        time = cpu_time(lambda voting=voting: voting.reliability(AGES))  # type: ignore[misc]
        print(f"| R on 200 points, {n // 2} out of {n} unlike parts | {seconds(time)} |")
    time = cpu_time(lambda: rt.Standby(*parts[:4]).reliability(AGES))
    print(f"| R on 200 points, four unlike Weibull units in standby | {seconds(time)} |")
    rng = random.Random(0)
    paths = [rng.sample(range(80), 4) for _ in range(400)]

    def tangled() -> None:
        with suppress(ValueError):
            rt.Network(
                parts={str(i): parts[i] for i in range(80)}, paths=[map(str, p) for p in paths]
            )
            raise AssertionError("this network should be past the limit")

    print(f"| Refusing a network of 80 parts on 400 random paths | {seconds(cpu_time(tangled))} |")


def main() -> None:
    warnings.simplefilter("ignore")  # the peers' own
    print_header()
    imports = {
        "scipy.stats": "import scipy.stats",
        "reliability": "import reliability.Distributions",
        "surpyval": "from surpyval import Weibull",
        "lifelines": "import lifelines",
    }
    peers = {name: import_time(statement) for name, statement in imports.items()}
    print_row("Import, in a fresh process", import_time("import relteach"), peers, 1)
    family(
        "Weibull",
        rt.Weibull(shape=SHAPE, scale=SCALE),
        stats.weibull_min(SHAPE, scale=SCALE),
        Distributions.Weibull_Distribution(alpha=SCALE, beta=SHAPE),
        surpyval.Weibull.from_params([SCALE, SHAPE]),
        target=30,
    )
    family(
        "lognormal",
        rt.Lognormal(mu=MU, sigma=SIGMA),
        stats.lognorm(SIGMA, scale=math.exp(MU)),
        Distributions.Lognormal_Distribution(mu=MU, sigma=SIGMA),
        surpyval.LogNormal.from_params([MU, SIGMA]),
        target=1000,
    )
    ten_parts()
    large_systems()


if __name__ == "__main__":
    main()
