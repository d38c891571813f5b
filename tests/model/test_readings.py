"""Angles in symbols, polynomials with units, and tendons."""

import math

import pytest
import sympy as sp
from helpers import arc, assert_finds, cantilever, continuous, refused, simple
from readback_run import METHODS, read_back


def hook(radius=2):
    """Under a unit force at the angle t from its clamp, the clamp's couple is r (cos t − 1)."""
    return arc((radius, 0), (0, radius), "ccw", EI=1).support("A", "fixed")


@pytest.mark.parametrize(
    ("at", "values"),
    [
        ("t*deg", {"t": 60}),
        ("t deg", {"t": 60}),
        ("t°", {"t": 60}),
        ("(90 - t)*deg", {"t": 30}),
        ("2*t*deg", {"t": 30}),
        ("t/2*deg", {"t": 120}),
        ("(15*n)*deg", {"n": 4}),
        ("t*deg + 10°", {"t": 50}),
        ("t*rad", {"t": "pi/3"}),
        ("t rad", {"t": "pi/3"}),
        ("t", {"t": "60 deg"}),
        ("R*60°", {"R": 2}),
        ("R*t*deg", {"R": 2, "t": 60}),
        ("R*t", {"R": 2, "t": "60 deg"}),
    ],
)
def test_sixty_degrees_on_an_arc(at, values):
    solution = hook().load(member="AB", at=at, Fy=-1).values(values).solve(arithmetic="float")
    assert solution.find("RM(A)").number == pytest.approx(-1)
    tipped = hook().load(node="B", Fy=-1).values(values).solve()
    assert tipped.find(f"M(AB, {at})").number == pytest.approx(1)  # r cos 60°


@pytest.mark.parametrize("at", ["r*60°", "r*t*deg", "60*r*deg", "t*deg"])
def test_the_radius_of_the_nodes_is_a_length(at):
    model = hook("r").load(member="AB", at=at, Fy=-1).values(r=3, t=60).find(M="RM(A)")
    solution = model.solve()
    assert solution.find("M").number == pytest.approx(-1.5)
    assert solution.cross_check()
    assert "RM(A)" in str(solution)


def test_an_angle_in_the_nodes_is_no_length():
    model = arc((2, 0), ("2*cos(t*deg)", "2*sin(t*deg)"), "ccw", EI=1).support("A", "fixed")
    model.load(member="AB", qn=1, span=[0, "t/2*deg"]).values(t=60)
    assert model.solve(arithmetic="float").find("Rx(A)").number == pytest.approx(1)  # q r sin 30°


def test_a_symbol_named_rad_stays_one():
    model = hook("rad").load(member="AB", at="pi/3*rad", Fy=-1)
    assert_finds(model.solve(), "RM(A)", "-rad/2")


def test_what_may_be_an_angle_or_a_length_is_refused():
    with refused("ambiguous", '"(15*n)*deg"', '"pi*n/12"'):
        hook().load(member="AB", at="n*15°", Fy=-1).values(n=4).solve()
    with refused("ambiguous"):
        hook().load(node="B", Fy=-1).solve().find("M(AB, R*30°)")
    with refused("t, which is an angle already"):
        hook().load(member="AB", at="t*deg", Fy=-1).values(t="60 deg").solve()
    with refused("t, which is an angle already"):
        hook().load(member="AB", at="t*deg", Fy=-1).solve().find("RM(A)").evaluate({"t": ["60°"]})
    with refused("adds an angle to a length"):
        hook("r").load(member="AB", at="r*30° + 10°", Fy=-1).solve()


@pytest.mark.parametrize(
    "load", [{"at": "t*deg", "Fy": 1}, {"at": "t*rad", "Fy": 1}, {"at": 1, "Fy": "t deg"}]
)
def test_a_symbolic_angle_is_nothing_else(load):
    with refused("is an angle"):
        simple(4).load(member="AB", **load).solve()


def test_a_stiffness_times_an_angle_is_a_couple():
    assert_finds(cantilever().load(node="B", M="k*t*deg").solve(), "RM(A)", "-k*t*pi/180")


