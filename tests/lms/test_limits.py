import stat
import zipfile

import pytest

from relteach.lms import attempts, download
from tests.lms.classroom import NAME, counted, everything_in, make_zip, stamps

GOOD = {"Élève Un_11_assignsubmission_file/a.ipynb": "work"}
THIRD = "三 学生_13_assignsubmission_file/"


def test_no_name_in_a_zip_leads_out_of_the_students_folder(course, collect, tmp_path):
    link = zipfile.ZipInfo(THIRD + "link.ipynb")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    paths = ["../out.ipynb", f"{tmp_path}/out.ipynb", THIRD + "../../../out.ipynb"]
    paths += [THIRD + "..\\..\\out.ipynb", link]
    said = collect(GOOD | dict.fromkeys(paths, "outside"))
    assert "Refused (5 files)" in said
    assert list(everything_in(course.submitted).values()) == [b"work"]
    assert not list(tmp_path.rglob("out.ipynb"))


def test_no_login_in_a_roster_or_a_download_leads_out_either(course, collect, tmp_path):
    files = {f"HW_{who}_attempt_2027-02-05-10-00-00_a.ipynb": who for who in ("..", "s001")}
    collect(files, roster=None)
    assert "'../up' cannot be a login" in collect(files, roster="login\ns001\n../up\n..\n")
    assert counted(course) == {"s001": "s001"}
    assert len(list(tmp_path.rglob("*.ipynb"))) == 1


def test_a_student_cannot_hand_in_their_own_time(course, collect):
    stem = "HW_s001_attempt_2027-02-09-10-00-00_"
    collect({stem + "a.ipynb": "work", stem + "TimeStamp.txt": "2020-01-01", stem + "earlier": ""})
    collect({THIRD + "a.ipynb": "work", THIRD + "timestamp.txt": "2020-01-01"})
    assert stamps(course) == {"s001": "2027-02-09 09:00:00"}


def test_awkward_file_names_become_plain_ones(course, collect):
    names = ["a\x1b[2J:b?.txt", "学" * 200 + ".txt", "NUL.txt"]
    said = collect(GOOD | {THIRD + name: name for name in names} | {"x\x1b[2J.txt": ""})
    written = [path.name for path in everything_in(course.submitted / "s003")]
    assert sorted(written)[:2] == ["_NUL.txt", "a_[2J_b_.txt"]
    assert len(max(written).encode()) <= 150
    assert "\x1b" not in said


def test_one_huge_file_is_refused_and_the_class_is_collected(course, collect):
    said = collect(GOOD | {THIRD + "a.ipynb": bytes(50_000_001)})
    assert "over the limit of 50 MB a file" in said
    assert counted(course) == {"s001": "work"}


@pytest.mark.parametrize(("limit", "value"), [("MAX_TOTAL_BYTES", 1000), ("MAX_FILES", 10)])
def test_a_download_past_a_limit_is_refused_whole(course, collect, monkeypatch, limit, value):
    monkeypatch.setattr(download, limit, value)
    said = collect({f"{THIRD}{n}.ipynb": bytes(100) for n in range(11)}, status=1)
    assert "the limit of" in said
    assert not course.submitted.exists()


def test_a_zip_inside_the_zip_counts_against_the_students_limit(
    course, collect, monkeypatch, tmp_path
):
    monkeypatch.setattr(attempts, "MAX_STUDENT_BYTES", 10_000)
    inner = make_zip(tmp_path / "in.zip", {f"{n}.ipynb": bytes(4000) for n in range(5)})
    assert "Refused (3 files)" in collect({THIRD + "in.zip": inner.read_bytes()})
    assert sum(map(len, everything_in(course.submitted).values())) <= 10_000


def test_a_file_that_understates_its_size_is_refused(course, run, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("s001.ipynb", "work")
        archive.writestr("s002.ipynb", bytes(1_000_000))
        archive.getinfo("s002.ipynb").file_size = 10
    assert "s002.ipynb: it is damaged" in run("collect", NAME, tmp_path / "a.zip")
    assert counted(course) == {"s001": "work"}


def test_half_a_zip_gets_one_line(run, tmp_path):
    archive = make_zip(tmp_path / "a.zip", GOOD)
    archive.write_bytes(archive.read_bytes()[:60])
    said = run("collect", NAME, archive, status=1)
    assert "Download it again" in said
    assert said.count("\n") == 1


def test_submitted_is_not_collected_into_itself(run):
    assert "overlaps submitted/" in run("collect", NAME, ".", status=1)
