"""The integral of a diagram product over a stiffness that varies with x.

Only closed forms that are known to be quick are tried: partial fractions, a power of a linear
function, and an exponential. SymPy's `integrate` is never called.
"""

from __future__ import annotations

from typing import NamedTuple

import sympy as sp

from mohr.algebra.calculus.functions import Function, Polynomial, definite
from mohr.algebra.calculus.kinks import smooth_parts
from mohr.algebra.calculus.quadrature import divergence, exact_quadrature, float_quadrature
from mohr.algebra.exact.factors import RUNNING, factors_of, in_running
from mohr.algebra.exact.field import ExactField
from mohr.algebra.exact.roots import logarithm
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number, as_float, from_float
from mohr.errors import OrderError


class Integrated(NamedTuple):
    """An integral, and whether it took quadrature for want of a closed form."""

    value: Number
    by_quadrature: bool = False


def over_stiffness(
    field: Field, f: Function, law: sp.Expr, start: Number, end: Number
) -> Integrated:
    """The integral of f/law from `start` to `end`."""
    if not f:
        return Integrated(field.zero)
    if not isinstance(field, ExactField):
        value = float_quadrature(field, f, law, as_float(start), as_float(end))
        return Integrated(from_float(value), by_quadrature=True)
    law = law.xreplace({sp.Symbol(name): value for name, value in field.fixed.items()})
    parts = [_over_smooth(field, f, *part) for part in smooth_parts(field, law, X, start, end)]
    total = sum((part.value for part in parts), field.zero)
    return Integrated(total, any(part.by_quadrature for part in parts))


def _over_smooth(
    field: ExactField, f: Function, start: Number, end: Number, law: sp.Expr
) -> Integrated:
    """The same for a law without a kink. Each closed form gives None where it does not apply."""
    if not law.has(X):
        return Integrated(definite(f, start, end) / field.lift(law))
    if isinstance(f, Polynomial):
        for form in (_by_partial_fractions, _over_power, _over_exponential):
            value = form(field, f, law, start, end)
            if value is not None:
                return Integrated(value)
    return Integrated(exact_quadrature(field, f, law, start, end), by_quadrature=True)


class _Fraction(NamedTuple):
    """top / (factor^power others), seen from one irreducible factor of its denominator."""

    top: Polynomial
    factor: Polynomial
    power: int
    others: Polynomial


def _by_partial_fractions(
    field: ExactField, f: Polynomial, law: sp.Expr, a: Number, b: Number
) -> Number | None:
    """For a rational law whose factors are linear, or quadratic and not repeated."""
    if not law.is_rational_function(X):
        return None
    running = field.lift(RUNNING)
    ratio = f.at(running) / field.lift(law, {X: running})
    top, bottom = (in_running(field, part) for part in field.ring.parts(ratio))
    factors = factors_of(field, bottom)
    for factor, power in factors:
        if factor.degree > 2 or (factor.degree == 2 and power > 1):
            return None
    whole, top = divmod(top, bottom)
    total = definite(whole, a, b)
    for factor, power in factors:
        if field.sign(factor.at(a) * factor.at(b)) in (0, -1):
            raise divergence(law)
        share = _share(field, _Fraction(top, factor, power, _without(bottom, factor, power)), a, b)
        if share is None:
            return None
        total += share
    return total


def _without(product: Polynomial, factor: Polynomial, power: int) -> Polynomial:
    """The product divided by factor^power."""
    for _ in range(power):
        product, _remainder = divmod(product, factor)
    return product


def _share(field: ExactField, fraction: _Fraction, a: Number, b: Number) -> Number | None:
    """The integral of the partial fractions that belong to one factor."""
    if fraction.factor.degree == 1:
        return _linear_share(field, fraction, a, b)
    return _quadratic_share(field, fraction, a, b)


def _taylor(field: Field, f: Polynomial, centre: Number, count: int) -> list[Number]:
    """The first coefficients of f in powers of x - centre."""
    padding = [field.zero] * count
    return [*f.on(centre, field.one), *padding][:count]


