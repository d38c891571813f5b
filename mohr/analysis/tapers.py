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

_SAMPLES = 16  # places at which the sign is tried, before zeros are looked for
_OFF_CENTRE = 0.37  # of a step, which keeps those places off the round fractions of the length
_END_MARGIN = 1e-12  # of the length: a zero this near an end lies at that end


def positive_at(law: sp.Expr, length: sp.Expr, point: Point) -> bool:
    """At these numbers, between the ends; at an end it may run out to zero."""
    span = real(length, point)
    places = (span * (n + _OFF_CENTRE) / _SAMPLES for n in range(_SAMPLES))
    try:
        if any(real(law, {**point, X.name: x}) <= 0 for x in places):
            return False
    except NoValueError:
        return False
    parts = (part for part in sp.fraction(law) if part.has(X))
    start, end = _END_MARGIN * span, (1 - _END_MARGIN) * span
    return not any(zeros(part, X, start, end, point) for part in parts)


def positive_along(field: Field, law: sp.Expr, length: Number) -> bool:
    """Whether it is positive between the ends. Where symbols have no values, it is assumed to
    be, and that becomes a condition of the results."""
    span = field.tidy(length)
    names = {symbol.name for symbol in law.free_symbols | span.free_symbols} - {X.name}
    given = {name: value for name, value in field.values.items() if name != X.name}
    if isinstance(field, ExactField) and names:
        if not names <= given.keys():
            _assume_at_the_ends(field, law, length)
        _note_conditions(field, law, length)
    return positive_at(law, span, stand_ins(names, conditions(field), given) | given)


def _assume_at_the_ends(field: ExactField, law: sp.Expr, length: Number) -> None:
    for end in (field.zero, length):
        with suppress(MohrError):  # it may have no value at the very end
            field.assume(field.lift(law, {X: end}))


def _note_conditions(field: ExactField, law: sp.Expr, length: Number) -> None:
    """What other values must keep for it to stay positive: mostly the signs at the two ends."""
    positive = {symbol: sp.Dummy(positive=True) for symbol in law.free_symbols}
    if law.xreplace(positive).is_positive:
        return
    if law.is_Mul:
        for factor in law.args:
            _note_conditions(field, factor, length)
    elif law.is_Pow:
        _note_conditions(field, law.base, length)
    elif not law.is_polynomial(X) or sp.degree(law, X) > 1:
        field.know((law, field.tidy(length)), Ground.ALONG)
    elif law.free_symbols:
        _note_signs_at_the_ends(field, law, length)


def _note_signs_at_the_ends(field: ExactField, law: sp.Expr, length: Number) -> None:
    """A straight law keeps its sign along the member if it does so at both ends."""
    for end in (field.zero, length):
        value = field.lift(law, {X: end})
        if field.sign(value, use_values=False) is None:
            sign = field.sign_at_values(value) or 1
            field.know(value * sign, Ground.TAKEN)
