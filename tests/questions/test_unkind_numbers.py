"""The questions on models with no two sizes alike, and what each of them refuses."""

from math import acos, atan2, inf, nan, pi, sqrt

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from helpers import arc, assert_equal, cantilever, chain, exact, fan, propped, refused, simple
from scipy.optimize import brentq

import mohr
from mohr.questions.ranges import Range, range_in_words

both_arithmetics = pytest.mark.parametrize("arithmetic", ["exact", "float"])
X = sp.Symbol("x")


def height(formula, x):
    return float(formula.subs(dict.fromkeys(formula.free_symbols, x)))


def numbers(value):
    return [float(each) for each in (value if isinstance(value, sp.Tuple) else [value])]


# Curves and extremes


@both_arithmetics
@pytest.mark.parametrize(("name", "k"), [("ux", 0), ("uy", 1), ("uz", 2), ("phix", 3), ("phiz", 5)])
def test_the_largest_motion_of_a_skew_cantilever(name, k, arithmetic):
    along, force, couple = np.array([2, 3, 6]) / 7, np.array([5, -3, 2]), np.array([-4, 1, 7])
    model = chain((1, 2, 3), (3, 5, 9), EI=110, EA=17, GAs=23, GIt=130).support("A", "fixed")
    keys = ["Fx", "Fy", "Fz", "Mx", "My", "Mz"]
    model.load(node="B", **dict(zip(keys, [*force, *couple], strict=True)))
    model.load(node="A", phiy=0.01)
    x = np.linspace(0, 7, 20_001)[:, None]
    pull, torque = along * (along @ force), along * (along @ couple)
    across, bending, base = force - pull, couple - torque, np.array([0, 0.01, 0])
    turns = base + torque * x / 130 + (bending * x + np.cross(along, force) * (7 - x / 2) * x) / 110
    shifts = (pull / 17 + across / 23 + np.cross(base, along)) * x
    shifts += (across * (21 - x) / 6 + np.cross(bending, along) / 2) * x**2 / 110
    curve = np.hstack([shifts, turns])[:, k]
    found = model.solve(arithmetic=arithmetic).largest(name, ["AB"])
    assert float(found.value) == pytest.approx(max(curve, key=abs))


@both_arithmetics
@pytest.mark.parametrize("query", ["max", "min"])
def test_the_extreme_among_many_pieces(query, arithmetic):
    model = simple(10, EI=7).load(member="AB", qy=-2).load(member="AB", at=1, Fy=-6)
    model.load(member="AB", at=2, M=30).load(member="AB", at=9, M=-5).load(member="AB", at=8, M=5)
    x = np.linspace(0, 10, 100_001)
    moments = 18.4 * x - x**2 - 6 * np.maximum(x - 1, 0) - 30 * (x >= 2) - 5 * ((x >= 8) & (x < 9))
    found = model.solve(arithmetic=arithmetic).find(f"{query}(M(AB))")
    assert found.number == pytest.approx(getattr(moments, query)(), abs=2e-3)


def test_of_equal_extremes_the_first_is_named():
    model = chain(0, 6, EI=7).support("A", "fixed").support("B", "fixed").load(member="AB", qy=-2)
    found = model.solve().largest("V", ["AB"])
    assert (found.position, found.value) == (0, 6)


def test_an_extreme_whose_sign_is_open_is_refused():
    for load in ("q - p", "p - q"):
        model = simple().load(member="AB", qy=load)
        with refused("depends on"):
            model.solve().find("max(M(AB))")
    assert_equal(model.solve(assume=["p < q"]).find("max(M(AB))").value, "(q - p)*l**2/8")


@pytest.mark.parametrize(("way", "query"), [("-", "min"), ("", "max"), ("-", "max(abs")])
def test_an_extreme_of_two_scales_that_tops_all_others(way, query):
    model = cantilever().load(member="AB", qy=f"{way}q").load(member="AB", at="l/3", Fy=f"{way}F")
    found = model.solve().find(f"{query}(M(AB))" + ")" * ("(" in query)).value
    assert_equal(found, "-" * (query == "min") + "(q*l**2/2 + F*l/3)")


