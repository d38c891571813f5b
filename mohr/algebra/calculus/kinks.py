"""Cuts a law that holds abs, max or min into the stretches on which it is smooth."""

from __future__ import annotations

from functools import cmp_to_key
from itertools import pairwise

import sympy as sp

from mohr.algebra.calculus.functions import Piece, polynomial_in
from mohr.algebra.exact.factors import closed_roots
from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number, as_float, from_float
from mohr.algebra.numeric.zeros import kinks, switches
from mohr.errors import OrderError


def _on_one_side(law: sp.Expr, switch: sp.Expr, sign: int) -> sp.Expr:
    """The law where `switch` has this sign. The switch of abs(a) is a, that of max(a, b) a - b."""
    branches = {}
    for part in law.atoms(sp.Abs, sp.Max, sp.Min):
        if part.args[0] - sum(part.args[1:]) != switch:
            continue
        if isinstance(part, sp.Abs):
            branches[part] = sign * switch
        elif isinstance(part, sp.Max):
            branches[part] = part.args[0] if sign > 0 else part.args[1]
        else:
            branches[part] = part.args[1] if sign > 0 else part.args[0]
    return law.xreplace(branches)


def smooth_parts(
    field: Field, law: sp.Expr, x: sp.Symbol, start: Number, end: Number
) -> list[Piece[sp.Expr]]:
    """The stretches between the law's kinks, each with the law as it reads there.

    A kink with no closed form, or of unknown order, stays in its law for the quadrature.
    """
    whole = [Piece(start, end, law)]
    found = switches(law, x)
    if not (found and isinstance(field, ExactField) and found[0].is_polynomial(x)):
        return whole
    switch = found[0]
    try:
        roots, unsolved = closed_roots(field, polynomial_in(field, switch, x))
        if unsolved:
            return whole
        inner = [root for root in roots if field.order(root, start) > 0 > field.order(root, end)]
        parts = []
        for a, b in pairwise([start, *sorted(inner, key=cmp_to_key(field.order)), end]):
            sign = field.order(field.lift(switch, {x: (a + b) / 2}), field.zero)
            parts += smooth_parts(field, _on_one_side(law, switch, sign), x, a, b)
    except OrderError:
        return whole
    return parts


def kinks_along(field: Field, law: sp.Expr, length: Number) -> list[Number]:
    """Where a law in x has a kink on a member."""
    if not field.exact:
        return [from_float(x) for x in kinks(law, X, 0.0, as_float(length), field.values)]
    return [part.start for part in smooth_parts(field, law, X, field.zero, length)[1:]]
