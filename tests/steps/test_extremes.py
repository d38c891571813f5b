"""The working of an extreme reaches the value that a closed form gives."""

from math import cos, pi

import pytest
from helpers import chain, simple
from scipy.integrate import quad

import mohr


def last_step(model, query):
    solution = model.find(top=query).solve()
    assert "top" in str(solution)
    steps = solution.to_dict(steps=True)["steps"]
    return next(step["number"] for step in steps if step["name"] == "top")


def test_a_train_on_the_chord_of_a_truss():
    model = mohr.Model(kind="bar", EA=1).node("A", 0, 0).node("B", 4, 0).node("C", 8, 0)
    model.node("D", 4, 3).support("A", "pin").support("C", "roller")
    for name in ("AB", "BC", "AD", "DC", "BD"):
        model.member(name, *name)
    model.load(member=["AB", "BC"], train=[0], Fy=-50)
    assert last_step(model, "min(N(AD))") == pytest.approx(-25 * 5 / 3)


def test_a_train_on_a_semicircle():
    model = mohr.Model(EI=1).node("A", -5, 0).node("C", 0, 5).node("B", 5, 0)
    model.member("AC", "A", "C", centre=[0, 0]).member("CB", "C", "B", centre=[0, 0])
    model.support("A", "pin").support("B", "pin").load(member=["AC", "CB"], train=[0, 2], Fy=-20)
    # A force at the angle φ from the crown gives a thrust of F cos² φ/π.
    assert last_step(model, "max(Rx(A))") == pytest.approx(2 * 20 * cos(1 / 5) ** 2 / pi)


def test_a_cut_between_an_axle_and_a_fixed_load():
    model = simple(8).load(member="AB", train=[0, 2], Fy=-20).load(member="AB", at=8, Fy=-12)
    assert last_step(model, "min(V(AB))") == pytest.approx(-20 - 20 * 6 / 8)


def test_an_extreme_of_zero_in_floats():
    model = chain(0, 6, 8, EI=9000).support("A", "fixed").support("C", "roller")
    model.load(member=["AB", "BC"], train=[0, 2], Fy=-20).options(arithmetic="float")
    assert last_step(model, "min(M(BC))") == pytest.approx(0, abs=1e-12)


def test_a_peak_in_the_very_middle_of_a_curve_with_roots():
    model = mohr.Model(EI=1).node("A", 0, 0).node("B", 10, 0)
    model.member("AB", "A", "B", parabola={"rise": 2.5}).load(member="AB", qy=-4)
    model.support("A", "pin").support("B", "roller")
    # The integral of 4 x ds over the left half, by quadrature.
    crown = quad(lambda x: 4 * x * (1 + (1 - x / 5) ** 2) ** 0.5, 0, 5)[0]
    assert last_step(model, "max(M(AB))") == pytest.approx(crown)


def test_a_tendon_whose_moment_the_supports_take():
    model = chain(0, 10, EI=9000).support("A", "fixed").support("B", "fixed")
    model.load(member="AB", prestress=500, eccentricity=0.1)
    assert last_step(model, "secondary(M(AB, 5))") == pytest.approx(50)
