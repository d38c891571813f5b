"""The inverse question on formulas whose roots are known: every admissible one, and no other."""

import numpy as np
import pytest
import sympy as sp
from helpers import assert_equal, cantilever, chain, fan, refused, simple

import mohr
from mohr.questions import inverse
from mohr.questions.inverse import _is_negative


def pulled(force, length=3, **values):
    """N(AB) is the force. A symbol in it is a load's, which may be negative."""
    return cantilever(length, EI=7).load(node="B", Fx=force).values(**values).solve()


def shaped(force, **values):
    """The same, but a is a length too, and so positive."""
    return pulled(force, "a", **values)


def assert_roots(found, *expected):
    assert len(found) == len(expected)
    for root, wanted in zip(found, expected, strict=True):
        assert not root.has(sp.Float)
        assert_equal(root, wanted)


@pytest.mark.parametrize(
    ("force", "target", "roots"),
    [
        ("3*a^2 - 12*a", -9, [1, 3]),
        ("a^2 + a", 6, [2]),
        ("3*a^5", "7*b", ["(7*b/3)**(1/5)"]),
        ("3*a^6", "7*b", ["(7*b/3)**(1/6)"]),
        ("(a - 2)*(a^5 + b*a + 1)", 0, [2]),
        ("(2 - a)*(-a^5 - b*a - 1)", 0, [2]),
        ("(a - b)/(a + b)", "1/2", ["3*b"]),
        ("(a - 2)^2", 0, [2]),
        ("(a - 10^9)*(a - 10^(-9))", 0, ["10**-9", "10**9"]),
        ("(a^2 - 2*10^18)*(a^2 - 3*10^(-18))", 0, ["sqrt(3)/10**9", "sqrt(2)*10**9"]),
        ("(a - 2)*(a - 2.000001)", 0, [2, "2.000001"]),
        ("(a - 1/3)*(a - 9)*(a - 10)", 0, ["1/3", 9, 10]),
    ],
)
def test_the_roots_of_a_length(force, target, roots):
    assert_roots(shaped(force).solve_for("a", "N(AB)", equals=target), *roots)


@pytest.mark.parametrize("scale", ["10^(-12)", "10^12"])
@pytest.mark.parametrize(
    ("force", "target", "root"),
    [("a^5 + 2*a^2 - a", 3, [1, 0, 0, 2, -1, -3]), ("a^5 - a - 1", 0, [1, 0, 0, 0, -1, -1])],
)
def test_a_root_without_a_formula_is_a_decimal_at_any_scale(force, target, root, scale):
    (found,) = shaped(f"{scale}*({force})").solve_for("a", "N(AB)", equals=f"{target}*{scale}")
    assert float(found) == pytest.approx(max(np.roots(root), key=lambda z: z.real).real)


@pytest.mark.parametrize("force", ["a^5 - b*a - 1", "a^5 + b*a^2 - 1", "exp(a) - b - 1"])
def test_a_root_without_a_formula_names_the_values_that_it_lacks(force):
    with refused("a has no closed form here; give [values] for b"):
        shaped(force).solve_for("a", "N(AB)", equals=0)
    (found,) = shaped(f"c*({force})", b=2).solve_for("a", "N(AB)", equals=0)
    assert abs(sp.sympify(force.replace("^", "**")).subs({"a": found, "b": 2})) < 1e-12


@pytest.mark.parametrize(
    ("query", "target", "roots"), [("N(AB)", -4, [-2]), ("N(AB)", 0, [0]), ("U()", "6/5", [-1, 1])]
)
def test_a_load_may_be_negative_or_nothing(query, target, roots):
    model = cantilever(3, EI=7, EA=5).load(node="B", Fx="2*P")
    assert_roots(model.solve().solve_for("P", query, equals=target), *roots)


@pytest.mark.parametrize(
    ("law", "target", "roots"),
    [
        ("N^5", "-7", ["-7**(1/5)"]),
        ("N^5", "7", ["7**(1/5)"]),
        ("N^6", "7", ["-7**(1/6)", "7**(1/6)"]),
        ("N*abs(N)", "-7", ["-sqrt(7)"]),
        ("N*abs(N)", "7", ["sqrt(7)"]),
        ("N + 3*abs(N)", "8", [-4, 2]),
    ],
)
def test_both_signs_of_a_load_on_a_nonlinear_spring(law, target, roots):
    model = chain(0, 3, kind="spring", elongation=law).support("A", "pin").support("B", "roller")
    found = model.load(node="B", Fx="P").solve().solve_for("P", "ux(B)", equals=target)
    assert list(map(float, found)) == pytest.approx([float(sp.sympify(root)) for root in roots])
    assert not any(root.has(sp.Float) for root in found if root > 0)


