"""relteach fit FILE --plot [OUT]"""

import json
from pathlib import Path

import matplotlib
import pytest

import relteach as rt
from relteach.cli import main
from tests.strictness import no_warnings

TABLE = "Running hours,status\n" + "".join(
    [*(f"{t:g},F\n" for t in rt.datasets.nist_test.data.failures), *["500,S\n"] * 10]
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("pumps.csv").write_text(TABLE, encoding="utf-8")


def words_drawn(*arguments):
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        assert main(["fit", *arguments, "--plot", "out.svg"]) == 0
    return Path("out.svg").read_text(encoding="utf-8")


def test_the_plot_is_named_after_the_data_and_the_command_ends_by_naming_it(capsys):
    assert main(["fit", "pumps.csv", "--plot"]) == 0
    assert capsys.readouterr().out.endswith("\nWrote pumps-plot.png\n")
    assert Path("pumps-plot.png").read_bytes().startswith(b"\x89PNG")


def test_json_stays_json_and_names_the_plot(capsys):
    assert main(["fit", "pumps.csv", "--json", "--model", "weibull", "--plot", "a.PDF"]) == 0
    assert json.loads(capsys.readouterr().out)["plot"] == "a.PDF"
    assert Path("a.PDF").read_bytes().startswith(b"%PDF")


def test_the_plot_shows_the_model_and_the_bounds_that_were_asked_for():
    options = ["--model", "weibull", "--level", "0.9", "--bounds", "likelihood"]
    drawn = words_drawn("pumps.csv", *options)
    for words in ("shape 1.721, scale 606.5", "90% likelihood-ratio", "Running hours", "pumps.csv"):
        assert words in drawn


def test_a_column_with_no_heading_is_called_age():
    Path("bare.txt").write_text("410\n980\n1500\n", encoding="utf-8")
    assert ">Age<" in words_drawn("bare.txt", "--model", "weibull")


@no_warnings
@pytest.mark.parametrize(("name", "titled"), [("cost $_$.csv", True), ("寿命.csv", False)])
def test_a_model_with_no_paper_and_inspections_in_an_oddly_named_file_are_drawn(name, titled):
    Path(name).write_text("start,end,count\n0,10,4\n10,20,9\n20,30,3\n30,,2\n", encoding="utf-8")
    drawn = words_drawn(name, "--model", "gamma")
    assert "Gamma: shape" in drawn and "Weibull scale" in drawn and (name in drawn) == titled


@pytest.mark.parametrize(
    ("data", "out", "words"),
    [
        ("pumps.csv", "pumps.csv", "is the data file"),
        ("pumps.svg", "./pumps.svg", "is the data file"),
        ("pumps.csv", "linked.png", "is the data file"),
        ("pumps.csv", "other.csv", ".png, .pdf or .svg"),
        ("pumps.csv", "missing/a.png", "no folder missing"),
    ],
)
def test_a_bad_place_for_the_plot_is_refused_in_one_line_with_nothing_lost(
    data, out, words, capsys
):
    for name in ("pumps.svg", "other.csv"):
        Path(name).write_text(TABLE, encoding="utf-8")
    Path("linked.png").hardlink_to("pumps.csv")
    assert main(["fit", data, "--plot", out]) == 1
    printed = capsys.readouterr()
    assert words in printed.err and printed.err.count("\n") == 1 and not printed.out
    assert {path.read_text(encoding="utf-8") for path in Path().iterdir()} == {TABLE}


def test_the_plot_marks_the_b10_life():
    assert "B10 life 164 (" in words_drawn("pumps.csv", "--model", "weibull")
