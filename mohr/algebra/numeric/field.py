"""Float arithmetic, for models too large or too irrational to be exact."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from mohr.algebra.field import Field, Symbols
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import real
from mohr.errors import InputError, listed

TOLERANCE = 1e-11


class FloatField(Field):
    exact = False
    zero = 0.0
    one = 1.0

    def lift(self, expression: sp.Expr, bound: Mapping[sp.Symbol, Number] | None = None) -> float:
        if expression.is_Rational:
            return float(expression.p / expression.q)
        values = self.values | {symbol.name: value for symbol, value in (bound or {}).items()}
        missing = sorted(s.name for s in expression.free_symbols if s.name not in values)
        if missing:
            raise InputError(
                f"float arithmetic needs a number for {listed(missing)}; give it under [values], "
                'or set arithmetic = "exact" under [solve]'
            )
        return real(expression, values)

    def tidy(self, value: float) -> sp.Expr:
        return sp.Float(value) if value else sp.S.Zero

    def text(self, value: float) -> str:
        return f"{value:.12g}"

    def is_zero(self, value: float, scale: float = 0) -> bool:
        return abs(value) <= TOLERANCE * abs(scale)

    def sign(self, value: float) -> int:
        return (value > 0) - (value < 0)

    def sqrt(self, value: float) -> float:
        return math.sqrt(max(value, 0.0))

    def sincos(self, angle: float) -> tuple[float, float]:
        sine, cosine = math.sin(angle), math.cos(angle)
        return (sine if abs(sine) > 1e-14 else 0.0), (cosine if abs(cosine) > 1e-14 else 0.0)

    def angle(self, sine: float, cosine: float) -> float:
        return math.atan2(sine, cosine) % math.tau


def floats_at(symbols: Symbols, point: Mapping[str, float]) -> FloatField:
    """Float arithmetic with these numbers for the symbols."""
    values = {name: sp.Float(value) for name, value in point.items()}
    return FloatField(replace(symbols, values=values))
