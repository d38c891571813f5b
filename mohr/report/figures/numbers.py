"""Exact values as floats for drawing, with stand-ins for their symbols."""

from __future__ import annotations

from contextlib import suppress

import sympy as sp

from mohr.algebra.calculus.functions import Function, Polynomial
from mohr.algebra.exact.field import ExactField
from mohr.algebra.field import Field
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import middle, real
from mohr.algebra.numeric.field import floats_at


class Numbers:
    def __init__(self, field: Field, point: dict[str, float], moments: str = "tension") -> None:
        self.field, self.point = field, point
        self.floats = floats_at(field.symbols, point)
        self.moment_side = -1 if moments == "tension" else 1  # along local y

    def number(self, value: Number) -> float:
        if not isinstance(self.field, ExactField) or not hasattr(value, "ring"):
            return float(value)
        point = dict.fromkeys(self.field.ring.names(value), 0.5) | self.point  # as for a curve's x
        with suppress(ZeroDivisionError):  # at 0/0 the formula gives its limit
            top, bottom = (middle(self.field.ring.at(part, point)) for part in value.parts())
            return float(top / bottom)
        return real(self.field.tidy(value), point)

    def real(self, value: sp.Expr, **more: float) -> float:
        return real(value, self.point | more)

    def function(self, function: Function) -> Function:
        if isinstance(function, Polynomial):
            return Polynomial(map(self.number, function))
        return function.converted(self.number, self.floats)