def in_units(**keys):
    model = cantilever(10, **{"EI": 1} | keys).units(force="kN", length="m")
    return model.values(l="10 m", q="2 kN/m", F="2 kN")


@pytest.mark.parametrize(
    ("load", "resultant"),
    [
        ("0.16*x - 0.016*x^2", 8 / 3),
        ("0.016*x*(10 - x)", 8 / 3),
        ("2 kN/m * (1 - x/10)", 10),
        ("2 kN/m - 2 kN/m*x/10", 10),
        ("2000 N/m - 0.2*x", 10),
        ("0.2 kN/m^2 * (10 - x)", 10),
        ("q*(1 - x/l)", 10),
        ("q*(x/10)^2", 20 / 3),
        ("0.2 kN/m^2 * x*(1 - x/10)", 10 / 3),
        ("q*(1 - x/10)^2", 20 / 3),
    ],
)
def test_plain_numbers_in_a_polynomial(load, resultant):
    solution = in_units().load(member="AB", qy=load).solve()
    assert solution.find("-Ry(A)").number == pytest.approx(resultant)
    assert solution.find("M(AB, x)").unit == "kN m"


@pytest.mark.parametrize(
    "load",
    [
        "2 kN * (1 - x/10)",
        "2 kN/m * x",
        "2 kN/m + 3 kN*x/10",
        "2 kN/m^3 * x/10",
        "F*(1 - x/l)",
        "4*F*x*(l - x)/l^2",
        "2 kN*(1 - x/(10 m))",
    ],
)
def test_a_wrong_dimension_in_a_polynomial(load):
    with refused("dimension"):
        in_units().load(member="AB", qy=load).solve()


@pytest.mark.parametrize("stiffness", ["1000*exp(x/10)", "1000 kN*m^2 * exp(x/10)"])
def test_plain_numbers_in_a_stiffness(stiffness):
    turn = in_units(EI=stiffness).load(node="B", M=100).solve().find("phi(B)")
    assert turn.number == pytest.approx(1 - math.exp(-1))


def test_plain_numbers_in_an_eccentricity_and_a_depth():
    tendon = in_units().load(member="AB", prestress=10, eccentricity="300 mm*4*x*(10 - x)/100")
    assert tendon.solve().find("M(AB, 5)").number == pytest.approx(-3)
    warmed = in_units().load(member="AB", dT_diff=1, alpha=1, depth="50 cm*(1 + x/10)")
    assert warmed.solve().find("phi(B)").number == pytest.approx(20 * math.log(2))


def test_secondary_counts_the_tendon_alone():
    """Over two spans a parabolic tendon of sag f gives P f at the middle support."""
    load = {"prestress": 1000, "eccentricity": "0.012*x*(10 - x)", "qy": -10}
    solution = continuous([10, 10]).load(member=["m0", "m1"], **load).solve()
    assert solution.find("secondary(M(m0, n1))").value == 300


def test_an_eccentricity_from_first_to_last():
    model = simple().load(member="AB", prestress="P", eccentricity=["e", "f"], span=["l/2", "l"])
    assert_finds(model.solve(), "M(AB, 5*l/8)", "-P*(3*e + f)/4")
    assert_finds(model.solve(), "V(AB, 5*l/8)", "-2*P*(f - e)/l")
    whole = simple(8).load(member="AB", prestress=10, eccentricity=[0.1, 0.5]).solve()
    assert whole.find("M(AB, 2)").value == sp.Integer(-2)


@pytest.mark.parametrize("method", METHODS)
def test_the_steps_of_a_harped_tendon(method):
    model = cantilever(8, EI=310).support("B", "roller")
    model.load(member="AB", prestress=23, eccentricity=[-0.13, 0.57], span=[0, 3])
    model.load(member="AB", prestress=23, eccentricity=[0.57, 0.11], span=[3, 8])
    solution = model.find(M="secondary(M(AB, 2))", turn="phi(B)").solve()
    given = [8, 310, 23, 0.13, 0.57, 0.11, 3, 2]
    assert read_back(solution, [method], "en", {}, given).faults() == []
