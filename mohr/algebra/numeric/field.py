"""Float arithmetic, for models too large or too irrational to be exact."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from mohr.algebra.field import Field, Symbols
from mohr.algebra.number import Number, as_float, float_abs, from_float
from mohr.algebra.numeric.evaluate import real
from mohr.errors import InputError, listed

# A float this small beside its scale counts as zero. It leaves five digits for a solve to lose.
TOLERANCE = 1e-11
# A sine or cosine this small is the rounding of pi: the angle is a multiple of a right angle.
_RIGHT_ANGLE_NOISE = 1e-14


class FloatField(Field):
    """Its numbers are Python's floats, with [values] put in for all symbols."""

    exact = False
    zero = from_float(0.0)
    one = from_float(1.0)

    def lift(self, expression: sp.Expr, bound: Mapping[sp.Symbol, Number] | None = None) -> Number:
        if expression.is_Rational:
            return from_float(float(expression.p / expression.q))
        values = self.values | {symbol.name: value for symbol, value in (bound or {}).items()}
        missing = sorted(s.name for s in expression.free_symbols if s.name not in values)
        if missing:
            raise InputError(
                f"float arithmetic needs a number for {listed(missing)}; give it under [values], "
                'or set arithmetic = "exact" under [solve]'
            )
        return from_float(real(expression, values))

    def tidy(self, value: Number) -> sp.Expr:
        return sp.Float(value) if value else sp.S.Zero

    def text(self, value: Number) -> str:
        return f"{value:.12g}"

    def is_zero(self, value: Number, scale: Number | float = 0) -> bool:
        return float_abs(value) <= TOLERANCE * float_abs(scale)

    def sign(self, value: Number) -> int:
        number = as_float(value)
        if number > 0:
            return 1
        return -1 if number < 0 else 0

    def sqrt(self, value: Number) -> Number:
        return from_float(math.sqrt(max(as_float(value), 0.0)))

    def sincos(self, angle: Number) -> tuple[Number, Number]:
        radians = as_float(angle)
        return self._cleaned(math.sin(radians)), self._cleaned(math.cos(radians))

    def _cleaned(self, ratio: float) -> Number:
        return from_float(ratio) if abs(ratio) > _RIGHT_ANGLE_NOISE else self.zero

    def angle(self, sine: Number, cosine: Number) -> Number:
        return from_float(math.atan2(as_float(sine), as_float(cosine)) % math.tau)


def floats_at(symbols: Symbols, point: Mapping[str, float]) -> FloatField:
    """Float arithmetic with these numbers for the symbols."""
    values = {name: sp.Float(value) for name, value in point.items()}
    return FloatField(replace(symbols, values=values))
