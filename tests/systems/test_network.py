"""Small random networks against plain enumeration, and large ones against their limits."""

import itertools
import math
import random

import numpy as np
import pytest

import relteach as rt
from tests.strictness import no_warnings

pytestmark = no_warnings

UNIT = rt.Exponential(rate=1)
KINDS = [UNIT, rt.Weibull(shape=2, scale=1)]


def random_network(seed):
    rng = random.Random(seed)
    paths = [rng.sample("abcdef", rng.randint(2, 4)) for _ in range(rng.randint(1, 6))]
    names = sorted(set().union(*paths))
    life = rt.Network(parts={name: rng.choice(KINDS) for name in names}, paths=paths)
    subsets = [s for n in range(len(names) + 1) for s in itertools.combinations(names, n)]
    return life, names, {up: any(set(path) <= set(up) for path in paths) for up in subsets}


def minimal(sets):
    return [s for s in sets if not any(set(other) < set(s) for other in sets)]


@pytest.mark.parametrize("seed", range(25))
def test_a_network_agrees_with_enumerating_its_states(seed):
    life, names, works = random_network(seed)
    assert {up: life.works(up) for up in works} == works
    r = {name: part.reliability(0.7) for name, part in life.parts.items()}
    chances = [math.prod(r[n] if n in up else 1 - r[n] for n in names) for up in works if works[up]]
    assert life.reliability(0.7) == pytest.approx(sum(chances), rel=1e-12)
    assert life.minimal_path_sets() == minimal([up for up in works if works[up]])
    cuts = [down for down in works if not works[tuple(n for n in names if n not in down)]]
    assert life.minimal_cut_sets() == minimal(cuts)


@pytest.mark.parametrize("seed", range(25))
def test_signatures_agree_with_counting_orders_and_states(seed):
    life, names, works = random_network(seed)
    stopped_by = np.zeros(len(names))
    for order in itertools.permutations(names):
        stopped_by[sum(works[tuple(sorted(order[k:]))] for k in range(1, len(names)))] += 1
    assert life.signature() == pytest.approx(stopped_by / stopped_by.sum(), rel=1e-14, abs=0)
    outcomes = {}
    for up in works:
        counts = tuple(len(set(up) & set(group)) for group in life.types())
        outcomes.setdefault(counts, []).append(works[up])
    table = life.survival_signature()
    assert dict(np.ndenumerate(table)) == {key: np.mean(both) for key, both in outcomes.items()}


def test_a_shared_part_is_not_the_same_as_two_copies():
    shared = rt.Network(parts=dict.fromkeys("abc", UNIT), paths=[["a", "b"], ["a", "c"]])
    assert shared.mttf() == pytest.approx(2 / 3)
    assert rt.Parallel(*[rt.Series(UNIT, UNIT)] * 2).mttf() == pytest.approx(3 / 4)


def test_a_network_keeps_its_own_copy_of_what_it_was_given():
    parts, paths = {"a": UNIT}, [["a"]]
    life = rt.Network(parts=parts, paths=paths)
    parts.clear(), paths[0].clear()
    assert life.works(["a"]) and not life.works([])
    with pytest.raises(TypeError):
        life.parts["a"] = UNIT


def test_two_hundred_parts_in_overlapping_paths_are_solved():
    life = rt.Network(parts=dict.fromkeys(range(200), UNIT), paths=[[i, i + 1] for i in range(199)])
    p, ends_up, ends_down = math.exp(-3), 0.0, 1.0  # no two neighbours work, so far
    for _ in range(200):
        ends_up, ends_down = ends_down * p, (ends_up + ends_down) * (1 - p)
    assert life.unreliability(3) == pytest.approx(ends_up + ends_down, rel=1e-11)
    assert life.signature()[-2] == pytest.approx(199 / math.comb(200, 2), rel=1e-14)
    with pytest.raises(ValueError, match="too many minimal sets"):
        life.minimal_cut_sets()
    with pytest.raises(ValueError, match="fewer types"):
        life.survival_signature([[i] for i in range(200)])


def test_a_network_past_a_limit_is_refused():
    with pytest.raises(ValueError, match="limit of 200"):
        rt.Network(parts=dict.fromkeys(range(201), UNIT), paths=[range(201)])
    rng = random.Random(0)
    paths = [rng.sample(range(80), 4) for _ in range(400)]
    with pytest.raises(ValueError, match="200,000 steps"):
        rt.Network(parts=dict.fromkeys(range(80), UNIT), paths=paths)
