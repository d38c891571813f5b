"""What holds only for some values says so, and the rarer branches of the questions."""

from math import sqrt

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from helpers import arc, assert_equal, cantilever, chain, fan, propped, refused, simple
from scipy.integrate import quad

import mohr
from mohr.algebra.calculus.functions import Piece
from mohr.questions import sweeps
from mohr.questions.asked.cases import Betti
from mohr.questions.roots import Roots

X = sp.Symbol("x")


def roots_of(formula, assume=(), **values):
    """On 0 ≤ x ≤ l, in the arithmetic of a model with the lengths a, b and l."""
    model = chain(0, "l", "l + a", "l + a + b", EI=1).support("A", "fixed").values(**values)
    field = model.solve(assume=list(assume)).find("Ry(A)")._answer.field
    piece = Piece(sp.S.Zero, sp.Symbol("l"), sp.sympify(formula))
    with field.scope():
        known = len(field.facts)
        found = Roots(field, [piece], "the place").on(piece)
        return found, [fact.value for fact in field.facts[known:] if isinstance(fact.value, str)]


@pytest.mark.parametrize(
    ("formula", "assume", "expected"),
    [
        ("x - a", ["a < l"], ["a"]),
        ("x - a", ["l < a"], []),
        ("x*(x - l)*(x + a)", [], ["0", "l"]),
        ("x**2 + a*x - a*l", [], ["(sqrt(a**2 + 4*a*l) - a)/2"]),
        ("x**2 - l*x + l**2 + a**2", [], []),
        ("-x**3 - a*x - b", [], []),
        ("(x - l/3)/(x + a)", [], ["l/3"]),
        ("(x - a)*cos(pi*x/l)", ["l < a"], ["l/2"]),
    ],
)
def test_zeros_that_hold_for_all_values(formula, assume, expected):
    found, _ = roots_of(formula, assume)
    assert len(found) == len(expected)
    for root, closed_form in zip(found, expected, strict=True):
        assert_equal(root, closed_form)


@pytest.mark.parametrize(
    "formula",
    ["x - a", "x**2 - l*x + a**2", "x**3 + a*l*x - a*l**2", "cos(x/a)", "(x - a)*(x + b)"],
)
def test_zeros_that_other_values_would_move_off_the_piece(formula):
    with refused("the place depends on"):
        roots_of(formula)


def test_zeros_that_only_the_values_give_are_pinned_to_them():
    found, pinned = roots_of("x**3 + a*l*x - a*l**2", a=4, l=2, b=1)
    assert list(map(float, found)) == pytest.approx([np.roots([1, 0, 8, -16])[-1].real])
    assert set(pinned) == {"a", "l"}
    assert roots_of("x - a", a=1, l=2, b=1) == ([sp.Symbol("a")], [])


def test_two_zeros_of_a_quadratic_keep_their_formulas():
    found, pinned = roots_of("x**2 - l*x + a**2", a=2, l=5, b=1)
    assert_equal(found[0], "(l - sqrt(l**2 - 4*a**2))/2")
    assert_equal(found[1], "(l + sqrt(l**2 - 4*a**2))/2")
    assert pinned == []


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_the_deepest_point_under_a_gradient_on_a_part(arithmetic):
    model = simple(6, EI=7).load(member="AB", dT_diff=20, alpha=1e-3, depth=0.4, span=[1, 3])
    # The conjugate beam has a reaction of κ · 2 · 4/6, and no shear 4/3 into the load.
    found = model.solve(arithmetic=arithmetic).largest("uy", ["AB"])
    expected = (7 / 3, -0.05 * (4 / 3 * 7 / 3 - 8 / 9))
    assert (float(found.position), float(found.value)) == pytest.approx(expected)


def test_the_maximum_of_a_curve_that_is_negative_throughout():
    model = cantilever(3, EI=7).load(node="B", Fy=-2, M=-5)
    assert model.solve().find("max(M(AB))").value == -5


def test_a_curve_in_floats_with_a_factor_in_x():
    curve = cantilever(3, EI=7).load(node="B", Fy=-2).solve(arithmetic="float")
    found = curve.find("M(AB, x)/(2 + x)").value
    assert float(found.subs(dict.fromkeys(found.free_symbols, 0.7))) == pytest.approx(-4.6 / 2.7)


