"""Puts numbers into an expression, in enough digits to tell a zero from a small value."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import mpmath
import sympy as sp

from mohr.errors import InputError, LimitError

precise = mpmath.mp.clone()
precise.dps = 60
_CANCELLED = precise.mpf(10) ** -52


def precisely(expression: sp.Expr, values: Mapping[str, Any]) -> Any:
    """The value to 60 digits. A sum that cancels is exactly zero, so a pole raises."""
    if expression.is_Symbol:
        return precise.convert(values[expression.name])
    if expression.is_Rational:
        return precise.mpf(expression.p) / expression.q
    if expression.is_Atom:
        return precise.make_mpf(expression._as_mpf_val(precise.prec))
    if isinstance(expression, sp.Integral):
        ((variable, *ends),) = expression.limits
        return precise.quad(
            lambda t: precisely(expression.function, {**values, variable.name: t}),
            [precisely(end, values) for end in ends],
        )
    if isinstance(expression, sp.Piecewise):
        for piece, where in expression.args:
            if where is sp.true or precisely(where.gts - where.lts, values) > 0:
                return precisely(piece, values)
    parts = [precisely(part, values) for part in expression.args]
    if expression.is_Add:
        total = precise.fsum(parts)
        return total if abs(total) > _CANCELLED * max(map(abs, parts)) else precise.zero
    if expression.is_Mul:
        return precise.fprod(parts)
    name = type(expression).__name__
    if name in ("Pow", "exp", "sinh", "cosh") and abs(parts[-1]) > 10_000:
        raise LimitError("with these values an exponent is past 10000; use smaller values")
    if name == "Pow":
        return parts[0] ** (expression.exp.p if expression.exp.is_Integer else parts[1])
    plain: dict[str, Any] = {"Abs": abs, "Max": max, "Min": min}
    function = plain.get(name) or getattr(precise, name, None)
    if function is None:
        raise InputError(f"the function {name} is not supported; write it with the usual ones")
    return function(*parts)


def real(expression: sp.Expr, values: Mapping[str, Any]) -> float:
    """The value as a float, or a refusal where it has none."""
    try:
        value = precisely(expression, values)
    except ZeroDivisionError:
        raise InputError(
            "the formula divides by zero at the given values; write those numbers in the model "
            "in place of their symbols"
        ) from None
    if abs(value.imag) > 1e-40 * abs(value):
        raise InputError("the formula is not real at the given values; check their signs and sizes")
    number = float(value.real)
    if not math.isfinite(number):
        raise LimitError("the number is too large for a float; choose other units")
    return number
