"""An exercise sheet has to give each load once, and all of it."""

import base64
import re

import pytest
from helpers import cantilever, simple

import mohr


def sheet(tmp_path, ending="txt", **load):
    path = tmp_path / f"sheet.{ending}"
    model = simple(10, EI=1000).load(member="AB", **load).find(top="max(M(AB))")
    model.solve().save(path, exercise=True)
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("load", "words"),
    [
        ({"train": [0, 2], "Fx": [10, 5]}, "axles of 10; 5 (Fx)"),
        ({"patch": [0, 2], "qy": -7, "per": "projection"}, "-7 (qy, per projected length)"),
        ({"live": "anywhere", "qx": 7, "span": [1, 4]}, "7 (qx, from 1 to 4)"),
        ({"live": True, "Fy": -7, "at": 3}, "-7 (Fy, at 3)"),
        ({"qy": -7, "per": "projection"}, "qy = -7;  per projected length"),
        ({"dT_diff": 20, "alpha": 0.01, "depth": 3}, "dT_diff = 20;  alpha = 0.01;  depth = 3"),
        ({"qy": -7, "case": "snow"}, "qy = -7;  case snow"),
        ({"train": [0], "Fy": -7, "case": "L"}, "-7 (Fy, case L)"),
        ({"prestress": 9, "eccentricity": 1}, "positive toward the member's right-hand"),
        ({"prestress": 9, "span": [2, 8]}, "The tendon runs from 2 to 8."),
    ],
)
def test_a_load_is_given_whole(tmp_path, load, words):
    assert words in sheet(tmp_path, **load)


def test_a_tendon_is_not_given_as_loads_too(tmp_path):
    tendon = {"prestress": 100, "eccentricity": "0.008*x*(10 - x)"}
    text = sheet(tmp_path, **tendon)
    assert "has a tendon" in text
    assert "load on" not in text


def test_the_figure_of_an_exercise_has_no_equivalent_loads(tmp_path):
    def strokes(**load):
        figure = re.search(r"svg\+xml;base64,([^\"]+)", sheet(tmp_path, "html", **load))[1]
        return base64.b64decode(figure).count(b"<polyline")

    assert strokes(prestress=100, eccentricity=0.3) == strokes(train=[0], Fy=-1) < strokes(qy=-1)


def test_a_gap_is_not_given_as_a_misfit_too(tmp_path):
    model = cantilever(4, EI=1).node("D", 4, -2).support("D", "pin").load(node="B", Fy=-30)
    solution = model.member("BD", "B", "D", kind="bar", EA=9, gap=0.002).solve()
    solution.save(tmp_path / "sheet.txt", exercise=True)
    assert (tmp_path / "sheet.txt").read_text(encoding="utf-8").count("0.002") == 1
    assert not any("Δ" in text.get_text() for text in solution.figure().axes[0].texts)


def test_words_add_what_the_figure_does_not_show(tmp_path):
    model = mohr.Model(EI=1).node("A", 0, 0).node("B", 4, 0).member("AB", "B", "A")
    model.support("A", "fixed").load(node="B", Fy=-1, case="snow")
    model.solve().save(tmp_path / "sheet.html", exercise=True)
    page = (tmp_path / "sheet.html").read_text(encoding="utf-8")
    assert "AB runs from B to A." in page
    assert "case snow" in page
