"""Integrals over a varying stiffness for which mohr finds no closed form."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import sympy as sp
from flint import fmpq

from mohr.algebra.calculus.functions import Function, Polynomial
from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Ground
from mohr.algebra.field import Field, X
from mohr.algebra.notation.printing import typed
from mohr.algebra.number import Number
from mohr.algebra.numeric.evaluate import CARRIED_DIGITS, NoValueError, rational, real
from mohr.algebra.numeric.integral import integral_and_error
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.algebra.numeric.zeros import kinks
from mohr.errors import InputError

_UNROUND = 1 + fmpq(1, 3**200)  # so that all of the decimal is used, which marks it as carried
_T = sp.Symbol("t_")


def divergence(law: sp.Expr) -> InputError:
    return InputError(
        f"the stiffness {typed(law)} reaches zero where the member is strained, so the integral "
        "diverges; keep the stiffness positive there"
    )


def _converges(integrand: Callable[[Any], Any], near: Any, nearer: Any) -> bool:
    """Whether it grows more slowly than 1/t toward both ends."""
    try:
        for end, inward in ((0, 1), (1, -1)):
            far, close = (abs(integrand(end + inward * h)) * h for h in (near, nearer))
            if not close <= 0.9 * far + 1e-9 * near * abs(integrand(0.4)):
                return False
    except (ZeroDivisionError, NoValueError):
        return False
    return True


@cache
def _gauss_rules() -> tuple[Any, Any]:
    """The places of two rules from 0 to 1, and a row of weights for each."""
    import numpy as np

    (first, few), (second, many) = map(np.polynomial.legendre.leggauss, (20, 31))
    weights = np.block([[few, 0 * many], [0 * few, many]])
    return (np.concatenate([first, second]) + 1) / 2, weights / 2


def _if_smooth(field: Field, local: Polynomial, law: sp.Expr, start: float, end: float) -> Any:
    """The mean of the integrand where two rules agree on it, else None. It is many times faster."""
    import numpy as np

    from mohr.algebra.numeric.arrays import on_arrays

    places, weights = _gauss_rules()
    stiffness = on_arrays(law, field.values | {X.name: start + (end - start) * places})
    if not (stiffness > 0).all() or law.has(sp.Abs, sp.Max, sp.Min):
        return None
    heights = np.polyval([*local][::-1], places) / stiffness
    rough, fine = weights @ heights
    return fine if abs(fine - rough) <= 1e-13 * (weights[1] @ abs(heights)) else None


def float_quadrature(field: Field, f: Function, law: sp.Expr, start: float, end: float) -> float:
    # Measured from its start, a polynomial stays smooth on a short piece far along.
    local = f.on(start, end - start) if isinstance(f, Polynomial) else None
    if local and (mean := _if_smooth(field, local, law, start, end)) is not None:
        return float(mean * (end - start))
    from scipy.integrate import quad

    def integrand(t: float) -> float:
        x = start + (end - start) * t
        height = f.at(x) if local is None else local.at(t)
        return float(height) / real(law, field.values | {X.name: x})

    if not _converges(integrand, 1e-4, 1e-6):
        raise divergence(law)
    size = sum(abs(integrand(t)) for t in (0.11, 0.37, 0.62, 0.93)) / 4
    breaks = [(x - start) / (end - start) for x in kinks(law, X, start, end, field.values)]
    try:
        value, error, *_ = quad(
            integrand,
            0,
            1,
            epsabs=1e-13 * size,
            epsrel=1e-12,
            points=breaks or None,
            limit=200,
            full_output=1,
        )
    except (ZeroDivisionError, NoValueError):
        raise divergence(law) from None
    if not math.isfinite(value) or error > 1e-8 * (size + abs(value)):
        raise divergence(law)
    return float(value * (end - start))


def exact_quadrature(
    field: ExactField, f: Function, law: sp.Expr, start: Number, end: Number
) -> Number:
    """Symbols that only scale the integral stay symbols; the rest is a long decimal."""
    length = end - start
    x = field.tidy(start) + field.tidy(length) * _T
    stiffness = sp.factor_terms(
        law.xreplace({X: x}).replace(sp.Add, lambda *a: sp.Add(*a).expand())
    )
    scale, shape = stiffness.as_independent(_T, as_Add=False)
    if isinstance(f, Polynomial):
        local = f.on(start, length)
        parts = [(c, _T**n) for n, c in enumerate(local) if c]
        whole = local.expression(field, _T)
    else:
        whole = f.expression(field, x)
        split = [term.as_independent(_T, as_Add=False) for term in sp.Add.make_args(whole.expand())]
        parts = [(field.lift(c), rest) for c, rest in split]
    names = {symbol.name for symbol in (whole / shape).free_symbols} - {_T.name}
    point = stand_ins(names, conditions(field), field.values)

    def converges(top: sp.Expr) -> bool:
        return _converges(lambda t: real(top / shape, point | {_T.name: t}), 1e-5, 1e-7)

    if not converges(whole):
        raise divergence(law)
    if not all(converges(top) for _, top in parts):
        # Only the sum is finite, so it cannot be taken term by term.
        factor, rest = sp.factor(whole).as_independent(_T, as_Add=False)
        parts = [(field.lift(factor), rest)]
    try:
        total = sum(c * mean_of(field, top / shape, _T) for c, top in parts)
    except NoValueError:
        raise divergence(law) from None
    return total * length / field.lift(scale)


def mean_of(field: ExactField, integrand: sp.Expr, share: sp.Symbol) -> Number:
    """The integral from 0 to 1: a long decimal, or unevaluated while a symbol lacks a value."""
    inside = integrand.free_symbols - {share}
    if X not in inside and all(symbol.name in field.values for symbol in inside):
        for name in sorted(symbol.name for symbol in inside):
            field.know(name, Ground.PINNED)
        integrand = integrand.xreplace({symbol: field.values[symbol.name] for symbol in inside})
    integral = sp.Integral(integrand, (share, 0, 1))
    if integrand.free_symbols <= {share} and integral not in field.quadratures:
        value, error = integral_and_error(integral, {})
        if abs(value) <= error:
            return field.zero
        field.quadratures[integral] = number = sp.Float(rational(value * _UNROUND), CARRIED_DIGITS)
        field.ring.errors[number] = 100 * error / abs(value)
    return field.opaque(field.quadratures.get(integral, integral), False)
