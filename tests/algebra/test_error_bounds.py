"""Floats come with bounds on their errors that are safe and not idle. mpmath has the truth."""

import math

import mpmath as mp
import numpy as np
import pytest
import sympy as sp
from flint import acb, arb, ctx, fmpq
from helpers import exact, refused

from mohr.algebra.field import Symbols, X
from mohr.algebra.number import plus
from mohr.algebra.numeric import plan
from mohr.algebra.numeric.arrays import on_arrays, right_digits, signs_on_arrays
from mohr.algebra.numeric.columns import Columns
from mohr.algebra.numeric.evaluate import NoValueError, ball, precisely, real, refined
from mohr.algebra.numeric.field import FloatField
from mohr.algebra.numeric.integral import integral_and_error
from mohr.algebra.numeric.standins import _margin, _shortfall, stand_ins
from mohr.errors import LimitError

T = sp.Symbol("t")
NEAR_ONE = [1 - 10.0**-n for n in (2, 5, 9, 13)] + [0.3]
FUNCTIONS = ("sin", "cos", "tan", "cot", "asin", "acos", "atan", "sinh", "cosh", "exp", "log")


def formula(text):
    return sp.sympify(text, rational=True)


def truth(expression, places):
    function = sp.lambdify(X, expression, "mpmath")
    with mp.workdps(80):
        return [float(function(mp.mpf(repr(x)))) for x in places]


def doubtful(expression, places, digits=13):
    return plan.Plan(expression, Columns({"x": places})).run(digits)[1]


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("x", [0.3, -0.8])
def test_a_function_magnifies_errors_by_its_condition_number(name, x):
    x = abs(x) if name == "log" else x
    function, value = plan._FUNCTIONS[name], getattr(mp, name)
    assert function.value(x) == pytest.approx(float(value(x)))
    condition = float(abs(x * mp.diff(value, x) / value(x)))
    if name == "cosh":  # its value is taken as a bound on its slope
        condition /= math.tanh(abs(x))
    assert function.magnification(x, function.value(x)) == pytest.approx(condition)


@pytest.mark.parametrize(
    "text",
    [
        *("(1 - x)**3/(2 + x)", "1/(x - 1)", "sqrt(1 - x)", "(1 - x)**(2/3)", "(1 - x)**x"),
        *("Abs(x - 1)", "Abs(x - 3) - 2", "Max(x - 1, -x)", "Min(1 - x, x)", "Min(x, 5) - 1"),
        *("log(x)", "acos(x)", "sin(pi*x)", "cos(pi*x/2)", "exp(x) - exp(1)", "log(x/3) + log(3)"),
        *("sqrt(1 - x) + 3*(1 - x)**2", "(x - 1)*x/1000 + 1/10**17", "-x*(x - 1)*(x - 2)"),
        "Abs(x - 1) + 1/10**17",
        "exp(1/(10**9*(1 - x) + 1)) + x",
        "Piecewise((1 - x, x > 1/2), (3*x, True))",
        "Piecewise((3*x, x < 1/2), (1 - x, True))",
        "Piecewise((5, x < 1/2), (7, x < 999/1000), (x, True))",
    ],
)
def test_every_entry_keeps_its_digits_and_easy_ones_need_no_second_try(text):
    expression = formula(text)
    right = pytest.approx(truth(expression, NEAR_ONE), rel=1e-13, abs=0)
    assert on_arrays(expression, {"x": NEAR_ONE}) == right
    assert [real(expression, {"x": sp.Rational(repr(x))}) for x in NEAR_ONE] == right
    assert doubtful(expression, [0.3, 0.4]) == []


@pytest.mark.parametrize(
    ("text", "roundings"),
    [("x", 1), ("3*x", 3), ("x**2", 3), ("x**3", 5), ("1/x", 3), ("x + 2", 2), ("sqrt(x)", 2)],
)
def test_each_input_and_each_operation_costs_one_rounding(text, roundings):
    expression = formula(text)
    node = plan.Plan(expression, Columns({"x": [0.3]}))._node(expression)
    assert (node.error, node.loss, node.sign) == (roundings, None, 1)