def test_a_curve_in_floats_with_breaks_of_its_own():
    model = cantilever(6, EI=50).load(member="AB", dT_diff=20, alpha=1e-3, depth=0.4, span=[1, 3])
    curve = model.solve(arithmetic="float").find("uy(AB, x) - 2*uy(AB, 2)")
    expected = [0, 0.05 * 1.5**2 / 2, 0.1 + 0.1 * 2]
    assert [height(curve.value, x) + 0.05 for x in (0.5, 2.5, 5)] == pytest.approx(expected)


def test_a_curve_in_floats_on_a_sharp_taper():
    model = cantilever(3, EI="0.05 + x").load(node="B", M=2)
    curve = model.solve(arithmetic="float").find("phi(AB, x)")
    x = np.array([0.01, 0.2, 1.1, 2.9])
    assert [height(curve.value, each) for each in x] == pytest.approx(2 * np.log(1 + 20 * x))
    assert curve.terms == []


def test_a_curve_in_floats_keeps_its_small_high_powers():
    model = cantilever(4000, EI=5e12).load(member="AB", qy=[0, -3])
    found = sp.Poly(model.solve(arithmetic="float").find("uy(AB, x)").value)
    expected = np.array([1, 0, -10 * 4000**2, 20 * 4000**3, 0, 0]) * -3 / (120 * 4000 * 5e12)
    assert list(map(float, found.all_coeffs())) == pytest.approx(expected, 1e-7, 0)


@pytest.mark.parametrize(("x", "expected"), [(0, -12), (1, -9), (4, 0), (4.001, None)])
def test_a_curve_has_a_number_only_on_its_member(x, expected):
    model = cantilever(4, EI=7).load(node="B", Fy=-3).values(x=x)
    assert model.solve().find("M(AB, x)").number == expected


def test_the_terms_of_a_curve_say_which_piece_they_are_for():
    curve = simple(5, EI=7).load(member="AB", at=2, Fy=-3).solve().find("uy(AB, x)")
    notes = {term.note.split(";")[0] for term in curve.terms}
    assert notes == {"for x from 0 to 2", "for x from 2 to 5"}


@both_arithmetics
@pytest.mark.parametrize("load", [{"Fy": -3}, {"M": 3}])
def test_an_influence_line_that_is_zero_up_to_a_hinge(load, arithmetic):
    model = chain(0, 3000, 7000, EI=5e12).hinge("B").support("A", "fixed").support("C", "roller")
    line = model.solve(arithmetic=arithmetic).influence_line("M(BC, 1000)", **load)
    assert line.formulas["AB"] == 0
    expected = [3 * 500 * 0.75, 3 * 2000 * 0.25] if "Fy" in load else [-3 * 0.75, 3 * 0.25]
    assert [height(line.formulas["BC"], x) for x in (500, 2000)] == pytest.approx(expected)


# Places


@pytest.mark.parametrize(
    ("Fx", "Fy", "M"), [(3, 4, 1), (3, -4, 2), (0, 4, 5), (-3, 0, 2), (0, -4, 1)]
)
def test_the_zeros_of_a_moment_on_an_arc_have_closed_forms(Fx, Fy, M):
    model = (
        arc((2, 0), (0, -2), "ccw", EI=7).support("A", "fixed").load(node="B", Fx=Fx, Fy=Fy, M=M)
    )
    # At the angle t, the moment is M + 2 Fx + 2 Fx sin t - 2 Fy cos t.
    half = acos(-(M + 2 * Fx) / (2 * sqrt(Fx**2 + Fy**2)))
    angles = sorted((atan2(Fx, -Fy) + side * half) % (2 * pi) for side in (1, -1))
    found = model.solve().find("solve(x, M(AB, x) = 0)").value
    assert numbers(found) == pytest.approx([2 * t for t in angles if t <= 1.5 * pi])
    assert not found.has(sp.Float)


def test_a_zero_of_a_quadratic_that_crosses_once_needs_no_values():
    model = cantilever().load(member="AB", qy="-q").load(node="B", M="m")
    with refused("depends on"):
        model.solve().find("solve(x, M(AB, x) = 0)")
    found = model.solve(assume=["2*m < q*l^2"]).find("solve(x, M(AB, x) = 0)")
    assert_equal(found.value, "l - sqrt(2*m/q)")


