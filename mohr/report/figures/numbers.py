"""Exact values as floats for drawing, with stand-ins for their symbols."""

from __future__ import annotations

from contextlib import suppress

import sympy as sp

from mohr.algebra.calculus.functions import Function
from mohr.algebra.exact.field import ExactField
from mohr.algebra.exact.ratio import Exact
from mohr.algebra.field import Field
from mohr.algebra.number import Number, as_float, from_float
from mohr.algebra.numeric.evaluate import middle, real
from mohr.algebra.numeric.field import floats_at

_UNSET = 0.5  # for a symbol without a stand-in, such as the x of a curve


class Numbers:
    """Turns a field's numbers into floats, with the values in `point` for its symbols."""

    def __init__(self, field: Field, point: dict[str, float], moments: str = "tension") -> None:
        self.field = field
        self.point = point
        self.floats = floats_at(field.symbols, point)
        self.moment_side = -1 if moments == "tension" else 1  # along local y, for a positive M

    def number(self, value: Number) -> float:
        """A number of the field."""
        if not isinstance(self.field, ExactField) or not isinstance(value, Exact):
            return float(as_float(value))  # a rational, if it is no float
        point = dict.fromkeys(self.field.ring.names(value), _UNSET) | self.point
        with suppress(ZeroDivisionError):  # at 0/0 the formula gives its limit
            top, bottom = (middle(self.field.ring.at(part, point)) for part in value.parts())
            return float(top / bottom)
        return real(self.field.tidy(value), point)

    def real(self, value: sp.Expr, **more: float) -> float:
        """A SymPy expression, with `more` values such as that of x."""
        return real(value, self.point | more)

    def function(self, function: Function) -> Function:
        """The same function with floats for its coefficients."""
        return function.converted(lambda value: from_float(self.number(value)), self.floats)