def test_an_entry_is_doubted_once_cancelling_takes_the_digits_that_were_asked_for():
    for size in (1e-6, 1e6):
        places = [size * (1 + 10.0**-n) for n in (1, 4, 7, 10)]
        gap = X - sp.Rational(repr(size))
        assert doubtful(gap, places, 10) == [2, 3]
        assert doubtful(gap, places, 7) == [3]
    assert doubtful(3 * X, [0.3], 17) == [0]


def test_doubtful_entries_are_found_in_every_block_of_a_long_array():
    places = np.full(40_000, 3.0)
    places[[5, 20_000, 39_999]] = 1.000000000001
    assert doubtful(X - 1, places) == [5, 20_000, 39_999]
    assert (right_digits(10_000), right_digits(10_001)) == (13, 10)


def test_the_border_of_two_pieces_is_judged_exactly():
    pieces = formula("Piecewise((5, 3*x > 3/10), (7, True))")
    assert list(on_arrays(pieces, {"x": [0.1, 0.1000000000000001, 0.09]})) == [7, 5, 7]


def test_an_entry_without_a_value_is_nan():
    found = on_arrays(formula("sqrt(x)/(x - 2)"), {"x": [4, 2, -1, math.nan, math.inf]})
    assert found[0] == 1
    assert np.isnan(found[1:]).all()
    assert np.isnan(on_arrays(exact("x/(a - 2)"), {"x": [3.0], "a": 2.0})).all()


@pytest.mark.parametrize(
    "text",
    [
        *("x", "-3*x", "x - 1", "1/(1 - x)", "Abs(x)", "log(Abs(x))", "exp(x)", "cos(x)", "x**2"),
        *("-x - 2", "Max(x, -1)", "Min(x, 1)", "Piecewise((x, x > 1), (-1, True))"),
    ],
)
@pytest.mark.parametrize("places", [[0.5, 3.0], [-0.5, -3.0], [-3.0, 0.5, 1.5]])
def test_signs_on_arrays(text, places):
    found = signs_on_arrays(formula(text), Columns({"x": places}))
    assert (found == np.sign(truth(formula(text), places))).all()


def test_a_zero_entry_has_no_sign_and_a_shared_sign_is_one_number():
    for places in ([0.0, 2.0], [0.0, -2.0]):
        for text in ("x", "Abs(x)", "sqrt(Abs(x))"):
            assert signs_on_arrays(formula(text), Columns({"x": places}))[0] == 0
    for text, sign in [("x", -1), ("x - 2", -1), ("Abs(x)", 1), ("exp(x)", 1), ("sqrt(-x)", 1)]:
        assert np.array_equal(signs_on_arrays(formula(text), Columns({"x": [-0.5, -0.25]})), sign)


def test_columns_give_rows_with_their_exact_entries():
    thirds = np.array([fmpq(1, 3), fmpq(2, 3)], object)
    columns = Columns({"a": [1 / 3, 2 / 3], "b": [0.1, 0.2], "c": 0.7}, {"a": thirds})
    row = columns.rows(np.array([1]))
    assert (len(row), row.size, list(row)) == (3, 1, ["a", "b", "c"])
    assert (row.entry("a", 0), row.entry("b", 0), row["c"]) == (fmpq(2, 3), fmpq(1, 5), fmpq(7, 10))


