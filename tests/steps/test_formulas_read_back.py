"""Each formula of the JSON, with the earlier values put in, gives its own value."""

import pytest
import unkind_models
from helpers import cantilever
from readback import FALSE, UNREADABLE
from readback.steps import check_steps

import mohr


def faults(model):
    found = check_steps(model.solve().to_dict(steps=True)["steps"], {}, [])
    return [fault for fault in found if fault.kind in (FALSE, UNREADABLE)]


def test_a_stiffness_in_x_under_an_integral_over_an_angle():
    model = mohr.Model(E=3, I="1 + x").node("A", 2, 0).node("B", 0, 2).support("A", "fixed")
    model.member("AB", "A", "B", centre=[0, 0]).load(node="B", M=6)
    assert faults(model.find(w="phi(B)")) == []


@pytest.mark.parametrize("query", ["phi(AB, x)", "phi(B)"])
def test_a_stiffness_in_x_under_an_integral_that_may_end_at_x(query):
    assert faults(cantilever(2, E=3, I="1 + x").load(node="B", M=6).find(w=query)) == []


@pytest.mark.parametrize("name", ["nonlinear_members", "a_taper", "most_of_a_ring"])
def test_the_rarer_kinds_of_formula(name):
    assert faults(getattr(unkind_models, name)(1, 1)) == []
