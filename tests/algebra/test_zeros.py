"""Zeros, turning points and kinks whose places are known in closed form."""

import math

import pytest
import sympy as sp
from helpers import exact

from mohr.algebra.field import X
from mohr.algebra.numeric import zeros as finder
from mohr.algebra.numeric.zeros import kinks, turning_points, zeros

INF = math.inf


def exact_in_x(text):
    return sp.sympify(text, rational=True)


@pytest.mark.parametrize(
    ("text", "low", "high", "right"),
    [
        ("(x - 2)*(x + 3)*(x - 9)*(x**2 + 1)", -3, 5, [-3, 2]),
        ("1/(x - 1) + 3/(x - 5)**3 - 1/8", 2, 4, [3]),
        ("(x**2 - 4)/(x - 2)", -5, 5, [-2]),
        ("(x + pi)**2", -5, 5, [-math.pi]),
        ("(x - 2)**2 + 1/10**20", 0, 5, []),
        ("(x + 2)*(x + 2 + 1/10**9)", -5, 0, [-2 - 1e-9, -2]),
        ("(x + 2)*(x + 2 + 1/10**15)", -5, 0, [-2]),
        ("3*x - 1", 0, 1, [1 / 3]),
        ("7", 0, 1, []),
        ("log(x) - 25", 0, INF, [math.exp(25)]),
        ("log(x) + 25", 0, INF, [math.exp(-25)]),
        ("log(x/10**20) - 1", 1e20, INF, [math.e * 1e20]),
        ("log(-x) - 3", -INF, -2, [-math.exp(3)]),
        ("atan(x)**2 - 1/4", -INF, INF, [-math.tan(0.5), math.tan(0.5)]),
        ("log(x - 2) + 20", 2, 5, [2 + math.exp(-20)]),
        ("log(5 - x) + 20", 2, 5, [5 - math.exp(-20)]),
        ("sin(20*x)", 2, 5, [n * math.pi / 20 for n in range(13, 32)]),
        ("sin(x - 3)", 2, 4, [3]),
        ("-(sin(x) - 1/2)**2/10**9", 2, 5, [5 * math.pi / 6]),
        ("(sin(x) - 1/2)**2 + 1/10**12", 2, 5, []),
        ("-(sin(x) - 1/2)**2 - 1/10**12", 2, 5, []),
        ("10**9*(exp(x) - 20)", 2, 5, [math.log(20)]),
        ("Abs(x - 10/3)/(x - 10/3)", 2, 5, []),
        ("sin(x)**2 + cos(x)**2 - 1", 2, 5, []),
        ("exp(1/(1 + 10**12*(x - 10/3)**2)) - exp(1/2)", 2, 5, [10 / 3 - 1e-6, 10 / 3 + 1e-6]),
    ],
)
def test_zeros(text, low, high, right):
    assert zeros(exact_in_x(text), X, low, high, {}) == pytest.approx(right, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("text", "low", "high", "right"),
    [
        ("x + 9/x", -5, 5, [-3, 3]),
        ("(x - 2)**2*(x - 5)**2", 2, 5, [3.5]),
        ("(x - 2)**2*(x - 5)**2", 1.999, 5.001, [2, 3.5, 5]),
        ("sin(3*x)/10**9", 2, 5, [5 * math.pi / 6, 7 * math.pi / 6, 1.5 * math.pi]),
        ("-1000 + sin(x)", 2, 5, [1.5 * math.pi]),
        ("Abs(x - 10/3)", 2, 5, [10 / 3]),
        ("exp(x)", 2, 5, []),
    ],
)
def test_turning_points_lie_strictly_inside(text, low, high, right):
    assert turning_points(exact_in_x(text), X, low, high, {}) == pytest.approx(right, rel=1e-12)


def test_kinks_lie_strictly_inside():
    law = exact_in_x("Abs(x - 2) + Abs(x - 5) + Max(x, 7 - x) + Abs(Abs(x - 3) - a) + Abs(a)")
    assert kinks(law, X, 2.0, 5.0, {"a": 0.25}) == pytest.approx([2.75, 3, 3.25, 3.5])


def test_a_coefficient_without_a_value_leaves_the_limit_of_the_whole():
    formula = exact("(x - 3)*log(a/b)/(a - b)")
    assert zeros(formula, X, 2.0, 5.0, {"a": 2.0, "b": 2.0}) == pytest.approx([3])


def test_the_grid_is_crowded_at_poles_and_least_divisors_and_not_at_plain_powers():
    formula = exact("(x - 7/2)**2*sin(x)/(x - 3) + sqrt((x - 4)**2 + 1) + 1/(x - 2)")
    assert finder._awkward(formula, X, 2.0, 5.0, {}) == pytest.approx([3, 4])


def test_the_grid_is_even_inside_and_alike_at_both_ends():
    grid = finder._grid(2.0, 5.0, finder._COARSE)
    assert [x for x in grid if 2.1 < x < 4.9] == pytest.approx([2 + n / 8 for n in range(1, 24)])
    assert [7 - x for x in reversed(grid)] == pytest.approx(grid, rel=1e-14)
    assert 0 < grid[0] - 2 < 1e-6