def test_a_law_is_turned_round_in_floats():
    model = mohr.Model().node("A", 0, 0).node("B", 3, 0).support("A", "pin").support("B", "roller")
    model.member("AB", "A", "B", kind="spring", elongation="N + N^3")
    assert model.solve(arithmetic="float").find("U(AB, 10)").number == pytest.approx(20 - 2 - 4)


def test_trial_functions_of_ones_own_on_two_sloping_rollers_in_floats():
    model = chain(0, 4000, EI=5e12).support("A", normal=[3, 4], hold=["phi"])
    model.support("B", normal=[-3, 4]).load(member="AB", qy=-2).find(w="admissible(w = x^2)")
    exactly, in_floats = (model.solve(arithmetic=a).find("w").to_dict() for a in ("exact", "float"))
    # The beam cannot stretch, so what one roller sinks, the other rises.
    for found in (exactly, in_floats):
        assert "w(B) + w(A)" in [condition["what"] for condition in found["conditions"]]
        assert len(found["family"]) == 3
        for function in map(sp.sympify, found["family"]):
            size = abs(function.subs(X, 1234))
            assert abs(function.subs(X, 0) + function.subs(X, 4000)) <= 1e-9 * size
            assert function.diff(X).subs(X, 0) == 0


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
@pytest.mark.parametrize(("trial", "holds"), [("2*(3 - x)", True), ("2.001*(3 - x)", False)])
def test_a_distributed_couple_parts_the_slope_of_M_from_V(trial, holds, arithmetic):
    solution = cantilever(3, EI=7).load(member="AB", m=2).solve(arithmetic=arithmetic)
    conditions = solution.find(f"admissible(M = {trial})").to_dict()["conditions"]
    assert {c["what"]: c["holds"] for c in conditions} == {"M″": True, "M": True, "M′": holds}


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_a_trial_moment_has_to_jump_where_the_loads_do(arithmetic):
    model = chain(1, 3, 7, EI=7).support("A", "fixed").load(member="BC", at=1, Fy=-5, M=4)
    model.load(member="BC", qy=[0, -8])
    found = model.solve(arithmetic=arithmetic).find("admissible(M = 2*x^2 - x^3/3)").to_dict()
    rows = {(c["what"], c["place"]): c for c in found["conditions"]}
    failing = {key: sp.sympify(c["needed"]) for key, c in rows.items() if not c["holds"]}
    assert {key: float(needed) for key, needed in failing.items()} == pytest.approx(
        {("M″", "AB"): 0, ("ΔM", "3"): -4, ("ΔV", "3"): -5, ("V", "C"): 0}
    )
    assert rows["M″", "BC"]["holds"] and rows["M", "C"]["holds"]


def test_a_trial_moment_just_beside_a_hinge_in_floats():
    model = chain(0, 3000, 7000, EI=7).hinge("B").support("A", "fixed").support("C", "roller")
    solution = model.load(member=["AB", "BC"], qy=-2).solve(arithmetic="float")
    verdicts = [f"admissible(M = (x - {a})*(7000 - x))" for a in (3000, 3000.1)]
    assert [bool(solution.find(query).value) for query in verdicts] == [True, False]


def test_the_pole_of_a_cotangent():
    found = simple(4, EI=7).solve().find("admissible(w = x^2*cot(pi*x/3))").to_dict()
    assert [(c["place"], c["found"]) for c in found["conditions"]] == [("3", "infinite")]


def bent():
    return chain((0, 0), (3, 0), (3, 4), EI=7).support("A", "fixed")


def jointed():
    model = mohr.Model().node("A", 0, 0).node("B", 3, 0).support("A", "fixed")
    return model.member("AB", "A", "B", EI=7, release={"A": {"M": 2}})


def tripod():
    model = mohr.Model(kind="bar", EA=2).node("O", 1, 2, 3)
    for name, place in zip("ABC", [(0, 0, 0), (4, 0, 0), (0, 5, 0)], strict=True):
        model.node(name, *place).member(f"O{name}", "O", name).support(name, "pin")
    return model.load(node="O", Fz=-1)


def deepening():
    return cantilever(3, EI=7).load(member="AB", dT_diff=2, alpha=1, depth="1 + x")


