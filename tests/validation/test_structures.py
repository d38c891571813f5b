"""Parabolic arches, joint springs, cables, gaps, prestress and arcs in space, by closed forms."""

import math

import pytest
import sympy as sp
from helpers import (
    arc,
    assert_equal,
    assert_finds,
    cantilever,
    chain,
    continuous,
    example,
    fan,
    refused,
    simple,
)

import mohr


def arch(support="pin", span="l", rise="f", **keys):
    model = chain(0, span, parabola={"rise": rise}, **keys)
    return model.support("A", support).support("B", support)


def test_a_two_hinged_arch_with_the_secant_law_has_table_rows():
    solution = arch(secant=True).load(member="AB", at="l/2", Fy="-P").solve()
    assert_finds(solution, "Rx(A)", "25*P*l/(128*f)")
    assert_finds(solution, "-uy(AB, l/2)", "P*l**3/(2048*EI)")
    assert {term.source for term in solution.delta(1, 0).terms} == {"table"}


def test_a_clamped_arch_and_a_tied_one():
    solution = arch("fixed", secant=True).load(member="AB", at="l/2", Fy="-P").solve()
    assert_finds(solution, "Rx(A)", "15*P*l/(64*f)")
    assert_finds(
        example("parabolic_arch").solve(), "H", "q*l**2/(16*f)/(1 + 15*EI/(8*f**2*EA))", 1e-12
    )


@pytest.mark.parametrize("secant", [True, False])
def test_the_parabola_is_the_line_of_thrust(secant):
    solution = arch(secant=secant).load(member="AB", qy="-q", per="projection").solve()
    assert_finds(solution, "Rx(A)", "q*l**2/(8*f)")
    assert_finds(solution, "N(AB, A)", "-q*l*sqrt(l**2 + 16*f**2)/(8*f)")


def test_a_three_hinged_arch_by_its_crown():
    model = chain((0, 0), (6, 3), (12, 0), parabola={"crown": [6, 3]}).hinge("B")
    solution = model.support("A", "pin").support("C", "pin").load(member="AB", at=3, Fy=-8).solve()
    assert_finds(solution, "M(AB, 3)", "6*3 - 4*9/4")


@pytest.mark.parametrize("arithmetic", ["exact", "float"])
def test_a_constant_section_against_quadrature(arithmetic):
    from scipy.integrate import quad

    def over_the_arch(function):
        return (
            2
            * quad(
                lambda x: function(x, 0.12 * x * (10 - x)) * math.hypot(1, 1.2 - 0.24 * x), 0, 5
            )[0]
        )

    solution = (
        arch(span=10, rise=3, EI=7).load(member="AB", at=5, Fy=-2).solve(arithmetic=arithmetic)
    )
    thrust = over_the_arch(lambda x, y: x * y) / over_the_arch(lambda x, y: y * y)
    assert solution.find("Rx(A)").number == pytest.approx(thrust, 1e-11)
    weight = arch(span=10, rise=3, EI=7).load(member="AB", qy=-1).solve(arithmetic=arithmetic)
    assert weight.find("Ry(A)").number == pytest.approx(over_the_arch(lambda x, y: 0.5), 1e-11)


def test_joint_springs():
    model = mohr.Model(EI="EI").node("A", 0, 0).node("B", "l", 0).support("A", "fixed")
    model.member("AB", "A", "B", release={"A": {"M": "k", "V": "c"}}).load(node="B", Fy="-F")
    assert_finds(model.solve(), "-uy(B)", "F*l**3/(3*EI) + F*l**2/k + F/c")
    assert_finds(model.solve(), "phi(AB, A) - phi(A)", "-F*l/k")


def test_a_cable_goes_slack_and_the_report_proves_it():
    model = mohr.Model(EA="EA").node("O", 0, 0).load(node="O", Fy="-F")
    for name, kind, y in (("A", "bar", 0), ("C", "cable", "3*a"), ("D", "cable", "-3*a")):
        model.node(name, "-4*a", y).member(f"O{name}", "O", name, kind=kind).support(name, "pin")
    solution = model.solve()
    assert_finds(solution, "N(OC)", "5*F/3")
    assert solution.to_dict()["acting"] == {"OC": True, "OD": False}
    assert "OD is slack" in str(solution)
    with refused("superposition"):
        solution.influence_line("N(OC)")


def gapped(load):
    model = cantilever(2, EI=8).node("C", 2, -1).support("C", "pin").load(node="B", Fy=load)
    return model.member("BC", "B", "C", kind="bar", EA="rigid", gap=1)


def test_a_gap_closes_only_past_its_load():
    assert_finds(gapped(-2).solve(), "-uy(B)", "2/3")
    assert_finds(gapped(-5).solve(), "N(BC)", "-2")
    with refused("BC", "[values]"):
        gapped("-F").solve()
    found = gapped("-F").values(F=5).solve().find("N(BC)").evaluate({"F": [2, 5, 7]})
    assert list(found) == pytest.approx([0, -2, -4])


