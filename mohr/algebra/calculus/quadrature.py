"""Integrals over a varying stiffness for which mohr finds no closed form."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import sympy as sp
from flint import fmpq

from mohr.algebra.calculus.functions import Function, Polynomial
from mohr.algebra.exact.field import ExactField
from mohr.algebra.facts import Ground
from mohr.algebra.field import Field, X
from mohr.algebra.notation.printing import typed
from mohr.algebra.number import Number, as_float, from_float
from mohr.algebra.numeric.arrays import Array, on_arrays
from mohr.algebra.numeric.evaluate import CARRIED_DIGITS, NoValueError, rational, real
from mohr.algebra.numeric.integral import integral_and_error
from mohr.algebra.numeric.standins import conditions, stand_ins
from mohr.algebra.numeric.zeros import kinks
from mohr.errors import InputError

_UNROUND = 1 + fmpq(1, 3**200)  # so that all of the decimal is used, which marks it as carried
_ERROR_MARGIN = 100  # a rule's own estimate of its error is no bound
_T = sp.Symbol("t_")  # runs from 0 to 1 along the piece

# Convergence is judged by t f(t) at two distances from an end. It must fall, or be next to nothing.
_NEAR_IN_FLOATS = (1e-4, 1e-6)
_NEAR_EXACTLY = (1e-5, 1e-7)
_FALLS_TO = 0.9
_NEXT_TO_NOTHING = 1e-9
# Places at which no likely integrand is zero, for its size.
_INSIDE = 0.4
_SAMPLES = (0.11, 0.37, 0.62, 0.93)

_GAUSS_POINTS = (20, 31)
# Errors in floats, beside the size of the integrand or of the integral:
_NOISE = 1e-13
_WANTED = 1e-12
_NEEDED = 1e-8  # with more than this, the integral is taken to diverge
_MOST_STRETCHES = 200


def divergence(law: sp.Expr) -> InputError:
    """The refusal of a stiffness over which the integral is infinite."""
    return InputError(
        f"the stiffness {typed(law)} reaches zero where the member is strained, so the integral "
        "diverges; keep the stiffness positive there"
    )


def _converges(integrand: Callable[[float], float], distances: tuple[float, float]) -> bool:
    """Whether it grows more slowly than 1/t toward both ends."""
    near, nearer = distances
    try:
        for end, inward in ((0, 1), (1, -1)):
            far = abs(integrand(end + inward * near)) * near
            close = abs(integrand(end + inward * nearer)) * nearer
            if not close <= _FALLS_TO * far + _NEXT_TO_NOTHING * near * abs(integrand(_INSIDE)):
                return False
    except (ZeroDivisionError, NoValueError):
        return False
    return True


@cache
def _gauss_rules() -> tuple[Array, Array]:
    """The places of two rules from 0 to 1, and a row of weights for each."""
    import numpy as np

    (first, few), (second, many) = map(np.polynomial.legendre.leggauss, _GAUSS_POINTS)
    weights = np.block([[few, 0 * many], [0 * few, many]])
    return (np.concatenate([first, second]) + 1) / 2, weights / 2


def _mean_if_smooth(
    field: Field, local: Polynomial, law: sp.Expr, start: float, end: float
) -> float | None:
    """The mean of the integrand where two rules agree on it, else None. It is many times faster."""
    import numpy as np

    places, weights = _gauss_rules()
    stiffness = on_arrays(law, field.values | {X.name: start + (end - start) * places})
    if not (stiffness > 0).all() or law.has(sp.Abs, sp.Max, sp.Min):
        return None
    highest_first = [as_float(c) for c in reversed(local.coefficients)]
    heights = np.polyval(highest_first, places) / stiffness
    rough, fine = weights @ heights
    return float(fine) if abs(fine - rough) <= _NOISE * (weights[1] @ abs(heights)) else None


def float_quadrature(field: Field, f: Function, law: sp.Expr, start: float, end: float) -> float:
    """The integral of f/law in a float field."""
    length = end - start
    # Measured from its start, a polynomial stays smooth on a short piece far along.
    local = f.on(from_float(start), from_float(length)) if isinstance(f, Polynomial) else None
    if local and (mean := _mean_if_smooth(field, local, law, start, end)) is not None:
        return float(mean * length)

    def integrand(t: float) -> float:
        x = start + length * t
        height = f.at(from_float(x)) if local is None else local.at(from_float(t))
        return float(as_float(height)) / real(law, field.values | {X.name: x})

    if not _converges(integrand, _NEAR_IN_FLOATS):
        raise divergence(law)
    breaks = [(x - start) / length for x in kinks(law, X, start, end, field.values)]
    mean = _adaptive_mean(integrand, breaks)
    if mean is None:
        raise divergence(law)
    return float(mean * length)


def _adaptive_mean(integrand: Callable[[float], float], breaks: list[float]) -> float | None:
    """SciPy's integral from 0 to 1; None where it does not converge."""
    from scipy.integrate import quad

    size = sum(abs(integrand(t)) for t in _SAMPLES) / len(_SAMPLES)
    try:
        value, error, *_ = quad(
            integrand,
            0,
            1,
            epsabs=_NOISE * size,
            epsrel=_WANTED,
            points=breaks or None,
            limit=_MOST_STRETCHES,
            full_output=1,  # in place of a warning
        )
    except (ZeroDivisionError, NoValueError):
        return None
    if not math.isfinite(value) or error > _NEEDED * (size + abs(value)):
        return None
    return float(value)


