import json
from pathlib import Path

import pytest

import relteach as rt
from tests.strictness import no_warnings

POINTS = json.loads((Path(__file__).parents[1] / "data/tails.json").read_text(encoding="utf-8"))
VALUES = [(point, method) for point in POINTS["points"] for method in point["values"]]


def test_the_table_is_complete():
    assert len(VALUES) == 68


@no_warnings
@pytest.mark.parametrize("wrap", [lambda life: life, rt.Series], ids=["closed", "general"])
@pytest.mark.parametrize(("point", "method"), VALUES)
def test_far_tails_are_right_by_closed_form_and_by_the_general_route(point, method, wrap):
    life = wrap(getattr(rt, point["family"])(**point["parameters"]))
    true = point["values"][method]
    assert getattr(life, method)(point["t"]) == pytest.approx(true, rel=1e-11, abs=0)
