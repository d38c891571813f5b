"""The grid on which a formula is followed, and what is read from its samples."""

import math
from itertools import pairwise

import pytest
import sympy as sp

from mohr.algebra.field import X
from mohr.algebra.numeric import zeros


@pytest.mark.parametrize("low", [0.0, 7.0])
def test_a_grid_without_an_end_goes_by_decades(low):
    grid = zeros._grid(low, math.inf, zeros._Fineness(2, 8))
    unit = low or 1
    assert grid[-1] == pytest.approx(1e15 * unit)
    far = [x - low for x in grid if x - low > unit / 100]
    assert [b / a for a, b in pairwise(far)] == pytest.approx([10**0.5] * (len(far) - 1))


def test_a_grid_without_ends_is_its_own_mirror_image():
    grid = zeros._grid(-math.inf, math.inf, zeros._Fineness(2, 8))
    assert grid == [-x for x in reversed(grid)]
    assert min(map(abs, grid)) == pytest.approx(1e-15, abs=0)


def test_a_grid_between_ends_is_even_and_then_crowds_by_decades():
    shares = sorted(zeros._shares(zeros._Fineness(zeros._SPARSER_AT_END, 4)))
    assert shares == pytest.approx([1 - share for share in reversed(shares)])
    first = shares.index(0.25)
    assert shares[first - 2 : first + 3] == pytest.approx([0.0025, 0.025, 0.25, 0.5, 0.75])


def test_awkward_places_are_those_of_roots_and_divisors():
    formula = sp.sqrt(1 + (X - 2) ** 2) + sp.log((X - 3) / (X - 4)) + (X - 5) ** 2 * sp.Abs(X - 6)
    assert zeros._awkward(formula, X, 0.0, 9.0, {}) == pytest.approx([2, 3, 4, 6])
    scaled = 1 / (X - sp.Symbol("a")) + sp.sin(X)
    assert zeros._awkward(scaled, X, 0.0, 9.0, {"a": 7.0}) == [7]


@pytest.mark.parametrize("sign", [1, -1])
def test_turns_lie_between_their_neighbours_and_dips_face_zero(sign):
    curve = zeros._Curve(sign * (2 + sp.cos(X)), X, {})
    samples = [zeros._Sample(x, sign * (2 + math.cos(x))) for x in map(float, range(2, 11))]
    turns = [(2, math.pi, 4), (5, 2 * math.pi, 7), (8, 3 * math.pi, 10)]
    assert curve.turns(samples) == [pytest.approx(turn) for turn in turns]
    assert curve.turns(samples, toward_zero=True) == [pytest.approx(turn) for turn in turns[::2]]


@pytest.mark.parametrize("size", [sp.Rational(1, 10**200), -(sp.Integer(10) ** 200)])
def test_a_crossing_is_found_at_any_height(size):
    curve = zeros._Curve(size * sp.atan(X - 3), X, {})
    assert curve.crossing(2.0, 4.0) == curve.crossing(2.5, 3.0) == [pytest.approx(3)]
    assert curve.crossing(3.5, 4.0) == []


def test_a_turn_or_a_kink_just_inside_a_stretch_far_along_counts():
    low, high = 1e6, 1e6 + 1
    place = 10**6 + sp.Rational(1, 10**8)
    assert zeros.turning_points((X - place) ** 2, X, low, high, {}) == [float(place)]
    assert zeros.kinks(sp.Abs(X - place), X, low, high, {}) == [float(place)]