def cable():
    model = fan(B=(1, 1)).node("A", -1, 1).support("A", "pin")
    return model.member("OA", "O", "A", kind="cable").values(EA=1, F=1)


def bowed():
    return propped(4, EI=7).load(member="AB", qy="-q")


@pytest.mark.parametrize(
    ("model", "query", "cause"),
    [
        (bent, "ritz(uy(B), 2)", "BC does not carry it on"),
        (jointed, "ritz(uy(B), 2)", "a spring or a slide"),
        (bowed, "admissible(w = abs(x - 1))", "without abs"),
        (bowed, "ritz(phi(B), x*(4 - x)*sin(x^2))", "cannot be integrated"),
        (lambda: cantilever(3, EI="exp(x)"), "ritz(uy(B), 2)", "no polynomial"),
        (deepening, "ritz(uy(B), 2)", "the depth varies"),
        (bowed, "2^solve(x, M(AB, x) = 0)", "several values"),
        (bowed, "solve(x, V(AB, x) = 9*q)", "from -3*q/2 to 5*q/2"),
        (tripod, "phix(OA, O)", "free to spin"),
        (tripod, "phix(O)", "no one value"),
        (lambda: fan(A=(-1, 1), B=(1, 1)), "phi(O)", "phi(OA, O) or phi(OB, O)"),
        (lambda: bowed().values(q=1).options(arithmetic="float"), "solve(q, Ry(A) = 1)", "exact"),
        (
            lambda: bowed().values(q=1).options(arithmetic="float"),
            "solve(x, M(AB, x) = c)",
            "a number for c",
        ),
        (cable, "solve(F, N(OA) = 1)", "sweep over F"),
    ],
)
def test_a_rare_question_that_is_refused(model, query, cause):
    with refused(cause):
        model().solve().find(query)


def test_what_castigliano_the_largest_and_the_totals_refuse():
    solution = simple(4, EI=7).load(member="AB", at=1, Fy=-2).solve()
    with refused("no displacement at one place"):
        solution.castigliano("Ry(A)")
    with refused("quantity", "Q"):
        solution.largest("Q", ["AB"])
    with refused("x is a symbol"):
        simple("x").load(member="AB", qy=-1).solve().largest("M", ["AB"])
    with refused("no single sum"):
        solution.find("uy(AB, x)").totals("member")


def test_an_extreme_in_open_symbols_on_an_arc_needs_one_shape():
    model = arc(("R", 0), ("-R", 0), "ccw").support("A", "fixed").load(node="B", Fx="P", Fy="F")
    with refused("depends on", "F", "P"):
        model.solve().find("max(M(AB))")
    # M = R (P sin t - F (1 + cos t))
    assert model.values(R=2, P=4, F=3).solve().find("max(M(AB))").number == pytest.approx(2 * 2)


def test_live_spans_are_compared_though_their_extremes_hold_roots():
    model = chain(0, "l", "2*l").support("A", "pin").support("B", "roller").support("C", "roller")
    model.load(member=["AB", "BC"], qy="-q", live=True)
    # The other span's load lifts this one, by a moment of q l²/16 over their support.
    assert_equal(model.solve().find("max(uy(AB))").value, "q*l**4/(16*9*sqrt(3)*EI)")


def test_a_place_in_decimals_keeps_the_scale_of_its_loads():
    model = propped("l").load(member="AB", train=[0], Fy="-P")
    factor, rest = model.solve().find("max(M(AB))").value.as_independent(*sp.symbols("P l"))
    assert (float(factor), str(rest)) == (pytest.approx(3 * (2 * sqrt(3) - 3) / 8), "P*l")


def test_a_sweep_keeps_the_sign_that_ones_own_symbol_declares():
    F = sp.Symbol("F", nonnegative=True)
    model = cantilever(2, EI=7).load(node="B", Fy=-F).find(R="RM(A)")
    found = model.sweep(pd.DataFrame({"F": [3, 0, -3]}))
    assert found["R"].to_numpy() == pytest.approx([6, 0, np.nan], nan_ok=True)
    assert "F is negative" in found["problem"][2]


