"""Estimates that need no model: ranks and life tables."""

from itertools import pairwise

import relteach as rt
from relteach.examples.example import Answers, Numbers, Topic

topic = Topic("nonparametric")


@topic.example("c-median-rank", "Example 4")
def median_ranks(n: int = 100, j: int = 1) -> Answers:
    """Median ranks.

    Failure number {j} has just come, among {n} units on test. What share of the whole population
    would have failed by now? Try j/n, then the median rank, exactly and by Benard's rule.
    """
    rt.median_ranks(j, n)  # refuses a rank beyond n
    yield "naive", "j/n", j / n
    for rank in range(j, min(j + 4, n) + 1):
        yield f"exact_{rank}", f"Failure {rank}, exactly", rt.median_ranks(rank, n, "exact")
        yield f"benard_{rank}", f"Failure {rank}, by Benard's rule", rt.median_ranks(rank, n)
    yield "single_unit", "A test of one unit, where j/n gives 1", rt.median_ranks(1, 1, "exact")


@topic.example("e-springs", "on estimation, case (a)")
def springs(times: Numbers = (190, 245, 265, 300, 320, 325, 370, 400), j: int = 3) -> Answers:
    """A small sample, failure by failure.

    Springs broke after {times} thousand flexes. With no model, what can be said of F, R, f and h?
    For failure {j}, also try the rules that compete with Benard's.
    """
    n, table = len(times), rt.rank_table(rt.LifeData(failures=times))
    for i, age in enumerate(table.times):
        yield f"F_{i + 1}", f"F at {age:g}", table.unreliability[i]
        yield f"R_{i + 1}", f"R at {age:g}", table.reliability[i]
        if age < table.times[-1]:
            gap = f"from {age:g} to {table.times[i + 1]:g}"
            yield f"pdf_{i + 1}", f"f {gap}", table.density[i]
            yield f"hazard_{i + 1}", f"h {gap}", table.hazard[i]
    surviving = 1 - rt.median_ranks(j, n)
    yield f"hazard_{j}_denominator", f"The R that turns f into h at failure {j}", surviving
    share = rt.Beta(a=j, b=n - j + 1)  # the true F at that failure is random, with this law
    yield f"mean_rank_{j}", f"Mean rank of failure {j}", share.mttf()
    yield f"exact_median_rank_{j}", f"Exact median rank of failure {j}", share.median()


@topic.example("e-grouped-data", "on estimation, case (b), from E. A. Elsayed's Table 1.1")
def life_table(
    n: int = 200,
    edges: Numbers = (0, 1000, 2000, 3000, 4000, 5000, 6000, 7000),
    failures: Numbers = (100, 40, 20, 15, 10, 8, 7),
) -> Answers:
    """A large sample, bin by bin.

    {n} units were inspected at {edges} hours. From one inspection to the next, the numbers that
    failed were {failures}. Tabulate R and F at each inspection, and f and h between them.
    """
    if len(edges) != len(failures) + 1 or sum(failures) > n:
        raise ValueError(
            "give one more edge than counts of failures, and an n no less than their sum"
        )
    bins = dict(zip(pairwise(edges), failures, strict=True))
    data = rt.LifeData(intervals=bins, suspensions={edges[-1]: n - round(sum(failures))})
    table = rt.life_table(data, edges)
    for i, (start, end) in enumerate(list(bins)[: len(table.end)]):
        yield f"pdf_{i + 1}", f"f from {start} to {end} (per hour)", table.density[i]
        yield f"hazard_{i + 1}", f"h from {start} to {end} (per hour)", table.hazard[i]
        yield f"R_{end}", f"R at {end}", table.reliability[i]
        yield f"F_{end}", f"F at {end}", table.unreliability[i]
