"""Rounding, the ways in which people write an answer, and mistakes anywhere in the chain."""

import pandas as pd
import pytest
from helpers import cantilever, chain, propped, refused, simple

import mohr
from mohr.cli import main

EI = 17547.6


@pytest.fixture(scope="module")
def overhang():
    """By hand: A = 31, and EI w = 135 at midspan and -56 at the tip."""
    model = chain(0, 6, 8, E="210 GPa", I="8356 cm^4").units(
        force="kN", length="m", deflection="mm"
    )
    model.support("A", "pin").support("B", "roller").load(member="AB", qy=-12).load(
        node="C", Fy=-15
    )
    return model.find(w="-uy(AB, 3)", tip="-uy(C)").solve()


@pytest.mark.parametrize(
    "claim",
    [
        "7.69 mm ↓",
        "7.69 mm downward",
        "↓ 7.69 mm",
        "-7.69 mm (up)",
        "7.69",
        "0.769 cm",
        "135/EI",
        "7.71 mm",
        "7.6 mm",
    ],
)
def test_right_work_is_not_called_wrong(overhang, claim):
    assert overhang.check({"w": claim})


@pytest.mark.parametrize("claim", ["7.69 mm ↑", "7.85 mm", "76.9", "153/EI"])
def test_wrong_work_is(overhang, claim):
    assert not overhang.check({"w": claim})


def test_rounding_is_told_and_can_be_switched_off(overhang):
    assert "0.22 % off" in overhang.check({"w": "7.71 mm"}).claims["w"].remarks[0]
    assert not overhang.check({"w": "7.71 mm"}, tolerance=0)
    assert "= 0.7693 cm" in str(overhang.check({"w": "0.9 cm"}))
    assert "only the sign differs" in overhang.check({"w": "-7.69 mm"}).claims["w"].remarks[0]
    with refused("direction", "does not fit"):
        overhang.check({"w": "7.69 mm →"})


@pytest.mark.parametrize(
    ("fold", "kind"),
    [
        (-216, "omitted"),
        (-356, "statics"),
        (135, "unit-load"),
        (-56 / 100, "factor"),
        (160 - 324, "statics"),
    ],
)
def test_mistakes_by_independent_statics(overhang, fold, kind):
    found = overhang.check({"tip": f"{1000 * fold / EI:.4g} mm"}).claims["tip"]
    assert kind in [cause.kind for cause in found.causes]


def test_the_first_wrong_step_is_named_and_the_rest_follow(overhang):
    claims = {"tip": "-20.29 mm", "M(AB, B)": "45", "Ry(A)": "43.5", "M_tip(AB, B)": "-2"}
    found = overhang.check(claims).claims
    assert "shared equally" in found["Ry(A)"].causes[0].text
    assert [claim.follows_from for claim in found.values()] == ["Ry(A)", "Ry(A)", "", ""]
    assert found["M_tip(AB, B)"].verdict == "right"


def test_a_step_marked_right_is_never_blamed(overhang):
    causes = overhang.check({"tip": "-20.29 mm", "Ry(A)": "31"}).claims["tip"].causes
    assert not any("Ry(A)" in cause.text for cause in causes)


def test_equal_causes_come_with_the_value_that_tells_them_apart():
    solution = simple().load(member="AB", qy="-q").find(w="-uy(AB, l/2)").solve()
    found = solution.check({"w": "q*l^4/(48*EI)"}).claims["w"]
    assert {"statics", "coefficient"} <= {cause.kind for cause in found.causes}
    told = solution.check({"w": "q*l^4/(48*EI)", found.telling: "q*l^2/8"}).claims["w"]
    assert {cause.kind for cause in told.causes} == {"coefficient"}
    assert "claim your value of" in solution.check({"w": "0.0917*q*l^4/EI"}).claims["w"].remarks[-1]


def test_the_force_methods_last_steps():
    model = propped(6, EI=5000).load(member="AB", qy=-10).find(M="M(AB, A)")
    solution, deltas = model.solve(redundants=["Ry(B)"]), {"EI*delta_10": -1620, "d11": 72}
    assert solution.check(deltas | {"X1": 22.5, "M0(AB, A)": -180, "M1(AB, A)": 6})
    assert solution.check({"M": "-180.0"}).claims["M"].causes[0].kind == "superposition"
    found = solution.check(deltas | {"X1": "21.7", "M": "-49.8"}).claims
    assert (found["X1"].causes[0].kind, found["M"].follows_from) == ("arithmetic", "X1")


def test_the_weak_axis():
    model = cantilever(3, E=2e8, section={"shape": "rectangle", "b": 0.1, "h": 0.23}, EA="rigid")
    solution = model.load(node="B", Fy=-7).find(w="-uy(B)").solve()
    found = solution.check({"w": f"{7 * 27 / (3 * 2e8 * 0.23 * 0.1**3 / 12):.4g}"}).claims["w"]
    assert "other axis" in found.causes[0].text


CLASS = """Student;L;F;W;Ry(A)
;m;kN;mm;kN
Ada;3;10;10,0;10
Ben;3;20;30,00;20
Cy;two;10;5;10
Di;3;10;1 +;10
"""


def test_a_class_at_once(tmp_path, capsys):
    model = (
        cantilever(EI=9000).units(force="kN", length="m").load(node="B", Fy="-F").find(w="-uy(B)")
    )
    model.save(tmp_path / "m.toml")
    (tmp_path / "class.csv").write_text(CLASS)
    words = [tmp_path / "m.toml", "--class", tmp_path / "class.csv", "-o", tmp_path / "marks.csv"]
    assert main(["check", *map(str, words), "--feedback", str(tmp_path / "{Student}.txt")]) == 1
    marks = pd.read_csv(tmp_path / "marks.csv").astype(object).fillna("").set_index("Student")
    assert list(marks["w verdict"]) == ["right", "wrong", "", ""]
    assert list(marks["Ry(A) verdict"]) == ["right", "right", "", "right"]
    assert "coefficient" in marks.loc["Ben", "w kind"]
    assert marks.loc["Ben", "w true"] == pytest.approx(20)
    assert "row 3" in capsys.readouterr().err
    assert sorted(path.stem for path in tmp_path.glob("*.txt")) == ["Ada", "Ben", "Di"]


def test_a_sweep_takes_units_and_any_letter_case():
    model = (
        cantilever(EI=9000).units(force="kN", length="m").load(node="B", Fy="-F").find(w="-uy(B)")
    )
    answers = model.sweep(pd.DataFrame({"L": ["cm", 300], "f (N)": [None, 10_000]}))
    assert list(answers["w"]) == [pytest.approx(0.01)]


def test_work_cut_to_three_digits_is_not_taken_for_a_slip():
    """By hand: 3.60 · 100 + 20.6 = 380, and 380/37,900 is 10.0 mm. Unrounded it is 10.12 mm."""
    model = mohr.Model(EI=37900).units(force="kN", length="m", deflection="mm")
    model.node("A", 0, 0).node("B", 2, 3).node("C", 4, 3).support("A", "fixed")
    model.member("AB", "A", "B").member("BC", "B", "C").find(w="-uy(C)")
    solution = model.load(node="C", Fy=-4).load(member="BC", qy=-5).solve()
    assert solution.check({"w": "10.0 mm"}).claims["w"].verdict == "rounded"
