"""Proofs about the size of a formula in x, whatever the values of its other symbols."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import comb

import sympy as sp

from mohr.algebra.calculus.functions import Polynomial, polynomial_in
from mohr.algebra.exact.factors import closed_roots
from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import X
from mohr.algebra.number import Number
from mohr.errors import MohrError

_SHARE = sp.Symbol("t'")
_HALVINGS = 5  # each doubles the work, and brings the hull four times nearer to the curve


def same_shape(field: ExactField, pieces: Sequence[Sequence[sp.Expr]]) -> bool:
    """Whether the symbols only scale a function, given as start, end and formula on each piece."""
    scale = None
    for first, last, formula in pieces:
        try:
            start = field.lift(first)
            length = field.lift(last - first)
            if value := field.lift(formula, {X: start + field.lift(_SHARE) * length}):
                if scale is None:  # the value at a place where no likely function is zero
                    scale = field.lift(formula, {X: start + length * 13 / 37})
                if not scale or not field.ring.names(value / scale) <= {_SHARE.name}:
                    return False
        except (MohrError, ZeroDivisionError):  # no proof this way
            return False
    return True


def bounded_by(
    field: ExactField, size: Number, start: sp.Expr, end: sp.Expr, formula: sp.Expr, sign: int = 0
) -> bool:
    """Whether |formula| ≤ size from start to end is proved, or with a sign, sign · formula ≤ size.

    It is tried for polynomials only.
    """
    if not formula.is_polynomial(X):
        return False
    function = polynomial_in(field, formula, X).on(field.lift(start), field.lift(end - start))
    ways = [sign] if sign else [-1, 1]
    return all(_not_negative(field, Polynomial([size]) + function.times(-way)) for way in ways)


def _not_negative(field: ExactField, function: Polynomial) -> bool:
    """For t from 0 to 1. A polynomial lies within the hull of its Bernstein coefficients."""
    turns, _ = closed_roots(field, function.derivative())
    for turn in turns:
        # Where it touches zero no halving would lift the hull, so that square is divided out.
        if function.degree > 1 and field.is_zero(function.at(turn)):
            function, _rest = divmod(function, Polynomial([turn * turn, -2 * turn, field.one]))
    return _above_zero(field, _bernstein(field, function), _HALVINGS)


def _bernstein(field: ExactField, function: Polynomial) -> list[Number]:
    degree = function.degree
    c = [value + field.zero for value in function]
    return [
        sum((c[k] * comb(n, k) / comb(degree, k) for k in range(n + 1)), field.zero)
        for n in range(degree + 1)
    ]


def _above_zero(field: ExactField, hull: list[Number], halvings: int) -> bool:
    """Whether no corner of the hull is negative, if need be after halving the stretch."""
    proved = [field.sign(corner) in (0, 1) for corner in hull]
    if all(proved):
        return True
    if not (halvings and proved[0] and proved[-1]):  # the end corners lie on the curve
        return False
    return all(_above_zero(field, half, halvings - 1) for half in _halves(hull))


def _halves(hull: list[Number]) -> tuple[list[Number], list[Number]]:
    """The hulls of the left and the right half, by de Casteljau's rule."""
    rows = [hull]
    while len(rows[-1]) > 1:
        rows.append([(a + b) / 2 for a, b in pairwise(rows[-1])])
    return [row[0] for row in rows], [row[-1] for row in reversed(rows)]