def test_slack_cables_that_leave_a_mechanism():
    with refused("slack", "mechanism", kind=mohr.MechanismError):
        mohr.Model(kind="cable", EA=1).node("O", 0, 0).node("A", -1, -1).node("B", 1, -1).member(
            "OA", "O", "A"
        ).member("OB", "O", "B").support("A", "pin").support("B", "pin").load(
            node="O", Fy=-1
        ).solve()


def test_prestress():
    solution = simple().load(member="AB", prestress="P", eccentricity="4*e*x*(l - x)/l^2").solve()
    assert_finds(solution, "M(AB, l/2)", "-P*e")
    assert_finds(solution, "N(AB, l/3)", "-P")
    assert_finds(solution, "uy(AB, l/2)", "5*P*e*l**2/(48*EI)")
    straight = (
        continuous(["l", "l"]).load(member=["m0", "m1"], prestress="P", eccentricity="e").solve()
    )
    assert_finds(straight, "secondary(M(m0, n1))", "3*P*e/2")
    assert_finds(straight, "M(m0, n1)", "P*e/2")


def test_self_weight_poissons_ratio_and_the_sections_depth():
    section = {"shape": "rectangle", "b": "b", "h": "h"}
    model = cantilever(E="E", nu="1/4", section=section).load(member="AB", weight="w")
    assert_finds(model.solve(), "-uy(B)", "3*w*l**4/(2*E*h**2) + 3*w*l**2/(2*E)")
    model = cantilever(E="E", section=section).load(member="AB", dT_diff="T", alpha="c")
    assert_finds(model.solve(), "phi(B)", "c*T*l/h")
    hanger = (
        mohr.Model(kind="bar", E="E", A="S")
        .node("A", 0, "l")
        .node("B", 0, 0)
        .member("AB", "A", "B")
    )
    hanger.support("A", "pin").support("B", ["ux"]).load(member="AB", weight="w")
    assert_finds(hanger.solve(), "-uy(B)", "w*l**2/(2*E)")


def test_a_section_of_rectangles():
    def stiffnesses(parts):
        model = cantilever(1, E=1, G=1, section={"shape": "rectangles", "parts": parts})
        terms = model.load(node="B", Fy=1).solve().find("uy(B)").terms
        return {term.action: term.stiffness for term in terms}

    assert stiffnesses([[2, 1], [2, 2]]) == {"M": sp.Rational(9, 2), "V": 5}
    assert stiffnesses([[2, 6], [6, 2]])["M"] == 136  # 36 + 4 + 2 · 12 · 2²
    assert "The shear area" in str(example("prestressed_beam").solve())


def test_an_arc_in_any_plane_and_an_angle_on_it():
    model = mohr.Model(EI="EI", GIt="GIt").node("A", 0, "R", 0).node("B", "3*R/5", 0, "4*R/5")
    model.member("AB", "A", "B", centre=[0, 0, 0]).support("A", "fixed").load(node="B", Fy="F")
    assert_finds(model.solve(), "uy(B)", "F*R**3*(3*pi/4 - 2)/EI")
    quarter = (
        arc(("R", 0), (0, "R"), "ccw").support("A", "fixed").load(member="AB", at="60 deg", Fy="-F")
    )
    assert_equal(
        abs(quarter.solve().find("M(AB, 30°)").value).replace(sp.Abs, lambda v: v) ** 2,
        "(F*R*(sqrt(3) - 1)/2)**2",
    )


def test_loads_along_local_z():
    model = chain((0, 0, 0), ("l", 0, 0), GIt="GIt").support("A", "fixed")
    model.load(member="AB", qn_z="q").load(member="AB", dT_diff_z="T", depth_z="h", alpha="c")
    assert_finds(model.solve(), "uz(B)", "q*l**4/(8*EI) + c*T*l**2/(2*h)")


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (lambda: arch(rise=0), ["flat"]),
        (lambda: chain((0, 0), (0, 4), parabola={"rise": 1}), ["vertical"]),
        (lambda: chain(0, 4, parabola={"crown": [1, 1]}), ["crown"]),
        (lambda: chain(0, 4, centre=[2, 0]), ["neither way round"]),
        (lambda: simple(foundation=1), ["elastic foundation", "spring"]),
        (lambda: simple(mass=1), ["dynamics"]),
        (lambda: simple().options(buckling=True), ["buckling is no"]),
        (lambda: simple(nu=0.7, E=1, I=1), ["Poisson"]),
        (lambda: fan(A=(1, 1), B=(-1, 1)).load(member="OA", weight=1), ["area"]),
    ],
)
def test_refusals(model, words):
    with refused(*words):
        model().solve()
