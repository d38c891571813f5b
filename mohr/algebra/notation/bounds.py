"""Builds numbers and powers only after seeing that they stay within the limits."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager

import sympy as sp

from mohr.common import limits
from mohr.errors import InputError, LimitError, quoted


@contextmanager
def huge_roots_refused() -> Iterator[None]:
    """SymPy 1.14 fails on the root of some huge numbers, taking a large factor for a prime."""
    try:
        yield
    except ValueError as error:
        if "not a prime" not in str(error):
            raise
        raise LimitError(
            "the exact root of a very long number is needed; give the model fewer digits, or set "
            'arithmetic = "float" under [solve]'
        ) from None


def decimal(text: str) -> sp.Rational:
    """A decimal literal, exactly: 0.1 is 1/10."""
    match = re.fullmatch(r"([-+]?)(\d*)\.?(\d*)(?:[eE]([-+]?\d+))?", text)
    if not match:
        raise InputError(f"{quoted(text)} is not a finite number; give a finite one")
    sign, whole, places, power = match.groups("0")
    if len(text) > limits.NUMBER_DIGITS or abs(int(power)) > limits.DECIMAL_EXPONENT:
        raise LimitError(
            f"the number {quoted(text)} is past the limit of {limits.NUMBER_DIGITS} digits and an "
            f"exponent of {limits.DECIMAL_EXPONENT}; choose other units"
        )
    shift, digits = int(power) - len(places), int(sign + whole + places)
    return sp.Integer(digits * 10**shift) if shift >= 0 else sp.Rational(digits, 10**-shift)


def _exponent_error() -> LimitError:
    return LimitError(f"an exponent is past the limit of {limits.EXPONENT}; use a smaller one")


def _size_error() -> LimitError:
    return LimitError(
        f"a number in it is past the limit of {limits.NUMBER_DIGITS} digits; choose other units"
    )


def _digits(expression: sp.Expr) -> float:
    sizes = (max(abs(n.p), n.q) for n in expression.atoms(sp.Rational))
    return math.log10(max(sizes, default=1))


def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    if base.is_Rational and base.p and exponent is sp.S.NegativeOne:
        return sp.Rational(base.q, base.p)
    constant = exponent.as_independent(*exponent.free_symbols, as_Add=True)[0]
    size = abs(complex(checked(constant)))
    if size > limits.EXPONENT or (exponent.is_Rational and exponent.q > 10**6):
        raise _exponent_error()
    if _digits(base) * size > limits.NUMBER_DIGITS:
        raise _size_error()
    if base.is_zero and not (exponent.is_number and exponent.is_positive):
        raise InputError("it divides by zero, or raises zero to no positive power; mend the value")
    return checked(base**exponent)


def _growth(expression: sp.Expr) -> tuple[float, float]:
    """Upper bounds on the number of terms and on the degree, were it multiplied out."""
    if expression.is_Atom:
        return 1, 0 if expression.is_Rational else 1
    sizes = [_growth(part) for part in expression.args]
    if expression.is_Add:
        terms, degree = sum(t for t, _ in sizes), max(d for _, d in sizes)
    elif expression.is_Mul:
        terms, degree = math.prod(t for t, _ in sizes), max(d for _, d in sizes)
    elif expression.is_Pow and expression.exp.is_Rational:
        times = math.ceil(abs(expression.exp))
        if times * sizes[0][1] > limits.EXPONENT:
            raise _exponent_error()
        terms, degree = math.comb(int(sizes[0][0]) + times - 1, times), times * sizes[0][1]
    else:
        terms, degree = 1, 1
    if terms > limits.EXPANDED_TERMS:
        raise LimitError(
            f"multiplied out it is past the limit of {limits.EXPANDED_TERMS} terms; "
            "give the sum in brackets a symbol of its own"
        )
    return terms, degree


def checked(expression: sp.Expr) -> sp.Expr:
    """The expression, once it is known to be real, finite and of a workable size."""
    if expression.is_Symbol:
        return expression
    if expression.is_Rational:
        if max(abs(expression.p), expression.q) > 10**limits.NUMBER_DIGITS:
            raise _size_error()
        return expression
    if expression.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
        raise InputError("it is not finite, as after a division by zero; give a finite value")
    if _digits(expression) > limits.NUMBER_DIGITS:
        raise _size_error()
    _growth(expression)
    number = complex(expression.evalf(20)) if expression.is_number else 0j
    if number.imag or expression.has(sp.I):
        raise InputError("it is not a real number, as the root of a negative one; give a real one")
    if not math.isfinite(number.real):
        raise _size_error()
    return expression
