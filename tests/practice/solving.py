"""Answering the book's practice problems in a browser."""

from relteach import practice
from relteach.practice.sheet import Sheet

_ANSWER = """(problem, answers) => [...problem.querySelectorAll('.rt-part')].map((part, i) =>
    answers[i].map((answer) => {
        part.querySelector('input').value = answer;
        part.querySelector('button').click();
        return part.dataset.verdict;
    }))"""


def assert_each_problem_takes_its_key_and_names_a_mistake(page):
    """For every problem of the bank on the page, while it shows its first numbers."""
    for problem in page.locator('.rt-practice:not([data-name=""])').all():
        name = problem.get_attribute("data-name")
        sheet = Sheet(practice.load(name), count=1)
        (key,) = sheet.keys
        answers = [
            [repr(key.value(part)), repr(key.wrong(part)[0].result)]
            for part in sheet.parts.values()
        ]
        assert problem.evaluate(_ANSWER, answers) == [["correct", "mistake"]] * len(answers), name
