"""What reading refuses, every other way to a number refuses too."""

import math

import pandas as pd
import pytest
import sympy as sp
from helpers import arc, cantilever, refused, simple

import mohr

SQUARE = {"shape": "rectangle", "b": 1, "h": 1}


def bent(**keys):
    return cantilever(2, **keys).load(node="B", Fy=-1)


def crowned(span, crown):
    model = mohr.Model().node("A", 0, 0).node("B", span, 0).support("A", "pin").support("B", "pin")
    model.member("AB", "A", "B", EI=100, parabola={"crown": crown}, secant=True)
    return model.load(member="AB", qy=-1, per="projection")


def propped_by_a_gap():
    model = bent(EI=1).node("C", 2, -1).support("C", "pin")
    return model.member("BC", "B", "C", kind="bar", EA=1, gap="t - 1")


def on_a_hook():
    hook = arc((0, 2), (2, 0), EI=1).support("A", "fixed")
    return hook.load(member="AB", at="t*30°", Fy=-1)


def loaded(**load):
    return bent(EI=1).load(member="AB", **load)


STACKED = {"shape": "rectangles", "parts": [[1, 1], ["t - 1", 1]]}
# The model in t, a value that it takes, one that it does not, and the cause.
CHECKS = {
    "gap": (propped_by_a_gap, 2, 0.5, "gap is negative"),
    "nu too large": (lambda: bent(E=1, nu="t", section=SQUARE), 0.5, 30, "Poisson"),
    "nu too small": (lambda: bent(E=1, nu="t", section=SQUARE), -0.5, -1, "Poisson"),
    "crown": (lambda: crowned("t", [5, 2]), 10, 20, "no parabola"),
    "size": (lambda: bent(E=1, section=SQUARE | {"b": "t - 1", "h": "t - 1"}), 2, 0.5, "section"),
    "shear": (lambda: bent(E=1, G=1, section=SQUARE | {"shear_factor": "t"}), 1, 1.2, "above 1"),
    "walls": (lambda: bent(E=1, section={"shape": "tube", "d": 1, "t": "t"}), 0.5, 0.7, "walls"),
    "rectangles": (lambda: bent(E=1, section=STACKED), 2, 0.9, "rectangle's size"),
    "factors": (lambda: bent(E="t - 1", I="t - 1"), 2, 0.5, "stiffness E"),
    "depth": (lambda: loaded(dT_diff=1, alpha=1, depth="t - 1"), 2, 0.5, "depth"),
    "prestress": (lambda: loaded(prestress="t", eccentricity=1), 2, -2, "prestress"),
    "anchors": (lambda: loaded(prestress=1, eccentricity=1, span=["t", 1]), 0.5, 1.5, "forward"),
    "radius": (on_a_hook, 2, 1, "ambiguous"),
}
MOVING = {
    "axles": (lambda: loaded(train=[0, "t", 1], Fy=-1), 0.5, 1.5, "axles"),
    "patch": (lambda: loaded(patch=["t", 1], qy=-1), 0.5, 1.5, "patch"),
}


@pytest.mark.parametrize("name", CHECKS | MOVING)
def test_values_and_evaluate_refuse_alike(name):
    model, good, bad, cause = (CHECKS | MOVING)[name]
    with refused(cause, "["):
        model().values(t=bad).solve()
    result = model().values(t=good).solve().find("uy(AB, 1)")
    with pytest.warns(mohr.MohrWarning, match=cause):
        first, second = result.evaluate({"t": [good, bad]})
    assert first == pytest.approx(result.number)
    assert math.isnan(second)


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize("name", CHECKS)
def test_a_sweep_and_a_class_refuse_the_row(name, arithmetic):
    model, good, bad, cause = CHECKS[name]
    model = model().values(t=good).find(w="uy(AB, 1)").options(arithmetic=arithmetic)
    table = pd.DataFrame({"t": [good, bad]})
    for found in (model.sweep(table), model.mark(table.assign(w=0))):
        assert not found["problem"][0]
        assert cause in found["problem"][1]


def test_the_inverse_question_finds_no_impossible_material():
    # The tip sinks by 4 l³/E + 12 (1 + ν) l/(5 E) = 32 + 4.8 (1 + ν).
    solution = bent(E=1, nu="nu", section=SQUARE).solve()
    assert solution.solve_for("nu", "-uy(B)", 38) == [sp.Rational(1, 4)]
    assert solution.solve_for("nu", "-uy(B)", "172/5") == [sp.Rational(-1, 2)]
    with refused("no admissible"):
        solution.solve_for("nu", "-uy(B)", 56)
    with refused("no admissible"):
        solution.find("solve(nu, -uy(B) = 56)")


def test_the_inverse_question_finds_no_impossible_parabola():
    solution = crowned("l", [5, 2]).values(l=10).solve()
    assert solution.solve_for("l", "Ry(A)", 5) == [10]
    with refused("no admissible"):
        solution.solve_for("l", "Ry(A)", 10)
    assert any("hold while" in note and "= 0" in note for note in solution.notes)


def test_a_crown_in_decimals_may_miss_by_their_rounding():
    thrust = crowned("l", ["3.33333333333", 2]).values(l="20/3").solve().find("Rx(A)")
    assert thrust.number == pytest.approx((20 / 3) ** 2 / 16)  # q l²/(8 f)
    with refused("no parabola"):
        crowned("l", ["3.3333", 2]).values(l="20/3").solve()
    with refused("no parabola"):
        crowned("l", [5, 2]).solve()


def test_open_symbols_that_can_keep_no_demand_are_refused():
    with refused("entry 1", "depth is not positive"):
        simple().load(member="AB", dT_diff=1, alpha=1, depth="-h").solve()
    with refused("[defaults]", "Poisson"):
        bent(E=1, nu="1 + a", section=SQUARE).solve()
