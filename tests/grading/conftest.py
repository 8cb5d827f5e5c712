import shutil

import pytest

from relteach.course import Course, new_course
from relteach.grading.release import release
from tests.grading.classroom import NAME, configure


@pytest.fixture(scope="session")
def released_course(tmp_path_factory):
    """A course with the valve released. Copy it before changing it."""
    course = new_course(tmp_path_factory.mktemp("released") / "course")
    configure(course, seed=1, variants=40)
    release(course, NAME)
    return course


@pytest.fixture(scope="session")
def copy_course(released_course, tmp_path_factory):
    def copy(course=released_course):
        return Course(shutil.copytree(course.root, tmp_path_factory.mktemp("copy") / "a course"))

    return copy


@pytest.fixture
def course(copy_course):
    return copy_course()
