"""The lectures' givens, and answers that mpmath worked out from them to 40 digits."""

import json
import math
from pathlib import Path

import pytest

from relteach import examples
from tests.strictness import no_warnings

REFERENCE = json.loads(
    (Path(__file__).parents[1] / "data" / "worked_examples.json").read_text(encoding="utf-8")
)

# Givens that the lectures repeat in another form, or that no answer depends on.
REDUNDANT = {
    "a-choke-valve": {"scale"},
    "d-compressor": {"shape", "scale"},
    "e-engine-warranty": {"scale"},
    "e-rayleigh-survivors": {"n"},
    "e-water-pump": {"scale"},
    "e-weibull-cv-table": {"scale"},
    "e-weibull-special-shapes": {"scale"},
}


def by_likelihood(id, name):
    return name.endswith("_mle") or (id == "b-carts-mle" and "rounded" not in name)


def test_the_catalogue_is_the_59_examples_with_their_449_answers():
    listed = examples.catalogue()
    assert sorted(example.id for example in listed) == sorted(REFERENCE)
    assert (len(listed), sum(len(example.answers) for example in listed)) == (59, 449)


@no_warnings
@pytest.mark.parametrize("id", REFERENCE)
def test_every_answer_matches_the_reference(id):
    assert examples.get(id).answers == {
        name: pytest.approx(value, rel=1e-7 if by_likelihood(id, name) else 1e-9, abs=0)
        for name, value in REFERENCE[id]["values"].items()
    }


@pytest.mark.parametrize("id", REFERENCE)
def test_the_givens_are_the_lectures(id):
    stated = dict(REFERENCE[id]["given"])
    if "loc" in stated:
        stated["location"] = stated.pop("loc")
    if "failed" in stated:
        units = sorted(zip(stated.pop("hours"), stated.pop("failed"), strict=True))
        stated["failures"] = [hours for hours, failed in units if failed]
        stated["suspensions"] = [hours for hours, failed in units if not failed]
    given = json.loads(json.dumps(examples.get(id).given))
    assert stated.keys() - given.keys() == REDUNDANT.get(id, set())
    for name in stated.keys() & given.keys():
        assert given[name] == stated[name], name


def another(example, name):
    value = example.given[name]
    if (example.id, name) == ("e-grouped-data", "failures"):
        return [count - 1 for count in value]
    if name == "rates":  # their ratios may be all that matters
        return [2 * value[0], *value[1:]]
    if isinstance(value, tuple):
        return [item / 2 for item in value]
    if name in ("n", "j", "fleet", "n_harmonic") or (example.id, name) == (
        "e-message-packets",
        "shape",
    ):
        return value + 1
    return {"t1": 0.9, "t2": 1.2, "age": 0.4 * value}.get(name, 0.97 * value or 0.1)


@no_warnings
@pytest.mark.parametrize("id", REFERENCE)
def test_every_given_can_be_changed_and_changes_an_answer(id):
    example = examples.get(id)
    assert example.given
    for name in example.given:
        changed = example.with_given(**{name: another(example, name)})
        assert all(map(math.isfinite, changed.answers.values())), name
        assert list(changed.answers.values()) != list(example.answers.values()), name
        assert repr(changed) != repr(example)


def test_changed_givens_give_the_closed_forms():
    valve = examples.get("a-choke-valve").with_given(shape=1, rate=0.002).with_given(t=500.0)
    assert valve["R_500"] == pytest.approx(math.exp(-1), rel=1e-12)
    assert valve["mrl_500"] == pytest.approx(500, rel=1e-12)
    pumps = examples.get("d-parallel-pumps").with_given(n=3, shape=1)
    assert pumps["mttf_system"] == pytest.approx(1000 * (1 + 1 / 2 + 1 / 3), rel=1e-9)
    table = examples.get("e-grouped-data").with_given(n=400, edges=[0, 10, 30], failures=[100, 150])
    assert (table["R_30"], table["hazard_2"]) == pytest.approx((150 / 400, 150 / 300 / 20))
