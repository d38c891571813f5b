"""Curves in floats against closed forms, the play of slack parts, and the rows of a sweep."""

import math

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from bridges import solved_of
from helpers import assert_equal, cantilever, chain, continuous, refused, simple
from scipy.integrate import quad

import mohr
from mohr.questions import sweeps
from mohr.questions.curves import along_member
from mohr.questions.ranges import _around
from mohr.questions.working import Working

X = sp.Symbol("x")
BOTH = pytest.mark.parametrize("arithmetic", ["exact", "float"])


def fitted(function, length, degree=None, floor=0.0, places=()):
    (element,) = solved_of(cantilever(length, EI=7), arithmetic="float").statics.elements.values()
    pieces = along_member(
        element, places, lambda x: Working(None, function(x), (), x), degree, X, floor
    )
    return [(float(start), float(end), working) for start, end, working in pieces]


@pytest.mark.parametrize("size", [-1e-15, 1e15])
@pytest.mark.parametrize("length", [3e-4, 3e4])
@pytest.mark.parametrize(
    "shape",
    [
        lambda t: math.log(0.03 + t),
        lambda t: 1 / (1 + 9 * (2 * t - 1) ** 2),
        lambda t: math.atan(5 * t - 2.5),
    ],
    ids=["steep", "even", "odd"],
)
def test_a_curve_that_is_no_polynomial_is_halved_until_it_fits(shape, length, size):
    pieces = fitted(lambda x: size * shape(x / length), length, floor=abs(size))
    assert 1 < len(pieces) < 9
    assert [start for start, *_ in pieces] == [0, *(end for _, end, _ in pieces[:-1])]
    for start, end, working in pieces:
        assert working.x == pytest.approx((start + end) / 2)
        x = 0.23 * start + 0.77 * end
        assert float(working.formula.subs(X, x)) / size == pytest.approx(
            shape(x / length), rel=1e-8
        )


def test_a_curve_with_a_kink_of_its_own_has_no_formula_in_floats():
    with refused("floats give no formula"):
        fitted(lambda x: abs(x - 1), 3)
    first, second = fitted(lambda x: abs(x - 1), 3, degree=2, places=[3.0, 1.0, 0.0, 1.0])
    assert [float(piece[2].formula.subs(X, 5)) for piece in (first, second)] == pytest.approx(
        [-4, 4]
    )


@pytest.mark.parametrize("size", [-1e-15, 1e15])
@pytest.mark.parametrize("length", [3e-4, 3e4])
def test_a_polynomial_keeps_its_small_powers_and_gains_none(length, size):
    def function(x):
        return size * (2 * (x / length) ** 2 + 1e-7 * (x / length) ** 4)

    for *_, working in fitted(function, length, degree=5, places=[0.4 * length]):
        terms = {n: float(c) * length**n / size for (n,), c in sp.Poly(working.formula, X).terms()}
        assert terms == pytest.approx({2: 2, 4: 1e-7}, rel=1e-4)


@pytest.mark.parametrize("floor", [1e-6, 1e6])
@pytest.mark.parametrize("degree", [None, 3])
def test_what_is_lost_beside_the_floor_is_nothing(floor, degree):
    random = np.random.default_rng(7)
    for level in (0, 1e-10):

        def function(x, level=level):
            return floor * (level + 1e-15 * random.uniform(-1, 1))

        ((*_, working),) = fitted(function, 3, degree, floor)
        assert float(working.formula.subs(X, 1)) / floor == pytest.approx(level, rel=1e-3, abs=0)


