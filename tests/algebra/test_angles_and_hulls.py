"""Angles are recognised from their sines, and hulls enclose their polynomials."""

import math

import pytest
import sympy as sp
from helpers import assert_equal

from mohr.algebra.calculus.functions import Polynomial
from mohr.algebra.exact import bounding
from mohr.algebra.exact.factors import factors_of
from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Symbols, X
from mohr.common import limits

ALPHA, BETA, A = sp.symbols("alpha beta a")


def with_angles():
    return ExactField(Symbols(angles=frozenset({"alpha", "beta"})))


@pytest.mark.parametrize(
    "angle",
    [
        *(ALPHA, 2 * ALPHA, 2 * sp.pi - ALPHA, 2 * sp.pi - 2 * ALPHA, sp.pi + ALPHA),
        *(ALPHA + BETA, sp.pi + ALPHA - BETA, 2 * ALPHA + BETA, 2 * sp.pi - ALPHA - 2 * BETA),
        *(sp.pi / 4 + ALPHA, 3 * sp.pi / 2 + BETA, sp.S.Zero, sp.pi, 7 * sp.pi / 4),
    ],
)
def test_an_angle_is_found_again_from_its_sine_and_cosine(angle):
    field = with_angles()
    found = field.angle(*field.sincos(field.lift(angle)))
    assert sp.expand(field.tidy(found) - angle) == 0


@pytest.mark.parametrize("fifths", range(-4, 11))
def test_multiples_of_an_angle_share_their_acute_sines(fifths):
    field = ExactField(Symbols())
    angle = sp.pi * fifths / 5
    for found, right in zip(field.sincos(field.lift(angle)), (sp.sin, sp.cos), strict=True):
        value = float(right(angle))
        assert float(field.tidy(found)) == pytest.approx(value, abs=1e-14)
        assert field.sign(found) == sp.sign(right(angle))
    sines = [g.expression for g in field.ring.generators if isinstance(g.expression, sp.sin)]
    assert all(0 < float(sine.args[0]) <= math.pi / 4 for sine in sines)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_sine_of_an_unknown_angle_has_no_sign(sign):
    field = with_angles()
    sine, cosine = field.sincos(field.lift(sign * A**2))
    assert (field.sign(sine), field.sign(cosine)) == (None, None)
    assert field.tidy(sine) == sign * sp.sin(A**2)


def test_a_half_angle_keeps_its_own_sine():
    field = with_angles()
    assert field.tidy(field.lift(sp.sin(ALPHA / 2))) == sp.sin(ALPHA / 2)


def test_a_high_multiple_of_either_sign_is_not_multiplied_out():
    field = with_angles()
    for multiple in (40, -40):
        sine, _ = field.sincos(field.lift(multiple * ALPHA))
        assert field.tidy(sine) == sp.sin(multiple * ALPHA)


def test_an_arctangent_is_positive_and_holds_whatever_the_values():
    field = ExactField(Symbols({"a": sp.Rational(1, 2)}))
    assert field.sign(field.lift(sp.atan(A)), use_values=False) == 1
    angle = field.tidy(field.lift(sp.acos((A - 1) / (A + 1))))
    assert not field.facts
    assert float(angle.subs(A, 3)) == pytest.approx(math.pi / 3)


def test_pi_and_e_are_positive():
    field = with_angles()
    for constant in (sp.pi, sp.E):
        assert field.sign(field.lift(constant * A + A**2 * constant**3)) == 1
        assert field.ring.generators[field.ring.index[constant]].positive


@pytest.mark.parametrize("extreme", [sp.Max, sp.Min])
def test_the_larger_and_the_lesser_of_two(extreme):
    field = ExactField(Symbols({"a": sp.Integer(3)}))
    for pair in ((A, 2), (A, 4)):
        found = field.tidy(field.lift(extreme(*pair)))
        assert found == (A if extreme(3, pair[1]) == 3 else pair[1])


def test_the_guard_is_on_unless_it_is_lifted():
    assert ExactField(Symbols()).ring.most_terms == limits.POLYNOMIAL_TERMS
    assert ExactField(Symbols(), guard=False).ring.most_terms == math.inf


def test_a_factor_whose_coefficients_are_sums():
    field = with_angles()
    a = field.lift(A)
    [(factor, power)] = factors_of(field, Polynomial([a + 2, field.zero, a * a + 3]))
    assert power == 1
    assert_equal(field.tidy(factor.coefficients[0] / factor.coefficients[2]), "(a + 2)/(a**2 + 3)")


def test_the_halves_of_a_hull_are_the_hulls_of_the_halves():
    field = with_angles()
    function = Polynomial([field.one * c for c in (3, -7, 2, 5)])
    half = field.one / 2
    halves = bounding._halves(bounding._bernstein(field, function))
    for hull, start in zip(halves, (field.zero, half), strict=True):
        assert hull == bounding._bernstein(field, function.on(start, half))
        assert hull[-1] == function.at(start + half)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_bound_without_a_sign_holds_both_ways(sign):
    field = with_angles()
    size, ends = field.lift(A), (sp.S.Zero, sp.Integer(3))
    assert bounding.bounded_by(field, size, *ends, sign * A * X * (2 - X) / 3)
    assert not bounding.bounded_by(field, size, *ends, sign * A * X * (3 - X))


def test_a_bound_that_is_touched_between_round_places():
    """a - a (3 x - 1)² (x + 1) touches a at x = 1/3, where no halving ever cuts."""
    field = with_angles()
    formula = A - A * (3 * X - 1) ** 2 * (X + 1)
    assert bounding.bounded_by(field, field.lift(A), sp.S.Zero, sp.S.One, formula, sign=1)
    assert not bounding.bounded_by(field, field.lift(A), sp.S.Zero, sp.S.One, formula + A / 999, 1)
