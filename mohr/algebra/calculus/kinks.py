"""Cuts a law that holds abs, max or min into the stretches on which it is smooth."""

from __future__ import annotations

from functools import cmp_to_key
from itertools import pairwise

import sympy as sp

from mohr.algebra.calculus.functions import Piece, polynomial_in
from mohr.algebra.exact.factors import closed_roots
from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number
from mohr.algebra.numeric.zeros import kinks, switches
from mohr.errors import OrderError


def _on_one_side(law: sp.Expr, switch: sp.Expr, sign: int) -> sp.Expr:
    def branch(part: sp.Expr) -> sp.Expr:
        if isinstance(part, sp.Abs):
            return sign * switch
        return part.args[(sign > 0) != isinstance(part, sp.Max)]

    parts = law.atoms(sp.Abs, sp.Max, sp.Min)
    return law.xreplace({p: branch(p) for p in parts if p.args[0] - sum(p.args[1:]) == switch})


def smooth_parts(
    field: Field, law: sp.Expr, x: sp.Symbol, start: Number, end: Number
) -> list[Piece[sp.Expr]]:
    """A kink with no closed form, or of unknown order, stays in its law for the quadrature."""
    whole, found = [Piece(start, end, law)], switches(law, x)
    if not (found and isinstance(field, ExactField) and found[0].is_polynomial(x)):
        return whole
    try:
        roots, others = closed_roots(field, polynomial_in(field, found[0], x))
        if others:
            return whole
        inner = (r for r in roots if field.order(r, start) > 0 > field.order(r, end))
        parts = []
        for a, b in pairwise([start, *sorted(inner, key=cmp_to_key(field.order)), end]):
            sign = field.order(field.lift(found[0], {x: (a + b) / 2}), field.zero)
            parts += smooth_parts(field, _on_one_side(law, found[0], sign), x, a, b)
    except OrderError:
        return whole
    return parts


def kinks_along(field: Field, law: sp.Expr, length: Number) -> list[Number]:
    """Where a law in x has a kink on a member."""
    if not field.exact:
        return kinks(law, X, 0.0, length, field.values)
    return [part.start for part in smooth_parts(field, law, X, field.zero, length)[1:]]
