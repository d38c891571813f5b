"""The steps as JSON, against closed forms."""

import json

import pytest
from helpers import EXAMPLES, assert_equal, cantilever, chain, exact, example, propped, simple

import mohr
from mohr.cli import main
from mohr.steps.products import rows


def steps_of(model, **report):
    solution = model.report(**report).solve()
    return {step["name"]: step for step in solution.to_dict(steps=True)["steps"]}


def assert_steps(steps, expected):
    for name, value in expected.items():
        assert_equal(exact(steps[name]["value"]), value)


def test_they_come_only_when_asked_for(capsys):
    command = ["solve", str(EXAMPLES / "portal.toml"), "--format", "json"]
    assert main(command) == 0
    plain = json.loads(capsys.readouterr().out)
    assert main([*command, "--steps"]) == 0
    with_steps = json.loads(capsys.readouterr().out)
    assert all({"name", "words", "formula", "value"} <= set(s) for s in with_steps.pop("steps"))
    assert with_steps == plain


def test_the_chain_of_a_propped_cantilever():
    model = propped().load(member="AB", qy="-q").options(redundants=["Ry(B)"])
    steps = steps_of(model)
    expected = {
        "M0(AB, A)": "-q*l**2/2",
        "M1(AB, A)": "l",
        "EI*delta_11": "l**3/3",
        "delta_10[AB]": "-q*l**4/(8*EI)",
        "X1": "3*q*l/8",
        "M(AB, A)": "-q*l**2/8",
    }
    assert_steps(steps, expected)
    assert [name for name in steps if name in expected] == list(expected)


@pytest.mark.parametrize("method", ["table", "vereshchagin", "simpson", "integral", "castigliano"])
def test_members_that_share_a_row_have_their_own_shares(method):
    model = chain(0, "l", "2*l").support("A", "fixed").load(node="C", Fy="-F").find(w="-uy(C)")
    shares = {"w[AB]": "7*F*l**3/(3*EI)", "w[BC]": "F*l**3/(3*EI)", "w": "8*F*l**3/(3*EI)"}
    assert_steps(steps_of(model, method=method), shares)


def test_the_shares_of_springs_settlements_and_temperature():
    model = chain(0, "l").support("A", "pin").support("B", spring={"uy": "k"})
    model.load(member="AB", at="l/2", Fy="-F").load(node="A", uy="-s")
    model.load(member="AB", dT_diff="T", alpha="c", depth="h").find(w="-uy(AB, l/2)")
    expected = {
        "kappa(AB)": "c*T/h",
        "w[AB]": "F*l**3/(48*EI)",
        "w[spring B]": "F/(4*k)",
        "w[settlement A]": "s/2",
        "w[temperature AB]": "c*T*l**2/(8*h)",
    }
    assert_steps(steps_of(model), expected)


def test_the_parts_of_vereshchagins_rule():
    model = cantilever().load(member="AB", qy="-q").find(w="-uy(B)")
    expected = {"area(w, 1)": "-q*l**3/6", "centroid(w, 1)": "l/4", "ordinate(w, 1)": "-3*l/4"}
    assert_steps(steps_of(model, method="vereshchagin"), expected)


def test_the_work_of_an_imposed_curvature_on_a_trial_function():
    model = cantilever().load(member="AB", dT_diff="T", alpha="c", depth="h")
    # The beam curls up to the parabola κ x²/2, which the trial function x² holds exactly.
    expected = {"F(tip, 1)": "-2*EI*c*T*l/h", "tip": "c*T*l**2/(2*h)"}
    assert_steps(steps_of(model.find(tip="ritz(uy(B), 1)")), expected)


def test_numbers_are_in_the_models_units():
    model = simple(6, EI=9000).units(force="kN", length="m", deflection="mm")
    steps = steps_of(model.load(member="AB", at=3, Fy=-10).find(w="-uy(AB, 3)"))
    found = {name: (steps[name]["number"], steps[name]["unit"]) for name in ("Ry(A)", "EI*w", "w")}
    assert found == {"Ry(A)": (5, "kN"), "EI*w": (45, "kN m^3"), "w": (0.005, "m")}


def test_only_the_words_are_translated():
    def model():
        beam = chain(0, 5, 9).support("A", "fixed").load(node="B", Fy=-7).find(w="-uy(B)")
        return beam.support("C", normal=[3, 4], spring={"ux": 50})

    english, russian = steps_of(model()), steps_of(model(), language="ru")
    assert list(english) == list(russian)
    assert english["w[AB]"]["words"] == "the share of AB in w"
    assert russian["w[AB]"]["words"] == "вклад AB в w"


def test_only_a_searched_place_has_no_formula():
    stated = {
        s["name"]: s["found_by"] for s in steps_of(example("bridge")).values() if "found_by" in s
    }
    assert stated == {"head(M_B)": "search", "head(M_max)": "search"}


def test_a_formula_that_misses_the_solvers_value_stops_the_document(monkeypatch):
    true = rows.table_formula
    monkeypatch.setattr(rows, "table_formula", lambda *inputs: 2 * true(*inputs))
    solution = cantilever().load(node="B", Fy="-F").find(w="-uy(B)").solve()
    with pytest.raises(mohr.MohrError, match=r"row\(w, 1\)"):
        str(solution)