def test_a_zero_without_a_closed_form_follows_the_length():
    model = propped().load(member="AB", qy="-q*x^3/l^3")
    # R = q l ∫ s³ s² (3 - s)/2 ds, and M = R (1 - s) - ∫ t³ (t - s) dt from s to 1.
    share = brentq(lambda s: (1 / 4 - 1 / 14) * (1 - s) - 1 / 5 + s / 4 - s**5 / 20, 0.01, 0.9)
    first, last = model.solve().find("solve(x, M(AB, x) = 0)").value
    assert (float(first / last), str(last)) == (pytest.approx(share), "l")


def test_the_refusal_of_a_place_gives_the_range_with_its_unit():
    solution = simple(4, EI=7).units(force="kN", length="m").load(member="AB", qy=-3).solve()
    with refused("nowhere 7 kN on AB", "from -6 kN to 6 kN"):
        solution.find("solve(x, V(AB, x) = 7)")
    with refused("it is 0 kN throughout"):
        solution.find("solve(x, N(AB, x) = 7)")


# The inverse question


def test_a_length_from_a_fifth_power():
    model = cantilever().load(member="AB", qy="-c*x")
    (root,) = model.solve().solve_for("l", "-uy(B)", equals="w")
    assert_equal(root, "(120*EI*w/(11*c))**(1/5)")
    with refused("no admissible value of l"):
        model.solve().solve_for("l", "uy(B)", equals="w")


def test_a_root_without_a_closed_form_needs_values():
    model = cantilever().load(member="AB", qy="-c*x").load(node="B", Fy="-F")
    with refused("no closed form", "[values]"):
        model.solve().solve_for("l", "-uy(B)", equals="w")
    (root,) = model.values(c=2, F=3, EI=7).solve().solve_for("l", "-uy(B)", equals=5)
    assert float(root) == pytest.approx(brentq(lambda l: 22 * l**5 / 120 + l**3 - 35, 0, 9))


def test_an_angle_is_sought_among_acute_ones():
    model = cantilever(2, EI=7).load(node="B", Fy="-10*sin(alpha)")
    assert numbers(*model.solve().solve_for("alpha", "Ry(A)", equals=3)) == pytest.approx(
        [np.arcsin(0.3)]
    )


def test_results_that_single_out_no_value():
    solution = simple(8, EI="EI").load(member="AB", at="a", M=16).solve()
    with refused("does not depend on EI"):
        solution.solve_for("EI", "Ry(A)", equals=2)
    with refused("every a with", "gives this value"):
        solution.solve_for("a", "M(AB, 3)", equals=6)


# Energy


@pytest.mark.parametrize(
    ("more", "query", "is_dummy"),
    [
        ({"node": "B", "M": "m"}, "-2*uy(AB, a)", False),
        ({"node": "B", "M": "m"}, "uy(AB, a/2)", True),
        ({"node": "B", "M": "m"}, "uy(AB, a) + phi(B)", True),
        ({"node": "B", "M": "P*a"}, "uy(AB, a)", True),
        ({"member": "AB", "qy": "P/a"}, "uy(AB, a)", True),
        ({"node": "A", "uy": "P/k"}, "uy(AB, a)", True),
    ],
)
def test_castigliano_takes_a_load_that_acts_nowhere_else(more, query, is_dummy):
    model = cantilever("2*a").load(member="AB", at="a", Fy="-3*P").load(**more)
    assert model.solve().castigliano(query).dummy == is_dummy


def test_least_work_with_two_redundants():
    model = chain(0, 6, EI=1).support("A", "fixed").support("B", ["uy", "phi"])
    model.load(member="AB", qy=-2).options(redundants=["Ry(B)", "RM(B)"])
    R, M = sp.symbols("X1 X2")
    energy = sp.integrate((R * X + M - X**2) ** 2 / 2, (X, 0, 6))
    assert sp.expand(model.solve().least_work().energy - energy) == 0