@BOTH
@pytest.mark.parametrize(
    ("load", "slope"),
    [
        ({"qy": "-x^3"}, lambda x: -(243 * x / 5 - 81 * x**2 / 8 + x**6 / 120) / 7),
        ({"dT_diff": "x^4", "alpha": 2, "depth": 5}, lambda x: 0.08 * x**5),
        ({"dT_diff": 3, "alpha": 2, "depth": "2 + x"}, lambda x: 6 * np.log(1 + x / 2)),
        (
            {"dT_diff": 3, "alpha": 2, "depth": 4, "span": [1, 2]},
            lambda x: 1.5 * np.clip(x - 1, 0, 1),
        ),
        (
            {"dT_diff": 3, "alpha": 2, "depth": "1 + abs(x - 1)"},
            lambda x: 6 * np.log(2 * x if x > 1 else 2 / (2 - x)),
        ),
    ],
)
def test_the_slope_and_the_deflection_of_a_cantilever(load, slope, arithmetic):
    solution = cantilever(3, EI=7).load(member="AB", **load).solve(arithmetic=arithmetic)
    curve = solution.find("uy(AB, x)").value
    for x in (0.4, 1.7, 2.9):
        expected = quad(slope, 0, x, points=[p for p in (1, 2) if p < x] or None)[0]
        assert float(curve.subs(X, x)) == pytest.approx(expected, rel=1e-8)


@BOTH
def test_a_curve_breaks_at_a_fixed_place_only_if_its_formula_changes(arithmetic):
    solution = simple(8, EI=7).load(member="AB", at=2, Fy=-4).solve(arithmetic=arithmetic)
    curve = solution.find("M(AB, x) - 2*M(AB, 5) + Ry(A)")
    assert [float(curve.value.subs(X, x)) for x in (1, 4, 7)] == pytest.approx([0, 1, -2])
    assert len(curve.pieces) == 2 or arithmetic == "float"


@pytest.mark.parametrize("length", [3e-9, 3e9])
@pytest.mark.parametrize(("share", "is_on"), [(0, True), (1 + 1e-14, True), (1 + 1e-10, False)])
def test_an_x_past_the_end_by_rounding_is_the_end(length, share, is_on):
    model = cantilever(length, EI=7).load(node="B", M=5).values(x=share * length)
    assert model.solve().find("M(AB, x)").number == (5 if is_on else None)


@pytest.mark.parametrize("size", [-3e-12, 3e12])
def test_a_range_of_play_ends_at_zero_only_if_it_misses_it_by_rounding(size):
    def around(less, more):
        return [end / abs(size) for end in _around(size, less * abs(size), more * abs(size))]

    sign = np.sign(size)
    assert around(3, 0) == pytest.approx([sign - 3, sign])
    assert around(0, 4) == pytest.approx([sign, sign + 4])
    assert 0 in around(1 + 1e-12, 1 - 1e-12)
    assert 0 not in around(1 + 1e-7, 1 + 1e-7) + around(1 - 1e-7, 1 - 1e-7)
    assert _around(size, 0, 0) is None and not _around(None, 0, 2).is_known


def swept(model, **columns):
    found = model.sweep(pd.DataFrame(columns))
    return found["r"].tolist(), found["problem"].tolist()


def assert_rows(found, *expected):
    for value, problem, wanted in zip(*found, expected, strict=True):
        if isinstance(wanted, str):
            assert math.isnan(value) and wanted in problem
        else:
            assert (value, problem) == (pytest.approx(wanted), "")


@pytest.fixture
def solves(monkeypatch):
    made, true = [], sweeps.solve
    monkeypatch.setattr(sweeps, "solve", lambda structure: made.append(1) or true(structure))
    return made


@pytest.mark.parametrize(("assumption", "tie"), [("a < b", "a < b is broken"), ("a <= b", 7)])
def test_an_assumption_holds_in_each_row(assumption, tie):
    model = cantilever("a + b", EI=7).load(node="B", Fy="-P").options(assume=[assumption])
    found = swept(model.find(r="RM(A)"), a=[2, 3.5, 4, 0, -1, 2], b=3.5, P=[1, 1, 1, 1, 1, -2])
    assert_rows(found, 5.5, tie, "is broken", "a is not positive", "a is not positive", -11)


def test_an_angle_is_acute_in_each_row():
    model = cantilever(2, EI=7).load(node="B", Fy="-3*sin(t)").find(r="Ry(A)")
    assert_rows(
        swept(model, t=[1.5, 1.6, 0.2]), 3 * math.sin(1.5), "no acute angle", 3 * math.sin(0.2)
    )


