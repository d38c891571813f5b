"""Reading a state at awkward places, the choice of arithmetic, and what spoils a mirror."""

import numpy as np
import pytest
import sympy as sp
from helpers import assert_finds, cantilever, chain, fan, propped, refused, simple

import mohr
from mohr.analysis import solving
from mohr.analysis.one_sided import guess


def test_a_force_that_steps_once_needs_a_position():
    with refused("N varies along AB"):
        simple(4).load(member="AB", at=1, Fx=3).solve().find("N(AB)")


def test_either_side_of_a_jump():
    solved = simple(9).load(member="AB", at=3, Fy=-6).solve()._solved
    element, place = solved.statics.elements["AB"], 3 * solved.field.one
    assert [solved.response.final.inside(element, "V", place, side) for side in (-1, 1)] == [4, -2]


def test_a_force_along_a_member_times_the_position():
    assert_finds(cantilever().load(node="B", Fy="F").solve(), "x*M(AB, x)", "F*x*(l - x)")


@pytest.mark.parametrize(("name", "label"), [(2, "M(a, node 2)"), ("l", "M(a, node l)")])
def test_a_node_that_could_be_a_distance_is_called_a_node(name, label):
    model = mohr.Model(EI=3).node("A", 0, 0).node(name, "l", 0).node("C", "2*l", 0)
    model.member("a", "A", name).member("b", name, "C")
    model.support("A", "pin").support(name, "roller").support("C", "roller")
    [redundant] = model.solve()._solved.method.primary.redundants
    assert redundant.label in (label, label.replace("a,", "b,"))


@pytest.mark.parametrize(
    ("values", "options", "arithmetic"),
    [
        ({"q": 1, "EI": 1}, {}, "float"),
        ({"q": 1}, {}, "exact"),
        ({"q": 1, "EI": 1}, {"arithmetic": "exact"}, "exact"),
    ],
)
def test_floats_take_over_only_with_all_values(monkeypatch, values, options, arithmetic):
    monkeypatch.setattr(solving, "MOST_REDUNDANTS", 1)
    model = propped(4).load(member="AB", qy="-q").values(**values)
    assert model.solve(**options).arithmetic == arithmetic


def test_one_long_redundant_is_enough_for_floats(monkeypatch):
    monkeypatch.setattr(solving, "MOST_DIGITS", 10)
    model = propped(1, EI=1).load(member="AB", qy=-1)
    assert model.solve().arithmetic == "exact"
    model.node("far", 9, 9).node("top", 9, 10).member("post", "far", "top").support("far", "fixed")
    model.support("top", ["ux"]).load(member="post", qx="1/3^40")
    assert model.solve().arithmetic == "float"


def mirrors_of(model):
    return [mirror.axis for mirror in model.solve()._solved.method.primary.mirrors]


def test_a_box_has_two_mirrors():
    model = chain(0, (0, 3), (5, 3), (5, 0), EI=3).member("DA", "D", "A")
    assert mirrors_of(model.support("A", "pin").support("D", "roller")) == [0, 1]


def test_one_self_stress_without_an_image_spoils_a_mirror():
    model = chain(0, 4, 8, EI=3).support("A", "pin").support("B", "roller")
    assert mirrors_of(model.copy().support("C", "roller")) == [0]
    assert mirrors_of(model.support("C", "fixed")) == []


@pytest.mark.parametrize(("rise", "mirrors"), [(1, [0]), (-1, []), (2, [])])
def test_arches_mirror_each_other_by_their_rise(rise, mirrors):
    model = mohr.Model(EI=3).node("A", 0, 0).node("B", 4, 0).node("C", 8, 0)
    model.member("AB", "A", "B", parabola={"rise": 1})
    model.member("BC", "B", "C", parabola={"rise": rise})
    assert mirrors_of(model.support("A", "pin").support("C", "pin")) == mirrors


def test_a_stiffness_in_open_symbols_is_taken_to_be_positive_at_its_ends():
    solution = cantilever(1, EI="a - 5*b*x").load(node="B", M=1).solve()
    field = solution._solved.field
    assert field.sign(field.lift(sp.sympify("a - 5*b"))) == 1


@pytest.mark.parametrize("size", [1e-20, 1e20])
def test_a_guess_takes_rounding_for_zero_in_any_units(size):
    """The second part's grip and its rates are rounding beside the first one's."""
    rates = size * np.array([[1.0, -1e-14], [-1e-14, 1.0]])
    tableau = guess._Tableau(size * np.array([-3.0, -1e-13]), rates, 0.0)
    assert [tableau.is_redundant(part) for part in (0, 1)] == [True, True]
    tableau.settle()
    assert tableau.is_idle.tolist() == [True, False]
    assert tableau.values[0] == pytest.approx(3)
    tableau = guess._Tableau(size * np.array([-3.0, 0.0]), size * np.eye(2), 0.0)
    tableau.rates[1, 1] *= 1e-14
    assert not tableau.is_redundant(1)


def test_a_nonlinear_member_is_guessed_by_its_secant():
    model = mohr.Model().node("A", 0, 0).node("B", 4, 0).support("A", "pin")
    model.member("AB", "A", "B", kind="cable", strain="(N + 2*N^2)/12")
    assert guess._linear(model._structure).members["AB"].stiffness == {"N": 4}


def test_a_nonlinear_cable_is_guessed_to_be_determinate():
    model = fan(load=-5, A=(-3, 4), B=(3, 4)).node("C", 0, 4).support("C", "pin")
    model.member("OC", "O", "C", kind="cable", strain="N^2").values(EA=7)
    [idle] = guess.guess_idle(model._structure, {"EA": 7})
    assert idle.name == "OC"