def _linear_share(field: ExactField, fraction: _Fraction, a: Number, b: Number) -> Number:
    """The numerators of the fractions are the series of top/others about the factor's root."""
    offset, slope = fraction.factor.coefficients
    root = -offset / slope
    above = _taylor(field, fraction.top, root, fraction.power)
    below = _taylor(field, fraction.others, root, fraction.power)
    series: list[Number] = []
    total = field.zero
    for n in range(fraction.power):
        series.append((above[n] - sum(series[j] * below[n - j] for j in range(n))) / below[0])
        rise = n + 1 - fraction.power
        if rise:
            total += series[n] * ((b - root) ** rise - (a - root) ** rise) / rise
        else:
            total += series[n] * logarithm(field, (b - root) / (a - root))
    return total / slope**fraction.power


def _quadratic_share(field: ExactField, fraction: _Fraction, a: Number, b: Number) -> Number | None:
    """With u = x - centre, the fraction is (even + odd u) / (u² + gap).

    None where the sign of the gap, which chooses between a logarithm and an arctangent, is unknown.
    """
    factor = fraction.factor
    c0, c1, c2 = factor.coefficients
    centre = -c1 / (2 * c2)
    gap = c0 / c2 - centre * centre
    try:
        side = field.order(gap, field.zero)
    except OrderError:
        return None
    if not side:
        return None
    n0, n1 = _taylor(field, divmod(fraction.top, factor)[1], centre, 2)
    d0, d1 = _taylor(field, divmod(fraction.others, factor)[1], centre, 2)
    norm = (d0 * d0 + gap * d1 * d1) * c2
    even = (n0 * d0 + gap * n1 * d1) / norm
    odd = (n1 * d0 - n0 * d1) / norm
    r = field.sqrt(gap * side)
    u, v = a - centre, b - centre
    total = odd * logarithm(field, factor.at(b) / factor.at(a)) / 2
    if side < 0:
        return total + even * logarithm(field, (v - r) * (u + r) / ((v + r) * (u - r))) / (2 * r)
    arc = sp.atan(RUNNING)
    turned = field.lift(arc, {RUNNING: v / r}) - field.lift(arc, {RUNNING: u / r})
    return total + even * turned / r


def _over_power(
    field: ExactField, f: Polynomial, law: sp.Expr, a: Number, b: Number
) -> Number | None:
    """For a law c (offset + slope x)^(p/q): f is written in powers of that bracket."""
    scale, shape = law.as_independent(X, as_Add=False)
    base, exponent = shape.as_base_exp()
    if not exponent.is_Rational or not base.is_polynomial(X) or sp.degree(base, X) != 1:
        return None
    slope, offset = map(field.lift, sp.Poly(base, X).all_coeffs())
    first, last = offset + slope * a, offset + slope * b
    total = field.zero
    for n, c in enumerate(f.on(-offset / slope, 1 / slope)):
        if not c:
            continue
        if n + 1 <= exponent and (field.is_zero(first) or field.is_zero(last)):
            raise divergence(law)
        rise = n + 1 - field.lift(exponent)
        total += c * (field.power(last, rise) - field.power(first, rise)) / rise
    return total / (slope * field.lift(scale))


def _over_exponential(
    field: ExactField, f: Polynomial, law: sp.Expr, a: Number, b: Number
) -> Number | None:
    """For a law c exp(offset + rate x): by parts, until f is differentiated away."""
    scale, shape = law.as_independent(X, as_Add=False)
    if not isinstance(shape, sp.exp):
        return None
    rate = sp.diff(shape.args[0], X)
    if rate.has(X):
        return None
    derivatives = [f]
    while derivatives[-1].degree > 0:
        derivatives.append(derivatives[-1].derivative())
    decay = field.lift(rate)

    def primitive(x: Number) -> Number:
        series = sum((d.at(x) / decay ** (n + 1) for n, d in enumerate(derivatives)), field.zero)
        return -series / field.lift(shape, {X: x})

    return (primitive(b) - primitive(a)) / field.lift(scale)