def test_each_order_of_two_places_is_solved_once(solves):
    model = simple(10, EI=7).load(member="AB", at="a", Fy=-5).find(r="M(AB, b)")
    a, b = np.array([[2, 5], [7, 3], [1, 9], [4, 4], [8, 2], [6, 6], [3, 4], [11, 4]]).T
    expected = 5 * np.minimum(a, b) * (10 - np.maximum(a, b)) / 10
    assert_rows(swept(model, a=a, b=b), *expected[:-1], "")
    assert len(solves) == 3


def test_x_stays_on_its_member_in_each_row_without_another_solve(solves):
    model = cantilever("l", EI=7).load(node="B", Fy=-5).find(r="M(AB, x)")
    found = swept(model, l=[4, 4, 3, 3, 6, 6], x=[1, 0, 3, 3.5, -1, 2])
    assert_rows(found, -15, -20, 0, "x is off the member", "x is off the member", -20)
    assert len(solves) == 1


def test_a_stiffness_stays_positive_all_along_in_each_row(solves):
    model = cantilever("l", EI="x^2 - a*x + 4").load(node="B", Fy=-5).find(r="RM(A)")
    found = swept(model, a=[1, 5, 3, 5, 1, 5], l=[6, 6, 6, 0.5, 6, 6])
    assert_rows(found, 30, "positive", 30, 2.5, 30, "positive")
    assert len(solves) == 3  # once for all that hold, and once for each refusal


def test_a_row_in_which_a_formula_has_no_value_is_solved_anew():
    result = cantilever(2, EI=7).load(node="B", Fy="-sqrt(P - 3)").values(P=4).solve().find("Ry(A)")
    with pytest.warns(mohr.MohrWarning):
        found = result.evaluate({"P": [7, 2, 12]})
    assert found == pytest.approx([2, math.nan, 3], nan_ok=True)


def test_a_row_that_has_one_answer_of_two_has_none():
    model = simple(8, EI=7).load(member="AB", qy=-2).find(R="Ry(A)", r="solve(x, M(AB, x) = m)")
    found = model.sweep(pd.DataFrame({"m": [16, 12, 20]}))
    assert found["R"].tolist() == pytest.approx([8, math.nan, math.nan], nan_ok=True)
    assert_rows((found["r"], found["problem"]), 4, "several values", "nowhere")


@BOTH
@pytest.mark.parametrize("query", ["uy(C)", "-2*uy(C)", "uy(BC, 1)/4"])
def test_castigliano_by_a_load_that_is_scaled(query, arithmetic):
    model = chain(2, 5, 9, EI=7).support("A", "fixed").values(P=2, F=5)
    model.load(node="C", Fy="-3*P").load(member="BC", at=1, Fy="F/2")
    found = model.solve(arithmetic=arithmetic).castigliano(query)
    tip, inner = (-6 * 343 / 3 + 2.5 * 16 * 17 / 6) / 7, (-6 * 16 * 17 / 6 + 2.5 * 64 / 3) / 7
    expected = {"uy(C)": tip, "-2*uy(C)": -2 * tip}.get(query, inner / 4)
    assert float(found.value.subs({"P": 2, "F": 5})) == pytest.approx(expected)
    assert found.dummy == (arithmetic == "float")


def test_holding_forces_are_the_slopes_of_the_energy():
    model = mohr.Model(kind="bar").node("A", 1, 2, 0).node("B", 4, 6, 0).node("C", 4, 2, 4)
    model.member("AB", "A", "B", EA=35).member("CB", "C", "B", kind="spring", k=3)
    model.member("AC", "A", "C", EA=10).load(member="AB", misfit=0.5)
    model.support("A", "pin").support("C", hold=["uy"], spring={"ux": 2, "uz": 6})
    model.support("B", spring={"uz": 11})

    def energy(u):
        a, b, c = np.array([[1, 2, 0], [4, 6, 0], [4, 2, 4]]) + np.array(
            [np.zeros(3), u[:3], u[3:]]
        )
        bars = [(7, b - a, 5.5), (3, b - c, 32**0.5), (2, c - a, 5)]
        springs = 11 * u[2] ** 2 + 2 * u[3] ** 2 + 6 * u[5] ** 2
        return (springs + sum(k * (np.sqrt(d @ d) - length) ** 2 for k, d, length in bars)) / 2

    moved = np.array([0.5, -2, 1.5, -0.25, 0, 3])
    found = model.holding_forces({"B": moved[:3].tolist(), "C": moved[3:].tolist()})
    slopes = [energy(moved + 1e-20j * step).imag * 1e20 for step in np.eye(6)]
    assert [float(f) for node in "BC" for f in found.forces[node]] == pytest.approx(slopes)
    assert float(found.energy) == pytest.approx(energy(moved))


