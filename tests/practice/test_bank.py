"""What must hold of every problem in the bank. Run one chapter's with ``-k CHAPTER``."""

import re
from pathlib import Path

import pytest

from relteach import practice
from relteach.homework.givens import PLACEHOLDER
from relteach.practice import bank
from relteach.practice.page import element
from relteach.practice.sheet import Sheet, mark
from relteach.practice.solution import worked_code
from tests.practice.variants import sheet_of

BOOK = Path(__file__).parents[2] / "book"
CHAPTERS = sorted(path.stem for path in Path(bank.__path__[0]).glob("[!_]*.py"))


def names_in(chapter):
    return list(practice._problems_of(chapter))


each_chapter = pytest.mark.parametrize("chapter", CHAPTERS)


@each_chapter
def test_a_chapter_has_three_problems_and_tests_each_key(chapter):
    names = names_in(chapter)
    assert len(names) >= 3
    tests = Path(__file__).with_name(f"test_{chapter}.py").read_text(encoding="utf-8")
    assert [name for name in names if f'"{name}"' not in tests] == []


@each_chapter
def test_keys_are_right_and_each_mistake_gets_its_own_hint(chapter):
    for name in names_in(chapter):
        sheet = sheet_of(name)
        assert len(sheet.keys) >= 6, f"{name}: too few sets of numbers pass; widen the ranges"
        for part in sheet.parts.values():
            hints = [mistake.text for mistake in part.mistakes]
            assert len(set(hints)) == len(hints) > 0, f"{name}: {part.name} needs its own hints"
            for key in sheet.keys:
                printed = part.kind.show_expected(key.value(part), {})
                assert mark(key, part, printed).verdict == "correct", (name, printed)
                for wrong in key.wrong(part):
                    outcome = mark(key, part, wrong.result)
                    assert (outcome.mistake, outcome.comment) == (wrong.name, wrong.hint), name


@each_chapter
def test_worked_solutions_run_as_printed_and_reach_the_key(chapter):
    for name in names_in(chapter):
        sheet, names = sheet_of(name), {}
        for part in sheet.parts.values():
            exec(worked_code(sheet.keys[0], part), names)
            assert mark(sheet.keys[0], part, names[part.name]).verdict == "correct", name


@each_chapter
def test_every_number_is_filled_in_and_every_formula_is_set(chapter):
    for name in names_in(chapter):
        problem = practice.load(name)
        texts = [problem.statement, *(part.key.text for part in problem.parts.values())]
        for given in problem.given_names:
            for text in texts:
                filled = [found[1] for found in PLACEHOLDER.finditer(text)].count(given)
                missed = text.count(f"{{{given}}}") - text.count(f"\\text{{{given}}}") - filled
                assert not missed, f"{name}: put a space before {{{given}}}"
        shown = element(Sheet(problem, count=1)).partition("<script")[0]
        prose = re.sub(r"(?s)<pre>.*?</pre>", "", shown)
        assert not re.findall(r"\\[A-Za-z]+|\{\w\w+\}|[\x07\x08\x0c]", prose), name


@each_chapter
def test_every_hint_leads_to_a_section_of_the_book(chapter):
    pages = "\n".join(page.read_text(encoding="utf-8") for page in BOOK.glob("*.md"))
    labels = set(re.findall(r"^\(([\w.:-]+)\)=", pages, re.MULTILINE))
    for name in names_in(chapter):
        for part in practice.load(name).parts.values():
            assert {method.see for method in (part.key, *part.mistakes)} - labels == set(), name
