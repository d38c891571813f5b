"""Curves, extremes, the energy theorems, influence lines and the inverse question."""

import pytest
import sympy as sp
from helpers import (
    arc,
    assert_equal,
    assert_finds,
    cantilever,
    chain,
    continuous,
    exact,
    example,
    propped,
    refused,
    simple,
)

import mohr

x = sp.Symbol("x")


def test_a_piecewise_elastic_curve():
    result = simple().load(member="AB", at="a", Fy="-P").solve().find("-uy(AB, x)")
    left, right = result.pieces
    assert (left.start, left.end, right.end) == (0, exact("a"), exact("l"))
    assert_equal(left.value, "P*(l - a)*x*(l**2 - (l - a)**2 - x**2)/(6*EI*l)")
    assert_equal(right.value, "P*a*(l - x)*(l**2 - a**2 - (l - x)**2)/(6*EI*l)")
    assert isinstance(result.value, sp.Piecewise)
    assert result.cross_check()


def test_the_curve_in_floats():
    solution = propped(6, EI=1000).load(member="AB", qy=-2).solve(arithmetic="float")
    curve = solution.find("-uy(AB, x)")
    expected = 2 * 2.5**2 * (3 * 36 - 5 * 6 * 2.5 + 2 * 2.5**2) / 48_000
    assert float(curve.value.subs(x, 2.5)) == pytest.approx(expected, rel=1e-9)
    assert curve.cross_check()
    hook = arc((0, 2), (2, 0), EI=5).support("B", "fixed").load(node="A", M=3)
    turn = hook.solve(arithmetic="float").find("phi(AB, x)").value
    assert float(turn.subs(x, 1)) == pytest.approx(3 * (float(sp.pi) - 1) / 5, rel=1e-8)


@pytest.mark.parametrize(
    ("model", "quantity", "position", "value"),
    [
        (simple().load(node="B", M="M0"), "uy", "l/sqrt(3)", "-M0*l**2/(9*sqrt(3)*EI)"),
        (simple().load(member="AB", qy=[0, "-q"]), "M", "l/sqrt(3)", "q*l**2/(9*sqrt(3))"),
        (simple().load(member="AB", at="a", Fy="-P"), "M", "a", "P*a*(l - a)/l"),
        (propped().load(member="AB", qy="-q"), "M", "0", "-q*l**2/8"),
        (
            propped().load(member="AB", qy="-q"),
            "uy",
            "l*(15 - sqrt(33))/16",
            "-q*l**4*(39 + 55*sqrt(33))/(65536*EI)",
        ),
    ],
)
def test_extremes(model, quantity, position, value):
    found = model.solve().largest(quantity)
    assert_equal(found.position, position)
    assert_equal(found.value, value)
    assert found.cross_check()


def test_extremes_without_a_closed_form_or_a_fixed_place():
    found = simple().load(member="AB", qy=[0, "-q"]).solve().largest("uy")
    assert_equal(found.position, "l*sqrt(1 - sqrt(8/15))", 1e-13)
    with refused("depends on", "[values]"):
        simple().load(member="AB", at="a", Fy="-P").solve().largest("uy")


def test_energy_equals_work_and_shows_each_share():
    solution = cantilever(GAs="GAs").load(member="AB", qy="-q").solve()
    assert_equal(solution.work(), "q**2*l**5/(40*EI) + q**2*l**3/(6*GAs)")
    assert solution.find("U()").totals("action").loc["V", "contribution"] == exact(
        "q**2*l**3/(6*GAs)"
    )
    numbers = cantilever(2, EI=8, GAs=18).load(node="B", Fy=-1).solve()
    assert numbers.find("uy(B)").totals("action").loc["V", "share"] == pytest.approx(0.25)
    with refused("loads alone"):
        example("imposed_strains").solve().work()


def test_castigliano_with_a_real_and_a_dummy_load(corrupt_table):
    model = cantilever().load(node="B", Fy="-F")
    real, dummy = (model.solve().castigliano(query) for query in ("uy(B)", "phi(B)"))
    assert (real.dummy, real.load, real.value) == (False, exact("F"), exact("-F*l**3/(3*EI)"))
    assert (dummy.dummy, dummy.value) == (True, exact("-F*l**2/(2*EI)"))
    for found in (real, dummy):
        (row,) = found.table().itertuples()
        assert sp.expand(sp.diff(row.force, found.load) - row.derivative) == 0
        assert found.cross_check()
    corrupt_table("triangle", "triangle", "s*i*k/2")
    again = model.solve().castigliano("uy(B)")
    assert again.value == real.value
    assert not again.cross_check()