def test_an_angle_is_acute_though_its_formula_has_roots_beyond():
    solution = pulled("sin(t)*(1 + t/10^6)")
    assert list(map(float, solution.solve_for("t", "N(AB)", equals=0.999))) == pytest.approx(
        [np.arcsin(0.999)], abs=1e-3
    )
    with refused("no admissible value of t"):
        pulled("cos(t)").solve_for("t", "N(AB)", equals=-0.01)


def two_loads():
    model = simple(10, EI=7).load(member="AB", at="a", Fy=-5).load(member="AB", at=7, Fy=-2)
    return model.values(a=1)


@pytest.mark.parametrize(
    ("target", "roots"), [(8.4, [2, 7]), ("2.4 + 12", [4]), (3, ["1/5", "97/10"])]
)
def test_a_load_is_sought_on_each_side_of_each_place(target, roots):
    """Its ordinate at 4 is 0.6 a before that place, and 0.4 (10 - a) after it."""
    assert_roots(two_loads().solve().solve_for("a", "M(AB, 4)", equals=target), *roots)


def test_a_root_off_the_member_is_none():
    with refused("no admissible value of a"):
        two_loads().solve().solve_for("a", "Ry(B)", equals=7)


def test_a_whole_range_of_values_is_named_by_its_bounds():
    model = cantilever(10, EI=7).load(member="AB", at="a", Fy=-5).values(a=6)
    with refused("every a with", "4 - a > 0", "gives this value"):
        model.solve().solve_for("a", "M(AB, 4)", equals=0)
    with refused("does not depend on a"):
        model.solve().solve_for("a", "Ry(A)", equals=5)


def test_too_many_orders_are_refused(monkeypatch):
    monkeypatch.setattr(inverse, "MOST_CASES", 2)
    with refused("more than 2 orders", kind=mohr.LimitError):
        two_loads().solve().solve_for("a", "uy(AB, 4)", equals=-1)


def test_a_root_at_which_the_structure_is_a_mechanism_is_none():
    """Rx(A) = 1/(a - 2) has a pole where the bars are in line."""
    solution = fan(-1, A=(-1, "-a"), B=(1, 2)).values(EA=1, a=5).solve()
    assert_roots(solution.solve_for("a", "Rx(A)", equals="1/3"), 5)
    assert_roots(solution.solve_for("a", "Rx(A)", equals=-1), 1)
    with refused("no admissible value"):
        solution.solve_for("a", "Rx(A)", equals=0)


def test_a_root_where_the_formula_is_nothing_over_nothing():
    """A taper with equal ends is a plain bar."""
    model = chain(0, 4, kind="bar", EA="5 + (a - 5)*x/4").support("A", "pin").support("B", "roller")
    found = model.load(node="B", Fx=3).values(a=2).solve().solve_for("a", "ux(B)", equals="12/5")
    assert_roots(found, 5)


@pytest.mark.parametrize("scale", ["10^(-15)", "10^15"])
@pytest.mark.parametrize("miss", ["1.000001", "0.999999"])
def test_an_edge_that_misses_a_little_is_no_root_at_any_scale(scale, miss):
    model = simple(10, EI=7).load(member="AB", at="a", Fy=f"5*{scale}").values(a=1)
    question = "a", "M(AB, 4)"
    if miss > "1":
        with refused("no admissible value"):
            model.solve().solve_for(*question, equals=f"-12*{miss}*{scale}")
    else:
        found = model.solve().solve_for(*question, equals=f"-12*{miss}*{scale}")
        assert_roots(found, f"4*{miss}", f"10 - 6*{miss}")


def test_a_root_in_other_symbols_lists_the_needs_that_are_not_proved():
    solution = simple().load(member="AB", at="a", Fy="-P").solve()
    assert_roots(solution.solve_for("a", "Ry(B)", equals="P/3"), "l/3")
    with pytest.warns(mohr.MohrWarning, match=r"a = F\*l/P is admissible only while [^,]*≥ 0$"):
        assert_roots(solution.solve_for("a", "Ry(B)", equals="F"), "F*l/P")


