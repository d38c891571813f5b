"""Whether a stiffness or a size that varies with x stays positive along its member."""

from __future__ import annotations

from contextlib import suppress

import sympy as sp

from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Ground
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import NoValueError, Point, real
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.algebra.numeric.zeros import zeros
from mohr.errors import MohrError


def positive_at(law: sp.Expr, length: sp.Expr, point: Point) -> bool:
    """At these numbers, between the ends; at an end it may run out to zero."""
    span = real(length, point)
    try:
        if any(real(law, {**point, X.name: span * (n + 0.37) / 16}) <= 0 for n in range(16)):
            return False
    except NoValueError:
        return False
    parts = (part for part in sp.fraction(law) if part.has(X))
    return not any(zeros(part, X, 1e-12 * span, (1 - 1e-12) * span, point) for part in parts)


def positive_along(field: Field, law: sp.Expr, length: Number) -> bool:
    """Like a position, a law in open symbols is taken to be what it must be."""
    span = field.tidy(length)
    names = {symbol.name for symbol in law.free_symbols | span.free_symbols} - {X.name}
    given = {name: value for name, value in field.values.items() if name != X.name}
    if isinstance(field, ExactField) and names:
        for end in (field.zero, length) if not names <= given.keys() else ():
            with suppress(MohrError):
                field.assume(field.lift(law, {X: end}))
        _note_conditions(field, law, length)
    return positive_at(law, span, stand_ins(names, conditions(field), given) | given)


def _note_conditions(field: ExactField, law: sp.Expr, length: Number) -> None:
    """What other values must keep for it to stay positive: mostly the signs at the two ends."""
    positive = {symbol: sp.Dummy(positive=True) for symbol in law.free_symbols}
    if law.xreplace(positive).is_positive:
        return
    if law.is_Mul or law.is_Pow:
        for factor in law.args if law.is_Mul else [law.base]:
            _note_conditions(field, factor, length)
    elif law.is_polynomial(X) and sp.degree(law, X) <= 1:
        for end in (field.zero, length) if law.free_symbols or law.has(X) else ():
            value = field.lift(law, {X: end})
            if field.sign(value, use_values=False) is None:
                field.know(value * (field.sign_at_values(value) or 1), Ground.TAKEN)
    else:
        field.know((law, field.tidy(length)), Ground.ALONG)