def test_least_work():
    found = propped().load(member="AB", qy="-q").solve(redundants=["Ry(B)"]).least_work()
    assert_equal(found.energy, "(X1**2*l**3/3 - X1*q*l**4/4 + q**2*l**5/20)/(2*EI)")
    assert sp.solve(found.equations[0], found.unknowns[0]) == found.values == [exact("3*q*l/8")]
    assert found.cross_check()


def test_influence_coefficients_are_reciprocal():
    matrix = propped().solve().influence_coefficients(["uy(AB, l/2)", "phi(B)"])
    assert matrix.iloc[0, 0] == exact("7*l**3/(768*EI)")
    assert matrix.iloc[0, 1] == matrix.iloc[1, 0] == exact("-l**2/(32*EI)")


def test_influence_lines():
    line = continuous(["l", "l"]).solve().influence_line("M(m0, n1)")
    assert_equal(line.formulas["m0"], "-x*(l**2 - x**2)/(4*l**2)")
    assert line.at("m1", "l/2") == exact("-3*l/32")
    assert line.cross_check()
    hinged = chain(0, "a", "a + b").hinge("B").support("A", "fixed").support("C", "roller").solve()
    assert_equal(hinged.influence_line("RM(A)").formulas["BC"], "a*(b - x)/b")
    shear = simple().solve().influence_line("V(AB, a)").table()
    assert [sp.expand(value) for value in shear["value"]] == [exact("-x/l"), exact("1 - x/l")]
    assert_equal(
        cantilever().solve().influence_line("-uy(B)").formulas["AB"], "x**2*(3*l - x)/(6*EI)"
    )
    chord = example("truss").solve().influence_line("N(CB)", ["AC", "CB"])
    assert chord.formulas["AC"] == exact("x/(2*a)")
    assert chord.cross_check()


def test_the_inverse_question():
    model = simple().node("C", "l + a", 0).member("BC", "B", "C")
    solution = model.load(member="AB", qy="-q").load(node="C", Fy="-P").solve()
    (force,) = solution.solve_for("P", "uy(C)")
    assert_equal(force, "q*l**3/(8*a*(a + l))")
    tip = cantilever().load(node="B", Fy="-F").solve()
    assert_equal(tip.solve_for("l", "-uy(B)", "d")[0], "(3*EI*d/F)**(1/3)")
    both = cantilever(EI=1).load(node="B", Fy=-3).load(member="AB", qy=-8).solve()
    assert [float(root) for root in both.solve_for("l", "-uy(B)", 5)] == pytest.approx([1.2961533])
    with refused("does not depend on q"):
        tip.solve_for("q", "uy(B)")
    with refused("no admissible value of EI"):
        tip.solve_for("EI", "uy(B)", "d")


def test_finite_displacements():
    model = mohr.Model(kind="spring").node("A", 0, 400).node("B", 700, 400).node("C", 400, 0)
    model.member("AC", "A", "C", k=2).member("BC", "B", "C", k=3).support("A", "pin")
    held = model.support("B", "pin").holding_forces({"C": (30, -40)})
    assert held.numbers["C"] == pytest.approx((43.8, -112.4), abs=0.05)
    assert held.cross_check()
    with refused("A is held in ux"):
        model.holding_forces({"A": (1, 0)})
    with refused("linear bars and springs"):
        cantilever().holding_forces({"B": (0, 1)})


def test_a_string_stretched_sideways():
    model = chain("-a", 0, "a", kind="bar", EA="EA").support("A", "pin").support("C", "pin")
    forces = model.holding_forces({"B": (0, "v")}).forces["B"]
    assert_equal(forces[1], "2*EA*v*(1/a - 1/sqrt(a**2 + v**2))")


def test_force_diagrams_as_functions():
    assert_finds(simple().load(member="AB", qy="-q").solve(), "V(AB, x)", "q*(l/2 - x)")


def test_a_break_that_does_not_touch_a_curve_leaves_one_formula():
    model = cantilever(EA="EA").load(node="B", Fy="-F").load(member="AB", at="a", Fx="P")
    result = model.solve().find("-uy(AB, x)")
    assert_equal(result.value, "F*x**2*(3*l - x)/(6*EI)")
    assert_equal(sum(term.contribution for term in result.terms), result.value)