@pytest.mark.parametrize("miss", [999, 1001])
def test_bettis_two_works_are_held_against_each_other(monkeypatch, miss):
    true = Betti._works

    def spoilt(self, own, other):
        factor = miss if own[0].case == "a" else 1000
        return [work._replace(value=work.value * factor) for work in true(self, own, other)]

    monkeypatch.setattr(Betti, "_works", spoilt)
    model = cantilever(3, EI=9).load(node="B", Fy=-4, case="a").load(node="B", M=-5, case="b")
    with refused("Betti's two works"):
        model.solve().find("betti(a, b)")


def test_one_formula_serves_all_rows_that_keep_its_conditions(monkeypatch):
    """Its divisor a - b may have either sign. Each further solve would cost time."""
    solves, true = [], sweeps.solve
    monkeypatch.setattr(sweeps, "solve", lambda structure: solves.append(1) or true(structure))
    model = fan(A=(-1, "-a"), B=(1, "b")).values(F=1, EA=1).find(H="Rx(A)")
    a = np.array([1, 3, 0.5, 6, 7])
    found = model.sweep(pd.DataFrame({"a": a, "b": 2}))
    assert found["H"].to_numpy() == pytest.approx(1 / (a - 2))
    assert len(solves) == 1


def test_the_zeros_of_a_curve_that_holds_a_quadrature():
    model = propped(3, EI="exp(x^2/9)").load(member="AB", qy=-2)
    lever = [quad(lambda x, n=n: (3 - x) ** n * np.exp(-(x**2) / 9), 0, 3)[0] for n in (3, 2)]
    found = model.solve().find("solve(x, M(AB, x) = 0)").value
    assert list(map(float, found)) == pytest.approx([3 - lever[0] / lever[1], 3])


@pytest.mark.parametrize("lift", [1e-10, -1e-10])
def test_rounding_neither_splits_a_double_zero_nor_lifts_it_off(lift):
    field = cantilever(5, EI=1).solve(arithmetic="float").find("Ry(A)")._answer.field
    piece = Piece(sp.S.Zero, sp.Float(5), -7 * (X - 2) ** 2 * (X - 4) + sp.Rational(lift))
    roots = Roots(field, [piece], "the place")
    roots.allow_for_rounding(0.0)
    assert list(map(float, roots.on(piece))) == pytest.approx([2, 4])


@pytest.mark.parametrize("length", [4000, 0.004])
@pytest.mark.parametrize("miss", [0, 1e-4, -1e-4])
def test_a_verdict_in_floats_sees_a_small_miss_at_any_scale(length, miss):
    solution = cantilever(length, EI=7).load(member="AB", qy=-3).solve(arithmetic="float")

    def failing(trial):
        trial = trial.replace("L", str(length)).replace("e", f"({miss:f})")
        conditions = solution.find(f"admissible({trial})").to_dict()["conditions"]
        return [condition["what"] for condition in conditions if not condition["holds"]]

    trials = {
        "M″": "M = -1.5*(1 + e)*(L - x)^2",
        "V": "M = -1.5*(L - x)^2 + e*L*(L - x)",
        "M": "M = -1.5*(L - x)^2 + e*L^2",
        "w′": "w = x^2 + e*L*x",
        "w": "w = x^2 + e*L^2",
    }
    for what, trial in trials.items():
        assert failing(trial) == ([what] if miss else [])


@pytest.mark.parametrize("length", [4000, 0.004])
def test_places_in_floats_tell_a_small_force_from_none_at_any_scale(length):
    model = chain(0, length, 2 * length, EI=7).support("A", "fixed").load(node="B", Fy=-3)
    idle = model.solve(arithmetic="float").find("solve(x, M(BC, x) = 0)").value
    assert (float(idle.start), float(idle.end)) == pytest.approx((0, length))
    solution = model.load(node="C", Fy=-3e-8).solve(arithmetic="float")
    assert float(solution.find("solve(x, M(BC, x) = 0)").value) == pytest.approx(length)


@pytest.mark.parametrize("length", [4000, 0.004])
def test_an_influence_line_in_floats_keeps_a_small_share_at_any_scale(length):
    model = cantilever(length, EI=length**3).support("B", spring={"uy": 3e-9})
    line = model.solve(arithmetic="float").influence_line("Ry(B)", M=length).formulas["AB"]
    # The tip would rise by M x (l - x/2)/EI, and the spring hardly holds it back.
    found = line.subs(dict.fromkeys(line.free_symbols, length / 2))
    assert float(found) * 1e9 == pytest.approx(-3 * 3 / 8)