def test_integrals_on_arrays_are_quick_if_smooth_and_right_if_not():
    places = [0.7, 2.0]
    smooth = sp.Integral(X / (1 + T**2), (T, sp.S.Half, X))
    right = [x * (math.atan(x) - math.atan(0.5)) for x in places]
    assert on_arrays(smooth, {"x": places}) == pytest.approx(right, rel=1e-13)
    assert doubtful(-smooth, [0.3, 0.7], 11) == []
    for size in (sp.Rational(1, 10**9), -(10**9)):
        rough = sp.Integral(size * X * sp.sqrt(T), (T, 0, 4))
        right = [float(size) * 16 * x / 3 for x in places]
        assert on_arrays(rough, {"x": places}) == pytest.approx(right, rel=1e-13, abs=0)
    assert doubtful(sp.Integral(T - X, (T, 0, 2)), [1.000001, 7.0], 11) == [0]


@pytest.mark.parametrize(
    ("text", "start", "end", "right"),
    [
        ("1/t", 5, 2, "log(2/5)"),
        ("10**30*exp(t)", 1, 3, "10**30*(exp(3) - exp(1))"),
        ("-exp(t)/10**30", 1, 3, "(exp(1) - exp(3))/10**30"),
        ("1/sqrt(t - 1)", 1, 5, "4"),
        ("1/sqrt(5 - t)", 1, 5, "4"),
        ("Abs(t - 3/2)", 1, 4, "13/4"),
        ("1/(1/400 + (t - 1)**2)", 0, 3, "20*(atan(40) + atan(20))"),
    ],
)
def test_an_integral_lies_within_its_small_error(text, start, end, right):
    value, error = integral_and_error(sp.Integral(formula(text), (T, start, end)), {})
    value, error, right = sp.Rational(str(value)), sp.Rational(str(error)), formula(right).n(80)
    assert abs(value - right) <= error <= 1e-20 * abs(right)


@pytest.mark.parametrize(
    ("text", "words"), [("-1/(10**30*(2 - t))", "converge"), ("sqrt(t - 1)", "not real")]
)
def test_an_integral_without_a_value_is_refused(text, words):
    with refused(words, kind=NoValueError):
        real(sp.Integral(formula(text), (T, 0, 2)), {})


@pytest.mark.parametrize(
    ("text", "x", "right"),
    [
        ("sin(3*x)/x", 0, 3),
        ("(1 - cos(x))/x", 0, 0),
        ("-sin(x)/(10**30*x)", 0, -1e-30),
        ("(x**2 - 9)/(x + 3)", -3, -6),
        ("sin(sqrt(x))/sqrt(x) + sqrt(x)*x", 0, 1),
        ("-x*log(-x)", 0, 0),
        ("sqrt(x)/sqrt(Abs(x))", 0, 1),
        ("Piecewise((sin(2*x)/x, x > -1), (7, True))", 0, 2),
        ("sqrt(sin(x)**2 + cos(x)**2 - 1)", 2, 0),
        ("(1 + x/1000)**1000", 1, math.exp(1000 * math.log1p(1e-3))),
        ("exp(1)*x + sqrt(-1)*sqrt(-x)", 4, 4 * math.e - 2),
    ],
)
def test_limits_and_other_awkward_values(text, x, right):
    assert real(formula(text), {"x": float(x)}) == pytest.approx(right, rel=1e-14, abs=0)


@pytest.mark.parametrize(
    ("text", "x", "words"),
    [
        ("Abs(x)/x", 0, "divides by zero"),
        ("1/x**2", 0, "divides by zero"),
        ("5 + Abs(x)/(10**9*x)", 0, "divides by zero"),
        ("1/(sin(x)**2 + cos(x)**2 - 1)", 2, "divides by zero"),
        ("zoo", 0, "divides by zero"),
        ("sqrt(x)", -2, "not real"),
        ("gamma(x)", 2, "not supported"),
        ("-exp(x)", 800, "too large"),
        ("-exp(x)", -800, "too small"),
        ("exp(x)", 10_000, "too large"),
        ("exp(x)", -10_001, "exponent"),
        ("2**x", 10_001, "exponent"),
        ("cosh(pi*x)", 4000, "exponent"),
    ],
)
def test_a_formula_without_a_float_says_why(text, x, words):
    with refused(words):
        real(formula(text), {"x": float(x)})


