"""Builds numbers and powers only after seeing that they stay within the limits."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import sympy as sp

from mohr.common import limits
from mohr.errors import InputError, LimitError, quoted

_HIGHEST_ROOT = 10**6  # the denominator of an exponent: six decimals, and SymPy stays quick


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
    digits = int(sign + whole + places)
    shift = int(power) - len(places)
    return sp.Integer(digits * 10**shift) if shift >= 0 else sp.Rational(digits, 10**-shift)


def _exponent_error() -> LimitError:
    return LimitError(f"an exponent is past the limit of {limits.EXPONENT}; use a smaller one")


def _size_error() -> LimitError:
    return LimitError(
        f"a number in it is past the limit of {limits.NUMBER_DIGITS} digits; choose other units"
    )


def _digits(expression: sp.Expr) -> float:
    """The length of the longest numerator or denominator in it."""
    sizes = (max(abs(n.p), n.q) for n in expression.atoms(sp.Rational))
    return math.log10(max(sizes, default=1))


def power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    """base^exponent, refused before it is worked out if it would be past the limits."""
    if base.is_Rational and base.p and exponent is sp.S.NegativeOne:
        return sp.Rational(base.q, base.p)
    _refuse_huge_power(base, exponent)
    if base.is_zero and not (exponent.is_number and exponent.is_positive):
        raise InputError("it divides by zero, or raises zero to no positive power; mend the value")
    return checked(base**exponent)


def _refuse_huge_power(base: sp.Expr, exponent: sp.Expr) -> None:
    """Only the exponent's constant term counts, since only that is ever multiplied out."""
    constant, _ = exponent.as_independent(*exponent.free_symbols, as_Add=True)
    size = abs(complex(checked(constant)))
    if size > limits.EXPONENT or (exponent.is_Rational and exponent.q > _HIGHEST_ROOT):
        raise _exponent_error()
    if _digits(base) * size > limits.NUMBER_DIGITS:
        raise _size_error()


class _Growth(NamedTuple):
    """Upper bounds on an expression, were it multiplied out."""

    terms: int
    degree: int  # in any one symbol


def _growth(expression: sp.Expr) -> _Growth:
    """Refuses as soon as any part is past the limits."""
    if expression.is_Atom:
        return _Growth(1, 0 if expression.is_Rational else 1)
    parts = [_growth(part) for part in expression.args]
    counts = [part.terms for part in parts]
    degree = max((part.degree for part in parts), default=0)
    if expression.is_Add:
        growth = _Growth(sum(counts), degree)
    elif expression.is_Mul:
        growth = _Growth(math.prod(counts), degree)
    elif expression.is_Pow and expression.exp.is_Rational:
        growth = _raised(parts[0], math.ceil(abs(expression.exp)))
    else:
        growth = _Growth(1, 1)
    if growth.terms > limits.EXPANDED_TERMS:
        raise LimitError(
            f"multiplied out it is past the limit of {limits.EXPANDED_TERMS} terms; "
            "give the sum in brackets a symbol of its own"
        )
    return growth


def _raised(base: _Growth, times: int) -> _Growth:
    if times * base.degree > limits.EXPONENT:
        raise _exponent_error()
    return _Growth(math.comb(base.terms + times - 1, times), times * base.degree)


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
    _refuse_unreal(expression)
    return expression


def _refuse_unreal(expression: sp.Expr) -> None:
    """Refuses what is complex, or too large for a float."""
    number = complex(expression.evalf(20)) if expression.is_number else 0j
    if number.imag or expression.has(sp.I):
        raise InputError("it is not a real number, as the root of a negative one; give a real one")
    if not math.isfinite(number.real):
        raise _size_error()
