"""The parts of numeric work that a slower route stands behind, each against its own rule."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp
from flint import fmpq
from helpers import refused

from mohr.algebra.calculus import quadrature
from mohr.algebra.calculus.functions import Polynomial, Wave
from mohr.algebra.calculus.integrals import over_stiffness
from mohr.algebra.calculus.sloped import sloped
from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Symbols, X
from mohr.algebra.linear.square import square_solver
from mohr.algebra.numeric import integral, plan, zeros
from mohr.algebra.numeric.arrays import on_arrays
from mohr.algebra.numeric.columns import Columns
from mohr.algebra.numeric.evaluate import NoValueError, precisely, real
from mohr.algebra.numeric.field import FloatField
from mohr.algebra.numeric.standins import conditions, stand_ins

A, B, T = sp.symbols("a b t")
FLOATS = FloatField(Symbols())


def test_an_array_keeps_its_shape():
    grid = np.arange(1.0, 7.0).reshape(2, 3)
    assert on_arrays(A**2, {"a": grid}).tolist() == [[1, 4, 9], [16, 25, 36]]


def test_a_row_beside_a_part_without_a_value_has_none():
    assert np.isnan(on_arrays(A + 1 / (B - 2), {"a": [1.0, 2.0], "b": 2.0})).all()


def test_a_sum_is_no_surer_than_its_worst_term():
    def error(formula):
        return plan.Plan(formula, Columns({"a": [2.0], "b": [3.0]}))._node(formula).error

    assert error(A**16 + B) > error(A**16) > error(B)


def test_an_integral_between_limits_that_vary_by_row():
    formula = sp.Integral(T**2 * A, (T, B, 2 * B))
    found, doubtful = plan.Plan(formula, Columns({"a": [3.0, 6.0], "b": [2.0, 1.0]})).run(10)
    assert (found.tolist(), doubtful) == (pytest.approx([56, 14]), [])


@pytest.mark.parametrize("sign", [1, -1])
def test_a_number_past_the_floats_is_called_large_or_small(sign):
    for power, word in ((400, "large"), (-400, "small")):
        with refused(f"too {word}"):
            real(sign * sp.Integer(10) ** power, {})


@pytest.mark.parametrize("sign", [1, -1])
def test_a_jump_has_no_limit(sign):
    with pytest.raises(NoValueError):
        precisely(sign * (sp.Abs(A - 1) / (A - 1) + 3), {"a": 1.0})


def test_the_root_of_a_zero_in_disguise():
    assert real(sp.sqrt(sp.sin(A) ** 2 + sp.cos(A) ** 2 - 1) + 2, {"a": 1.0}) == 2


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("size", [sp.Rational(1, 10**30), sp.Integer(10**30)])
def test_an_integral_lies_within_its_own_error(sign, size):
    """The peak is too sharp for either rule until the stretch is halved."""
    formula = sp.Integral(sign * size / (1 + 10**4 * (T - 7) ** 2), (T, 5, 8))
    value, error = integral.integral_and_error(formula, {})
    with mpmath.workdps(60):
        right = sign * (mpmath.atan(100) + mpmath.atan(200)) / 100 * size.p / size.q
        off = abs(mpmath.mpf(int(value.p)) / int(value.q) - right)
        assert off <= 100 * float(error) < 1e-18 * abs(right)


@pytest.mark.parametrize("pole", [-T, T - 1])
def test_an_integral_over_a_pole_at_an_end_is_refused(monkeypatch, pole):
    monkeypatch.setattr(integral, "_HALVINGS", 1)  # it gives up sooner
    with pytest.raises(NoValueError, match="does not converge"):
        integral.integral_and_error(sp.Integral(1 / pole, (T, 0, 1)), {})


@pytest.mark.parametrize("sign", [1, -1])
def test_two_rules_vouch_for_a_smooth_integrand_only(sign):
    local = Polynomial([sign * 2.0, sign * 3.0])
    mean = quadrature._mean_if_smooth(FLOATS, local, X / 100, 2.0, 5.0)
    assert mean == pytest.approx(100 * sign)  # (2 + 3 t)/(2 + 3 t)
    assert quadrature._mean_if_smooth(FLOATS, local, X + sp.Rational(1, 1000), 0.0, 5.0) is None


def test_floats_integrate_a_wave_over_a_kink():
    wave = Wave([((0, 1, True), 3.0)], 2.0, FLOATS)
    found = quadrature.float_quadrature(FLOATS, wave, 1 + sp.Abs(X - 3), 2.0, 5.0)
    right = mpmath.quad(lambda x: 3 * mpmath.sin(x / 2) / (1 + abs(x - 3)), [2, 3, 5])
    assert found == pytest.approx(float(right), rel=1e-12)


@pytest.mark.parametrize("distances", [quadrature._NEAR_IN_FLOATS, quadrature._NEAR_EXACTLY])
@pytest.mark.parametrize(("power", "converges"), [(-0.5, True), (-1, False), (-2, False)])
def test_convergence_is_judged_at_both_ends(distances, power, converges):
    for integrand in (lambda t: 50 + t**power, lambda t: -((1 - t) ** power) / 7):
        assert quadrature._converges(integrand, distances) is converges


def test_an_exact_integral_that_diverges_is_refused():
    field = ExactField(Symbols())
    with refused("diverges"):
        quadrature.exact_quadrature(
            field, Polynomial([field.one]), sp.sin(X), field.zero, field.one
        )


def test_terms_that_diverge_apart_converge_together():
    """(1 - x)/sin(1 - x) is finite at 1, though neither of its terms is."""
    field = ExactField(Symbols())
    one = field.one
    function = Polynomial([one, -one])
    found = quadrature.exact_quadrature(field, function, sp.sin(1 - X), field.zero, one)
    right = mpmath.quad(lambda x: x / mpmath.sin(x), [0, 1])
    assert float(field.tidy(found)) == pytest.approx(float(right))


def test_an_integral_stays_open_while_one_symbol_lacks_a_value():
    field = ExactField(Symbols({"a": sp.Integer(2)}))
    found = field.tidy(quadrature.mean_of(field, sp.sin(A * T + B), T))
    assert found.free_symbols == {A, B}


def test_quadrature_on_one_side_of_a_kink_is_reported():
    field = ExactField(Symbols())
    law = 2 + sp.sin(sp.Abs(X - 1) + X - 1)  # constant up to 1
    found = over_stiffness(field, Polynomial([field.one]), law, field.zero, 2 * field.one)
    assert found.by_quadrature


@pytest.mark.parametrize("powers", [(3, 0), (2, 0), (-1, 1), (-1, 2), (1, 1), (-2, 0), (-3, 0)])
def test_along_a_parabola(powers):
    """The slope runs from 1 down to -2."""
    field = ExactField(Symbols())
    one = field.one
    function = sloped([(powers, Polynomial([2 * one]))], Polynomial([4 * one, -3 * one]), field)

    def height(x):
        return 2 * mpmath.hypot(1, 4 - 3 * x) ** powers[0] * mpmath.asinh(4 - 3 * x) ** powers[1]

    assert float(field.tidy(function.at(2 * one))) == pytest.approx(float(height(2)))
    found = field.tidy(function.between(one, 2 * one))
    assert float(found) == pytest.approx(float(mpmath.quad(height, [1, 2])))
    assert isinstance(function, Polynomial) is (powers == (2, 0))
    assert found.has(sp.Float) is (powers == (-3, 0))


def test_mirrored_ends_of_a_parabola_share_one_logarithm():
    field = ExactField(Symbols())
    one = field.one
    length = sloped([((1, 0), Polynomial([one]))], Polynomial([2 * one, -2 * one]), field)
    [logarithm] = field.tidy(length.between(field.zero, 2 * one)).atoms(sp.log)
    assert float(logarithm) == pytest.approx(math.asinh(2))


@pytest.mark.parametrize("right", [1, A])
def test_a_large_full_matrix_is_solved_exactly(right):
    """The identity plus a matrix of ones has the eigenvalue n + 1 for a vector of ones."""
    field = ExactField(Symbols())
    rows = range(45)
    columns = [{i: fmpq(1 + (i == k)) for i in rows} for k in rows]
    found = square_solver(field, columns)(dict.fromkeys(rows, field.lift(sp.S(right))))
    assert [field.tidy(found[i]) for i in rows] == [sp.S(right) / 46] * 45


def test_stand_ins_keep_angles_acute_and_needs_by_their_margin():
    field = ExactField(Symbols(angles=frozenset({"b"})))
    [acute] = conditions(field)
    assert acute.subs(B, sp.pi / 2) == 0
    for seed in range(5):
        point = stand_ins(["c"], [acute, B - 5 * A, 1000 * A - 1], {}, seed)
        assert 0.0015 <= point["a"] <= point["b"] / 7.5
        assert point["b"] <= math.pi / 3
        assert abs(math.log(point["c"])) <= 0.25


def test_stand_ins_meet_all_of_some_narrow_needs():
    point = stand_ins([], [A - 100 * B, 101 * B - A, B - 1], {})
    assert 100 < 100 * point["b"] < point["a"] < 101 * point["b"]


@pytest.mark.parametrize("size", [sp.Rational(1, 10**9), sp.Integer(10**9)])
def test_the_roots_of_a_ratio_are_told_apart_at_any_size(size):
    near = size * (1 + sp.Rational(1, 10**9))
    formula = (
        (X - size) * (X - near) * ((X - 2 * size) ** 2 + (size / 10**4) ** 2) / (X + size) ** 2
    )
    found = zeros.zeros(formula, X, 0, math.inf, {})
    assert found == pytest.approx([float(size), float(near)], rel=1e-14, abs=0)


def test_a_sum_of_fractions_has_the_roots_of_its_numerator():
    near = sp.Rational(1, 10**6)
    formula = 1 / (X - 1) ** 2 - 1 / near**2
    found = zeros.zeros(formula, X, -math.inf, math.inf, {})
    assert found == pytest.approx([1 - 1e-6, 1 + 1e-6], rel=1e-15)


@pytest.mark.parametrize(
    ("low", "high", "expected"),
    [(-math.inf, math.inf, [-3, 0.5]), (-math.inf, -1, [-3]), (-math.inf, 2, [-3, 0.5])],
)
def test_a_search_without_a_lower_end(low, high, expected):
    formula = sp.atan(X + 3) * sp.atan(2 * X - 1)
    assert zeros.zeros(formula, X, low, high, {}) == pytest.approx(expected)