def test_rationals_stay_exact_and_the_rest_gets_the_bits_asked_for():
    assert precisely(formula("Abs(x)**3"), {"x": fmpq(-1, 3)}) == fmpq(1, 27)
    assert ball(sp.Float(0.375), {}) == fmpq(3, 8)
    found = sp.Rational(str(precisely(sp.pi, {}, 2000)))
    assert abs(found - sp.pi.n(700)) < sp.Rational(1, 2**1998)
    with refused(kind=LimitError):
        real(X, {"x": fmpq(1, 10**308)})


def test_refining_stops_when_the_error_no_longer_shrinks():
    tried = []

    def compute():
        tried.append(ctx.prec)
        return acb(arb(3, 1e-5))

    assert refined(compute).contains(3)
    assert len(tried) == 2


def test_floats_are_zero_only_beside_a_scale():
    field = FloatField(Symbols())
    assert [field.is_zero(v, -1e6) for v in (1e-6, -1e-6, 1e-4, -1e-4)] == [1, 1, 0, 0]
    assert not field.is_zero(1e-300)
    assert [field.sign(v) for v in (-0.1, 0.0, 0.1)] == [-1, 0, 1]
    assert [field.assume(v) for v in (-0.1, 0.0, 0.1)] == [False, True, True]
    assert (field.largest_size([]), field.largest_size([2.0, -3.0])) == (0, 3)
    assert field.total_size([2.0, -3.0]) == 5
    assert not field.vanishes_at_values(2.0)
    assert (field.sqrt(-1e-20), field.sqrt(0.25), field.sincos(math.pi)) == (0, 0.5, (0, -1))
    assert plus(1e9 * (0.1 + 0.2), -3e8) == 0
    assert plus(-1.0, 1 - 2**-40) == -(2**-40)


@pytest.mark.parametrize("seed", range(4))
def test_stand_ins_keep_every_need_with_a_margin(seed):
    needs = [exact(text) for text in ("b - 3*a", "c - b", "l - a - c", "sqrt(h - 2) - 1")]
    point = stand_ins(["q"], needs, {"l": sp.Integer(9)}, seed, usual={"q": 1000})
    assert point["l"] == 9
    assert 1000 * math.exp(-0.25) <= point["q"] <= 1000 * math.exp(0.25)
    assert all(need.subs(point) > 0 for need in needs)


def test_a_margin_is_a_share_of_the_terms():
    need = exact("a - b")
    margins = [_margin(need, {"a": a, "b": 6.0}) for a in (18.0, 6.0, 2.0)]
    assert margins == pytest.approx([0.5, 0, -0.5])
    assert _margin(exact("sqrt(a)"), {"a": -2.0}) == -1
    costs = [_shortfall([need], {"a": a, "b": 6.0}, 0.2) for a in (18.0, 8.0, 6.5, 6.0, 5.0, 2.0)]
    assert costs[0] == 0
    assert costs == sorted(set(costs))


def test_stand_ins_make_do_with_a_narrow_range_and_refuse_an_empty_one():
    assert 2 < stand_ins([], [exact("a - 2"), exact("21/10 - a")], {})["a"] < 2.1
    with refused("no numbers for a"):
        stand_ins([], [exact("-a")], {})
    assert len({stand_ins(["a"], [], {}, seed)["a"] for seed in range(5)}) == 5


def test_an_integrand_is_asked_only_on_its_own_stretch():
    found = integral_and_error(sp.Integral(sp.sqrt((T - 2) * (5 - T)), (T, 2, 5)), {})
    assert float(found.value) == pytest.approx(9 * math.pi / 8, rel=1e-15)


def test_a_fixed_part_without_a_value_leaves_the_limit_of_the_whole():
    found = on_arrays(
        exact("x + log(a/b)/(a - b)*x + 1/(a - b)*sin(a - b)*x"), {"x": [3.0], "a": 2.0, "b": 2.0}
    )
    assert found == pytest.approx([3 * 2.5])