def test_roots_in_other_symbols_are_told_apart_by_their_formulas():
    solution = shaped("(a - b)*(a - 2*b)*(a - 3)")
    assert set(map(str, solution.solve_for("a", "N(AB)", equals=0))) == {"b", "2*b", "3"}
    assert len(shaped("(a - b)*(a - c)", b=2, c=2).solve_for("a", "N(AB)", equals=0)) == 1


def test_a_root_that_is_real_for_some_values_only():
    with pytest.warns(mohr.MohrWarning, match=r"only while (c - 90\*b|-90\*b \+ c) ≥ 0$"):
        found = shaped("a^2 + 90*b").solve_for("a", "N(AB)", equals="c")
    assert [sp.expand(root**2) for root in found] == [sp.sympify("c - 90*b")]


@pytest.mark.parametrize("scale", [sp.Rational(1, 10**9), sp.Integer(10**9)])
@pytest.mark.parametrize(("gap", "is_negative"), [(10**-14, False), (10**-10, True), (-1, False)])
def test_a_need_is_negative_only_by_more_than_rounding(gap, is_negative, scale):
    point = {"a": 3 * scale, "b": 3 * scale * (1 + sp.Rational(gap))}
    assert _is_negative(sp.sympify("a - b"), point) == is_negative


@pytest.mark.parametrize(("power", "ways"), [(5, [1]), (6, [-1, 1]), (9, [1]), (10, [-1, 1])])
def test_a_high_power_of_a_load_has_a_formula_for_each_sign(power, ways):
    model = chain(0, 3, kind="spring", elongation=f"N^{power}").support("A", "pin")
    solution = model.support("B", "roller").load(node="B", Fx="P").solve()
    found = solution.solve_for("P", "ux(B)", equals="3*b")
    assert_roots(found, *(f"{way}*(3*b)**(1/{power})" for way in ways))


def test_a_second_high_power_leaves_no_formula():
    with refused("a has no closed form here"):
        shaped("a^5 - b*a^4 - 1").solve_for("a", "N(AB)", equals=0)


@pytest.mark.parametrize(("tip", "root"), [("2*a", "5/2"), ("a/3 + 1", 12), ("9 - 2*a", 2)])
def test_an_edge_is_found_whatever_its_slope(tip, root):
    model = chain(0, 4, kind="bar", EA=f"5 + ({tip} - 5)*x/4").support("A", "pin")
    solution = model.support("B", "roller").load(node="B", Fx=3).values(a=1).solve()
    assert_roots(solution.solve_for("a", "ux(B)", equals="12/5"), root)


def test_a_root_on_the_end_of_its_member_needs_no_warning():
    solution = simple().load(member="AB", at="a", Fy="-P").solve()
    assert_roots(solution.solve_for("a", "Ry(B)", equals="P"), "l")


def test_nodes_that_the_values_line_up_stay_so_while_a_load_is_sought():
    """With a kink the rigid members would carry the load as an arch, and not move."""
    model = chain((0, "a"), (2, "b"), (4, "a"), EI=1).support("A", "pin").support("C", "pin")
    solution = model.load(node="B", Fy="-P").values(a=3, b=3).solve()
    assert_roots(solution.solve_for("P", "uy(B)", equals=8), -6)


def test_a_load_whose_sign_matters_is_tried_negative_among_other_conditions():
    model = chain(0, "l", kind="spring", elongation="N*abs(N)").support("A", "pin")
    model.support("B", "roller").load(node="B", Fx="P").node("C", "l + c", 0)
    model.member("BC", "B", "C").support("C", "roller")
    assert_roots(model.solve(assume=["c < l"]).solve_for("P", "ux(B)", equals=-9), -3)


def test_a_root_that_folds_the_beam_back_is_none():
    model = chain(0, 4, "a", EI=7).support("A", "fixed").load(node="C", Fy=-2).values(a=9)
    assert_roots(model.solve().solve_for("a", "RM(A)", equals=12), 6)
    with refused("no admissible value"):
        model.solve().solve_for("a", "RM(A)", equals=6)


def test_an_order_that_the_unknown_does_not_touch_is_still_asked_for():
    model = simple(10, EI=7).load(member="AB", at="b", Fy="-P")
    with refused("the order of", kind=mohr.OrderError):
        model.solve().solve_for("P", "M(AB, 4)", equals=3)