@pytest.mark.parametrize(
    ("law", "size"),
    [("N/3 + N^2/8", 0.9), ("N^3/5", -0.9), ("N/3 + N^3/8", -0.9), ("sinh(N/2)", 7), ("N^3", 0)],
)
@pytest.mark.parametrize("kind", ["spring", "bar"])
def test_the_energy_of_a_law_by_its_elongation(law, size, kind):
    keys = {"elongation" if kind == "spring" else "strain": law}
    model = mohr.Model().node("A", 1, 0).node("B", 4, 0).member("AB", "A", "B", kind=kind, **keys)
    model.support("A", "pin").support("B", "roller")
    stretch = exact(law.replace("^", "**").replace("sinh(N/2)", "(exp(N/2) - exp(-N/2))/2"))
    stretch *= 3 if kind == "bar" else 1
    N = sp.Symbol("N")
    force = brentq(lambda f: float(stretch.subs(N, f)) - size, *sorted([0, 9 * np.sign(size) or 1]))
    energy = force * size - float(sp.integrate(stretch, (N, 0, force)))
    assert model.solve().find(f"U(AB, {size})").number == pytest.approx(energy)


def test_holding_forces_with_springs_and_a_misfit():
    model = mohr.Model().node("A", 1, 2).node("B", 4, 2).node("C", 4, 9).support("C", "pin")
    model.member("AB", "A", "B", kind="bar", EA=30).member("BC", "B", "C", kind="spring", k=7)
    model.support("A", hold=["uy"], spring={"ux": 11}).load(member="AB", misfit=0.5)
    a, u, v = sp.symbols("a u v")
    energy = 11 * a**2 + 10 * (sp.sqrt((3 + u - a) ** 2 + v**2) - 3.5) ** 2
    energy = (energy + 7 * (sp.sqrt(u**2 + (7 - v) ** 2) - 7) ** 2) / 2
    found = model.holding_forces({"A": (-0.4, 0), "B": (0.6, 3)})
    point = {a: -0.4, u: 0.6, v: 3}
    expected = [float(each.subs(point)) for each in (energy, *map(energy.diff, (a, u, v)))]
    values = [found.energy, found.forces["A"][0], *found.forces["B"]]
    assert list(map(float, values)) == pytest.approx(expected)


def pair(**keys):
    model = mohr.Model().node("A", 0, 0).node("B", 3, 0).support("A", "pin")
    return model.member("AB", "A", "B", **keys).support("B", "roller")


@pytest.mark.parametrize(
    ("model", "moved", "cause"),
    [
        (pair(kind="cable", EA=2), (1, 0), "not for cables"),
        (pair(EI=2, EA=2), (1, 0), "linear bars and springs"),
        (pair(kind="bar", EA="2 + x"), (1, 0), "constant EA"),
        (pair(kind="spring", elongation="N^3"), (1, 0), "linear bars and springs"),
        (pair(kind="bar", EA=2), (1, 1), "B is held in uy"),
        (pair(kind="bar", EA=2), (-3, 0), "no length"),
        (pair(kind="bar", EA=2).load(node="B", Fx=1), (1, 0), "without other loads"),
    ],
)
def test_holding_forces_that_are_refused(model, moved, cause):
    with refused(cause):
        model.holding_forces({"B": moved})


# Other refusals and notes


def warmed():
    model = cantilever(4, EI=7).load(member="AB", qy=-2, case="dead")
    return model.load(member="AB", dT=3, alpha=1, case="sun").load(node="B", Fy=1, case="dead")


def hanging():
    model = pair(kind="cable", EA=2).load(node="B", Fx=1, case="dead")
    return model.load(node="B", Fx=2, case="wind")


def tensioned():
    return propped(4, EI=7).load(member="AB", prestress=5, eccentricity=0.1)


