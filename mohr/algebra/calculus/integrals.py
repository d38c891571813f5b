"""The integral of a diagram product over a stiffness that varies with x.

Only closed forms that are known to be quick are tried: partial fractions, a power of a linear
function, and an exponential. SymPy's `integrate` is never called.
"""

from __future__ import annotations

import math

import sympy as sp

from mohr.algebra.calculus.functions import Function, Polynomial, definite
from mohr.algebra.calculus.kinks import smooth_parts
from mohr.algebra.calculus.quadrature import divergence, exact_quadrature, float_quadrature
from mohr.algebra.exact.factors import RUNNING, factors_of, in_running
from mohr.algebra.exact.field import ExactField
from mohr.algebra.exact.roots import logarithm
from mohr.algebra.field import Field, X
from mohr.algebra.number import Number
from mohr.errors import OrderError


def over_stiffness(
    field: Field, f: Function, law: sp.Expr, start: Number, end: Number
) -> tuple[Number, bool]:
    """The integral of f/law, and whether it took quadrature."""
    if not f:
        return field.zero, False
    if not isinstance(field, ExactField):
        return float_quadrature(field, f, law, start, end), True
    law = law.xreplace({sp.Symbol(name): value for name, value in field.fixed.items()})
    parts = [_over_smooth(field, f, *part) for part in smooth_parts(field, law, X, start, end)]
    return sum((value for value, _ in parts), field.zero), any(numeric for _, numeric in parts)


def _over_smooth(
    field: ExactField, f: Function, start: Number, end: Number, law: sp.Expr
) -> tuple[Number, bool]:
    if not law.has(X):
        return definite(f, start, end) / field.lift(law), False
    if isinstance(f, Polynomial):
        for form in (_rational, _power, _exponential):
            if (value := form(field, f, law, start, end)) is not None:
                return value, False
    return exact_quadrature(field, f, law, start, end), True


def divided(top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    rest, quotient = list(top), []
    while len(rest) > bottom.degree:
        share = rest.pop() * (1 / bottom.coefficients[-1])
        quotient.append(share)
        for n, c in enumerate(bottom.coefficients[:-1]):
            rest[len(rest) - bottom.degree + n] -= share * c
    return Polynomial(reversed(quotient)), Polynomial(rest)


def _rational(field: ExactField, f: Polynomial, law: sp.Expr, a: Number, b: Number) -> Number:
    if not law.is_rational_function(X):
        return None
    running = field.lift(RUNNING)
    ratio = f.at(running) / field.lift(law, {X: running})
    top, bottom = (in_running(field, part) for part in field.ring.parts(ratio))
    factors = factors_of(field, bottom)
    if any(factor.degree > 2 or (factor.degree == 2 and m > 1) for factor, m in factors):
        return None
    whole, top = divided(top, bottom)
    total = definite(whole, a, b)
    for factor, power in factors:
        ends = factor.at(a), factor.at(b)
        if field.sign(ends[0] * ends[1]) in (0, -1):
            raise divergence(law)
        others = bottom
        for _ in range(power):
            others = divided(others, factor)[0]
        part = _linear if factor.degree == 1 else _quadratic
        if (value := part(field, top, others, factor, power, a, b)) is None:
            return None
        total += value
    return total


def _linear(
    field: ExactField,
    top: Polynomial,
    others: Polynomial,
    factor: Polynomial,
    power: int,
    a: Number,
    b: Number,
) -> Number:
    root = -factor.coefficients[0] / factor.coefficients[1]
    above = [*top.on(root, field.one), *[field.zero] * power]
    below = [*others.on(root, field.one), *[field.zero] * power]
    series: list[Number] = []  # of top/others about the root
    total = field.zero
    for n in range(power):
        series.append((above[n] - sum(series[j] * below[n - j] for j in range(n))) / below[0])
        if rise := n + 1 - power:
            total += series[n] * ((b - root) ** rise - (a - root) ** rise) / rise
        else:
            total += series[n] * logarithm(field, (b - root) / (a - root))
    return total / factor.coefficients[1] ** power


def _quadratic(
    field: ExactField,
    top: Polynomial,
    others: Polynomial,
    factor: Polynomial,
    _: int,
    a: Number,
    b: Number,
) -> Number:
    c0, c1, c2 = factor.coefficients
    centre = -c1 / (2 * c2)
    gap = c0 / c2 - centre * centre  # the factor is c2 (u² + gap), with u = x - centre
    try:
        side = field.order(gap, field.zero)
    except OrderError:
        return None
    if not side:
        return None
    (n0, n1), (d0, d1) = (
        [*divided(p, factor)[1].on(centre, field.one), field.zero, field.zero][:2]
        for p in (top, others)
    )
    norm = (d0 * d0 + gap * d1 * d1) * c2
    even, odd = (n0 * d0 + gap * n1 * d1) / norm, (n1 * d0 - n0 * d1) / norm
    r, u, v = field.sqrt(gap * side), a - centre, b - centre
    total = odd * logarithm(field, factor.at(b) / factor.at(a)) / 2
    if side < 0:
        return total + even * logarithm(field, (v - r) * (u + r) / ((v + r) * (u - r))) / (2 * r)
    arc = sp.atan(RUNNING)
    turned = field.lift(arc, {RUNNING: v / r}) - field.lift(arc, {RUNNING: u / r})
    return total + even * turned / r


def _power(field: ExactField, f: Polynomial, law: sp.Expr, a: Number, b: Number) -> Number:
    scale, shape = law.as_independent(X, as_Add=False)
    base, exponent = shape.as_base_exp()
    if not exponent.is_Rational or not base.is_polynomial(X) or sp.degree(base, X) != 1:
        return None
    slope, offset = map(field.lift, sp.Poly(base, X).all_coeffs())
    ends = offset + slope * a, offset + slope * b
    total = field.zero
    for n, c in enumerate(f.on(-offset / slope, 1 / slope)):
        rise = n + 1 - field.lift(exponent)
        if c and rise <= 0 and any(map(field.is_zero, ends)):
            raise divergence(law)
        if c:
            total += c * (field.power(ends[1], rise) - field.power(ends[0], rise)) / rise
    return total / (slope * field.lift(scale))


def _exponential(field: ExactField, f: Polynomial, law: sp.Expr, a: Number, b: Number) -> Number:
    scale, shape = law.as_independent(X, as_Add=False)
    if not isinstance(shape, sp.exp) or (rate := sp.diff(shape.args[0], X)).has(X):
        return None
    derivatives = [f]
    while derivatives[-1].degree > 0:
        derivatives.append(derivatives[-1].derivative())
    decay = field.lift(rate)

    def primitive(x: Number) -> Number:
        series = sum(d.at(x) / math.prod([decay] * (n + 1)) for n, d in enumerate(derivatives))
        return -series / field.lift(shape, {X: x})

    return (primitive(b) - primitive(a)) / field.lift(scale)
