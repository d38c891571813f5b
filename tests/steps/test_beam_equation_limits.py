"""The beam equation holds in any unit of length, and refuses the redundants that it cannot part."""

import pytest
from helpers import chain, propped, refused, simple
from workings import Working


@pytest.mark.parametrize("length", [1e-8, 1e-5, 1, 1e6])
def test_the_constants_of_a_tiny_beam_in_floats_are_not_taken_for_noise(length):
    model = simple(length, EI=3).load(member="AB", at=length / 4, Fy=-2)
    working = Working(model.find(w=f"uy(AB, {length / 2})"), "float", method="beam-equation")
    assert working.number("w") / length**3 == pytest.approx(-11 * 2 / (768 * 3))


@pytest.mark.parametrize(("length", "redundant"), [(1e-13, "RM(A)"), (1e13, "Ry(B)")])
def test_a_redundant_is_not_taken_for_noise_beside_forces_of_another_unit(length, redundant):
    model = propped(length, EI=3).load(member="AB", qy=-8).options(redundants=[redundant])
    expected = length**2 if redundant == "RM(A)" else 3 * length
    found = Working(model, "float", method="beam-equation").number("X1")
    assert found / expected == pytest.approx(1)


@pytest.mark.parametrize("keys", [{"EA": 9}, {}])
def test_a_redundant_that_bends_must_not_stretch_what_another_stretches(keys):
    model = chain(0, 3, 7, EI=5, **keys).support("A", "fixed").support("B", "roller")
    model.support("C", ["ux"]).load(member="AB", qy=-8).load(node="B", Fx=7)
    with refused("beam-equation", "mix forces along the beam"):
        Working(model.options(redundants=["Ry(B)", "Rx(C) - Ry(B)"]), method="beam-equation")
    working = Working(model.options(redundants=["Rx(C)", "Ry(B)"]), method="beam-equation")
    assert working.numbers("X1", "X2") == [-3, 9]