@pytest.mark.parametrize("factor", ["3", "-a"])
def test_the_rows_of_a_scaled_energy_still_multiply_out(factor):
    model = cantilever().support("B", spring={"uy": "k"}).load(node="B", Fy="-P")
    result = model.solve().find(f"{factor}*U()")
    assert_equal(result.value, f"{factor}*P**2/(2*(k + 3*EI/l**3))")
    assert_equal(sum(result.table()["contribution"]), result.value)


@pytest.mark.parametrize("kink", [0, 3, 1.01])
def test_a_stretch_is_not_halved_for_ever(kink):
    with refused("floats give no formula"):
        fitted(lambda x: abs(x - kink) ** 1.5, 3)


def test_a_known_formula_needs_no_solve_and_no_symbol_that_it_lacks(solves, capsys):
    model = chain(0, "a", "a + b", EI="c*(x^2 - d*x + 4)").support("A", "fixed")
    model.load(member="BC", at="e", Fy="-P").values(d=1, a=2, b=3)
    result = model.solve(assume=["e < a", "a <= b"]).find("Ry(A)")
    assert result.evaluate({"P": [2, -3], "a": [1, 2.5]}).tolist() == [2, -3]
    with pytest.warns(mohr.MohrWarning, match="the assumption a <= b is broken"):
        assert math.isnan(result.evaluate({"P": 2, "a": [4]}).item())
    assert not solves and not capsys.readouterr().err


def test_a_stiffness_that_a_row_leaves_open_is_taken_as_positive(solves):
    result = cantilever("l", EI="x^2 - c*x + 40").load(node="B", Fy="-P").solve().find("RM(A)")
    assert result.evaluate({"P": [2, -3], "l": 5}).tolist() == [10, -15]
    assert not solves


def test_a_known_formula_brings_its_remarks():
    model = chain((0, 0), (0, -4), kind="cable", E=5, A=2).support("A", "pin").support("B", ["ux"])
    with pytest.warns(mohr.MohrWarning):
        result = model.load(member="AB", weight="g").values(g=3).solve().find("N(AB, 1)")
    with pytest.warns(mohr.MohrWarning, match="in some rows: The weight of AB"):
        assert result.evaluate({"g": [2, 5]}).tolist() == [8, 20]


def test_a_formula_that_is_pinned_to_values_serves_the_rows_that_have_them(solves):
    model = chain((0, "a"), (2, "b"), (4, "a"), EI=1).support("A", "pin").support("C", "pin")
    found = swept(model.load(node="B", Fy="-P").find(r="uy(B)"), a=3, b=3, P=[6, 3, -9])
    assert_rows(found, -8, -4, 12)
    assert len(solves) == 1


def test_an_extreme_beside_a_plain_result_is_still_sought_in_each_row():
    model = simple(8, EI=7).load(member="AB", qy="-q").load(node="B", M="m")
    assert_rows(swept(model.find(R="Ry(A)", r="max(M(AB))"), q=2, m=[0, 16, 80]), 16, 25, 80)


def test_each_row_in_floats_is_solved_by_itself():
    model = cantilever(3, EI=7).load(node="B", Fy="-P").options(arithmetic="float")
    assert_rows(swept(model.find(r="RM(A)"), P=[2, -5, 4]), 6, -15, 12)


def test_a_row_whose_digits_are_in_doubt_is_refused():
    model = continuous([1, 1, 1], EI=1).load(member="m0", qy="-q").find(r="Ry(n0)")
    model.options(arithmetic="float", redundants=["M(m1, 0.5)", "M(m1, 0.500001)"])
    assert_rows(swept(model, q=[2]), "ill-conditioned")
