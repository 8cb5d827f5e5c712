import html
import re

import numpy as np
import pytest

from relteach import examples


@pytest.mark.parametrize("example", examples.catalogue(), ids=lambda example: example.id)
def test_a_notebook_shows_the_question_every_answer_and_the_working(example):
    page = example._repr_html_()
    assert html.escape(example.question) in page
    assert len(example.question) > 40 and not re.search("[{}]", example.title + example.question)
    assert page.count("<tr>") == 1 + len(example.answers)
    assert html.escape(example.source) in page
    assert example.code.startswith("def ") and "rt." in example.code
    assert html.escape(example.code) in page


def test_the_question_follows_the_givens_and_the_original_is_untouched():
    valve = examples.get("a-choke-valve")
    other = valve.with_given(t=np.float64(12000))
    assert "12,000 hours" in other.question and "R_12000" in other
    valve.given["t"] = valve.answers["mttf"] = 0
    assert "4,380 hours" in valve.question and "7,702" in repr(valve)


def test_the_lectures_misprint_is_mentioned_only_beside_the_lectures_numbers():
    valve = examples.get("a-choke-valve")
    assert "those of shape 2" in repr(valve)
    slip = valve.with_given(shape=2)
    assert "those of shape 2" not in repr(slip)
    assert (round(slip["mttf"]), round(slip["mrl_4380"])) == (7706, 4730)


def test_the_topics_share_out_the_examples():
    topics = dict.fromkeys(example.topic for example in examples.catalogue())
    assert sum(map(examples.catalogue, topics), ()) == examples.catalogue()
    assert examples.catalogue()._repr_html_().count("<tr>") == 60
    assert len(repr(examples.catalogue()).splitlines()) == 59


def test_an_unknown_name_is_met_with_the_likely_one():
    with pytest.raises(KeyError, match="Did you mean a-choke-valve"):
        examples.get("valve")
    with pytest.raises(KeyError, match="Did you mean mttf"):
        examples.get("a-choke-valve")["MTTF"]
    with pytest.raises(ValueError, match="The topics are lifetimes, "):
        examples.catalogue("Weibul")


@pytest.mark.parametrize(
    ("id", "change", "words"),
    [
        ("a-choke-valve", {"scale": 9000}, "no given 'scale': it has shape, rate, t"),
        ("a-choke-valve", {"shape": "2"}, "without quotes"),
        ("a-choke-valve", {"shape": -2}, "no answer with shape=-2: .*greater than 0"),
        ("a-choke-valve", {"t": [1, 2]}, "one number"),
        ("d-burn-in", {"reliability": 90}, "for 90% write 0.9"),
        ("d-four-connectors", {"n": 2.5}, "whole number"),
        ("d-five-modules", {"scales": 3000}, "must be a list"),
        ("a-rotary-pump", {"t": 0}, "no answer with t=0"),
        ("c-median-rank", {"j": 101}, "not a rank among 100"),
        ("c-widgets-regression", {"n": 3}, "every widget"),
        ("e-grouped-data", {"n": 100}, "no less than their sum"),
        ("e-rayleigh-survivors", {"steps": [0.03]}, "must just fill"),
        ("e-weibull-special-shapes", {"kurtosis": 2}, "from 2.72"),
    ],
)
def test_numbers_with_no_answer_are_refused_at_once(id, change, words):
    with pytest.raises((TypeError, ValueError), match=words):
        examples.get(id).with_given(**change)
