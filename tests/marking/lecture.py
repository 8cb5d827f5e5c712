"""The bundled problems, on the numbers of the lecture notes."""

from functools import cache
from pathlib import Path

import numpy as np

from relteach.problems.key import Key
from relteach.problems.loading import load_problem
from relteach.problems.marking import mark_answers
from relteach.problems.variants import draw_probes

ROOT = Path(__file__).parents[2]
GIVENS = {
    "pump_mttf": {"rate": 4.28e-4, "age": 1460, "target": 0.9},
    "valve_mrl": {"shape": 2.25, "rate": 1.15e-4, "age": 4380, "extra": 4380},
    "standby_gamma": {"units": 4, "rate": 2.5e-4, "mission": 500, "switch": 0.98},
    "median_rank_fitting": {
        "n": 100,
        "times": [1216, 5029, 13125, 15987, 29301],
        "horizon": 50000,
        "test_hours": [105, 217, 255, 598, 641, 812, 922, 1030, 1059, 1208],
        "test_failed": [False] * 5 + [True, True, False, False, True],
    },
}


@cache
def lecture_key(name):
    _, problem = load_problem(ROOT / "solutions" / f"{name}.py")
    return Key(problem, GIVENS[name], draw_probes(problem, np.random.default_rng(0)))


def marked(name, /, **values):
    key = lecture_key(name)
    parts = key.problem.parts
    answers = {n: parts[n].kind.capture(v, key.cases(parts[n])) for n, v in values.items()}
    return mark_answers(key, answers)