class _Term(NamedTuple):
    """A term of a function of t."""

    factor: Number
    shape: sp.Expr


def _in_terms(
    field: ExactField, f: Function, start: Number, length: Number
) -> tuple[sp.Expr, list[_Term]]:
    """The function in t: as a whole, and term by term."""
    if isinstance(f, Polynomial):
        local = f.on(start, length)
        return local.expression(field, _T), [_Term(c, _T**n) for n, c in enumerate(local) if c]
    whole = f.expression(field, field.tidy(start) + field.tidy(length) * _T)
    return whole, [_split(field, term) for term in sp.Add.make_args(whole.expand())]


def _split(field: ExactField, product: sp.Expr) -> _Term:
    factor, shape = product.as_independent(_T, as_Add=False)
    return _Term(field.lift(factor), shape)


def exact_quadrature(
    field: ExactField, f: Function, law: sp.Expr, start: Number, end: Number
) -> Number:
    """The integral of f/law. Symbols that only scale it stay; the rest is a long decimal."""
    length = end - start
    in_t = law.xreplace({X: field.tidy(start) + field.tidy(length) * _T})
    stiffness = sp.factor_terms(in_t.replace(sp.Add, lambda *terms: sp.Add(*terms).expand()))
    scale, shape = stiffness.as_independent(_T, as_Add=False)
    whole, terms = _in_terms(field, f, start, length)
    names = {symbol.name for symbol in (whole / shape).free_symbols} - {_T.name}
    point = stand_ins(names, conditions(field), field.values)

    def converges(top: sp.Expr) -> bool:
        return _converges(lambda t: real(top / shape, point | {_T.name: t}), _NEAR_EXACTLY)

    if not converges(whole):
        raise divergence(law)
    if not all(converges(term.shape) for term in terms):
        # Only the sum is finite, so it cannot be taken term by term.
        terms = [_split(field, sp.factor(whole))]
    total = field.zero
    try:
        for term in terms:
            total += term.factor * mean_of(field, term.shape / shape, _T)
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
        number = sp.Float(rational(value * _UNROUND), CARRIED_DIGITS)
        field.quadratures[integral] = number
        field.ring.errors[number] = _ERROR_MARGIN * error / abs(value)
    return field.opaque(field.quadratures.get(integral, integral), False)
