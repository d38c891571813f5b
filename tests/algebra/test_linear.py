"""Linear equations in both arithmetics. A solution is put back into its equations."""

import random

import pytest
from flint import fmpq
from helpers import exact

from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Symbols
from mohr.algebra.linear.elimination import add_to, dot, eliminate
from mohr.algebra.linear.square import square_solver
from mohr.algebra.numeric.field import FloatField

FLOATS = FloatField(Symbols())


def times(columns, vector, row):
    return sum(columns[n].get(row, 0) * value for n, value in vector.items())


@pytest.mark.parametrize("size", [5, 40])
@pytest.mark.parametrize("load", ["3", "F"])
def test_a_band_of_rationals(size, load):
    chance = random.Random(size)
    field = ExactField(Symbols())
    columns = [
        {(n + k) % size: fmpq(chance.randint(1, 9), 7) for k in range(5)} for n in range(size)
    ]
    right = {1: field.lift(exact(load)), 3: fmpq(-2)}
    found = square_solver(field, columns)(right)
    assert all(field.is_zero(times(columns, found, n) - right.get(n, 0)) for n in range(size))


@pytest.mark.parametrize("roots", [(2, 3, 2, 3), (2, 3, 5, 7), ("a", "b", "a + b", 2)])
def test_entries_with_roots(roots):
    field = ExactField(Symbols())
    a, b, c, d = (field.sqrt(field.lift(exact(root))) for root in roots)
    columns = [{0: a + 1, 1: b}, {0: c, 1: d - 5}]
    found = square_solver(field, columns)({0: (a + 1) * b, 1: b * b})
    assert found.keys() == {0}
    assert field.same(found[0], b)


@pytest.mark.parametrize("size", [1e-14, 1e14])
def test_float_columns_are_judged_by_their_own_size(size):
    first = {0: 0.1 * size, 1: -0.3 * size}
    found = square_solver(FLOATS, [first, {0: 2.0, 1: 1.0}])({0: 7.0})
    assert found == pytest.approx({0: 10 / size, 1: 3}, abs=0, rel=1e-12)
    with pytest.raises(ZeroDivisionError):
        square_solver(FLOATS, [first, {0: size, 1: -3.000000000003 * size}])


def test_a_weak_column_waits_only_if_it_may():
    columns = [{0: -1e-3}, {0: 0.5}]
    for may_wait, free, weakest in [((), [1], 1e-3), ((0,), [0], 0.5), ((0, 1), [0], 0.5)]:
        found = eliminate(FLOATS, columns, 2, may_wait=may_wait)
        assert (found.free, found.idle, found.weakest) == (free, [1], weakest)
    assert eliminate(FLOATS, columns[:1], 1, may_wait=[0]).pivots == [(0, 0)]
    assert eliminate(FLOATS, [{0: 7.0}], 1).weakest == 1


@pytest.mark.parametrize(("entry", "row"), [(50.0, 1), (5.0, 0)])
def test_the_shorter_row_is_the_pivot_unless_its_entry_is_small(entry, row):
    assert eliminate(FLOATS, [{0: 100.0, 1: entry}, {0: 1.0}], 2).pivots[0] == (row, 0)


@pytest.mark.parametrize("size", [1e-20, -1e20])
def test_floats_that_cancel_give_zero_and_no_others(size):
    total = {0: (0.1 + 0.2) * size, 1: 0.2999999 * size}
    assert dot(total, {0: 1 / 0.3, 1: -1 / 0.2999999}) == 0
    assert dot(total, {0: -1.0, 1: 1.0}) == pytest.approx(-1e-7 * size, rel=1e-6, abs=0)
    add_to(total, {0: 0.3, 1: 0.3}, -size)
    assert total == pytest.approx({1: -1e-7 * size}, rel=1e-6, abs=0)