@pytest.mark.parametrize(
    ("model", "query", "cause"),
    [
        (warmed, "betti(dead, sun)", "is for forces"),
        (warmed, "secondary(M(AB, 1))", "add a tendon"),
        (tensioned, "secondary(phi(B))", "such as M(AB, B)"),
        (warmed, "influence(U())", "no influence line"),
        (warmed, "coefficients(uy(B), Ry(A))", "no influence coefficient"),
        (warmed, "U(AB, 1)", "no spring"),
        (warmed, "uy(B)/Rx(A)", "has no value"),
        (warmed, "ritz(Ry(A), 2)", "gives a displacement"),
        (warmed, "ritz(uy(B), 9)", "from 1 to 8"),
        (warmed, "ritz(uy(B), x^2, 3*x^2)", "mix of the other"),
        (warmed, "ritz(uy(B), x^2, exp(x) - 1 - x)", "cannot be integrated"),
        (warmed, "ritz(ux(B), x)", "has no EA"),
        (hanging, "case(ux(B), wind)", "needs superposition"),
        (hanging, "betti(dead, wind)", "needs superposition"),
        (hanging, "influence(ux(B))", "no influence line"),
        (hanging, "coefficients(ux(B))", "no influence coefficient"),
        (hanging, "admissible(u = x)", "linear structures"),
        (lambda: pair(kind="bar", EA=2), "admissible(M = x)", "is no beam"),
        (lambda: pair(kind="spring", elongation="atan(N)"), "U(AB, 2)", "no force gives"),
        (lambda: pair(kind="spring", elongation="N + c*N^3"), "U(AB, 2)", "give [values]"),
    ],
)
def test_a_question_that_is_refused(model, query, cause):
    with refused(cause):
        model().solve().find(query)


@pytest.mark.parametrize(
    ("query", "by", "cause"),
    [
        ("U()", "case", "not linear"),
        ("max(M(AB))", "member", "no sum of rows"),
        ("uy(B) + Ry(A)", "member", "no share by member"),
        ("uy(B)", "node", "grouping"),
    ],
)
def test_shares_that_are_refused(query, by, cause):
    with refused(cause):
        warmed().solve().find(query).totals(by)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("N(AB, 1)", 0),
        ("M(AB, 1)", 4.5),
        ("2*M(AB, 0.5)", 10.5),
        ("M(AB, 3)", 1.5),
        ("V(AB, 3)", -1.5),
    ],
)
def test_the_secondary_force_before_on_and_after_a_tendon(query, expected):
    # The prop takes back the sag of P e = 8 between 1 and 3: R 4³/3 = 8 · 2 · 2.
    model = propped(4, EI=7).load(member="AB", prestress=40, eccentricity=0.2, span=[1, 3])
    assert model.solve().find(f"secondary({query})").number == expected


@pytest.mark.parametrize(
    ("ends", "words", "data"),
    [
        ((-2, 3), "anything from -2 m to 3 m", [-2, 3]),
        ((-2, inf), "-2 m or more", [-2, None]),
        ((-inf, 3), "3 m or less", [None, 3]),
        ((nan, nan), "other values too", []),
    ],
)
def test_a_range_of_play_in_words_and_as_data(ends, words, data):
    assert range_in_words("w", ends, "m").endswith(f"{words}.")
    assert Range(*ends).as_data() == data


def test_a_sweep_refuses_each_row_for_its_own_cause():
    model = fan(A=("-a*cos(alpha)", "a*sin(alpha)"), B=("b", 0)).values(F=1, EA=1)
    model.options(assume=["a <= b"]).find(N="N(OA)")
    rows = pd.DataFrame({"alpha": [0.5, 2, 0.7, 0.7, 1.2], "a": [1, 1, 3, 2, 1], "b": 2})
    found = model.sweep(rows)
    assert found["N"].to_numpy() == pytest.approx(
        1 / np.sin([0.5, nan, nan, 0.7, 1.2]), nan_ok=True
    )
    assert "no acute angle" in found["problem"][1]
    assert "a <= b" in found["problem"][2]


def test_a_cell_holds_neither_two_places_nor_one_off_the_member():
    model = propped("l", EI=7).load(member="AB", qy=-2)
    found = model.copy().find(x0="solve(x, M(AB, x) = 0)").sweep(pd.DataFrame({"l": [4]}))
    assert "several values" in found["problem"][0]
    found = model.find(V="V(AB, x)").sweep(pd.DataFrame({"l": 4, "x": [5, 0, -1, 4, 4.5]}))
    assert found["V"].to_numpy() == pytest.approx([nan, 5, nan, -3, nan], nan_ok=True)
    assert ["off the member" in text for text in found["problem"]] == [1, 0, 1, 0, 1]
